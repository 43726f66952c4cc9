package org.fracepi.jupyter.internal.source;

import com.sun.source.tree.ExpressionStatementTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.util.TreePath;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Finds a statement such as {@code plot(run);} that is not its cell's last, and so shows nothing.
 */
final class DroppedPicture {
  private static final Pattern PICTURE =
      Pattern.compile("org\\.fracepi\\.view\\.(Figure|Picture|Report|\\w*Explorer)");

  private DroppedPicture() {}

  /** Whether the tree can be such a statement, as far as can be told without types. */
  static boolean isPossible(SnippetTree snippet, TreePath path, boolean endsCell) {
    return path.getLeaf() instanceof ExpressionStatementTree statement
        && statement.getExpression() instanceof MethodInvocationTree call
        && !SnippetTree.nameOf(call).matches("print\\w*|display|save|add|put|set")
        && !(endsCell && snippet.isOutermost(path));
  }

  static Optional<String> warning(SnippetTree snippet, TreePath path, boolean endsCell) {
    if (!isPossible(snippet, path, endsCell)) {
      return Optional.empty();
    }
    var call = ((ExpressionStatementTree) path.getLeaf()).getExpression();
    return Optional.of(
            snippet.text(call).replaceAll("\\s*\n\\s*(?=\\.)", "").replaceAll("\\s*\n\\s*", " "))
        .filter(text -> PICTURE.matcher(snippet.type(path, call).toString()).matches())
        .map(
            text ->
                "A cell shows only the value of its last line, so this picture is not seen. Write display(%s);"
                    .formatted(text));
  }
}

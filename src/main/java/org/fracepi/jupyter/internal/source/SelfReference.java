package org.fracepi.jupyter.internal.source;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.StreamSupport;

/**
 * Finds {@code double x = 2 * x}. A Java program may not say that, but JShell empties x first, and
 * so makes it 0 in silence.
 */
public final class SelfReference {
  private static final Pattern REPEATS_A_NAME =
      Pattern.compile("(?sU)\\b(\\w+)[\\s\\[\\]]*=.*\\b\\1\\b");

  private SelfReference() {}

  /** Returns the sentence that refuses the snippet, if it is such a declaration. */
  public static Optional<String> in(Workspace workspace, String source) {
    if (!REPEATS_A_NAME.matcher(SourceText.code(source)).find()) {
      return Optional.empty();
    }
    SnippetTree snippet = SnippetTree.parse(workspace, source);
    return snippet.declared().stream()
        .filter(variable -> snippet.errors().isEmpty() && variable.getType() != null)
        .filter(variable -> !SnippetTree.isResult(variable))
        .filter(variable -> snippet.paths().stream().anyMatch(path -> readsAtOnce(path, variable)))
        .findFirst()
        .map(
            variable ->
                (workspace.variables().contains(variable.getName().toString())
                        ? "Declaring %1$s again would empty it before it is read, so use a new"
                            + " name, or write: %1$s = %2$s;"
                        : "%1$s has no value yet, so give it one in a line of its own, and then"
                            + " write: %1$s = %2$s;")
                    .formatted(variable.getName(), snippet.text(variable.getInitializer())));
  }

  private static boolean readsAtOnce(TreePath path, VariableTree variable) {
    return path.getLeaf() instanceof IdentifierTree name
        && name.getName().equals(variable.getName())
        && !(path.getParentPath().getLeaf() instanceof MethodInvocationTree call
            && call.getMethodSelect().equals(name))
        && StreamSupport.stream(path.spliterator(), false)
            .anyMatch(tree -> tree.equals(variable.getInitializer()))
        && StreamSupport.stream(path.spliterator(), false)
            .takeWhile(tree -> !tree.equals(variable))
            .noneMatch(SelfReference::runsLater);
  }

  private static boolean runsLater(Tree tree) {
    return tree instanceof LambdaExpressionTree || tree instanceof ClassTree;
  }
}

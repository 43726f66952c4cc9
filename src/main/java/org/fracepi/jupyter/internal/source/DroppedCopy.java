package org.fracepi.jupyter.internal.source;

import com.sun.source.tree.ArrayAccessTree;
import com.sun.source.tree.ExpressionStatementTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.util.TreePath;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeMirror;

/** Finds a statement such as {@code m.with("beta", 0.9);}, which makes a copy and keeps nothing. */
final class DroppedCopy {
  private static final Pattern IMMUTABLE =
      Pattern.compile(
          "(org\\.fracepi|java\\.time|java\\.math)\\..*|java\\.lang\\.String|java\\.nio\\.file\\.Path"
              + "|org\\.apache\\.commons\\.math3\\.complex\\.Complex");

  /** A table can be changed, but these of its methods return a new one. */
  private static final Pattern COPIES_TABLE =
      Pattern.compile("where|drop\\w+|sort\\w*On|(select|reject)Columns|first|last|inRange");

  /** Their displays do not show that the variable is as it was. */
  private static final Pattern SETTINGS = Pattern.compile(".*\\.(Model|Fitting|ReadOptions)");

  private DroppedCopy() {}

  /**
   * Whether the tree can be such a statement, as far as can be told without types. A cell shows the
   * value of its last statement, which is a slip only where a semicolon suggests an order to change
   * something.
   */
  static boolean isPossible(SnippetTree snippet, TreePath path, boolean endsCell) {
    return path.getLeaf() instanceof ExpressionStatementTree statement
        && statement.getExpression() instanceof MethodInvocationTree call
        && !SnippetTree.nameOf(call).matches("print\\w*|display|save|plot|add|put")
        && (!endsCell
            || !snippet.isOutermost(path)
            || SourceText.code(snippet.source).strip().endsWith(";"));
  }

  static Optional<String> warning(SnippetTree snippet, TreePath path, boolean endsCell) {
    if (!isPossible(snippet, path, endsCell)) {
      return Optional.empty();
    }
    var call = (MethodInvocationTree) ((ExpressionStatementTree) path.getLeaf()).getExpression();
    TreePath callPath = new TreePath(path, call);
    TypeMirror result = snippet.type(callPath);
    if (endsCell && snippet.isOutermost(path) && !SETTINGS.matcher(result.toString()).matches()) {
      return Optional.empty();
    }
    boolean copies =
        IMMUTABLE.matcher(result.toString()).matches()
            || (result.toString().equals("tech.tablesaw.api.Table")
                && (snippet.isCommand(callPath)
                    || COPIES_TABLE.matcher(SnippetTree.nameOf(call)).matches()));
    return original(snippet, callPath)
        .filter(variable -> copies && snippet.isAssignable(result, snippet.type(variable)))
        .map(variable -> snippet.text(variable.getLeaf()))
        .map(
            name ->
                "%s makes a changed copy and leaves %s as it was. To keep the copy, write %s = %s;"
                    .formatted(snippet.text(call), name, name, snippet.text(call)));
  }

  /** The variable at the start of a chain of calls. */
  private static Optional<TreePath> original(SnippetTree snippet, TreePath path) {
    if (!(path.getLeaf() instanceof MethodInvocationTree call)) {
      return Optional.of(path)
          .filter(
              start ->
                  start.getLeaf() instanceof ArrayAccessTree
                      || snippet.element(start) instanceof VariableElement);
    }
    if (snippet.isCommand(path)) {
      return call.getArguments().stream()
          .findFirst()
          .flatMap(first -> original(snippet, new TreePath(path, first)));
    }
    return call.getMethodSelect() instanceof MemberSelectTree select
        ? original(snippet, new TreePath(new TreePath(path, select), select.getExpression()))
        : Optional.empty();
  }
}

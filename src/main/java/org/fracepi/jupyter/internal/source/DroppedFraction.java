package org.fracepi.jupyter.internal.source;

import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import java.util.Optional;

/** Finds {@code ill += 0.2*ill} for a whole number ill, which Java casts back in silence. */
final class DroppedFraction {
  private DroppedFraction() {}

  static Optional<String> warning(SnippetTree snippet, TreePath path, Workspace workspace) {
    if (!(path.getLeaf() instanceof CompoundAssignmentTree change)
        || !Use.isWhole(snippet.type(path, change.getVariable()))
        || !Use.isDecimal(snippet.type(path, change.getExpression()))
        || (change.getKind() != Tree.Kind.DIVIDE_ASSIGNMENT
            && isWhole(snippet, path, change.getExpression()))) {
      return Optional.empty();
    }
    return Optional.of(
        snippet.text(change)
            + " drops the fraction, because "
            + advice(snippet, new TreePath(path, change.getVariable()), workspace));
  }

  /** Says how a variable of whole numbers comes to hold decimals. */
  static String advice(SnippetTree snippet, TreePath variable, Workspace workspace) {
    String name = snippet.text(variable.getLeaf());
    return name
        + " holds only whole numbers. "
        + workspace
            .valueOf(name)
            .filter(value -> snippet.isEarlierVariable(variable))
            .map(value -> "Declare it as double " + name + " = " + value + ";")
            .orElse("Declare it with double, in place of int or var.");
  }

  /** Whether a part of a tree has a whole value, whatever its type. */
  private static boolean isWhole(SnippetTree snippet, TreePath parent, Tree tree) {
    TreePath path = new TreePath(parent, tree);
    if (!Use.isDecimal(snippet.type(path))) {
      return true;
    }
    if (tree instanceof LiteralTree literal) {
      return ((Number) literal.getValue()).doubleValue() % 1 == 0;
    }
    if (tree instanceof ParenthesizedTree brackets) {
      return isWhole(snippet, path, brackets.getExpression());
    }
    if (tree instanceof BinaryTree binary) {
      return tree.getKind() != Tree.Kind.DIVIDE
          && isWhole(snippet, path, binary.getLeftOperand())
          && isWhole(snippet, path, binary.getRightOperand());
    }
    return tree instanceof MethodInvocationTree call
        && (SnippetTree.nameOf(call).matches("floor|ceil|rint|signum")
            || (SnippetTree.nameOf(call).matches("pow|abs|min|max")
                && !snippet.text(call).matches("(?s).*,\\s*-.*")
                && call.getArguments().stream().allMatch(each -> isWhole(snippet, path, each))));
  }
}

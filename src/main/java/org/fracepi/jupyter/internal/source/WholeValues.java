package org.fracepi.jupyter.internal.source;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.UnaryTree;
import com.sun.source.util.TreePath;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import javax.lang.model.element.VariableElement;
import org.jspecify.annotations.Nullable;

/** Works out whole-number formulas from constants and from the variables of earlier snippets. */
final class WholeValues {
  private final SnippetTree snippet;
  private final Workspace workspace;
  private final Set<String> changed = new HashSet<>();

  WholeValues(SnippetTree snippet, Workspace workspace) {
    this.snippet = snippet;
    this.workspace = workspace;
    for (TreePath path : snippet.paths()) {
      Tree tree = path.getLeaf();
      if (tree instanceof AssignmentTree assignment) {
        changed.add(assignment.getVariable().toString());
      } else if (tree instanceof CompoundAssignmentTree assignment) {
        changed.add(assignment.getVariable().toString());
      } else if (tree instanceof UnaryTree step && step.getKind().name().endsWith("CREMENT")) {
        changed.add(step.getExpression().toString());
      }
    }
  }

  /** The names that the snippet assigns to. */
  Set<String> changed() {
    return changed;
  }

  /** The value of a direct part of a tree, if it is known before the snippet runs. */
  Optional<Long> of(TreePath parent, Tree tree) {
    TreePath path = new TreePath(parent, tree);
    if (tree instanceof LiteralTree literal) {
      return whole(literal.getValue());
    }
    if (tree instanceof ParenthesizedTree brackets) {
      return of(path, brackets.getExpression());
    }
    if (tree.getKind() == Tree.Kind.UNARY_MINUS) {
      return of(path, ((UnaryTree) tree).getExpression()).map(value -> -value);
    }
    if (tree instanceof BinaryTree binary) {
      return of(path, binary.getLeftOperand())
          .flatMap(
              left ->
                  of(path, binary.getRightOperand())
                      .flatMap(right -> apply(tree.getKind(), left, right)));
    }
    if (snippet.isEarlierVariable(path) && !changed.contains(tree.toString())) {
      return workspace.valueOf(tree.toString()).flatMap(WholeValues::whole);
    }
    return snippet.element(path) instanceof VariableElement variable
        ? whole(variable.getConstantValue())
        : Optional.empty();
  }

  private static Optional<Long> whole(@Nullable Object value) {
    return value instanceof Integer || value instanceof Long
        ? Optional.of(((Number) value).longValue())
        : Optional.empty();
  }

  private static Optional<Long> apply(Tree.Kind operator, long left, long right) {
    return switch (operator) {
      case PLUS -> Optional.of(left + right);
      case MINUS -> Optional.of(left - right);
      case MULTIPLY -> Optional.of(left * right);
      case XOR -> Optional.of(left ^ right);
      case DIVIDE -> right == 0 ? Optional.empty() : Optional.of(left / right);
      default -> Optional.empty();
    };
  }
}

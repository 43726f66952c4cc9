package org.fracepi.jupyter.internal.source;

import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import java.util.List;
import java.util.Optional;

/** A division of whole numbers that drops, or may drop, a remainder. */
record Division(String warning, Use use, boolean isZeroAsTyped) {
  /** Whether the tree can be such a division, as far as can be told without types. */
  static boolean isPossible(Tree tree) {
    return tree.getKind() == Tree.Kind.DIVIDE && !hasDecimal(tree);
  }

  static Optional<Division> at(SnippetTree snippet, TreePath path, WholeValues values) {
    if (!isPossible(path.getLeaf()) || !Use.isWhole(snippet.type(path))) {
      return Optional.empty();
    }
    BinaryTree division = (BinaryTree) path.getLeaf();
    Optional<Long> top = values.of(path, division.getLeftOperand());
    Optional<Long> bottom = values.of(path, division.getRightOperand());
    Optional<Long> quotient = values.of(path.getParentPath(), division);
    if (bottom.filter(value -> Math.abs(value) <= 1).isPresent()
        || (quotient.isPresent() && top.orElseThrow() % bottom.orElseThrow() == 0)
        || roundsDownToMultiple(path)) {
      return Optional.empty();
    }
    return Optional.of(
        new Division(
            snippet.text(division)
                + quotient
                    .map(value -> " is " + value + ", because Java drops the remainder")
                    .orElse(" loses its remainder, because Java drops that")
                + " when it divides whole numbers. Write "
                + corrected(snippet, division)
                + ".",
            Use.of(snippet, path),
            division.getLeftOperand() instanceof LiteralTree && quotient.equals(Optional.of(0L))));
  }

  private static String corrected(SnippetTree snippet, BinaryTree division) {
    for (Tree operand : List.of(division.getLeftOperand(), division.getRightOperand())) {
      if (snippet.text(operand).matches("-?[\\d_]+")) {
        return Edit.insert(snippet.end(operand) - snippet.start(division), ".0")
            .applyTo(snippet.text(division));
      }
    }
    return "(double) " + snippet.text(division);
  }

  /** As in {@code days / 7 * 7}, where the remainder is dropped on purpose. */
  private static boolean roundsDownToMultiple(TreePath path) {
    BinaryTree division = (BinaryTree) path.getLeaf();
    TreePath parent = path.getParentPath();
    while (parent.getLeaf() instanceof ParenthesizedTree) {
      parent = parent.getParentPath();
    }
    String divisor = division.getRightOperand().toString();
    return !(division.getLeftOperand() instanceof LiteralTree)
        && parent.getLeaf() instanceof BinaryTree product
        && product.getKind() == Tree.Kind.MULTIPLY
        && (product.getLeftOperand().toString().equals(divisor)
            || product.getRightOperand().toString().equals(divisor));
  }

  private static boolean hasDecimal(Tree tree) {
    if (tree instanceof BinaryTree binary) {
      return hasDecimal(binary.getLeftOperand()) || hasDecimal(binary.getRightOperand());
    }
    return tree.getKind() == Tree.Kind.DOUBLE_LITERAL;
  }
}

package org.fracepi.jupyter.internal.source;

import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.Tree;
import java.math.BigInteger;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds numbers and texts that Java reads otherwise than they look. This needs no types. */
final class Literals {
  private static final Pattern BEFORE_COMMA = Pattern.compile("(?<![\\w.])(\\d+,)+\\z");
  private static final Pattern PATH =
      Pattern.compile(
          "\"[\\w:./-]+(\\\\\\w[\\w -]*)+\\.(csv|tsv|txt|xlsx?|png|svg|pdf|html|tex)\"");

  private Literals() {}

  static Optional<String> warning(SnippetTree snippet, Tree tree) {
    if (tree instanceof BinaryTree binary) {
      return overflow(snippet, binary);
    }
    if (!(tree instanceof LiteralTree literal)) {
      return Optional.empty();
    }
    String typed = snippet.text(tree);
    if (PATH.matcher(typed).matches()) {
      return Optional.of(
          "In %s, each \\ and the letter after it become one other character. Write %s."
              .formatted(typed, typed.replace('\\', '/')));
    }
    if (!typed.matches("0[\\d_]+[lL]?")) {
      return Optional.empty();
    }
    Matcher start = BEFORE_COMMA.matcher(snippet.source).region(0, snippet.start(tree));
    if (start.find() && (typed.length() == 3 || start.group().equals("0,"))) {
      String whole = start.group() + typed;
      return Optional.of(
          "%s is more than one number, because a comma parts numbers in Java. Write %s."
              .formatted(whole, withoutCommas(whole)));
    }
    String meant = typed.replaceAll("^[0_]+(?=\\d)|[_lL]", "");
    return meant.equals(String.valueOf(literal.getValue()))
        ? Optional.empty()
        : Optional.of(
            "%s is %s, because Java reads a number that starts with 0 in base 8. Write %s."
                .formatted(typed, literal.getValue(), meant));
  }

  /** A number with commas between its thousands, or with one before its decimals. */
  static String withoutCommas(String number) {
    return number.replace(",", number.matches("[1-9]\\d{0,2}(,\\d{3})+") ? "" : ".");
  }

  /** The compiler works such a formula out, so no check at run time would see it. */
  private static Optional<String> overflow(SnippetTree snippet, BinaryTree formula) {
    String typed = snippet.text(formula);
    return exact(formula)
        .filter(value -> !fits(formula, value) && !SourceText.worksOnBits(snippet.source))
        .map(
            value ->
                "%s is %s and not %s, because whole numbers overflow in Java. Use a double: write %s."
                    .formatted(
                        typed,
                        isLong(formula) ? value.longValue() : value.intValue(),
                        value,
                        typed.replaceFirst("([\\d_]+)[lL]?", "$1.0")));
  }

  /** The value of a formula of whole numbers alone, if none of its parts overflows. */
  private static Optional<BigInteger> exact(Tree tree) {
    if (tree instanceof ParenthesizedTree brackets) {
      return exact(brackets.getExpression());
    }
    if (tree instanceof BinaryTree binary) {
      return part(binary.getRightOperand())
          .flatMap(right -> part(binary.getLeftOperand()).map(left -> apply(tree, left, right)));
    }
    return tree.getKind() == Tree.Kind.INT_LITERAL || tree.getKind() == Tree.Kind.LONG_LITERAL
        ? Optional.of(new BigInteger(((LiteralTree) tree).getValue().toString()))
        : Optional.empty();
  }

  private static Optional<BigInteger> part(Tree operand) {
    return exact(operand).filter(value -> fits(operand, value));
  }

  private static @Nullable BigInteger apply(Tree operator, BigInteger left, BigInteger right) {
    return switch (operator.getKind()) {
      case PLUS -> left.add(right);
      case MINUS -> left.subtract(right);
      case MULTIPLY -> left.multiply(right);
      case DIVIDE -> right.signum() == 0 ? null : left.divide(right);
      default -> null;
    };
  }

  private static boolean fits(Tree formula, BigInteger value) {
    return value.bitLength() < Integer.SIZE || (isLong(formula) && value.bitLength() < Long.SIZE);
  }

  private static boolean isLong(Tree formula) {
    return formula.toString().contains("L");
  }
}

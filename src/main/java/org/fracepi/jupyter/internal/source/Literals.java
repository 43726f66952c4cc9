package org.fracepi.jupyter.internal.source;

import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MethodInvocationTree;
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
  private static final Pattern DECIMAL_COMMAS = Pattern.compile("0,\\d+(, +0,\\d+)+(?![\\d.])");
  private static final Pattern PATH =
      Pattern.compile(
          "\"[\\w:./-]+(\\\\\\w[\\w -]*)+\\.(csv|tsv|txt|xlsx?|png|svg|pdf|html|tex)\"");

  private Literals() {}

  static Optional<String> warning(SnippetTree snippet, Tree tree) {
    if (tree instanceof BinaryTree binary) {
      return overflow(snippet, binary);
    }
    if (tree instanceof MethodInvocationTree call && isFormatForPrint(call)) {
      return Optional.of(
          "print shows its text as it is. To put the values into it, write printf"
              + snippet.source.substring(snippet.end(call.getMethodSelect()), snippet.end(call))
              + ".");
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
    Matcher pairs = DECIMAL_COMMAS.matcher(snippet.source);
    if (pairs.region(snippet.start(tree), snippet.source.length()).lookingAt()
        && !snippet.source.substring(0, snippet.start(tree)).matches("(?s).*\\b0,\\d+, +")) {
      return Optional.of(parted(pairs.group(), pairs.group().replaceAll(",(?=\\d)", ".")));
    }
    if (!typed.matches("0[\\d_]+[lL]?")) {
      return Optional.empty();
    }
    Matcher start = BEFORE_COMMA.matcher(snippet.source).region(0, snippet.start(tree));
    if (start.find() && (typed.length() == 3 || start.group().equals("0,"))) {
      String whole = start.group() + typed;
      boolean thousands = whole.matches("[1-9]\\d{0,2}(,\\d{3})+");
      return Optional.of(parted(whole, whole.replace(",", thousands ? "" : ".")));
    }
    String meant = typed.replaceAll("^[0_]+(?=\\d)|[_lL]", "");
    return meant.equals(String.valueOf(literal.getValue()))
        ? Optional.empty()
        : Optional.of(
            "%s is %s, because Java reads a number that starts with 0 in base 8. Write %s."
                .formatted(typed, literal.getValue(), meant));
  }

  private static String parted(String typed, String meant) {
    return "Each comma in %s starts a new number in Java. Write %s.".formatted(typed, meant);
  }

  private static boolean isFormatForPrint(MethodInvocationTree call) {
    return call.getMethodSelect().toString().matches("print(ln)?")
        && call.getArguments().size() > 1
        && call.getArguments().get(0) instanceof LiteralTree text
        && String.valueOf(text.getValue()).matches("(?s).*(?<![\\d%])%(,?\\d*\\.\\d+)?[dfs]\\b.*");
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

package org.fracepi.jupyter.internal.source;

import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.UnaryTree;
import com.sun.source.util.TreePath;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.lang.model.type.TypeKind;

/**
 * A {@code ^} read as mathematics reads it, between its nearest neighbours. Java binds it last, so
 * {@code 3*10^6} is the exclusive or of 30 and 6.
 */
record Power(SnippetTree snippet, TreePath path, Tree base, Tree exponent) {
  /** The signs of code that works on bits. */
  private static final Pattern BITS = Pattern.compile("\\b0[xXbB]|<<|>>|[&|~']");

  static Optional<Power> at(SnippetTree snippet, TreePath path) {
    if (!(path.getLeaf() instanceof BinaryTree xor) || xor.getKind() != Tree.Kind.XOR) {
      return Optional.empty();
    }
    Tree base = xor.getLeftOperand();
    while (base instanceof BinaryTree || base.getKind() == Tree.Kind.UNARY_MINUS) {
      base =
          base instanceof BinaryTree binary
              ? binary.getRightOperand()
              : ((UnaryTree) base).getExpression();
    }
    Tree exponent = xor.getRightOperand();
    while (exponent instanceof BinaryTree binary) {
      exponent = binary.getLeftOperand();
    }
    return Optional.of(new Power(snippet, path, base, exponent));
  }

  /** Puts a real power in its place. */
  Edit edit() {
    return new Edit(snippet.start(base), snippet.end(exponent), corrected());
  }

  /** Puts the exponential function in its place. */
  Edit asExponential() {
    return new Edit(snippet.start(base), snippet.end(exponent), "exp(" + bare(exponent) + ")");
  }

  /** A warning, if the operator is valid Java and was most likely meant as a power. */
  Optional<String> warning(WholeValues values) {
    if (!Use.isWhole(snippet.type(path)) || BITS.matcher(snippet.text(path.getLeaf())).find()) {
      return Optional.empty();
    }
    String typed = snippet.source.substring(snippet.start(base), snippet.end(exponent));
    Use use = Use.of(snippet, path);
    boolean smallExponent = bare(exponent).matches("-\\d\\d?|[2-9]|\\d\\d");
    boolean asInPrint = !typed.contains(" ^") && !typed.contains("^ ");
    if (use != Use.DECIMAL
        && !bare(base).equals("10")
        && !(bare(base).equals("2") && (asInPrint || smallExponent))
        && !(asInPrint && smallExponent)) {
      return Optional.empty();
    }
    return Optional.of(
        typed
            + values
                .of(path.getParentPath(), path.getLeaf())
                .filter(value -> typed.equals(snippet.text(path.getLeaf())))
                .map(value -> " is " + value + ", because ^ is not a power in Java")
                .orElse(" is not a power in Java, where ^ compares bits")
            + ". Write "
            + (use != Use.WHOLE
                ? ""
                : snippet.type(path).getKind() == TypeKind.INT ? "(int) " : "(long) ")
            + corrected()
            + ".");
  }

  private String corrected() {
    return bare(base).equals("10") && bare(exponent).matches("-?\\d+")
        ? "1e" + bare(exponent)
        : "pow(" + bare(base) + ", " + bare(exponent) + ")";
  }

  private String bare(Tree operand) {
    return snippet.text(
        operand instanceof ParenthesizedTree brackets ? brackets.getExpression() : operand);
  }
}

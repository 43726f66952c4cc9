package org.fracepi.help;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Expr;
import org.fracepi.expression.ExprParser;
import org.fracepi.expression.Token;
import org.fracepi.expression.Tokens;
import org.fracepi.expression.internal.algebra.Atom;
import org.fracepi.expression.internal.algebra.ExactAlgebra;
import org.fracepi.expression.internal.algebra.NoExactAnswerException;
import org.fracepi.expression.internal.algebra.RationalFunction;

/** A number or a formula in a key or an answer. It belongs to no model, so any name will do. */
record TypedFormula(Expr formula) {
  private static final Pattern ENTRY = Pattern.compile("(?<=[\\p{L}\\d_])\\[([\\p{L}\\d_, ]+)]");
  private static final int SAMPLES = 400;

  /** Throws an IllegalArgumentException if the text is no formula. */
  static TypedFormula read(String text) {
    String flat =
        ENTRY.matcher(text).replaceAll(entry -> "_" + entry.group(1).replaceAll("[, ]+", "_"));
    Set<String> names = new HashSet<>();
    for (Tokens tokens = new Tokens(flat); tokens.peek().kind() != Token.Kind.END; ) {
      Token token = tokens.next();
      if (token.kind() == Token.Kind.NAME && !tokens.peek().is("(") && !token.is("pi")) {
        names.add(token.text());
      }
    }
    return new TypedFormula(ExprParser.parse(flat, names));
  }

  boolean isNumber() {
    return formula.names().isEmpty();
  }

  /** NaN unless it is a number. */
  double value() {
    return isNumber() ? at(name -> Double.NaN) : Double.NaN;
  }

  /**
   * Whether two are the same function. The exact algebra decides, where it can. It takes each call
   * as a name of its own, and so cannot tell that sqrt(a*b) is sqrt(a)*sqrt(b): formulas with calls
   * are compared at many positive values.
   */
  boolean matches(TypedFormula other) {
    try {
      ExactAlgebra algebra = new ExactAlgebra(List.of());
      RationalFunction gap = algebra.read(formula).minus(algebra.read(other.formula));
      if (gap.atoms().stream().allMatch(Atom::isSymbol)) {
        return gap.isZero();
      }
    } catch (NoExactAnswerException tooLarge) {
      return agreesAtSamples(other);
    }
    return agreesAtSamples(other);
  }

  private boolean agreesAtSamples(TypedFormula other) {
    Random random = new Random(1);
    int compared = 0;
    for (int k = 0; k < SAMPLES; k++) {
      Map<String, Double> values = new HashMap<>();
      double spread = k % 2 == 0 ? 1 : 6;
      Function<String, Double> point =
          name -> values.computeIfAbsent(name, n -> Math.exp(spread * random.nextGaussian()));
      double a = at(point);
      double b = other.at(point);
      if (Double.isFinite(a) && Double.isFinite(b)) {
        // Widely spread values find a far switch, but lose digits in differences.
        double allowed = spread == 1 ? 1e-9 : 1e-3;
        if (Math.abs(a - b) > allowed * (Math.abs(a) + Math.abs(b) + (spread == 1 ? 1e-6 : 1))) {
          return false;
        }
        compared++;
      }
    }
    return compared >= SAMPLES / 20;
  }

  private double at(Function<String, Double> point) {
    return formula.evaluate(Arithmetic.REAL, point);
  }
}

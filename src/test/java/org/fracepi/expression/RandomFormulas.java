package org.fracepi.expression;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;

/** Seeded formulas in x, y and p that are finite and smooth near {@link #POINT}. */
final class RandomFormulas {
  static final Map<String, Double> POINT = Map.of("x", 0.731, "y", 1.377, "p", 0.419);

  private static final List<String> LEAVES = List.of("x", "y", "p", "x", "y", "0.3", "2", "1e-1");
  private static final List<String> RATIONAL =
      List.of("(#) + (#)", "(#) - (#)", "(#)*(#)", "(#)/(1 + (#)^2)", "-(#)", "(#)^2");
  private static final List<String> CALLS =
      List.of(
          "exp(-(#)^2)",
          "log(1 + (#)^2)",
          "sqrt(1 + (#)^2)",
          "sin(#)",
          "cos(#)",
          "tanh(#)",
          "atan(#)",
          "(1 + (#)^2)^p",
          "max(#, 0.5123)",
          "min(#, 0.5123)",
          "abs(# - 0.5123)",
          "# - (#) + # - # + (#)*(#) - (#)/(p + y)");
  private static final List<String> ALL =
      Stream.of(RATIONAL, RATIONAL, CALLS).flatMap(List::stream).toList();

  private RandomFormulas() {}

  static Expr parse(String text) {
    return ExprParser.parse(text, Set.of("x", "y", "z", "p", "q"));
  }

  static Expr any(long seed) {
    return parse(text(new Random(seed), ALL, 3));
  }

  static Expr rational(long seed) {
    return parse(text(new Random(seed), RATIONAL, 3));
  }

  static double value(Expr formula) {
    return formula.evaluate(Arithmetic.REAL, POINT::get);
  }

  /** A central difference, which shares no rule with the derivatives that it checks. */
  static double slope(Expr formula, String by) {
    double[] values =
        Stream.of(-1e-6, 1e-6)
            .mapToDouble(
                step ->
                    formula.evaluate(
                        Arithmetic.REAL, name -> POINT.get(name) + (name.equals(by) ? step : 0)))
            .toArray();
    return (values[1] - values[0]) / 2e-6;
  }

  private static String text(Random random, List<String> shapes, int depth) {
    if (depth == 0) {
      return LEAVES.get(random.nextInt(LEAVES.size()));
    }
    String[] pieces = shapes.get(random.nextInt(shapes.size())).split("#", -1);
    StringBuilder text = new StringBuilder(pieces[0]);
    for (int k = 1; k < pieces.length; k++) {
      text.append(text(random, shapes, pieces.length > 3 ? 0 : depth - 1)).append(pieces[k]);
    }
    return text.toString();
  }
}

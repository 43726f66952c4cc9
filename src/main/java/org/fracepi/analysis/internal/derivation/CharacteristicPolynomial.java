package org.fracepi.analysis.internal.derivation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.LUDecomposition;
import org.fracepi.analysis.Formula;
import org.fracepi.expression.Printer;
import org.fracepi.expression.internal.algebra.Atom;
import org.fracepi.expression.internal.algebra.ExactMatrices;
import org.fracepi.expression.internal.algebra.Polynomial;
import org.fracepi.expression.internal.algebra.RationalFunction;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.internal.linear.Matrices;

/** det(λ − J) at a state at rest, in factors, with the conditions of Routh and Hurwitz. */
public final class CharacteristicPolynomial {
  private final SymbolicModel symbols;
  private final RationalFunction[] state;

  /** The coefficients of each factor, from the leading 1 down. The lowest degrees come first. */
  private final List<List<RationalFunction>> factors = new ArrayList<>();

  CharacteristicPolynomial(
      SymbolicModel symbols, RationalFunction[] state, Map<Atom, RationalFunction> totals) {
    this.symbols = symbols;
    this.state = state;
    if (symbols.model.hasDelays()) {
      throw new NoAnswerException(
          "With delays the characteristic equation has exponentials in it and is no polynomial, so"
              + " Routh-Hurwitz does not apply. equilibria(m) tests the stability with the"
              + " delays.");
    }
    RationalFunction[][] jacobian = jacobian(symbols, state, totals);
    for (RationalFunction[] row : jacobian) {
      Arrays.setAll(
          row,
          j ->
              symbols.vanishes(row[j]) ? RationalFunction.ZERO : Theory.opened(symbols, row[j], 0));
    }
    for (int[] block : Matrices.blocks(state.length, (i, j) -> !jacobian[i][j].isZero())) {
      List<RationalFunction> rest = deflated(of(symbols, jacobian, block));
      if (rest.size() > 1) {
        factors.add(
            rest.stream().map(each -> Theory.opened(symbols, symbols.tidy(each), 6)).toList());
      }
    }
    factors.sort(
        Comparator.comparingInt((List<RationalFunction> c) -> c.size())
            .thenComparingDouble(c -> Tidier.cost(c.get(1))));
    symbols.samples().forEach(sample -> check(sample, factors));
  }

  static RationalFunction[][] jacobian(
      SymbolicModel symbols, RationalFunction[] state, Map<Atom, RationalFunction> totals) {
    RationalFunction[][] jacobian = new RationalFunction[state.length][state.length];
    for (int i = 0; i < state.length; i++) {
      for (int j = 0; j < state.length; j++) {
        jacobian[i][j] =
            RationalFunction.sum(
                symbols.slopes(i, j).stream()
                    .map(term -> symbols.atState(symbols.algebra.substitute(term, totals), state))
                    .toList());
      }
    }
    return jacobian;
  }

  /** The coefficients for some rows and columns of a matrix, from the leading 1 down. */
  static List<RationalFunction> of(
      SymbolicModel symbols, RationalFunction[][] matrix, int[] block) {
    Atom lambda = symbols.algebra.atom("@lambda");
    RationalFunction[][] part = new RationalFunction[block.length][block.length];
    for (int i = 0; i < block.length; i++) {
      for (int j = 0; j < block.length; j++) {
        part[i][j] =
            (i == j ? RationalFunction.of(lambda) : RationalFunction.ZERO)
                .minus(matrix[block[i]][block[j]]);
      }
    }
    RationalFunction whole = ExactMatrices.determinant(part);
    RationalFunction moving =
        Tidier.mapFactors(
            whole, sum -> sum.degree(lambda) > 0 ? RationalFunction.of(sum) : RationalFunction.ONE);
    Polynomial sum = moving.numerator();
    RationalFunction scale = whole.over(moving);
    return IntStream.rangeClosed(0, block.length)
        .mapToObj(k -> RationalFunction.of(sum.coefficient(lambda, block.length - k)).times(scale))
        .toList();
  }

  /** Divides out each λ + d that is a factor, where d is 0, a parameter or an exit rate. */
  private List<RationalFunction> deflated(List<RationalFunction> polynomial) {
    List<RationalFunction> candidates = new ArrayList<>(List.of(RationalFunction.ZERO));
    symbols.model.parameters().forEach(name -> candidates.add(symbols.symbol(name)));
    symbols.exits.forEach(exit -> candidates.add(RationalFunction.of(exit)));
    for (int i = 0; i < state.length; i++) {
      symbols.slopes(i, i).stream()
          .filter(RationalFunction::isConstant)
          .forEach(d -> candidates.add(d.negate()));
    }
    // The sum of a population's rates shows its death rate, also where that is typed as a number.
    for (List<String> population : symbols.model.populations()) {
      RationalFunction sum =
          RationalFunction.sum(
              population.stream().map(name -> symbols.rate(symbols.model.indexOf(name))).toList());
      RationalFunction death = symbols.slope(sum, symbols.algebra.atom(population.get(0))).negate();
      if (death.atoms().stream().noneMatch(symbols::varies)) {
        candidates.add(death);
      }
    }
    Point point = symbols.anywhere();
    List<RationalFunction> rest = polynomial;
    for (RationalFunction d : new LinkedHashSet<>(candidates)) {
      while (rest.size() > 2 && point.isRoot(rest, d.negate())) {
        List<RationalFunction> quotient = new ArrayList<>(List.of(RationalFunction.ONE));
        for (int k = 1; k < rest.size() - 1; k++) {
          quotient.add(
              k == rest.size() - 2 && !d.isZero()
                  ? rest.get(k + 1).over(d)
                  : rest.get(k).minus(d.times(quotient.get(k - 1))));
        }
        factors.add(List.of(RationalFunction.ONE, d));
        rest = quotient;
      }
    }
    return rest;
  }

  private void check(Model sample, List<List<RationalFunction>> product) {
    Point point = symbols.at(sample);
    double[] values = point.values(state);
    double[][] jacobian =
        Matrices.isFinite(values) ? sample.rates().jacobianAt(0, values) : new double[][] {values};
    if (!Matrices.isFinite(jacobian)) {
      return;
    }
    double scale =
        IntStream.range(0, values.length)
            .mapToDouble(i -> Math.abs(jacobian[i][i]))
            .max()
            .orElse(1);
    for (double lambda : new double[] {1.37 * scale, 0.0731 * scale, 0.00293 * scale}) {
      double value = 1;
      double size = 1;
      for (List<RationalFunction> factor : product) {
        double[] c = factor.stream().mapToDouble(point::value).toArray();
        value *= Arrays.stream(c).reduce(0, (sum, each) -> sum * lambda + each);
        size *= Arrays.stream(c).reduce(0, (sum, each) -> sum * lambda + Math.abs(each));
      }
      var matrix = new Array2DRowRealMatrix(jacobian).scalarMultiply(-1);
      IntStream.range(0, values.length).forEach(i -> matrix.addToEntry(i, i, lambda));
      Trials.require(
          "the characteristic polynomial",
          value,
          new LUDecomposition(matrix, Double.MIN_VALUE).getDeterminant(),
          size);
    }
  }

  /** Returns the coefficients of the whole product: 1, a1, a2 and so on. */
  public List<Formula> coefficients() {
    List<RationalFunction> product = List.of(RationalFunction.ONE);
    for (List<RationalFunction> factor : factors) {
      List<RationalFunction> next =
          new ArrayList<>(
              Collections.nCopies(product.size() + factor.size() - 1, RationalFunction.ZERO));
      for (int i = 0; i < product.size(); i++) {
        for (int j = 0; j < factor.size(); j++) {
          next.set(i + j, next.get(i + j).plus(product.get(i).times(factor.get(j))));
        }
      }
      product = next;
    }
    for (Model sample : symbols.samples()) {
      check(sample, List.of(product));
    }
    return product.stream().map(symbols::formula).toList();
  }

  void explain(Steps out) {
    String lambda =
        symbols.model.declares("lambda") ? symbols.latex(symbols.unused("z")) : "\\lambda";
    List<String> letters =
        Stream.of("a", "b", "d", "e", "f", "m", "n", "p", "q", "r", "u", "y")
            .filter(each -> symbols.letter(each).equals(each))
            .toList();
    Map<String, Integer> brackets = new LinkedHashMap<>();
    Map<String, List<RationalFunction>> higher = new LinkedHashMap<>();
    List<Double> roots = new ArrayList<>();
    for (List<RationalFunction> c : factors) {
      String bracket;
      if (c.size() == 2 && Tidier.cost(c.get(1)) <= 20) {
        String term = symbols.latex(c.get(1));
        bracket =
            c.get(1).isZero()
                ? lambda
                : "\\left(" + lambda + (term.startsWith("-") ? " " : " + ") + term + "\\right)";
        roots.add(0.0 - symbols.value(c.get(1)));
      } else {
        String letter =
            higher.size() < letters.size()
                ? letters.get(higher.size())
                : "{a^{(" + higher.size() + ")}}";
        higher.put(letter, c);
        bracket =
            IntStream.range(0, c.size())
                .mapToObj(
                    k -> (k == 0 ? "" : letter + "_{" + k + "}") + power(lambda, c.size() - 1 - k))
                .collect(Collectors.joining(" + ", "\\left(", "\\right)"));
      }
      brackets.merge(bracket, 1, Integer::sum);
    }
    List<String> rows = new ArrayList<>();
    StringBuilder row = new StringBuilder("\\det(" + lambda + " - J) &= ");
    for (var bracket : brackets.entrySet()) {
      if (row.length() > 40 && row.length() + bracket.getKey().length() > 190) {
        rows.add(row.toString());
        row = new StringBuilder("&\\quad \\times ");
      }
      row.append(power(bracket.getKey(), bracket.getValue())).append(' ');
    }
    rows.add(row.toString());
    out.show(Steps.aligned(rows));
    if (!roots.isEmpty()) {
      out.say(
          "The linear factors give the eigenvalues $%s$."
                  .formatted(
                      roots.stream()
                          .map(root -> Printer.latex(root, 6))
                          .collect(Collectors.joining(",\\; ")))
              + (roots.contains(0.0)
                  ? " A conserved total, a counter or a continuum of states always gives a 0."
                  : ""));
    }
    higher.forEach((letter, c) -> explainFactor(out, letter, c));
  }

  private static String power(String base, int power) {
    return power == 0 ? "" : power == 1 ? base : base + "^{" + power + "}";
  }

  private void explainFactor(Steps out, String letter, List<RationalFunction> c) {
    int degree = c.size() - 1;
    Map<String, Formula> shown = new LinkedHashMap<>();
    IntStream.rangeClosed(1, degree)
        .forEach(k -> shown.put(letter + "_{" + k + "}", symbols.formula(c.get(k))));
    out.say("The factor of degree " + degree + " has").show(shown);
    String conditions =
        switch (degree) {
          case 1 -> "$#_1 > 0$";
          case 2 -> "$#_1 > 0$ and $#_2 > 0$";
          case 3 -> "$#_1 > 0$, $#_3 > 0$ and $#_1 #_2 > #_3$";
          case 4 -> "$#_1 > 0$, $#_3 > 0$, $#_4 > 0$ and $#_1 #_2 #_3 > #_3^2 + #_1^2 #_4$";
          default ->
              "every leading minor of the matrix with $#_{2j - i}$ in row $i$ and column $j$ is"
                  + " positive, where $#_0 = 1$";
        };
    String last = Signs.condition(symbols, c.get(degree));
    out.say(
        "By Routh-Hurwitz, all its roots have negative real parts exactly if %s.%s At these values that %s."
            .formatted(
                conditions.replace("#", letter),
                last.isEmpty()
                    ? ""
                    : " Here $%s_{%d}$ is positive %s.".formatted(letter, degree, last),
                isHurwitz(c.stream().mapToDouble(symbols::value).toArray()) ? "holds" : "fails"));
  }

  /** Routh's scheme, whose pivots are the ratios of Hurwitz's minors. */
  static boolean isHurwitz(double[] coefficients) {
    double[] c = coefficients.clone();
    for (int k = 1; k < c.length; k++) {
      if (!(c[k] > 0)) {
        return false;
      }
      for (int j = k + 1; j + 1 < c.length; j += 2) {
        c[j] -= c[k - 1] / c[k] * c[j + 1];
      }
    }
    return true;
  }
}

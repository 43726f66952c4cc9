package org.fracepi.analysis.internal.derivation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fracepi.analysis.Equilibrium;
import org.fracepi.analysis.Formula;
import org.fracepi.analysis.internal.equilibrium.DiseaseFree;
import org.fracepi.expression.Printer;
import org.fracepi.expression.internal.algebra.Atom;
import org.fracepi.expression.internal.algebra.ExactMatrices;
import org.fracepi.expression.internal.algebra.NoExactAnswerException;
import org.fracepi.expression.internal.algebra.Polynomial;
import org.fracepi.expression.internal.algebra.Rational;
import org.fracepi.expression.internal.algebra.RationalFunction;
import org.fracepi.model.Model;
import org.fracepi.support.Numbers;
import org.fracepi.support.internal.linear.Eigenvalues;
import org.fracepi.support.internal.linear.Matrices;
import org.jspecify.annotations.Nullable;

/** The endemic states in which the same compartments are empty: the roots of one polynomial. */
public final class EndemicBranch {

  /** A state in closed form. */
  public static final class State {
    /** The value of each compartment, as a name such as S*. A counter keeps its own name. */
    public final RationalFunction[] values;

    /** The formula of each compartment that has one. */
    final Map<Integer, Formula> formulas = new TreeMap<>();

    /** A name for the value of each total that a rate divides by. */
    final Map<Atom, RationalFunction> totals = new LinkedHashMap<>();

    /** The same state as the numerical search found it, if it exists at the model's values. */
    @Nullable Equilibrium found;

    private State(RationalFunction[] values) {
      this.values = values;
    }
  }

  final Set<Integer> empty;

  /** Those that exist at the model's values come first, then those with the larger root. */
  final List<State> states = new ArrayList<>();

  private final SymbolicModel symbols;
  private final Elimination left;
  private final List<RationalFunction> coefficients;
  private final Map<String, Formula> named = new LinkedHashMap<>();
  private final List<Formula> roots = new ArrayList<>();
  private final String letter;

  EndemicBranch(SymbolicModel symbols, Set<Integer> empty, Elimination left) {
    this.symbols = symbols;
    this.empty = empty;
    this.left = left;
    coefficients = normal(left.equation, left.unknown);
    letter = symbols.letter("c", "b", "p");
    solve();
    symbols.samples().forEach(this::check);
  }

  private void solve() {
    int degree = coefficients.size() - 1;
    if (degree == 1) {
      addState(Elimination.roots(symbols.algebra, coefficients).get(0), true);
      return;
    }
    List<RationalFunction> names = new ArrayList<>();
    for (RationalFunction each : coefficients) {
      String latex = letter + "_{" + (degree - names.size()) + "}";
      named.put(latex, symbols.formula(each));
      names.add(symbols.define(letter + (degree - names.size()), latex, each));
    }
    if (degree == 2 && symbols.value(coefficients.get(0)) != 0) {
      Elimination.roots(symbols.algebra, names).forEach(root -> addState(root, false));
    } else if (degree == 2) {
      // The usual formula is 0/0 at these values; that for the reciprocal is not.
      Collections.reverse(names);
      addState(Elimination.roots(symbols.algebra, names).get(1).pow(-1), false);
    }
  }

  /** Without leading zeros, with the first positive, and tidied. */
  private List<RationalFunction> normal(Polynomial sum, Atom unknown) {
    List<RationalFunction> c =
        Elimination.coefficients(sum.reduced(), unknown).stream()
            .dropWhile(symbols::vanishes)
            .toList();
    if (c.size() < 2) {
      throw new NoExactAnswerException("its equation has no root in general");
    }
    double first = c.stream().mapToDouble(symbols::value).filter(x -> x != 0).findFirst().orElse(1);
    // Typed decimals are whole numbers in the polynomial.
    Rational size = sum.bits() > 6 ? c.get(0).content().abs() : Rational.ONE;
    RationalFunction scale = RationalFunction.of(first < 0 ? size.negate() : size);
    return c.stream().map(each -> symbols.tidy(each.over(scale))).toList();
  }

  private void addState(RationalFunction root, boolean closed) {
    State state = new State(EndemicEquations.without(symbols, empty));
    RationalFunction value = closed ? symbols.tidy(root) : root;
    RationalFunction name = symbols.define("@root", star(left.unknown), value);
    roots.add(symbols.formula(value));
    empty.forEach(i -> state.formulas.put(i, symbols.formula(RationalFunction.ZERO)));
    for (int i = 0; i < state.values.length; i++) {
      Atom compartment = symbols.state.get(i);
      RationalFunction own = left.values.get(compartment);
      if (compartment.equals(left.unknown)) {
        state.values[i] = name;
        state.formulas.put(i, symbols.formula(value));
      } else if (own != null) {
        RationalFunction shown =
            symbols.tidy(symbols.algebra.substitute(own, Map.of(left.unknown, name)));
        shown = closed ? Theory.opened(symbols, shown, 12) : shown;
        state.values[i] = symbols.define("@" + compartment + "*", star(compartment), shown);
        state.formulas.put(i, symbols.formula(shown));
      }
    }
    for (Atom total : symbols.totals) {
      RationalFunction sum = symbols.atState(RationalFunction.of(total), state.values);
      sum = closed ? Theory.opened(symbols, sum, 0) : sum;
      state.totals.put(
          total, Tidier.size(sum) <= 2 ? sum : symbols.define("@total", star(total), sum));
    }
    states.add(state);
  }

  private String star(Atom unknown) {
    return "{" + symbols.latex(unknown.formula) + "}^{*}";
  }

  /** The real roots at a model's values. */
  private double[] realRoots(Model sample) {
    double[] c =
        coefficients.stream()
            .mapToDouble(symbols.at(sample)::value)
            .dropWhile(x -> x == 0)
            .toArray();
    int degree = c.length - 1;
    if (degree < 1 || !Matrices.isFinite(c)) {
      return new double[0];
    }
    double[][] companion = new double[degree][degree];
    for (int j = 0; j < degree; j++) {
      companion[0][j] = -c[j + 1] / c[0];
      if (j > 0) {
        companion[j][j - 1] = 1;
      }
    }
    return Eigenvalues.of(companion).stream()
        .filter(root -> root.getImaginary() == 0)
        .mapToDouble(root -> polished(c, root.getReal()))
        .sorted()
        .toArray();
  }

  private static double polished(double[] c, double root) {
    double value = 0;
    double slope = 0;
    for (double coefficient : c) {
      slope = slope * root + value;
      value = value * root + coefficient;
    }
    return Math.abs(value) < 1e-3 * Math.abs(slope * root) ? root - value / slope : root;
  }

  /** The state at each real root, be it positive or not. */
  List<double[]> statesAt(Model sample) {
    if (!states.isEmpty()) {
      Point point = symbols.at(sample);
      return states.stream()
          .map(each -> point.values(each.values))
          .filter(each -> Matrices.isFinite(each))
          .toList();
    }
    RationalFunction[] values = EndemicEquations.without(symbols, empty);
    Arrays.setAll(values, i -> left.values.getOrDefault(symbols.state.get(i), values[i]));
    return Arrays.stream(realRoots(sample))
        .mapToObj(root -> symbols.at(sample).with(left.unknown, root).values(values))
        .filter(state -> Matrices.isFinite(state))
        .toList();
  }

  /** Whether someone is infected, and no compartment is negative. */
  boolean isPositive(double[] state) {
    return Arrays.stream(state).allMatch(value -> value >= 0)
        && Arrays.stream(DiseaseFree.infected(symbols.model))
            .anyMatch(i -> state[i] > 0 && left.values.containsKey(symbols.state.get(i)));
  }

  /**
   * Every root makes the model's own rates vanish. Far from the positive states, digits are lost.
   */
  private void check(Model sample) {
    for (double[] state : statesAt(sample)) {
      double[] rates = sample.rates().at(0, state);
      double[][] slopes = sample.rates().jacobianAt(0, state);
      for (int i : DiseaseFree.lawsOf(sample).kept) {
        double[] row = slopes[i];
        double size =
            IntStream.range(0, row.length).mapToDouble(j -> Math.abs(row[j] * state[j])).sum();
        if (isPositive(state) || (!states.isEmpty() && Double.isFinite(size))) {
          double floor = 1e-7 * Numbers.largest(row) * Numbers.largest(state);
          Trials.require("the rates at the endemic state", rates[i], 0, size + floor);
        }
      }
    }
  }

  /** The polynomial that a compartment solves: a resultant, for any but the unknown itself. */
  List<Formula> polynomial(int place) {
    Atom compartment = symbols.state.get(place);
    List<RationalFunction> c = coefficients;
    RationalFunction value = left.values.getOrDefault(compartment, RationalFunction.ZERO);
    if (!compartment.equals(left.unknown)) {
      Atom x = symbols.algebra.atom("@x");
      List<RationalFunction> own =
          Elimination.coefficients(RationalFunction.of(x).minus(value).numerator(), left.unknown);
      if (value.atoms().stream().anyMatch(atom -> Elimination.hides(atom, List.of(left.unknown)))) {
        throw new NoExactAnswerException("it is no ratio of polynomials in " + left.unknown);
      }
      Polynomial sum =
          (own.size() == 1
                  ? own.get(0)
                  : resultant(Elimination.coefficients(left.equation, left.unknown), own))
              .numerator();
      c =
          sum.degree(x) == 0
              ? c
              : normal(
                  sum.dividedBy(Polynomial.gcd(sum.collect(x::equals).values())).orElse(sum), x);
    }
    for (Model sample : symbols.samples()) {
      for (double[] state : statesAt(sample).stream().filter(this::isPositive).toList()) {
        double sum = 0;
        double size = 0;
        for (RationalFunction each : c) {
          sum = sum * state[place] + symbols.at(sample).value(each);
          size = size * state[place] + Math.abs(symbols.at(sample).value(each));
        }
        Trials.require("the endemic polynomial", sum, 0, size);
      }
    }
    return c.stream().map(symbols::formula).toList();
  }

  /** The determinant of Sylvester's matrix. */
  private static RationalFunction resultant(List<RationalFunction> p, List<RationalFunction> q) {
    int size = p.size() + q.size() - 2;
    RationalFunction[][] matrix = new RationalFunction[size][size];
    for (int i = 0; i < size; i++) {
      Arrays.fill(matrix[i], RationalFunction.ZERO);
      List<RationalFunction> row = i < q.size() - 1 ? p : q;
      int shift = i < q.size() - 1 ? i : i - q.size() + 1;
      for (int j = 0; j < row.size(); j++) {
        matrix[i][shift + j] = row.get(j);
      }
    }
    return ExactMatrices.determinant(matrix);
  }

  int degree() {
    return coefficients.size() - 1;
  }

  void explain(Steps out) {
    String z = star(left.unknown);
    if (symbols.isGiven(left.unknown)) {
      out.say("Take the force of infection as the unknown:")
          .show(
              symbols.latex(left.unknown.formula)
                  + " = "
                  + symbols.latex(symbols.shorten(symbols.definition(left.unknown))));
    }
    Map<String, Formula> shown = new LinkedHashMap<>();
    if (degree() == 1) {
      out.say("Eliminating all unknowns but $" + z + "$ leaves a linear equation, so");
      shown.put(z, roots.get(0));
    } else {
      explainRoots(out, z);
    }
    if (!states.isEmpty()) {
      State state = states.get(0);
      state.formulas.forEach(
          (i, formula) -> {
            if (!empty.contains(i)) {
              shown.put(star(symbols.state.get(i)), formula);
            }
          });
      state.totals.forEach(
          (total, value) ->
              shown.put(
                  star(total),
                  symbols.formula(
                      value.inputs().size() == 1 && star(total).equals(symbols.latex(value))
                          ? symbols.definition(SymbolicModel.atom(value))
                          : value)));
      out.show(shown);
    }
    if (statesAt(symbols.model).isEmpty()
        && (degree() == 1 || realRoots(symbols.model).length > 0)) {
      out.say("At these values a formula divides by 0. equilibria(m) gives the numbers.");
      return;
    }
    long count = statesAt(symbols.model).stream().filter(this::isPositive).count();
    if (degree() == 1) {
      String condition = Signs.condition(symbols, roots.get(0).exact());
      out.say(
          (condition.isEmpty() ? "" : "$" + z + "$ is positive " + condition + ". ")
              + (count == 1
                  ? "At these values this state exists."
                  : "At these values this is no endemic state: a compartment is negative, or nobody"
                      + " is infected."));
    } else {
      double[] positive =
          Arrays.stream(realRoots(symbols.model)).filter(root -> root > 0).toArray();
      out.say(
          positive.length == 0
              ? "At these values there is no positive root, and so no such state."
              : "At these values the positive roots are $%s = %s$, and the number of them at which no compartment is negative is %d."
                  .formatted(
                      z,
                      Arrays.stream(positive)
                          .mapToObj(root -> Printer.latex(root, 7))
                          .collect(Collectors.joining(",\\; ")),
                      count));
    }
  }

  private void explainRoots(Steps out, String z) {
    String sum =
        IntStream.iterate(degree(), k -> k >= 0, k -> k - 1)
            .mapToObj(
                k ->
                    letter
                        + "_{"
                        + k
                        + "}"
                        + (k == 0 ? "" : k == 1 ? z : "(" + z + ")^{" + k + "}"))
            .collect(Collectors.joining(" + "));
    out.say("Eliminating all unknowns but $%s$ leaves $%s = 0$, with".formatted(z, sum))
        .show(named);
    String condition = Signs.condition(symbols, coefficients.get(degree()));
    String last =
        condition.isEmpty() ? "" : " Here $%s_0$ is positive %s.".formatted(letter, condition);
    if (degree() == 2) {
      out.say(
          ("While $c_2 > 0$, there is one positive root if $c_0 < 0$, or if $c_0 = 0$ and $c_1 <"
               + " 0$. There are two if $c_0 > 0$, $c_1 < 0$ and $c_1^2 > 4c_2c_0$, which merge"
               + " where $c_1^2 = 4c_2c_0$. Otherwise there is none.")
                  .replace("c_", letter + "_")
              + last
              + " One root, and the state that goes with it, are");
      if (symbols.isGiven(left.unknown)) {
        out.show(z, roots.get(0));
      }
      return;
    }
    double[] signs =
        coefficients.stream()
            .mapToDouble(symbols::value)
            .filter(x -> x != 0)
            .map(Math::signum)
            .toArray();
    out.say(
        "By Descartes' rule, the positive roots are as many as the changes of sign among the coefficients, or fewer by an even number. The number of changes at these values is %d."
                .formatted(
                    IntStream.range(1, signs.length).filter(k -> signs[k] != signs[k - 1]).count())
            + last);
  }

  /** Puts the states that exist first. */
  void sort() {
    if (states.size() == 2 && states.get(0).found == null && states.get(1).found != null) {
      Collections.reverse(states);
      Collections.reverse(roots);
    }
  }
}

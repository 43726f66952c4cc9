package org.fracepi.analysis.internal.derivation;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.analysis.Formula;
import org.fracepi.analysis.internal.equilibrium.DiseaseFree;
import org.fracepi.expression.Printer;
import org.fracepi.expression.internal.algebra.Atom;
import org.fracepi.expression.internal.algebra.ExactMatrices;
import org.fracepi.expression.internal.algebra.Rational;
import org.fracepi.expression.internal.algebra.RationalFunction;
import org.fracepi.model.Model;
import org.fracepi.model.internal.structure.Totals;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.internal.linear.Eigenvalues;
import org.fracepi.support.internal.linear.Matrices;

/** The coefficients a and b of Castillo-Chavez and Song (2004), at R0 = 1. */
public final class CentreManifold {
  /** The curvature along the null vector. */
  public final Formula a;

  /** How fast the zero eigenvalue moves with the parameter. */
  public final Formula b;

  /** Whether the endemic states near the threshold lie where R0 is below 1. */
  public final boolean backward;

  private final SymbolicModel symbols;
  private final String parameter;
  private final Formula threshold;
  private final int[] kept;
  private final int[] infected;
  private final int last;
  private final List<Totals.Law> laws;
  private final RationalFunction[] right;
  private final RationalFunction[] left;

  CentreManifold(
      SymbolicModel symbols, DiseaseFreeState rest, Influence influence, String parameter) {
    this.symbols = symbols;
    this.parameter = parameter;
    Model model = symbols.model;
    if (model.hasDelays() || rest.inContinuum()) {
      throw new NoAnswerException(
          model.hasDelays()
              ? "The formulas of Castillo-Chavez and Song do not hold with delays. bifurcation(m,"
                  + " …) draws the branches."
              : "The disease-free states form a continuum, so 0 is no simple eigenvalue at R0 = 1,"
                  + " and no single branch starts there.");
    }
    threshold = influence.threshold(parameter);
    Model critical =
        influence
            .at(model, parameter, threshold.exact())
            .orElseThrow(
                () ->
                    new NoAnswerException(
                        "R0 = 1 needs %s = %s, which the model cannot have. Choose another parameter."
                            .formatted(parameter, Numbers.format(threshold.value()))));
    Totals totals = DiseaseFree.lawsOf(symbols.trials.typical());
    kept = totals.kept;
    laws = totals.laws;
    infected = DiseaseFree.infected(model);
    Atom phi = symbols.algebra.atom(model.entries(parameter).get(0));
    UnaryOperator<RationalFunction> there =
        f ->
            symbols.algebra.substitute(
                influence.freed(symbols.inParameters(f), phi), Map.of(phi, threshold.exact()));
    RationalFunction[][] general = CharacteristicPolynomial.jacobian(symbols, rest.state, Map.of());
    RationalFunction[][] jacobian =
        Arrays.stream(general)
            .map(row -> Arrays.stream(row).map(there).toArray(RationalFunction[]::new))
            .toArray(RationalFunction[][]::new);
    int pivot = pivot(numbers(critical));
    RationalFunction[] w = nullVector(pivot, kept, (i, j) -> withLaws(jacobian, i, j));
    RationalFunction[] v = nullVector(pivot, infected, (i, j) -> jacobian[j][i]);
    last =
        Arrays.stream(infected)
            .filter(i -> !w[i].isZero() && Arrays.binarySearch(kept, i) >= 0)
            .max()
            .orElse(pivot);
    right =
        Arrays.stream(w)
            .map(each -> symbols.shorten(each.over(w[last])))
            .toArray(RationalFunction[]::new);
    RationalFunction norm = symbols.shorten(dot(v, right));
    left =
        Arrays.stream(v)
            .map(each -> symbols.shorten(each.over(norm)))
            .toArray(RationalFunction[]::new);
    RationalFunction curvature = RationalFunction.ZERO;
    RationalFunction crossing = RationalFunction.ZERO;
    for (int k : Arrays.stream(infected).filter(k -> !v[k].isZero()).toArray()) {
      for (int i : Arrays.stream(infected).filter(i -> !right[i].isZero()).toArray()) {
        RationalFunction weight = v[k].times(right[i]);
        crossing = crossing.plus(weight.times(there.apply(symbols.slope(general[k][i], phi))));
        // With nobody infected, these rates are 0 whatever the others are, so one index is
        // infected.
        for (int j : kept) {
          RationalFunction second =
              RationalFunction.sum(
                  symbols.slopes(k, i).stream()
                      .map(term -> rest.at(symbols.slope(term, symbols.state.get(j))))
                      .toList());
          RationalFunction twice =
              symbols.algebra.constant(Arrays.binarySearch(infected, j) < 0 ? 2 : 1);
          curvature =
              curvature.plus(weight.times(right[j]).times(twice).times(there.apply(second)));
        }
      }
    }
    a =
        symbols.formula(
            symbols.vanishes(curvature)
                ? RationalFunction.ZERO
                : symbols.shorten(curvature.over(norm)));
    b = symbols.formula(symbols.shorten(crossing.over(norm)));
    backward = a.value() > 0;
    for (Model sample : symbols.samples()) {
      influence.at(sample, parameter, threshold.exact()).ifPresent(this::check);
    }
  }

  private static RationalFunction dot(RationalFunction[] x, RationalFunction[] y) {
    return RationalFunction.sum(
        IntStream.range(0, x.length).mapToObj(i -> x[i].times(y[i])).toList());
  }

  /** A conserved total takes the place of one healthy compartment's row. */
  private RationalFunction withLaws(RationalFunction[][] jacobian, int i, int j) {
    Set<Integer> taken = new HashSet<>();
    for (Totals.Law law : laws) {
      int row =
          Arrays.binarySearch(infected, law.own) < 0
              ? law.own
              : Arrays.stream(kept)
                  .filter(
                      k ->
                          law.weights[k] != 0
                              && Arrays.binarySearch(infected, k) < 0
                              && !taken.contains(k))
                  .findFirst()
                  .orElse(-1);
      taken.add(row);
      if (row == i) {
        return RationalFunction.of(Rational.recovered(law.weights[j]));
      }
    }
    return jacobian[i][j];
  }

  /** An infected compartment in the block whose eigenvalue is 0. */
  private int pivot(double[][] jacobian) {
    double[][] part = Matrices.part(jacobian, infected, infected);
    double size =
        IntStream.range(0, part.length).mapToDouble(i -> Numbers.largest(part[i])).max().orElse(0);
    List<int[]> critical =
        Matrices.blocks(part.length, (i, j) -> part[i][j] != 0).stream()
            .filter(
                block ->
                    Eigenvalues.of(Matrices.part(part, block, block)).stream()
                            .anyMatch(z -> z.abs() <= 1e-10 * size)
                        || (block.length == 1 && Math.abs(part[block[0]][block[0]]) < 1e-14))
            .toList();
    if (critical.size() != 1) {
      throw new NoAnswerException(
          "At R0 = 1 the eigenvalue 0 is not simple, so the theorem of Castillo-Chavez and Song"
              + " does not apply.");
    }
    return infected[Arrays.stream(critical.get(0)).min().orElse(0)];
  }

  /** The vector with 1 at a pivot, whose row follows from the others. */
  private RationalFunction[] nullVector(
      int pivot, int[] places, BiFunction<Integer, Integer, RationalFunction> entry) {
    int[] others = Arrays.stream(places).filter(i -> i != pivot).toArray();
    RationalFunction[] solved =
        ExactMatrices.solve(
            Arrays.stream(others)
                .mapToObj(
                    i ->
                        Arrays.stream(others)
                            .mapToObj(j -> entry.apply(i, j))
                            .toArray(RationalFunction[]::new))
                .toArray(RationalFunction[][]::new),
            Arrays.stream(others)
                .mapToObj(i -> entry.apply(i, pivot).negate())
                .toArray(RationalFunction[]::new));
    RationalFunction[] vector = new RationalFunction[symbols.state.size()];
    Arrays.fill(vector, RationalFunction.ZERO);
    vector[pivot] = RationalFunction.ONE;
    IntStream.range(0, others.length).forEach(k -> vector[others[k]] = solved[k]);
    return vector;
  }

  private double[] rest(Model sample) {
    return sample.compartments().stream()
        .mapToDouble(symbols.trials.r0(sample)::diseaseFree)
        .toArray();
  }

  private double[][] numbers(Model sample) {
    return sample.rates().jacobianAt(0, rest(sample));
  }

  /** Against the numerical Jacobian: its null vectors, and its differences. */
  private void check(Model critical) {
    Point point = symbols.at(critical);
    double[] w = point.values(right);
    double[] v = point.values(left);
    double[] rest = rest(critical);
    double[][] jacobian = numbers(critical);
    double size =
        Arrays.stream(kept).mapToDouble(i -> Numbers.largest(jacobian[i])).max().orElse(0);
    for (int i : kept) {
      Trials.require(
          "the right null vector", Numbers.dot(jacobian[i], w), 0, size * Numbers.largest(w));
      double column = Arrays.stream(kept).mapToDouble(k -> v[k] * jacobian[k][i]).sum();
      Trials.require("the left null vector", column, 0, size * Numbers.largest(v));
    }
    Trials.require("the null vectors' product", Numbers.dot(v, w), 1, 0);
    ToDoubleFunction<double[][]> form =
        j -> Arrays.stream(infected).mapToDouble(k -> v[k] * Numbers.dot(j[k], w)).sum();
    double terms =
        Arrays.stream(infected)
                .mapToDouble(
                    k ->
                        Math.abs(v[k])
                            * Arrays.stream(kept)
                                .mapToDouble(j -> Math.abs(jacobian[k][j] * w[j]))
                                .sum())
                .sum()
            + Numbers.largest(
                    Arrays.stream(symbols.trials.r0(critical).matrixF())
                        .mapToDouble(Numbers::largest)
                        .toArray())
                * 1e-3;
    double phi = critical.value(parameter);
    ToDoubleFunction<Double> along =
        h ->
            form.applyAsDouble(
                critical
                    .rates()
                    .jacobianAt(
                        0,
                        IntStream.range(0, w.length)
                            .mapToDouble(i -> rest[i] + h * w[i])
                            .toArray()));
    // A saturation can bend the rate on any scale, so the step is the best of several.
    double expected = point.value(a.terms());
    double reach = Math.max(Numbers.largest(rest), 1e-3) / Numbers.largest(w);
    double nearest =
        Stream.of(1e-4, 1e-6, 1e-8, 1e-10)
            .map(
                share ->
                    (along.applyAsDouble(share * reach) - along.applyAsDouble(-share * reach))
                        / (2 * share * reach))
            .min(Comparator.comparingDouble(each -> Math.abs(each - expected)))
            .orElseThrow();
    Trials.require("a", expected, nearest, 100 * Math.abs(nearest) + terms / reach);
    double[] lower =
        Stream.of(1e-5, 2e-5)
            .mapToDouble(h -> form.applyAsDouble(numbers(critical.with(parameter, phi * (1 - h)))))
            .toArray();
    double slope = (3 * form.applyAsDouble(jacobian) - 4 * lower[0] + lower[1]) / (2e-5 * phi);
    Trials.require("b", point.value(b.terms()), slope, 100 * Math.abs(slope));
  }

  /** Returns what a and b mean, in words. */
  public String verdict() {
    if (a.value() == 0) {
      return "Since a = 0, higher terms decide the direction.";
    }
    return backward
        ? "Since a > 0, the bifurcation is backward: the endemic states that branch off lie where"
            + " R0 is below 1, so bringing R0 just below 1 may not end the disease."
        : "Since a < 0, the bifurcation is forward: the endemic states that branch off lie where R0"
            + " is above 1.";
  }

  /** Explains it. */
  public void explain(Steps out) {
    Model model = symbols.model;
    String phi = symbols.latex(model.entries(parameter).get(0));
    Map<String, Formula> vectors = new LinkedHashMap<>();
    Arrays.stream(kept)
        .filter(i -> i != last && !right[i].isZero())
        .forEach(
            i ->
                vectors.put(
                    "w_{" + symbols.latex(symbols.state.get(i).formula) + "}",
                    symbols.formula(right[i])));
    Arrays.stream(kept)
        .filter(i -> !left[i].isZero())
        .forEach(
            i ->
                vectors.put(
                    "v_{" + symbols.latex(symbols.state.get(i).formula) + "}",
                    symbols.formula(left[i])));
    Map<String, Formula> both = new LinkedHashMap<>();
    both.put(model.declares("a") || model.declares("b") ? "\\mathbf{a}" : "a", a);
    both.put(model.declares("a") || model.declares("b") ? "\\mathbf{b}" : "b", b);
    out.say(
            "At $%s = %s$, $\\mathcal{R}_0 = 1$ and $J$ has the eigenvalue 0. Scale its right null vector to $w_{%s} = 1$, and its left one to $v \\cdot w = 1$. Their other entries that are not 0 are"
                .formatted(
                    phi,
                    Printer.latex(threshold.value(), 6),
                    symbols.latex(symbols.state.get(last).formula)))
        .show(vectors)
        .say(
            "Castillo-Chavez and Song (2004) read the direction from $a = \\sum v_k w_i w_j \\, \\partial^2 f_k / \\partial x_i \\partial x_j$ and $b = \\sum v_k w_i \\, \\partial^2 f_k / \\partial x_i \\partial %s$, where $f_k$ is the rate of $x_k$:"
                .formatted(phi))
        .show(both)
        .say(
            verdict()
                + " The branches are the same for every order and derivative, as long as the rates"
                + " are.");
  }
}

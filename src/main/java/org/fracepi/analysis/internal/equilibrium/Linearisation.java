package org.fracepi.analysis.internal.equilibrium;

import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.fracepi.model.Model;
import org.fracepi.model.internal.structure.Totals;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.internal.linear.Matrices;

/** A model near a state at rest, without the counters that are set aside. */
public final class Linearisation {
  /** The model that rests. */
  public final Model model;

  /** The value of every compartment. */
  public final double[] state;

  /** The places of the compartments that have a row and a column. */
  public final int[] kept;

  /** The totals that a disturbed run keeps, each of which gives a zero eigenvalue. */
  public final List<Totals.Law> laws;

  /** Whether anyone is infected. */
  public final boolean endemic;

  /** Whether the state is one of a continuum of disease-free states. */
  public final boolean inContinuum;

  /** Whether it is the one state without infection at which R0 is taken. */
  private final boolean chosen;

  /**
   * The Jacobian in parts: by the present values, then by those of each delay ago.
   *
   * @param delays 0, then the delays above 0 whose part is not 0
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Delayed(double[] delays, double[][][] jacobians) {}

  private Linearisation(
      Model model,
      double[] state,
      int[] kept,
      List<Totals.Law> laws,
      boolean endemic,
      boolean inContinuum,
      boolean chosen) {
    this.chosen = chosen;
    this.model = model;
    this.state = state;
    this.kept = kept;
    this.laws = laws.stream().filter(law -> Arrays.binarySearch(kept, law.own) >= 0).toList();
    this.endemic = endemic;
    this.inContinuum = inContinuum;
  }

  /** Returns the model near an endemic state. */
  public static Linearisation endemic(Model model, double[] state, Totals totals) {
    return new Linearisation(model, state, totals.kept, totals.laws, true, false, false);
  }

  /** Returns the model near its disease-free state. */
  public static Linearisation diseaseFree(Model model, DiseaseFree rest, Totals totals) {
    return new Linearisation(
        model, rest.state, totals.kept, rest.totals.laws, false, rest.inContinuum, true);
  }

  /** Returns the model near another state without infection. */
  public static Linearisation boundary(Model model, double[] state, Totals totals) {
    return new Linearisation(model, state, totals.kept, totals.laws, false, false, false);
  }

  /** Returns the Jacobian, with delayed values taken as present ones. It is too large to keep. */
  public double[][] jacobian() {
    return Matrices.part(model.rates().jacobianAt(0, state), kept, kept);
  }

  /** Returns the parts of the {@link #jacobian}, given that. */
  public Delayed delayed(double[][] whole) {
    if (!model.hasDelays()) {
      return new Delayed(new double[1], new double[][][] {whole});
    }
    double[][][] all = model.delayJacobians(state);
    NavigableMap<Double, double[][]> parts = new TreeMap<>();
    for (int k = 0; k < all.length; k++) {
      double[][] part = Matrices.part(all[k], kept, kept);
      if (k == 0 || Arrays.stream(part).anyMatch(row -> Numbers.largest(row) != 0)) {
        parts.merge(k == 0 ? 0 : model.delays()[k - 1] + 0.0, part, Linearisation::sum);
      }
    }
    return new Delayed(
        parts.keySet().stream().mapToDouble(delay -> delay).toArray(),
        parts.values().toArray(double[][][]::new));
  }

  /**
   * Returns the same state at a common order nearby; nothing if it ends or moves far on the way.
   */
  public Optional<Linearisation> atOrder(double order) {
    try {
      Model other = model.withOrder(order);
      if (!model.usesOrder()) {
        return Optional.of(
            new Linearisation(other, state, kept, laws, endemic, inContinuum, chosen));
      }
      Totals totals = DiseaseFree.lawsOf(other);
      return !chosen
          ? new RestEquations(other, totals, other.initialState())
              .solve(state, 12)
              .filter(this::isNear)
              .map(
                  moved -> endemic ? endemic(other, moved, totals) : boundary(other, moved, totals))
          : Optional.of(diseaseFree(other, new DiseaseFree(other, totals), totals));
    } catch (NoAnswerException | IllegalArgumentException noneThere) {
      return Optional.empty();
    }
  }

  /**
   * Beyond a factor of 1.5 in an infected compartment, or any without those, Newton may have found
   * another state.
   */
  private boolean isNear(double[] moved) {
    return Arrays.stream(endemic ? DiseaseFree.infected(model) : kept)
        .allMatch(i -> moved[i] <= 1.5 * state[i] && state[i] <= 1.5 * moved[i]);
  }

  private static double[][] sum(double[][] a, double[][] b) {
    return IntStream.range(0, a.length)
        .mapToObj(i -> MathArrays.ebeAdd(a[i], b[i]))
        .toArray(double[][]::new);
  }
}

package org.fracepi.analysis.internal.equilibrium;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.fracepi.analysis.internal.equilibrium.Change.Verdict;
import org.fracepi.expression.Compiled;
import org.fracepi.model.Model;
import org.fracepi.support.Interrupts;

/**
 * The weighted totals that a model's rates leave unchanged, and the counters that no such total
 * fixes. The weights are the vectors at right angles to the Jacobian's columns at one state and to
 * the rates at random ones, so a loss below 1e-11 of the fastest rate goes unseen. It costs about
 * as much as one elimination of the Jacobian.
 */
public final class Conservation {
  /** Large losses are used first: a small one would magnify the rounding in the laws it leaves. */
  private static final double[] LEAST_LOSSES = {0.03, 1e-3, 1e-5, 1e-8, Change.UNSEEN};

  /** The search ends when so many random states in a row have refuted no law. */
  private static final int CONFIRMATIONS = 16;

  /** A conserved total. Its own compartment has weight 1 here and 0 in every other law. */
  public static final class Law {
    /** The place of its own compartment, whose equation it replaces. */
    public final int own;

    /** The weight of each compartment in the total. */
    public final double[] weights;

    /** How much more the total is at rest than at the start: 0, but for a delay's history. */
    final double gain;

    Law(int own, double[] weights, double gain) {
      this.gain = gain;
      this.own = own;
      this.weights = weights;
    }
  }

  /** The laws, among which no counter that is set aside has a part. */
  public final List<Law> laws;

  /** The places of the compartments that can rest: all that were asked about but those aside. */
  public final int[] kept;

  /** The places of the counters that are set aside, since no total fixes their value. */
  public final int[] aside;

  private final Model model;
  private final double[] typical;
  private final double[][] jacobian;
  private final BitSet counters;

  private Conservation(
      Model model, int[] occupied, double[] typical, double[][] jacobian, BitSet counters) {
    this.model = model;
    this.typical = typical;
    this.jacobian = jacobian;
    this.counters = counters;
    laws =
        owned(weights(occupied), occupied).stream()
            .filter(law -> counters.stream().allMatch(i -> i == law.own || law.weights[i] == 0))
            .toList();
    BitSet loose = (BitSet) counters.clone();
    laws.forEach(law -> loose.clear(law.own));
    kept = Arrays.stream(occupied).filter(i -> !loose.get(i)).toArray();
    aside = loose.stream().toArray();
  }

  private Conservation(Conservation other, List<Law> laws) {
    this.laws = List.copyOf(laws);
    kept = other.kept;
    aside = other.aside;
    model = other.model;
    typical = other.typical;
    jacobian = other.jacobian;
    counters = other.counters;
  }

  /** Returns a copy with other laws for the same own compartments. */
  Conservation with(List<Law> others) {
    return new Conservation(this, others);
  }

  /** Returns the laws of the whole model. */
  static Conservation of(Model model) {
    double[] state = Samples.typical(model, new SplittableRandom(1));
    double[][] jacobian = model.rates().jacobianAt(0, state);
    BitSet counters = new BitSet();
    Arrays.stream(Counters.of(model, state, jacobian)).forEach(counters::set);
    return new Conservation(
        model, IntStream.range(0, state.length).toArray(), state, jacobian, counters);
  }

  /** Returns the laws that hold while all compartments but the given ones are empty. */
  Conservation among(int[] occupied) {
    return new Conservation(model, occupied, typical, jacobian, counters);
  }

  /** Returns the number of laws that would remain if every counter were deleted. */
  int countWithoutCounters() {
    return (int) laws.stream().filter(law -> !counters.get(law.own)).count();
  }

  /** Starts with each compartment as a law, and combines them until no rate refutes any. */
  private List<double[]> weights(int[] occupied) {
    int size = typical.length;
    List<double[]> candidates = new ArrayList<>();
    for (int i : occupied) {
      double[] alone = new double[size];
      alone[i] = 1;
      candidates.add(alone);
    }
    Compiled.Bound rates = model.rates();
    double[][] slopes =
        occupied.length == size ? jacobian : rates.jacobianAt(0, only(occupied, typical));
    double[] known = {Double.NaN};
    DoubleSupplier noise =
        () -> {
          known[0] = Double.isNaN(known[0]) ? Rounding.largest(model, typical) : known[0];
          return known[0];
        };
    List<Change> doubtful = new ArrayList<>();
    for (int j : occupied) {
      Change change =
          new Change(
              column(slopes, j), column(jacobian, j), () -> noise.getAsDouble() / typical[j]);
      if (change.refute(candidates, LEAST_LOSSES[0]) == Verdict.DOUBTFUL) {
        doubtful.add(change);
      }
    }
    SplittableRandom random = new SplittableRandom(2);
    double scale = Samples.scale(model);
    for (int quiet = 0; quiet < CONFIRMATIONS && !candidates.isEmpty(); quiet++) {
      double[] full = random.doubles(size).map(u -> scale * u * u * u).toArray();
      double[] state = only(occupied, full);
      Change change =
          new Change(rates.at(0, state), rates.at(0, full), () -> Rounding.largest(model, state));
      Verdict verdict = change.refute(candidates, LEAST_LOSSES[0]);
      quiet = verdict == Verdict.REFUTED ? 0 : quiet;
      if (verdict == Verdict.DOUBTFUL) {
        doubtful.add(change);
      }
    }
    for (double least : LEAST_LOSSES) {
      for (Change change : List.copyOf(doubtful)) {
        if (change.refute(candidates, least) != Verdict.DOUBTFUL) {
          doubtful.remove(change);
        }
      }
    }
    return candidates;
  }

  /** Gives each law a compartment of its own: a counter if it has one, or else its last. */
  private List<Law> owned(List<double[]> candidates, int[] occupied) {
    List<Law> found = new ArrayList<>();
    List<double[]> open = new ArrayList<>(candidates);
    for (int column :
        Arrays.stream(occupied)
            .boxed()
            .sorted(Comparator.comparing((Integer i) -> !counters.get(i)).thenComparing(i -> -i))
            .toList()) {
      Interrupts.check();
      Optional<double[]> best =
          open.stream().max(Comparator.comparingDouble(weights -> Math.abs(weights[column])));
      if (best.isPresent() && Math.abs(best.get()[column]) > 1e-9) {
        double[] pivot = best.get();
        open.remove(pivot);
        double own = pivot[column];
        Arrays.setAll(pivot, i -> pivot[i] / own);
        open.forEach(other -> Change.subtract(other, other[column], pivot));
        found.forEach(law -> Change.subtract(law.weights, law.weights[column], pivot));
        found.add(new Law(column, pivot, 0));
      }
    }
    found.forEach(law -> Arrays.setAll(law.weights, i -> tidy(law.weights[i])));
    found.sort(Comparator.comparingInt(law -> law.own));
    return found;
  }

  private static double[] column(double[][] matrix, int j) {
    double[] column = new double[matrix.length];
    Arrays.setAll(column, i -> matrix[i][j]);
    return column;
  }

  private static double[] only(int[] occupied, double[] full) {
    double[] state = new double[full.length];
    Arrays.stream(occupied).forEach(i -> state[i] = full[i]);
    return state;
  }

  private static double tidy(double weight) {
    double whole = Math.rint(weight) + 0.0;
    return Math.abs(weight - whole) < (whole == 0 ? 1e-10 : 1e-7) ? whole : weight;
  }
}

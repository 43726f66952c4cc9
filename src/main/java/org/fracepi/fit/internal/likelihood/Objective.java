package org.fracepi.fit.internal.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.fracepi.fit.internal.series.Observed;
import org.fracepi.model.Flow;
import org.fracepi.model.Model;
import org.fracepi.simulation.internal.Measure;
import org.fracepi.solver.Solution;
import org.fracepi.solver.internal.Solvers;
import org.fracepi.support.Interrupts;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.jspecify.annotations.Nullable;

/** A model, its data and its unknowns: turns values of the unknowns into residuals. */
public final class Objective {
  /** Stands for the place of an unknown where there is none. */
  public static final int NONE = -1;

  /** A curve this large is a blow-up, and its square would soon overflow. */
  private static final double BLOWN_UP = 1e100;

  /** A usual solve takes 100. Values that need this many are a bad point, not a long wait. */
  private static final int MOST_SOLVER_STEPS = 20_000;

  public final List<Observed> data;
  public final List<Unknown> unknowns;
  public final Noise noise;
  public final int points;
  public final double end;
  public final int mostSteps;

  /** The place of the order among the unknowns. */
  public final int order;

  /** With the first guesses in it. */
  public final Model model;

  /** How the model was made from the user's, if it is the rival. Set only on a fresh copy. */
  public @Nullable Variant change;

  /** A model made from the user's, with two more unknowns that come last. */
  public interface Variant {
    Model original();

    /** A quantity that is written for the user's model, as the variant must read it. */
    Measure measure(String quantity);

    /** What differs, for a sentence: "transmission (beta)". */
    String subject();
  }

  private final List<Flow> counted;

  /** One more residual, of the unknowns' values, which follows the series as a curve of its own. */
  private @Nullable ToDoubleFunction<double[]> pull;

  public Objective(
      Model model, List<Observed> data, List<Unknown> unknowns, Noise noise, int mostSteps) {
    this.model = model;
    this.data = data;
    this.unknowns = unknowns;
    this.noise = noise;
    this.mostSteps = mostSteps;
    points = data.stream().mapToInt(Observed::size).sum();
    double last = data.stream().mapToDouble(Observed::lastTime).max().orElse(0);
    end = last > 0 ? last : 1;
    counted = Measure.flows(data.stream().map(each -> each.quantity).toList());
    order =
        IntStream.range(0, unknowns.size())
            .filter(j -> unknowns.get(j).isOrder)
            .findFirst()
            .orElse(NONE);
  }

  public Objective with(Noise other) {
    return new Objective(model, data, unknowns, other, mostSteps);
  }

  public Objective after(Variant made) {
    Objective copy = with(noise);
    copy.change = made;
    return copy;
  }

  public Objective pulledBy(ToDoubleFunction<double[]> residual) {
    Objective copy = with(noise);
    copy.pull = residual;
    return copy;
  }

  /** The same model on other rows of the user's quantities. */
  public Objective on(List<Observed> rows) {
    List<Observed> read = rows.stream().map(each -> each.measuredAs(measure(each.name))).toList();
    return new Objective(model, read, unknowns, noise, mostSteps);
  }

  /** A quantity that is written for the user's model. */
  public Measure measure(String quantity) {
    return change == null ? new Measure(model, quantity) : change.measure(quantity);
  }

  /** The number of residuals. */
  public int size() {
    return pull == null ? points : points + 1;
  }

  public boolean allows(double[] values) {
    return IntStream.range(0, values.length)
        .allMatch(j -> values[j] >= unknowns.get(j).low && values[j] <= unknowns.get(j).high);
  }

  public double[] guess() {
    return unknowns.stream().mapToDouble(unknown -> unknown.guess).toArray();
  }

  public List<Scale> scalesAt(double[] values) {
    return IntStream.range(0, values.length)
        .mapToObj(j -> unknowns.get(j).scaleAt(values[j]))
        .toList();
  }

  public Model model(double[] values) {
    return set(model, values, values.length);
  }

  /** The user's own model with these values: for the rival, as it is before the change. */
  public Model unchanged(double[] values) {
    return change == null
        ? model(values)
        : set(change.original().withOrder(1), values, values.length - 2);
  }

  private Model set(Model base, double[] values, int count) {
    Map<String, Double> named = new HashMap<>();
    for (int j = 0; j < count; j++) {
      String name = unknowns.get(j).name;
      if (base.rank(name) == 0) {
        named.put(name, values[j]);
      } else {
        // The factor acts on the first guess, and an entry that is estimated itself wins over it.
        for (String entry : base.entries(name)) {
          named.putIfAbsent(entry, values[j] * base.value(entry));
        }
      }
    }
    return base.with(named);
  }

  /** The values a step up and down each unknown's scale, as far as its limits allow. */
  public List<double[]> around(Trial point, double step) {
    List<double[]> near = new ArrayList<>();
    for (int j = 0; j < point.values.length; j++) {
      Scale scale = unknowns.get(j).scaleAt(point.values[j]);
      near.add(point.with(j, scale.value(scale.place(point.values[j]) - step)));
      near.add(point.with(j, scale.value(scale.place(point.values[j]) + step)));
    }
    return near;
  }

  /** The model's value at each data point. */
  public double[][] solve(double[] values, Precision precision) {
    Interrupts.check();
    Model trial = model(values);
    Solution solution =
        Solvers.trial(precision.tolerance, MOST_SOLVER_STEPS)
            .solve(trial.problem(end, counted), end);
    double[][] curves =
        data.stream()
            .map(
                each -> each.quantity.read(trial, solution, counted, each.periodStarts, each.times))
            .toArray(double[][]::new);
    if (pull != null) {
      curves = Arrays.copyOf(curves, data.size() + 1);
      curves[data.size()] = new double[] {pull.applyAsDouble(values)};
    }
    return curves;
  }

  /** The values at the data points, or null for values that the model refuses or that blow up. */
  public double @Nullable [][] trySolve(double[] values, Precision precision) {
    try {
      return solve(values, precision);
    } catch (IllegalArgumentException | NoAnswerException refused) {
      return null;
    }
  }

  public Trial at(double[] values, Precision precision) {
    return at(values, trySolve(values, precision));
  }

  public Trial at(double[] values, double @Nullable [][] fitted) {
    if (fitted != null
        && Arrays.stream(fitted).allMatch(curve -> Numbers.largest(curve) < BLOWN_UP)) {
      double[] levels = noise.levels(data, fitted);
      double misfit = pull == null ? 0 : Math.pow(fitted[data.size()][0], 2);
      for (int s = 0; s < levels.length; s++) {
        misfit += noise.misfit(data.get(s).values, fitted[s], levels[s]);
      }
      if (Double.isFinite(misfit)) {
        return new Trial(values, fitted, levels, misfit, false);
      }
    }
    return new Trial(values, new double[0][], new double[0], Double.POSITIVE_INFINITY, false);
  }

  /** The residuals of all series, one after the other, for the optimiser. */
  public double[] residuals(double[][] fitted, double[] levels) {
    return residuals(fitted, levels, true);
  }

  /** The residuals as a reader expects them. */
  public double[] plainResiduals(Trial point) {
    return residuals(point.fitted, point.levels, false);
  }

  private double[] residuals(double[][] fitted, double[] levels, boolean smooth) {
    double[] residuals = new double[size()];
    int next = 0;
    for (int s = 0; s < data.size(); s++) {
      for (int i = 0; i < fitted[s].length; i++) {
        double value = data.get(s).values[i];
        residuals[next++] =
            smooth
                ? noise.smoothResidual(value, fitted[s][i], levels[s])
                : noise.residual(value, fitted[s][i], levels[s]);
      }
    }
    if (pull != null) {
      residuals[points] = fitted[data.size()][0];
    }
    return residuals;
  }

  /**
   * The derivative of the residuals along one unknown's scale. The difference is one-sided beside a
   * bound or a value that cannot be solved, and the result is 0 if neither side can.
   */
  public double[] slope(Trial from, int j, Scale scale, Precision precision) {
    double[] here = residuals(from.fitted, from.levels);
    double step =
        Math.min(precision.difference, (scale.place(scale.high()) - scale.place(scale.low())) / 4);
    double[] up = shifted(from, j, scale, step, precision);
    double[] down =
        up == null || precision.central ? shifted(from, j, scale, -step, precision) : null;
    double[] slope = new double[size()];
    if (up != null && down != null) {
      for (int i = 0; i < slope.length; i++) {
        slope[i] = (up[i] - down[i]) / (2 * step);
      }
      return slope;
    }
    double[] near = up != null ? up : down;
    if (near != null) {
      double h = up != null ? step : -step;
      double[] far = precision.central ? shifted(from, j, scale, 2 * h, precision) : null;
      for (int i = 0; i < slope.length; i++) {
        double first = near[i] - here[i];
        slope[i] = (far == null ? first : 2 * first - (far[i] - here[i]) / 2) / h;
      }
    }
    return slope;
  }

  private double @Nullable [] shifted(
      Trial from, int j, Scale scale, double step, Precision precision) {
    double place = scale.place(from.values[j]) + step;
    if (scale.inside(place) != place) {
      return null;
    }
    double[][] fitted = trySolve(from.with(j, scale.value(place)), precision);
    return fitted == null ? null : residuals(fitted, from.levels);
  }
}

package org.fracepi.analysis.internal.equilibrium;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.fracepi.expression.Compiled;
import org.fracepi.model.Model;
import org.fracepi.support.Interrupts;
import org.fracepi.support.Numbers;

/**
 * The weighted totals that a model's rates leave unchanged. They are found as the null space of the
 * rates at random states, so a loss below 1e-11 of the fastest rate goes unseen.
 */
public final class Conservation {
  /** A conserved total. Its own compartment has weight 1 here and 0 in every other law. */
  public static final class Law {
    /** The place of its own compartment, whose equation it replaces. */
    public final int own;

    /** The weight of each compartment in the total. */
    public final double[] weights;

    private Law(int own, double[] weights) {
      this.own = own;
      this.weights = weights;
    }
  }

  private Conservation() {}

  /** Returns the laws that hold while all compartments but the given ones are empty. */
  public static List<Law> among(Model model, int[] occupied) {
    List<double[]> rows = samples(model, occupied);
    Map<Integer, double[]> pivots = new LinkedHashMap<>();
    List<Law> laws = new ArrayList<>();
    for (int column : occupied) {
      Interrupts.check();
      double[] pivot =
          rows.stream().max(Comparator.comparingDouble(row -> Math.abs(row[column]))).orElse(null);
      if (pivot == null || Math.abs(pivot[column]) < 1e-11) {
        double[] weights = new double[model.compartments().size()];
        weights[column] = 1;
        pivots.forEach((other, row) -> weights[other] = tidy(-row[column] / row[other]));
        laws.add(new Law(column, weights));
        continue;
      }
      rows.remove(pivot);
      for (double[] row : Stream.concat(rows.stream(), pivots.values().stream()).toList()) {
        double factor = row[column] / pivot[column];
        for (int j : occupied) {
          row[j] -= factor * pivot[j];
        }
      }
      pivots.put(column, pivot);
    }
    return laws;
  }

  /** Returns the size of the whole population at the start, or 1 if it is empty. */
  public static double scale(Model model) {
    double total = Arrays.stream(model.initialState()).sum();
    return total > 0 ? total : 1;
  }

  private static List<double[]> samples(Model model, int[] occupied) {
    Compiled.Bound rates = model.rates();
    SplittableRandom random = new SplittableRandom(1);
    int size = model.compartments().size();
    double scale = scale(model);
    List<double[]> rows = new ArrayList<>();
    for (int k = 0; k < 2 * occupied.length + 8; k++) {
      double[] full = random.doubles(size).map(u -> scale * u * u * u).toArray();
      double[] state = new double[size];
      Arrays.stream(occupied).forEach(i -> state[i] = full[i]);
      double[] rate = rates.at(0, state);
      double usual = Math.max(Numbers.largest(rate), 1e-3 * Numbers.largest(rates.at(0, full)));
      if (usual > 0 && Double.isFinite(usual)) {
        rows.add(Arrays.stream(rate).map(value -> value / usual).toArray());
      }
    }
    return rows;
  }

  private static double tidy(double weight) {
    return Math.abs(weight - Math.rint(weight)) < 1e-7 ? Math.rint(weight) + 0.0 : weight;
  }
}

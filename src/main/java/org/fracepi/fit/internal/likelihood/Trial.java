package org.fracepi.fit.internal.likelihood;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.fracepi.support.Numbers;

/** Values of the unknowns, with the curves they give and how well those fit. */
public final class Trial {
  public final double[] values;

  /** By series and row; empty if the model cannot be solved here. */
  public final double[][] fitted;

  public final double[] levels;

  /** −2 log L, which is infinite if the model cannot be solved here. */
  public final double misfit;

  /** Whether a descent came to rest here. */
  public final boolean settled;

  public Trial(
      double[] values, double[][] fitted, double[] levels, double misfit, boolean settled) {
    this.values = values;
    this.fitted = fitted;
    this.levels = levels;
    this.misfit = misfit;
    this.settled = settled;
  }

  /** The first of those that fit best. */
  public static Trial best(List<Trial> points) {
    return points.stream().min(Comparator.comparingDouble(point -> point.misfit)).orElseThrow();
  }

  /** The values, without one of them. */
  public double[] without(int index) {
    return Numbers.pick(
        values, IntStream.range(0, values.length).filter(j -> j != index).toArray());
  }

  public boolean isFeasible() {
    return Double.isFinite(misfit);
  }

  public Trial settled(boolean atRest) {
    return new Trial(values, fitted, levels, misfit, atRest);
  }

  /** The values, with one of them replaced. */
  public double[] with(int index, double value) {
    double[] changed = values.clone();
    changed[index] = value;
    return changed;
  }
}

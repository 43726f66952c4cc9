package org.fracepi.fit;

import java.util.Comparator;
import java.util.List;

/** Values of the unknowns, with the curves they give and how well those fit. */
final class Trial {
  final double[] values;

  /** By series and row; empty if the model cannot be solved here. */
  final double[][] fitted;

  final double[] levels;

  /** −2 log L, which is infinite if the model cannot be solved here. */
  final double misfit;

  /** Whether a descent came to rest here. */
  final boolean settled;

  Trial(double[] values, double[][] fitted, double[] levels, double misfit, boolean settled) {
    this.values = values;
    this.fitted = fitted;
    this.levels = levels;
    this.misfit = misfit;
    this.settled = settled;
  }

  /** The first of those that fit best. */
  static Trial best(List<Trial> points) {
    return points.stream().min(Comparator.comparingDouble(point -> point.misfit)).orElseThrow();
  }

  Trial withCurves(double[][] others) {
    return new Trial(values, others, levels, misfit, settled);
  }

  boolean isFeasible() {
    return Double.isFinite(misfit);
  }

  Trial atRest() {
    return new Trial(values, fitted, levels, misfit, true);
  }

  /** The values, with one of them replaced. */
  double[] with(int index, double value) {
    double[] changed = values.clone();
    changed[index] = value;
    return changed;
  }
}

package org.fracepi.solver.internal.collocation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.fracepi.solver.Jacobian;
import org.fracepi.solver.internal.Equations;
import org.fracepi.solver.internal.linear.PivotOrder;
import org.fracepi.support.Interrupts;
import org.fracepi.support.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * The Jacobian of a run's rates, as the entries that may differ from 0. A small problem's is exact,
 * if it has one. Otherwise it comes from differences, in which unknowns that share no rate move
 * together (Curtis, Powell and Reid), so that a chain of any length takes a few evaluations.
 */
final class SparseJacobian {
  /** Above this size, writing a full exact matrix costs more than differences do. */
  private static final int MOST_EXACT = 40;

  /** The unknowns that each rate may read. */
  final int[][] columns;

  /** The derivatives by them. One that is not finite is left at 0. */
  final double[][] entries;

  private final RightSide side;
  private final int size;
  private final @Nullable Jacobian exact;
  private double[][] full = {};

  /** Sets of unknowns of which no rate reads two, and each unknown's entries as row and place. */
  private final List<int[]> colours = new ArrayList<>();

  private int[][] places = {};

  /** The entries that have differed from 0 so far: a matrix of contacts may hold many zeros. */
  private final BitSet[] seen;

  private @Nullable PivotOrder elimination;

  SparseJacobian(RightSide side) {
    this.side = side;
    size = side.size;
    Equations problem = side.problem;
    if (problem.sparsity != null) {
      columns = problem.sparsity.get();
    } else {
      columns = new int[size][];
      Arrays.fill(columns, IntStream.range(0, size).toArray());
    }
    entries = new double[size][];
    seen = new BitSet[size];
    for (int i = 0; i < size; i++) {
      entries[i] = new double[columns[i].length];
      seen[i] = new BitSet();
    }
    boolean affordable = size <= MOST_EXACT || problem.sparsity == null;
    boolean sameRates = side.delays == null && side.rates.equals(problem.rates);
    exact = affordable && sameRates ? problem.jacobian : null;
  }

  /**
   * Evaluates the derivatives of w·f at an offset from the step's start. Delayed values are held
   * still, but for those whose delay is at most {@code negligible}.
   */
  void evaluate(double offset, double[] y, double weight, double negligible) {
    if (exact == null) {
      differentiate(offset, y, negligible);
    } else {
      if (full.length == 0) {
        full = new double[size][size];
      }
      exact.evaluate(side.time(offset), y, full);
    }
    for (int i = 0; i < size; i++) {
      double[] row = entries[i];
      for (int k = 0; k < row.length; k++) {
        double entry = exact == null ? row[k] : full[i][columns[i][k]];
        row[k] = Double.isFinite(entry) ? weight * entry : 0;
        if (row[k] != 0 && !seen[i].get(columns[i][k])) {
          seen[i].set(columns[i][k]);
          elimination = null;
        }
      }
    }
  }

  /** An order of elimination for the entries so far. It is a new object when they have grown. */
  PivotOrder elimination() {
    if (elimination == null) {
      elimination = PivotOrder.of(seen);
    }
    return elimination;
  }

  /** The derivative of a rate by its own unknown. */
  double diagonal(int i) {
    for (int k = 0; k < columns[i].length; k++) {
      if (columns[i][k] == i) {
        return entries[i][k];
      }
    }
    return 0;
  }

  private void differentiate(double offset, double[] y, double negligible) {
    if (colours.isEmpty()) {
      colour();
    }
    double[] base = new double[size];
    double[] rate = new double[size];
    double[] moved = y.clone();
    side.evaluate(offset, moved, base, negligible);
    double typical = Numbers.largest(y);
    double least = typical > 0 ? 1e-6 * typical : 1;
    for (int[] colour : colours) {
      Interrupts.check();
      for (int j : colour) {
        // A root bends on the scale of the unknown itself, however small that is.
        boolean bends = side.underRoot[j] && y[j] > 0;
        moved[j] += 1e-8 * (bends ? y[j] : Math.max(Math.abs(y[j]), least));
      }
      side.evaluate(offset, moved, rate, negligible);
      for (int j : colour) {
        double inverseShift = 1 / (moved[j] - y[j]);
        for (int p = 0; p < places[j].length; p += 2) {
          int i = places[j][p];
          entries[i][places[j][p + 1]] = (rate[i] - base[i]) * inverseShift;
        }
        moved[j] = y[j];
      }
    }
  }

  private void colour() {
    int[] counts = new int[size];
    for (int[] row : columns) {
      for (int j : row) {
        counts[j] += 2;
      }
    }
    places = new int[size][];
    Arrays.setAll(places, j -> new int[counts[j]]);
    BitSet[] readers = new BitSet[size];
    Arrays.setAll(readers, j -> new BitSet());
    for (int i = 0; i < size; i++) {
      for (int k = 0; k < columns[i].length; k++) {
        int j = columns[i][k];
        places[j][--counts[j]] = k;
        places[j][--counts[j]] = i;
        readers[j].set(i);
      }
    }
    BitSet left = new BitSet();
    left.set(0, size);
    while (!left.isEmpty()) {
      BitSet taken = new BitSet();
      IntStream.Builder colour = IntStream.builder();
      for (int j = left.nextSetBit(0); j >= 0; j = left.nextSetBit(j + 1)) {
        if (!readers[j].intersects(taken)) {
          taken.or(readers[j]);
          colour.add(j);
          left.clear(j);
        }
      }
      colours.add(colour.build().toArray());
    }
  }
}

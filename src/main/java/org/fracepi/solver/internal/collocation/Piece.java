package org.fracepi.solver.internal.collocation;

import static org.fracepi.solver.internal.collocation.Radau.NODES;

import java.util.List;

/**
 * One step of collocation: the polynomial through its start and its nodes. Its start is a sum of
 * two numbers, since steps can be far shorter than an ulp.
 */
public final class Piece {
  static final double[] NO_CUSP = {};

  public final double start;
  public final double length;
  public final double[] first;
  public final double[] atNodes;

  private final double startRest;

  /** Where the rates jump, y gains cusp·θ^β, which no polynomial follows. Otherwise empty. */
  private final double[] cusp;

  private final OrderTables[] tables;

  Piece(
      Clock clock,
      double length,
      double[] first,
      double[] atNodes,
      double[] cusp,
      OrderTables[] tables) {
    this.start = clock.time();
    this.startRest = clock.rest();
    this.length = length;
    this.first = first;
    this.atNodes = atNodes;
    this.cusp = cusp;
    this.tables = tables;
  }

  /** The piece that holds the time t + rest. At a boundary it is the later one. */
  public static Piece at(List<Piece> pieces, double t, double rest) {
    return pieces.get(indexAt(pieces, t, rest));
  }

  static int indexAt(List<Piece> pieces, double t, double rest) {
    int low = 0;
    int high = pieces.size() - 1;
    while (low < high) {
      int middle = (low + high + 1) >>> 1;
      if (pieces.get(middle).elapsed(t, rest) >= 0) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  /** The share θ of this step that has passed at the time t + rest. */
  public double share(double t, double rest) {
    return elapsed(t, rest) / length;
  }

  /** One unknown, at a share θ of the step. */
  public double value(int index, double share) {
    double theta = Math.min(1, share);
    if (theta <= 0) {
      return first[index];
    }
    double height = cusp.length == 0 ? 0 : cusp[index];
    double[] nodePowers = tables[index].nodePowers;
    // Barycentric form, applied to the change since the step's start.
    double above = 0;
    double below = Radau.BARYCENTRIC_START;
    for (int j = 0; j < NODES; j++) {
      double value = atNodes[index * NODES + j];
      if (theta == Radau.NODE[j]) {
        return value;
      }
      double weight = Radau.BARYCENTRIC[j] * theta / (theta - Radau.NODE[j]);
      above += weight * (value - first[index] - height * nodePowers[j]);
      below += weight;
    }
    double smooth = first[index] + above / below;
    return height == 0 ? smooth : smooth + height * Math.pow(theta, tables[index].order);
  }

  private double elapsed(double t, double rest) {
    return (t - start) + (rest - startRest);
  }
}

package org.fracepi.solver;

import static org.fracepi.solver.Radau.NODES;

import java.util.Arrays;
import java.util.List;

/** The dense output of collocation: in each step, the polynomial through its start and nodes. */
final class PiecewiseSolution extends Solution {
  /** One step. Its start is a sum of two numbers, since steps can be far shorter than an ulp. */
  static final class Piece {
    private final double start;
    private final double startRest;
    private final double length;
    private final double[] first;
    private final double[] atNodes;

    /** Where the rates jump, y gains cusp·θ^α, which no polynomial follows. Otherwise empty. */
    private final double[] cusp;

    Piece(Clock clock, double length, double[] first, double[] atNodes, double[] cusp) {
      this.start = clock.time();
      this.startRest = clock.rest();
      this.length = length;
      this.first = first;
      this.atNodes = atNodes;
      this.cusp = cusp;
    }

    private double elapsed(double t) {
      return (t - start) - startRest;
    }
  }

  private final List<Piece> pieces;
  private final double[] orders;

  PiecewiseSolution(List<Piece> pieces, double[] orders, double end) {
    super(orders.length, end);
    this.pieces = pieces;
    this.orders = orders;
  }

  @Override
  public int steps() {
    return pieces.size();
  }

  @Override
  public double[] times() {
    double[] times = new double[pieces.size() * NODES + 2];
    int count = 1;
    for (Piece piece : pieces) {
      for (int j = 0; j < NODES; j++) {
        double t = piece.start + piece.length * Radau.NODE[j];
        if (t > times[count - 1] && t < end() * (1 - 1e-14)) {
          times[count++] = t;
        }
      }
    }
    times[count++] = end();
    return Arrays.copyOf(times, count);
  }

  @Override
  public double[] extremes(int index) {
    Problem.requireUnknown(index, size());
    double lowest = pieces.get(0).first[index];
    double highest = lowest;
    for (Piece piece : pieces) {
      for (int k = index * NODES; k < (index + 1) * NODES; k++) {
        double value = piece.atNodes[k];
        lowest = value < lowest ? value : lowest;
        highest = value > highest ? value : highest;
      }
    }
    return new double[] {lowest, highest};
  }

  @Override
  public List<String> warnings() {
    return List.of();
  }

  @Override
  double value(int index, double t) {
    Piece piece = pieceAt(t);
    double theta = Math.min(1, piece.elapsed(t) / piece.length);
    if (theta <= 0) {
      return piece.first[index];
    }
    double cusp = piece.cusp.length == 0 ? 0 : piece.cusp[index];
    // Barycentric form, applied to the change since the step's start.
    double above = 0;
    double below = Radau.BARYCENTRIC_START;
    for (int j = 0; j < NODES; j++) {
      double value = piece.atNodes[index * NODES + j];
      if (theta == Radau.NODE[j]) {
        return value;
      }
      double weight = Radau.BARYCENTRIC[j] * theta / (theta - Radau.NODE[j]);
      above += weight * (value - piece.first[index] - power(cusp, Radau.NODE[j], index));
      below += weight;
    }
    return piece.first[index] + above / below + power(cusp, theta, index);
  }

  private double power(double cusp, double theta, int index) {
    return cusp == 0 ? 0 : cusp * Math.pow(theta, orders[index]);
  }

  private Piece pieceAt(double t) {
    int low = 0;
    int high = pieces.size() - 1;
    while (low < high) {
      int middle = (low + high + 1) >>> 1;
      if (pieces.get(middle).elapsed(t) >= 0) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return pieces.get(low);
  }
}

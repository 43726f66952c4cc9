package org.fracepi.solver;

import static org.fracepi.solver.Radau.NODES;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The dense output of collocation: in each step, the polynomial through its start and nodes. */
final class PiecewiseSolution extends Solution {
  private final List<Piece> pieces;

  /** These unknowns are never below 0, though a polynomial may dip there. */
  private final boolean[] underRoot;

  private final List<String> warnings;

  PiecewiseSolution(List<Piece> pieces, boolean[] underRoot, double end, List<String> warnings) {
    super(underRoot.length, end);
    this.pieces = pieces;
    this.underRoot = underRoot;
    this.warnings = List.copyOf(warnings);
  }

  PiecewiseSolution withWarning(String warning) {
    return new PiecewiseSolution(
        pieces, underRoot, end(), Stream.concat(warnings.stream(), Stream.of(warning)).toList());
  }

  List<Piece> pieces() {
    return pieces;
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
    return warnings;
  }

  @Override
  double value(int index, double t) {
    Piece piece = Piece.at(pieces, t, 0);
    double value = piece.value(index, piece.share(t, 0));
    return underRoot[index] ? Math.max(0, value) : value;
  }
}

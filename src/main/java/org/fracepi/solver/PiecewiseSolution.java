package org.fracepi.solver;

import static org.fracepi.solver.internal.collocation.Radau.NODES;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.fracepi.solver.internal.collocation.AdaptiveStepper;
import org.fracepi.solver.internal.collocation.Effort;
import org.fracepi.solver.internal.collocation.Piece;
import org.fracepi.solver.internal.collocation.Radau;
import org.fracepi.solver.internal.collocation.Steps;

/** The dense output of collocation: in each step, the polynomial through its start and nodes. */
final class PiecewiseSolution extends Solution {
  private final Steps steps;
  private final List<Piece> pieces;
  private final List<String> warnings;

  PiecewiseSolution(Problem problem, double end, Effort effort) {
    this(new AdaptiveStepper(problem.equations, end, effort).run(), List.of());
  }

  private PiecewiseSolution(Steps steps, List<String> doubts) {
    super(steps.underRoot().length, steps.end());
    this.steps = steps;
    pieces = steps.pieces();
    warnings = Stream.concat(steps.warnings().stream(), doubts.stream()).toList();
  }

  PiecewiseSolution withWarning(String warning) {
    return new PiecewiseSolution(steps, List.of(warning));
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
  public double[] restarts() {
    return steps.restarts().stream().mapToDouble(time -> time).filter(time -> time > 0).toArray();
  }

  @Override
  double value(int index, double t) {
    Piece piece = Piece.at(pieces, t, 0);
    double value = piece.value(index, piece.share(t, 0));
    return steps.underRoot()[index] ? Math.max(0, value) : value;
  }
}

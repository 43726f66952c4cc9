package org.fracepi.control;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fracepi.model.Range;
import org.fracepi.support.Numbers;

/**
 * A control as a B-spline. It lies within the range of its coefficients, so bounding them bounds it
 * at every time; and a cubic one is smooth enough for the solver to take long steps.
 */
final class Spline implements Schedule {
  private static final int CUBIC = 3;

  /** The error at a corner of the best control, as a share of the control's spread. */
  private static final double CORNER_ERROR = 1e-3;

  /** No piece is split below this share of the run. */
  private static final double SHORTEST_PIECE = 1e-9;

  /** No piece may hold more than this share of what the spline loses. */
  private static final double MOST_LOST_IN_PIECE = 0.25;

  private final Range bounds;
  private final int degree;
  private final double[] knots;
  private final double[] coefficients;

  private Spline(Range bounds, int degree, double[] knots, double[] coefficients) {
    this.bounds = bounds;
    this.degree = degree;
    this.knots = knots;
    this.coefficients = coefficients;
  }

  static Spline constant(Range bounds, double end, double value) {
    return new Spline(bounds, 0, new double[] {0, end}, new double[] {value});
  }

  /**
   * A cubic on mostly even pieces that is still constant, and is free to jump at the given times.
   */
  static Spline level(Range bounds, double end, double value, int pieces, double[] jumps) {
    double[] free = Arrays.stream(jumps).filter(t -> t > 0 && t < end).distinct().toArray();
    double[] knots =
        DoubleStream.concat(
                DoubleStream.concat(DoubleStream.of(0, end), Arrays.stream(free))
                    .flatMap(t -> DoubleStream.generate(() -> t).limit(CUBIC + 1)),
                DoubleStream.concat(
                        IntStream.range(1, pieces).mapToDouble(k -> end * k / pieces),
                        // Prices fall to 0 at the end, so a control may change there however
                        // briefly.
                        DoubleStream.of(1.0 / 4, 1.0 / 16, 1.0 / 64)
                            .map(share -> end - share * end / pieces))
                    .filter(
                        t ->
                            Arrays.stream(free)
                                .allMatch(at -> Math.abs(at - t) > 0.25 * end / pieces)))
            .sorted()
            .toArray();
    double[] coefficients = new double[knots.length - CUBIC - 1];
    Arrays.fill(coefficients, value);
    return new Spline(bounds, CUBIC, knots, coefficients);
  }

  @Override
  public double applyAsDouble(double t) {
    int piece = pieceAt(t);
    double[] basis = basis(piece, t);
    // By differences, so that a level stretch is exactly level, with no noise for the solver.
    double first = coefficients[piece - degree];
    double value = first;
    for (int k = 1; k <= degree; k++) {
      value += basis[k] * (coefficients[piece - degree + k] - first);
    }
    return Math.max(bounds.low(), Math.min(bounds.high(), value));
  }

  @Override
  public Knob[] knobs() {
    double width = bounds.high() - bounds.low();
    double size = Numbers.largest(coefficients);
    double reach =
        size > 0 ? Math.min(width, Math.max(size, leastReach(width))) : Math.min(width, 1);
    return IntStream.range(0, coefficients.length)
        .mapToObj(
            j ->
                new Knob(
                    coefficients[j],
                    bounds.low(),
                    bounds.high(),
                    reach,
                    (knots[j + degree + 1] - knots[j]) / (degree + 1)))
        .toArray(Knob[]::new);
  }

  @Override
  public Spline with(double[] values) {
    return new Spline(bounds, degree, knots, values);
  }

  @Override
  public double[] breaks() {
    return knots;
  }

  @Override
  public double[] jumps() {
    return new double[0];
  }

  @Override
  public double[] turns() {
    double least = 0.01 * spread();
    return IntStream.range(2, coefficients.length - 2)
        .filter(
            j -> {
              double top = coefficients[j];
              double left = top - coefficients[j - 2];
              double right = top - coefficients[j + 2];
              return (top - coefficients[j - 1]) * (top - coefficients[j + 1]) >= 0
                  && left * right > least * least;
            })
        .mapToDouble(this::centre)
        .toArray();
  }

  @Override
  public double[] gradient(Quadrature rule, double[] atNodes, DoubleUnaryOperator atAnyTime) {
    double[] gradient = new double[coefficients.length];
    for (int node = 0; node < atNodes.length; node++) {
      double t = rule.nodes().get(node);
      int piece = pieceAt(t);
      double[] basis = basis(piece, t);
      for (int k = 0; k <= degree; k++) {
        gradient[piece - degree + k] += rule.weights().get(node) * basis[k] * atNodes[node];
      }
    }
    return gradient;
  }

  /**
   * The same curve with its sharpest pieces halved. A coefficient stands off the curve by about the
   * error with which the spline rounds a corner there.
   */
  Spline refined() {
    double allowed = CORNER_ERROR * Math.max(spread(), 0.1 * knobs()[0].reach());
    return halved(piece -> Math.max(standOff(piece - 2), standOff(piece - 1)) > allowed);
  }

  /**
   * The same curve with more pieces where it loses most, so that they follow the epidemic's pace
   * and not the length of the run.
   *
   * @param lost what a better value would save at each node of a rule
   * @param least a piece that loses no more than this is halved only for its share of the whole
   */
  Spline refined(Quadrature rule, double[] lost, double least) {
    double[] byPiece = new double[coefficients.length];
    int[] nodes = new int[coefficients.length];
    for (int node = 0; node < lost.length; node++) {
      int piece = pieceAt(rule.nodes().get(node));
      byPiece[piece] += lost[node];
      nodes[piece]++;
    }
    double most = Math.min(least, MOST_LOST_IN_PIECE * Arrays.stream(lost).sum());
    Spline finer = halved(piece -> nodes[piece] > 2 && byPiece[piece] > most);
    return finer.knots.length == knots.length
        ? this
        : finer.refined(rule, lost, Double.POSITIVE_INFINITY);
  }

  private Spline halved(IntPredicate chosen) {
    double shortest = SHORTEST_PIECE * knots[knots.length - 1];
    Spline finer = this;
    for (int piece = degree; piece < coefficients.length; piece++) {
      if (knots[piece + 1] - knots[piece] > shortest && chosen.test(piece)) {
        finer = finer.withKnot((knots[piece] + knots[piece + 1]) / 2);
      }
    }
    return finer;
  }

  private double spread() {
    var seen = Arrays.stream(coefficients).summaryStatistics();
    return seen.getMax() - seen.getMin();
  }

  /** The time at which a coefficient acts most. */
  private double centre(int j) {
    return Arrays.stream(knots, j + 1, j + 1 + degree).sum() / degree;
  }

  /** A control that is nearly 0 must still be able to grow. */
  private static double leastReach(double width) {
    return Double.isFinite(width) ? 1e-3 * width : 0;
  }

  private double standOff(int j) {
    return Math.abs(coefficients[j] - applyAsDouble(centre(j)));
  }

  /** Boehm's insertion, which leaves the curve as it is. */
  private Spline withKnot(double t) {
    int piece = pieceAt(t);
    double[] more = new double[coefficients.length + 1];
    for (int j = 0; j < more.length; j++) {
      if (j <= piece - degree || j > piece) {
        more[j] = coefficients[j > piece ? j - 1 : j];
      } else {
        double share = (t - knots[j]) / (knots[j + degree] - knots[j]);
        more[j] = coefficients[j - 1] + share * (coefficients[j] - coefficients[j - 1]);
      }
    }
    return new Spline(
        bounds,
        degree,
        DoubleStream.concat(Arrays.stream(knots), DoubleStream.of(t)).sorted().toArray(),
        more);
  }

  /** The last knot at or before a time, short of the end. */
  private int pieceAt(double t) {
    int low = degree;
    int high = coefficients.length - 1;
    while (low < high) {
      int middle = (low + high + 1) >>> 1;
      if (knots[middle] <= t) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  /** The B-splines that are not 0 on a piece, by Cox and de Boor's recurrence. */
  private double[] basis(int piece, double t) {
    double[] basis = new double[degree + 1];
    basis[0] = 1;
    for (int raised = 1; raised <= degree; raised++) {
      double carried = 0;
      for (int k = 0; k < raised; k++) {
        double right = knots[piece + k + 1];
        double left = knots[piece + k + 1 - raised];
        double share = basis[k] / (right - left);
        basis[k] = carried + (right - t) * share;
        carried = (t - left) * share;
      }
      basis[raised] = carried;
    }
    return basis;
  }
}

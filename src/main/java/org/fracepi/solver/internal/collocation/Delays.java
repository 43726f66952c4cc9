package org.fracepi.solver.internal.collocation;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import org.fracepi.solver.Problem;
import org.fracepi.solver.internal.Equations;
import org.jspecify.annotations.Nullable;

/**
 * The delayed values of one run, and the stops that they call for.
 *
 * <p>A value comes from the history, from a finished step, or, if the delay is shorter than the
 * step, from the iterate of the step being tried. Where y has a term (t − s)^σ, the rates have it
 * again one delay later, and y then has it with the power σ + β. Each such echo is a stop, until it
 * is so smooth that error control deals with it as cheaply.
 */
final class Delays {
  /** An echo with a power above this needs no stop. */
  private static final double SMOOTH = 5.5;

  /** With many delays, fewer generations of echoes are stops, so that one cusp has about these. */
  private static final int MOST_ECHOES = 300;

  private final List<Problem.Lag> lags;
  private final int size;
  private final Clock clock;
  private final List<Piece> pieces;
  private final boolean[] underRoot;
  private final double order;
  private final double[] distinct;
  private final double smooth;

  /** The power of the rates' roughest term, at each stop ahead that is an echo. */
  private final Map<Double, Double> echoes = new HashMap<>();

  private final NavigableSet<Double> passed = new TreeSet<>();

  /** For each lag, the last stop less the delay: exactly an earlier stop, if it echoes one. */
  private final double[] anchors;

  /**
   * For each lag, the least time since the stop at which it is read. A switch on a delayed value
   * makes a stop that rounding blurs, and must be read clear of it.
   */
  private final double[] margins;

  private @Nullable Piece trial;

  Delays(Equations problem, Clock clock, List<Piece> pieces, double order, boolean[] underRoot) {
    this.lags = problem.lags;
    this.size = problem.size();
    this.clock = clock;
    this.pieces = pieces;
    this.order = order;
    this.underRoot = underRoot;
    anchors = new double[lags.size()];
    margins = new double[lags.size()];
    distinct =
        lags.stream().mapToDouble(Problem.Lag::delay).filter(d -> d > 0).distinct().toArray();
    int generations = 1;
    for (double count = distinct.length + 1;
        count < MOST_ECHOES && generations * order < SMOOTH; ) {
      generations++;
      count *= (generations + distinct.length) / (double) generations;
    }
    smooth = Math.min(SMOOTH, (generations - 0.5) * order);
    for (double jump : problem.jumps) {
      if (jump < 0) {
        passed.add(jump);
        echo(jump, 0);
      }
    }
  }

  /** Takes the step being tried, whose values change as it is iterated. */
  void follow(Piece step) {
    trial = step;
  }

  /**
   * Moves on to the stop just reached. Returns the power of the rates' roughest term there, which
   * is 0 unless it is the echo of a cusp.
   */
  double arrive() {
    double stop = clock.lastStop();
    passed.add(stop);
    double near = 2 * Clock.SAME_STOP * stop;
    for (int k = 0; k < anchors.length; k++) {
      double anchor = stop - lags.get(k).delay();
      Double earlier = passed.ceiling(anchor - near);
      anchors[k] = earlier != null && earlier <= anchor + near ? earlier : anchor;
      margins[k] = earlier != null && earlier <= anchor + near ? 0 : 2 * near;
    }
    Double power = echoes.remove(stop);
    return power == null ? 0 : power;
  }

  /** Schedules the echoes of the stop just reached, given the rates' power and whether y jumps. */
  void depart(double power, boolean jumps, double[] state) {
    boolean broken = jumps;
    for (Problem.Lag lag : clock.lastStop() == 0 ? lags : List.<Problem.Lag>of()) {
      broken |= lag.delay() > 0 && historyAt(lag, -Double.MIN_NORMAL) != state[lag.unknown()];
    }
    echo(clock.lastStop(), broken ? 0 : power + order);
  }

  /** Writes the delayed values after the present ones, at an offset from the step's start. */
  void read(double offset, double negligible, double[] arguments) {
    // At the next stop the delayed time may be on a jump, and this side of it is the one to read.
    double elapsed = Math.min(clock.sinceStop() + offset, clock.spanLess(4 * Clock.SAME_STOP));
    Piece piece = null;
    double theta = 0;
    for (int k = 0; k < anchors.length; k++) {
      Problem.Lag lag = lags.get(k);
      double anchor = anchors[k];
      double since = Math.max(elapsed, margins[k]);
      if (lag.delay() <= negligible || anchor >= clock.lastStop()) {
        arguments[size + k] = arguments[lag.unknown()];
      } else if (anchor + since < 0) {
        arguments[size + k] = historyAt(lag, Math.max(anchor + since, Math.nextUp(anchor)));
      } else {
        if (piece == null || lag.delay() != lags.get(k - 1).delay()) {
          boolean inside = trial != null && (offset > lag.delay() || pieces.isEmpty());
          piece = inside && trial != null ? trial : Piece.at(pieces, anchor, since);
          theta = inside ? (offset - lag.delay()) / piece.length : piece.share(anchor, since);
        }
        double value = piece.value(lag.unknown(), theta);
        arguments[size + k] = underRoot[lag.unknown()] ? Math.max(0, value) : value;
      }
    }
  }

  /** The shares of a step at which a delayed value passes a node of an earlier step. */
  DoubleStream earlierNodes(double h) {
    DoubleStream.Builder shares = DoubleStream.builder();
    for (double delay : distinct) {
      double from = clock.time() - delay;
      for (int k = Piece.indexAt(pieces, from, 0);
          k < pieces.size() && pieces.get(k).start < from + h;
          k++) {
        Piece piece = pieces.get(k);
        for (int j = 0; j < Radau.NODES && piece.length < h / 2; j++) {
          shares.add((piece.start + Radau.NODE[j] * piece.length - from) / h);
        }
      }
    }
    return shares.build().filter(share -> share > 0 && share < 1);
  }

  private static double historyAt(Problem.Lag lag, double t) {
    return lag.history().applyAsDouble(t);
  }

  private void echo(double time, double power) {
    if (power <= smooth) {
      for (double delay : distinct) {
        clock.schedule(time + delay).ifPresent(stop -> echoes.merge(stop, power, Math::min));
      }
    }
  }
}

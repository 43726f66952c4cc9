package org.fracepi.analysis.internal.stability;

import java.util.OptionalInt;
import org.apache.commons.math3.complex.Complex;
import org.fracepi.support.Interrupts;
import org.jspecify.annotations.Nullable;

/**
 * Counts the roots of a characteristic equation with Re s > 0 by the argument principle: along s =
 * iω its phase turns by π/2 times its degree, less π for each such root.
 *
 * <p>Steps shorten until the determinant changes little, so a root is placed on its side of the
 * axis unless it is within about 1e-11 of it. A delay winds without end, and is followed turn by
 * turn only while its gain is high enough to wind the determinant. A count takes some hundreds of
 * steps, each an elimination of the matrix.
 */
public final class RightHalfPlane {
  /** The most rows that are tried. */
  public static final int MOST_SIZE = 200;

  private static final int MOST_STEPS = 60_000;

  /** The most that the logarithm of the determinant may change in a step. */
  private static final double CHANGE = 0.5;

  /** Below this gain the delayed terms turn the determinant by less than a right angle. */
  private static final double QUIET = 0.8;

  /** The most that ωτ may grow in a step while the gain is higher. */
  private static final double TURN = 0.4;

  /** The determinant at a log frequency, and where the delays are quiet that without them. */
  private record Sample(double x, Complex whole, @Nullable Complex undelayed) {}

  private final Characteristic equation;
  private final double delay;

  private RightHalfPlane(Characteristic equation) {
    this.equation = equation;
    delay = equation.longestDelay();
  }

  /** Returns the number of roots; nothing if one is on the axis, or the work would be too great. */
  public static OptionalInt roots(Characteristic equation) {
    return equation.size() > MOST_SIZE ? OptionalInt.empty() : new RightHalfPlane(equation).count();
  }

  private OptionalInt count() {
    double from = equation.lowest();
    if (Double.isNaN(from) || equation.highest() == Double.NEGATIVE_INFINITY) {
      return Double.isNaN(from) ? OptionalInt.empty() : OptionalInt.of(0);
    }
    double to = Math.max(equation.highest(), delay > 0 ? -Math.log(delay) : from);
    if (delay > 0 && sample(to).undelayed == null) {
      return OptionalInt.empty();
    }
    // Near order 1 a total in transit starts very far down, where only it varies, and slowly.
    double near = delay > 0 ? Math.min(to, -Math.log(delay)) - 200 : from;
    double turned = 0;
    double step = 0.05;
    Sample last = sample(from);
    for (int steps = 0; last.x < to; steps++) {
      Interrupts.check();
      if (steps > MOST_STEPS || step < 1e-12) {
        return OptionalInt.empty();
      }
      Sample next = sample(last.x + step);
      double turn = turn(last, next);
      if (Double.isNaN(turn)) {
        step /= 2;
      } else {
        turned += turn;
        last = next;
        step = Math.min(Math.max(0.4, 0.02 * (near - last.x)), 1.3 * step);
      }
    }
    double roots = equation.degree() / 2 - (turned - delayedPart(last)) / Math.PI;
    return Math.abs(roots - Math.rint(roots)) < 0.05 && roots > -0.5
        ? OptionalInt.of((int) Math.rint(roots))
        : OptionalInt.empty();
  }

  private Sample sample(double x) {
    Complex whole = equation.logDeterminant(x);
    if (x + Math.log(delay) < -1) {
      return new Sample(x, whole, null);
    }
    Characteristic.Undelayed without = equation.undelayed(x);
    return new Sample(x, whole, without.gain() < QUIET ? without.logDeterminant() : null);
  }

  /** The change of phase, or NaN if the step is too long to be sure of it. */
  private double turn(Sample last, Sample next) {
    if (last.undelayed != null && next.undelayed != null) {
      return smallTurn(last.undelayed, next.undelayed) + delayedPart(next) - delayedPart(last);
    }
    return delay > 0 && delay * (Math.exp(next.x) - Math.exp(last.x)) > TURN
        ? Double.NaN
        : smallTurn(last.whole, next.whole);
  }

  private static double delayedPart(Sample sample) {
    return sample.undelayed == null ? 0 : phase(sample.undelayed, sample.whole);
  }

  private static double smallTurn(Complex before, Complex after) {
    double phase = phase(before, after);
    return Math.hypot(phase, after.getReal() - before.getReal()) < CHANGE ? phase : Double.NaN;
  }

  private static double phase(Complex before, Complex after) {
    return Math.IEEEremainder(after.getImaginary() - before.getImaginary(), 2 * Math.PI);
  }
}

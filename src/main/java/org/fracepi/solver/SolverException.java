package org.fracepi.solver;

import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;

/** A solve that could not go on, with where it stopped. */
public final class SolverException extends NoAnswerException {
  private static final long serialVersionUID = 1L;

  private final double time;
  private final String unknown;

  SolverException(double time, String unknown, String reason) {
    super("The solver stopped at t = " + Numbers.format(time) + ": " + reason);
    this.time = time;
    this.unknown = unknown;
  }

  static SolverException notFinite(double time, String unknown, double rate) {
    return new SolverException(
        time,
        unknown,
        "the rate of "
            + unknown
            + " is not finite ("
            + rate
            + "). Look for a division by zero, or a root, power or logarithm of a negative"
            + " number.");
  }

  /** The time reached. */
  public double time() {
    return time;
  }

  /** The name of the compartment, or other unknown, that caused it. */
  public String unknown() {
    return unknown;
  }
}

package org.fracepi.solver;

import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;

/** A solve that could not go on, with where it stopped. */
public final class SolverException extends NoAnswerException {
  private static final long serialVersionUID = 1L;

  /** Once an unknown is this large, a rate that is not finite is put down to a blow-up. */
  static final double BLOWN_UP = 1e30;

  private final double time;
  private final String unknown;

  /** Makes the message "The solver stopped at t = …: " followed by the reason. */
  public SolverException(double time, String unknown, String reason) {
    super("The solver stopped at t = " + Numbers.format(time) + ": " + reason);
    this.time = time;
    this.unknown = unknown;
  }

  private SolverException(String message, double time, String unknown) {
    super(message);
    this.time = time;
    this.unknown = unknown;
  }

  /**
   * Returns the same failure in a run of which this solve was a later piece.
   *
   * @hidden
   */
  public SolverException later(double start, String message) {
    return new SolverException(message, start + time, unknown);
  }

  /**
   * Returns the refusal of a rate that is not finite.
   *
   * @hidden
   */
  public static SolverException notFinite(double time, String unknown, double rate) {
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

  /** Returns the time reached. */
  public double time() {
    return time;
  }

  /** Returns the name of the compartment, or other unknown, that caused it. */
  public String unknown() {
    return unknown;
  }
}

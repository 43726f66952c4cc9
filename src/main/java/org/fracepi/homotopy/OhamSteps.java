package org.fracepi.homotopy;

import java.util.StringJoiner;
import org.fracepi.homotopy.internal.SeriesNotation;

/** The terms y0, y1, … that add up to one compartment's series. Immutable. */
public final class OhamSteps {
  private final Oham series;
  private final String compartment;
  private final double[][] steps;

  OhamSteps(Oham series, String compartment, double[][] steps) {
    this.series = series;
    this.compartment = compartment;
    this.steps = steps;
  }

  /** Returns the series that the terms belong to. */
  public Oham series() {
    return series;
  }

  /** Returns the name of the compartment that the terms belong to. */
  public String compartment() {
    return compartment;
  }

  /**
   * Returns the coefficients of 1, t^α, …, t^(nα) in term n.
   *
   * @throws IllegalArgumentException if n is not from 0 to the number of terms
   */
  public double[] coefficients(int n) {
    if (n < 0 || n >= steps.length) {
      throw new IllegalArgumentException(
          "There is no term " + n + ". Choose from 0 to " + series.terms() + ".");
    }
    return steps[n].clone();
  }

  @Override
  public String toString() {
    StringJoiner lines = new StringJoiner("\n");
    for (int n = 0; n < steps.length; n++) {
      lines.add("Term " + n + ": " + SeriesNotation.TEXT.write(steps[n], series.order()));
    }
    return lines.add(series.line(compartment)).toString();
  }
}

package org.fracepi.fit;

import org.fracepi.fit.internal.likelihood.Precision;
import org.fracepi.fit.internal.series.TimeAxis;
import org.fracepi.model.Model;
import org.fracepi.simulation.internal.Measure;
import org.fracepi.solver.internal.Solvers;

/**
 * What a series of data measures, such as "I + R" or "new S -> I". {@link org.fracepi.simulation}
 * lists the forms.
 */
public final class Quantity {
  private final Measure measure;

  /**
   * Reads a quantity in a model's names.
   *
   * @throws IllegalArgumentException if the text is not a quantity of the model
   */
  public Quantity(Model model, String text) {
    measure = new Measure(model, text);
  }

  /** Returns whether it counts the cases through a flow. */
  public boolean isCount() {
    return measure.isCount();
  }

  /** Returns whether its value depends on the time of the row before. */
  public boolean isSinceLastRow() {
    return measure.isSinceLastRow();
  }

  /**
   * Returns its values in a model, as accurately as a fit computes them. A count whose period
   * begins before time 0 is NaN. Times count from the model's t = 0, in its unit. A note says so
   * where they may be from {@code days(table)}.
   *
   * @throws IllegalArgumentException if a time is negative or not finite
   */
  public double[] in(Model model, double... times) {
    TimeAxis.noteBareDays(model, times);
    return measure.in(model, Solvers.standard(Precision.FINE.tolerance), times);
  }

  @Override
  public String toString() {
    return measure.toString();
  }
}

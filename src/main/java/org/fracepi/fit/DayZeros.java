package org.fracepi.fit;

import java.time.LocalDate;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import org.fracepi.data.Cases;
import org.fracepi.model.Model;
import org.fracepi.model.UnitOfTime;
import org.fracepi.support.Numbers;

/**
 * Catches times from {@code days(table)} that do not suit a model. An array cannot carry the date
 * that it counts from, nor a model that of its fit, so both are looked up by identity.
 */
final class DayZeros {
  private static final Map<Model, LocalDate> OF_FITS =
      Collections.synchronizedMap(new WeakHashMap<>());

  private DayZeros() {}

  static void remember(Model fitted, LocalDate dayZero) {
    OF_FITS.put(fitted, dayZero);
  }

  /** Prints what is amiss. The times are still used: a fit may be meant for another outbreak. */
  static void check(Model model, double[] times) {
    Optional<LocalDate> first = Cases.dayZeroOf(times);
    LocalDate fitted = OF_FITS.get(model);
    if (first.isPresent() && fitted != null && !fitted.equals(first.get())) {
      System.err.println(
          "Warning: These times start again from 0 on %s, but the model was fitted with t = 0 on %s, so the values are for the wrong dates. Give the table itself to the fit: yourFit.predict(quantity, table)."
              .formatted(first.get(), fitted));
    }
    if (first.isPresent() && model.timeUnit() != UnitOfTime.DAYS) {
      System.err.println("Warning: " + inDays(model.timeUnit()));
    }
  }

  static String inDays(UnitOfTime unit) {
    return "days(table) counts days, but the model takes its times as %s. Give the table itself, which is converted, or divide the days by %s."
        .formatted(unit.plural(), Numbers.format(unit.days()));
  }
}

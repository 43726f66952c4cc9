package org.fracepi.solver.internal;

import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.fracepi.solver.Rates;
import org.jspecify.annotations.Nullable;

/**
 * The switches that the state sets off. Each has a test, and a level that changes where the test
 * crosses a threshold. Both functions read the rates' own arguments and then each switch's level.
 *
 * @param tests writes each switch's test
 * @param heldRates the rates with each jump held at the given level, so that they are continuous
 *     across its threshold; null if no switch makes them jump
 */
public record Thresholds(List<Switch> each, Rates tests, @Nullable Rates heldRates) {
  /**
   * One switch.
   *
   * @param whole whether its level is its test's whole part; else it is 1 from 0 up, and 0 below
   * @param jumps whether the rates jump there, and do not merely bend
   * @param text what a message calls it
   */
  public record Switch(boolean whole, boolean jumps, Supplier<String> text) {
    double level(double test) {
      return whole || Double.isNaN(test) ? Math.floor(test) : test >= 0 ? 1 : 0;
    }

    /** How far a test is from leaving a level; below 0 once it has. */
    double margin(double test, double level) {
      double below = whole ? test - level : level > 0 ? test : Double.POSITIVE_INFINITY;
      double above = whole ? level + 1 : level > 0 ? Double.POSITIVE_INFINITY : 0;
      return Math.min(below, Math.nextDown(above) - test);
    }
  }

  /** Returns the same switches with both functions wrapped, to give them further inputs. */
  public Thresholds reading(UnaryOperator<Rates> wrap) {
    return new Thresholds(
        each, wrap.apply(tests), heldRates == null ? null : wrap.apply(heldRates));
  }
}

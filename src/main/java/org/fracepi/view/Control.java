package org.fracepi.view;

import java.util.List;
import org.fracepi.support.Numbers;

/** A slider, a drop-down or a checkbox of an {@link Explorer}. */
public sealed interface Control {
  /** Returns the name by which its value is read. */
  String name();

  /** Returns its value at the start and after a reset. */
  Object start();

  /**
   * Returns this slider for whole numbers only, such as a count of people.
   *
   * @throws IllegalArgumentException if it is no slider, or its start or an end is not whole
   */
  default Control whole() {
    if (this instanceof Dropdown || this instanceof Checkbox) {
      throw new IllegalArgumentException("'" + name() + "' is no slider. Remove its .whole().");
    }
    return this instanceof Slider slider ? new WholeSlider(slider) : this;
  }

  /** A number between two others. It is logarithmic if they are two decades or more apart. */
  record Slider(String name, String label, double low, double high, Double start)
      implements Control {
    /**
     * Checks the range.
     *
     * @throws IllegalArgumentException if it is empty, or the start lies outside it
     */
    public Slider {
      Numbers.requireRange("the slider '" + name + "'", low, high);
      if (!(start >= low && start <= high)) {
        throw new IllegalArgumentException(
            "The slider '"
                + name
                + "' starts at "
                + Numbers.exact(start)
                + ", outside "
                + Numbers.exact(low)
                + " to "
                + Numbers.exact(high)
                + ". Give the start first, then the two ends.");
      }
    }

    /** Returns whether equal moves multiply the value. */
    public boolean isLogarithmic() {
      return low > 0 && high / low > 99.9;
    }

    /**
     * Returns a small move; of the exponent, if it is logarithmic. The start lies on a step. It is
     * kept for the first release's callers: a live slider has no steps.
     *
     * @hidden
     */
    public double step() {
      double round =
          isLogarithmic()
              ? 0.01
              : Double.parseDouble("1e" + (int) Math.floor(Math.log10((high - low) / 40)));
      double toStart = isLogarithmic() ? Math.log10(start / low) : start - low;
      return toStart < round / 50
          ? round
          : Double.parseDouble(
              Numbers.format(toStart / Math.max(1, Math.rint(toStart / round)), 13));
    }

    /** The value for a position. The browser's rounding must not change what was typed. */
    double valueAt(double position) {
      return Math.abs(position - start) <= 1e-11 * (isLogarithmic() ? start : high - low)
          ? start
          : Math.max(low, Math.min(high, Double.parseDouble(Numbers.format(position, 12))));
    }
  }

  /** A slider that stops only at whole numbers. */
  record WholeSlider(Slider slider) implements Control {
    /**
     * Checks the slider's numbers.
     *
     * @throws IllegalArgumentException if its start or an end is not whole
     */
    public WholeSlider {
      for (double value : new double[] {slider.start(), slider.low(), slider.high()}) {
        if (value != Math.rint(value)) {
          throw new IllegalArgumentException(
              "The slider '%s' takes whole numbers, and %s is none. Round its start and its ends."
                  .formatted(slider.name(), Numbers.exact(value)));
        }
      }
    }

    @Override
    public String name() {
      return slider.name();
    }

    @Override
    public Double start() {
      return slider.start();
    }
  }

  /** One of several texts; the first at the start. */
  record Dropdown(String name, List<String> options) implements Control {
    /**
     * Checks the options.
     *
     * @throws IllegalArgumentException if there are none
     */
    public Dropdown {
      if (options.isEmpty()) {
        throw new IllegalArgumentException(
            "The drop-down '" + name + "' has no options. List them after its name.");
      }
      options = List.copyOf(options);
    }

    @Override
    public String start() {
      return options.get(0);
    }
  }

  /** On or off. */
  record Checkbox(String name, Boolean start) implements Control {}
}

package org.fracepi.model;

import java.util.Arrays;
import java.util.List;
import org.fracepi.expression.Names;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;

/** The operator on the left of a model's equations: its kind and its orders. Immutable. */
public final class Derivative {
  /** A definition of the fractional derivative. */
  public enum Kind {
    /** Memory that fades as a power of time. */
    CAPUTO("Caputo");

    private final String title;

    Kind(String title) {
      this.title = title;
    }

    @Override
    public String toString() {
      return title;
    }
  }

  private final Kind kind;
  private final List<String> compartments;
  private final double order;
  private final double[] orders;

  Derivative(Kind kind, List<String> compartments, double order, double[] orders) {
    this.kind = kind;
    this.compartments = compartments;
    this.order = order;
    this.orders = orders;
  }

  /** Returns which definition it follows. */
  public Kind kind() {
    return kind;
  }

  /** Returns the order of all compartments that have none of their own. */
  public double order() {
    return order;
  }

  /**
   * Returns the order of one compartment.
   *
   * @throws IllegalArgumentException if the model has no such compartment
   */
  public double order(String compartment) {
    return orders[indexOf(compartment)];
  }

  /** Returns whether all compartments have the same order. */
  public boolean hasOneOrder() {
    for (double each : orders) {
      if (each != order) {
        return false;
      }
    }
    return true;
  }

  @Override
  public String toString() {
    return kind
        + " derivative of "
        + (hasOneOrder() ? "order " + Numbers.format(order) : "unequal orders");
  }

  /** The compartments' orders, with room for more unknowns after them. */
  double[] orders(int unknowns) {
    return Arrays.copyOf(orders, unknowns);
  }

  Derivative withOrder(double value) {
    double[] all = new double[orders.length];
    Arrays.fill(all, requireOrder("", value));
    return new Derivative(kind, compartments, value, all);
  }

  Derivative withOrder(String compartment, double value) {
    double[] each = orders.clone();
    each[indexOf(compartment)] = requireOrder(compartment, value);
    boolean allEqual = Arrays.stream(each).allMatch(other -> other == value);
    return new Derivative(kind, compartments, allEqual ? value : order, each);
  }

  int indexOf(String compartment) {
    int index = compartments.indexOf(Names.plain(compartment));
    if (index < 0) {
      throw new IllegalArgumentException(
          "The model has no compartment '"
              + compartment
              + "'. "
              + Suggestions.forName(compartment, compartments));
    }
    return index;
  }

  static String badOrder(String compartment, double value) {
    return "order"
        + (compartment.isEmpty() ? "" : " of " + compartment)
        + " is "
        + Numbers.exact(value)
        + ". Choose one in (0, 1], such as 0.8.";
  }

  private static double requireOrder(String compartment, double value) {
    if (!(value > 0 && value <= 1)) {
      throw new IllegalArgumentException("The " + badOrder(compartment, value));
    }
    return value;
  }
}

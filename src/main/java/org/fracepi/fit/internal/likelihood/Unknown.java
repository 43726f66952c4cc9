package org.fracepi.fit.internal.likelihood;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Names;
import org.fracepi.expression.Operator;
import org.fracepi.model.Model;
import org.fracepi.model.Range;
import org.fracepi.support.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * A value to estimate, or a factor on a whole array, with its bounds. A range in the model guides
 * starts but bounds nothing.
 */
public final class Unknown {
  /** The lowest order at which the solver's accuracy is tested. */
  private static final double LOWEST_ORDER = 0.1;

  /** Where there is no bound, the search still ends at this multiple of the typical size. */
  private static final double FARTHEST = 1e8;

  /**
   * Nor does it go below this share of that size, except to 0 itself. With an ever smaller seed and
   * an ever higher rate, an epidemic can turn into a spike that fits one stray row.
   */
  private static final double LEAST_INITIAL = 1e-4;

  private static final double ORDER_STEP = 0.2;
  private static final int STEPS_IN_A_SPAN = 10;

  public final String name;

  /** Whether it is the one order of all compartments, on which the verdict is given. */
  public final boolean isOrder;

  private final boolean isAnyOrder;
  final double guess;

  /** The bounds as the user knows them, which may be infinite. */
  public final Range bounds;

  /** The finite limits of the search. */
  public final double low;

  public final double high;

  /** The least value above 0 that is searched, where 0 is the bound. */
  public final double floor;

  private final double evenStep;
  private final double size;
  private final @Nullable Range likely;

  public Unknown(Model model, String name, @Nullable Range given) {
    this.name = name;
    isOrder = model.isOrder(name);
    isAnyOrder = model.isAnyOrder(name);
    double value = model.unvaried(name);
    likely = model.rank(name) > 0 ? null : model.range(name).orElse(null);
    bounds = given != null ? given : usualBounds(model);
    guess = Math.max(bounds.low(), Math.min(bounds.high(), value));
    if (guess != 0) {
      size = Math.abs(guess);
    } else if (likely != null && likely.high() > 0) {
      size = likely.high() / 2;
    } else if (Double.isFinite(bounds.high()) && bounds.high() > 0) {
      size = bounds.high() / 2;
    } else {
      double population = Arrays.stream(model.initialState()).sum();
      size = model.compartments().contains(name) && population > 0 ? 1e-3 * population : 0.1;
    }
    low = Double.isFinite(bounds.low()) ? bounds.low() : -FARTHEST * size;
    high = Double.isFinite(bounds.high()) ? bounds.high() : FARTHEST * size;
    floor = size * (isInitial(model, name) ? LEAST_INITIAL : 1 / FARTHEST);
    evenStep = isAnyOrder ? ORDER_STEP : 0;
  }

  private Unknown(String name, double size, Range bounds, double evenStep) {
    this.name = name;
    this.size = size;
    this.bounds = bounds;
    this.evenStep = evenStep;
    isOrder = false;
    isAnyOrder = false;
    guess = size;
    likely = null;
    low = bounds.low();
    high = Math.min(bounds.high(), FARTHEST * size);
    floor = 0;
  }

  /** Whether a name is that of a compartment, or of an array of them. */
  public static boolean isInitial(Model model, String name) {
    return !model.isOrder(name) && model.compartments().contains(model.entries(name).get(0));
  }

  /** A factor of 0 or more, which is 1 if nothing changes. */
  public static Unknown factor(String name) {
    return new Unknown(name, 1, new Range(0, Double.POSITIVE_INFINITY), 0);
  }

  /** A time from 0 to an end. */
  public static Unknown time(String name, double end) {
    return new Unknown(name, end / 2, new Range(0, end), end / STEPS_IN_A_SPAN);
  }

  /** Coordinates that suit values near the given one. */
  Scale scaleAt(double value) {
    double linearBelow = low < 0 ? size : 0.01 * (value == 0 ? size : value);
    return new Scale(evenStep, linearBelow, low == 0 ? Math.min(value, floor) : low, high);
  }

  public boolean isOnBound(double value) {
    return value == bounds.low() || value == bounds.high();
  }

  /** Whether a value has all but reached a bound of 0, which a logarithm does only slowly. */
  public boolean isNearlyZero(double value) {
    return low == 0 && evenStep == 0 && value > 0 && value < 1e-3 * size;
  }

  /** A random start, within some decades of the guess or inside the bounds or the range. */
  public double draw(Random random, double decades) {
    double share = random.nextDouble();
    boolean anywhere = random.nextBoolean();
    if (isAnyOrder) {
      return high - (high - low) * share * (anywhere ? 0.8 : 0.3);
    }
    if (anywhere && Double.isFinite(bounds.high() - bounds.low())) {
      return between(low, high, share);
    }
    if (anywhere && likely != null && likely.low() < high && likely.high() > low) {
      return between(Math.max(low, likely.low()), Math.min(high, likely.high()), share);
    }
    double reach = Math.pow(10, decades);
    return low < 0
        ? between(Math.max(low, guess - size * reach), Math.min(high, guess + size * reach), share)
        : between(Math.max(low, size / reach), Math.min(high, size * reach), share);
  }

  private static double between(double from, double to, double share) {
    return from > 0 ? from * Math.pow(to / from, share) : from + (to - from) * share;
  }

  private Range usualBounds(Model model) {
    double value = model.value(name);
    if (isAnyOrder) {
      return new Range(Math.min(LOWEST_ORDER, value), 1);
    }
    if (model.rank(name) > 0) {
      double largest = Numbers.largest(model.vector(name));
      boolean shares = largest <= 1 && !isInitial(model, name) && isTakenFromOne(model);
      return new Range(0, shares ? 1 / largest : Double.POSITIVE_INFINITY);
    }
    boolean signed = value < 0 || (likely != null && likely.low() < 0);
    if (signed && !model.compartments().contains(name)) {
      return new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }
    boolean belowOne = value <= 1 && (likely == null || likely.high() <= 1);
    boolean share = belowOne && model.parameters().contains(name) && isTakenFromOne(model);
    return new Range(0, share ? 1 : Double.POSITIVE_INFINITY);
  }

  /** Whether a rate holds 1 − p or 1 − p·step(…), and so turns negative for p above 1. */
  private boolean isTakenFromOne(Model model) {
    var found = new AtomicBoolean();
    model
        .equations()
        .visit(
            part -> {
              if (part instanceof Expr.Sum sum
                  && sum.terms().get(0).equals(new Expr.Num(1))
                  && sum.terms().stream().skip(1).allMatch(term -> term.is(Operator.NEGATE))
                  && sum.terms().stream().skip(1).anyMatch(term -> isThis(term.parts().get(0)))) {
                found.set(true);
              }
            });
    return found.get();
  }

  private boolean isThis(Expr term) {
    List<Expr> factors = term instanceof Expr.Product ? term.parts() : List.of(term);
    List<Expr> others = factors.stream().filter(factor -> !factor.is(Operator.STEP)).toList();
    return others.size() == 1
        && others.get(0) instanceof Expr.Sym sym
        && (sym.name().equals(name) || Names.array(sym.name()).equals(name));
  }
}

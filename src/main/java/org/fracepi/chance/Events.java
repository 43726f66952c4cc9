package org.fracepi.chance;

import static org.fracepi.expression.Algebra.FORMS;

import java.util.List;
import java.util.stream.IntStream;
import org.fracepi.expression.Compiled;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Formulas;
import org.fracepi.model.Derivative;
import org.fracepi.model.Flow;
import org.fracepi.model.Model;
import org.fracepi.solver.Rates;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;
import org.jspecify.annotations.Nullable;

/** A model's flows as events that each move one individual, and the reasons why they cannot be. */
final class Events {
  /** Stands for the outside world at either end of a flow. */
  static final int OUTSIDE = -1;

  /** With the events that a run may add, a count still fits an int. */
  private static final double MOST_INDIVIDUALS = 2e9;

  /** A rate below 0 by less than this share of the total is a rounding error. */
  private static final double ROUNDING = 1e-12;

  private static final String SCALE_DOWN =
      "Chance matters most in small populations, so scale the model down: divide the initial"
          + " values, constant inflows and any parameter for the population's size by one factor,"
          + " such as 1000. Multiply beta by that factor in a rate like beta*S*I, but not in"
          + " beta*S*I/N. Or make fewer or shorter runs.";

  final List<Flow> flows;
  final int[] from;
  final int[] to;
  final double[] initial;
  final double order;

  /** Null unless the rates vary with time. */
  final @Nullable Hazard hazard;

  private final Model model;
  private final Compiled.Bound rates;

  Events(Model model, double end) {
    this.model = model;
    order = oneOrder(model);
    initial = counts(model);
    flows = model.transfers();
    from = flows.stream().mapToInt(flow -> place(flow.from())).toArray();
    to = flows.stream().mapToInt(flow -> place(flow.to())).toArray();
    List<Expr> formulas = flows.stream().map(Flow::rate).toList();
    rates = model.compile(formulas);
    boolean varies = model.dependsOnTime() || varyThoughTheyCancel(formulas);
    if (varies && order < 1) {
      throw new NoAnswerException(
          "The rates vary with time, and the order is %s. Below order 1 the law of a wait is known only for constant rates. Use withOrder(1), or take t out of the rates."
              .formatted(Numbers.format(order)));
    }
    hazard = varies ? new Hazard(model, end) : null;
  }

  /** Seasonal births and deaths that balance leave the equations alone, but are still events. */
  private boolean varyThoughTheyCancel(List<Expr> formulas) {
    Formulas all = model.equations().with(formulas);
    return all.inputs().contains(Expr.TIME)
        && all
            .evaluate(
                FORMS,
                name ->
                    model.parameters().contains(name)
                        ? FORMS.constant(model.value(name))
                        : FORMS.symbol(name))
            .stream()
            .anyMatch(rate -> rate.toExpr().names().contains(Expr.TIME));
  }

  /** The rates for one run. */
  Rates forOneRun() {
    return rates.stepwise();
  }

  /** Writes each event's rate in a state, and returns their sum. */
  double total(Rates own, double t, double[] state, double[] each) {
    own.evaluate(t, state, each);
    double total = 0;
    boolean suspect = false;
    for (int k = 0; k < each.length; k++) {
      total += each[k];
      suspect |= each[k] < 0 || (from[k] != OUTSIDE && state[from[k]] == 0 && each[k] != 0);
    }
    if (suspect || !Double.isFinite(total)) {
      // No refusal should rest on the rounding of running sums.
      rates.evaluate(t, state, each);
      return checkedTotal(t, state, each);
    }
    return total;
  }

  static NoAnswerException tooMany(long limit, long runs, double t) {
    return new NoAnswerException(
        "A run has reached %s events by t = %s, the limit for each of %s runs. %s"
            .formatted(limit, Numbers.format(t, 3), runs, SCALE_DOWN));
  }

  private double checkedTotal(double t, double[] state, double[] each) {
    double rounding = ROUNDING * Numbers.largest(each);
    double total = 0;
    for (int k = 0; k < each.length; k++) {
      boolean empty = from[k] != OUTSIDE && state[from[k]] == 0;
      // Nobody can leave an empty compartment, even where the formula gives 0/0.
      if (empty && Double.isNaN(each[k])) {
        each[k] = 0;
        return checkedTotal(t, state, each);
      }
    }
    for (int k = 0; k < each.length; k++) {
      boolean empty = from[k] != OUTSIDE && state[from[k]] == 0;
      if (!Double.isFinite(each[k])) {
        throw refusal(k, each[k], t, state, "Look for a division by a total that can reach 0.");
      }
      if (each[k] < -rounding) {
        throw refusal(
            k,
            each[k],
            t,
            state,
            "An event cannot have a negative rate. Write the gain and the loss as two flows, or use"
                + " max(0, …).");
      }
      if (empty && each[k] > rounding) {
        throw refusal(
            k,
            each[k],
            t,
            state,
            "It would take someone from an empty compartment. Make the rate 0 there, as by a factor min(1, %s)."
                .formatted(flows.get(k).from()));
      }
      each[k] = empty ? 0 : Math.max(0, each[k]);
      total += each[k];
    }
    return total;
  }

  private NoAnswerException refusal(int flow, double rate, double t, double[] state, String fix) {
    List<String> counts =
        IntStream.range(0, state.length)
            .mapToObj(i -> model.compartments().get(i) + " = " + Numbers.format(state[i]))
            .toList();
    return new NoAnswerException(
        "The flow %s has the rate %s at t = %s, with %s. %s"
            .formatted(
                flows.get(flow),
                Numbers.format(rate),
                Numbers.format(t, 4),
                Suggestions.list(counts),
                fix));
  }

  private int place(String end) {
    return end.isEmpty() ? OUTSIDE : model.indexOf(end);
  }

  private static double oneOrder(Model model) {
    Derivative derivative = model.caputo("Running one individual at a time");
    if (!derivative.hasOneOrder()) {
      throw new NoAnswerException(
          "The orders are unequal, and all events share one clock, so it needs one order. Set it"
              + " with withOrder(0.8).");
    }
    return derivative.order();
  }

  private static double[] counts(Model model) {
    double[] counts = model.initialState();
    for (int i = 0; i < counts.length; i++) {
      double whole = Math.rint(counts[i]);
      String start =
          "%s starts at %s".formatted(model.compartments().get(i), Numbers.format(counts[i], 12));
      if (Math.abs(counts[i] - whole) > ROUNDING * Math.max(1, whole)) {
        throw new NoAnswerException(
            start
                + ", and individuals come in whole numbers. Round it; or, if these are shares,"
                + " write the model in counts, as with S = 990, I = 10 and beta*S*I/N.");
      }
      if (whole > MOST_INDIVIDUALS) {
        throw new NoAnswerException(start + ", and the limit is 2e9. " + SCALE_DOWN);
      }
      counts[i] = whole;
    }
    return counts;
  }
}

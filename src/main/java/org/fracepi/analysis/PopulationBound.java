package org.fracepi.analysis;

import static org.fracepi.expression.Algebra.FORMS;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fracepi.analysis.internal.algebra.Intervals;
import org.fracepi.calculus.MittagLeffler;
import org.fracepi.expression.Algebra.Form;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Names;
import org.fracepi.expression.Operator;
import org.fracepi.model.Derivative;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;

/**
 * The Mittag-Leffler bound on a total N. If D^α N ≤ Λ − μN at non-negative states, the comparison
 * theorem gives N(t) ≤ N(0)·E(α, 1; −μt^α) + Λ·t^α·E(α, α + 1; −μt^α).
 */
public final class PopulationBound {
  private final Model model;
  private final List<String> members;
  private final Expr rate;
  private final double order;
  private final double inflow;
  private final double loss;

  /**
   * Bounds the total of the named compartments; by default, of those that the first one exchanges
   * members with, in all groups.
   *
   * @throws IllegalArgumentException if a name is no compartment
   * @throws NoAnswerException if their orders differ, or their total has no bound of this form
   */
  public PopulationBound(Model model, String... compartments) {
    this.model = model;
    Derivative caputo = model.caputo("The population bound");
    members =
        (compartments.length == 0
                ? model.populations().get(0).stream().map(Names::array)
                : Stream.of(compartments))
            .flatMap(name -> model.rank(name) > 0 ? model.entries(name).stream() : Stream.of(name))
            .map(name -> model.compartments().get(model.indexOf(name)))
            .distinct()
            .toList();
    order = caputo.order(members.get(0));
    if (members.stream().anyMatch(name -> caputo.order(name) != order)) {
      throw new NoAnswerException(
          "The total of "
              + Suggestions.list(members)
              + " has no equation of its own, because their orders differ. Give them one order.");
    }
    Form total =
        model
            .equations()
            .with(List.of(Expr.sum(changes(Set.copyOf(members)))))
            .evaluate(FORMS, FORMS::symbol)
            .get(0);
    total = FORMS.expand(total, total.toExpr().names());
    rate = total.toExpr();
    Map<String, Double> slopes = new HashMap<>();
    double constant = 0;
    for (Form term : total.terms()) {
      Optional<String> proportional =
          term.toExpr().names().stream()
              .filter(members::contains)
              .filter(name -> Double.isFinite(largest(per(term, name))))
              .min(Comparator.comparingDouble(name -> largest(per(term, name))));
      if (proportional.isPresent()) {
        slopes.merge(proportional.get(), largest(per(term, proportional.get())), Double::sum);
      } else if (Double.isFinite(largest(term))) {
        constant += largest(term);
      } else {
        throw new NoAnswerException(
            "No bound of the form Λ − μN was found: the rate of the total has the term "
                + term
                + ", which can grow faster. Name compartments that form one population.");
      }
    }
    inflow = constant;
    double steepest =
        members.stream().mapToDouble(name -> slopes.getOrDefault(name, 0.0)).max().orElseThrow();
    loss = steepest == 0 ? 0 : -steepest;
  }

  /** Returns the model whose total is bounded. */
  public Model model() {
    return model;
  }

  /** Returns the total, as a formula such as "S + I + R". */
  public String total() {
    Set<String> all = Set.copyOf(members);
    return members.stream()
        .map(name -> all.containsAll(model.entries(Names.array(name))) ? Names.array(name) : name)
        .distinct()
        .collect(Collectors.joining(" + "));
  }

  /**
   * Returns the right-hand side of the total's equation as a tree, for display.
   *
   * @hidden
   */
  public Expr rate() {
    return rate;
  }

  /** Returns Λ, the most that enters the total in a unit of time. */
  public double inflow() {
    return inflow;
  }

  /** Returns μ, the least rate of loss for each member. It is negative if members can multiply. */
  public double loss() {
    return loss;
  }

  /**
   * Returns the bound at a time.
   *
   * @throws IllegalArgumentException if the time is negative
   */
  public double at(double t) {
    if (!(t >= 0)) {
      throw new IllegalArgumentException("The time is " + t + ". Give one that is 0 or more.");
    }
    double power = Math.pow(t, order);
    return initial() * MittagLeffler.value(order, 1, -loss * power)
        + inflow * power * MittagLeffler.value(order, order + 1, -loss * power);
  }

  /** Returns a bound for all time, max(N(0), Λ/μ); infinite if the total may grow for ever. */
  public double ceiling() {
    return loss > 0
        ? Math.max(initial(), inflow / loss)
        : loss == 0 && inflow <= 0 ? initial() : Double.POSITIVE_INFINITY;
  }

  /** Flows between members would only cancel, and in a large model they are most of the work. */
  private List<Expr> changes(Set<String> inside) {
    if (members.stream().anyMatch(model::hasEquation)) {
      return members.stream()
          .map(name -> model.equations().results().get(model.indexOf(name)))
          .toList();
    }
    return model.flows().stream()
        .filter(flow -> inside.contains(flow.from()) != inside.contains(flow.to()))
        .map(
            flow ->
                inside.contains(flow.to()) ? flow.rate() : Expr.call(Operator.NEGATE, flow.rate()))
        .toList();
  }

  private double initial() {
    return members.stream().mapToDouble(model::value).sum();
  }

  private static Form per(Form term, String compartment) {
    return FORMS.apply(Operator.DIVIDE, term, FORMS.symbol(compartment));
  }

  private double largest(Form term) {
    return Intervals.of(model, term.toExpr()).high();
  }

  @Override
  public String toString() {
    return "While no compartment is negative, N = "
        + total()
        + (Double.isFinite(ceiling())
            ? " never exceeds " + Numbers.format(ceiling(), 7) + "."
            : " stays below a bound that grows without limit.");
  }
}

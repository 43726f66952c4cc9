package org.fracepi.analysis;

import static org.fracepi.analysis.Orthant.per;
import static org.fracepi.expression.Algebra.FORMS;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.analysis.internal.equilibrium.Samples;
import org.fracepi.calculus.MittagLeffler;
import org.fracepi.expression.Algebra.Form;
import org.fracepi.expression.Arithmetic;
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
 * theorem gives N(t) ≤ N(0)·E(α, 1; −μt^α) + Λ·t^α·E(α, α + 1; −μt^α). Crowding, as in rS(1 − S/K),
 * makes μ positive at the price of a larger Λ.
 */
public final class PopulationBound {
  /** The term coefficient·x^power of one member x. */
  private record Power(double coefficient, double power) {}

  private final Model model;
  private final Orthant orthant;
  private final List<String> members;
  private final Expr rate;
  private final double order;

  /** For each member, terms of the total's rate that together are at least its true ones. */
  private final Map<String, List<Power>> powers = new HashMap<>();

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
    orthant = new Orthant(model);
    List<Expr> change = List.of(orthant.rateOfTotal(members));
    Form total = model.equations().with(change).evaluate(FORMS, FORMS::symbol).get(0);
    rate = FORMS.expand(total, total.toExpr().names()).toExpr();
    members.forEach(name -> powers.put(name, new ArrayList<>()));
    double constant = 0;
    for (Form term : Orthant.terms(orthant.fold(change).get(0))) {
      constant += file(term);
    }
    loss = bestLoss(constant) + 0.0;
    inflow = constant + excess(loss);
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

  /** Files a term under a member, or returns the constant that it never exceeds. */
  private double file(Form term) {
    Set<String> names = term.toExpr().names();
    Optional<String> proportional =
        names.stream()
            .filter(powers::containsKey)
            .filter(name -> Double.isFinite(largest(per(term, name))))
            .min(Comparator.comparingDouble(name -> largest(per(term, name))));
    if (names.size() == 1 && powers.containsKey(names.iterator().next())) {
      String name = names.iterator().next();
      DoubleUnaryOperator value = x -> term.toExpr().evaluate(Arithmetic.REAL, unused -> x);
      double power =
          Math.rint(1e9 * Math.log(value.applyAsDouble(Math.E) / value.applyAsDouble(1))) / 1e9;
      Form pure = FORMS.apply(Operator.POWER, FORMS.symbol(name), FORMS.constant(power));
      if (power > 1 && FORMS.apply(Operator.DIVIDE, term, pure).toExpr().names().isEmpty()) {
        powersOf(name).add(new Power(value.applyAsDouble(1), power));
        return 0;
      }
    }
    if (proportional.isPresent()) {
      powersOf(proportional.get()).add(new Power(largest(per(term, proportional.get())), 1));
      return 0;
    }
    if (!Double.isFinite(largest(term))) {
      throw noBound(term.toString());
    }
    return largest(term);
  }

  /** The largest μ that needs no crowding if that is positive; else the one with the least Λ/μ. */
  private double bestLoss(double constant) {
    double plain = Double.POSITIVE_INFINITY;
    double most = Double.POSITIVE_INFINITY;
    for (String name : members) {
      plain = Math.min(plain, -slope(name));
      most = crowding(name).isPresent() ? most : Math.min(most, -slope(name));
    }
    if (most <= 0) {
      return most;
    }
    if (plain > 0 || (plain == 0 && constant + excess(0) <= 0)) {
      return plain;
    }
    // Λ/μ has one minimum, and any μ gives a true bound, so a rough search serves.
    double scale = Math.min(most, 1e3 * (plain < 0 ? -plain : Samples.pace(model)));
    return IntStream.range(0, 400)
        .mapToObj(k -> scale * Math.pow(10, -k / 50.0))
        .min(Comparator.comparingDouble(mu -> (constant + excess(mu)) / mu))
        .orElseThrow();
  }

  /** The most by which the members' terms can exceed −μN. */
  private double excess(double mu) {
    double sum = 0;
    for (String name : members) {
      List<Power> gains =
          Stream.concat(
                  Stream.of(new Power(slope(name) + mu, 1)),
                  powersOf(name).stream().filter(each -> each.power > 1))
              .filter(each -> each.coefficient > 0)
              .toList();
      for (Power gain : gains) {
        Power top =
            crowding(name)
                .orElseThrow(
                    () ->
                        noBound(
                            "%s*%s^%s"
                                .formatted(
                                    Numbers.format(gain.coefficient),
                                    name,
                                    Numbers.format(gain.power))));
        // Each gain a·x^q is set against its share of the crowding, and peaks at this x.
        double share = -top.coefficient / gains.size();
        double x =
            Math.pow(
                gain.coefficient * gain.power / (share * top.power), 1 / (top.power - gain.power));
        sum += gain.coefficient * Math.pow(x, gain.power) * (1 - gain.power / top.power);
      }
    }
    return sum;
  }

  private double slope(String member) {
    return powersOf(member).stream()
        .filter(each -> each.power == 1)
        .mapToDouble(Power::coefficient)
        .sum();
  }

  /** A member's highest power, if that is a loss which grows faster than the member. */
  private Optional<Power> crowding(String member) {
    return powersOf(member).stream()
        .max(Comparator.comparingDouble(Power::power))
        .filter(top -> top.power > 1 && top.coefficient < 0);
  }

  private List<Power> powersOf(String member) {
    return Objects.requireNonNull(powers.get(member));
  }

  private static NoAnswerException noBound(String term) {
    return new NoAnswerException(
        "No bound of the form Λ − μN was found: the rate of the total has the term "
            + term
            + ", which can grow faster. Name compartments that form one population.");
  }

  private double initial() {
    return members.stream().mapToDouble(model::value).sum();
  }

  private double largest(Form term) {
    return orthant.range(term).high();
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

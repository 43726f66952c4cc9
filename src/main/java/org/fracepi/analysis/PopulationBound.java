package org.fracepi.analysis;

import static org.fracepi.analysis.Orthant.per;
import static org.fracepi.expression.Algebra.FORMS;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.analysis.internal.equilibrium.Samples;
import org.fracepi.calculus.MittagLeffler;
import org.fracepi.expression.Algebra.Form;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Names;
import org.fracepi.expression.Printer;
import org.fracepi.expression.internal.interval.Interval;
import org.fracepi.model.Derivative;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;

/**
 * The Mittag-Leffler bound on a total N. If D^α N ≤ Λ − μN at non-negative states, the comparison
 * theorem gives N(t) ≤ N(0)·E(α, 1; −μt^α) + Λ·t^α·E(α, α + 1; −μt^α). Interval arithmetic bounds
 * each term of the total's rate by a constant or by a multiple of one member. If births then outrun
 * deaths, that is repeated for each size of the member, since crowding may make μ positive after
 * all. The ceiling is then a few percent above the best of its form.
 */
public final class PopulationBound {
  /** A member's sizes are cut into shells, each this many times as large as the one before. */
  private static final double SHELL = 1.02;

  /** They reach from 1/REACH to REACH times the initial population, and one more to infinity. */
  private static final double REACH = 1e9;

  /** The bound Λ − μN on the rate. */
  private record Line(double inflow, double loss) {}

  private final Model model;
  private final Orthant orthant;
  private final List<String> members;
  private final double initial;
  private final Expr rate;
  private final double order;

  /** For each member, the terms of the total's rate that are charged to it, divided by it. */
  private final Map<String, List<Expr>> perHead = new LinkedHashMap<>();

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
    initial = members.stream().mapToDouble(model::value).sum();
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
    members.forEach(name -> perHead.put(name, new ArrayList<>()));
    double constant = 0;
    for (Form term : Orthant.terms(orthant.fold(change).get(0))) {
      constant += charge(term);
    }
    double steepest = steepest(Interval.NOT_NEGATIVE);
    Line line =
        steepest < 0 || (steepest == 0 && constant <= 0)
            ? new Line(constant, 0 - steepest)
            : crowded(constant, steepest);
    inflow = line.inflow;
    loss = line.loss;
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
   * Returns the bound at a time; infinite where it nears the largest number.
   *
   * @throws IllegalArgumentException if the time is negative
   */
  public double at(double t) {
    if (!(t >= 0)) {
      throw new IllegalArgumentException("The time is " + t + ". Give one that is 0 or more.");
    }
    if (loss < 0 && Math.pow(-loss, 1 / order) * t > 650) {
      return Double.POSITIVE_INFINITY;
    }
    double power = Math.pow(t, order);
    return initial * MittagLeffler.value(order, 1, -loss * power)
        + inflow * power * MittagLeffler.value(order, order + 1, -loss * power);
  }

  /** Returns a bound for all time, max(N(0), Λ/μ); infinite if the total may grow for ever. */
  public double ceiling() {
    return loss > 0
        ? Math.max(initial, inflow / loss)
        : loss == 0 && inflow <= 0 ? initial : Double.POSITIVE_INFINITY;
  }

  /** Charges a term to a member, or returns the constant that it never exceeds. */
  private double charge(Form term) {
    double most = orthant.range(term).high();
    for (double size : new double[] {Double.POSITIVE_INFINITY, REACH * Samples.scale(model)}) {
      ToDoubleFunction<String> slope =
          name -> orthant.range(per(term, name).toExpr(), name, new Interval(0, size)).high();
      Optional<String> member =
          term.toExpr().names().stream()
              .filter(
                  name -> perHead.containsKey(name) && Double.isFinite(slope.applyAsDouble(name)))
              .min(Comparator.comparingDouble(slope));
      if (member.isPresent()) {
        Objects.requireNonNull(perHead.get(member.get())).add(per(term, member.get()).toExpr());
        return 0;
      }
      if (Double.isFinite(most)) {
        return most;
      }
    }
    throw noBound("has the term " + term + ", which");
  }

  /** The largest rate of growth for each head that any member of some size can have. */
  private double steepest(Interval size) {
    return members.stream().mapToDouble(name -> growth(name, size)).max().orElseThrow();
  }

  private double growth(String member, Interval size) {
    return Objects.requireNonNull(perHead.get(member)).stream()
        .mapToDouble(term -> orthant.range(term, member, size).high())
        .sum();
  }

  /** The line with the lowest ceiling; failing that, the one that grows most slowly. */
  private Line crowded(double constant, double steepest) {
    double top = REACH * Samples.scale(model);
    double[] edges =
        DoubleStream.iterate(top / REACH / REACH, x -> x < top, x -> x * SHELL).toArray();
    List<double[]> growths = new ArrayList<>();
    double most = -steepest(new Interval(top / SHELL, top));
    double far = steepest(new Interval(top, Double.POSITIVE_INFINITY));
    if (far == steepest && Double.isFinite(steepest)) {
      return new Line(constant, 0 - steepest);
    }
    for (String name : members) {
      growths.add(
          IntStream.range(0, edges.length)
              .mapToDouble(k -> growth(name, new Interval(k == 0 ? 0 : edges[k], SHELL * edges[k])))
              .toArray());
    }
    DoubleFunction<Line> line =
        mu -> {
          double sum = constant;
          for (double[] growth : growths) {
            double excess = 0;
            for (int k = 0; k < edges.length; k++) {
              excess = Math.max(excess, (growth[k] + mu) * SHELL * edges[k]);
            }
            sum += excess;
          }
          return new Line(sum, mu);
        };
    // What lies beyond the shells does not matter if no run gets there.
    Optional<Line> lowest =
        DoubleStream.iterate(most, mu -> mu > most / REACH / REACH, mu -> mu / 1.1)
            .mapToObj(line)
            .min(Comparator.comparingDouble(each -> each.inflow / each.loss))
            .filter(best -> best.inflow / best.loss < top);
    if (lowest.isEmpty() && !Double.isFinite(far)) {
      throw noBound("is " + Printer.text(rate) + ", which");
    }
    return lowest.orElseGet(() -> line.apply(0 - Math.max(0, far)));
  }

  private static NoAnswerException noBound(String culprit) {
    return new NoAnswerException(
        "No bound of the form Λ − μN was found: the rate of the total "
            + culprit
            + " can grow faster. Name compartments that form one population.");
  }

  @Override
  public String toString() {
    return "While no compartment is negative, N = "
        + total()
        + (Double.isFinite(ceiling())
            ? " never exceeds " + Numbers.format(ceiling(), 7) + "."
            : " stays below a bound that grows without limit.")
        + model.structure().textWarning().map(warning -> " " + warning).orElse("");
  }
}

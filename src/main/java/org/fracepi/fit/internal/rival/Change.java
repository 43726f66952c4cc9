package org.fracepi.fit.internal.rival;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Formulas;
import org.fracepi.expression.Names;
import org.fracepi.fit.internal.likelihood.Noise;
import org.fracepi.fit.internal.likelihood.Objective;
import org.fracepi.fit.internal.likelihood.Unknown;
import org.fracepi.model.Model;
import org.fracepi.model.internal.structure.infection.Infections;
import org.fracepi.simulation.internal.Measure;
import org.fracepi.support.Suggestions;

/**
 * A model at order 1 in which the new infections, as R0 counts them, are multiplied by a factor
 * from some time on. It is an ordinary model, which users can read and run.
 *
 * <p>Where a common factor on some parameters does just that, they carry the change, so that the
 * text keeps its form and its indices. Otherwise the terms themselves are multiplied.
 */
public final class Change implements Objective.Variant {
  private static final int PROBES = 6;
  private static final double ROUNDING = 1e-10;

  /** The names of the two new parameters. */
  public final String factor;

  public final String time;

  private final Model original;
  private final Infections infections;

  /** The let that is 1 before the time, and the factor after it. */
  private final Expr.Sym multiplier;

  /** Values of all names, at unrelated states and at times up to the last row. */
  private final List<Map<String, Double>> probes = new ArrayList<>();

  /** Parameters or whole arrays; empty if none can carry the change. */
  private final List<String> carriers;

  private final Model changed;

  private Change(Model original, Infections infections, double end) {
    this.original = original;
    this.infections = infections;
    if (original.declares("t") || original.declares("step")) {
      throw new IllegalArgumentException("It declares t or step, which a change needs. Rename it.");
    }
    factor = unused("change");
    time = unused("changeTime");
    multiplier = new Expr.Sym(unused("contacts"));
    var random = new Random(1);
    for (int k = 0; k < PROBES; k++) {
      probes.add(probe(random, end * (k + 0.5) / PROBES, k % 2 == 0 ? 1e-3 : 0.5));
    }
    carriers = carriers();
    Model extended =
        Model.parse(
            original.withOrder(1)
                +
"""

parameters %1$s = 1 "the factor by which transmission changes"
parameters %2$s = 0 "when transmission changes"
let %3$s = 1 + (%1$s - 1)*step(t - %2$s)
"""
                    .formatted(factor, time, multiplier.name()));
    Model dated = original.dayZero().map(extended::withDayZero).orElse(extended);
    changed =
        carriers.isEmpty()
            ? dated.writtenOut((name, rate) -> infections.scaled(name, rate, multiplier))
            : dated.rewritten(rate -> carried(rate, multiplier));
  }

  /**
   * The change in a model that is fitted up to some time; empty if the model has no transmission.
   *
   * @throws IllegalArgumentException if no change can be written, with the reason
   */
  public static Optional<Change> of(Model model, double end) {
    return ImpliedInfections.of(model).map(infections -> new Change(model, infections, end));
  }

  /** The model with the change, whose factor is still 1. */
  public Model model() {
    return changed;
  }

  @Override
  public Model original() {
    return original;
  }

  @Override
  public String subject() {
    return "transmission" + (carriers.isEmpty() ? "" : " (" + Suggestions.list(carriers) + ")");
  }

  /** A route is looked up before the change, which may blur which terms of equations match. */
  @Override
  public Measure measure(String quantity) {
    boolean route = quantity.contains("->") || quantity.contains("→");
    return new Measure(route ? original : changed, quantity)
        .rewritten(
            formula ->
                carriers.isEmpty()
                    ? infections.scaled("", formula, multiplier)
                    : carried(formula, multiplier));
  }

  /** Adds the parameter that comes nearest to doubling the infections, until they are doubled. */
  private List<String> carriers() {
    Formulas rates = original.equations();
    List<Expr> scaled =
        IntStream.range(0, rates.results().size())
            .mapToObj(
                i ->
                    infections.scaled(
                        original.compartments().get(i), rates.results().get(i), multiplier))
            .toList();
    double[] wanted = values(rates.with(scaled), List.of(multiplier.name()));
    double[] plain = values(rates, List.of());
    List<String> chosen = List.of();
    for (double left = gap(plain, wanted, plain); left > ROUNDING; ) {
      List<String> before = chosen;
      for (String name : original.parametersAndArrays()) {
        List<String> more = Stream.concat(before.stream(), Stream.of(name)).toList();
        double gap = gap(values(rates, more), wanted, plain);
        if (gap < left - ROUNDING * left) {
          left = gap;
          chosen = more;
        }
      }
      if (chosen.equals(before)) {
        return List.of();
      }
    }
    return chosen;
  }

  /** The mean share by which some rates miss those wanted. */
  private static double gap(double[] rates, double[] wanted, double[] plain) {
    return IntStream.range(0, rates.length)
        .filter(i -> Double.isFinite(wanted[i]))
        .mapToDouble(
            i ->
                rates[i] == wanted[i]
                    ? 0
                    : Math.abs(rates[i] - wanted[i]) / (Math.abs(wanted[i]) + Math.abs(plain[i])))
        .average()
        .orElse(0);
  }

  private double[] values(Formulas formulas, List<String> doubled) {
    return probes.stream()
        .flatMap(
            probe ->
                formulas
                    .evaluate(
                        Arithmetic.REAL,
                        name ->
                            probe.getOrDefault(name, 1.0)
                                * (doubled.contains(Names.array(name)) ? 2 : 1))
                    .stream())
        .mapToDouble(Double::doubleValue)
        .toArray();
  }

  /** No value is 0 or equal to another, since the fit may move it. */
  private Map<String, Double> probe(Random random, double t, double leastShare) {
    Map<String, Double> probe = new HashMap<>(original.valuesIn(Arithmetic.REAL, Map.of()));
    original
        .parameters()
        .forEach(name -> probe.merge(name, 1e-3, (value, small) -> value == 0 ? small : value));
    double least = leastShare * Noise.size(original.initialState());
    original.compartments().forEach(name -> probe.merge(name, least, Math::max));
    probe.replaceAll((name, value) -> value * (1 - 0.1 * random.nextDouble()));
    probe.put(Expr.TIME, t);
    return probe;
  }

  /** A formula with each carrier multiplied. */
  private Expr carried(Expr formula, Expr by) {
    if (formula instanceof Expr.Sym sym) {
      return carriers.contains(Names.array(sym.name())) ? Expr.product(List.of(by, sym)) : sym;
    }
    // In beta·S(t − τ)·I(t − τ) the contact was made τ ago, so the factor is that of then.
    List<Expr> delays = formula instanceof Expr.Sum ? List.of() : delays(formula).toList();
    boolean past =
        delays.size() > 1 && Set.copyOf(delays).size() == 1 && !delays.contains(multiplier);
    return formula.mapParts(
        part -> carried(part, past ? new Expr.Delayed(multiplier, delays.get(0)) : by));
  }

  /** The delay of each value that a formula reads. The multiplier stands for the present. */
  private Stream<Expr> delays(Expr formula) {
    if (formula instanceof Expr.Delayed delayed) {
      return Stream.of(delayed.delay());
    }
    return formula instanceof Expr.Sym sym
            && original.declares(Names.array(sym.name()))
            && Unknown.isInitial(original, Names.array(sym.name()))
        ? Stream.of(multiplier)
        : formula.parts().stream().flatMap(this::delays);
  }

  private String unused(String wanted) {
    String name = wanted;
    for (int k = 2; original.declares(name); k++) {
      name = wanted + k;
    }
    return name;
  }
}

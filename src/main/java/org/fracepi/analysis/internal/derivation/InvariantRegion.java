package org.fracepi.analysis.internal.derivation;

import static org.fracepi.expression.internal.algebra.RationalFunction.ZERO;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.analysis.PopulationBound;
import org.fracepi.analysis.internal.derivation.SignProof.Limit;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Printer;
import org.fracepi.expression.internal.algebra.Atom;
import org.fracepi.expression.internal.algebra.NoExactAnswerException;
import org.fracepi.expression.internal.algebra.Rational;
import org.fracepi.expression.internal.algebra.RationalFunction;
import org.fracepi.model.Model;
import org.fracepi.model.internal.structure.Ceiling;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;

/**
 * A region Ω that no run leaves: no compartment is negative, and each population's total has a
 * limit. On each face the rates are proven to point inwards. That is enough for every derivative
 * here, since none is negative where a function reaches a new maximum.
 */
public final class InvariantRegion {
  /**
   * One population.
   *
   * @param limit on its total; exact if a total that starts at the limit stays there
   * @param most the limit's value, raised to hold the model's own initial state
   * @param least a value that the total of the model's own run never falls below
   * @param reason the inequality that gives the limit, in LaTeX
   */
  record Part(List<Integer> places, Limit limit, double most, double least, String reason) {}

  final List<Part> parts = new ArrayList<>();
  final Set<String> conditions = new LinkedHashSet<>();

  private final SymbolicModel symbols;
  private final Model model;
  private final SignProof signs;

  /**
   * Finds the region.
   *
   * @throws NoAnswerException with delays, or if a compartment may turn negative
   */
  public static InvariantRegion of(Theory theory) {
    return theory.part("the invariant region", () -> new InvariantRegion(theory.symbols));
  }

  private InvariantRegion(SymbolicModel symbols) {
    this.symbols = symbols;
    model = symbols.model;
    signs = new SignProof(symbols);
    if (Numbers.largest(model.delays()) > 0 || model.dependsOnTime()) {
      throw new NoAnswerException(
          "This argument needs rates that depend on the present state alone, and the model's"
              + " depend on "
              + (model.dependsOnTime() ? "the time." : "the past. Set the delays to 0."));
    }
    List<List<Integer>> populations =
        model.populations().stream()
            .map(names -> names.stream().map(model::indexOf).toList())
            .toList();
    for (Ceiling ceiling : model.structure().ceilings()) {
      if (open(ceiling.members()).equals(ceiling.members())
          && (ceiling.eliminated()
              || populations.stream().anyMatch(ceiling.members()::containsAll))) {
        atCeiling(ceiling).ifPresent(parts::add);
      }
    }
    addLinear(populations);
    populations.forEach(population -> crowded(living(population)).ifPresent(parts::add));
    addLinear(populations);
    List<Integer> all = IntStream.range(0, symbols.state.size()).boxed().toList();
    if (!living(all).isEmpty()) {
      // Predators live on their prey, so only the two together have a limit.
      List<Part> apart = List.copyOf(parts);
      parts.clear();
      parts.addAll(crowded(living(all)).map(List::of).orElse(apart));
    }
    all.forEach(this::requirePositive);
  }

  /** A reservoir's limit rests on that of those who shed into it, so it takes several rounds. */
  private void addLinear(List<List<Integer>> populations) {
    for (int known = -1; known < parts.size(); ) {
      known = parts.size();
      for (List<Integer> population : populations) {
        linear(open(population)).or(() -> linear(living(population))).ifPresent(parts::add);
      }
    }
  }

  /** The places of the compartments that have no upper limit. */
  List<Integer> unbounded() {
    return open(IntStream.range(0, symbols.state.size()).boxed().toList());
  }

  /** The limits; if asked, as equations where a total that starts at its limit stays there. */
  List<Limit> limits(boolean exact) {
    return parts.stream().map(Part::limit).map(limit -> exact ? limit : limit.loose()).toList();
  }

  /** A random state, often near a face. A compartment without a limit has the size of the start. */
  double[] sample(SplittableRandom random) {
    double scale = Numbers.largest(model.initialState());
    double[] state =
        random.doubles(symbols.state.size()).map(u -> scale * (0.001 + u * u * u)).toArray();
    for (Part part : parts) {
      double shrink =
          symbols.value(part.limit.bound())
              * (random.nextBoolean() ? 1 : random.nextDouble())
              / part.places.stream().mapToDouble(i -> state[i]).sum();
      part.places.forEach(i -> state[i] *= shrink);
    }
    return state;
  }

  /** Limits in LaTeX. */
  String latex(List<Limit> limits) {
    return limits.stream()
        .map(
            limit ->
                total(limit.members())
                    + (limit.exact() ? " = " : " \\le ")
                    + symbols.latex(limit.bound()))
        .collect(Collectors.joining(",\\ "));
  }

  String operator() {
    return "D^{" + symbols.latex(Expr.ORDER) + "}";
  }

  String total(List<Atom> members) {
    return members.stream()
        .map(member -> symbols.latex(RationalFunction.of(member)))
        .collect(Collectors.joining(" + "));
  }

  /** Writes the argument. */
  public void explain(Steps out) {
    out.say(
        "Where a compartment is 0 its rate is not negative, so none turns negative."
            + (parts.isEmpty()
                ? ""
                : " Adding the equations of a population gives a total whose rate is not positive"
                    + " at a limit, so a run that starts within that limit stays within it."));
    for (Part part : parts) {
      out.show(part.reason);
      out.show(
          total(part.limit.members())
              + " \\le "
              + symbols.latex(part.limit.bound())
              + (part.limit.bound().isConstant()
                  ? ""
                  : " = " + Printer.latex(symbols.value(part.limit.bound()), 6)));
    }
    out.say(
        "These states form the invariant region $\\Omega$"
            + SignProof.provided(conditions)
            + "."
            + (unbounded().isEmpty()
                ? ""
                : " No upper limit was found for " + names(unbounded()) + "."));
  }

  String names(List<Integer> places) {
    return Suggestions.list(places.stream().map(model.compartments()::get).toList());
  }

  private List<Integer> open(List<Integer> places) {
    return places.stream()
        .filter(i -> parts.stream().noneMatch(part -> part.places.contains(i)))
        .toList();
  }

  /** Without the counters, such as the dead, who have no limit. */
  private List<Integer> living(List<Integer> places) {
    int[] counters = model.structure().counters();
    return open(places).stream()
        .filter(i -> Arrays.stream(counters).noneMatch(k -> k == i))
        .toList();
  }

  private boolean hasEquation(List<Integer> places) {
    return places.stream()
            .map(i -> model.derivative().order(model.compartments().get(i)))
            .distinct()
            .count()
        == 1;
  }

  private List<Atom> atoms(List<Integer> places) {
    return places.stream().map(symbols.state::get).toList();
  }

  private RationalFunction rate(List<Integer> places) {
    return RationalFunction.sum(places.stream().map(symbols::rate).toList());
  }

  private String derivative(List<Integer> places) {
    String total = total(atoms(places));
    return operator() + (places.size() == 1 ? " " + total : "(" + total + ")");
  }

  private double initial(List<Integer> places) {
    return places.stream().mapToDouble(i -> model.initialState()[i]).sum();
  }

  /** The limit that a factor such as N − I − R sets. */
  private Optional<Part> atCeiling(Ceiling ceiling) {
    List<Integer> places = ceiling.members();
    RationalFunction rate = rate(places);
    for (RationalFunction bound :
        Stream.concat(
                rate.names().stream()
                    .filter(model.parameters()::contains)
                    .filter(name -> model.value(name) == ceiling.most())
                    .map(symbols.algebra::symbol),
                Stream.of(symbols.algebra.constant(ceiling.most())))
            .toList()) {
      Limit limit = new Limit(atoms(places), bound, false);
      if (hasEquation(places) && proves(rate.negate(), List.of(limit.onFace()))) {
        String reason =
            "%s \\le 0 \\quad\\text{where}\\quad %s"
                .formatted(derivative(places), latex(List.of(limit.onFace())));
        return Optional.of(new Part(places, limit, ceiling.most(), 0, reason));
      }
    }
    return Optional.empty();
  }

  /** Guesses D N ≤ Λ − μN from the rate of an empty population, and then proves it. */
  private Optional<Part> linear(List<Integer> places) {
    if (!hasEquation(places)) {
      return Optional.empty();
    }
    List<Atom> members = atoms(places);
    RationalFunction rate = rate(places);
    Map<Atom, RationalFunction> full = new HashMap<>();
    Map<Atom, RationalFunction> empty = new HashMap<>();
    double[] fullest = new double[symbols.state.size()];
    symbols.state.forEach(atom -> empty.put(atom, ZERO));
    full.putAll(empty);
    for (Part part : parts) {
      part.limit.members().forEach(atom -> full.put(atom, part.limit.bound()));
      part.places.forEach(i -> fullest[i] = part.most);
    }
    RationalFunction inflow;
    List<RationalFunction> losses = new ArrayList<>();
    try {
      inflow = symbols.algebra.substitute(rate, full);
      for (Atom member : members) {
        losses.add(symbols.algebra.substitute(symbols.slope(rate, member), empty).negate());
      }
    } catch (NoExactAnswerException undefinedWhenEmpty) {
      return Optional.empty();
    }
    losses.sort(
        Comparator.<RationalFunction>comparingDouble(symbols::value)
            .thenComparingInt(loss -> loss.names().size()));
    RationalFunction loss = losses.get(0);
    RationalFunction total =
        RationalFunction.sum(members.stream().map(RationalFunction::of).toList());
    boolean settles = symbols.value(inflow) > 0 && symbols.value(loss) > 0;
    RationalFunction line = settles ? inflow.minus(loss.times(total)) : ZERO;
    if (!proves(line.minus(rate), limits(false))) {
      return Optional.empty();
    }
    double start = initial(places);
    String reason = derivative(places) + (rate.equals(line) ? " = " : " \\le ");
    if (!settles) {
      Limit limit =
          new Limit(
              members,
              symbols.initialTotal(
                  RationalFunction.sum(places.stream().map(symbols::initial).toList())),
              rate.isZero());
      return Optional.of(new Part(places, limit, start, rate.isZero() ? start : 0, reason + "0"));
    }
    RationalFunction steepest = losses.get(losses.size() - 1);
    double least =
        signs.notNegative(rate.minus(inflow).plus(steepest.times(total)), List.of()).isPresent()
            ? Math.min(start, symbols.value(inflow.over(steepest)))
            : 0;
    double most = symbols.at(model, fullest).value(rate) / symbols.value(loss);
    return Optional.of(
        new Part(
            places,
            new Limit(members, inflow.over(loss), rate.equals(line)),
            Math.max(start, Math.max(most, symbols.value(inflow.over(loss)))),
            least,
            reason + symbols.latex(inflow) + " - " + symbols.latex(loss.times(total))));
  }

  /** A population that only crowding holds back has a limit in numbers. */
  private Optional<Part> crowded(List<Integer> places) {
    if (!hasEquation(places)) {
      return Optional.empty();
    }
    try {
      PopulationBound bound =
          new PopulationBound(
              model.withDerivative("caputo"),
              places.stream().map(model.compartments()::get).toArray(String[]::new));
      if (!Double.isFinite(bound.ceiling())) {
        return Optional.empty();
      }
      Limit limit =
          new Limit(
              atoms(places), RationalFunction.of(Rational.of(roundedUp(bound.ceiling()))), false);
      String reason =
          "%s \\le %s - %s\\,(%s) \\quad\\text{at these values}"
              .formatted(
                  derivative(places),
                  Printer.latex(bound.inflow(), 6),
                  Printer.latex(bound.loss(), 6),
                  total(limit.members()));
      return Optional.of(new Part(places, limit, symbols.value(limit.bound()), 0, reason));
    } catch (NoAnswerException unbounded) {
      return Optional.empty();
    }
  }

  private static double roundedUp(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(4, RoundingMode.UP)).doubleValue();
  }

  private void requirePositive(int place) {
    try {
      RationalFunction rate =
          symbols.algebra.substitute(symbols.rate(place), Map.of(symbols.state.get(place), ZERO));
      if (proves(rate, List.of()) || proves(rate, limits(false))) {
        return;
      }
    } catch (NoExactAnswerException undefinedOnTheFace) {
      // Then nothing is proven there.
    }
    throw new NoAnswerException(
        "It could not be shown that %s never turns negative, so there is no invariant region to work in. See positivity(m)."
            .formatted(model.compartments().get(place)));
  }

  private boolean proves(RationalFunction function, List<Limit> limits) {
    Optional<Set<String>> needed = signs.notNegative(function, limits);
    needed.ifPresent(conditions::addAll);
    return needed.isPresent();
  }

  /**
   * The limits x ≤ x⁰ on single compartments that hold together for all time, beside those of the
   * populations that have none of them.
   */
  List<Limit> boxes(Map<Integer, RationalFunction> tops, Set<String> needs) {
    Map<Integer, Limit> kept = new TreeMap<>();
    tops.forEach((i, top) -> kept.put(i, new Limit(List.of(symbols.state.get(i)), top, false)));
    Set<String> needed = new LinkedHashSet<>();
    for (int known = -1; known != kept.size(); ) {
      known = kept.size();
      needed.clear();
      for (int i : List.copyOf(kept.keySet())) {
        List<Limit> face = new ArrayList<>();
        kept.forEach((k, limit) -> face.add(k == i ? limit.onFace() : limit));
        signs
            .notNegative(symbols.rate(i).negate(), face)
            .ifPresentOrElse(needed::addAll, () -> kept.remove(i));
      }
    }
    needs.addAll(needed);
    return Stream.concat(
            kept.values().stream(),
            parts.stream()
                .filter(part -> Collections.disjoint(part.places, kept.keySet()))
                .map(Part::limit))
        .toList();
  }
}

package org.fracepi.analysis.internal.derivation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fracepi.analysis.internal.equilibrium.DiseaseFree;
import org.fracepi.expression.Expr;
import org.fracepi.expression.internal.algebra.Atom;
import org.fracepi.expression.internal.algebra.NoExactAnswerException;
import org.fracepi.expression.internal.algebra.Polynomial;
import org.fracepi.expression.internal.algebra.RationalFunction;
import org.fracepi.expression.internal.algebra.Work;
import org.fracepi.model.Flow;
import org.fracepi.model.Model;
import org.fracepi.model.internal.structure.Totals;

/**
 * The equations of an endemic state in which some compartments are empty, reduced to one
 * polynomial. Several ways to eliminate are tried, and the lowest degree is kept.
 */
final class EndemicEquations {
  private static final long STEPS_FOR_ONE_WAY = 120_000;

  private final SymbolicModel symbols;
  private final Model model;
  private final Totals totals;
  private final List<Integer> places;

  /** The state, with the empty compartments at 0. */
  private final RationalFunction[] state;

  EndemicEquations(SymbolicModel symbols, Set<Integer> empty) {
    this.symbols = symbols;
    model = symbols.model;
    totals = DiseaseFree.lawsOf(symbols.trials.typical());
    places = Arrays.stream(totals.kept).boxed().filter(i -> !empty.contains(i)).toList();
    state = without(symbols, empty);
  }

  static RationalFunction[] without(SymbolicModel symbols, Set<Integer> empty) {
    return IntStream.range(0, symbols.state.size())
        .mapToObj(
            i ->
                empty.contains(i)
                    ? RationalFunction.ZERO
                    : RationalFunction.of(symbols.state.get(i)))
        .toArray(RationalFunction[]::new);
  }

  /** Nothing if there is no such state. */
  Optional<Elimination> reduce() {
    List<Atom> infected =
        model.infected().stream()
            .map(model::indexOf)
            .filter(places::contains)
            .map(symbols.state::get)
            .toList();
    if (infected.isEmpty()) {
      return Optional.empty();
    }
    // Papers solve for the infectious.
    Atom kept =
        infected.stream()
            .filter(atom -> atom.toString().startsWith("I"))
            .findFirst()
            .orElse(infected.get(infected.size() - 1));
    List<Supplier<Optional<Elimination>>> ways = new ArrayList<>();
    ways.add(() -> eliminate(equations(symbols::shortRate, false), kept));
    ways.add(this::byForce);
    ways.add(() -> eliminate(equations(symbols::shortRate, true), kept));
    ways.add(() -> eliminate(equations(symbols::rate, true), kept));
    infected.stream()
        .filter(other -> !other.equals(kept))
        .reduce((a, b) -> b)
        .ifPresent(other -> ways.add(() -> eliminate(equations(symbols::shortRate, true), other)));
    Elimination best = null;
    NoExactAnswerException failure = NoExactAnswerException.tooLarge();
    for (int k = 0; k < ways.size(); k++) {
      try {
        Optional<Elimination> found = Work.limited(STEPS_FOR_ONE_WAY, ways.get(k));
        if (found.isEmpty() || found.get().degree() == 1) {
          return found;
        }
        best = best == null || found.get().isSimplerThan(best) ? found.get() : best;
      } catch (NoExactAnswerException stuck) {
        failure = k == 0 ? stuck : failure;
      }
    }
    if (best == null) {
      throw failure;
    }
    return Optional.of(best);
  }

  /** A population's sum has no infections in it, so it can stand for its first equation. */
  private List<RationalFunction> equations(
      Function<Integer, RationalFunction> rate, boolean summed) {
    Map<Integer, RationalFunction> equations = new TreeMap<>();
    places.forEach(i -> equations.put(i, rate.apply(i)));
    for (List<String> population : summed ? model.populations() : List.<List<String>>of()) {
      List<Integer> members =
          population.stream().map(model::indexOf).filter(places::contains).toList();
      if (members.size() > 1 && totals.laws.stream().noneMatch(law -> members.contains(law.own))) {
        equations.put(
            members.get(0), RationalFunction.sum(members.stream().map(symbols::rate).toList()));
      }
    }
    for (Totals.Law law : totals.laws) {
      // The rate that follows from the others is best one with the infections in it.
      int own = totals.laws.size() == 1 ? firstOf(law) : law.own;
      equations.put(own, DiseaseFreeState.conserved(symbols, law, i -> true));
    }
    return equations.values().stream().map(each -> symbols.atState(each, state)).toList();
  }

  private int firstOf(Totals.Law law) {
    return places.stream()
        .filter(i -> law.weights[i] != 0 && !model.infected().contains(model.compartments().get(i)))
        .findFirst()
        .orElse(law.own);
  }

  private Optional<Elimination> eliminate(List<RationalFunction> equations, Atom kept) {
    return Elimination.of(symbols.algebra, equations, unknowns(), kept);
  }

  private List<Atom> unknowns() {
    return places.stream().map(symbols.state::get).toList();
  }

  /** With the force of infection as the unknown, the equations are linear in all the others. */
  private Optional<Elimination> byForce() {
    List<Flow> flows =
        symbols.trials.typical().structure().infections().flows().stream()
            .filter(flow -> model.compartments().contains(flow.from()))
            .toList();
    if (flows.isEmpty()) {
      throw NoExactAnswerException.tooLarge();
    }
    String source = flows.get(0).from();
    List<Expr> rates =
        flows.stream().filter(flow -> flow.from().equals(source)).map(Flow::rate).toList();
    RationalFunction flow = RationalFunction.sum(symbols.read(model.equations().with(rates)));
    Polynomial perHead = flow.numerator().coefficient(symbols.algebra.atom(source), 1);
    RationalFunction force =
        symbols.atState(
            Tidier.factored(perHead).over(RationalFunction.of(flow.denominator())), state);
    RationalFunction name =
        symbols.define("@force", "\\lambda_{" + symbols.latex(source) + "}", force);
    Polynomial definition = name.minus(force).numerator();
    // The force enters the equations in place of a parameter that it is linear in.
    List<RationalFunction> plain = equations(symbols::shortRate, false);
    List<RationalFunction> equations =
        new ArrayList<>(
            force.atoms().stream()
                .filter(atom -> !symbols.varies(atom) && definition.degree(atom) == 1)
                .filter(
                    atom ->
                        force.numerator().degree(atom) == 1
                            && force.atoms().stream()
                                .noneMatch(other -> Elimination.hides(other, List.of(atom))))
                .map(
                    atom ->
                        Map.of(atom, Elimination.roots(symbols.algebra, definition, atom).get(0)))
                .map(
                    value ->
                        plain.stream()
                            .map(each -> symbols.algebra.substitute(each, value))
                            .toList())
                .min(
                    Comparator.comparingDouble(all -> all.stream().mapToDouble(Tidier::cost).sum()))
                .orElseThrow(NoExactAnswerException::tooLarge));
    equations.add(RationalFunction.of(definition));
    List<Atom> unknowns = new ArrayList<>(unknowns());
    unknowns.add(SymbolicModel.atom(name));
    return Elimination.of(symbols.algebra, equations, unknowns, SymbolicModel.atom(name));
  }

  /**
   * The sets of compartments that can be empty together while the infection stays: none, those of
   * the other strains, and those that only grow from themselves, as predators do.
   */
  static List<Set<Integer>> emptySets(SymbolicModel symbols) {
    int[] infected = DiseaseFree.infected(symbols.model);
    Set<Set<Integer>> strains = new LinkedHashSet<>(List.of(Set.of()));
    for (int seed : infected) {
      Set<Integer> others =
          Arrays.stream(infected).boxed().filter(i -> i != seed).collect(Collectors.toSet());
      for (int before = -1; before != others.size(); ) {
        before = others.size();
        RationalFunction[] state = without(symbols, others);
        others.removeIf(i -> !rate(symbols, i, state).map(RationalFunction::isZero).orElse(false));
      }
      strains.add(others);
    }
    Set<Set<Integer>> sets = new LinkedHashSet<>();
    for (Set<Integer> strain : strains) {
      Set<Integer> empty = new HashSet<>(strain);
      List<Integer> optional = drain(symbols, empty);
      for (int choice = 0; choice < 1 << Math.min(2, optional.size()); choice++) {
        Set<Integer> more = new HashSet<>(empty);
        int chosen = choice;
        IntStream.range(0, 2)
            .filter(k -> (chosen >> k & 1) == 1)
            .forEach(k -> more.add(optional.get(k)));
        drain(symbols, more);
        sets.add(more);
      }
    }
    return List.copyOf(sets);
  }

  /** Adds those that nothing feeds any more, and returns those that only feed themselves. */
  private static List<Integer> drain(SymbolicModel symbols, Set<Integer> empty) {
    List<Integer> optional = new ArrayList<>();
    RationalFunction[] state = without(symbols, empty);
    for (int i = 0; i < state.length; i++) {
      RationalFunction rate = rate(symbols, i, state).orElse(RationalFunction.ONE);
      if (empty.contains(i)
          || rate.factors().getOrDefault(Polynomial.of(symbols.state.get(i)), 0) <= 0) {
        continue;
      }
      if (rate.factors().keySet().stream().allMatch(Polynomial::hasOneSign)) {
        empty.add(i);
        return drain(symbols, empty);
      }
      if (!symbols.model.infected().contains(symbols.model.compartments().get(i))) {
        optional.add(i);
      }
    }
    return optional;
  }

  private static Optional<RationalFunction> rate(
      SymbolicModel symbols, int place, RationalFunction[] state) {
    try {
      return Optional.of(symbols.atState(symbols.shortRate(place), state));
    } catch (NoExactAnswerException dividedByZero) {
      return Optional.empty();
    }
  }
}

package org.fracepi.analysis.internal.derivation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.fracepi.analysis.Equilibria;
import org.fracepi.analysis.Equilibrium;
import org.fracepi.analysis.Formula;
import org.fracepi.analysis.Stability;
import org.fracepi.analysis.internal.equilibrium.DiseaseFree;
import org.fracepi.model.Model;
import org.fracepi.model.internal.structure.DelayedConservation;
import org.fracepi.model.internal.structure.Totals;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;

/** A model's endemic states in symbols, matched with those that the numerical search finds. */
public final class EndemicStates {
  private static final int MOST_BRANCHES = 6;

  final List<EndemicBranch> branches = new ArrayList<>();

  private final SymbolicModel symbols;
  private final Model model;
  private final List<String> notes = new ArrayList<>();

  EndemicStates(SymbolicModel symbols, Supplier<Equilibria> search) {
    this.symbols = symbols;
    model = symbols.model;
    Totals totals = DiseaseFree.lawsOf(symbols.trials.typical());
    if (model.hasDelays() && DelayedConservation.affects(model, totals.laws)) {
      throw new NoAnswerException(
          "The endemic state depends on the history, since members in a delay are missing from a"
              + " conserved total. equilibria(m) gives its numbers.");
    }
    List<Set<Integer>> sets = EndemicEquations.emptySets(symbols);
    for (Set<Integer> empty : sets.subList(0, Math.min(sets.size(), MOST_BRANCHES))) {
      try {
        new EndemicEquations(symbols, empty)
            .reduce()
            .ifPresent(left -> branches.add(new EndemicBranch(symbols, empty, left)));
      } catch (NoAnswerException refusal) {
        notes.add(
            Theory.reason("There is no formula for a state with " + describe(empty), refusal));
      }
    }
    if (sets.size() > MOST_BRANCHES) {
      notes.add("There are more ways for compartments to be empty, which were not tried.");
    }
    if (branches.isEmpty() && !notes.isEmpty()) {
      throw new NoAnswerException(notes.get(0));
    }
    compare(search.get(), totals);
    if (branches.isEmpty()) {
      throw new NoAnswerException(
          notes.isEmpty()
              ? "The model has no endemic state: at positive values, its equations at rest have no"
                  + " solution in which anyone is infected."
              : "No formula was found for the endemic state. equilibria(m) gives its numbers.");
    }
  }

  private void compare(Equilibria equilibria, Totals totals) {
    List<Equilibrium> unmatched =
        new ArrayList<>(equilibria.stream().filter(Equilibrium::isEndemic).toList());
    for (EndemicBranch branch : branches) {
      for (EndemicBranch.State state : branch.states) {
        double[] values = symbols.at(model).values(state.values);
        state.found =
            unmatched.stream().filter(each -> isSame(each, values, totals)).findAny().orElse(null);
      }
      branch.sort();
      for (double[] values : branch.statesAt(model)) {
        boolean found = unmatched.removeIf(each -> isSame(each, values, totals));
        boolean clear =
            Arrays.stream(DiseaseFree.infected(model))
                .anyMatch(i -> values[i] > 1e-6 * Numbers.largest(values));
        if (!found && clear && branch.isPositive(values) && equilibria.isExhaustive()) {
          if (model.structure().ceilings().isEmpty()) {
            throw new NoAnswerException(
                "The formula that was derived gives an endemic state that the numerical search does"
                    + " not find, so it is withheld.");
          }
          notes.add(
              "A state here would make an eliminated compartment negative, so it is none of the"
                  + " model's.");
        }
      }
    }
    if (!unmatched.isEmpty()) {
      notes.add(
          "The numerical search finds endemic states that no formula here covers: see"
              + " equilibria(m).");
    }
  }

  private boolean isSame(Equilibrium found, double[] values, Totals totals) {
    double floor = 1e-10 * Numbers.largest(values);
    return Arrays.stream(totals.kept)
        .filter(i -> !found.counters().contains(model.compartments().get(i)))
        .allMatch(
            i ->
                Math.abs(found.at(model.compartments().get(i)) - values[i])
                    <= 1e-6 * Math.abs(values[i]) + floor);
  }

  private String describe(Set<Integer> empty) {
    return empty.isEmpty()
        ? "every compartment occupied"
        : empty.stream()
            .sorted()
            .map(model.compartments()::get)
            .collect(Collectors.joining(" = ", "", " = 0"));
  }

  /** Of those in which a compartment is occupied: a stable one, else one that exists, else any. */
  private EndemicBranch branch(int place) {
    return Collections.min(
        branches,
        Comparator.comparing((EndemicBranch each) -> each.empty.contains(place))
            .thenComparingInt(each -> branches.size() == 1 ? 0 : rank(each)));
  }

  private int rank(EndemicBranch branch) {
    Equilibrium found = branch.states.isEmpty() ? null : branch.states.get(0).found;
    if (found == null) {
      return branch.statesAt(model).stream().anyMatch(branch::isPositive) ? 1 : 2;
    }
    return found.stability().verdict() == Stability.Verdict.STABLE ? 0 : 1;
  }

  /** Returns the endemic state in closed form; of several, a stable one if there is one. */
  public EndemicBranch.State chosen() {
    return closed(branch(-1));
  }

  private static EndemicBranch.State closed(EndemicBranch branch) {
    if (branch.states.isEmpty()) {
      throw new NoAnswerException(
          "The endemic state has no closed form here: it is a root of a polynomial of degree %d. endemicPolynomial gives the coefficients, and equilibria(m) the numbers."
              .formatted(branch.degree()));
    }
    return branch.states.get(0);
  }

  /** Returns a compartment's endemic value. */
  public Formula formula(int place) {
    requireRest(place);
    return Objects.requireNonNull(closed(branch(place)).formulas.get(place));
  }

  /** Returns the polynomial that a compartment's endemic values solve, the highest power first. */
  public List<Formula> polynomial(int place) {
    requireRest(place);
    return branch(place).polynomial(place);
  }

  private void requireRest(int place) {
    if (Arrays.stream(DiseaseFree.lawsOf(symbols.trials.typical()).aside)
        .anyMatch(i -> i == place)) {
      throw new NoAnswerException(
          model.compartments().get(place)
              + " only counts, so it has no value at rest. Ask for another compartment.");
    }
  }

  /** The words that tell one branch from the others. */
  String title(EndemicBranch branch) {
    return branches.size() == 1 && branch.empty.isEmpty()
        ? ""
        : "The state with " + describe(branch.empty) + ". ";
  }

  /** Explains them. */
  public void explain(Steps out) {
    out.say(
        "Set every rate of change to 0, and divide out the solution in which nobody is infected.");
    for (EndemicBranch branch : branches) {
      if (!title(branch).isEmpty()) {
        out.say(title(branch));
      }
      branch.explain(out);
    }
    notes.stream().distinct().forEach(out::say);
  }
}

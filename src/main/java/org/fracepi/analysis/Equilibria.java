package org.fracepi.analysis;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fracepi.analysis.internal.equilibrium.BoundarySearch;
import org.fracepi.analysis.internal.equilibrium.DiseaseFree;
import org.fracepi.analysis.internal.equilibrium.ExactSearch;
import org.fracepi.analysis.internal.equilibrium.NewtonSearch;
import org.fracepi.analysis.internal.equilibrium.RestEquations;
import org.fracepi.expression.internal.algebra.NoExactAnswerException;
import org.fracepi.model.Model;
import org.fracepi.model.internal.structure.Ceiling;
import org.fracepi.model.internal.structure.DelayedConservation;
import org.fracepi.model.internal.structure.Totals;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;

/**
 * A model's equilibria: the disease-free one, then the endemic ones from the least infected up.
 *
 * <p>For rates that are ratios of polynomials the search is exact and exhaustive, and the values
 * are right to rounding. Otherwise Newton's iteration runs from many seeded starts, and may miss
 * some. Every state is checked to make the rates vanish. Compartments that only count, such as the
 * dead, are set aside.
 */
public final class Equilibria extends AbstractList<Equilibrium> {

  private final Model model;
  private final List<Equilibrium> found = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final boolean exhaustive;

  /** The disease-free and endemic states: these, unless these are their {@link #others}. */
  private final Equilibria main;

  private boolean inContinuum;

  /**
   * Finds a model's equilibria and their stability.
   *
   * @throws NoAnswerException if it names no infected compartments, its rates depend on time, or it
   *     has no equilibrium
   */
  public Equilibria(Model model) {
    this.model = model;
    main = this;
    int[] infected = DiseaseFree.infected(model);
    Totals totals = DiseaseFree.lawsOf(model);
    double[] healthy = model.initialState();
    NoAnswerException noneHealthy = null;
    try {
      healthy = addDiseaseFree(totals);
    } catch (NoAnswerException none) {
      noneHealthy = none;
      notes.add(String.valueOf(none.getMessage()));
    }
    List<double[]> endemic = new ArrayList<>();
    exhaustive = seekEndemic(totals, healthy, endemic);
    List<Equilibrium> distinct = new ArrayList<>();
    for (double[] state : reachable(endemic)) {
      if (distinct.stream().noneMatch(known -> known.isNear(state))) {
        distinct.add(Equilibrium.endemic(model, state, totals));
      }
    }
    if (!exhaustive && distinct.size() > 2) {
      thinOutContinuum(distinct, "The endemic");
    }
    distinct.sort(
        Comparator.comparingDouble(
            each -> Arrays.stream(Numbers.pick(each.state, infected)).sum()));
    found.addAll(distinct);
    if (noneHealthy != null && found.isEmpty()) {
      throw noneHealthy;
    }
    noteTotals(totals);
    model.structure().textWarning().ifPresent(notes::add);
  }

  private Equilibria(Equilibria main) {
    this.main = main;
    model = main.model;
    if (main.inContinuum) {
      exhaustive = false;
      notes.add(
          "The states without infection form a continuum, so they cannot be listed. Births and"
              + " deaths would single some out.");
      return;
    }
    Totals totals = DiseaseFree.lawsOf(model);
    BoundarySearch search = BoundarySearch.of(model, totals);
    exhaustive = search.obstacle().isEmpty();
    for (double[] state : reachable(search.states())) {
      if (Stream.concat(main.stream().filter(known -> !known.isEndemic()), found.stream())
          .noneMatch(known -> known.isNear(state))) {
        found.add(Equilibrium.boundary(model, state, totals));
      }
    }
    if (!exhaustive) {
      thinOutContinuum(found, "These");
    }
    found.sort(Comparator.comparingDouble(each -> Arrays.stream(each.state).sum()));
    notes.add(
        exhaustive
            ? "Exact algebra shows that there is no other non-negative state without infection,"
                + " beside the disease-free one, at which the rates are defined."
            : "%s The search is not exhaustive, because %s."
                .formatted(
                    found.isEmpty()
                        ? "No other state without infection was found."
                        : "Other states without infection may exist.",
                    search.obstacle()));
    noteTotals(totals);
  }

  /**
   * Returns the other states without infection, from the smallest up: extinction, or prey without
   * their predator. A state with infection and no predator is among the endemic ones.
   */
  public Equilibria others() {
    return new Equilibria(main);
  }

  /**
   * Returns the disease-free equilibrium.
   *
   * @throws NoAnswerException if the model has none
   */
  public Equilibrium diseaseFree() {
    return main.stream()
        .filter(state -> !state.isEndemic())
        .findFirst()
        .orElseThrow(() -> new NoAnswerException(main.notes.get(0)));
  }

  /**
   * Returns the endemic equilibrium.
   *
   * @throws NoAnswerException unless exactly one was found
   */
  public Equilibrium endemic() {
    List<Equilibrium> endemic = main.stream().filter(Equilibrium::isEndemic).toList();
    if (endemic.isEmpty()) {
      throw new NoAnswerException(main.whyNoneIsEndemic());
    }
    if (endemic.size() > 1) {
      throw new NoAnswerException(
          endemic.size()
              + " endemic equilibria were found, not one. Display them all, or pick one with"
              + " get(i).");
    }
    return endemic.get(0);
  }

  private String whyNoneIsEndemic() {
    String none = exhaustive ? "There is no endemic state" : "No endemic state was found";
    try {
      // Where outbreaks burn out, as without births, none would exist above the threshold either.
      if (!inContinuum && new ReproductionNumber(model).value() < 1) {
        return none + (exhaustive ? ", since" : ", and") + " R0 is below 1.";
      }
      return none + ".";
    } catch (NoAnswerException noR0) {
      return none + ".";
    }
  }

  /** Returns whether it is proven that no endemic state, or none of the others, is missing. */
  public boolean isExhaustive() {
    return exhaustive;
  }

  /** Returns sentences on how the states were chosen and found. */
  public List<String> notes() {
    return List.copyOf(notes);
  }

  /** Returns the model that was solved. */
  public Model model() {
    return model;
  }

  @Override
  public Equilibrium get(int index) {
    return found.get(index);
  }

  @Override
  public int size() {
    return found.size();
  }

  private double[] addDiseaseFree(Totals totals) {
    DiseaseFree rest = new DiseaseFree(model, totals);
    found.add(Equilibrium.diseaseFree(model, rest, totals));
    inContinuum = rest.inContinuum;
    if (inContinuum) {
      notes.add(
          "The disease-free states form a continuum. The one shown comes from the initial"
              + " population, with the infected left out.");
    }
    return rest.state;
  }

  /** Adds the states to a list, and returns whether they are all. */
  private boolean seekEndemic(Totals totals, double[] healthy, List<double[]> states) {
    Totals atRest;
    try {
      atRest = DelayedConservation.atRest(model, totals, DelayedConservation.Infection.PERSISTS);
    } catch (NoAnswerException undetermined) {
      notes.add("Endemic states were not sought. " + undetermined.getMessage());
      return false;
    }
    RestEquations equations = new RestEquations(model, atRest, model.initialState());
    try {
      List<double[]> exact = ExactSearch.endemicStates(model, atRest);
      if (!exact.stream().allMatch(equations::rests)) {
        throw new NoExactAnswerException("the rates do not vanish at a state that algebra gave");
      }
      states.addAll(exact);
      notes.add(
          "The search is exhaustive: exact algebra shows that there is no other non-negative"
              + " endemic state.");
      return true;
    } catch (NoExactAnswerException inexact) {
      NewtonSearch.endemicStates(model, atRest, healthy).stream()
          .filter(equations::rests)
          .forEach(states::add);
      notes.add(
          "The search is not exhaustive, because "
              + inexact.getMessage()
              + ". Endemic states were sought numerically, and others may exist.");
      return false;
    }
  }

  /** In a continuum each start of a numerical search ends at a state of its own. */
  private void thinOutContinuum(List<Equilibrium> states, String which) {
    List<Equilibrium> loose =
        states.stream().filter(state -> state.stability().isDegenerate()).toList();
    if (loose.size() > 2) {
      states.removeAll(loose.subList(1, loose.size()));
      notes.add(
          ("%s states seem to form a continuum: %d with a zero eigenvalue were found, and"
                  + " one is shown. Simulate to see where a run ends.")
              .formatted(which, loose.size()));
    }
  }

  /** Leaves out the states in which an eliminated compartment would be negative. */
  private List<double[]> reachable(List<double[]> states) {
    List<double[]> left = new ArrayList<>(states);
    for (Ceiling ceiling : states.isEmpty() ? List.<Ceiling>of() : model.structure().ceilings()) {
      if (left.removeIf(state -> !ceiling.holdsAt(state))) {
        notes.add("States that break " + ceiling.text(model) + " are left out: no run gets there.");
      }
    }
    return left;
  }

  private void noteTotals(Totals totals) {
    if (!totals.laws.isEmpty() && found.stream().anyMatch(Equilibrium::isEndemic)) {
      notes.add(
          "Conserved totals are held at their initial values"
              + (DelayedConservation.affects(model, totals.laws)
                  ? ", allowing for those in a delay."
                  : ".")
              + (totals.laws.stream().allMatch(new StabilityCriterion(model)::conserves)
                  ? ""
                  : " Unequal orders can break that conservation, so a run may not reach these"
                      + " states."));
    }
    List<String> counters =
        found.stream().flatMap(state -> state.counters().stream()).distinct().toList();
    if (!counters.isEmpty()) {
      notes.add(
          Suggestions.list(counters)
              + (counters.size() == 1
                  ? " only counts: no rate depends on it. It is set aside, and keeps counting"
                  : " only count: no rate depends on them. They are set aside, and keep counting")
              + " while the other compartments rest.");
    }
  }

  @Override
  public String toString() {
    return Stream.concat(found.stream().map(Equilibrium::toString), notes.stream())
        .collect(Collectors.joining("\n"));
  }
}

package org.fracepi.analysis;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fracepi.analysis.internal.algebra.NoExactAnswerException;
import org.fracepi.analysis.internal.equilibrium.Conservation;
import org.fracepi.analysis.internal.equilibrium.DiseaseFree;
import org.fracepi.analysis.internal.equilibrium.ExactSearch;
import org.fracepi.analysis.internal.equilibrium.NewtonSearch;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;

/**
 * A model's equilibria: the disease-free one, then the endemic ones from the least infected up.
 *
 * <p>For rates that are ratios of polynomials the search is exact and exhaustive, and the values
 * are right to rounding. Otherwise Newton's iteration runs from many seeded starts, and may miss
 * some.
 */
public final class Equilibria extends AbstractList<Equilibrium> {

  private final Model model;
  private final List<Equilibrium> found = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final boolean exhaustive;

  /**
   * Finds a model's equilibria and their stability.
   *
   * @throws NoAnswerException if it names no infected compartments, its rates depend on time, or it
   *     has no equilibrium
   */
  public Equilibria(Model model) {
    this.model = model;
    int[] infected = DiseaseFree.infected(model);
    List<Conservation.Law> laws = DiseaseFree.lawsOf(model);
    List<double[]> endemic;
    String doubt = "";
    try {
      endemic = ExactSearch.endemicStates(model, laws);
    } catch (NoExactAnswerException inexact) {
      doubt = String.valueOf(inexact.getMessage());
      endemic = NewtonSearch.endemicStates(model, laws);
    }
    exhaustive = doubt.isEmpty();
    addDiseaseFree(laws, endemic.isEmpty());
    for (double[] state :
        endemic.stream()
            .sorted(
                Comparator.comparingDouble(
                    state -> Arrays.stream(Numbers.pick(state, infected)).sum()))
            .toList()) {
      if (found.stream().noneMatch(known -> known.isNear(state))) {
        found.add(new Equilibrium(model, state, laws.size(), false));
      }
    }
    notes.add(
        exhaustive
            ? "The search is exhaustive: exact algebra shows that there is no other non-negative"
                + " endemic state."
            : "The search is not exhaustive, because "
                + doubt
                + ". Endemic states were sought numerically, and others may exist.");
    if (!laws.isEmpty() && !endemic.isEmpty()) {
      notes.add(
          "Conserved totals are held at their initial values."
              + (model.caputo("Holding conserved totals at their initial values").hasOneOrder()
                  ? ""
                  : " Unequal orders can break that conservation, so a run may not reach these"
                      + " states."));
    }
    List<String> counters =
        model.compartments().stream()
            .filter(
                name ->
                    model.flows().stream().anyMatch(flow -> flow.to().equals(name))
                        && !model
                            .equations()
                            .with(model.equations().results())
                            .inputs()
                            .contains(name))
            .toList();
    if (endemic.isEmpty()
        && !counters.isEmpty()
        && model.flows().stream().anyMatch(flow -> flow.from().isEmpty())) {
      notes.add(
          Suggestions.list(counters)
              + " only fills up, and cannot rest while infection lasts. Replace the flows into it"
              + " by outflows to see where the rest settles.");
    }
  }

  /**
   * Returns the disease-free equilibrium.
   *
   * @throws NoAnswerException if the model has none
   */
  public Equilibrium diseaseFree() {
    return found.stream()
        .filter(state -> !state.isEndemic())
        .findFirst()
        .orElseThrow(() -> new NoAnswerException(notes.get(0)));
  }

  /**
   * Returns the endemic equilibrium.
   *
   * @throws NoAnswerException unless exactly one was found
   */
  public Equilibrium endemic() {
    List<Equilibrium> endemic = found.stream().filter(Equilibrium::isEndemic).toList();
    if (endemic.size() != 1) {
      throw new NoAnswerException(
          endemic.size()
              + " endemic equilibria were found, not one. Display them all, or pick one with"
              + " get(i).");
    }
    return endemic.get(0);
  }

  /** Returns whether it is proven that no endemic state is missing. */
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

  private void addDiseaseFree(List<Conservation.Law> laws, boolean required) {
    try {
      DiseaseFree rest = new DiseaseFree(model, laws);
      found.add(new Equilibrium(model, rest.state, rest.equations.laws.size(), rest.inContinuum));
      if (rest.inContinuum) {
        notes.add(
            "The disease-free states form a continuum. The one shown comes from the initial"
                + " population, with the infected left out.");
      }
    } catch (NoAnswerException none) {
      if (required) {
        throw none;
      }
      notes.add(String.valueOf(none.getMessage()));
    }
  }

  @Override
  public String toString() {
    return Stream.concat(found.stream().map(Equilibrium::toString), notes.stream())
        .collect(Collectors.joining("\n"));
  }
}

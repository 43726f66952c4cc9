package org.fracepi.analysis;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Parallel;
import org.fracepi.support.Suggestions;

/**
 * A model's equilibria: the disease-free one, then the endemic ones from the least infected up.
 *
 * <p>For rates that are ratios of polynomials the search is exact and exhaustive, and the values
 * are right to rounding. Otherwise Newton's iteration runs from many seeded starts, and may miss
 * some.
 */
public final class Equilibria extends AbstractList<Equilibrium> {
  private static final int STARTS = 150;

  private final Model model;
  private final List<Equilibrium> found = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final boolean exhaustive;

  /** Finds them, or says why the model has none to find. */
  public Equilibria(Model model) {
    this.model = model;
    int[] infected = DiseaseFree.infected(model);
    List<Conservation.Law> laws = DiseaseFree.lawsOf(model);
    List<double[]> endemic;
    String doubt = "";
    try {
      endemic = ExactSearch.endemicStates(model, laws);
    } catch (Polynomial.Beyond beyond) {
      doubt = String.valueOf(beyond.getMessage());
      endemic = searchByNewton(model, laws);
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
              + (model.hasOneOrder()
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

  /** The disease-free equilibrium. */
  public Equilibrium diseaseFree() {
    return found.stream()
        .filter(state -> !state.isEndemic())
        .findFirst()
        .orElseThrow(() -> new NoAnswerException(notes.get(0)));
  }

  /** The endemic equilibrium, where there is exactly one. */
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

  /** Whether it is proven that no endemic state is missing. */
  public boolean isExhaustive() {
    return exhaustive;
  }

  /** How the states were chosen and found. */
  public List<String> notes() {
    return List.copyOf(notes);
  }

  /** The model. */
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

  static List<double[]> searchByNewton(Model model, List<Conservation.Law> laws) {
    int size = model.compartments().size();
    RestEquations equations =
        new RestEquations(model, IntStream.range(0, size).toArray(), laws, model.initialState());
    List<double[]> starts =
        new ArrayList<>(equations.settle(model.initialState()).stream().toList());
    double scale =
        Math.max(Conservation.scale(model), starts.isEmpty() ? 0 : Numbers.largest(starts.get(0)));
    SplittableRandom random = new SplittableRandom(1);
    for (int k = 0; k < (size > 50 ? 8 : STARTS); k++) {
      double decades = 1 + k % 6;
      starts.add(random.doubles(size).map(u -> scale * Math.pow(10, -decades * u)).toArray());
    }
    int[] infected = DiseaseFree.infected(model);
    return Parallel.map("Seeking equilibria", starts.size(), k -> equations.solve(starts.get(k)))
        .stream()
        .flatMap(Optional::stream)
        .filter(state -> Numbers.largest(Numbers.pick(state, infected)) > 1e-11 * scale)
        .toList();
  }

  @Override
  public String toString() {
    return Stream.concat(found.stream().map(Equilibrium::toString), notes.stream())
        .collect(Collectors.joining("\n"));
  }
}

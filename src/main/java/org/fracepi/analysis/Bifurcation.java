package org.fracepi.analysis;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Parallel;
import org.fracepi.support.Suggestions;

/**
 * The equilibria as one parameter varies: solved afresh at 121 values, and at more wherever their
 * number or stability changes, which places those points to 1e-6 of the range, or to 1e-8 of it in
 * a model with delays.
 */
public final class Bifurcation {
  private static final int GRID = 121;
  private static final int HALVINGS = 14;

  /** Critical delays are sought over ranges of hundreds, and read to four decimals. */
  private static final int HALVINGS_WITH_DELAYS = 21;

  private final Model model;
  private final String parameter;
  private final String quantity;
  private final NavigableMap<Double, Equilibria> slices = new TreeMap<>();

  /**
   * Follows a quantity, such as "I", between two values of a parameter, or two factors on a whole
   * array.
   *
   * @throws IllegalArgumentException if the model lacks the parameter, or the range is empty or not
   *     allowed
   * @throws NoAnswerException if the equilibria cannot be found at some value
   */
  public Bifurcation(Model model, String parameter, double from, double to, String quantity) {
    this.model = model;
    this.parameter = parameter;
    this.quantity = quantity;
    double[] grid = Numbers.grid(parameter, from, to, GRID);
    List<Equilibria> solved = Parallel.map("Following equilibria", GRID, k -> solve(grid[k]));
    for (int k = 0; k < GRID; k++) {
      slices.put(grid[k], solved.get(k));
    }
    Parallel.map(
            "Placing bifurcations",
            GRID - 1,
            k -> refine(grid[k], solved.get(k), grid[k + 1], solved.get(k + 1)))
        .forEach(slices::putAll);
  }

  /** Returns the model, before the parameter is varied. */
  public Model model() {
    return model;
  }

  /** Returns the name of the parameter that varies. */
  public String parameter() {
    return parameter;
  }

  /** Returns the quantity that is followed. */
  public String quantity() {
    return quantity;
  }

  /** Returns the equilibria at each value of the parameter. */
  public NavigableMap<Double, Equilibria> slices() {
    return Collections.unmodifiableNavigableMap(slices);
  }

  /** Returns the values at which equilibria appear, vanish or change their stability. */
  public List<Double> points() {
    List<Double> points = new ArrayList<>();
    double apart = 1e-4 * (slices.lastKey() - slices.firstKey());
    double last = slices.firstKey();
    for (var slice : slices.tailMap(last, false).entrySet()) {
      var before = slices.lowerEntry(slice.getKey());
      if (!pattern(slice.getValue()).equals(pattern(before.getValue()))
          && slice.getKey() - last > apart) {
        last = (slice.getKey() + before.getKey()) / 2;
        points.add(last);
      }
    }
    return points;
  }

  private Map<Double, Equilibria> refine(
      double from, Equilibria atFrom, double to, Equilibria atTo) {
    Map<Double, Equilibria> added = new HashMap<>();
    if (!pattern(atFrom).equals(pattern(atTo))
        && to - from
            > (slices.lastKey() - slices.firstKey())
                / GRID
                / (1 << (model.hasDelays() ? HALVINGS_WITH_DELAYS : HALVINGS))) {
      double middle = (from + to) / 2;
      Equilibria between = solve(middle);
      added.put(middle, between);
      added.putAll(refine(from, atFrom, middle, between));
      added.putAll(refine(middle, between, to, atTo));
    }
    return added;
  }

  private Equilibria solve(double value) {
    try {
      return new Equilibria(model.varied(parameter, value));
    } catch (NoAnswerException e) {
      throw new NoAnswerException(
          "With "
              + model.variedLabel(parameter)
              + " = "
              + Numbers.format(value)
              + ": "
              + e.getMessage());
    }
  }

  private static List<Stability.Verdict> pattern(Equilibria equilibria) {
    return equilibria.stream().map(state -> state.stability().verdict()).toList();
  }

  /** Repeats what one value's verdict says, where the lines would otherwise mislead. */
  private String caveat() {
    List<Stability> all =
        slices.values().stream().flatMap(List::stream).map(Equilibrium::stability).toList();
    if (all.stream().anyMatch(Stability::isStableByFault)) {
      return " Where a real eigenvalue is above 1/c the state counts as stable, though the outbreak"
          + " grows fastest there. That is a fault of this derivative.";
    }
    List<Stability> open =
        all.stream().filter(each -> each.verdict() == Stability.Verdict.UNDECIDED).toList();
    return open.size() > GRID / 2
        ? " Changes of stability may be missing. " + open.get(open.size() / 2).explanation()
        : "";
  }

  @Override
  public String toString() {
    List<String> points = points().stream().map(value -> Numbers.format(value, 4)).toList();
    return (points.isEmpty()
            ? "The equilibria keep their number and stability over this range of "
                + model.variedLabel(parameter)
            : "Equilibria appear, vanish or change stability at "
                + model.variedLabel(parameter)
                + " = "
                + Suggestions.list(points))
        + "."
        + (slices.values().stream().allMatch(Equilibria::isExhaustive)
            ? ""
            : " The search was numerical, so a branch may be missing.")
        + caveat();
  }
}

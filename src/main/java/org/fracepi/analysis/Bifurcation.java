package org.fracepi.analysis;

import static org.fracepi.analysis.Stability.Verdict.UNDECIDED;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Parallel;
import org.fracepi.support.Suggestions;

/**
 * The equilibria as one parameter varies: solved afresh at 121 even values, at a few more towards 0
 * if the range starts near it, and wherever their number or stability changes. That places a point
 * to 1e-6 of the range (1e-8 with delays) and to 1e-5 of its own size.
 */
public final class Bifurcation {
  private static final int GRID = 121;
  private static final int TOWARDS_ZERO = 6;
  private static final double OF_RANGE = 1e-6;

  /** Critical delays are sought over ranges of hundreds, and read to four decimals. */
  private static final double OF_RANGE_WITH_DELAYS = 4e-9;

  private static final double OF_VALUE = 1e-5;

  /** Nearer to 0 than these shares of the range, rounding makes changes of its own. */
  private static final double NEAREST_EXACT = 1e-13;

  private static final double NEAREST_NUMERICAL = 1e-9;

  /** Over this share of its size a numerical search, or an undecided verdict, may blur a point. */
  private static final double BLUR = 1e-4;

  private final Model model;
  private final String parameter;
  private final String quantity;
  private final double range;
  private final NavigableMap<Double, Equilibria> slices = new TreeMap<>();
  private final List<Double> points = new ArrayList<>();

  /** Sentences on changes that are no point. */
  private final StringBuilder unplaced = new StringBuilder();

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
    range = to - from;
    double[] grid = grid(from, to);
    List<Equilibria> solved =
        Parallel.map("Following equilibria", grid.length, k -> solve(grid[k]));
    for (int k = 0; k < grid.length; k++) {
      slices.put(grid[k], solved.get(k));
    }
    Parallel.map(
            "Placing bifurcations",
            grid.length - 1,
            k -> refine(grid[k], solved.get(k), grid[k + 1], solved.get(k + 1)))
        .forEach(slices::putAll);
    collectChanges();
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
    return new ArrayList<>(points);
  }

  /** A first gap that starts near 0 spans many sizes of the parameter. */
  private double[] grid(double from, double to) {
    double[] even = Numbers.grid(parameter, from, to, GRID);
    return DoubleStream.concat(
            DoubleStream.of(even),
            DoubleStream.iterate(even[1] / 3, value -> value / 3)
                .limit(TOWARDS_ZERO)
                .filter(value -> from >= 0 && value > from))
        .sorted()
        .toArray();
  }

  private Map<Double, Equilibria> refine(
      double from, Equilibria atFrom, double to, Equilibria atTo) {
    Map<Double, Equilibria> added = new HashMap<>();
    double middle = from == 0 ? to / 16 : (from + to) / 2;
    double finest =
        Math.max(
            range * (atTo.isExhaustive() ? NEAREST_EXACT : NEAREST_NUMERICAL),
            Math.min(
                range * (model.hasDelays() ? OF_RANGE_WITH_DELAYS : OF_RANGE),
                OF_VALUE * Math.abs(middle)));
    if (!pattern(atFrom).equals(pattern(atTo))
        && to - from > finest
        && from < middle
        && middle < to) {
      Equilibria between = solve(middle);
      added.put(middle, between);
      added.putAll(refine(from, atFrom, middle, between));
      added.putAll(refine(middle, between, to, atTo));
    }
    return added;
  }

  /** An undecided verdict is no change, so each slice is compared with the last clear one. */
  private void collectChanges() {
    double known = slices.firstKey();
    double previous = known;
    for (var slice : slices.entrySet()) {
      List<Stability.Verdict> old = pattern(Objects.requireNonNull(slices.get(known)));
      List<Stability.Verdict> now = pattern(slice.getValue());
      boolean changed = old.size() != now.size() || flips(old, now);
      if (changed) {
        addChange(old.size() != now.size() ? previous : known, slice.getKey());
      }
      if (changed
          || Collections.frequency(now, UNDECIDED) <= Collections.frequency(old, UNDECIDED)) {
        known = slice.getKey();
      }
      previous = slice.getKey();
    }
  }

  private static boolean flips(List<Stability.Verdict> old, List<Stability.Verdict> now) {
    return IntStream.range(0, old.size())
        .anyMatch(
            i -> old.get(i) != now.get(i) && old.get(i) != UNDECIDED && now.get(i) != UNDECIDED);
  }

  private void addChange(double from, double to) {
    double middle = (from + to) / 2;
    double blur = Math.max(BLUR * Math.min(range, Math.abs(middle)), 2 * NEAREST_EXACT * range);
    if (from == 0 && from == slices.firstKey() && to <= NEAREST_NUMERICAL * range) {
      unplaced.append(" At 0 itself they differ from those at " + Numbers.format(to, 2) + ".");
    } else if (to - from > 10 * blur + NEAREST_NUMERICAL * range) {
      unplaced.append(
          " Stability changes between %s and %s, where it is undecided."
              .formatted(Numbers.format(from, 4), Numbers.format(to, 4)));
    } else if (points.isEmpty() || from - points.get(points.size() - 1) > blur) {
      points.add(from <= 0 && to >= 0 ? 0 : middle);
    }
  }

  private Equilibria solve(double value) {
    try {
      Equilibria states = new Equilibria(model.varied(parameter, value));
      // Judged here, so that the threads share that work too.
      states.forEach(Equilibrium::stability);
      return states;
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
    List<Stability> open = all.stream().filter(each -> each.verdict() == UNDECIDED).toList();
    return open.size() > GRID / 2
        ? " Changes of stability may be missing. " + open.get(open.size() / 2).explanation()
        : "";
  }

  @Override
  public String toString() {
    return (points.isEmpty()
            ? (unplaced.isEmpty()
                    ? "The equilibria keep their number and stability at the %d values of %s tried"
                    : "No change could be placed among the %d values of %s tried")
                .formatted(slices.size(), model.variedLabel(parameter))
            : "Equilibria appear, vanish or change stability at "
                + model.variedLabel(parameter)
                + " = "
                + Suggestions.list(points.stream().map(value -> Numbers.format(value, 4)).toList()))
        + "."
        + unplaced
        + (slices.values().stream().allMatch(Equilibria::isExhaustive)
            ? ""
            : " The search was numerical, so a branch may be missing.")
        + caveat()
        + model.structure().orderWarning().map(warning -> " " + warning).orElse("");
  }
}

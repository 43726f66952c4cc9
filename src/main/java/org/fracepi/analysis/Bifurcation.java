package org.fracepi.analysis;

import static org.fracepi.analysis.Stability.Verdict.UNDECIDED;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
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

  /** A change at a value, with the equilibria on both sides of it. */
  private record Point(double value, Equilibria before, Equilibria after) {
    BifurcationKind.Change change() {
      return BifurcationKind.between(before, after);
    }
  }

  private final Model model;
  private final String parameter;
  private final String quantity;
  private final double range;
  private final NavigableMap<Double, Equilibria> slices = new TreeMap<>();
  private final List<Point> points = new ArrayList<>();

  /** This diagram against its parameter: itself, unless it is drawn against R0. */
  private final Bifurcation plain;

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
    plain = this;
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

  /** The same diagram against R0. */
  private Bifurcation(Bifurcation plain) {
    this.plain = plain;
    model = plain.model;
    parameter = plain.parameter;
    quantity = plain.quantity;
    range = plain.range;
    List<Double> values = List.copyOf(plain.slices.keySet());
    List<Double> r0s = Parallel.map("Finding R0", values.size(), k -> r0At(values.get(k)));
    double trend = r0s.get(r0s.size() - 1) - r0s.get(0);
    for (int k = 0; k < values.size(); k++) {
      // Slices that place a point can be too close for R0 to tell them apart.
      double step = k == 0 ? trend : r0s.get(k) - r0s.get(k - 1);
      boolean apart = k == 0 || values.get(k) - values.get(k - 1) > range / (2 * GRID);
      if (apart && step * Math.signum(trend) <= 1e-12 * r0s.get(k)) {
        throw new NoAnswerException(
            ("R0 does not rise or fall steadily with %s (see near %s), so it cannot be the axis."
                    + " Narrow the range, or vary a parameter such as the rate of transmission.")
                .formatted(model.variedLabel(parameter), Numbers.format(values.get(k), 4)));
      }
      slices.put(r0s.get(k), Objects.requireNonNull(plain.slices.get(values.get(k))));
    }
    plain.points.forEach(at -> points.add(new Point(r0At(at.value), at.before, at.after)));
    points.sort(Comparator.comparingDouble(Point::value));
    if (!plain.unplaced.isEmpty()) {
      unplaced.append(" In terms of " + model.variedLabel(parameter) + ":" + plain.unplaced);
    }
  }

  /**
   * Returns the same diagram with "R0" along its axis, or with the parameter again. Its points and
   * slices are then at values of that.
   *
   * @throws IllegalArgumentException if the axis is neither
   * @throws NoAnswerException unless R0 rises or falls steadily with the parameter
   */
  public Bifurcation against(String axis) {
    if (parameter.equals(axis)) {
      return plain;
    }
    if (!List.of("R0", "R_0", "R₀").contains(String.valueOf(axis))) {
      throw new IllegalArgumentException(
          "The diagram cannot be drawn against '%s'. Give \"R0\" or \"%s\"."
              .formatted(axis, parameter));
    }
    return new Bifurcation(plain);
  }

  /**
   * Returns whether R0 is along the axis.
   *
   * @hidden
   */
  public boolean isAgainstR0() {
    return !plain.equals(this);
  }

  private double r0At(double value) {
    try {
      return new ReproductionNumber(model.varied(parameter, value)).value();
    } catch (NoAnswerException e) {
      throw failure(value, e);
    }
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
    return new ArrayList<>(points.stream().map(Point::value).toList());
  }

  /** Returns the name of each point: "transcritical", "fold", "Hopf" or "other". */
  public List<String> kinds() {
    return points.stream().map(point -> point.change().kind().title).toList();
  }

  /**
   * Returns the quantity at each point, in the equilibrium that changes there.
   *
   * @hidden
   */
  public List<Double> heights() {
    return points.stream().map(point -> point.change().state().at(quantity)).toList();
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
      List<Stability.Verdict> old = pattern(slice(known));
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
    } else {
      Point point =
          points.isEmpty() || from - points.get(points.size() - 1).value > blur
              ? new Point(from <= 0 && to >= 0 ? 0 : middle, slice(from), slice(to))
              : points.remove(points.size() - 1);
      points.add(new Point(point.value, point.before, slice(to)));
    }
  }

  private Equilibria slice(double value) {
    return Objects.requireNonNull(slices.get(value));
  }

  private Equilibria solve(double value) {
    try {
      Equilibria states = new Equilibria(model.varied(parameter, value));
      // Judged here, so that the threads share that work too.
      states.forEach(Equilibrium::stability);
      return states;
    } catch (NoAnswerException e) {
      throw failure(value, e);
    }
  }

  private NoAnswerException failure(double value, NoAnswerException cause) {
    return new NoAnswerException(
        "With %s = %s: %s"
            .formatted(model.variedLabel(parameter), Numbers.format(value), cause.getMessage()));
  }

  private String meanings() {
    StringBuilder text = new StringBuilder();
    for (Point point : points) {
      BifurcationKind kind = point.change().kind();
      if (kind != BifurcationKind.OTHER) {
        text.append(
            " At %s is a %s bifurcation: %s."
                .formatted(Numbers.format(point.value, 4), kind.title, kind.meaning));
      }
    }
    return text.toString();
  }

  private static List<Stability.Verdict> pattern(Equilibria equilibria) {
    return equilibria.stream().map(state -> state.stability().verdict()).toList();
  }

  /** Repeats what one value's verdict says, where the lines would otherwise mislead. */
  private String caveat() {
    List<Stability> all =
        slices.values().stream().flatMap(List::stream).map(Equilibrium::stability).toList();
    if (all.stream().anyMatch(Stability::isStableByFault)) {
      return " Where a real eigenvalue is above "
          + Stability.reach(model())
          + " the state counts as stable, though the outbreak"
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
                + (isAgainstR0() ? "R0" : model.variedLabel(parameter))
                + " = "
                + Suggestions.list(
                    points().stream().map(value -> Numbers.format(value, 4)).toList()))
        + "."
        + meanings()
        + unplaced
        + (slices.values().stream().allMatch(Equilibria::isExhaustive)
            ? ""
            : " The search was numerical, so a branch may be missing.")
        + caveat()
        + model.structure().textWarning().map(warning -> " " + warning).orElse("");
  }
}

package org.fracepi.view.internal.sliders;

import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.analysis.Equilibria;
import org.fracepi.analysis.ReproductionNumber;
import org.fracepi.analysis.Stability;
import org.fracepi.expression.Names;
import org.fracepi.model.Derivative;
import org.fracepi.model.Model;
import org.fracepi.simulation.Peak;
import org.fracepi.simulation.Trajectory;
import org.fracepi.simulation.internal.Measure;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;
import org.fracepi.view.internal.Groups;
import org.fracepi.view.internal.Labels;
import org.fracepi.view.internal.chart.Axis;
import org.fracepi.view.internal.chart.Palette;
import org.fracepi.view.internal.chart.Panel;
import org.fracepi.view.internal.chart.PanelGrid;
import org.fracepi.view.internal.chart.Series;
import org.fracepi.view.internal.page.Page;
import org.fracepi.view.internal.page.Text;

/** The frames of a model's sliders: curves over their faint starting ones, and key numbers. */
public final class LiveRun {
  /** What is shown at one position of the sliders, and its key numbers as plain text. */
  public record Frame(Page page, String text) {}

  private static final double HEADROOM = 1.5;
  private static final int MOST_CURVES = 8;

  /** With more compartments than these, the analysis would keep a slider waiting. */
  private static final int MOST_FOR_EQUILIBRIA = 24;

  private static final int MOST_FOR_R0 = 300;

  private final Model start;
  private final double days;
  private final Trajectory first;
  private final String watched;

  /** The quantities in each panel. One that has a line for each group stands alone. */
  private final List<List<String>> panels;

  private final List<List<Series>> references;

  /** The top of each axis. It moves only when a curve would leave the picture. */
  private final double[] tops;

  public LiveRun(Model start, double days, List<String> quantities) {
    this.start = start;
    this.days = days;
    List<String> infected = Groups.totals(start.infected());
    List<String> healthy =
        Groups.totals(start.compartments()).stream()
            .filter(name -> !infected.contains(name))
            .toList();
    Map<Boolean, List<String>> byGroup =
        quantities.stream()
            .collect(
                Collectors.partitioningBy(quantity -> !Groups.each(start, quantity).isEmpty()));
    panels =
        (quantities.isEmpty()
                ? Stream.of(healthy, infected)
                : Stream.concat(
                    Stream.of(byGroup.getOrDefault(false, List.of())),
                    byGroup.getOrDefault(true, List.of()).stream().map(List::of)))
            .filter(names -> !names.isEmpty())
            .map(names -> names.stream().limit(MOST_CURVES).toList())
            .toList();
    watched = quantities.isEmpty() ? Labels.watched(start) : quantities.get(0);
    first = new Trajectory(start, days);
    references =
        panels.stream()
            .map(
                names ->
                    curves(first, names).stream()
                        .map(
                            curve ->
                                curve.restyled(
                                    "", Palette.pale(curve.colour, 0.6), Series.Mark.THIN))
                        .toList())
            .toList();
    tops = new double[panels.size()];
  }

  public Frame show(Model model) {
    Trajectory run = model.equals(start) ? first : new Trajectory(model, days);
    List<Panel> drawn = new ArrayList<>();
    for (int k = 0; k < panels.size(); k++) {
      List<Series> series = new ArrayList<>(references.get(k));
      series.addAll(curves(run, panels.get(k)));
      String quantity = panels.get(k).get(0);
      String units =
          Groups.writtenOut(start, panels.get(k)).stream()
              .limit(MOST_CURVES)
              .map(name -> Labels.unit(start, name))
              .distinct()
              .collect(Collectors.joining(", "));
      double lowest =
          series.stream().flatMapToDouble(curve -> Arrays.stream(curve.ys)).min().orElse(0);
      double top = top(k, series, model.equals(start));
      drawn.add(
          new Panel(
              Groups.each(start, quantity).isEmpty() ? "" : Labels.title(start, quantity),
              null,
              Axis.time(start),
              Axis.of(units).between(lowest < -1e-6 * top ? lowest : 0, top),
              series));
    }
    int size = model.compartments().size();
    List<String> lines = new ArrayList<>();
    if (size <= MOST_FOR_R0) {
      lines.add(
          orReason(
              "R₀",
              () -> "R₀ = " + Numbers.format(new ReproductionNumber(model).value(), 4) + "."));
    }
    lines.add(highestPeak(run) + ".");
    lines.add(
        size <= MOST_FOR_EQUILIBRIA
            ? orReason("stable equilibrium", () -> stableStates(model))
            : "For the equilibria%s of so large a model, call equilibria%s on the explorer's model()."
                .formatted(size > MOST_FOR_R0 ? " or R₀" : "", size > MOST_FOR_R0 ? " or r0" : ""));
    Derivative derivative = model.derivative();
    if (derivative.kind() != Derivative.Kind.CAPUTO
        && derivative.hasOneOrder()
        && derivative.order() == 1
        && derivative.dimension() == 1
        && derivative.normalisation() == 1) {
      lines.add("At order 1 this is the ordinary derivative. Lower the order to see a difference.");
    }
    panels.stream()
        .flatMap(names -> Groups.writtenOut(start, names).stream())
        .flatMap(quantity -> run.warnings(quantity).stream())
        .distinct()
        .limit(MOST_CURVES)
        .forEach(warning -> lines.add("Warning: " + warning));
    Page page =
        new Page().chart(new PanelGrid("", drawn, Math.min(2, drawn.size()), 240, List.of()));
    return new Frame(page.paragraph(Text.lines(lines)), String.join("\n", lines));
  }

  /** Of a quantity with a line for each group, that of the group that rises highest. */
  private Peak highestPeak(Trajectory run) {
    return Groups.writtenOut(start, List.of(watched)).stream()
        .map(run::peak)
        .max(Comparator.comparingDouble(Peak::value))
        .orElseThrow();
  }

  private synchronized double top(int panel, List<Series> series, boolean atStart) {
    double highest =
        series.stream().mapToDouble(curve -> Numbers.largest(curve.ys)).max().orElse(0);
    if (atStart || highest > tops[panel]) {
      boolean onlyFalls =
          atStart && series.stream().anyMatch(curve -> curve.ys[0] >= 0.9 * highest);
      tops[panel] = highest == 0 ? 1 : highest * (onlyFalls ? 1.1 : HEADROOM);
    }
    return tops[panel];
  }

  private List<Series> curves(Trajectory run, List<String> names) {
    Map<String, String> each = Groups.each(start, names.get(0));
    if (!each.isEmpty()) {
      return Series.byGroup(run, each);
    }
    boolean hasOwnColours =
        Groups.totals(start.compartments()).containsAll(names)
            || names.stream().anyMatch(quantity -> new Measure(start, quantity).isCount());
    List<Color> colours =
        hasOwnColours
            ? Palette.apart(start, names)
            : IntStream.range(0, names.size()).mapToObj(Palette::series).toList();
    return IntStream.range(0, names.size())
        .mapToObj(
            k ->
                Series.of(
                    Labels.title(start, names.get(k)),
                    run,
                    names.get(k),
                    colours.get(k),
                    Series.Mark.LINE))
        .toList();
  }

  private static String stableStates(Model model) {
    Equilibria all = new Equilibria(model);
    List<String> stable =
        all.stream()
            .filter(state -> state.stability().verdict() == Stability.Verdict.STABLE)
            .map(
                state ->
                    !state.isEndemic()
                        ? "disease-free"
                        : "endemic, with "
                            + Suggestions.list(
                                Groups.totals(model.infected()).stream()
                                    .map(
                                        name ->
                                            Names.pretty(name)
                                                + " = "
                                                + Numbers.format(state.at(name), 4))
                                    .toList()))
            .toList();
    boolean undecided =
        all.stream().anyMatch(state -> state.stability().verdict() == Stability.Verdict.UNDECIDED);
    String none =
        all.size() == 1 && all.isExhaustive() && !all.get(0).isEndemic()
            ? "none endemic, and this disease-free state is unstable"
            : "none found";
    return "Stable equilibrium: "
        + (stable.isEmpty()
            ? (undecided ? "undecided at these values" : none)
            : String.join("; or ", stable))
        + ".";
  }

  /** The first sentence of the reason is enough beside a slider. */
  private static String orReason(String what, Supplier<String> line) {
    try {
      return line.get();
    } catch (NoAnswerException e) {
      return "No "
          + what
          + ": "
          + String.valueOf(e.getMessage()).replaceFirst("(?s)(?<=\\.) [A-Z].*", "");
    }
  }
}

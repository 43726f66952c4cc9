package org.fracepi.view.internal.sliders;

import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.analysis.Equilibria;
import org.fracepi.analysis.ReproductionNumber;
import org.fracepi.analysis.Stability;
import org.fracepi.expression.Names;
import org.fracepi.model.Model;
import org.fracepi.simulation.Trajectory;
import org.fracepi.simulation.internal.Measure;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;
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

  private final Model start;
  private final double days;
  private final String watched;
  private final List<List<String>> groups;
  private final List<List<Series>> references;

  /** The top of each axis. It moves only when a curve would leave the picture. */
  private final double[] tops;

  public LiveRun(Model start, double days, List<String> quantities) {
    this.start = start;
    this.days = days;
    List<String> infected = start.infected();
    List<String> healthy =
        start.compartments().stream().filter(name -> !infected.contains(name)).toList();
    groups =
        (quantities.isEmpty() ? Stream.of(healthy, infected) : Stream.of(quantities))
            .filter(group -> !group.isEmpty())
            .map(group -> group.stream().limit(MOST_CURVES).toList())
            .toList();
    List<String> candidates = groups.get(groups.size() - 1);
    watched =
        quantities.isEmpty()
            ? candidates.stream()
                .filter(name -> name.startsWith("I"))
                .findFirst()
                .orElse(candidates.get(0))
            : quantities.get(0);
    Trajectory run = new Trajectory(start, days);
    references =
        groups.stream()
            .map(
                group ->
                    curves(run, group).stream()
                        .map(
                            curve ->
                                curve.restyled(
                                    "", Palette.pale(curve.colour, 0.6), Series.Mark.THIN))
                        .toList())
            .toList();
    tops = new double[groups.size()];
  }

  public Frame show(Model model) {
    Trajectory run = new Trajectory(model, days);
    List<Panel> panels = new ArrayList<>();
    for (int k = 0; k < groups.size(); k++) {
      List<Series> series = new ArrayList<>(references.get(k));
      series.addAll(curves(run, groups.get(k)));
      String units =
          groups.get(k).stream()
              .map(name -> Labels.unit(start, name))
              .distinct()
              .collect(Collectors.joining(", "));
      double lowest =
          series.stream().flatMapToDouble(curve -> Arrays.stream(curve.ys)).min().orElse(0);
      double top = top(k, series, model.equals(start));
      panels.add(
          new Panel(
              Axis.time(start),
              Axis.of(units).between(lowest < -1e-6 * top ? lowest : 0, top),
              series));
    }
    List<String> lines =
        new ArrayList<>(
            List.of(
                orReason(
                    "R₀",
                    () -> "R₀ = " + Numbers.format(new ReproductionNumber(model).value(), 4) + "."),
                run.peak(watched) + ".",
                orReason("stable equilibrium", () -> stableStates(model))));
    groups.stream()
        .flatMap(List::stream)
        .flatMap(quantity -> run.warnings(quantity).stream())
        .distinct()
        .forEach(warning -> lines.add("Warning: " + warning));
    Page page = new Page().chart(new PanelGrid("", panels, panels.size(), 240, List.of()));
    return new Frame(page.paragraph(Text.lines(lines)), String.join("\n", lines));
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

  private List<Series> curves(Trajectory run, List<String> group) {
    boolean hasOwnColours =
        start.compartments().containsAll(group)
            || group.stream().anyMatch(quantity -> new Measure(start, quantity).isCount());
    List<Color> colours =
        hasOwnColours
            ? Palette.apart(start, group)
            : IntStream.range(0, group.size()).mapToObj(Palette::series).toList();
    return IntStream.range(0, group.size())
        .mapToObj(
            k ->
                Series.of(
                    Labels.title(start, group.get(k)),
                    run,
                    group.get(k),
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
                                model.infected().stream()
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

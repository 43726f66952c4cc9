package org.fracepi.view;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.fracepi.expression.Names;
import org.fracepi.model.Derivative;
import org.fracepi.model.Model;
import org.fracepi.simulation.Sweep;
import org.fracepi.simulation.Trajectory;
import org.fracepi.support.Numbers;
import org.fracepi.view.internal.Groups;
import org.fracepi.view.internal.Labels;
import org.fracepi.view.internal.RunNames;
import org.fracepi.view.internal.chart.Axis;
import org.fracepi.view.internal.chart.Palette;
import org.fracepi.view.internal.chart.Panel;
import org.fracepi.view.internal.chart.PanelGrid;
import org.fracepi.view.internal.chart.Series;

/** Charts of runs and sweeps, as small multiples. */
public final class RunPlots {
  /** Unless asked for more, a large model shows only so many compartments. */
  private static final int MOST_SHOWN = 24;

  private RunPlots() {}

  /**
   * Returns a chart with a panel for each quantity, or for each compartment if none is named. With
   * groups a compartment is its total, and "I[a]" has a line for each group.
   *
   * @throws IllegalArgumentException if a quantity cannot be read in the model, or there are over
   *     60
   */
  public static Figure of(Trajectory run, String... quantities) {
    Model model = run.model();
    List<String> shown = chosen(model, quantities);
    List<Panel> panels = shown.stream().map(quantity -> panel(run, quantity)).toList();
    return new Figure(
        titled(Labels.orders(run), model, quantities),
        panels,
        PanelGrid.columnsFor(panels.size()),
        0,
        warnings(run, Groups.writtenOut(model, shown)));
  }

  private static Panel panel(Trajectory run, String quantity) {
    Model model = run.model();
    Map<String, String> each = Groups.each(model, quantity);
    if (each.isEmpty()) {
      return panel(
          model,
          quantity,
          "",
          List.of(Series.of("", run, quantity, Palette.of(model, quantity), Series.Mark.LINE)));
    }
    String array = Names.array(quantity.strip());
    return new Panel(
        Labels.title(model, model.declares(array) && model.rank(array) == 1 ? array : quantity),
        null,
        Axis.time(model),
        Axis.of(Labels.unit(model, each.values().iterator().next())),
        Series.byGroup(run, each));
  }

  /**
   * Returns a chart with a line for each value of the first varied name; the second gives each
   * value its own panels.
   *
   * @throws IllegalArgumentException if a quantity cannot be read in the model, or there would be
   *     over 60 panels
   */
  public static Figure of(Sweep sweep, String... quantities) {
    Model model = sweep.runs().get(0).model();
    List<Model> models = sweep.runs().stream().map(Trajectory::model).toList();
    List<String> shown = Groups.writtenOut(model, chosen(model, quantities));
    Sweep.Axis lines = sweep.axes().get(0);
    int groups = sweep.runs().size() / lines.values().size();
    List<Panel> panels = new ArrayList<>();
    for (int group = 0; group < groups; group++) {
      for (String quantity : shown) {
        List<Series> series = new ArrayList<>();
        for (int k = 0; k < lines.values().size(); k++) {
          Trajectory run = sweep.runs().get(k * groups + group);
          series.add(
              Series.of(
                  setting(model, lines, k),
                  run,
                  quantity,
                  Palette.ramp(k, lines.values().size()),
                  Series.Mark.LINE));
        }
        panels.add(
            panel(
                model,
                quantity,
                sweep.axes().size() == 1 ? "" : setting(model, sweep.axes().get(1), group),
                series,
                models));
      }
    }
    int columns =
        groups > 1 && shown.size() > 1 && shown.size() <= 3
            ? shown.size()
            : PanelGrid.columnsFor(shown.size() == 1 ? groups : shown.size());
    return new Figure(
        titled(sharedTitle(models), model, quantities),
        groups > 1 ? sharingAxes(panels, shown.size()) : panels,
        columns,
        0,
        warnings(sweep, shown));
  }

  /**
   * Returns a chart with a line for each run, named by what differs between them. There is a panel
   * for each quantity, or for each compartment if none is named; a run that lacks one is left out
   * of its panel.
   *
   * @throws IllegalArgumentException if there are no runs, they count time in different units, or
   *     none of them has a quantity
   */
  public static Figure of(List<Trajectory> runs, String... quantities) {
    if (runs.isEmpty()) {
      throw new IllegalArgumentException(
          "The list of runs is empty. Add a run, as in simulate(m, 300).");
    }
    if (runs.size() == 1) {
      return of(runs.get(0), quantities);
    }
    List<Model> models = runs.stream().map(Trajectory::model).toList();
    List<String> units =
        models.stream().map(model -> model.timeUnit().plural()).distinct().toList();
    if (units.size() > 1) {
      throw new IllegalArgumentException(
          "The runs count time in %s. Plot them apart, or write the models in one unit."
              .formatted(String.join(" and in ", units)));
    }
    List<String> names = RunNames.of(runs);
    List<String> shown =
        models.stream()
            .flatMap(model -> Groups.writtenOut(model, chosen(model, quantities)).stream())
            .distinct()
            .toList();
    List<Panel> panels = new ArrayList<>();
    Set<String> warnings = new LinkedHashSet<>();
    for (String quantity : shown) {
      List<Integer> having = having(models, quantity);
      List<Series> series = new ArrayList<>();
      for (int k : having) {
        // Dashes keep a curve in sight where it lies on another, and in grey print.
        series.add(
            Series.of(names.get(k), runs.get(k), quantity, Palette.series(k), Series.Mark.line(k)));
        warnings(runs.get(k), List.of(quantity))
            .forEach(warning -> warnings.add("With " + names.get(k) + ": " + warning));
      }
      panels.add(
          panel(
              models.get(having.get(0)),
              quantity,
              "",
              series,
              having.stream().map(models::get).toList()));
    }
    return new Figure(
        titled(
            sharedTitle(runs.stream().flatMap(run -> run.pieces().values().stream()).toList()),
            models.get(0),
            quantities),
        panels,
        PanelGrid.columnsFor(panels.size()),
        0,
        List.copyOf(warnings));
  }

  /**
   * Returns a chart of two or more runs, as {@link #of(List, String...)} does.
   *
   * @param more further runs, and the names of quantities
   * @throws IllegalArgumentException if one of those is neither
   * @hidden
   */
  public static Figure compare(Trajectory run, Trajectory other, Object... more) {
    List<Trajectory> runs = new ArrayList<>(List.of(run, other));
    List<String> quantities = new ArrayList<>();
    for (Object next : more) {
      if (next instanceof Trajectory further) {
        runs.add(further);
      } else if (next instanceof String quantity) {
        quantities.add(quantity);
      } else {
        throw new IllegalArgumentException(
            "plot was given %s. Give runs, then names in quotes, as in plot(run, other, \"I\")."
                .formatted(next instanceof Model ? "a model that has not been simulated" : next));
      }
    }
    return of(runs, quantities.toArray(String[]::new));
  }

  /** The numbers of the models in which a quantity can be read. If none can, the first says why. */
  private static List<Integer> having(List<Model> models, String quantity) {
    List<Integer> having = new ArrayList<>();
    List<IllegalArgumentException> refusals = new ArrayList<>();
    for (int k = 0; k < models.size(); k++) {
      try {
        Labels.unit(models.get(k), quantity);
        having.add(k);
      } catch (IllegalArgumentException refusal) {
        refusals.add(refusal);
      }
    }
    if (having.isEmpty()) {
      throw refusals.get(0);
    }
    return having;
  }

  /** What the legend does not have to say, since all runs agree on it. */
  private static String sharedTitle(List<Model> models) {
    Model first = models.get(0);
    Predicate<Function<Model, ?>> shared =
        trait -> models.stream().map(trait).distinct().count() == 1;
    List<String> parts = new ArrayList<>();
    if (first.derivative().kind() != Derivative.Kind.CAPUTO
        && shared.test(model -> model.derivative().kind())) {
      parts.add(
          shared.test(Labels::derivativeName)
              ? Labels.derivativeName(first)
              : first.derivative().kind().toString());
    }
    if (shared.test(Labels::ordersAlone)) {
      parts.add(Labels.ordersAlone(first));
    }
    return Labels.capitalised(String.join(", ", parts));
  }

  /** The sweep's own, and those about the quantities of the first run that has any. */
  private static List<String> warnings(Sweep sweep, List<String> quantities) {
    List<String> all = new ArrayList<>(sweep.warnings());
    for (int k = 0; k < sweep.runs().size(); k++) {
      Trajectory run = sweep.runs().get(k);
      String values = settings(sweep, k, Model::variedLabel);
      List<String> own =
          warnings(run, quantities).stream()
              .filter(warning -> !run.warnings().contains(warning))
              .toList();
      own.forEach(warning -> all.add("With " + values + ": " + warning));
      if (!own.isEmpty()) {
        break;
      }
    }
    return all;
  }

  /** The values of one of a sweep's runs. The last name varies fastest. */
  static String settings(Sweep sweep, int run, BiFunction<Model, String, String> label) {
    List<String> settings = new ArrayList<>();
    int stride = sweep.runs().size();
    for (Sweep.Axis axis : sweep.axes()) {
      stride /= axis.values().size();
      settings.add(
          label.apply(sweep.runs().get(run).model(), axis.name())
              + " = "
              + Numbers.format(axis.values().get(run / stride % axis.values().size())));
    }
    return String.join(", ", settings);
  }

  private static List<String> warnings(Trajectory run, List<String> quantities) {
    return quantities.stream()
        .flatMap(quantity -> run.warnings(quantity).stream())
        .distinct()
        .toList();
  }

  static Panel panel(Model model, String quantity, String setting, List<Series> series) {
    return panel(model, quantity, setting, series, List.of(model));
  }

  private static Panel panel(
      Model model, String quantity, String setting, List<Series> series, List<Model> all) {
    String title =
        setting.isEmpty()
            ? Labels.title(model, quantity)
            : (model.declares(quantity) ? Names.pretty(quantity) : Labels.title(model, quantity))
                + " at "
                + setting;
    return new Panel(
        title,
        Palette.of(model, quantity),
        Axis.time(model),
        Axis.of(Labels.unit(all, quantity)),
        series);
  }

  /** Panels of one quantity get the same scale, so that they can be compared by eye. */
  private static List<Panel> sharingAxes(List<Panel> panels, int quantities) {
    return IntStream.range(0, panels.size())
        .mapToObj(
            k -> {
              Panel panel = panels.get(k);
              double[] limits =
                  panel
                      .y()
                      .limits(
                          IntStream.iterate(
                                  k % quantities,
                                  other -> other < panels.size(),
                                  other -> other + quantities)
                              .mapToObj(panels::get)
                              .flatMap(other -> other.series().stream())
                              .map(series -> series.ys));
              return panel.with(panel.x(), panel.y().between(limits[0], limits[1]));
            })
        .toList();
  }

  private static String setting(Model model, Sweep.Axis axis, int index) {
    return Labels.varied(model, axis.name()) + " = " + Numbers.format(axis.values().get(index), 4);
  }

  private static List<String> chosen(Model model, String... quantities) {
    return quantities.length > 0
        ? List.of(quantities)
        : Groups.totals(model.compartments()).stream().limit(MOST_SHOWN).toList();
  }

  /** A title, with what was chosen for a user who named no quantity. */
  private static String titled(String title, Model model, String... quantities) {
    int count = Groups.totals(model.compartments()).size();
    if (quantities.length > 0) {
      return title;
    }
    String totals =
        model.groups().isEmpty() ? "" : (title.isEmpty() ? "" : ", ") + "all groups together";
    return Labels.capitalised(
        (title
                + totals
                + (count > MOST_SHOWN
                    ? " (the first " + MOST_SHOWN + " of " + count + " compartments)"
                    : ""))
            .strip());
  }
}

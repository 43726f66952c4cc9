package org.fracepi.view;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.fracepi.analysis.Bifurcation;
import org.fracepi.analysis.BoundedRun;
import org.fracepi.analysis.Claims;
import org.fracepi.analysis.Derivation;
import org.fracepi.analysis.EffectiveR;
import org.fracepi.analysis.Equilibria;
import org.fracepi.analysis.Equilibrium;
import org.fracepi.analysis.Formula;
import org.fracepi.analysis.LyapunovCheck;
import org.fracepi.analysis.LyapunovFunction;
import org.fracepi.analysis.Positivity;
import org.fracepi.analysis.Prcc;
import org.fracepi.analysis.R0Map;
import org.fracepi.analysis.ReproductionNumber;
import org.fracepi.analysis.Scenarios;
import org.fracepi.analysis.Sensitivity;
import org.fracepi.analysis.Stability;
import org.fracepi.chance.Histogram;
import org.fracepi.chance.Outbreaks;
import org.fracepi.control.OptimalControl;
import org.fracepi.fit.Fit;
import org.fracepi.fit.Forecast;
import org.fracepi.homotopy.Oham;
import org.fracepi.homotopy.OhamOrders;
import org.fracepi.homotopy.OhamSteps;
import org.fracepi.model.Model;
import org.fracepi.simulation.Sweep;
import org.fracepi.simulation.Trajectory;
import org.fracepi.support.NoAnswerException;
import org.fracepi.view.internal.page.Page;
import org.fracepi.view.internal.page.Part;
import org.fracepi.view.internal.page.TableText;
import org.fracepi.view.internal.page.Text;
import org.fracepi.view.internal.results.ContourPlot;
import org.fracepi.view.internal.results.DerivationPage;
import org.fracepi.view.internal.results.EquilibriumPages;
import org.fracepi.view.internal.results.ModelView;
import org.fracepi.view.internal.results.R0Pages;
import org.fracepi.view.internal.results.R0Plots;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.internal.chartpart.Chart;
import tech.tablesaw.api.Row;
import tech.tablesaw.api.Table;

/** Knows how each kind of result is displayed. */
public final class Views {
  private static final Map<Class<?>, Function<Object, Rendering>> VIEWS = new LinkedHashMap<>();

  static {
    add(Model.class, ModelView::render);
    add(Rendering.class, finished -> finished);
    add(Explorer.class, each -> each.still(each.frame(each.settings()), each.settings()));
    add(Figure.class, Rendering::of);
    add(Picture.class, Rendering::of);
    add(double[][].class, MatrixPlots::render);
    add(Chart.class, chart -> Rendering.of(Picture.of(chart)));
    add(Trajectory.class, run -> Rendering.of(RunPlots.of(run)).with("text/plain", run.toString()));
    add(
        Sweep.class,
        sweep -> Rendering.of(RunPlots.of(sweep)).with("text/plain", sweep.toString()));
    add(Oham.class, OhamView::render);
    add(OhamSteps.class, OhamView::render);
    add(OhamOrders.class, OhamView::render);
    addPage(Fit.class, FitView::page);
    addPage(Forecast.class, FitView::page);
    addPage(Outbreaks.class, OutbreaksView::page);
    addPage(Histogram.class, OutbreaksView::page);
    addPage(OptimalControl.class, ControlView::page);
    add(Table.class, table -> Rendering.of(new Page().table(table), TableText.plain(table)));
    addPage(Claims.class, Views::claims);
    add(Report.class, Report::rendering);
    addPage(Scenarios.class, scenarios -> new Page().table(scenarios.table()));
    add(ReproductionNumber.class, R0Pages::r0);
    addPage(Derivation.class, DerivationPage::of);
    addPage(LyapunovFunction.class, function -> DerivationPage.of(function.steps()));
    addPage(Formula.class, DerivationPage::of);
    addPage(Equilibria.class, EquilibriumPages::equilibria);
    addPage(Equilibrium.class, EquilibriumPages::equilibrium);
    addPage(Stability.class, EquilibriumPages::stability);
    addPage(Positivity.class, EquilibriumPages::positivity);
    addPage(BoundedRun.class, EquilibriumPages::bound);
    addPage(LyapunovCheck.class, EquilibriumPages::lyapunov);
    addPage(Sensitivity.class, R0Pages::sensitivity);
    addPage(Prcc.class, R0Pages::prcc);
    addPage(
        EffectiveR.class,
        along -> new Page().chart(R0Plots.effectiveR(along).grid).text(along + "."));
    addPage(
        Bifurcation.class,
        diagram ->
            new Page().chart(AnalysisPlots.bifurcation(diagram).grid).text(diagram.toString()));
    addPage(R0Map.class, map -> new Page().chart(ContourPlot.of(map).grid).text(map.toString()));
  }

  private Views() {}

  /**
   * Returns the classes that have a display of their own.
   *
   * @hidden
   */
  public static Set<Class<?>> types() {
    return Collections.unmodifiableSet(VIEWS.keySet());
  }

  /**
   * Returns the display of any result; its text if there is nothing better.
   *
   * @throws NoAnswerException if it needs a picture and Java finds no font
   */
  public static Rendering render(@Nullable Object result) {
    for (var view : VIEWS.entrySet()) {
      if (result != null && view.getKey().isInstance(result)) {
        return view.getValue().apply(result);
      }
    }
    String text = String.valueOf(result);
    return Rendering.of(new Page().preformatted(text), Map.of("text/plain", text), Map.of());
  }

  /**
   * Returns the display of a progress bar.
   *
   * @hidden
   */
  public static Rendering progress(String label, double fraction) {
    long percent = Math.round(100 * fraction);
    String text = label + ": " + percent + "%";
    return Rendering.of(new Page().add(new Part.ProgressBar(percent, text)), text);
  }

  /** The rows that differ are bold, which shows in grey print too. */
  private static Page claims(Claims claims) {
    Table table = claims.table();
    List<List<Text>> rows = new ArrayList<>();
    for (Row row : table) {
      Function<String, Text> style =
          row.getString("verdict").equals("differs") ? Text::ofBold : Text::of;
      rows.add(table.columnNames().stream().map(row::getString).map(style).toList());
    }
    return new Page().heading(table.name()).table(table.columnNames(), rows);
  }

  private static <T> void add(Class<T> type, Function<T, Rendering> view) {
    VIEWS.put(type, result -> view.apply(type.cast(result)));
  }

  private static <T> void addPage(Class<T> type, Function<T, Page> view) {
    add(type, result -> Rendering.of(view.apply(result), result));
  }
}

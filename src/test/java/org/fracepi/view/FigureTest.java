package org.fracepi.view;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.fracepi.FracEpi.adamsBashforthMoulton;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.chart;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.plot;
import static org.fracepi.FracEpi.simulate;
import static org.fracepi.FracEpi.sweep;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.fracepi.model.Model;
import org.fracepi.simulation.Trajectory;
import org.fracepi.view.internal.chart.Lettering;
import org.fracepi.view.internal.chart.Palette;
import org.fracepi.view.internal.chart.Scripts;
import org.fracepi.view.internal.chart.Scripts.Level;
import org.fracepi.view.internal.chart.Scripts.Run;
import org.fracepi.view.internal.chart.Series;
import org.fracepi.view.internal.chart.Sheet;
import org.fracepi.view.internal.chart.VectorFiles;
import org.fracepi.view.internal.chart.VegaLite;
import org.junit.jupiter.api.Test;
import org.knowm.xchart.XYSeries;

class FigureTest {
  private static final Model DECAY =
      model(
          "compartments I = 100 \"ill\", R = 0\n"
              + "parameters k_out = 0.1, twice = 2*k_out\n"
              + "I -> R : k_out*I");
  private static final Trajectory RUN = simulate(DECAY, 40);

  private static List<String> legend(Trajectory... runs) {
    return RunPlots.of(List.of(runs), "I").grid.panels().get(0).series().stream()
        .map(series -> series.label)
        .toList();
  }

  @Test
  void runsAreNamedByWhatDiffers() {
    assertThat(legend(RUN, simulate(DECAY.with("k_out", 0.2), 40)))
        .containsExactly("k_out = 0.1", "k_out = 0.2");
    assertThat(legend(RUN, simulate(DECAY.with("k_out", 0.100001), 40)))
        .containsExactly("k_out = 0.1", "k_out = 0.100001");
    assertThat(legend(RUN, simulate(DECAY.withOrder(0.8).with("I", 5), 40)))
        .containsExactly("order 1, I(0) = 100", "order 0.8, I(0) = 5");
    assertThat(legend(RUN, simulate(builtIn("sir"), 40))).containsExactly("I, R", "S, I, R");
    assertThat(legend(RUN, simulate(DECAY, 20))).containsExactly("to t = 40", "to t = 20");
    assertThat(legend(RUN, simulate(DECAY, 40, adamsBashforthMoulton(0.5))))
        .containsExactly("collocation(1e-8)", "adamsBashforthMoulton(0.5)");
    assertThat(legend(RUN, RUN)).containsExactly("run 1", "run 2");
  }

  @Test
  void eachRunLiesWhereItsClosedFormSays() {
    Figure both = RunPlots.compare(RUN, simulate(DECAY.with("k_out", 0.05), 20), "I");
    Pixels chart = new Pixels(both.legend("fast", "slow").solid("slow").colour("fast", "green"));
    assertThat(chart.has(Palette.GREEN, 0.25, Math.exp(-1))).isTrue();
    assertThat(chart.has(Palette.VERMILLION, 0.25, Math.exp(-0.5))).isTrue();
    assertThat(chart.has(Palette.VERMILLION, 0.75, Math.exp(-1.5))).isFalse();
    assertThat(chart.count(Palette.BLUE)).isZero();
  }

  @Test
  void aRunIsLeftOutOfAPanelThatItLacks() {
    Trajectory sir = simulate(builtIn("sir"), 40);
    assertThat(RunPlots.compare(RUN, sir).grid.panels())
        .extracting(panel -> panel.series().size())
        .containsExactly(2, 2, 1);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> RunPlots.compare(RUN, sir, "X"))
        .withMessageContaining("X");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> RunPlots.compare(RUN, sir, DECAY))
        .withMessageContaining("not been simulated");
    Trajectory years = simulate(model("time years\n" + DECAY), 1);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> RunPlots.compare(RUN, years))
        .withMessageContaining("in days and in years");
    assertThat(plot(years).grid.panels().get(0).x().label()).isEqualTo("time (years)");
  }

  @Test
  void aRangeOfTimeRefitsTheOtherAxisAndBetweenKeepsItsMeaning() {
    Pixels late = new Pixels(plot(RUN, "I").xRange(0, 1).xRange(20, 40));
    assertThat(late.has(Palette.VERMILLION, 0, 1)).isTrue();
    assertThat(late.has(Palette.VERMILLION, 0.5, Math.exp(-1))).isTrue();
    assertThat(
            new Pixels(plot(RUN, "I").between(0, 50))
                .has(Palette.VERMILLION, 0.5, 2 * Math.exp(-2)))
        .isTrue();
    assertThat(
            new Pixels(plot(RUN, "I").logScale().yRange(0, 100))
                .has(Palette.VERMILLION, 0.5, 1 - 2 / Math.log(100)))
        .isTrue();
    assertThat(new Pixels(plot(RUN, "I").xRange(50, 60)).count(Palette.VERMILLION)).isLessThan(500);
  }

  @Test
  void aSizeIsExactOrRefused() {
    var image = new Pixels(plot(RUN).size(300, 501)).image;
    assertThat(List.of(image.getWidth(), image.getHeight())).containsExactly(600, 1002);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> plot(RUN).size(6, 4))
        .withMessageContaining("pixels");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> plot(RUN).size(200, 150))
        .withMessageContaining("needs");
  }

  @Test
  void aLineIsNamedAsInTheModelOrTheLegend() {
    for (Figure figure : List.of(plot(RUN, "I", "I -> R"), plot(RUN, "I", "I -> R").together())) {
      assertThat(
              figure.dashed("I").dotted("I->R").grid.panels().stream()
                  .flatMap(panel -> panel.series().stream()))
          .extracting(series -> series.mark)
          .containsExactly(Series.Mark.DASHED, Series.Mark.DOTTED);
    }
    long solid = new Pixels(plot(RUN, "I")).count(Palette.VERMILLION);
    assertThat(new Pixels(plot(RUN, "I").dashed("I")).count(Palette.VERMILLION))
        .isBetween(solid / 2, solid * 4 / 5);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> plot(RUN).dashed("X"))
        .withMessageContaining("\"I: ill\"");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> plot(RUN).colour("I", "rde"))
        .withMessageContaining("red");
  }

  @Test
  void aSweepHasNoSquareAndItsRateHasTheOrderInItsUnit() {
    Figure figure = plot(sweep(DECAY, 40, "order", 1, 0.8), "I", "I -> R");
    assertThat(new Pixels(figure).count(Palette.VERMILLION)).isZero();
    assertThat(figure.grid.panels().get(1).y().label()).isEqualTo("individuals per day^α");
    assertThat(
            plot(sweep(DECAY.withOrder(0.8), 40, "k_out", 1, 2), "I -> R")
                .grid
                .panels()
                .get(0)
                .y()
                .label())
        .isEqualTo("individuals per day^0.8");
  }

  @Test
  void scriptsAreFoundInSymbolsAndNotInWords() {
    assertThat(Scripts.runs("τ_ap per day^0.8."))
        .containsExactly(
            new Run("τ", Level.BASE),
            new Run("ap", Level.BELOW),
            new Run(" per day", Level.BASE),
            new Run("0.8", Level.ABOVE),
            new Run(".", Level.BASE));
    assertThat(Scripts.runs("new_cases ^ _x")).hasSize(1);
    assertThat(Scripts.unicode("τ_ap, I_TH, day^α, 10^-8")).isEqualTo("τₐₚ, I_TH, dayᵅ, 10⁻⁸");
  }

  @Test
  void aLongLabelWrapsAndLosesNothing() {
    String words = "the rate τ_ap at which people leave " + "x".repeat(120);
    Lettering label = new Lettering(words, Sheet.font(11), 100);
    assertThat(label.width()).isLessThanOrEqualTo(100);
    assertThat(label.lineCount() * 100).isGreaterThan(new Lettering(words, Sheet.font(11)).width());
    String svg =
        new String(VectorFiles.svg(chart("", "").title(words).grid.draw()), StandardCharsets.UTF_8);
    // The ticks' numbers follow the title.
    assertThat(svg.substring(svg.indexOf("<text")).replaceAll("<[^>]*>|\\s", ""))
        .matches(words.replaceAll("[ _]", "") + "[\\d.]+");
  }

  @Test
  void theXChartChartHoldsTheRunsValues() {
    var chart = plot(RUN).xLabel("when").logScale().xchart();
    XYSeries ill = chart.getSeriesMap().get("I: ill");
    assertThat(chart.getXAxisTitle()).isEqualTo("when");
    assertThat(ill.getYData())
        .containsExactly(
            Arrays.stream(ill.getXData()).map(t -> 100 * Math.exp(-0.1 * t)).toArray(),
            within(1e-5));
    assertThat(new Pixels(Picture.of(chart).png()).count(Palette.GREEN)).isGreaterThan(1000);
    assertThat(plot(RUN).xchart(1).getSeriesMap()).containsOnlyKeys("R");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> plot(RUN).xchart(2))
        .withMessageContaining("0 to 1");
  }

  @Test
  void anInteractiveChartCarriesItsValuesAndItsPicture() {
    Rendering shown = Views.render(plot(RUN, "I").interactive().line("1/t", t -> 1 / t, 0, 1));
    assertThat(shown.data()).containsOnlyKeys(VegaLite.MIME_TYPE, "image/png", "text/plain");
    // Gson refuses what JSON cannot hold, as the kernel does.
    JsonObject specification =
        new Gson().toJsonTree(shown.data().get(VegaLite.MIME_TYPE)).getAsJsonObject();
    String rows =
        specification
            .getAsJsonArray("concat")
            .get(0)
            .getAsJsonObject()
            .getAsJsonObject("data")
            .get("values")
            .getAsString();
    assertThat(rows).doesNotContain("NaN", "Infinity");
    assertThat(rows.lines().filter(row -> row.startsWith("0,")).map(row -> row.split(",", -1)))
        .hasSizeGreaterThan(150)
        .allSatisfy(
            row ->
                assertThat(Double.parseDouble(row[3]))
                    .isCloseTo(100 * Math.exp(-0.1 * Double.parseDouble(row[2])), within(1e-4)));
  }
}

package org.fracepi.view;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.explore;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.phasePlane;
import static org.fracepi.FracEpi.plot;
import static org.fracepi.FracEpi.simulate;
import static org.fracepi.FracEpi.sweep;

import java.util.Arrays;
import java.util.List;
import org.fracepi.model.Model;
import org.fracepi.simulation.Trajectory;
import org.fracepi.view.internal.Labels;
import org.fracepi.view.internal.chart.Palette;
import org.fracepi.view.internal.chart.Panel;
import org.fracepi.view.internal.chart.Series;
import org.junit.jupiter.api.Test;

class CountPlotsTest {
  private static final Model ONSET =
      model("compartments S = 100, I = 0\nparameters k = 0.1\nS -> I : k*S");

  private static double daily(double k, double t) {
    return 100 * (Math.exp(-k * (t - 1)) - Math.exp(-k * t));
  }

  private static void assertDaily(Series curve, double k) {
    assertThat(curve.xs).startsWith(1).endsWith(20);
    assertThat(curve.ys)
        .containsExactly(Arrays.stream(curve.xs).map(t -> daily(k, t)).toArray(), within(1e-5));
  }

  @Test
  void dailyCasesAreDrawnFromTheFirstDayInTheColourThatTheyJoin() {
    Figure figure = plot(simulate(ONSET, 20), "daily S -> I");
    assertDaily(figure.grid.panels().get(0).series().get(0), 0.1);
    Pixels chart = new Pixels(figure);
    assertThat(chart.has(Palette.VERMILLION, 0.5, daily(0.1, 10) / daily(0.1, 1))).isTrue();
    assertThat(chart.has(Palette.VERMILLION, 0.02, 1)).isFalse();
  }

  @Test
  void aCountIsPerDayAtAnyOrderAndARateIsNot() {
    Trajectory run = simulate(ONSET.withOrder(0.8), 20);
    assertThat(
            plot(run, "daily S -> I", "new S → I", "cumulative S -> I", "daily k*S", "S -> I")
                .grid
                .panels())
        .extracting(panel -> panel.title() + "; " + panel.y().label())
        .containsExactly(
            "daily S → I; individuals per day",
            "new S → I; individuals per day",
            "cumulative S → I; individuals",
            "daily k*S; individuals per day",
            "S → I; individuals per day^0.8");
    assertThat(Labels.unit(builtIn("reservoir"), "daily M ->")).isEqualTo("units of virus per day");
  }

  @Test
  void aSweepHasACountForEachValue() {
    List<Series> curves =
        plot(sweep(ONSET, 20, "k", 0.1, 0.3), "daily S -> I").grid.panels().get(0).series();
    assertDaily(curves.get(0), 0.1);
    assertDaily(curves.get(1), 0.3);
  }

  @Test
  void aPhasePlaneStartsWhereBothQuantitiesAreKnown() {
    Panel plane =
        phasePlane(simulate(ONSET, 20), "cumulative S -> I", "daily S -> I").grid.panels().get(0);
    for (Series series : plane.series()) {
      assertThat(series.xs[0]).isCloseTo(daily(0.1, 1), within(1e-5));
      assertThat(series.ys[0]).isCloseTo(daily(0.1, 1), within(1e-5));
    }
    assertThat(
            phasePlane(simulate(builtIn("seir"), 50), "S", "daily S -> E")
                .grid
                .panels()
                .get(0)
                .series())
        .extracting(series -> series.label)
        .containsExactly("order 1", "start");
  }

  @Test
  void slidersMoveACountAndGiveItsPeak() {
    ModelExplorer explorer = ModelExplorer.of(ONSET, 20, "k").showing("daily S -> I");
    explorer.set(explorer.controls().get(1), 0.3);
    Rendering frame = explorer.frame(explorer.settings());
    assertThat(frame.html()).contains("25.918").doesNotContain("Error");
    // The axis ends at 1.5 times the highest value.
    assertThat(
            new Pixels(frame.page().pictures().get(0).png())
                .has(Palette.VERMILLION, 0.25, daily(0.3, 5) / (1.5 * daily(0.3, 1))))
        .isTrue();
  }

  @Test
  void aCountGivesWayToItsCompartmentsColour() {
    assertThat(Palette.apart(ONSET, List.of("daily S -> I", "I", "cumulative S -> I")))
        .doesNotHaveDuplicates()
        .element(1)
        .isEqualTo(Palette.VERMILLION);
  }

  @Test
  void aCountThatGoesNegativeHasItsWarningUnderTheChart() {
    // With memory, the total falls back once the flow stops.
    Model stops =
        model(
            "order 0.6\n"
                + "compartments S = 100, I = 0\n"
                + "parameters k = 0.1\n"
                + "S -> I : k*S*step(10 - t)");
    Trajectory run = simulate(stops, 20);
    String count = "daily S -> I";
    assertThat(run.at(count, 12)).isNegative();
    for (Object shown :
        List.of(
            plot(run, count),
            plot(run, run, count),
            plot(sweep(stops, 20, "k", 0.1, 0.2), count),
            explore(stops, 20).showing(count))) {
      assertThat(Views.render(shown).html())
          .containsSubsequence("<img", "Warning:", "daily S -&gt; I");
    }
    assertThat(Views.render(plot(run, "I")).html()).doesNotContain("Warning");
  }

  @Test
  void aDailyCountIsPerDayInAnyUnit() {
    Trajectory run = simulate(model("time years\n" + ONSET), 20);
    assertThat(plot(run, "daily S -> I", "new S -> I", "S -> I").grid.panels())
        .extracting(panel -> panel.y().label())
        .containsExactly("individuals per day", "individuals per year", "individuals per year");
  }

  @Test
  void aRunShorterThanADayHasNoDailyCount() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> plot(simulate(ONSET, 0.5), "daily S -> I"))
        .withMessageContaining("Simulate for longer");
  }
}

package org.fracepi.view;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.fracepi.FracEpi.bifurcation;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.effectiveR;
import static org.fracepi.FracEpi.equilibria;
import static org.fracepi.FracEpi.plot;
import static org.fracepi.FracEpi.r0Map;
import static org.fracepi.FracEpi.sensitivity;
import static org.fracepi.FracEpi.simulate;

import java.time.LocalDate;
import java.util.List;
import org.fracepi.fit.Examples;
import org.fracepi.model.Model;
import org.fracepi.view.internal.chart.Axis;
import org.fracepi.view.internal.chart.Panel;
import org.junit.jupiter.api.Test;

class OneChartTest {
  private static final Model SIR = builtIn("sir");

  @Test
  void whateverShowsAChartGivesItToBeChanged() {
    for (Object result :
        List.of(
            bifurcation(SIR, "I", "beta", 0.05, 0.5),
            r0Map(SIR, "beta", 0.05, 0.5, "gamma", 0.05, 0.5),
            sensitivity(SIR),
            equilibria(SIR).get(0).stability(),
            effectiveR(simulate(SIR, 50)))) {
      assertThat(plot(result).picture().png())
          .isEqualTo(Views.render(result).page().pictures().get(0).png());
      Figure changed = plot(result).title("Mine").xLabel("across").size(500, 400);
      assertThat(changed.toString()).contains("against across (Mine)");
      assertThat(changed.picture().drawing.width()).isEqualTo(500);
    }
  }

  @Test
  void whatShowsNoChartSaysWhatToDo() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> plot(SIR))
        .withMessageContaining("plot(simulate(m, 300))");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> plot(sensitivity(SIR), "I"))
        .withMessageContaining("Call plot(result)");
  }

  @Test
  void headingsAreReplacedOrRemoved() {
    Figure two = plot(simulate(SIR, 50), "S", "I");
    assertThat(two.headings("a", "b").grid.panels())
        .extracting(Panel::title)
        .containsExactly("a", "b");
    assertThat(two.headings().grid.panels()).extracting(Panel::title).containsOnly("");
    assertThat(two.headings().picture().drawing.height())
        .isLessThan(two.picture().drawing.height());
    assertThatIllegalArgumentException()
        .isThrownBy(() -> two.headings("a"))
        .withMessageContaining("2 and not 1");
  }

  @Test
  void onAFitOnlyTheDataTakesTheVerticalLabel() {
    Figure fit = plot(Examples.school().estimating("order").run());
    assertThat(fit.yLabel("cases").xLabel("day").grid.panels())
        .extracting(panel -> panel.y().label() + " by " + panel.x().label())
        .startsWith("cases by day", "data − fit (noise units) by day", "rise in −2 log L by order");
  }

  @Test
  void anAxisOfDatesCountsFromTimeZeroInTheModelsUnit() {
    Axis weeks = Axis.dates(LocalDate.of(2020, 2, 23), 7);
    assertThat(weeks.label()).isEqualTo("date (t = 0 is 23 Feb 2020)");
    assertThat(weeks.tick(1, new double[] {0, 10})).isEqualTo("1 Mar");
    assertThat(weeks.tick(1, new double[] {0, 50})).isEqualTo("1 Mar 2020");
  }
}

package org.fracepi.view;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.fit;
import static org.fracepi.FracEpi.predict;
import static org.fracepi.fit.Examples.days;

import java.util.List;
import org.fracepi.fit.Examples;
import org.fracepi.fit.Fit;
import org.fracepi.fit.Fitting;
import org.fracepi.fit.Forecast;
import org.fracepi.model.Model;
import org.fracepi.view.internal.chart.Panel;
import org.fracepi.view.internal.chart.Series;
import org.junit.jupiter.api.Test;

class FitViewTest {
  @Test
  void pageHasTheVerdictTheEstimatesAndThePicture() {
    Fit fit = Examples.school().estimating("order").run();
    assertThat(Views.render(fit).html())
        .contains("need no memory", "β", "1.66923", "Warning:", "<img", "Profile likelihood");
    Panel curves = FitView.of(fit).grid.panels().get(0);
    double[] drawn = curves.series().get(1).ys;
    assertThat(drawn[drawn.length - 1])
        .isCloseTo(fit.residuals().doubleColumn("fitted").get(13), within(1e-6));
  }

  @Test
  void theChartNamesTheWinnerAndAForecastHasItsBand() {
    Fit fit =
        fit(Examples.TOWN)
            .to("new S -> I", Examples.file("contacts-fell.csv"), "cases")
            .estimating("beta", "gamma", "order")
            .negativeBinomial()
            .starts(2)
            .holdingOut(4)
            .run();
    assertThat(FitView.of(fit).grid.panels().get(0).series())
        .filteredOn(series -> series.mark == Series.Mark.LINE)
        .singleElement()
        .matches(series -> series.label.matches("order 1 with a change: AIC .*, wins"));
    Forecast forecast = fit.rival().forecast(10);
    assertThat(Views.render(forecast).html()).contains("10 days", "<img", "<table", "observed");
    Series band = FitView.of(forecast).grid.panels().get(0).series().get(0);
    assertThat(band.ys)
        .hasSize(10)
        .startsWith(forecast.table().doubleColumn("low").asDoubleArray());
  }

  @Test
  void datedCountsHaveDatesOnTheirAxis() {
    Fit fit =
        fit(Examples.LINE).to("X", days(4), days(4)).dayZero("2024-01-01").estimating("a").run();
    for (Figure figure : List.of(FitView.of(fit), FitView.of(fit.forecast(2)))) {
      assertThat(figure.grid.panels()).allMatch(panel -> panel.x().dates() != null);
    }
  }

  @Test
  void eachSeriesHasItsCurveAndResiduals() {
    Model sir = builtIn("sir");
    Fitting several = fit(sir).estimating("beta");
    for (String quantity : new String[] {"new S -> I", "daily I -> R", "cumulative S -> I"}) {
      several = several.to(quantity, days(20), Examples.noisy(predict(sir, quantity, days(20)), 1));
    }
    Fit fit = several.run();
    assertThat(FitView.of(fit).grid.panels()).hasSize(6);
    assertThat(Views.render(fit).html()).contains("<img").doesNotContain("memory");
  }
}

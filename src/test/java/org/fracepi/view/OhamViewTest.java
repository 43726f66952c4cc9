package org.fracepi.view;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.fracepi.homotopy.Oham;
import org.fracepi.model.BuiltIns;
import org.fracepi.model.Model;
import org.fracepi.view.internal.chart.Series;
import org.junit.jupiter.api.Test;

class OhamViewTest {
  private static final Oham SERIES = Oham.of(BuiltIns.get("reservoir").withOrder(0.9), 2, 1);
  private static final Oham DECAY = Oham.of(Model.parse("compartments y = 1\nD y = -y"), 2, 1);

  @Test
  void showsTheSeriesAndItsConstants() {
    Rendering shown = OhamView.render(SERIES);
    assertThat(shown.data().get("text/latex"))
        .asString()
        .contains("I(t) &\\approx 282 + 61.97944\\,t^{0.9} + 116.724\\,t^{1.8}");
    assertThat(shown.html()).contains("-0.9829968", "-0.06467703", "Within 1% until");
    assertThat(SERIES.toString()).contains("R(t) = 200.5314 t^0.9 - 2.930837 t^1.8");
  }

  @Test
  void showsTheSteps() {
    assertThat(OhamView.render(DECAY.withConstants(-1).steps("y")).data().get("text/latex"))
        .asString()
        .contains("{y}_{0}(t) &= 1 ", "{y}_{1}(t) &= -1\\,t ", "{y}_{2}(t) &= 0.5\\,t^{2}");
  }

  @Test
  void anUndefinedResidualDoesNotHideTheSeries() {
    Model model = Model.parse("compartments y = 1\nD y = -sqrt(y)");
    assertThat(OhamView.render(Oham.of(model, 1, 1).withConstants(-3)).html())
        .contains("1 - 3\\,t", "cannot be computed");
  }

  @Test
  void plotsTheSeriesAgainstTheSolution() {
    List<Series> curves = OhamView.plot(DECAY.withConstants(-1), 2).grid.panels().get(0).series();
    assertThat(last(curves.get(0))).isCloseTo(Math.exp(-2), within(1e-7));
    assertThat(last(curves.get(1))).isCloseTo(1, within(1e-14));
    assertThatIllegalArgumentException().isThrownBy(() -> OhamView.plot(DECAY, 2, "z"));
  }

  @Test
  void plotsALineForEachOrder() {
    Figure figure = OhamView.plot(SERIES.atOrders(0.6, 1), 10, "I");
    List<Series> curves = figure.grid.panels().get(0).series();
    assertThat(curves).extracting(each -> each.label).containsExactly("order = 0.6", "order = 1");
    assertThat(last(curves.get(1))).isCloseTo(282 + 587.6312687 + 9780.6209304, within(1e-5));
    assertThat(OhamView.render(SERIES.atOrders(1)).data()).containsKey("image/png");
  }

  private static double last(Series series) {
    return series.ys[series.ys.length - 1];
  }
}

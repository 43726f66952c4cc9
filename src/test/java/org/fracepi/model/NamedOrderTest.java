package org.fracepi.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.fracepi.FracEpi.fit;
import static org.fracepi.FracEpi.sensitivity;
import static org.fracepi.FracEpi.simulate;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.fracepi.calculus.MittagLeffler;
import org.fracepi.view.internal.sliders.ModelSliders;
import org.junit.jupiter.api.Test;

/** An order that is a parameter. */
class NamedOrderTest {
  private static final String DECAY =
      "compartments X = 1, Y = 1; parameters b = 0.5, alpha = 0.8, nu = 0.6; D X = -b^alpha*X; D Y"
          + " = -Y; ";
  private static final Model ONE = Model.parse(DECAY + "order alpha");
  private static final Model TWO = Model.parse(DECAY + "order alpha, Y = nu");

  @Test
  void theOrderAndItsParameterMoveTogether() {
    for (Model moved :
        List.of(
            ONE.withOrder(0.5),
            ONE.with("α", 0.5),
            ONE.with("alpha", "b"),
            ONE.with("order", 0.5))) {
      assertThat(moved.order("Y")).isEqualTo(0.5);
      assertThat(moved.value("alpha")).isEqualTo(0.5);
      assertThat(moved.structure().textWarning()).isEmpty();
    }
    // E(1/2; -1) = e erfc(1).
    assertThat(simulate(ONE.withOrder(0.5), 2).at("X", 2)).isCloseTo(0.4275835762, within(1e-6));
    assertThat(ONE.usesOrder()).isTrue();
  }

  @Test
  void twoOrdersMoveApartAndAreWrittenBack() {
    assertThat(TWO.with("nu", 0.4).derivative().orders(2)).containsExactly(0.8, 0.4);
    assertThat(TWO.with("alpha", 0.4).derivative().orders(2)).containsExactly(0.4, 0.6);
    assertThat(TWO.withOrder("Y", 0.3).value("nu")).isEqualTo(0.3);
    assertThat(TWO.with(Map.of("order", 0.9, "nu", 0.7)).derivative().orders(2))
        .containsExactly(0.9, 0.7);
    assertThat(TWO.withOrder(0.7).toString()).contains("nu = 0.7", "order alpha, Y = nu");
    assertThat(ONE.withOrder("Y", 0.3).toString()).contains("alpha = 0.8", "order alpha, Y = 0.3");
  }

  @Test
  void refusesWhatCannotBeAnOrder() {
    assertThatThrownBy(() -> TWO.with("nu", 1.5)).hasMessageContaining("order nu is 1.5");
    assertThatThrownBy(() -> ONE.with("alpha", "order/2")).hasMessageContaining("from 'order'");
    assertThatThrownBy(() -> Model.parse(DECAY + "order X")).hasMessageContaining("one parameter");
  }

  @Test
  void warnsOfAnExponentThatStaysBehind() {
    Model loose = Model.parse(DECAY + "order 0.8");
    assertThat(loose.structure().textWarning()).isEmpty();
    assertThat(simulate(loose.withOrder(0.6).with("b", 1), 1).warnings())
        .singleElement()
        .asString()
        .contains("stayed at 0.8", "order alpha");
    assertThat(loose.withOrder(0.6).with("alpha", 0.6).structure().textWarning()).isEmpty();
    Model crowding = Model.parse("compartments X = 1; parameters p = 1; D X = -X^p");
    assertThat(crowding.withOrder(0.6).structure().textWarning()).isEmpty();
  }

  @Test
  void eachOrderHasOneSlider() {
    assertThat(ModelSliders.names(ONE, "order", "b")).containsExactly("alpha", "b");
    assertThat(ModelSliders.range(TWO, "nu")).isEqualTo(new Range(0.3, 1));
    Model mixed = Model.parse(DECAY + "order 0.9, Y = nu");
    List<String> names = ModelSliders.names(mixed, "b");
    Map<String, Double> moved = Map.of("order", 0.5, "nu", 0.6, "b", 0.5);
    assertThat(
            ModelSliders.apply(mixed, names, name -> moved.getOrDefault(name, 0.0), "caputo")
                .derivative()
                .orders(2))
        .containsExactly(0.5, 0.6);
  }

  @Test
  void theIndexOfTheOrderFollowsItsParameter() {
    Model sis =
        Model.parse(
            "compartments S = 0.9, I = 0.1; infected I; parameters b = 3, alpha = 0.8; order"
                + " alpha\n"
                + "S -> I : b^alpha*S*I; I -> S : I");
    assertThat(sensitivity(sis).index("alpha")).isCloseTo(0.8 * Math.log(3), within(1e-6));
  }

  @Test
  void aFitEstimatesTwoOrders() {
    double[] t = {0, 1, 2, 3, 4, 5, 6, 7, 8};
    var found =
        fit(TWO)
            .to("X", t, decay(t, 0.7, 0.5))
            .to("Y", t, decay(t, 0.9, 1))
            .estimating("alpha", "nu")
            .starts(1)
            .run();
    assertThat(found.estimate("alpha")).isCloseTo(0.7, within(1e-4));
    assertThat(found.estimate("nu")).isCloseTo(0.9, within(1e-4));
  }

  private static double[] decay(double[] times, double order, double rate) {
    return Arrays.stream(times)
        .map(t -> MittagLeffler.value(order, 1, -Math.pow(rate * t, order)))
        .toArray();
  }
}

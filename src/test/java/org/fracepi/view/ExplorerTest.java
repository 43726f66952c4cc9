package org.fracepi.view;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.checkbox;
import static org.fracepi.FracEpi.dropdown;
import static org.fracepi.FracEpi.explore;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.slider;

import java.util.List;
import org.fracepi.view.internal.sliders.ModelSliders;
import org.junit.jupiter.api.Test;

class ExplorerTest {
  private static Control.Slider sliderOf(Explorer explorer, String name) {
    return (Control.Slider)
        explorer.controls().stream()
            .filter(control -> control.name().equals(name))
            .findFirst()
            .orElseThrow();
  }

  private static String shown(Explorer explorer) {
    return explorer.frame(explorer.settings()).html();
  }

  @Test
  void rangesMakeSlidersAndANameGetsOne() {
    assertThat(explore(builtIn("seqir")).controls())
        .extracting(Control::name)
        .containsExactly("order", "beta", "k2", "k4", "sigma1");
    assertThat(sliderOf(explore(builtIn("seqir")), "beta").isLogarithmic()).isFalse();
    Control.Slider chosen = sliderOf(explore(builtIn("seqir"), "k1"), "k1");
    assertThat(chosen.isLogarithmic()).isTrue();
    assertThat(List.of(chosen.low(), chosen.high())).containsExactly(0.01, 1.0);
    assertThatThrownBy(() -> explore(builtIn("sir"), "bta")).hasMessageContaining("'beta'");
  }

  @Test
  void theFrameAndTheModelFollowTheSliders() {
    ModelExplorer explorer = explore(builtIn("seir"), "beta2");
    assertThat(shown(explorer)).contains("R₀ = 2.949", "I peaks at", "endemic, with E = ");
    explorer.set(sliderOf(explorer, "beta2"), 5e-5);
    explorer.set(sliderOf(explorer, "order"), 0.7000000000000001);
    assertThat(shown(explorer)).contains("R₀ = 0.7051", "disease-free");
    assertThat(explorer.model().order()).isEqualTo(0.7);
    explorer.reset();
    assertThat(explorer.model()).hasToString(builtIn("seir").toString());
  }

  @Test
  void theUsualRunSuitsTheUnitAndTheRates() {
    String sir =
        "\n"
            + "compartments S = 99, I = 1; infected I\n"
            + "S -> I : 2*g*S*I/100; I -> : g*I\n"
            + "parameters g = ";
    assertThat(ModelSliders.usualEnd(model(sir + "5"))).isEqualTo(300);
    assertThat(ModelSliders.usualEnd(model("time years" + sir + "50"))).isEqualTo(0.6);
    assertThat(ModelSliders.usualEnd(model("time weeks" + sir + "1"))).isEqualTo(30);
    assertThat(
            ModelSliders.usualEnd(model("time years" + sir + "50\nI -> S : I*(1 + cos(2*pi*t))")))
        .isEqualTo(10);
    assertThat(ModelSliders.usualEnd(DiagramTest.example("hiv"))).isEqualTo(100);
  }

  @Test
  void aModelWithoutR0StillMoves() {
    assertThat(shown(explore(model("compartments X = 1\nparameters k = 0.1\nX -> : k*X"))))
        .contains("<img", "No R₀: The model does not say");
  }

  @Test
  void aFailureShowsInPlaceAsTextAndPasses() {
    Explorer explorer =
        explore(
            now -> now.isChecked("fail") ? builtIn(now.choice("model")) : now.number("x"),
            slider("x", 2, 0, 5),
            dropdown("model", "<b>"),
            checkbox("fail", true));
    assertThat(shown(explorer)).contains("Error:", "'&lt;b&gt;'");
    explorer.set(explorer.controls().get(2), false);
    assertThat(shown(explorer)).isEqualTo("<pre>2.0</pre>\n");
  }

  @Test
  void aValueIsTakenAsTypedAndACountIsWhole() {
    Control rate = slider("rate", 0.0301, 0.001, 1);
    Control cases = slider("cases", 1, 1, 100).whole();
    Explorer explorer = explore(now -> now, rate, cases);
    explorer.set(rate, 0.030100999999999996);
    explorer.set(cases, 20.77);
    assertThat(shown(explorer)).contains("rate = 0.030101, cases = 21");
    org.assertj.core.api.Assertions.assertThatIllegalArgumentException()
        .isThrownBy(() -> slider("cases", 1.5, 1, 100).whole())
        .withMessageContaining("1.5 is none");
  }
}

package org.fracepi.jupyter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.caputoDerivative;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.r0;

import java.util.Random;
import org.fracepi.help.Help;
import org.fracepi.model.Model;
import org.fracepi.view.Views;
import org.junit.jupiter.api.Test;

/** What students type, where no kernel is needed to answer it. */
class LibrarySlipsTest {
  private static final String SIR =
      "compartments S = 990, I = 10, R = 0\ninfected I\nparameters beta = 0.0003, gamma = 0.1\n";

  @Test
  void anOrderOneRoundingAboveOneIsOne() {
    double order = Math.nextUp(Math.nextUp(1.0));
    Model sir = builtIn("sir");
    assertThat(sir.withOrder(order).order()).isEqualTo(1);
    assertThat(sir.with("order", order).value("order")).isEqualTo(1);
    assertThat(sir.withOrder("I", order).derivative().hasOneOrder()).isTrue();
    assertThat(sir.withOrder(0.5).withOrder("S", 1).withOrder("R", 1).withOrder("I", order).order())
        .isEqualTo(1);
    Model named = model("compartments X = 1\nparameters a = 0.5\norder a\nX -> : X");
    assertThat(named.with("a", order).order()).isEqualTo(1);
    assertThat(caputoDerivative(Math::sin, order, 1)).isEqualTo(caputoDerivative(Math::sin, 1, 1));
    assertThatThrownBy(() -> sir.withOrder(1.000001)).hasMessageContaining("1.000001");
  }

  @Test
  void aRatePerHeadIsNotTakenForImports() {
    assertThatThrownBy(() -> r0(model(SIR + "S -> I : beta*S*I\nI -> R : gamma")).value())
        .hasMessageContainingAll("I -> R : gamma goes on when I is empty", "write gamma*I.");
    assertThatThrownBy(() -> r0(model(SIR + "S -> I : beta*S*I + 1\nI -> R : gamma*I")).value())
        .hasMessageContaining("imported");
  }

  @Test
  void theDisplayNamesTermsWithNoPartner() {
    String two = SIR + "D S = -beta*S*I\nD I = beta*S*I - gamma*I\n";
    assertThat(shown(two + "D R = gamma*S"))
        .contains("no partner", "not conserved", "the loss", "the gain");
    assertThat(shown(two + "D R = gamma*I")).doesNotContain("no partner");
    assertThat(shown(two + "D R = gamma*I\ncompartments C = 0\nD C = beta*S*I"))
        .doesNotContain("no partner");
  }

  @Test
  void aLineCanBeAddedToAModel() {
    assertThat(model(builtIn("sir") + "R -> S : 0.02*R").flows()).hasSize(3);
  }

  @Test
  void helpKeepsTheModelLanguageApartFromJava() {
    assertThat(Help.calls("step")).doesNotContain("step(x)");
    assertThat(Help.on("mittagLeffler").toString()).contains("In a model's text, mittagLeffler(");
  }

  @Test
  void watchedArithmeticIsJavasOwn() {
    Random random = new Random(1);
    for (int k = 0; k < 1000; k++) {
      long a = random.nextLong() >> random.nextInt(64);
      long b = random.nextLong() >> random.nextInt(64);
      assertThat(new long[] {Overflows.plus(a, b), Overflows.minus(a, b), Overflows.times(a, b)})
          .containsExactly(a + b, a - b, a * b);
      int i = (int) a;
      int j = (int) b;
      assertThat(new int[] {Overflows.plus(i, j), Overflows.minus(i, j), Overflows.times(i, j)})
          .containsExactly(i + j, i - j, i * j);
    }
  }

  private static String shown(String text) {
    return String.valueOf(Views.render(model(text)).data().get("text/html"));
  }
}

package org.fracepi.homotopy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fracepi.model.BuiltIns;
import org.fracepi.model.Model;
import org.fracepi.simulation.Trajectory;
import org.fracepi.support.NoAnswerException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The search for the constants, and what is refused. */
class OhamFitTest {
  private static final Model SIR = BuiltIns.get("sir");

  private static Model typed(String lines) {
    return Model.parse(lines.replace(";", "\n"));
  }

  static Stream<Model> models() {
    return Stream.concat(
            BuiltIns.NAMES.stream().map(BuiltIns::get),
            Stream.of(
                    "compartments y = 1; D y = -y",
                    "compartments y = 0.5; D y = y*(1 - y)",
                    "compartments a = 1, b = 0, c = 0; a -> b : a/2; b -> c : b/3",
                    "compartments x = 2, y = 1; D x = (y - 1)/2; D y = (2.5 - x)/2",
                    "compartments S = 990, I = 10, R = 0; S -> I : 5e-4*S*I*exp(-0.05*I);"
                        + "I -> R : 2*I/(1 + 0.2*I)")
                .map(OhamFitTest::typed))
        .flatMap(model -> Stream.of(model, model.withOrder(0.7)));
  }

  @ParameterizedTest(name = "model {index}")
  @MethodSource("models")
  void moreTermsLowerTheResidualAndApproachTheSolution(Model model) {
    Oham series = assertNeverWorse(model, 1);
    Trajectory run = new Trajectory(model, 1);
    for (String name : model.compartments()) {
      assertThat(series.at(name, 1)).isCloseTo(run.at(name, 1), withinPercentage(0.2));
      assertThat(series.withSharedConstants().at(name, 1))
          .isCloseTo(run.at(name, 1), withinPercentage(0.01));
    }
  }

  @Property(tries = 10, seed = "11")
  void moreTermsAreNeverWorseAtRandomValues(@ForAll long seed) {
    Random random = new Random(seed);
    Model model = BuiltIns.get(BuiltIns.NAMES.get(random.nextInt(BuiltIns.NAMES.size())));
    for (String name : model.parameters()) {
      model = model.scaled(name, Math.exp(random.nextGaussian()));
    }
    assertNeverWorse(model.withOrder(random.nextDouble(0.2, 1)), random.nextDouble(0.1, 10));
  }

  private static Oham assertNeverWorse(Model model, double end) {
    Oham before = Oham.of(model, 1, end);
    double sharedBefore = before.withSharedConstants().residual();
    for (int terms = 2; terms <= 6; terms++) {
      Oham series = Oham.of(model, terms, end);
      for (String name : model.compartments()) {
        assertThat(series.constants(name)).hasSize(terms);
        assertThat(series.residual(name)).isLessThanOrEqualTo(before.residual(name));
      }
      double shared = series.withSharedConstants().residual();
      assertThat(shared).isLessThanOrEqualTo(sharedBefore * (1 + 1e-9));
      before = series;
      sharedBefore = shared;
    }
    return before;
  }

  @Test
  void oneTermHasItsClosedForm() {
    // The integral of (1 + C + C t)² over [0, 1] is least at C = −9/14, where it is 1/28.
    Oham series = Oham.of(typed("compartments y = 1; D y = -y"), 1, 1);
    assertThat(series.constants("y")[0]).isCloseTo(-9.0 / 14, within(1e-11));
    assertThat(series.residual()).isCloseTo(1.0 / 28, within(1e-14));
  }

  @Test
  void noNearbyConstantsAreBetter() {
    Oham each = Oham.of(BuiltIns.get("seqir").withOrder(0.8), 3, 2);
    Oham shared = each.withSharedConstants();
    assertThat(shared.constants("S")).isEqualTo(shared.constants("R"));
    assertThat(each.withConstants(each.constants("I")).coefficients("I"))
        .isEqualTo(each.coefficients("I"));
    for (int k = 0; k < 6; k++) {
      double[] own = each.constants("I");
      double[] common = shared.constants("I");
      own[k / 2] += k % 2 == 0 ? 1e-5 : -1e-5;
      common[k / 2] += k % 2 == 0 ? 1e-5 : -1e-5;
      assertThat(each.withConstants(own).residual("I")).isGreaterThan(each.residual("I"));
      assertThat(each.withConstants(common).residual()).isGreaterThan(shared.residual());
    }
  }

  @Test
  void otherOrdersKeepTheMethod() {
    Oham shared = Oham.of(SIR, 3, 4).withSharedConstants();
    assertThat(shared.atOrders(0.6).series().get(0).constants("I"))
        .isEqualTo(Oham.of(SIR.withOrder(0.6), 3, 4).withSharedConstants().constants("I"));
    assertThat(shared.withConstants(-0.9, 0.1).atOrders(0.6).series().get(0).constants("I"))
        .containsExactly(-0.9, 0.1, 0);
  }

  @Test
  void undeterminedConstantsAreThoseOfThePowerSeries() {
    Model atRest = BuiltIns.get("reservoir").with("S", 8266000);
    for (String name : new String[] {"E", "I", "A", "M"}) {
      atRest = atRest.with(name, 0);
    }
    Oham series = Oham.of(atRest, 3, 1);
    assertThat(series.constants("S")).containsExactly(-1, 0, 0);
    assertThat(series.withSharedConstants().constants("E")).containsExactly(-1, 0, 0);
    assertThat(series.at("S", 100)).isEqualTo(8266000);
    assertThat(series.residual()).isZero();
    Oham inflow = Oham.of(typed("compartments y = 0, z = 1; D y = 2; D z = -z"), 3, 1);
    assertThat(inflow.constants("y")).containsExactly(-1, 0, 0);
  }

  @Test
  void aRateThatStartsAtZeroDoesNotFreezeItsCompartment() {
    Model chain =
        typed("compartments a = 1, b = 0, c = 0, d = 0; a -> b : a; b -> c : b; c -> d : c");
    assertThat(Oham.of(chain, 2, 1).at("d", 1)).isZero();
    assertThat(Oham.of(chain, 6, 1).at("d", 1)).isCloseTo(1 - 2.5 / Math.E, withinPercentage(0.1));
  }

  @Test
  void aTermThatNoRealConstantsCanUseIsLeftOutWithAWarning() {
    // The residual of y is w1 (1 − t) + w2 (t − 2t²) − 1. It is least at a negative w2, but
    // w2 = C1². With w2 = 0 it is least at w1 = 3/2.
    Model model = typed("compartments x = 0, z = 0, y = 0; D x = 1; D z = x; D y = 1 + x + 4*z");
    assertThat(Oham.of(model, 2, 1).constants("y"))
        .containsExactly(new double[] {0, -1.5}, within(1e-10));
    Oham series = Oham.of(SIR, 6, 1);
    assertThat(series.warnings()).singleElement().asString().contains("S after term 5");
    assertThat(series.coefficients("S")).startsWith(Oham.of(SIR, 5, 1).coefficients("S"));
    assertThat(series.steps("S").coefficients(6)).containsOnly(0);
  }

  @Test
  void aSharplySaturatingRateIsIntegratedAccurately() {
    Model model = typed("compartments x = 0, y = 0; D x = 200; D y = 1/(1 + x)");
    // With C1 = −1 the residual of y is 1 − 1/(1 + 200t).
    assertThat(Oham.of(model, 1, 1).withConstants(-1).residual("y"))
        .isCloseTo(1 - Math.log(201) / 100 + 1.0 / 201, within(1e-10));
  }

  @Test
  void aSeriesThatHardlyMovesGetsAWarning() {
    Model model = typed("compartments E = 10, I = 0.001, R = 0; E -> I : E/5; I -> R : I/10");
    assertThat(Oham.of(model, 2, 1).toString()).contains("Warning: The series of R sets off");
    assertThat(Oham.of(model, 2, 1).withSharedConstants().warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "D y = -y*step(t - 3) | depends on the time",
        "D y = sin(t) | depends on the time",
        "D y = -step(y - 0.5) | jumps",
        "D y = -min(y, 0.5) | has a corner",
        "compartments z = 1; order z = 0.5; D y = z; D z = y | unequal orders: y 1, z 0.5",
        "D y = 1 + sqrt(y - 1) | rate of y has no power series",
        "D y = 1 + (y - 1)^1.5 | rate of y has no power series",
        "D y = 1/(y - 1) | rate of y has no power series"
      })
  void unsuitableModelsAreRefused(String lines, String reason) {
    Model model = typed("compartments y = 1; " + lines);
    assertThatThrownBy(() -> Oham.of(model, 2, 1)).hasMessageContaining(reason);
  }

  @Test
  void aSearchThatFailsSaysSo() {
    Model model = typed("compartments x = 1, y = 1; D x = -2; D y = log(x)");
    assertThatThrownBy(() -> Oham.of(model, 3, 1))
        .isInstanceOf(NoAnswerException.class)
        .hasMessageContainingAll("constants of y did not converge", "shorter interval");
    Oham outside = Oham.of(model, 3, 0.1).withConstants(-1);
    assertThatThrownBy(() -> outside.residualAt("y", 1)).isInstanceOf(NoAnswerException.class);
  }

  @Test
  void badArgumentsAreNamed() {
    Oham series = Oham.of(SIR, 2, 1);
    refused(() -> Oham.of(SIR, 0, 1), "number of terms is 0");
    refused(() -> Oham.of(SIR, 13, 1), "number of terms is 13");
    refused(() -> Oham.of(SIR, 2, -1), "end of the interval is -1");
    refused(() -> series.at("S", -1), "time is -1");
    refused(() -> series.constants("X"), "no compartment 'X'");
    refused(() -> series.withConstants(1, 2, 3), "2 here");
    refused(() -> series.withConstants(Double.NaN), "finite");
    refused(() -> series.withConstants(1e200), "overflow");
    refused(() -> series.accurateUntil(5), "error is 5");
    refused(() -> series.steps("S").coefficients(3), "no term 3");
    refused(series::atOrders, "No order");
  }

  private static void refused(Runnable call, String reason) {
    assertThatIllegalArgumentException().isThrownBy(call::run).withMessageContaining(reason);
  }

  @Test
  void stopsWhenInterrupted() {
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(() -> Oham.of(SIR, 6, 1)).isInstanceOf(CancellationException.class);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }
}

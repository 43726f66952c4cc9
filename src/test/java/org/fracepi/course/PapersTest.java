package org.fracepi.course;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fracepi.FracEpi.equilibria;
import static org.fracepi.FracEpi.lyapunov;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.oham;
import static org.fracepi.FracEpi.r0;
import static org.fracepi.FracEpi.sensitivity;
import static org.fracepi.FracEpi.simulate;
import static org.fracepi.course.Course.along;
import static org.fracepi.course.Course.peak;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.fracepi.model.Model;
import org.junit.jupiter.api.Test;

/** The explanations and suggestions of notebooks 1 to 4. */
class PapersTest {
  private final Model seir = Course.model("01", "seir");
  private final Model testing = Course.model("02", "testing");
  private final Model seqir = Course.model("03", "seqir");
  private final Model reservoir = Course.model("04", "reservoir");

  @Test
  @Says({"never lets go of the positive axis", "Then move the order: the curves change"})
  void theOrderMovesNeitherTheThresholdNorTheEquilibrium() {
    for (double order : new double[] {1, 0.8, 0.1}) {
      Model m = seir.withOrder(order);
      assertThat(equilibria(m.with("beta2", 1e-4)).diseaseFree().isStable()).isFalse();
      assertThat(equilibria(m.with("beta2", 0.9e-4)).diseaseFree().isStable()).isTrue();
      var endemic = equilibria(m).endemic();
      assertThat(endemic.at("I")).isCloseTo(42.36343, within(1e-5));
      assertThat(endemic.isStable()).isTrue();
      assertThat(endemic.stability().eigenvalues())
          .filteredOn(z -> z.getImaginary() != 0)
          .hasSize(2);
    }
  }

  @Test
  @Says("makes one swing and then creeps in from one side")
  void aComplexPairIsASpiralOnlyWithoutMemory() {
    assertThat(crossings(1)).isGreaterThan(10);
    assertThat(crossings(0.8)).isOne();
  }

  private long crossings(double order) {
    double level = equilibria(seir).endemic().at("I");
    double[] above =
        along(simulate(seir.withOrder(order), 1500), "I", 1500).map(i -> i - level).toArray();
    return IntStream.range(1, above.length).filter(k -> above[k] * above[k - 1] < 0).count();
  }

  @Test
  @Says("lead because they set the size of the town")
  void birthsAndDeathsHardlyMatterInATownOfFixedSize() {
    Model fixed = model(seir.toString().replace("-> S : Lambda", "-> S : 1000*mu"));
    assertThat(sensitivity(fixed).index("mu")).isBetween(-0.12, 0.0);
  }

  @Test
  @Says("to see what a failure looks like")
  void theLyapunovFunctionFailsAboveTheThreshold() {
    String weighted =
        "(tau1 + theta2 + gamma)*(E/(beta*11081000) + I2/(tau2 + theta2 + gamma)) + I1";
    Model m = testing.with("rho", 0).withOrder(0.9);
    assertThat(lyapunov(m.scaled("beta", 0.2), weighted).holds()).isTrue();
    assertThat(r0(m.scaled("beta", 0.5)).value()).isGreaterThan(1);
    assertThat(lyapunov(m.scaled("beta", 0.5), weighted).holds()).isFalse();
  }

  @Test
  @Says("push both testing rates to the top")
  void testingAloneIsNotEnough() {
    Model tested = testing.with("tau1", 0.2).with("tau2", 1);
    assertThat(r0(tested).value()).isGreaterThan(3);
    assertThat(r0(tested.with("m", 0.5)).value()).isGreaterThan(1);
    assertThat(r0(tested.with("m", 0.5).with("beta", 2.1011e-8)).value()).isLessThan(1);
  }

  @Test
  @Says("the same effect lifted $N$ earlier")
  void nobodyComesBackWithoutMemory() {
    for (String quantity : List.of("S", "S + E + I1 + I2 + C + R")) {
      var plain = simulate(testing, 300);
      var remembering = simulate(testing.withOrder(0.9), 300);
      assertThat(plain.at(quantity, 300)).isLessThan(plain.at(quantity, 120) + 0.1);
      assertThat(remembering.at(quantity, 300)).isGreaterThan(remembering.at(quantity, 120) + 10);
    }
  }

  @Test
  @Says({"the imaginary part shrinks", "watch the waves move apart"})
  void slowerLossOfImmunityMovesTheWavesApart() {
    List<Model> models = Stream.of(0.0, 0.02, 0.05).map(rate -> seqir.with("rho2", rate)).toList();
    assertThat(models.stream().map(PapersTest::frequency).toList()).isSorted().allMatch(f -> f > 0);
    assertThat(models.stream().map(m -> -simulate(m, 300).peaks("I").get(1).time()).toList())
        .isSorted();
    assertThat(simulate(seqir.withOrder(0.8), 300).peaks("I")).hasSize(1);
  }

  private static double frequency(Model m) {
    return equilibria(m).endemic().stability().eigenvalues().stream()
        .mapToDouble(Complex::getImaginary)
        .max()
        .orElseThrow();
  }

  @Test
  @Says("new cases come just 30% faster")
  void quarantineOfTheIllMostlyShortensTheirStay() {
    Model none = seqir.with("k4", 0);
    assertThat(peak(none, 300, "E -> I") / peak(seqir, 300, "E -> I")).isCloseTo(1.3, within(0.01));
    assertThat(peak(none, 300, "I") / peak(seqir, 300, "I")).isCloseTo(5, within(0.05));
  }

  @Test
  @Says("Cases still climb for weeks, and nearly as high as before")
  void aFullMarketMakesAnOutbreakBelowTheThreshold() {
    Model cleaned = reservoir.with("pi", 0.03);
    assertThat(r0(cleaned).value()).isLessThan(1);
    assertThat(simulate(cleaned, 300).peak("I").time()).isGreaterThan(28);
    assertThat(peak(cleaned, 300, "I")).isGreaterThan(0.85 * peak(reservoir, 300, "I"));
  }

  @Test
  @Says("They follow births and deaths")
  void theSlowEigenvaluesQuickenWithTheTurnover() {
    assertThat(frequency(reservoir.scaled("mu", 4).scaled("Pi", 4)))
        .isGreaterThan(1.5 * frequency(reservoir));
  }

  @Test
  @Says("until your curve lies on the best one")
  void theBestConstantsAreWithinTheSlidersReach() {
    var series = oham(reservoir.withOrder(0.9), 2);
    var byHand = series.withConstants(-0.983, -0.065);
    for (double t : new double[] {0, 0.5, 1}) {
      assertThat(byHand.residualAt("I", t)).isCloseTo(series.residualAt("I", t), within(0.1));
    }
  }
}

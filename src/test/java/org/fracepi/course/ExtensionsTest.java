package org.fracepi.course;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fracepi.FracEpi.bifurcation;
import static org.fracepi.FracEpi.caputoFabrizioDerivative;
import static org.fracepi.FracEpi.equilibria;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.optimalControl;
import static org.fracepi.FracEpi.outbreaks;
import static org.fracepi.FracEpi.r0;
import static org.fracepi.FracEpi.simulate;
import static org.fracepi.course.Course.along;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.model.Model;
import org.junit.jupiter.api.Test;

/** The explanations and suggestions of notebooks 7 to 11. */
class ExtensionsTest {
  private static final String DEATHS = "0.00002*R[child] + 0.002*R[adult] + 0.05*R[elder]";

  private final Model fear = Course.model("08", "fear");
  private final Model city = Course.model("09", "city");

  @Test
  @Says("it lasts about $1/r$ days")
  void theExponentialMemoryShortensAsTheOrderRises() {
    for (double order : new double[] {0.7, 0.9}) {
      double later = 1 + (1 - order) / order;
      assertThat(
              caputoFabrizioDerivative(t -> Math.min(t, 1), order, later)
                  / caputoFabrizioDerivative(t -> t, order, 1))
          .isCloseTo(Math.exp(-1), within(1e-6));
    }
  }

  @Test
  @Says("the milder disease is unstable")
  void onlyTheFiniteKernelsCallAFastOutbreakStable() {
    Model fast =
        model(
            "compartments S = 999, I = 1; infected I; parameters beta = 5; order 0.7; S -> I :"
                + " beta*S*I/1000; I -> S : 0.1*I");
    Model cf = fast.withDerivative("caputo-fabrizio");
    assertThat(
            Stream.of(cf, cf.with("beta", 3), fast.withDerivative("atangana-baleanu"), fast)
                .map(m -> equilibria(m).diseaseFree().isStable()))
        .containsExactly(true, false, true, false);
  }

  @Test
  @Says("from about 18 they no longer fade")
  void olderNewsMakesLongerWavesAndLessFearSettlesThem() {
    assertThat(
            Stream.of(14, 17, 28)
                .map(tau -> simulate(fear.with("tau", tau), 600).peaks("I").get(1).time())
                .toList())
        .isSorted();
    assertThat(lastSwing(fear.with("tau", 17))).isLessThan(1);
    assertThat(lastSwing(fear.with("tau", 19))).isGreaterThan(50);
    Model calm = fear.with("tau", 28).with("k", 0.005);
    assertThat(lastSwing(calm)).isLessThan(1);
    assertThat(equilibria(calm).endemic().at("I")).isGreaterThan(70);
  }

  private static double lastSwing(Model m) {
    var late = along(simulate(m, 3000), "I", 3000).skip(2850).summaryStatistics();
    return late.getMax() - late.getMin();
  }

  @Test
  @Says("part of this comes from keeping the rates' numbers")
  void memoryRaisesTheCriticalDelayLessWhenRatesFollowTheOrder() {
    Model scaled = fear.withOrder(0.8);
    for (String rate : List.of("beta", "gamma", "omega")) {
      scaled = scaled.with(rate, Math.pow(fear.value(rate), 0.8));
    }
    assertThat(bifurcation(scaled, "I", "tau", 0, 60).points().get(0)).isBetween(19.0, 47.0);
  }

  @Test
  @Says("the adults now keep the disease going among themselves")
  void closingSchoolsIsNotEnough() {
    Model closed = city.with("C[child, child]", 1.2);
    assertThat(r0(closed).value()).isGreaterThan(1.3);
    assertThat(r0(closed).share("adult")).isGreaterThan(0.5);
    assertThat(r0(closed.with("C[adult, adult]", 1)).value()).isLessThan(1);
  }

  @Test
  @Says("Now the right end is best")
  void dosesForChildrenSaveMostLivesIfTheyStopTheEpidemic() {
    Model mild = city.with("q", 0.022);
    assertThat(r0(mild.with("V[child]", 15000)).value()).isLessThan(1);
    assertThat(bestDosesForChildren(mild)).isEqualTo(15000);
    assertThat(bestDosesForChildren(city)).isZero();
  }

  private static int bestDosesForChildren(Model m) {
    return IntStream.rangeClosed(0, 10)
        .mapToObj(k -> 1500 * k)
        .min(
            Comparator.comparing(
                doses ->
                    simulate(m.with("V[child]", doses).with("V[elder]", 15000 - doses), 365)
                        .at(DEATHS, 365)))
        .orElseThrow();
  }

  @Test
  @Says("the left hump all but vanishes")
  void theHumpsFollowTheFirstCasesAndR0() {
    Model village = Course.model("10", "village").with("I", 1).with("beta", 0.2);
    assertThat(shareAbove(village, 40)).isCloseTo(0.5, within(0.05));
    assertThat(shareAbove(village.with("I", 10), 40)).isGreaterThan(0.99);
    assertThat(shareAbove(village.with("beta", 0.15), 40)).isBetween(0.2, 0.35);
    assertThat(shareAbove(village.with("beta", 0.07), 40)).isLessThan(0.01);
  }

  private static double shareAbove(Model m, int size) {
    return Arrays.stream(outbreaks(m, 1000, 2000, 1).values("R", 1000))
            .filter(each -> each > size)
            .count()
        / 2000.0;
  }

  @Test
  @Says("You can get below 4100, but not below 4000")
  void aShortHardCampaignComesCloseToTheBest() {
    var question =
        optimalControl(Course.model("11", "town"), 60)
            .varying("u", 0, 0.08)
            .minimising("I + price*u^2");
    double least = Double.POSITIVE_INFINITY;
    for (int thousandths = 40; thousandths <= 80; thousandths += 2) {
      for (int day = 10; day <= 40; day++) {
        double rate = thousandths / 1000.0;
        int last = day;
        least = Math.min(least, question.costOf(t -> t < last ? rate : 0));
      }
    }
    assertThat(least).isBetween(4000.0, 4100.0);
    assertThat(question.costOf(t -> t < 50 ? 0.03 : 0)).isGreaterThan(least);
  }
}

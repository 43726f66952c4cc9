package org.fracepi.course;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.equilibria;
import static org.fracepi.FracEpi.fit;
import static org.fracepi.FracEpi.mittagLeffler;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.r0;
import static org.fracepi.FracEpi.riemannLiouvilleIntegral;
import static org.fracepi.FracEpi.simulate;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.model.Model;
import org.fracepi.simulation.Peak;
import org.junit.jupiter.api.Test;

/** The explanations and suggestions of the primer, and of notebooks 0, 5 and 6. */
class BasicsTest {
  private static final double[] DAY = IntStream.rangeClosed(1, 14).asDoubleStream().toArray();
  private static final double[] IN_BED = {
    3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29, 14, 4
  };

  private final Model school = builtIn("sir").with("S", 762).with("I", 1);
  private final Model clinic = Course.model("06", "mine");

  @Test
  @Says("The peak gets lower and, for a while, later")
  void fewerContactsFlattenTheCurve() {
    Model sir = Course.model("primer", "sir");
    List<Peak> peaks =
        Stream.of(0.3, 0.2, 0.15)
            .map(beta -> simulate(sir.with("beta", beta), 150).peak("I"))
            .toList();
    assertThat(peaks)
        .isSortedAccordingTo(Comparator.comparing(Peak::time))
        .isSortedAccordingTo(Comparator.comparing(Peak::value).reversed());
    assertThat(simulate(sir.with("beta", 0.1), 150).peak("I").time()).isZero();
    assertThat(simulate(sir.with("gamma", 0.3), 150).peak("I").time()).isZero();
  }

  @Test
  @Says("because fresh drops weigh more")
  void aLowerOrderFillsTheBucketFasterOnlyWhileItsDropsAreFresh() {
    assertThat(riemannLiouvilleIntegral(t -> 1, 0.5, 0.2)).isGreaterThan(0.2);
    assertThat(riemannLiouvilleIntegral(t -> t < 0.2 ? 1 : 0, 0.5, 1)).isLessThan(0.2);
  }

  @Test
  @Says("Even that much memory bends the tail")
  void aLittleMemoryShowsInTheTail() {
    assertThat(mittagLeffler(1, 1, -10)).isCloseTo(Math.exp(-10), withinPercentage(1e-9));
    assertThat(mittagLeffler(0.99, 1, -Math.pow(10, 0.99))).isGreaterThan(20 * Math.exp(-10));
  }

  @Test
  @Says("because the hard push of the first day fades")
  void withoutTheHardPushOrWithoutMemoryNothingClimbs() {
    Model rebound = model("compartments y = 2; order 0.5; D y = -1 + 0.9*step(t - 1)");
    Model gentle = model("compartments y = 2; order 0.5; D y = -0.1");
    assertThat(
            Stream.of(rebound, gentle, rebound.withOrder(1))
                .map(m -> simulate(m, 6))
                .map(run -> run.at("y", 2) > run.at("y", 1)))
        .containsExactly(true, false, false);
  }

  @Test
  @Says("because a model with memory needs its whole past")
  void onlyAnOrdinaryModelCanBeRestarted() {
    assertThat(restartError(1)).isLessThan(1e-5);
    assertThat(restartError(0.8)).isGreaterThan(10);
  }

  private static double restartError(double order) {
    Model sir = builtIn("sir").withOrder(order);
    var whole = simulate(sir, 70);
    for (String name : sir.compartments()) {
      sir = sir.with(name, whole.at(name, 42));
    }
    return Math.abs(simulate(sir, 28).at("I", 28) - whole.at("I", 70));
  }

  @Test
  @Says({"You will not match the last days as well", "but only because the rates have moved"})
  void otherRatesHideAWrongOrderOnlyInTheRise() {
    Model plain = fitted(1);
    Model forced = fitted(0.8);
    assertThat(simulate(forced, 14).at("I", 14)).isGreaterThan(2 * simulate(plain, 14).at("I", 14));
    assertThat(misfit(forced)).isLessThan(misfit(plain.withOrder(0.8)));
  }

  private Model fitted(double order) {
    return fit(school.withOrder(order))
        .to("I", DAY, IN_BED)
        .estimating("beta", "gamma")
        .run()
        .model();
  }

  private static double misfit(Model model) {
    var run = simulate(model, 14);
    return IntStream.range(0, 14)
        .mapToDouble(k -> Math.pow(run.at("I", DAY[k]) - IN_BED[k], 2))
        .sum();
  }

  @Test
  @Says("That happens just above 1")
  void theOutbreakCollapsesWithinTheSlidersRangeAtEveryOrder() {
    assertThat(clinic.toString()).contains("c = 0.4 in 0.1 .. 1.5");
    for (double order : new double[] {1, 0.9, 0.6}) {
      assertThat(simulate(clinic.with("c", 1).withOrder(order), 300).at("I", 300))
          .isGreaterThan(100);
      assertThat(simulate(clinic.with("c", 1.05).withOrder(order), 300).at("I", 300))
          .isLessThan(100);
    }
  }

  @Test
  @Says("and the equilibria stay as they are")
  void thePastedOrderMovesNeitherR0NorTheEquilibria() {
    Model slower = clinic.with("alpha", 0.7);
    assertThat(slower.order()).isEqualTo(0.7);
    assertThat(r0(slower).value()).isBetween(0.5999999, 0.6000001);
    assertThat(equilibria(slower).toString()).contains("I = 21.32156", "I = 625.3451");
  }

  @Test
  @Says("The cases rise to a peak, and then swing gently about an endemic level.")
  void theModelFromAPdfPeaksAndSwings() {
    var run = simulate(Course.model("06", "yours"), 300);
    // At the endemic state S = (gamma + mu)/(beta exp(-mu tau)), and so I = 53.1.
    assertThat(run.at("I", 190)).isBetween(45.0, 53.1);
    assertThat(run.at("I", 300)).isBetween(53.1, 60.0);
    assertThat(run.at("I", 60)).isGreaterThan(150);
  }

  @Test
  @Says("It lies between 21 and 22")
  void theTippingPointCanBeFoundByHand() {
    assertThat(simulate(clinic.with("I", 21), 300).at("I", 300)).isLessThan(1);
    assertThat(simulate(clinic.with("I", 22), 300).at("I", 300)).isGreaterThan(600);
  }
}

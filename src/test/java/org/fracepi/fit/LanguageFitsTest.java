package org.fracepi.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fracepi.FracEpi.fit;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.predict;

import java.util.Arrays;
import org.fracepi.fit.internal.likelihood.Unknown;
import org.fracepi.model.Model;
import org.fracepi.support.Numbers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Fits of models with other derivatives, delays and groups find the values that made the data. */
class LanguageFitsTest {
  private static final double[] DAYS = Numbers.spaced(3, 60, 20);
  private static final Model AGES =
      model(
          """
          groups child, adult
          compartments S[a] = N[a] - I[a], I[a] = [10, 2], R[a] = 0
          infected I
          parameters N[a] = [2000, 6000], C[a, b] = [[0.3, 0.2], [0.1, 0.3]], p[a] = [0.2, 0.5]
          S[a] -> I[a] : S[a]*sum(b, C[a, b]*I[b]/N[b])
          I[a] -> R[a] : 0.2*(1 - p[a])*I[a]
          """);

  private static Fitting exact(Model guess, Model truth, String quantity) {
    return fit(guess).to(quantity, DAYS, predict(truth, quantity, DAYS)).starts(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"caputo-fabrizio", "atangana-baleanu", "fractal-fractional, dimension 0.9"})
  void findsTheOrderOfEachDerivative(String derivative) {
    Model guess = Examples.TOWN.withDerivative(derivative);
    Model truth = guess.with("beta", 0.6).withOrder(0.7);
    Fit found = exact(guess, truth, "new S -> I").estimating("beta", "order").run();
    assertThat(found.estimate("order")).isCloseTo(0.7, withinPercentage(0.01));
    assertThat(found.estimate("beta")).isCloseTo(0.6, withinPercentage(0.01));
    assertThat(found.winner()).isEqualTo("free order");
    assertThat(found.model().derivative().kind()).isEqualTo(guess.derivative().kind());
  }

  @Test
  void findsADelayFromAGuessOfZero() {
    Model fear =
        model(
            """
            compartments S = 995, I = 5
            parameters tau = 0
            S -> I : 0.5*S*I/1000/(1 + 0.02*I(t - tau))
            I -> : 0.15*I
            """);
    Fit found = exact(fear, fear.with("tau", 9), "I").starts(6).estimating("tau").run();
    assertThat(found.estimate("tau")).isCloseTo(9, withinPercentage(0.01));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "C; I; 1.3",
        "N; I[adult]; 1.3",
        "I; new S -> I; 1.3",
        "C[child,adult]; new S[child] -> I[child]; 0.26",
        "I[child]; I; 13"
      })
  void scalesAWholeArrayOrSetsOneEntry(String name, String quantity, double right) {
    Model truth = AGES.scaled(name, 1.3);
    Fit found = exact(AGES, truth, quantity).estimating(name).run();
    assertThat(found.estimate(name)).isCloseTo(right, withinPercentage(0.01));
    assertThat(found.model().value(name)).isCloseTo(truth.value(name), withinPercentage(0.01));
  }

  @Test
  void anEntryIsSetBesideTheFactorOnItsArray() {
    Model truth = AGES.scaled("C", 1.3).with("C[child, child]", 0.2);
    Fit found = exact(AGES, truth, "I[child]").estimating("C[child, child]", "C").run();
    assertThat(found.estimate("C")).isCloseTo(1.3, withinPercentage(0.01));
    assertThat(found.estimate("C[child, child]")).isCloseTo(0.2, withinPercentage(0.01));
    assertThat(found.toString()).contains("factor on C = 1.3");
  }

  @Test
  void anEstimatedArrayHasOneMeaning() {
    Model ages =
        model(
            "groups young, old\n"
                + "compartments I[a] = 50\n"
                + "parameters gamma[a] = [0.1, 0.2]\n"
                + "I[a] -> : gamma[a]*I[a]");
    double[] ill =
        Arrays.stream(DAYS).map(t -> 50 * Math.exp(-0.05 * t) + 50 * Math.exp(-0.1 * t)).toArray();
    Fit found = fit(ages).to("I", DAYS, ill).estimating("gamma").starts(1).run();
    assertThat(found.estimate("gamma")).isCloseTo(0.5, withinPercentage(0.01));
    assertThat(found.estimate("1/gamma[old]")).isCloseTo(10, withinPercentage(0.01));
    assertThat(found.estimate("sum(a, gamma[a])")).isCloseTo(0.15, withinPercentage(0.01));
    assertThatThrownBy(() -> found.estimate("1/gamma")).hasMessageContaining("gamma[young]");
    assertThatThrownBy(() -> found.interval("2*γ")).hasMessageContaining("gamma[young]");
  }

  @Test
  void aFactorKeepsEveryShareBelowOne() {
    assertThat(new Unknown(AGES, "p", null).bounds.high()).isEqualTo(2);
  }

  @Test
  void refusesAFactorOnZeros() {
    assertThatThrownBy(() -> fit(AGES).estimating("R")).hasMessageContaining("\"R[child]\"");
  }

  @Test
  void theRivalChangesAContactMatrix() {
    Model truth = model(AGES.toString().replace(": S[a]*sum", ": (1 - 0.4*step(t - 16))*S[a]*sum"));
    Fit found = exact(AGES, truth, "I").estimating("C", "order").run();
    assertThat(found.winner()).isEqualTo("order 1 with a change");
    assertThat(found.rival().estimate("change")).isCloseTo(0.6, withinPercentage(0.01));
    assertThat(found.rival().estimate("R0"))
        .isCloseTo(org.fracepi.FracEpi.r0(AGES).value(), withinPercentage(0.01));
  }
}

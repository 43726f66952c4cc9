package org.fracepi.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fracepi.FracEpi;
import org.fracepi.expression.Expr;
import org.fracepi.model.internal.structure.Ceiling;
import org.fracepi.model.internal.structure.ExpandedRates;
import org.fracepi.model.internal.structure.Totals;
import org.fracepi.support.Numbers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StructureTest {
  private static Model sir(String rest) {
    return Model.parse("compartments S = 990, I = 10, R = 0; infected I; " + rest);
  }

  private static String laws(Totals totals) {
    return totals.laws.stream()
        .map(
            law ->
                Arrays.stream(law.weights)
                    .mapToObj(Numbers::format)
                    .collect(Collectors.joining(" ")))
        .collect(Collectors.joining(" / "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          S -> I : S*I; I -> R : 0.1*I | 1 1 1
          S -> I : S*I; I -> R : 0.1*I; I -> : 0.05*I | 0.666667 0.666667 1
          S -> I : S*I; I -> R : I; R -> S : R; R -> : 1e-12*R | ''
          S -> I : S*I; I -> R : I; R -> S : R; I -> : 0.05*max(0, I - 800) | ''
          S -> I : S*I; I -> R : I; R -> S : R; I -> : I*step(I - 1e9) | ''
          parameters c = 0; S -> I : S*I; I -> R : I; R -> S : R; I -> : min(c, I) + c*I | 1 1 1
          parameters b = 0.02, d = 0.02; S -> I : S*I; I -> R : I; -> S : b*(S + I + R); S -> : d*S; I -> : d*I; R -> : d*R | 1 1 1
          parameters b = 0.02, d = 0.021; S -> I : S*I; I -> R : I; -> S : b*(S + I + R); S -> : d*S; I -> : d*I; R -> : d*R | ''
          parameters g = 1/7, m = 1e-9/3, k = g + m; D S = m*I - S*I + R; D I = S*I - k*I; D R = g*I - R | 1 1 1
          D S = R - S*I + max(0, I - 5); D I = S*I - I; D R = min(5, I) - R | 1 1 1
          D S = R - S*I + I*S/(S + I); D I = S*I - I; D R = 2*I*I/(2*S + 2*I) - R | 1 1 1
          parameters a = 0.5, k = 1; D S = R - S*I/(1 + a*I); D I = 2*S*I^k/(2 + I) - I; D R = I - R | 1 1 1
          S -> I : S*I; I -> R : I; R -> S : I(t - 5) | 1 1 0 / 0 0 1
          """)
  void findsTheConservedTotals(String text, String expected) {
    assertThat(laws(sir(text).structure().totals())).isEqualTo(expected);
  }

  @Test
  void sharesThatJavaRoundedStillAddUp() {
    Model model = sir("parameters p = 0, q = 1; D S = q*I - S*I + R; D I = S*I - I; D R = p*I - R");
    for (double p : new Random(1).doubles(50).toArray()) {
      assertThat(laws(model.with("p", p).with("q", 1 - p).structure().totals())).isEqualTo("1 1 1");
    }
  }

  @Test
  void moreIsConservedWithoutInfection() {
    Totals totals =
        sir("S -> I : S*I; I -> R : I; R -> S : R*I; I -> : max(0, I - 800)").structure().totals();
    assertThat(laws(totals)).isEmpty();
    assertThat(laws(totals.among(new int[] {0, 2}))).isEqualTo("1 0 0 / 0 0 1");
  }

  @Test
  void aLongChainKeepsItsOneTotal() {
    Model chain =
        Model.parse(
            "groups 1000; compartments X[a] = 1; X[a] -> X[a + 1] : X[a]/7; X[a] -> : 1e-4*X[a];"
                + " -> X[1000] : 1e-4*X[1000]");
    List<Totals.Law> laws = chain.structure().totals().laws;
    assertThat(laws).hasSize(1);
    assertThat(laws.get(0).weights[0]).isCloseTo(Math.pow(1 + 7e-4, -999), within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          S -> I : S*I; I -> R : I | 1
          parameters w = 0; S -> I : S*I; I -> R : I; R -> S : w*R | 1
          S -> I : S*I/(S + I + R); I -> R : I | 0
          S -> I : S*I*step(1e40 - R); I -> R : I | 0
          S -> I : S*I/(1 + R - R(t - 7)); I -> R : I | 0
          """)
  void aCounterMovesNothing(String text, int count) {
    assertThat(sir(text).structure().counters()).isEqualTo(IntStream.of(2).limit(count).toArray());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1 + a*cos(2*pi*t/365)
          exp(a*sin(t))
          1 - step(t - 10) + (1 + a)*step(t - 10)
          (1 + a)^t
          """)
  void anAmplitudeOfZeroLeavesNoTime(String factor) {
    Model model = sir("parameters a = 0; S -> I : (" + factor + ")*S*I; I -> R : I");
    assertThat(model.dependsOnTime()).isFalse();
    assertThat(model.with("a", 1e-6).dependsOnTime()).isTrue();
  }

  @Test
  void termsAreSharedAndKeepDelaysApart() {
    Model model = sir("parameters b = 1; let f = b*S*I; D S = -f; D I = f - f(t - 3); D R = 0");
    ExpandedRates terms = model.structure().terms();
    assertThat(model.with("b", 2).structure().terms()).isSameAs(terms);
    assertThat(terms.equations.get(1)).hasSize(2);
    assertThat(model.structure().steadyTerms().equations.get(1)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          D S = m*(N - S) - f*S; D I = f*S - k*I; D R = g*I - m*R | S -> I : f*S, S -> : m*S, I -> R : g*I, I -> : m*I, R -> : m*R, -> S : m*N
          D S = -(f + m)*S; D I = f*(S + p*R); D R = -p*f*R | S -> I : f*S, S -> : m*S, R -> I : p*f*R
          D S = p*S*I - S*I; D I = S*I - p*S*I - g*I; D R = p*g*I | S -> I : (1 - p)*S*I, I -> R : p*g*I, I -> : g*(1 - p)*I
          D S = 0.1*I; D I = -0.3*I; D R = 0.2*I - 0.21*R | I -> S : 0.1*I, I -> R : 0.2*I, R -> : 0.21*R
          D S = 0.01*I; D I = -0.1*I - 0.02*I; D R = 0.1*I | I -> R : 0.1*I, I -> : 0.02*I, -> S : 0.01*I
          D S = 0.1*I - 0.1*S*I/N; D I = 0.1*S*I/N - 0.1*I; D R = 0 | S -> I : 0.1*S*I/N, I -> S : 0.1*I
          D S = S*exp(-p*I) - S; D I = S*(1 - exp(-p*I)); D R = 0 | S -> I : S*(1 - exp(-p*I))
          D S = g*I(t - 3); D I = -g*I; D R = g*I - g*I(t - 3) | I -> R : g*I, R -> S : g*I(t - 3)
          D S = -(g - m*I/(1 + I))*S*I; D I = (g - m*I/(1 + I))*S*I; D R = 0 | S -> I : (g - m*I/(1 + I))*S*I
          D S = 0; D I = -m*I; D R = p*m*I - m*R | I -> : m*I, R -> : m*R, -> R : p*m*I
          D S = 0; D I = p*I*(1 - I - R) - g*I; D R = g*I | I -> R : g*I, -> I : p*I*(1 - I - R)
          """)
  void equationsImplyTheirFlows(String equations, String expected) {
    String names =
        "parameters g = 0.1, m = 0.01, p = 0.3, k = g + m; let N = S + I + R; let f = I/N; ";
    Model model = Model.parse("compartments S = 0.9, I = 0.1, R = 0; " + names + equations);
    assertThat(model.transfers()).hasToString("[" + expected + "]");
  }

  @Test
  void aMistypedTermHasNoPartner() {
    Model model = sir("parameters b = 1, c = 1; D S = -b*S*I; D I = c*S*I - I; D R = I");
    assertThat(model.structure().unpartnered()).hasToString("[S -> : b*S*I, -> I : c*S*I]");
    assertThat(model.populations()).containsExactly(List.of("S"), List.of("I", "R"));
  }

  @Test
  void aRewrittenModelKeepsItsValuesAndItsDate() {
    LocalDate date = LocalDate.of(2020, 3, 1);
    Model model =
        Model.parse("groups 2; compartments X[a] = 1; parameters k = 1; X[a] -> : k*X[a]")
            .withDayZero(date)
            .with("k", 3);
    UnaryOperator<Expr> twice = rate -> Expr.product(List.of(new Expr.Num(2), rate));
    for (Model other :
        List.of(model.rewritten(twice), model.writtenOut((to, rate) -> twice.apply(rate)))) {
      assertThat(other.rates().at(0, new double[] {1, 5})).containsExactly(-6, -30);
      assertThat(other.withOrder(0.5).with("k", "2*k").dayZero()).contains(date);
    }
  }

  @Test
  void anEliminatedCompartmentSetsACeiling() {
    Model model =
        Model.parse(
            "compartments I = 1, R = 0; infected I; D I = 0.3*(1000 - I - R)*I/1000 - 0.1*I;"
                + " D R = 0.1*I - 0.01*R");
    assertThat(model.structure().ceilings())
        .containsExactly(new Ceiling(List.of(0, 1), 1000, true));
  }

  @Test
  void anOrderThatAllAreGivenIsTheCommonOne() {
    String sis =
        "compartments S = 990, I = 10; infected I; parameters b = 0.5^order;"
            + " S -> I : b*S*I/1000; I -> S : 0.1^order*I; order ";
    Model same = Model.parse(sis + "S = 0.7, I = 0.7");
    assertThat(FracEpi.r0(same).value()).isCloseTo(Math.pow(5, 0.7), within(1e-10));
    assertThat(same.structure().textWarning()).isEmpty();
    assertThat(Model.parse(sis + "0.9, I = 0.7").structure().textWarning().orElseThrow())
        .contains("stands for the common one, 0.9");
    assertThat(Model.parse(sis + "S = 0.8, I = 0.7").structure().textWarning().orElseThrow())
        .contains("'order', which is 1, but no compartment has that order");
  }
}

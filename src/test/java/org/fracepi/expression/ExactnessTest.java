package org.fracepi.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import org.fracepi.FracEpi;
import org.fracepi.analysis.Equilibria;
import org.fracepi.analysis.Equilibrium;
import org.fracepi.analysis.internal.symbolic.Symbolic;
import org.fracepi.expression.internal.algebra.ExactAlgebra;
import org.fracepi.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What rests on exact algebra is not rounded on the way. */
class ExactnessTest {

  private static Model sis(String parameters, String infection) {
    return Model.parse(
        """
        compartments S = N - I, I = 10; infected I; parameters N = 7000, gamma = 0.3%s
        S -> I : %s; I -> S : gamma*I
        """
            .formatted(parameters, infection));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "|0.3*S*I/N",
        "|0.3*S*I/(S + I)",
        "|(0.1 + 0.2)*S*I*N^-1",
        "|gamma*S*I/sqrt(N^2)",
        ", beta = gamma/N|beta*S*I",
        ", c = 1/3, p = gamma/c/N|c*p*S*I"
      })
  void anR0OfExactlyOneHasNoEndemicState(String spelling) {
    String[] parts = spelling.split("\\|", -1);
    Model model = sis(parts[0], parts[1]);
    for (int people = 700; people <= 70_000; people += 700) {
      Equilibria all = FracEpi.equilibria(model.with("N", people));
      assertThat(all).as("N = %d", people).noneMatch(Equilibrium::isEndemic);
      assertThat(all.toString()).contains("The search is exhaustive");
    }
  }

  /** The total is S + k·I, and 1/k is no decimal. */
  @ParameterizedTest
  @ValueSource(ints = {3, 7, 11})
  void norHasItOneIfATotalHasWeights(int k) {
    Model model =
        Model.parse(
            """
            compartments S = N - k*I, I = 10; infected I; parameters N = 700, k = %d
            D S = k*(0.3*I - 0.3*S*I/N); D I = 0.3*S*I/N - 0.3*I
            """
                .formatted(k));
    assertThat(FracEpi.equilibria(model)).noneMatch(Equilibrium::isEndemic);
  }

  @Test
  void anR0JustAboveOneHasOne() {
    assertThat(FracEpi.equilibria(sis("", "0.3000000003*S*I/N")).get(1).at("I"))
        .isCloseTo(7000 * 1e-9 / (1 + 1e-9), withinPercentage(1e-8));
  }

  @Test
  void theJacobianKeepsThePresentAndThePastApart() {
    Model model =
        Model.parse(
            """
            compartments I = 1, R = 0; parameters b = 0.5, tau = 3
            D I = -b*I + b*I(t - tau)
            D R = R*I(t - tau)^2 - R(t - 2*tau)
            """);
    ExactAlgebra algebra = new ExactAlgebra(model.compartments());
    var parts = Symbolic.jacobian(algebra, algebra.read(model.equations()), model.compartments());
    List<String> shown =
        parts.entrySet().stream()
            .map(part -> part.getKey() + ": " + Arrays.deepToString(part.getValue()))
            .toList();
    assertThat(shown)
        .containsExactly(
            "0: [[-b, 0], [0, I(t - tau)^2]]",
            "tau: [[b, 0], [2*R*I(t - tau), 0]]",
            "2*tau: [[0, 0], [0, -1]]");
  }
}

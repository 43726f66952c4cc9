package org.fracepi.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.effectiveR;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.r0;
import static org.fracepi.FracEpi.sensitivity;
import static org.fracepi.FracEpi.simulate;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.fracepi.expression.Printer;
import org.fracepi.model.Flow;
import org.fracepi.model.Model;
import org.fracepi.simulation.Trajectory;
import org.fracepi.support.NoAnswerException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReproductionNumberTest {
  private static final String SIR = "compartments S = 99, I = 1, R = 0\nS -> I : 0.01*S*I\n";

  @ParameterizedTest
  @CsvSource({
    "sir, 3, 1",
    "seir, 2.948718, 2",
    "testing, 3.750075, 3",
    "seqir, 2.432945, 2",
    "reservoir, 2.482934, 3"
  })
  void matchesThePapersWithAFormulaByRoutes(String name, double expected, int routes) {
    ReproductionNumber r0 = r0(builtIn(name));
    assertThat(r0.value()).isCloseTo(expected, within(5e-7));
    assertThat(r0.formula().orElseThrow().routes()).hasSize(routes);
    assertThat(builtIn(name).infected().stream().mapToDouble(r0::route).sum())
        .isCloseTo(r0.value(), within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(strings = {"sir", "seir", "testing", "seqir", "reservoir"})
  void isTheSameInEquationForm(String name) {
    Model flows = builtIn(name);
    String declarations =
        flows
            .toString()
            .lines()
            .filter(line -> !line.contains("->"))
            .collect(Collectors.joining("\n"));
    Model equations =
        model(
            declarations
                + flows.compartments().stream()
                    .map(
                        each ->
                            "\nD "
                                + each
                                + " = "
                                + Printer.text(
                                    flows.equations().results().get(flows.indexOf(each))))
                    .collect(Collectors.joining()));
    assertThat(r0(equations).value()).isCloseTo(r0(flows).value(), within(1e-12));
    assertThat(r0(equations).formula()).isPresent();
    assertThat(equations.transfers().stream().map(Flow::route).distinct())
        .containsExactlyInAnyOrderElementsOf(flows.flows().stream().map(Flow::route).toList());
  }

  @Test
  void formulasReadAsInThePapers() {
    R0Formula seir = r0(builtIn("seir")).formula().orElseThrow();
    assertThat(seir)
        .hasToString(
            "beta1*S/(gamma + sigma + mu) + beta2*gamma*S/((gamma + sigma + mu)*(kappa + delta +"
                + " mu))");
    assertThat(Printer.text(seir.diseaseFree().get("S"))).isEqualTo("Lambda/mu");
    assertThat(r0(builtIn("sir")).formula().orElseThrow()).hasToString("beta/gamma");
  }

  @Test
  void handlesOtherStructures() {
    assertThat(r0(Examples.HOST_VECTOR).value())
        .isCloseTo(Math.sqrt(0.09 * 0.4 * 0.5 * 5 * 0.09 / (0.1 * 0.12 * 0.21)), within(1e-12));
    assertThat(r0(Examples.HOST_VECTOR).formula().orElseThrow().toString()).startsWith("sqrt(");
    assertThat(r0(Examples.VACCINE).value())
        .isCloseTo((0.0011 + 0.2 * 0.002) / 0.0031 / 0.1001, within(1e-12));
    assertThat(r0(Examples.VACCINE).formula().orElseThrow().diseaseFree()).containsKeys("S", "V");
    assertThat(r0(Examples.SIRS).value()).isCloseTo(0.5 / (1.0 / 7 + 1e-4), within(1e-12));
    assertThat(r0(Examples.TWO_STRAINS).formula().orElseThrow())
        .hasToString("max(a*S/gamma, b*S/gamma)");
    assertThat(r0(Examples.CYCLING).value()).isCloseTo(1.6, within(1e-12));
    ReproductionNumber relapse =
        r0(model(SIR + "infected I, R\nI -> R : 0.3*I\nR -> I : 0.1*R\nR -> : 0.1*R"));
    assertThat(relapse.value()).isCloseTo(0.99 / 0.15, within(1e-12));
    assertThat(relapse.formula()).isPresent();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "I -> R : I | infected E, I",
        "infected I | V is singular",
        "infected I, R; I -> R : I; R -> I : R | V is singular",
        "infected I; I -> R : I; -> I : 1 | no disease-free state",
        "infected I; I -> R : I; -> S : 1 | no disease-free state",
        "infected I; I -> R : I; S -> : S | no disease-free state",
        "infected I; I -> R : I*(1 + step(t - 3)) | depend on the time",
        "infected I; I -> R : sqrt(I) | no finite derivative"
      })
  void explainsWhyThereIsNone(String rest, String reason) {
    assertThatThrownBy(() -> r0(model(SIR + rest)))
        .isInstanceOf(NoAnswerException.class)
        .hasMessageContaining(reason);
  }

  @Test
  void findsThresholds() {
    assertThat(1 - r0(builtIn("testing")).threshold("beta") / 3.511e-8)
        .isCloseTo(0.73334, within(5e-6));
    assertThat(r0(Examples.VACCINE.with("e", 0).with("nu", 0)).threshold("nu"))
        .isCloseTo(0.0011 * (1 / 0.1001 - 1), within(1e-14));
    assertThatThrownBy(() -> r0(builtIn("testing")).threshold("tau2"))
        .hasMessageContaining("stays above 1");
  }

  @Test
  void effectiveNumberIsPerCaseAndFollowsALockdown() {
    Trajectory run =
        simulate(
            model(builtIn("sir").toString().replace("beta*S", "beta*(1 - 0.5*step(t - 20))*S"))
                .withOrder(0.9),
            60);
    assertThat(effectiveR(run).at(15)).isCloseTo(3 * run.at("S", 15) / 1000, within(1e-12));
    assertThat(effectiveR(run).at(25)).isCloseTo(1.5 * run.at("S", 25) / 1000, within(1e-12));
  }

  @Test
  void sensitivityMatchesTheClosedFormsForSeqir() {
    Sensitivity indices = sensitivity(builtIn("seqir"));
    double mu = 0.0071;
    double g1 = 0.1 + 1.0 / 7 + mu;
    double g4 = 0.4154 + 1.7826e-5 + mu;
    double g5 = g4 + 1.0 / 7;
    assertThat(indices.index("b")).isCloseTo(1, within(1e-12));
    assertThat(indices.index("k1")).isCloseTo(-0.1 / g1, within(1e-12));
    assertThat(indices.index("delta"))
        .isCloseTo(-1.7826e-5 / 7 / (g4 * g5), withinPercentage(1e-7));
    assertThat(indices.index("mu")).isCloseTo(mu / g5 - 1 - mu / g1 - mu / g4, within(1e-12));
    assertThat(indices.index("rho2")).isZero();
  }

  @Property(seed = "4", tries = 25)
  void sensitivityMatchesDifferences(
      @ForAll @IntRange(min = 0, max = 6) int which,
      @ForAll @DoubleRange(min = 0.8, max = 1.2) double factor) {
    Model base =
        List.of(
                Examples.HOST_VECTOR,
                Examples.VACCINE,
                Examples.SIRS,
                Examples.CYCLING,
                Examples.TWO_STRAINS,
                builtIn("reservoir"),
                builtIn("testing"))
            .get(which);
    Model model = base.scaled(base.parameters().get(0), factor);
    for (String name :
        Stream.concat(model.parameters().stream(), model.compartments().stream()).toList()) {
      DoubleUnaryOperator logR0 = x -> Math.log(r0(model.scaled(name, Math.exp(x))).value());
      double difference =
          (8 * (logR0.applyAsDouble(1e-3) - logR0.applyAsDouble(-1e-3))
                  - logR0.applyAsDouble(2e-3)
                  + logR0.applyAsDouble(-2e-3))
              / 12e-3;
      assertThat(sensitivity(model).index(name)).as(name).isCloseTo(difference, within(1e-9));
    }
  }
}

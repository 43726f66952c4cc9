package org.fracepi.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.claims;
import static org.fracepi.FracEpi.derive;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The numbers are SymPy's, and the formulas those of the literature. */
class DerivationTest {
  private static final Derivation SEIR = derive(builtIn("seir"));

  static Model literature(String title) throws IOException {
    try (InputStream file = DerivationTest.class.getResourceAsStream("literature.txt")) {
      return Stream.of(new String(file.readAllBytes(), StandardCharsets.UTF_8).split("\\R\\R"))
          .filter(text -> text.startsWith("# " + title))
          .map(Model::parse)
          .findFirst()
          .orElseThrow();
    }
  }

  private static void assertMatches(Formula formula, String text) {
    assertThat(formula.difference(text)).as(text).isEmpty();
  }

  private static double at(List<Formula> polynomial, double x) {
    return polynomial.stream().mapToDouble(Formula::value).reduce(0, (sum, c) -> sum * x + c);
  }

  @Test
  void seirHasItsPapersFormulas() {
    assertMatches(SEIR.diseaseFree("S"), "Lambda/mu");
    assertMatches(SEIR.r0(), "S0*(beta1*k_2 + beta2*gamma)/(k₁*k2)");
    assertMatches(SEIR.endemic("S"), "Lambda/(mu*R0)");
    assertMatches(SEIR.endemic("E"), "Lambda/(gamma + sigma + mu)*(1 - 1/R0)");
    assertMatches(SEIR.jacobian("E", "I"), "beta2*S");
    assertThat(SEIR.endemic("E").latex()).contains("1 - \\frac{1}{\\mathcal{R}_0}");
    assertThat(SEIR.endemic("E").toString()).doesNotContain("k1", "R0");
    assertThat(SEIR.threshold("beta2").value()).isCloseTo(9.6e-5, withinPercentage(1e-10));
    for (double x : new double[] {0, 0.02, 0.3, -0.7, 2}) {
      assertThat(at(SEIR.characteristic(), x))
          .isCloseTo((x + 0.01) * (x + 0.01) * (x * x + 0.28 * x - 0.0608), withinPercentage(1e-9));
      assertThat(at(SEIR.endemicCharacteristic(), x))
          .isCloseTo(
              (x + 0.01) * (((x + 0.3755741360) * x + 0.01086599777) * x + 0.000608),
              withinPercentage(1e-7));
    }
    var direction = SEIR.direction("beta2");
    assertThat(direction.a().value()).isCloseTo(-0.00347657143, within(1e-11));
    assertThat(direction.b().value()).isCloseTo(714.285714, within(1e-6));
    assertThat(direction.isBackward()).isFalse();
  }

  @Test
  void seqirFactorsAsItsPaperHasIt() {
    Derivation d = derive(builtIn("seqir"));
    assertThat(d.index("mu").value()).isCloseTo(-1.032651, within(1e-6));
    assertThat(d.endemic("I").value()).isCloseTo(330165.327, within(1e-3));
    assertMatches(d.characteristic().get(6), "mu*(rho2 + mu)*g1*g2*g3*g4*(1 - R0)");
    assertThat(d.toString()).contains("\\left(\\lambda + \\mu\\right)", "\\lambda^{2} + a_{1}");
  }

  @Test
  void anImperfectVaccineBifurcatesBackward() throws IOException {
    Derivation d = derive(literature("typed numbers"));
    assertThat(d.r0().value()).isCloseTo(0.8912656, within(1e-7));
    assertThat(d.endemic("I").value()).isCloseTo(603.66414, within(1e-5));
    List<Formula> c = d.endemicPolynomial("I");
    assertThat(c.get(2).value() / c.get(0).value() / 603.66414).isCloseTo(32.335862, within(1e-6));
    var direction = d.direction("beta");
    assertThat(d.threshold("beta").value()).isCloseTo(0.002805, within(1e-15));
    assertThat(direction.a().value()).isCloseTo(0.00483225, within(1e-8));
    assertThat(direction.b().value()).isCloseTo(181.81818, within(1e-5));
    assertThat(direction.isBackward()).isTrue();
    List<Formula> atFold =
        derive(literature("typed").with("beta", 0.7223695 * 0.002805)).endemicPolynomial("I");
    assertThat(Math.pow(atFold.get(1).value(), 2))
        .isCloseTo(4 * atFold.get(0).value() * atFold.get(2).value(), withinPercentage(1e-4));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "vectors | sqrt(b^2*betah*betav*Lv*muh/(Lh*muv^2*(gamma + delta + muh))) | Ih |",
        "relapse | beta*S0*(eta + mu)/(k1*k2 - gamma*eta) | I | mu*(R0 - 1)/beta",
        "saturation | beta*Lambda/(mu*(gamma + mu)) | I | mu*(R0 - 1)/(beta + a*mu)",
        "standard incidence | beta*sigma/((sigma + mu)*(gamma + delta + mu)) | I |",
        "a reservoir | S0*(betah + betae*xi/(K*delta))/(gamma + mu) | B |",
        "within-host | k*n*T0/c | T | c/(k*n)",
        "two strains | max(beta1*S0/(gamma1 + mu), beta2*S0/(gamma2 + mu)) | I1 | mu*(R1 -"
            + " 1)/beta1",
        "an imperfect | beta*(mu + theta + (1 - epsilon)*phi)/(k1*(mu + theta + phi)) | I |",
        "reinfection | beta*Lambda*k/(mu*(mu + k)*(mu + r + d)) | I |",
        "logistic prey | beta*K/c | I | d/(e*m)",
        "a conserved total | beta*(S + I + R)/(N*gamma) | S | gamma*N/beta"
      })
  void publishedKindsGiveTheirFormulas(String title, String r0, String name, String endemic)
      throws IOException {
    Model model = literature(title);
    Derivation d = derive(model);
    assertMatches(d.r0(), r0);
    if (endemic != null) {
      assertMatches(d.endemic(name), endemic);
    }
    double value = d.endemic(name).value();
    assertThat(new Equilibria(model))
        .anyMatch(state -> state.isEndemic() && Math.abs(state.at(name) / value - 1) < 1e-8);
    assertThat(d.endemicCharacteristic()).hasSize(model.compartments().size() + 1);
    assertMatches(d.endemic(name), d.endemic(name).toString());
  }

  @Test
  void aWrongFormulaGetsValuesAtWhichItDiffers() {
    // Right at the model's values, where sigma is a quarter of gamma, and nowhere else.
    String table =
        claims()
            .printed("S0", "4*sigma*Lambda/(gamma*mu)", SEIR.diseaseFree("S"))
            .printed("S*", "Lambda/(mu*R0)", SEIR.endemic("S"))
            .toString();
    assertThat(table).containsSubsequence("differs | at ", "sigma = ", "and ours gives", "agrees");
    assertThat(SEIR.diseaseFree("S").matches("Lambda/mu + 1e-6*beta1")).isFalse();
    assertThatThrownBy(() -> SEIR.r0().matches("beta3/mu"))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("beta3");
  }

  @Test
  void delaysKeepTheStatesAndWithholdTheRest() throws IOException {
    Derivation d = derive(literature("a delay"));
    assertMatches(d.r0(), "beta*Lambda/(exp(mu*tau)*(mu + nu)*(gamma + mu))");
    assertMatches(d.threshold("tau"), "log(beta*Lambda/((mu + nu)*(gamma + mu)))/mu");
    assertMatches(d.index("tau"), "-mu*tau");
    assertThatThrownBy(d::characteristic)
        .isInstanceOf(NoAnswerException.class)
        .hasMessageContaining("delays");
    assertThat(d.withheld()).containsKey("The Jacobian").doesNotContainKey("The endemic state");
  }

  @Test
  void onlyCaputosDerivativeGetsMatignonsTheorem() throws IOException {
    Model model = literature("saturation").withOrder(0.9);
    String claim = "stable at every order up to 1";
    assertThat(derive(model).toString()).contains(claim);
    assertThat(derive(model.withOrder("I", 0.7)).toString()).doesNotContain(claim);
    assertThat(derive(model.withDerivative("caputo-fabrizio")).toString()).doesNotContain(claim);
  }

  @Test
  void parametersMayFollowOthersAndTheOrder() {
    Derivation d =
        derive(
            Model.parse(
                """
                compartments S = 990, I = 10; infected I; order 0.9
                parameters n = 1000, mu = 0.01, Lambda = mu*n, beta = 0.001, gamma = 0.2
                D S = Lambda - beta^order*S*I - mu*S; D I = beta^order*S*I - (gamma + mu)*I
                """));
    assertMatches(d.diseaseFree("S"), "n");
    assertMatches(d.index("mu"), "-mu/(gamma + mu)");
    assertMatches(d.index("Lambda"), "1");
    assertMatches(d.threshold("beta"), "((gamma + mu)/n)^(1/order)");
  }

  @Test
  void groupsAreWrittenOut() {
    Derivation d =
        derive(
            Model.parse(
                """
                groups young, old; compartments S[a] = 500, I[a] = 1; infected I
                parameters C[a, b] = [[2, 1], [1, 3]], gamma = 0.1, mu = 0.01
                -> S[a] : 5; S[a] -> : mu*S[a]; I[a] -> : (gamma + mu)*I[a]
                S[a] -> I[a] : S[a]*sum(b, C[a, b]*I[b])/5000
                """));
    assertThat(d.r0().value()).isCloseTo((5 + Math.sqrt(5)) / 2.2, within(1e-12));
    assertMatches(d.index("C"), "1");
    assertMatches(d.r0(), d.r0().toString());
  }

  @Test
  void itStopsOnAnInterruptAndCanGoOn() throws IOException {
    Derivation d = derive(literature("relapse"));
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(d::withheld).isInstanceOf(CancellationException.class);
    } finally {
      Thread.interrupted();
    }
    assertThat(d.endemic("I").value()).isCloseTo(60.41667, within(1e-5));
  }
}

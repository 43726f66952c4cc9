package org.fracepi.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.derive;
import static org.fracepi.FracEpi.equilibria;
import static org.fracepi.FracEpi.lyapunov;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.r0;
import static org.fracepi.FracEpi.simulate;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.fracepi.analysis.internal.derivation.Steps;
import org.fracepi.expression.Compiled;
import org.fracepi.model.Model;
import org.fracepi.support.Numbers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Lyapunov functions, the Lipschitz constant and the theorems that rest on it. */
class ProofsTest {
  private static final String VALUES =
      "parameters L = 10, mu = 0.01, beta = 0.002, g = 0.2, a = 0.05, d = 0.03, p = 0.3\n";

  private static final String GROUPS =
      """
      groups young, old
      compartments S[i] = 900, I[i] = 10; infected I
      parameters C[i, j] = [[0.0003, 0.0001], [0.0001, 0.0004]]
      -> S[i] : 10; S[i] -> I[i] : S[i]*sum(j, C[i, j]*I[j]); S[i] -> : 0.01*S[i]; I[i] -> : 0.11*I[i]
      """;

  private static final Model SEIR = builtIn("seir");

  static Model typed(String name) {
    String sir = "compartments S = 900, I = 10, R = 0; infected I; D R = g*I - mu*R\n";
    return model(
        VALUES
            + switch (name) {
              case "saturation" ->
                  sir
                      + "D S = L - beta*S*I/(1 + a*I) - mu*S; D I = beta*S*I/(1 + a*I) - (g +"
                      + " mu)*I";
              case "standard" ->
                  sir
                      + "let F = 500*beta*S*I/(S + I + R); D S = L - F - mu*S; D I = F - (g +"
                      + " mu)*I";
              case "deaths" ->
                  sir
                      + "let F = 500*beta*S*I/(S + I + R); D S = L - F - mu*S; D I = F - (g + d +"
                      + " mu)*I";
              case "media" ->
                  sir + "let F = beta*exp(-a*I)*S*I; D S = L - F - mu*S; D I = F - (g + mu)*I";
              case "relapse" ->
                  """
                  compartments S = 900, I = 10, R = 0; infected I, R
                  -> S : L; S -> I : beta*S*I; I -> R : g*I; R -> I : a*R
                  S -> : mu*S; I -> : mu*I; R -> : mu*R
                  """;
              case "waning" ->
                  """
                  compartments S = 900, I = 10, R = 0; infected I
                  D S = L - beta*S*I - mu*S + a*R; D I = beta*S*I - (g + mu)*I; D R = g*I - (a + mu)*R
                  """;
              case "fast" ->
                  """
                  compartments S = 900, E = 5, I = 10; infected E, I
                  D S = L - beta*S*I - mu*S; D E = (1 - p)*beta*S*I - (a + mu)*E
                  D I = p*beta*S*I + a*E - (g + mu)*I
                  """;
              case "vectors" ->
                  """
                  compartments S = 900, I = 10, U = 400, W = 5; infected I, W
                  D S = L - beta*S*W - mu*S; D I = beta*S*W - (g + mu)*I
                  D U = 3*L - p*beta*U*I - a*U; D W = p*beta*U*I - a*W
                  """;
              case "host" ->
                  """
                  compartments T = 900, I = 0, V = 5; infected I, V
                  D T = L - beta*T*V - mu*T; D I = beta*T*V - g*I; D V = p*I - a*V
                  """;
              case "strains" ->
                  """
                  compartments S = 900, I = 10, J = 10; infected I, J
                  D S = L - beta*S*(I + p*J) - mu*S; D I = beta*S*I - (g + mu)*I
                  D J = p*beta*S*J - (g + d + mu)*J
                  """;
              case "vaccine" ->
                  """
                  compartments S = 100, V = 500, I = 10; infected I
                  D S = L - beta*S*I - (a + mu)*S; D V = a*S - p*beta*V*I - mu*V
                  D I = beta*(S + p*V)*I - (g + mu)*I
                  """;
              case "reinfection" ->
                  """
                  compartments S = 900, E = 5, I = 10; infected E, I
                  D S = L - beta*S*I - mu*S; D E = beta*S*I - p*beta*E*I - (a + mu)*E
                  D I = p*beta*E*I + a*E - (g + mu)*I
                  """;
              case "logistic" ->
                  """
                  compartments S = 900, I = 10; infected I; parameters K = 1000
                  D S = p*S*(1 - S/K) - beta*S*I; D I = beta*S*I - g*I
                  """;
              case "eliminated" ->
                  """
                  compartments I = 10, R = 0; infected I; parameters N = 1000
                  D I = beta*(N - I - R)*I - g*I; D R = g*I - a*R
                  """;
              default -> throw new IllegalArgumentException(name);
            });
  }

  private static String words(LyapunovFunction function) {
    return function.steps().lines().stream()
        .map(Steps.Line::text)
        .collect(Collectors.joining("\n"));
  }

  @Test
  void theConstantsOfSeirAreThoseOfSymPy() {
    Derivation caputo = derive(SEIR.withOrder(0.8));
    assertThat(caputo.lipschitz()).isCloseTo(1.02, within(1e-12));
    assertThat(caputo.contractionLimit()).isCloseTo(0.892608, within(1e-6));
    assertThat(caputo.ulamHyers(5)).isCloseTo(205.13577, within(1e-5));
    assertThat(derive(SEIR.withOrder(0.8).withDerivative("atangana-baleanu")).ulamHyers(5))
        .isCloseTo(818.13120, within(1e-5));
  }

  /** A constant residual in D y = L·y moves y by exactly the bound. */
  @ParameterizedTest
  @CsvSource({"caputo", "caputo-fabrizio", "atangana-baleanu"})
  void theUlamHyersBoundIsReachedByLinearGrowth(String derivative) {
    String growth = "compartments y = 0; order 0.7; D y = 0.5*y";
    assertThat(derive(model(growth).withDerivative(derivative)).ulamHyers(3))
        .isCloseTo(
            simulate(model(growth + " + 1").withDerivative(derivative), 3).at("y", 3),
            withinPercentage(1e-3));
  }

  @Test
  void seqirGetsTheFunctionOfItsPaper() {
    LyapunovFunction function = derive(builtIn("seqir")).lyapunov();
    assertThat(function.matches("E + beta*b/(mu*(k4 + sigma1 + delta + mu))*I")).isTrue();
    assertThat(function.isProven()).isTrue();
    assertThat(words(function)).contains("does not apply at these values");
  }

  @ParameterizedTest
  @CsvSource({
    "saturation, true, true",
    "standard, true, true",
    "deaths, true, false",
    "media, true,",
    "relapse, true, true",
    "waning, true, false",
    "fast, true, true",
    "vectors, true, true",
    "host, true, true",
    "strains, true,",
    "vaccine, true, true",
    "reinfection, false,",
    "logistic, true, true",
    "eliminated, true,"
  })
  void whatIsProvenHoldsInNumbers(String name, boolean diseaseFree, Boolean endemic) {
    Model model = typed(name);
    Derivation derived = derive(model);
    LyapunovFunction linear = derived.lyapunov();
    assertThat(linear.isProven()).as(words(linear)).isEqualTo(diseaseFree);
    if (diseaseFree) {
      Model mild = model.with("beta", 0.98 * r0(model).threshold("beta"));
      Equilibrium rest = equilibria(mild).diseaseFree();
      assertThat(steepestRise(mild, linear, rest.state, true)).isLessThan(1e-9);
      assertThat(steepestRise(mild.scaled("beta", 1.1), linear, rest.state, true)).isPositive();
    }
    if (endemic != null) {
      LyapunovFunction volterra = derived.endemicLyapunov();
      assertThat(volterra.isProven()).as(words(volterra)).isEqualTo(endemic);
      if (endemic && !name.equals("standard")) {
        assertThat(steepestRise(model, volterra, equilibria(model).endemic().state, false))
            .isLessThan(1e-9);
      }
    }
  }

  /** The largest ∇L·f for each unit of its terms, by the compiled formulas alone. */
  private static double steepestRise(Model model, Formula function, double[] rest, boolean below) {
    Compiled.Bound compiled = model.compile(List.of(model.formula(function.toString())));
    SplittableRandom random = new SplittableRandom(1);
    double most = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < 300; k++) {
      double spread = Math.pow(10, random.nextDouble(-4, 0));
      double[] state =
          Arrays.stream(rest)
              .map(
                  x ->
                      !below
                          ? x * Math.exp(random.nextDouble(-2, 2))
                          : x > 0
                              ? x * (1 - spread * random.nextDouble())
                              : 9 * spread * random.nextDouble())
              .toArray();
      double[] gradient = compiled.jacobianAt(0, state)[0];
      double[] rates = model.rates().at(0, state);
      most = Math.max(most, Numbers.dot(gradient, rates) / Numbers.largest(rates));
    }
    return most;
  }

  @Test
  void anInitialValueInAWeightIsNotReadAsTheState() {
    Model testing = builtIn("testing");
    LyapunovFunction function = derive(testing).lyapunov();
    double[] state = testing.initialState();
    state[testing.indexOf("S")] = 1;
    assertThat(testing.compile(List.of(testing.formula(function.toString()))).at(0, state)[0])
        .isCloseTo(function.value(), withinPercentage(1e-9));
  }

  @Test
  void aBrokenProofNamesItsTerm() {
    assertThat(words(derive(typed("reinfection")).lyapunov()))
        .contains("{G}_{I}$ breaks the proof");
    assertThat(words(derive(typed("waning")).endemicLyapunov())).contains("Not proven");
  }

  @Test
  void theLipschitzConstantOfOtherRates() {
    // The column of I: beta·S, beta·S − g − mu and g, at S = 1000.
    assertThat(derive(typed("saturation")).lipschitz()).isCloseTo(3.99, within(1e-9));
    // The column of S, where all are infected.
    assertThat(derive(typed("standard")).lipschitz()).isCloseTo(2.01, within(1e-9));
    // The column of T, with the virus at its limit p·1000/a.
    assertThat(derive(typed("host")).lipschitz()).isCloseTo(24.01, within(1e-9));
    // Cells that grow logistically have a limit only in numbers, and the virus rests on that.
    Model growing = model(typed("host").toString().replace("D T = L", "D T = g*T*(1 - T/900) + L"));
    assertThat(derive(growing).lipschitz()).isBetween(2 * 0.002 * 6 * 900, 50.0);
    String sis = "compartments S = 9, I = 1; infected I; I -> S : I; S -> I : ";
    assertThatThrownBy(() -> derive(model(sis + "S*I^0.9")).lipschitz())
        .hasMessageContaining("no Lipschitz constant");
    assertThatThrownBy(() -> derive(model(sis + "S*I*step(5 - I)")).lipschitz())
        .hasMessageContaining("jumps");
  }

  @Test
  void groupsAreCompartmentsLikeAnyOther() {
    Derivation derived = derive(model(GROUPS));
    assertThat(derived.lyapunov().isProven()).isTrue();
    // The column of S[old], where all in both groups are infected: twice its force, and deaths.
    assertThat(derived.lipschitz()).isCloseTo(2 * (0.1 + 0.4) + 0.01, within(1e-9));
  }

  @Test
  void whatDoesNotApplyIsWithheldWithItsReason() {
    Model delayed = model(SEIR.toString().replace("E -> I : gamma*E", "E -> I : gamma*E(t - 1)"));
    assertThatThrownBy(() -> derive(delayed).lyapunov()).hasMessageContaining("delay");
    assertThatThrownBy(() -> derive(delayed).lipschitz()).hasMessageContaining("delay");
    Model unequal = SEIR.withOrder("E", 0.7);
    assertThatThrownBy(() -> derive(unequal).endemicLyapunov()).hasMessageContaining("one order");
    assertThatThrownBy(() -> derive(unequal).ulamHyers(1)).hasMessageContaining("order");
    Model other = SEIR.withOrder(0.01).withDerivative("atangana-baleanu");
    assertThatThrownBy(() -> derive(other).lyapunov()).hasMessageContaining("Caputo");
    assertThatThrownBy(() -> derive(other).ulamHyers(1)).hasMessageContaining("not below 1");
    assertThatThrownBy(() -> derive(SEIR).ulamHyers(-1)).hasMessageContaining("0 or more");
  }

  @Test
  void aUsersFunctionGetsItsDerivative() {
    String derivative = lyapunov(SEIR, "E + 2*I").derivative();
    String byHand = "beta1*S*E + beta2*S*I + (gamma - sigma - mu)*E - 2*(kappa + delta + mu)*I";
    double[] both =
        SEIR.compile(List.of(SEIR.formula(derivative), SEIR.formula(byHand)))
            .at(0, new double[] {3, 5, 7, 11});
    assertThat(both[0]).isCloseTo(both[1], within(1e-12));
  }
}

package org.fracepi.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.simulate;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fracepi.expression.Algebra;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Expr;
import org.fracepi.expression.SyntaxException;
import org.fracepi.support.Resources;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ModelLanguageTest {
  private static final String HEAD =
      "compartments S = 990, I = 10\nparameters beta = 0.3, gamma = 0.1\n";

  private static double valueOf(String formula) {
    return model("compartments X = 1\nparameters p = " + formula + "\nD X = p").value("p");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "-2^2 | -4",
        "2^3^2 | 512",
        "2^-1 | 0.5",
        "8/2/2*3 | 6",
        "1 - 2 - 3 | -4",
        "2*-3 | -6",
        "2.5×10⁻² | 0.025",
        "3 − 2·4 | -5",
        "min(3, 1, 2) + max(1, 2) | 3",
        "step(0) + step(-1) | 1",
        "cos(pi) + abs(-3) | 2",
        "exp(log(sqrt(16))) | 4",
        ".5e1 + 1. | 6"
      })
  void computesAsInPrint(String formula, double expected) {
    assertThat(valueOf(formula)).isCloseTo(expected, within(1e-14));
  }

  @Test
  void flowsAndEquationsGiveTheSameRun() {
    Model equations =
        model(
            """
            D S = -beta*S*I/N   // above its declarations
            D I = beta*S*I/N
                  - gamma*I
            D R = gamma*I
            let N = S + I + R
            parameters beta = 0.3,
                       gamma = 0.1
            compartments S = 990, I = 10, R = 0
            order 0.8\
            """);
    assertThat(simulate(equations, 100).at("I", 40))
        .isCloseTo(
            simulate(builtIn("sir").withOrder(0.8), 100).at("I", 40), withinPercentage(1e-8));
    assertThat(equations.transfers()).extracting(Flow::route).containsExactly("S -> I", "I -> R");
  }

  @Test
  void declaredNamesWinAndGreekIsItsName() {
    Model model =
        model(
            "compartments D = 2, E = 3, e = 0\n"
                + "parameters pi = 5, t = 7, β₁ = 0.5\n"
                + "order 0.5\n"
                + "D D = pi*t\n"
                + "D E = beta1^order*E\n"
                + "D e = D");
    assertThat(model.with("β₁", 4).rates().at(100, model.initialState())).containsExactly(35, 6, 2);
    assertThat(simulate(model, 1).table().columnNames()).containsExactly("t", "D", "E", "e′");
  }

  @Test
  void valuesFollowTheirFormulasUntilSet() {
    Model model = model("compartments S = N - I, I = 1\nparameters N = 100, b = N/10\nS -> I : b");
    assertThat(model.with("N", 50).with("I", 5).initialState()).containsExactly(45, 5);
    assertThat(model.with("b", 3).with("N", 50).value("b")).isEqualTo(3);
    assertThat(model.value("b")).isEqualTo(10);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "S -> I : bta*S | 10 | Did you mean 'beta'?", "S -> I : βX | 10 | unknown name",
            "S -> I : beta 2 | 15 | operator is missing", "S -> i : beta | 6 | Did you mean 'I'?",
        "S -> I : beta*(S | 15 | not closed", "S -> I : beta* | 15 | end of the line",
            "S -> I beta | 8 | expected ':'", "S -> I : S**2 | 12 | with ^",
        "S -> I : lg(S) | 10 | 'log'", "S -> I : S(2) | 10 | not a function",
            "S -> S : 1 | 1 | ends where it starts",
            "parameters S = 1 | 12 | already declared on line 1",
        "paramters mu = 1 | 1 | 'parameters'", "parameters mu = 0,5 | 19 | decimal point",
            "parameters mu = NaN | 17 | mu is NaN",
            "parameters mu = 0/0; S -> : 1 | 12 | mu is NaN",
        "compartments R = -1; S -> : 1 | 14 | initial value of R is -1",
            "order 1.5 | 7 | order is 1.5", "order 0 | 7 | (0, 1]", "infected J | 10 | S, I",
        "let a = b; let b = a; S -> : a | 5 | a uses b uses a",
            "parameters k = S; S -> : k | 12 | let k", "dS/dx = 1 | 1 | D I =",
            "S -> : 1; D S = 1 | 13 | both",
        "parameters k = 1 in 2 .. 1 | 18 | lower first", "S -> I : t > 3 | 12 | step(t - 30)"
      })
  void pointsAtAMistakeAndSuggestsAFix(String line, int column, String advice) {
    assertThatThrownBy(() -> model(HEAD + line))
        .isInstanceOf(SyntaxException.class)
        .hasMessageContainingAll("line 3, column " + column + ":", advice);
  }

  @Test
  void refusesBadValuesByName() {
    Model sir = builtIn("sir");
    assertThatThrownBy(() -> sir.with("S", -1)).hasMessageContaining("S is -1");
    assertThatThrownBy(() -> sir.with("beta", Double.NaN)).hasMessageContaining("beta is NaN");
    assertThatThrownBy(() -> sir.withOrder("I", 1.2)).hasMessageContaining("order of I is 1.2");
    assertThatThrownBy(() -> sir.with("gama", 1)).hasMessageContaining("'gamma'");
    assertThatThrownBy(() -> sir.with("N", 1)).hasMessageContaining("is a let");
    assertThatThrownBy(() -> builtIn("SIRS")).hasMessageContaining("seqir");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
  void readsFilesHoweverTheyWereSaved(String charset, @TempDir Path folder) throws IOException {
    String text = HEAD + "parameters μ = 1 \"décès\"\nS → I : μ*S\n";
    for (String saved :
        List.of(
            "\uFEFF" + text.replace("\n", "\r\n"),
            "\uFEFF" + text.replace('\n', '\r'),
            (charset.contains("32") ? "\uFEFF" : "") + text)) {
      assertThat(model(Files.write(folder.resolve("m.txt"), saved.getBytes(charset))))
          .hasToString(model(text).toString());
    }
  }

  @Test
  void worksUpToItsLimits() {
    String chain =
        IntStream.range(1, 1000)
            .mapToObj(
                i ->
                    "compartments X"
                        + i
                        + " = 0\nX"
                        + (i - 1)
                        + " -> X"
                        + i
                        + " : X"
                        + (i - 1)
                        + "\n")
            .collect(Collectors.joining("", "compartments X0 = 1\n", ""));
    assertThat(simulate(model(chain), 5).at("X3", 5))
        .isCloseTo(Math.exp(-5) * 125 / 6, within(1e-8));
    assertThat(valueOf("(1 + ".repeat(250) + "0" + ")".repeat(250))).isEqualTo(250);
    Model wide = model(HEAD + "S -> I : 0" + " + 1e-6*S".repeat(120_000));
    assertThat(wide.rates().at(0, wide.initialState())[1]).isCloseTo(0.12 * 990, within(1e-6));
    String doubling =
        IntStream.range(1, 5000)
            .mapToObj(i -> "let a" + i + " = (a" + (i - 1) + " + a" + (i - 1) + ")/2\n")
            .collect(Collectors.joining());
    assertThat(
            model(HEAD + "S -> I : a4999\nlet a0 = S\n" + doubling)
                .rates()
                .jacobianAt(0, new double[2])[1])
        .containsExactly(1, 0);
    assertThatThrownBy(() -> model(chain + "compartments Y = 0"))
        .hasMessageContaining("limit of 1000");
    assertThatThrownBy(() -> valueOf("(".repeat(100_000))).hasMessageContaining("limit of 250");
    assertThatThrownBy(() -> model("#".repeat(3 << 20))).hasMessageContaining("limit is 2 MB");
  }

  @Test
  void changingAValueLoadsNoCode() {
    Model model = model(HEAD + "S -> I : beta*S");
    model.with("beta", 1).withOrder(0.5).rates().at(0, model.initialState());
    var classes = java.lang.management.ManagementFactory.getClassLoadingMXBean();
    long before = classes.getTotalLoadedClassCount();
    for (int i = 0; i < 200; i++) {
      model.with("beta", i).withOrder(0.5).rates().at(0, model.initialState());
    }
    assertThat(classes.getTotalLoadedClassCount() - before).isLessThan(50);
  }

  private static String randomFormula(Random random, int depth) {
    String[] leaves = {"S", "I", "beta", "t", "2", "0.7"};
    String[] shapes = {
      "(%s + %s)",
      "(%s - %s)",
      "%s*%s",
      "%s/(2 + (%s)^2)",
      "-%s",
      "exp(sin(%s))",
      "log(3 + cos(%s))",
      "sqrt(1 + abs(%s))",
      "min(%s, %s)",
      "max(%s, %s)",
      "(2 + sin(%s))^cos(%s)"
    };
    return depth == 0
        ? leaves[random.nextInt(leaves.length)]
        : shapes[random.nextInt(shapes.length)].formatted(
            randomFormula(random, depth - 1), randomFormula(random, random.nextInt(depth)));
  }

  @Property(seed = "2", tries = 200)
  void bytecodeJacobianTextAndAlgebraAgree(@ForAll long seed) {
    Model model = model(HEAD + "-> S : " + randomFormula(new Random(seed), 4));
    Map<String, Double> values = Map.of("S", 0.83, "I", 1.37, "beta", 0.3, Expr.TIME, 0.41);
    double[] state = {0.83, 1.37};
    Expr rate = model.flows().get(0).rate();
    double expected = rate.evaluate(Arithmetic.REAL, values::get);
    assertThat(model.rates().at(0.41, state)[0]).isCloseTo(expected, within(1e-12));
    assertThat(model(model.toString()).rates().at(0.41, state)[0])
        .isCloseTo(expected, within(1e-12));
    assertThat(
            rate.evaluate(Algebra.FORMS, Algebra.FORMS::symbol)
                .toExpr()
                .evaluate(Arithmetic.REAL, values::get))
        .isCloseTo(expected, within(1e-11));
    double difference =
        (model.rates().at(0.41, new double[] {0.83 + 1e-6, 1.37})[0]
                - model.rates().at(0.41, new double[] {0.83 - 1e-6, 1.37})[0])
            / 2e-6;
    assertThat(model.rates().jacobianAt(0.41, state)[0][0]).isCloseTo(difference, within(1e-7));
  }

  @Property(seed = "3", tries = 500)
  void damagedTextGivesAModelOrAPlacedError(@ForAll long seed) {
    Random random = new Random(seed);
    StringBuilder text = new StringBuilder(Resources.text("models/sir.model"));
    int at = random.nextInt(text.length() - 9);
    text.replace(
        at, at + random.nextInt(9), String.valueOf("()=,:\"\n-.D^ é²".charAt(random.nextInt(14))));
    Throwable failure = catchThrowable(() -> model(text.toString()));
    assertThat(failure == null || failure instanceof SyntaxException)
        .as("%s for %s", failure, text)
        .isTrue();
  }
}

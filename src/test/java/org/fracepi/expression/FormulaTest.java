package org.fracepi.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.fracepi.expression.RandomFormulas.POINT;
import static org.fracepi.expression.RandomFormulas.parse;
import static org.fracepi.expression.RandomFormulas.slope;
import static org.fracepi.expression.RandomFormulas.value;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.assertj.core.data.Offset;
import org.fracepi.expression.internal.compile.Gradient;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Reading, printing, simplifying, differentiating and compiling a formula keep its meaning. */
class FormulaTest {

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          -2^2 | -4
          2^3^2 | 512
          2^-1 | 0.5
          12/3/2 | 2
          1 - 2 - 3 | -4
          2 + 3*4 | 14
          3 − 2·4 | -5
          4e-4*1e4 | 4
          step(0) + step(-1) | 1
          mod(-1, 7) | 6
          floor(-0.5) | -1
          gamma(5) | 24
          cos(pi) | -1
          mittagLeffler(1, 1) | 2.718281828459045
          """)
  void readsAsInPrint(String text, double expected) {
    assertThat(value(parse(text))).isCloseTo(expected, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          x + beta | beta
          x + * y | column 5
          (x + y | )
          max(x) | max
          """)
  void anErrorPointsAtTheMistake(String text, String part) {
    assertThatThrownBy(() -> parse(text))
        .isInstanceOf(SyntaxException.class)
        .hasMessageContaining(part);
  }

  @Test
  void aNameHasOneStoredSpelling() {
    assertThat(Names.plain("β₁")).isEqualTo("beta1");
    assertThat(Names.pretty("beta1")).isEqualTo("β₁");
    assertThat(Names.latex("beta1")).isEqualTo("\\beta_{1}");
  }

  @Test
  void formsCancelButKeepTheirBrackets() {
    assertThat(parse("x*p*(p + q)/(x*y) + y - y").evaluate(Algebra.FORMS, Algebra.FORMS::symbol))
        .hasToString("p*(p + q)/y");
  }

  @Test
  void nestedLetsAreNeverWrittenOut() {
    Map<String, Expr> lets = new LinkedHashMap<>(Map.of("a0", new Expr.Sym("x")));
    for (int k = 1; k <= 100; k++) {
      Expr before = new Expr.Sym("a" + (k - 1));
      lets.put("a" + k, Expr.sum(List.of(before, before)));
    }
    Formulas doubled = new Formulas(lets, List.of(new Expr.Sym("a100")));
    assertThat(doubled.inputs()).containsExactly("x");
    Compiled.Bound code = new Compiled(doubled, List.of("x"), List.of()).bind(new double[0]);
    assertThat(code.at(0, new double[] {3})).containsExactly(3 * 0x1p100);
    assertThat(code.jacobianAt(0, new double[] {3})[0]).containsExactly(0x1p100);
  }

  @Property(tries = 200, seed = "1")
  void printedTextAndFormsHaveTheSameValue(@ForAll long seed) {
    Expr formula = RandomFormulas.any(seed);
    double expected = value(formula);
    assertThat(value(parse(Printer.text(formula)))).isCloseTo(expected, near(expected, 1e-13));
    assertThat(value(formula.evaluate(Algebra.FORMS, Algebra.FORMS::symbol).toExpr()))
        .isCloseTo(expected, near(expected, 1e-11));
  }

  @Property(tries = 200, seed = "2")
  void forwardAndReverseDerivativesAgreeWithDifferences(@ForAll long seed) {
    Expr formula = RandomFormulas.any(seed);
    Gradient gradient = new Gradient();
    Map<String, Gradient.Value> inputs = new HashMap<>();
    POINT.forEach((name, at) -> inputs.put(name, gradient.constant(at)));
    int result = formula.evaluate(gradient, inputs::get).place();
    double[] slopes = gradient.weights();
    slopes[result] = 1;
    gradient.propagate(slopes);
    Duals<Double> duals = new Duals<>(Arithmetic.REAL);
    for (String by : POINT.keySet()) {
      double expected = slope(formula, by);
      var forward =
          formula.evaluate(
              duals, name -> new Duals.Dual<>(POINT.get(name), name.equals(by) ? 1.0 : null));
      assertThat(duals.slope(forward)).isCloseTo(expected, near(expected, 1e-6));
      assertThat(slopes[inputs.get(by).place()]).isCloseTo(expected, near(expected, 1e-6));
    }
  }

  /** A few formulas become bytecode, and many become loops. */
  @ParameterizedTest
  @CsvSource({"0, 8", "8, 16", "16, 24", "24, 32", "100, 400"})
  void compiledCodeAgreesWithTheFormulas(long from, long to) {
    List<Expr> formulas =
        LongStream.range(from, to).mapToObj(k -> RandomFormulas.any(k * k * 7919)).toList();
    Compiled.Bound code =
        new Compiled(new Formulas(Map.of(), formulas), List.of("x", "y"), List.of("p"))
            .bind(new double[] {POINT.get("p")});
    double[] state = {POINT.get("x"), POINT.get("y")};
    double[] values = code.at(0, state);
    double[][] jacobian = code.jacobianAt(0, state);
    for (int i = 0; i < values.length; i++) {
      Expr formula = formulas.get(i);
      assertThat(values[i]).isCloseTo(value(formula), near(values[i], 1e-12));
      for (int j = 0; j < 2; j++) {
        double expected = slope(formula, j == 0 ? "x" : "y");
        assertThat(jacobian[i][j]).isCloseTo(expected, near(expected, 1e-6));
        if (jacobian[i][j] != 0) {
          assertThat(code.sparsity()[i]).contains(j);
        }
      }
    }
  }

  static Offset<Double> near(double size, double share) {
    return within(share * (1 + Math.abs(size)));
  }
}

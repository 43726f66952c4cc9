package org.fracepi.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fracepi.expression.FormulaTest.near;
import static org.fracepi.expression.RandomFormulas.POINT;
import static org.fracepi.expression.RandomFormulas.parse;
import static org.fracepi.expression.RandomFormulas.value;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.function.UnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fracepi.expression.internal.algebra.Atom;
import org.fracepi.expression.internal.algebra.ExactAlgebra;
import org.fracepi.expression.internal.algebra.Monomial;
import org.fracepi.expression.internal.algebra.NoExactAnswerException;
import org.fracepi.expression.internal.algebra.Polynomial;
import org.fracepi.expression.internal.algebra.Rational;
import org.fracepi.expression.internal.algebra.RationalFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExactAlgebraTest {
  private final ExactAlgebra algebra = new ExactAlgebra(List.of("x", "y"));

  private RationalFunction read(String text) {
    return algebra.read(parse(text));
  }

  private RationalFunction delayed(RationalFunction value, String delay) {
    return algebra.delayed(value, () -> read(delay));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0.1 + 0.2 | 0.3
          0.3*x*7000/7000 - 0.3*x | 0
          1e-20 + 1 - 1 | 1e-20
          p*x/(x + y) + p*y/(x + y) | p
          (x^3 - y^3)/(y - x) | -(x^2 + x*y + y^2)
          1/(1 + 1/(1 + 1/x)) | (x + 1)/(2*x + 1)
          (x + y)^-2 | 1/(x^2 + 2*x*y + y^2)
          exp(p*(x + y)) | exp(y*p + x*p)
          max(x, y) | max(y, x)
          min(x + 1, x) | x
          sqrt(0.25) + exp(0) + log(1) + abs(-2) + step(0) + 0^0.5 + 1^x | 5.5
          floor(0.3/0.1) + mod(-0.1, 0.7) + floor(-0.5) | 2.6
          (2147483647*x + 1)*(x + y)/((2147483647*x + 1)*(x - y)) | (x + y)/(x - y)
          """)
  void equalFunctionsAreEqual(String one, String other) {
    assertThat(read(one)).isEqualTo(read(other)).hasSameHashCodeAs(read(other));
    assertThat(read(read(one).toString())).isEqualTo(read(other));
  }

  @Test
  void nearlyEqualFunctionsAreNot() {
    assertThat(read("x/3")).isNotEqualTo(read("0.3333333333333333*x")).hasToString("x/3");
    assertThat(read("sqrt(x^2)")).isNotEqualTo(read("x"));
    assertThat(read("exp(-0.1)").isConstant()).isFalse();
    assertThat(algebra.rounded(read("x*exp(-0.1)")))
        .isEqualTo(read("x").times(algebra.constant(Math.exp(-0.1))));
  }

  @Property(tries = 300, seed = "1")
  void aDoubleSurvivesTheRoundTrip(@ForAll long bits) {
    double value = Double.longBitsToDouble(new Random(bits).nextLong());
    if (Double.isFinite(value)) {
      assertThat(Rational.of(value).doubleValue()).isEqualTo(value);
    }
  }

  @Property(tries = 300, seed = "8")
  void aShortFractionIsRecoveredFromItsDouble(@ForAll long seed) {
    Random random = new Random(seed);
    int above = random.nextInt(20_001) - 10_000;
    int below = 1 + random.nextInt(10_000);
    assertThat(Rational.recovered(above * (1.0 / below))).isEqualTo(Rational.of(above, below));
    double any = random.nextGaussian() * Math.pow(10, random.nextInt(61) - 30);
    assertThat(Rational.recovered(any).doubleValue() / any).isCloseTo(1, near(0, 1e-14));
  }

  @Property(tries = 300, seed = "7")
  void longFractionsAreInLowestTerms(@ForAll long seed) {
    Random random = new Random(seed);
    BigInteger common = new BigInteger(random.nextInt(300), random).add(BigInteger.ONE);
    BigInteger above = new BigInteger(random.nextInt(900), random).multiply(common).negate();
    BigInteger below = new BigInteger(random.nextInt(900), random).setBit(0).multiply(common);
    assertThat(new Rational(above, below).denominator()).isEqualTo(below.divide(above.gcd(below)));
  }

  @Property(tries = 150, seed = "2")
  void valuesAndDerivativesAgreeWithDoubles(@ForAll long seed) {
    Expr formula = RandomFormulas.any(seed);
    RationalFunction exact = algebra.read(formula);
    assertThat(value(exact.toExpr())).isCloseTo(value(formula), near(value(formula), 1e-9));
    for (String by : POINT.keySet()) {
      double expected = RandomFormulas.slope(formula, by);
      assertThat(algebra.value(algebra.derivative(exact, algebra.atom(by)), POINT::get))
          .isCloseTo(expected, near(expected, 1e-6));
    }
  }

  @Property(tries = 60, seed = "3")
  void theLawsOfAFieldHoldExactly(@ForAll long first, @ForAll long second) {
    RationalFunction a = algebra.read(RandomFormulas.rational(first));
    RationalFunction b = algebra.read(RandomFormulas.rational(second));
    RationalFunction c = read("(x - p)/(x + y + p)");
    assertThat(a.plus(b).minus(a)).isEqualTo(b);
    assertThat(a.plus(b).times(c)).isEqualTo(b.times(c).plus(c.times(a)));
    assertThat(a.times(c).over(c)).isEqualTo(a);
  }

  @Property(tries = 60, seed = "4")
  void substitutingIsReadingWithThatValue(@ForAll long seed) {
    Expr formula = RandomFormulas.any(seed);
    RationalFunction value = read("p/(y + 2)");
    assertThat(algebra.substitute(algebra.read(formula), Map.of(algebra.atom("x"), value)))
        .isEqualTo(
            formula.evaluate(algebra, name -> name.equals("x") ? value : algebra.symbol(name)));
  }

  /** Since a and a·b + 1 are coprime, the divisor is known beforehand. */
  @Property(tries = 200, seed = "5")
  void theGcdIsTheFactorThatWasPutIn(@ForAll long seed) {
    Random random = new Random(seed);
    int atoms = 1 + random.nextInt(6);
    Polynomial factor = polynomial(random, atoms);
    Polynomial a = polynomial(random, atoms);
    Polynomial b = a.times(polynomial(random, atoms)).plus(Polynomial.ONE);
    assertThat(a.times(factor).gcd(b.times(factor))).isEqualTo(factor.primitive());
  }

  @Property(tries = 200, seed = "6")
  void aRatioDoesNotDependOnHowItsFactorsAreGrouped(@ForAll long seed) {
    Random random = new Random(seed);
    List<Polynomial> primes =
        List.of("x", "x + 1", "x - y", "2*x*y + p", "p^2 + 1").stream()
            .map(text -> read(text).numerator())
            .toList();
    int[] powers = new int[primes.size()];
    RationalFunction ratio = RationalFunction.ONE;
    for (int k = 0; k < 6; k++) {
      int power = random.nextInt(5) - 2;
      Polynomial group = Polynomial.ONE;
      for (int prime : random.ints(1 + random.nextInt(3), 0, powers.length).toArray()) {
        group = group.times(primes.get(prime));
        powers[prime] += power;
      }
      ratio = ratio.times(RationalFunction.of(group).pow(power));
    }
    Polynomial above = Polynomial.ONE;
    Polynomial below = Polynomial.ONE;
    for (int k = 0; k < powers.length; k++) {
      above = above.times(primes.get(k).pow(Math.max(0, powers[k])));
      below = below.times(primes.get(k).pow(Math.max(0, -powers[k])));
    }
    assertThat(ratio.numerator()).isEqualTo(above);
    assertThat(ratio.denominator()).isEqualTo(below);
    assertThat(RationalFunction.of(above).over(RationalFunction.of(below)))
        .isEqualTo(ratio)
        .hasSameHashCodeAs(ratio);
    assertThat(algebra.read(ratio.toExpr())).isEqualTo(ratio);
  }

  private Polynomial polynomial(Random random, int atoms) {
    List<Polynomial> terms = new ArrayList<>();
    for (int k = random.nextInt(5); k >= 0; k--) {
      Monomial<Atom> monomial = Monomial.one();
      for (int factors = random.nextInt(4); factors > 0; factors--) {
        monomial = monomial.times(algebra.atom("v" + random.nextInt(atoms)), 1);
      }
      terms.add(
          Polynomial.of(Rational.of(random.nextInt(19) - 9, 1 + random.nextInt(3)), monomial));
    }
    return Polynomial.sum(terms);
  }

  @Test
  void aDelayedValueIsASymbolOfItsOwn() {
    RationalFunction past = delayed(read("x"), "q");
    assertThat(past).isNotEqualTo(read("x")).isEqualTo(delayed(delayed(read("x"), "q - 1"), "1"));
    assertThat(delayed(read("x"), "q - q")).isEqualTo(read("x"));
    assertThat(algebra.substitute(past, Map.of(algebra.atom("q"), RationalFunction.ZERO)))
        .isEqualTo(read("x"));
    assertThat(delayed(read("p*x*cos(t)"), "q")).isEqualTo(read("p*cos(t - q)").times(past));
    RationalFunction rate = delayed(read("exp(x)"), "q").times(read("x"));
    assertThat(algebra.atRest(rate)).isEqualTo(read("x*exp(x)"));
    assertThat(algebra.atRest(algebra.derivative(rate, algebra.atom("x"))))
        .isEqualTo(read("exp(x)"));
  }

  @Test
  void nestedCallsCostNoMoreThanTheirText() {
    Formulas nested =
        nested(
            before ->
                Expr.sum(
                    List.of(Expr.call(Operator.SIN, before), Expr.call(Operator.COS, before))));
    RationalFunction deep = algebra.read(nested).get(0);
    double expected = nested.evaluate(Arithmetic.REAL, POINT::get).get(0);
    assertThat(algebra.value(deep, POINT::get)).isCloseTo(expected, near(expected, 1e-12));
    assertThat(algebra.read(algebra.write(List.of(deep)))).containsExactly(deep);
    assertThatThrownBy(deep::toExpr).isInstanceOf(NoExactAnswerException.class);
  }

  @Test
  void workThatExplodesIsRefused() {
    for (Expr added : List.of(parse("0"), parse("1"), parse("y + p + q"))) {
      Formulas squares =
          nested(before -> Expr.sum(List.of(Expr.product(List.of(before, before)), added)));
      assertThatThrownBy(() -> algebra.read(squares))
          .isInstanceOf(NoExactAnswerException.class)
          .hasMessageContaining("too large");
    }
    assertThatThrownBy(() -> read("x/(y - y)")).hasMessageContaining("divides by 0");
  }

  private static Formulas nested(UnaryOperator<Expr> step) {
    Map<String, Expr> lets = new LinkedHashMap<>(Map.of("a0", new Expr.Sym("x")));
    for (int k = 1; k <= 60; k++) {
      lets.put("a" + k, step.apply(new Expr.Sym("a" + (k - 1))));
    }
    return new Formulas(lets, List.of(new Expr.Sym("a60")));
  }

  @Test
  void anInterruptStopsIt() {
    RationalFunction power = read("(x + y)^50");
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(power::numerator).isInstanceOf(CancellationException.class);
    } finally {
      Thread.interrupted();
    }
  }
}

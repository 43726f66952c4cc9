package org.fracepi.analysis.internal.derivation;

import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Operator;
import org.fracepi.expression.internal.algebra.Atom;
import org.fracepi.expression.internal.algebra.Polynomial;
import org.fracepi.expression.internal.algebra.Rational;
import org.fracepi.expression.internal.algebra.RationalFunction;
import org.jspecify.annotations.Nullable;

/** Lays functions out as a paper does: factors stay apart, and 1 − 1/R₀ is left standing. */
final class Typesetter {
  private static final Expr ONE = new Expr.Num(1);

  private final SymbolicModel symbols;

  Typesetter(SymbolicModel symbols) {
    this.symbols = symbols;
  }

  Expr write(List<RationalFunction> terms) {
    List<Expr> written = new ArrayList<>();
    for (RationalFunction term : terms) {
      Expr each = write(term);
      written.addAll(each instanceof Expr.Sum ? each.parts() : List.of(each));
    }
    written.sort(Comparator.comparing(term -> term.is(Operator.NEGATE)));
    return Expr.sum(written);
  }

  private Expr write(RationalFunction function) {
    Map<Polynomial, Integer> factors = function.factors();
    Expr excess = excess(factors);
    Rational number = function.content();
    List<Expr> above = new ArrayList<>();
    List<Expr> below = new ArrayList<>();
    List<Polynomial> sorted = new ArrayList<>(factors.keySet());
    sorted.sort(
        Comparator.comparingInt(sum -> sum.size() > 1 ? 3 : rank(sum.atoms().iterator().next())));
    Map<Polynomial, Rational> scales = new HashMap<>();
    for (Polynomial sum : sorted) {
      scales.put(sum, scale(sum));
      number = number.over(scale(sum).pow(factors.getOrDefault(sum, 0)));
    }
    for (Polynomial sum : sorted) {
      int power = factors.getOrDefault(sum, 0);
      Rational scale = scales.getOrDefault(sum, Rational.ONE);
      if (number.signum() < 0 && power == 1 && !sum.hasOneSign() && !isComplement(sum)) {
        scale = scale.negate();
        number = number.negate();
      }
      (power > 0 ? above : below).add(raised(write(sum.times(scale)), Math.abs(power)));
    }
    Expr size = fraction(number.abs(), above, below);
    if (excess != null) {
      size = size.equals(ONE) ? excess : Expr.product(List.of(size, excess));
    }
    return number.signum() < 0 ? Expr.call(Operator.NEGATE, size) : size;
  }

  /** Takes (R − 1)/R out of some factors, for a reproduction number R or its power. */
  private @Nullable Expr excess(Map<Polynomial, Integer> factors) {
    for (Atom name : symbols.thresholds.keySet()) {
      Polynomial number = Polynomial.of(name);
      int power = -factors.getOrDefault(number, 0);
      if (power > 0 && factors.remove(number.pow(power).minus(Polynomial.ONE), 1)) {
        factors.remove(number);
        Expr share = Expr.call(Operator.DIVIDE, ONE, raised(name.formula, power));
        return Expr.sum(List.of(ONE, Expr.call(Operator.NEGATE, share)));
      }
    }
    return null;
  }

  /** Whether a sum is p − 1 for a parameter below 1, which reads better as 1 − p. */
  private boolean isComplement(Polynomial sum) {
    return sum.size() == 2
        && sum.constant().signum() < 0
        && sum.atoms().stream().noneMatch(symbols::isGiven)
        && symbols.value(RationalFunction.of(sum)) <= 0;
  }

  /** Decimals that were typed in a rate come back as decimals, not as large whole numbers. */
  private Rational scale(Polynomial sum) {
    Rational scale = Rational.ONE;
    if (sum.bits() > 3) {
      Collection<Rational> numbers = sum.terms().values();
      scale =
          numbers.stream()
              .map(number -> number.abs().pow(-1))
              .filter(each -> numbers.stream().allMatch(other -> isDecimal(other.times(each))))
              .min(Comparator.naturalOrder())
              .orElse(sum.bits() > 40 ? numbers.iterator().next().pow(-1) : scale);
    }
    return isComplement(sum) ? scale.negate() : scale;
  }

  private static boolean isDecimal(Rational number) {
    return Rational.of(number.decimal(new MathContext(10)).doubleValue()).equals(number);
  }

  private Expr write(Polynomial sum) {
    List<Expr> terms = new ArrayList<>();
    sum.terms()
        .forEach(
            (product, number) -> {
              List<Expr> factors =
                  product.atoms().stream()
                      .sorted(Comparator.comparingInt(this::rank))
                      .map(atom -> raised(write(atom), product.power(atom)))
                      .toList();
              Expr term = fraction(number.abs(), factors, List.of());
              terms.add(number.signum() < 0 ? Expr.call(Operator.NEGATE, term) : term);
            });
    terms.sort(
        Comparator.comparing((Expr term) -> term.is(Operator.NEGATE))
            .thenComparing(term -> !term.equals(ONE)));
    return Expr.sum(terms);
  }

  private Expr write(Atom atom) {
    return atom.arguments().isEmpty()
        ? atom.formula
        : atom.formula.withParts(atom.arguments().stream().map(this::write).toList());
  }

  /** Parameters come first, then exit rates, then the rest. */
  private int rank(Atom atom) {
    if (symbols.exits.contains(atom)) {
      return 1;
    }
    return atom.formula instanceof Expr.Sym sym && symbols.model.parameters().contains(sym.name())
        ? 0
        : 2;
  }

  private static Expr raised(Expr base, int power) {
    return power == 1 ? base : Expr.call(Operator.POWER, base, new Expr.Num(power));
  }

  private static Expr fraction(Rational number, List<Expr> above, List<Expr> below) {
    int bits = Math.max(number.numerator().bitLength(), number.denominator().bitLength());
    boolean half = number.equals(Rational.of(1, 2)) && !below.isEmpty();
    boolean whole = bits > 50 || (isDecimal(number) && !half);
    Expr top = product(whole ? number.doubleValue() : number.numerator().doubleValue(), above);
    Expr bottom = product(whole ? 1 : number.denominator().doubleValue(), below);
    return bottom.equals(ONE) ? top : Expr.call(Operator.DIVIDE, top, bottom);
  }

  private static Expr product(double number, List<Expr> factors) {
    List<Expr> all = new ArrayList<>(factors);
    if (number != 1) {
      all.add(0, new Expr.Num(number));
    }
    return Expr.product(all);
  }
}

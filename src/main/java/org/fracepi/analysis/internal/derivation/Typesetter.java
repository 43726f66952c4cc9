package org.fracepi.analysis.internal.derivation;

import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Operator;
import org.fracepi.expression.Printer;
import org.fracepi.expression.internal.algebra.Atom;
import org.fracepi.expression.internal.algebra.Monomial;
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

  /** A sum over one product, as a sum of fractions if that cancels enough. */
  private Optional<Expr> split(RationalFunction function) {
    List<Polynomial> above =
        function.factors().entrySet().stream()
            .filter(factor -> factor.getValue() > 0 || factor.getKey().size() > 1)
            .map(Map.Entry::getKey)
            .toList();
    if (above.size() != 1
        || above.size() == function.factors().size()
        || above.get(0).size() < 2
        || function.factors().getOrDefault(above.get(0), 0) != 1
        || isExcess(above.get(0))) {
      return Optional.empty();
    }
    RationalFunction share = function.over(RationalFunction.of(above.get(0)));
    List<RationalFunction> terms = new ArrayList<>();
    above
        .get(0)
        .terms()
        .forEach(
            (product, number) ->
                terms.add(RationalFunction.of(Polynomial.of(number, product)).times(share)));
    return terms.stream().mapToDouble(term -> 1 + Tidier.cost(term)).sum()
            <= Tidier.size(function) + 1
        ? Optional.of(write(terms))
        : Optional.empty();
  }

  private Expr write(RationalFunction function) {
    return split(function).orElseGet(() -> writeFactors(function));
  }

  private Expr writeFactors(RationalFunction function) {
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
      Rational scale = scale(sum);
      scales.put(sum, scale);
      number = number.over(scale.pow(factors.getOrDefault(sum, 0)));
    }
    for (Polynomial sum : sorted) {
      int power = factors.getOrDefault(sum, 0);
      Rational scale = scales.getOrDefault(sum, Rational.ONE);
      if (number.signum() < 0
          && power == 1
          && (isExcess(sum) || (sorted.size() == 1 && !sum.hasOneSign()))) {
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

  /** Whether a sum is a reproduction number, or its power, less 1. */
  private boolean isExcess(Polynomial sum) {
    return sum.size() == 2 && symbols.thresholds.keySet().containsAll(sum.atoms());
  }

  /** Decimals that were typed in a rate come back as decimals, not as large whole numbers. */
  Rational scale(Polynomial sum) {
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
    // A difference reads best the way round that is positive.
    boolean turned =
        !sum.hasOneSign() && !isExcess(sum) && symbols.value(RationalFunction.of(sum)) < 0;
    return turned ? scale.negate() : scale;
  }

  private static boolean isDecimal(Rational number) {
    return Rational.of(number.decimal(new MathContext(10)).doubleValue()).equals(number);
  }

  private Expr write(Polynomial sum) {
    List<Expr> terms = new ArrayList<>();
    Map<Monomial<Atom>, Rational> left = sum.terms();
    List<Monomial<Atom>> lowestFirst = new ArrayList<>(left.keySet());
    lowestFirst.sort(Comparator.comparingInt(Monomial::degree));
    Map<Monomial<Atom>, Atom> shares = new HashMap<>();
    // m − p·m is (1 − p)·m.
    for (Monomial<Atom> product : sum.size() > 2 ? lowestFirst : List.<Monomial<Atom>>of()) {
      for (Atom share : sum.atoms()) {
        Rational number = left.get(product);
        if (number != null
            && rank(share) == 0
            && !shares.containsKey(product)
            && left.remove(product.times(share, 1), number.negate())) {
          shares.put(product, share);
        }
      }
    }
    left.forEach(
        (product, number) -> {
          List<Expr> factors = new ArrayList<>();
          Atom share = shares.get(product);
          if (share != null) {
            factors.add(Expr.sum(List.of(ONE, Expr.call(Operator.NEGATE, share.formula))));
          }
          product.atoms().stream()
              .sorted(Comparator.comparingInt(this::rank))
              .forEach(atom -> factors.add(raised(write(atom), product.power(atom))));
          Expr term = fraction(number.abs(), factors, List.of());
          terms.add(number.signum() < 0 ? Expr.call(Operator.NEGATE, term) : term);
        });
    terms.sort(
        Comparator.comparing((Expr term) -> term.is(Operator.NEGATE))
            .thenComparing(term -> !term.equals(ONE)));
    return Expr.sum(terms);
  }

  private Expr write(Atom atom) {
    List<Expr> parts = new ArrayList<>(atom.arguments().stream().map(this::write).toList());
    if (atom.formula.is(Operator.MAX)) {
      parts.sort(Comparator.comparing(Printer::text));
    }
    return parts.isEmpty() ? atom.formula : atom.formula.withParts(parts);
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

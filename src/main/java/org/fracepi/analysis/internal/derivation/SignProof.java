package org.fracepi.analysis.internal.derivation;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.fracepi.expression.internal.algebra.Atom;
import org.fracepi.expression.internal.algebra.Polynomial;
import org.fracepi.expression.internal.algebra.Rational;
import org.fracepi.expression.internal.algebra.RationalFunction;
import org.fracepi.expression.internal.interval.Bounds;
import org.fracepi.expression.internal.interval.Interval;

/**
 * Proves that a function is not negative on a region. A total x₁ + x₂ ≤ b is written with xᵢ =
 * b·yᵢ/(1 + y₁ + y₂), so that any y ≥ 0 is allowed, and the proof is that all coefficients in y
 * then have one sign (they are Bernstein's). That is sufficient, and not necessary. A coefficient
 * whose sign holds only for some parameters, the model's among them, becomes a condition.
 */
final class SignProof {
  private static final int MOST_CONDITIONS = 4;

  /** The total of some atoms is at most a bound, or exactly that. */
  record Limit(List<Atom> members, RationalFunction bound, boolean exact) {
    Limit loose() {
      return new Limit(members, bound, false);
    }

    Limit onFace() {
      return new Limit(members, bound, true);
    }
  }

  private record Sign(int sign, Set<String> conditions) {}

  private final SymbolicModel symbols;

  SignProof(SymbolicModel symbols) {
    this.symbols = symbols;
  }

  /** Returns a clause such as ", provided that θ ≤ 1", or nothing. */
  static String provided(Collection<String> conditions) {
    return conditions.isEmpty()
        ? ""
        : ", provided that $" + String.join("$ and $", conditions) + "$, as here";
  }

  /**
   * Returns the conditions, in LaTeX, under which a function is at least 0; nothing if no proof was
   * found. No two limits may share a member.
   */
  Optional<Set<String>> notNegative(RationalFunction function, List<Limit> limits) {
    RationalFunction whole = symbols.expand(function);
    int sign = whole.content().signum();
    Set<String> conditions = new LinkedHashSet<>();
    boolean known = true;
    for (var factor : whole.factors().entrySet()) {
      Polynomial free = factor.getKey();
      for (Limit limit : limits) {
        free = freed(free, limit);
      }
      if (free.isZero()) {
        return factor.getValue() > 0 ? Optional.of(Set.of()) : Optional.empty();
      }
      if (factor.getValue() % 2 != 0) {
        Optional<Sign> own = signOf(free);
        known &= own.isPresent();
        sign *= own.map(Sign::sign).orElse(1);
        own.ifPresent(found -> conditions.addAll(found.conditions));
      }
    }
    return known && sign >= 0 ? Optional.of(conditions) : Optional.empty();
  }

  /** A positive multiple of the polynomial, in variables that have no upper limit. */
  private Polynomial freed(Polynomial polynomial, Limit limit) {
    if (Collections.disjoint(polynomial.atoms(), limit.members)) {
      return polynomial;
    }
    RationalFunction bound = symbols.expand(limit.bound);
    Rational sign = Rational.of(value(bound.denominator()) < 0 ? -1 : 1);
    Polynomial above = bound.numerator().times(sign);
    Polynomial below =
        Polynomial.sum(limit.members.stream().map(Polynomial::of).toList())
            .plus(limit.exact ? Polynomial.ZERO : Polynomial.ONE)
            .times(bound.denominator().times(sign));
    var terms = polynomial.collect(limit.members::contains);
    int highest = terms.keySet().stream().mapToInt(each -> each.degree()).max().orElse(0);
    List<Polynomial> parts = new ArrayList<>();
    terms.forEach(
        (monomial, coefficient) ->
            parts.add(
                coefficient
                    .times(monomial, 1)
                    .times(above.pow(monomial.degree()))
                    .times(below.pow(highest - monomial.degree()))));
    return Polynomial.sum(parts);
  }

  private Optional<Sign> signOf(Polynomial polynomial) {
    Polynomial free = polynomial;
    for (Atom call : polynomial.atoms()) {
      if (varies(call) && !call.isSymbol()) {
        Interval range =
            symbols.algebra.evaluate(RationalFunction.of(call), Bounds.BOUNDS, this::range);
        if (range.low() < 0) {
          return Optional.empty();
        }
        free = range.high() <= 1 ? freed(free, share(call)) : free;
      }
    }
    Collection<Polynomial> coefficients = free.collect(this::varies).values();
    return Stream.of(1, -1)
        .flatMap(sign -> allHave(sign, coefficients).stream())
        .min(Comparator.comparingInt(found -> found.conditions.size()));
  }

  private Optional<Sign> allHave(int sign, Collection<Polynomial> coefficients) {
    Set<String> conditions = new LinkedHashSet<>();
    for (Polynomial each : coefficients) {
      Polynomial wanted = each.times(Rational.of(sign));
      if (!isPositive(wanted)) {
        if (value(wanted) < -1e-12 * size(wanted)) {
          return Optional.empty();
        }
        conditions.add(condition(wanted));
      }
      if (conditions.size() > MOST_CONDITIONS) {
        return Optional.empty();
      }
    }
    return Optional.of(new Sign(sign, conditions));
  }

  private String condition(Polynomial wanted) {
    for (Atom atom : wanted.atoms()) {
      double value = value(Polynomial.of(atom));
      if (value >= 0 && value <= 1 && isPositive(freed(wanted, share(atom)))) {
        return symbols.latex(RationalFunction.of(atom)) + " \\le 1";
      }
    }
    for (Atom atom : wanted.commonFactor().atoms()) {
      if (value(Polynomial.of(atom)) == 0) {
        return symbols.latex(RationalFunction.of(atom)) + " = 0";
      }
    }
    boolean plain = wanted.atoms().stream().allMatch(atom -> value(Polynomial.of(atom)) >= 0);
    Polynomial shown =
        plain ? wanted.reduced().times(Rational.of(wanted.content().signum())) : wanted;
    return symbols.latex(RationalFunction.of(shown)) + " \\ge 0";
  }

  private boolean isPositive(Polynomial polynomial) {
    return polynomial.hasOneSign()
        && polynomial.content().signum() > 0
        && polynomial.atoms().stream().allMatch(atom -> value(Polynomial.of(atom)) >= 0);
  }

  private static Limit share(Atom atom) {
    return new Limit(List.of(atom), RationalFunction.ONE, false);
  }

  private boolean varies(Atom atom) {
    return !Collections.disjoint(atom.names(), symbols.model.compartments());
  }

  private Interval range(String name) {
    return symbols.model.compartments().contains(name)
        ? Interval.NOT_NEGATIVE
        : Bounds.BOUNDS.constant(symbols.value(symbols.algebra.symbol(name)));
  }

  private double value(Polynomial polynomial) {
    return symbols.value(RationalFunction.of(polynomial));
  }

  private double size(Polynomial polynomial) {
    return polynomial.terms().entrySet().stream()
        .mapToDouble(term -> Math.abs(value(Polynomial.of(term.getValue(), term.getKey()))))
        .sum();
  }
}

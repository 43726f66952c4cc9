package org.fracepi.analysis.internal.symbolic;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.expression.internal.algebra.Atom;
import org.fracepi.expression.internal.algebra.Monomial;
import org.fracepi.expression.internal.algebra.NoExactAnswerException;
import org.fracepi.expression.internal.algebra.Polynomial;
import org.fracepi.expression.internal.algebra.Rational;

/**
 * All solutions of polynomial equations in positive variables, by exact elimination in the manner
 * of Wu. Wherever a step divides by something that might vanish, that case is followed too, so no
 * solution is lost. The cost can grow exponentially, so it gives up after a fixed number of steps.
 */
public final class WuElimination {
  private static final int MOST_STEPS = 3000;
  private static final int MOST_TERMS = 600;
  private static final int MOST_BITS = 20_000;

  /** An equation that gives one variable once the later ones are known. */
  private record Pivot(Polynomial equation, Atom variable) {}

  private final List<Map<Atom, BigDecimal>> solutions = new ArrayList<>();
  private int steps;

  /** Returns the solutions found so far, each with the values of its positive variables. */
  public List<Map<Atom, BigDecimal>> solutions() {
    return solutions;
  }

  /**
   * Counts a step of the search.
   *
   * @throws NoExactAnswerException if the budget is spent
   */
  public void step() {
    if (++steps > MOST_STEPS) {
      throw NoExactAnswerException.tooLarge();
    }
  }

  /**
   * Returns a polynomial that is small enough to work with.
   *
   * @throws NoExactAnswerException if it is not
   */
  public static Polynomial requireSmall(Polynomial polynomial) {
    if (polynomial.size() > MOST_TERMS || polynomial.bits() > MOST_BITS) {
      throw NoExactAnswerException.tooLarge();
    }
    return polynomial;
  }

  /**
   * Adds the solutions in so many unknowns, all positive, of which some may not occur.
   *
   * @throws NoExactAnswerException if the equations are too large, or may have a continuum of
   *     solutions
   */
  public void solve(List<Polynomial> equations, int unknowns) {
    eliminate(cancelProducts(equations), List.of(), List.of(), unknowns);
  }

  /** An infection leaves one equation and enters another, so their sum is often linear. */
  private static List<Polynomial> cancelProducts(List<Polynomial> given) {
    List<Polynomial> equations = new ArrayList<>(given);
    for (int i = equations.size() - 1; i >= 0; i--) {
      Polynomial source = equations.get(i);
      Optional<Monomial<Atom>> product =
          source.monomials().stream().filter(term -> term.degree() > 1).min(Monomial::compareTo);
      for (int j = 0; j < i && product.isPresent(); j++) {
        Rational share =
            equations.get(j).coefficient(product.get()).over(source.coefficient(product.get()));
        equations.set(j, equations.get(j).minus(source.times(share)));
      }
    }
    return equations;
  }

  private void eliminate(
      List<Polynomial> given, List<Polynomial> nonZero, List<Pivot> pivots, int unknowns) {
    step();
    List<Polynomial> equations =
        given.stream()
            .filter(equation -> !equation.isZero())
            .map(equation -> nonZero.stream().reduce(equation.reduced(), WuElimination::without))
            .toList();
    if (equations.stream().anyMatch(Polynomial::hasOneSign)
        || nonZero.stream().anyMatch(Polynomial::isZero)) {
      return;
    }
    if (equations.isEmpty()) {
      if (pivots.size() < unknowns) {
        throw new NoExactAnswerException("there may be a continuum of endemic states");
      }
      substitute(pivots, new HashMap<>());
      return;
    }
    Pivot pivot = easiest(equations);
    Atom x = pivot.variable();
    List<Polynomial> others = new ArrayList<>(equations);
    others.remove(pivot.equation());
    Polynomial leader = pivot.equation().leading(x);
    int degree = pivot.equation().degree(x);
    if (!nonZero.stream().reduce(leader.reduced(), WuElimination::without).hasOneSign()) {
      eliminate(
          joined(
              others,
              List.of(leader, pivot.equation().minus(leader.times(Monomial.of(x), degree)))),
          nonZero,
          pivots,
          unknowns);
    }
    List<Polynomial> reduced = others.stream().map(other -> remainder(other, pivot)).toList();
    // x is positive, so its numerator cannot vanish either.
    List<Polynomial> known =
        joined(
                nonZero,
                degree == 1 ? List.of(leader, pivot.equation().coefficient(x, 0)) : List.of(leader))
            .stream()
            .map(factor -> degree == 1 ? remainder(factor, pivot) : factor.reduced())
            .filter(factor -> factor.size() != 1)
            .toList();
    if (reduced.stream().anyMatch(other -> other.degree(x) > 0)) {
      eliminate(joined(reduced, List.of(pivot.equation())), known, pivots, unknowns);
    } else {
      eliminate(reduced, known, joined(List.of(pivot), pivots), unknowns);
    }
  }

  private static Polynomial remainder(Polynomial polynomial, Pivot pivot) {
    return polynomial
        .remainder(pivot.equation(), pivot.variable(), WuElimination::requireSmall)
        .reduced();
  }

  /** Without any factors equal to the given one. */
  private static Polynomial without(Polynomial polynomial, Polynomial factor) {
    return polynomial.isZero() || factor.size() < 2
        ? polynomial
        : polynomial.dividedBy(factor).map(rest -> without(rest, factor)).orElse(polynomial);
  }

  /** The lowest degree, then a leader that cannot vanish, then the fewest terms. */
  private Pivot easiest(List<Polynomial> equations) {
    return equations.stream()
        .flatMap(equation -> equation.atoms().stream().map(x -> new Pivot(equation, x)))
        .min(
            Comparator.comparingInt((Pivot pivot) -> pivot.equation().degree(pivot.variable()))
                .thenComparingInt(
                    pivot ->
                        pivot.equation().monomials().stream()
                            .mapToInt(Monomial::degree)
                            .max()
                            .orElse(0))
                .thenComparing(pivot -> !pivot.equation().leading(pivot.variable()).hasOneSign())
                .thenComparingInt(pivot -> pivot.equation().size()))
        .orElseThrow();
  }

  private void substitute(List<Pivot> pivots, Map<Atom, BigDecimal> values) {
    if (pivots.isEmpty()) {
      solutions.add(Map.copyOf(values));
      return;
    }
    Polynomial equation = pivots.get(0).equation();
    Atom x = pivots.get(0).variable();
    List<BigDecimal> coefficients =
        IntStream.rangeClosed(0, equation.degree(x))
            .mapToObj(power -> value(equation.coefficient(x, power), values))
            .toList();
    // Where the leader vanishes, another branch has the solutions.
    if (coefficients.get(coefficients.size() - 1).signum() != 0) {
      for (BigDecimal root : PositiveRoots.of(coefficients)) {
        values.put(x, root);
        substitute(pivots.subList(1, pivots.size()), values);
      }
    }
  }

  private static BigDecimal value(Polynomial polynomial, Map<Atom, BigDecimal> values) {
    List<BigDecimal> terms = new ArrayList<>();
    for (var term : polynomial.terms().entrySet()) {
      BigDecimal product = term.getValue().decimal(PositiveRoots.DIGITS);
      for (Atom atom : term.getKey().atoms()) {
        BigDecimal base = values.getOrDefault(atom, BigDecimal.ZERO);
        product =
            product.multiply(
                base.pow(term.getKey().power(atom), PositiveRoots.DIGITS), PositiveRoots.DIGITS);
      }
      terms.add(product);
    }
    return PositiveRoots.sum(terms);
  }

  private static <T> List<T> joined(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}

package org.fracepi.analysis.internal.algebra;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * All solutions of polynomial equations in positive variables, by exact elimination in the manner
 * of Wu. Wherever a step divides by something that might vanish, that case is followed too, so no
 * solution is lost. The cost can grow exponentially, so it gives up after a fixed number of steps.
 */
public final class Elimination {
  private static final int MOST_STEPS = 3000;

  /** An equation that gives one variable once the later ones are known. */
  private record Pivot(Polynomial equation, int variable) {}

  private final int variables;
  private final List<double[]> solutions = new ArrayList<>();
  private int steps;

  /** Starts a search in this many variables. */
  public Elimination(int variables) {
    this.variables = variables;
  }

  /** Returns the solutions found so far, each with a value for every variable. */
  public List<double[]> solutions() {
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
   * Adds the solutions in which the given variables are positive and the others 0.
   *
   * @throws NoExactAnswerException if the equations are too large, or may have a continuum of
   *     solutions
   */
  public void solve(List<Polynomial> equations, BitSet positive) {
    eliminate(cancelProducts(equations), List.of(), List.of(), positive);
  }

  /** An infection leaves one equation and enters another, so their sum is often linear. */
  private static List<Polynomial> cancelProducts(List<Polynomial> given) {
    List<Polynomial> equations = new ArrayList<>(given);
    for (int i = equations.size() - 1; i >= 0; i--) {
      Polynomial source = equations.get(i);
      var product =
          source.terms().entrySet().stream()
              .filter(term -> Arrays.stream(term.getKey()).map(Math::abs).sum() > 1)
              .findFirst();
      for (int j = 0; j < i && product.isPresent(); j++) {
        BigDecimal share = equations.get(j).terms().get(product.get().getKey());
        if (share != null) {
          equations.set(
              j, equations.get(j).times(product.get().getValue()).minus(source.times(share)));
        }
      }
    }
    return equations;
  }

  private void eliminate(
      List<Polynomial> given, List<Polynomial> nonZero, List<Pivot> pivots, BitSet positive) {
    step();
    List<Polynomial> equations =
        given.stream()
            .filter(equation -> !equation.isZero())
            .map(equation -> nonZero.stream().reduce(equation.reduced(), Polynomial::without))
            .toList();
    if (equations.stream().anyMatch(Polynomial::hasOneSign)
        || nonZero.stream().anyMatch(Polynomial::isZero)) {
      return;
    }
    if (equations.isEmpty()) {
      if (pivots.size() < positive.cardinality()) {
        throw new NoExactAnswerException("there may be a continuum of endemic states");
      }
      BigDecimal[] values = new BigDecimal[variables];
      Arrays.fill(values, BigDecimal.ZERO);
      substitute(pivots, values);
      return;
    }
    Pivot pivot = easiest(equations);
    int x = pivot.variable();
    List<Polynomial> others = new ArrayList<>(equations);
    others.remove(pivot.equation());
    Polynomial leader = pivot.equation().leading(x);
    int degree = pivot.equation().degree(x);
    if (!nonZero.stream().reduce(leader.reduced(), Polynomial::without).hasOneSign()) {
      eliminate(
          joined(
              others,
              List.of(
                  leader,
                  pivot.equation().minus(leader.times(Polynomial.power(variables, x, degree))))),
          nonZero,
          pivots,
          positive);
    }
    List<Polynomial> reduced =
        others.stream().map(other -> other.remainder(pivot.equation(), x)).toList();
    // x is positive, so its numerator cannot vanish either.
    List<Polynomial> known =
        joined(
                nonZero,
                degree == 1 ? List.of(leader, pivot.equation().coefficient(x, 0)) : List.of(leader))
            .stream()
            .map(factor -> degree == 1 ? factor.remainder(pivot.equation(), x) : factor.reduced())
            .filter(factor -> factor.terms().size() != 1)
            .toList();
    if (reduced.stream().anyMatch(other -> other.degree(x) > 0)) {
      eliminate(joined(reduced, List.of(pivot.equation())), known, pivots, positive);
    } else {
      eliminate(reduced, known, joined(List.of(pivot), pivots), positive);
    }
  }

  /** The lowest degree, then a leader that cannot vanish, then the fewest terms. */
  private Pivot easiest(List<Polynomial> equations) {
    return equations.stream()
        .flatMap(
            equation ->
                IntStream.range(0, variables)
                    .filter(x -> equation.degree(x) > 0)
                    .mapToObj(x -> new Pivot(equation, x)))
        .min(
            Comparator.comparingInt((Pivot pivot) -> pivot.equation().degree(pivot.variable()))
                .thenComparingInt(
                    pivot ->
                        pivot.equation().terms().keySet().stream()
                            .mapToInt(powers -> Arrays.stream(powers).sum())
                            .max()
                            .orElse(0))
                .thenComparing(pivot -> !pivot.equation().leading(pivot.variable()).hasOneSign())
                .thenComparingInt(pivot -> pivot.equation().terms().size()))
        .orElseThrow();
  }

  private void substitute(List<Pivot> pivots, BigDecimal[] values) {
    if (pivots.isEmpty()) {
      solutions.add(Arrays.stream(values).mapToDouble(BigDecimal::doubleValue).toArray());
      return;
    }
    Polynomial equation = pivots.get(0).equation();
    int x = pivots.get(0).variable();
    List<BigDecimal> coefficients =
        IntStream.rangeClosed(0, equation.degree(x))
            .mapToObj(power -> value(equation.coefficient(x, power), values))
            .toList();
    // Where the leader vanishes, another branch has the solutions.
    if (coefficients.get(coefficients.size() - 1).signum() != 0) {
      for (BigDecimal root : PositiveRoots.of(coefficients)) {
        values[x] = root;
        substitute(pivots.subList(1, pivots.size()), values);
      }
    }
  }

  private static BigDecimal value(Polynomial polynomial, BigDecimal[] values) {
    List<BigDecimal> terms = new ArrayList<>();
    polynomial
        .terms()
        .forEach(
            (powers, coefficient) ->
                terms.add(
                    IntStream.range(0, powers.length)
                        .filter(i -> powers[i] > 0)
                        .mapToObj(i -> values[i].pow(powers[i], PositiveRoots.DIGITS))
                        .reduce(
                            coefficient.round(PositiveRoots.DIGITS),
                            (a, b) -> a.multiply(b, PositiveRoots.DIGITS))));
    return PositiveRoots.sum(terms);
  }

  private static <T> List<T> joined(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}

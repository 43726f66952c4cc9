package org.fracepi.analysis.internal.equilibrium;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.fracepi.analysis.internal.algebra.Elimination;
import org.fracepi.analysis.internal.algebra.NoExactAnswerException;
import org.fracepi.analysis.internal.algebra.Polynomial;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Operator;
import org.fracepi.expression.Special;
import org.fracepi.model.Model;
import org.fracepi.support.Numbers;

/**
 * Every endemic state of a model whose rates are ratios of polynomials. Each denominator becomes a
 * positive variable of its own, and each pattern of empty and occupied compartments is solved
 * apart.
 */
public final class ExactSearch implements Arithmetic<Polynomial> {
  private static final int MOST_COMPARTMENTS = 40;
  private static final int MOST_DENOMINATORS = 12;

  private final Model model;
  private final int size;
  private final int variables;
  private final List<Polynomial> denominators = new ArrayList<>();
  private final BitSet divisors = new BitSet();
  private final BitSet aside = new BitSet();
  private final Elimination elimination;

  private ExactSearch(Model model) {
    this.model = model;
    size = model.compartments().size();
    variables = size + MOST_DENOMINATORS;
    elimination = new Elimination(variables);
  }

  /**
   * Returns every endemic state, with 0 for each counter that is set aside.
   *
   * @throws NoExactAnswerException if exact algebra cannot find them all
   */
  public static List<double[]> endemicStates(Model model, Conservation totals) {
    if (model.compartments().size() > MOST_COMPARTMENTS) {
      throw NoExactAnswerException.tooLarge();
    }
    ExactSearch search = new ExactSearch(model);
    Arrays.stream(totals.aside).forEach(search.aside::set);
    search.run(totals.laws);
    return search.elimination.solutions().stream()
        .map(values -> Arrays.copyOf(values, search.size))
        .toList();
  }

  private void run(List<Conservation.Law> laws) {
    List<Polynomial> equations =
        new ArrayList<>(
            model
                .equations()
                .with(
                    IntStream.range(0, size)
                        .mapToObj(
                            i ->
                                aside.get(i) ? new Expr.Num(0) : model.equations().results().get(i))
                        .toList())
                .evaluate(
                    this,
                    name ->
                        model.compartments().contains(name)
                            ? variable(model.indexOf(name))
                            : constant(model.value(name))));
    for (int k = 0; k < denominators.size(); k++) {
      equations.add(variable(size + k).minus(denominators.get(k)));
    }
    BitSet implied = new BitSet();
    for (Conservation.Law law : laws) {
      implied.set(law.own);
      equations.add(
          IntStream.range(0, size)
              .mapToObj(
                  i ->
                      constant(law.weights[i])
                          .times(variable(i).minus(constant(model.initialState()[i]))))
              .reduce(constant(-law.gain), Polynomial::plus));
    }
    branch(equations, implied, 0, divisors);
  }

  /** Decides for one compartment after another whether it is empty. */
  private void branch(List<Polynomial> equations, BitSet implied, int next, BitSet positive) {
    elimination.step();
    if (equations.stream()
        .anyMatch(
            equation ->
                equation.hasOneSign()
                    && equation.terms().keySet().stream()
                        .anyMatch(
                            powers ->
                                IntStream.range(0, variables)
                                    .allMatch(i -> powers[i] == 0 || positive.get(i))))) {
      return;
    }
    if (next == size) {
      if (Arrays.stream(DiseaseFree.infected(model)).anyMatch(positive::get)) {
        elimination.solve(
            IntStream.range(0, equations.size())
                .filter(i -> !implied.get(i))
                .mapToObj(equations::get)
                .toList(),
            positive);
      }
      return;
    }
    if (!positive.get(next) || aside.get(next)) {
      branch(
          equations.stream().map(equation -> equation.coefficient(next, 0)).toList(),
          implied,
          next + 1,
          positive);
    }
    if (!aside.get(next)) {
      BitSet more = (BitSet) positive.clone();
      more.set(next);
      branch(equations, implied, next + 1, more);
    }
  }

  @Override
  public Polynomial constant(double value) {
    if (!Double.isFinite(value)) {
      throw new NoExactAnswerException("a rate is not finite");
    }
    return Polynomial.term(new BigDecimal(Numbers.exact(value)), new int[variables]);
  }

  @Override
  public Polynomial apply(Operator operator, Polynomial a, Polynomial b) {
    return switch (operator) {
      case ADD -> a.plus(b);
      case SUBTRACT -> a.minus(b);
      case NEGATE -> Polynomial.zero().minus(a);
      case MULTIPLY -> a.times(b);
      case DIVIDE -> a.times(reciprocal(b));
      default -> function(operator, a, b);
    };
  }

  @Override
  public Polynomial apply(Special function, List<Polynomial> operands) {
    if (!operands.stream().allMatch(Polynomial::isConstant)) {
      throw noRatio(function.functionName());
    }
    return constant(function.value(operands.stream().mapToDouble(ExactSearch::number).toArray()));
  }

  private Polynomial function(Operator operator, Polynomial a, Polynomial b) {
    if (a.isConstant() && b.isConstant()) {
      return constant(operator.apply(number(a), number(b)));
    }
    if (operator == Operator.POWER
        && b.isConstant()
        && number(b) == Math.rint(number(b))
        && Math.abs(number(b)) <= 8) {
      return Collections.nCopies((int) Math.abs(number(b)), number(b) < 0 ? reciprocal(a) : a)
          .stream()
          .reduce(constant(1), Polynomial::times);
    }
    throw noRatio(operator.functionName());
  }

  private static NoExactAnswerException noRatio(String function) {
    return new NoExactAnswerException(
        "a rate takes the " + function + " of a compartment, so it is no ratio of polynomials");
  }

  private Polynomial reciprocal(Polynomial divisor) {
    if (divisor.isConstant()) {
      return constant(1 / number(divisor));
    }
    if (!divisor.hasOneSign()) {
      throw new NoExactAnswerException("a denominator can change sign");
    }
    if (divisor.terms().size() == 1) {
      int[] powers = Arrays.stream(divisor.terms().firstKey()).map(power -> -power).toArray();
      IntStream.range(0, variables).filter(i -> powers[i] != 0).forEach(divisors::set);
      return constant(1 / number(divisor)).times(Polynomial.term(BigDecimal.ONE, powers));
    }
    BigDecimal sign = BigDecimal.valueOf(divisor.terms().firstEntry().getValue().signum());
    Polynomial positive = divisor.times(sign);
    int index =
        (int) denominators.stream().takeWhile(known -> !known.minus(positive).isZero()).count();
    if (index == MOST_DENOMINATORS) {
      throw NoExactAnswerException.tooLarge();
    }
    if (index == denominators.size()) {
      denominators.add(positive);
    }
    return reciprocal(variable(size + index).times(sign));
  }

  private Polynomial variable(int index) {
    return Polynomial.power(variables, index, 1);
  }

  private static double number(Polynomial single) {
    return single.isZero() ? 0 : single.terms().firstEntry().getValue().doubleValue();
  }
}

package org.fracepi.analysis.internal.equilibrium;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.fracepi.analysis.internal.symbolic.ExactValues;
import org.fracepi.analysis.internal.symbolic.WuElimination;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Operator;
import org.fracepi.expression.Special;
import org.fracepi.expression.internal.algebra.Atom;
import org.fracepi.expression.internal.algebra.ExactAlgebra;
import org.fracepi.expression.internal.algebra.NoExactAnswerException;
import org.fracepi.expression.internal.algebra.Polynomial;
import org.fracepi.expression.internal.algebra.Rational;
import org.fracepi.expression.internal.algebra.RationalFunction;
import org.fracepi.model.Model;
import org.fracepi.model.internal.structure.Totals;

/**
 * Every state at rest of a model whose rates are ratios of polynomials. Each denominator becomes a
 * positive variable of its own, and each pattern of empty and occupied compartments is solved
 * apart. No step is rounded, so R0 = 1 exactly has no endemic state beside the disease-free one.
 */
public final class ExactSearch implements Arithmetic<Polynomial> {
  private static final int MOST_COMPARTMENTS = 40;
  private static final int MOST_DENOMINATORS = 12;

  private final Model model;
  private final int size;
  private final BitSet infected = new BitSet();
  private final boolean endemic;
  private final ExactAlgebra algebra;

  /** The compartments, then the denominators. Each is at its own place. */
  private final List<Atom> variables;

  private final List<Polynomial> denominators = new ArrayList<>();
  private final BitSet divisors = new BitSet();
  private final BitSet aside = new BitSet();
  private final WuElimination elimination = new WuElimination();

  private ExactSearch(Model model, boolean endemic) {
    this.model = model;
    this.endemic = endemic;
    Arrays.stream(DiseaseFree.infected(model)).forEach(infected::set);
    size = model.compartments().size();
    List<String> names = new ArrayList<>(model.compartments());
    IntStream.range(0, MOST_DENOMINATORS).forEach(k -> names.add("@denominator" + k));
    algebra = new ExactAlgebra(names);
    variables = names.stream().map(algebra::atom).toList();
  }

  /**
   * Returns every endemic state, with 0 for each counter that is set aside.
   *
   * @throws NoExactAnswerException if exact algebra cannot find them all
   */
  public static List<double[]> endemicStates(Model model, Totals totals) {
    return states(model, totals, true);
  }

  /** The same for the states with infection, or for those without. */
  static List<double[]> states(Model model, Totals totals, boolean endemic) {
    if (model.compartments().size() > MOST_COMPARTMENTS) {
      throw NoExactAnswerException.tooLarge();
    }
    ExactSearch search = new ExactSearch(model, endemic);
    Arrays.stream(totals.aside).forEach(search.aside::set);
    search.run(totals.laws);
    return search.elimination.solutions().stream()
        .map(
            values ->
                search.variables.stream()
                    .limit(search.size)
                    .mapToDouble(x -> values.getOrDefault(x, BigDecimal.ZERO).doubleValue())
                    .toArray())
        .toList();
  }

  private void run(List<Totals.Law> laws) {
    Function<String, Polynomial> value = ExactValues.of(model).andThen(Polynomial::of);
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
                            : value.apply(name)));
    for (int k = 0; k < denominators.size(); k++) {
      equations.add(variable(size + k).minus(denominators.get(k)));
    }
    BitSet implied = new BitSet();
    for (Totals.Law law : laws) {
      implied.set(law.own);
      equations.add(
          IntStream.range(0, size)
              .mapToObj(
                  i ->
                      Polynomial.of(Rational.recovered(law.weights[i]))
                          .times(variable(i).minus(value.apply(model.compartments().get(i)))))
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
                    && equation.monomials().stream()
                        .anyMatch(term -> term.keeping(x -> !positive.get(x.place)).isOne()))) {
      return;
    }
    if (next == size) {
      if (infected.intersects(positive) == endemic) {
        elimination.solve(
            IntStream.range(0, equations.size())
                .filter(i -> !implied.get(i))
                .mapToObj(equations::get)
                .toList(),
            positive.cardinality());
      }
      return;
    }
    if (!positive.get(next) || aside.get(next)) {
      branch(
          equations.stream().map(equation -> equation.coefficient(variables.get(next), 0)).toList(),
          implied,
          next + 1,
          positive);
    }
    if (!aside.get(next) && (endemic || !infected.get(next))) {
      BitSet more = (BitSet) positive.clone();
      more.set(next);
      branch(equations, implied, next + 1, more);
    }
  }

  @Override
  public Polynomial constant(double value) {
    return Polynomial.of(Rational.of(value));
  }

  @Override
  public Polynomial apply(Operator operator, Polynomial a, Polynomial b) {
    return WuElimination.requireSmall(
        switch (operator) {
          case ADD -> a.plus(b);
          case SUBTRACT -> a.minus(b);
          case NEGATE -> a.negate();
          case MULTIPLY -> a.times(b);
          case DIVIDE -> a.times(reciprocal(b));
          default -> function(operator, a, b);
        });
  }

  @Override
  public Polynomial apply(Special function, List<Polynomial> operands) {
    if (!operands.stream().allMatch(Polynomial::isConstant)) {
      throw noRatio(function.functionName());
    }
    return number(algebra.apply(function, operands.stream().map(RationalFunction::of).toList()));
  }

  private Polynomial function(Operator operator, Polynomial a, Polynomial b) {
    if (a.isConstant() && b.isConstant()) {
      return number(algebra.apply(operator, RationalFunction.of(a), RationalFunction.of(b)));
    }
    double power = b.constant().doubleValue();
    if (operator == Operator.POWER
        && b.isConstant()
        && b.constant().isInteger()
        && Math.abs(power) <= 8) {
      return (power < 0 ? reciprocal(a) : a).pow((int) Math.abs(power));
    }
    throw noRatio(operator.functionName());
  }

  private Polynomial number(RationalFunction call) {
    return algebra.rounded(call).numerator();
  }

  private static NoExactAnswerException noRatio(String function) {
    return new NoExactAnswerException(
        "a rate takes the " + function + " of a compartment, so it is no ratio of polynomials");
  }

  private Polynomial reciprocal(Polynomial divisor) {
    Rational factor = Rational.ONE.over(divisor.content());
    if (!divisor.hasOneSign()) {
      throw new NoExactAnswerException("a denominator can change sign");
    }
    if (divisor.size() == 1) {
      divisor.atoms().forEach(x -> divisors.set(x.place));
      return Polynomial.of(factor).times(divisor.monomials().get(0), -1);
    }
    if (!denominators.contains(divisor.primitive())) {
      denominators.add(divisor.primitive());
    }
    if (denominators.size() > MOST_DENOMINATORS) {
      throw NoExactAnswerException.tooLarge();
    }
    return reciprocal(variable(size + denominators.indexOf(divisor.primitive()))).times(factor);
  }

  private Polynomial variable(int index) {
    return Polynomial.of(variables.get(index));
  }
}

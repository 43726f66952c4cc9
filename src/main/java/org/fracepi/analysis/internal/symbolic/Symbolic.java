package org.fracepi.analysis.internal.symbolic;

import static org.fracepi.expression.Algebra.FORMS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.expression.Algebra.Form;
import org.fracepi.expression.Duals;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Formulas;
import org.fracepi.expression.Operator;
import org.fracepi.expression.internal.algebra.Atom;
import org.fracepi.expression.internal.algebra.ExactAlgebra;
import org.fracepi.expression.internal.algebra.RationalFunction;
import org.fracepi.support.Interrupts;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.internal.linear.Matrices;

/**
 * Calculus and linear algebra on formulas. What is to be read stays a {@link Form}, which keeps the
 * brackets that the exact algebra would multiply out.
 */
public final class Symbolic {

  /** The formula 0. */
  public static final Form ZERO = FORMS.constant(0);

  /** Multiplying out a longer sum costs much and never shortens it. */
  private static final int MOST_EXPANDED = 100;

  /** The size of μ·(γ + δ + ρ + μ), with a little to spare. */
  private static final int SHORT = 14;

  private static final int MOST_IN_A_LOOP = 8;

  private Symbolic() {}

  /**
   * Returns the exact derivative of each rate by each compartment, with a matrix for each delay.
   * The first, at the delay 0, is by the present values.
   */
  public static Map<RationalFunction, RationalFunction[][]> jacobian(
      ExactAlgebra algebra, List<RationalFunction> rates, List<String> compartments) {
    Map<RationalFunction, RationalFunction[][]> byDelay = new LinkedHashMap<>();
    Function<RationalFunction, RationalFunction[][]> zeros =
        delay -> {
          RationalFunction[][] matrix = new RationalFunction[rates.size()][compartments.size()];
          Arrays.stream(matrix).forEach(row -> Arrays.fill(row, RationalFunction.ZERO));
          return matrix;
        };
    byDelay.computeIfAbsent(RationalFunction.ZERO, zeros);
    for (int i = 0; i < rates.size(); i++) {
      for (Atom input : rates.get(i).inputs()) {
        Expr value = input.isDelayed() ? input.formula.parts().get(0) : input.formula;
        int j = value instanceof Expr.Sym sym ? compartments.indexOf(sym.name()) : -1;
        if (j >= 0) {
          RationalFunction delay =
              input.isDelayed() ? input.arguments().get(1) : RationalFunction.ZERO;
          byDelay.computeIfAbsent(delay, zeros)[i][j] = algebra.derivative(rates.get(i), input);
        }
      }
    }
    return byDelay;
  }

  /**
   * Returns the derivative of each result by each variable at a constant state, where a variable's
   * past moves with it. It is the sum of the parts of {@link #jacobian}.
   */
  public static Form[][] jacobianAtRest(
      Formulas formulas, List<String> variables, Function<String, Form> point) {
    Duals<Form> duals = new Duals<>(FORMS);
    Form[][] matrix = new Form[formulas.results().size()][variables.size()];
    for (int j = 0; j < variables.size(); j++) {
      String variable = variables.get(j);
      var column =
          formulas.evaluate(
              duals,
              name ->
                  name.equals(variable)
                      ? duals.variable(point.apply(name))
                      : duals.fixed(point.apply(name)));
      for (int i = 0; i < matrix.length; i++) {
        matrix[i][j] = duals.slope(column.get(i));
      }
    }
    return matrix;
  }

  /**
   * Returns the solution as a paper writes it: a chain is a product of shares, and a loop has its
   * determinant as the denominator, by Cramer's rule.
   *
   * @throws NoAnswerException if a loop joins too many unknowns for a readable result
   */
  public static Form[] solve(Form[][] matrix, Form[] right) {
    Form[] values = right.clone();
    List<List<Integer>> open =
        Matrices.blocks(right.length, (i, j) -> !matrix[i][j].isZero()).stream()
            .map(block -> IntStream.of(block).boxed().toList())
            .collect(Collectors.toCollection(ArrayList::new));
    while (!open.isEmpty()) {
      List<Integer> block =
          open.stream()
              .filter(each -> open.stream().noneMatch(other -> feeds(matrix, other, each)))
              .findFirst()
              .orElseThrow();
      open.remove(block);
      if (block.size() > MOST_IN_A_LOOP) {
        throw new NoAnswerException("A loop of " + block.size() + " has no readable formula.");
      }
      Form[] known = values.clone();
      Form whole = determinant((i, j) -> matrix[i][j], block, block);
      for (int k : block) {
        Form part = determinant((i, j) -> j == k ? known[i] : matrix[i][j], block, block);
        values[k] = FORMS.apply(Operator.DIVIDE, part, whole);
        open.stream()
            .flatMap(List::stream)
            .forEach(i -> values[i] = minus(values[i], times(matrix[i][k], values[k])));
      }
    }
    return values;
  }

  private static boolean feeds(Form[][] matrix, List<Integer> from, List<Integer> to) {
    return !from.equals(to)
        && to.stream().anyMatch(i -> from.stream().anyMatch(j -> !matrix[i][j].isZero()));
  }

  /** Expands along the column with the fewest entries. */
  private static Form determinant(
      BiFunction<Integer, Integer, Form> entry, List<Integer> rows, List<Integer> columns) {
    Interrupts.check();
    if (rows.isEmpty()) {
      return FORMS.constant(1);
    }
    Integer column =
        Collections.min(
            columns,
            Comparator.comparingLong(
                j -> rows.stream().filter(i -> !entry.apply(i, j).isZero()).count()));
    Form sum = ZERO;
    for (Integer row : rows) {
      if (!entry.apply(row, column).isZero()) {
        Form minor = determinant(entry, without(rows, row), without(columns, column));
        boolean even = (rows.indexOf(row) + columns.indexOf(column)) % 2 == 0;
        sum =
            FORMS.apply(
                even ? Operator.ADD : Operator.SUBTRACT,
                sum,
                times(entry.apply(row, column), minor));
      }
    }
    return sum;
  }

  private static List<Integer> without(List<Integer> places, Integer one) {
    return places.stream().filter(place -> !place.equals(one)).toList();
  }

  /**
   * Returns an equal form in which what cancels is cancelled: a denominator holds no fraction, and
   * a sum is multiplied out where that shortens it, as (γ + μ)(δ + μ) − γδ to μ(γ + δ + μ).
   */
  public static Form tidy(Form form) {
    return tidy(form.toExpr(), false);
  }

  private static Form tidy(Expr formula, boolean isBelow) {
    List<Expr> parts = formula.parts();
    if (formula instanceof Expr.Sum) {
      Form sum = sum(parts.stream().map(part -> tidy(part, isBelow)));
      Form fraction = overOneDenominator(sum);
      return isBelow || fraction.size() < sum.size() ? fraction : sum;
    }
    if (formula instanceof Expr.Product) {
      return parts.stream().map(part -> tidy(part, isBelow)).reduce(Symbolic::times).orElseThrow();
    }
    if (formula instanceof Expr.Call call) {
      boolean below = isBelow || formula.is(Operator.DIVIDE);
      Form first = tidy(parts.get(0), isBelow);
      return FORMS.apply(
          call.operator(), first, parts.size() > 1 ? tidy(parts.get(1), below) : first);
    }
    return formula.evaluate(FORMS, FORMS::symbol);
  }

  private static Form overOneDenominator(Form sum) {
    Form common = FORMS.constant(1);
    for (Form term : sum.terms()) {
      Expr scaled = times(term, common).toExpr();
      scaled = scaled.is(Operator.NEGATE) ? scaled.parts().get(0) : scaled;
      if (scaled.is(Operator.DIVIDE)) {
        common = times(common, scaled.parts().get(1).evaluate(FORMS, FORMS::symbol));
      }
    }
    Form denominator = common;
    Form numerator = sum(sum.terms().stream().map(term -> times(term, denominator)));
    Form best = FORMS.apply(Operator.DIVIDE, numerator, denominator);
    if (numerator.size() > MOST_EXPANDED) {
      return best;
    }
    Form expanded =
        FORMS.apply(
            Operator.DIVIDE, FORMS.expand(numerator, numerator.toExpr().names()), denominator);
    // Brackets that recur get names, so only a clear gain is worth losing them.
    int gain = best.size() - expanded.size();
    return gain >= expanded.size() || (gain > 2 && expanded.size() <= SHORT) ? expanded : best;
  }

  /** Returns the sum, simplified. */
  public static Form sum(Stream<Form> terms) {
    return terms.reduce(ZERO, (a, b) -> FORMS.apply(Operator.ADD, a, b));
  }

  /** Returns the difference, simplified. */
  public static Form minus(Form a, Form b) {
    return FORMS.apply(Operator.SUBTRACT, a, b);
  }

  /** Returns the product, simplified. */
  public static Form times(Form a, Form b) {
    return FORMS.apply(Operator.MULTIPLY, a, b);
  }
}

package org.fracepi.analysis.internal.symbolic;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Operator;
import org.fracepi.expression.Special;
import org.fracepi.expression.internal.algebra.ExactAlgebra;
import org.fracepi.expression.internal.algebra.NoExactAnswerException;
import org.fracepi.expression.internal.algebra.Rational;
import org.fracepi.expression.internal.algebra.RationalFunction;
import org.fracepi.model.Model;

/**
 * A model's values as fractions. One that is computed from others is exact too, so beta = gamma/N
 * gives beta·N = gamma. Only a function such as exp is rounded, to the decimal of a double. A value
 * is empty where that fails, as in a let that divides by 0 at the start.
 */
public final class ExactValues implements Arithmetic<Optional<RationalFunction>> {
  private final ExactAlgebra algebra = new ExactAlgebra(List.of());

  private ExactValues() {}

  /**
   * Returns the value of each parameter, initial value and the order, by its name in a formula. It
   * throws {@link NoExactAnswerException} for one that is not finite.
   */
  public static Function<String, Rational> of(Model model) {
    Map<String, Optional<RationalFunction>> values = model.valuesIn(new ExactValues(), Map.of());
    return name ->
        values
            .getOrDefault(name, Optional.empty())
            .map(RationalFunction::constant)
            .orElseGet(() -> Rational.of(model.value(name)));
  }

  @Override
  public Optional<RationalFunction> constant(double value) {
    return attempt(() -> algebra.constant(value));
  }

  @Override
  public Optional<RationalFunction> apply(
      Operator operator, Optional<RationalFunction> a, Optional<RationalFunction> b) {
    return a.flatMap(x -> b.flatMap(y -> attempt(() -> algebra.apply(operator, x, y))));
  }

  @Override
  public Optional<RationalFunction> apply(
      Special function, List<Optional<RationalFunction>> operands) {
    List<RationalFunction> known = operands.stream().flatMap(Optional::stream).toList();
    return known.size() < operands.size()
        ? Optional.empty()
        : attempt(() -> algebra.apply(function, known));
  }

  private Optional<RationalFunction> attempt(Supplier<RationalFunction> value) {
    try {
      RationalFunction exact = value.get();
      return Optional.of(exact.isConstant() ? exact : algebra.rounded(exact));
    } catch (NoExactAnswerException noValue) {
      return Optional.empty();
    }
  }
}

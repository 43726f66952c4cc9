package org.fracepi.model.internal.structure;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Operator;
import org.fracepi.expression.Special;
import org.fracepi.expression.internal.algebra.Monomial;
import org.fracepi.support.Interrupts;

/**
 * Formulas at a model's values, as sums of shapes that cannot stand in for each other. So what is
 * switched off drops out, and what is equal cancels: S/(S + I) + I/(S + I) is 1, and min(a, b) +
 * max(a, b) is a + b. Other identities, such as sin² + cos² = 1, go unseen.
 */
final class NormalForm implements Arithmetic<NormalForm.Sum> {
  /** In {@link TermAtom#uses}: the time. */
  static final int TIME = -1;

  private static final int MOST_TERMS = 2_000;
  private static final int MOST_WHOLE_POWER = 20;
  private static final Monomial<TermAtom> NO_SHAPE = Monomial.one();
  private static final Sum ZERO = new Sum(Map.of());
  private static final Sum ONE = Sum.of(ExactNumber.ONE, NO_SHAPE);

  /** The last compartment leads, as it is the least likely to be in a numerator. */
  private static final Comparator<Monomial<TermAtom>> LEADING =
      Comparator.<Monomial<TermAtom>>comparingInt(Monomial::degree)
          .thenComparing(Comparator.reverseOrder());

  /** The coefficient of each shape. None is 0. */
  record Sum(Map<Monomial<TermAtom>, ExactNumber> terms) {
    static Sum of(ExactNumber coefficient, Monomial<TermAtom> shape) {
      return new Sum(coefficient.isZero() ? Map.of() : Map.of(shape, coefficient));
    }

    boolean isNumber() {
      return terms.isEmpty() || (terms.size() == 1 && terms.containsKey(NO_SHAPE));
    }

    /** Its part without a shape. */
    ExactNumber number() {
      return coefficient(NO_SHAPE);
    }

    ExactNumber coefficient(Monomial<TermAtom> shape) {
      return terms.getOrDefault(shape, ExactNumber.ZERO);
    }

    Monomial<TermAtom> lead() {
      return Collections.max(terms.keySet(), LEADING);
    }

    Sum plus(ExactNumber factor, Sum other) {
      Map<Monomial<TermAtom>, ExactNumber> sum = new HashMap<>(terms);
      other.terms.forEach((shape, coefficient) -> factor.times(coefficient).addTo(sum, shape));
      return new Sum(sum);
    }

    Sum minus(Sum other) {
      return plus(ExactNumber.ONE.negated(), other);
    }

    /** Its multiple in which the leading shape has the coefficient 1. */
    Sum monic() {
      return ZERO.plus(coefficient(lead()).inverse(), this);
    }
  }

  /** What a denominator stands for, and its leading shape. */
  private record Bracket(Sum inside, Monomial<TermAtom> lead) {}

  private final Function<String, ExactNumber> values;
  private final IntPredicate isOccupied;
  private final Map<Object, TermAtom> atoms = new HashMap<>();
  private final Map<TermAtom, Bracket> brackets = new HashMap<>();
  private final Set<TermAtom> neverNegative = new HashSet<>();

  /** Compartments that are not occupied are 0. */
  NormalForm(
      List<String> compartments, Function<String, ExactNumber> values, IntPredicate isOccupied) {
    this.values = values;
    this.isOccupied = isOccupied;
    for (int i = 0; i <= compartments.size(); i++) {
      int place = i < compartments.size() ? i : TIME;
      String name = place == TIME ? Expr.TIME : compartments.get(i);
      TermAtom atom = new TermAtom(i, new Expr.Sym(name), place, Set.of(place), Set.of());
      atoms.put(name, atom);
      neverNegative.add(atom);
    }
  }

  /** Returns a compartment, the time, or the value of any other name. */
  Sum name(String name) {
    TermAtom atom = atoms.get(name);
    if (atom == null) {
      return number(values.apply(name));
    }
    return atom.compartment == TIME || isOccupied.test(atom.compartment) ? alone(atom) : ZERO;
  }

  @Override
  public Sum constant(double value) {
    return number(ExactNumber.of(value));
  }

  @Override
  public Sum apply(Operator operator, Sum a, Sum b) {
    if (a.isNumber() && b.isNumber()) {
      return number(ExactNumber.ARITHMETIC.apply(operator, a.number(), b.number()));
    }
    return switch (operator) {
      case ADD -> a.plus(ExactNumber.ONE, b);
      case SUBTRACT -> a.minus(b);
      case NEGATE -> ZERO.minus(a);
      case MULTIPLY, SCALE -> times(a, b);
      case DIVIDE -> times(a, inverse(b));
      case POWER -> power(a, b);
      case MIN -> a.minus(positivePart(a.minus(b)));
      case MAX -> b.plus(ExactNumber.ONE, positivePart(a.minus(b)));
      case ABS -> ZERO.minus(a).plus(ExactNumber.of(2), positivePart(a));
      case STEP ->
          hasSign(a, 1) ? ONE : hasSign(a, -1) && !a.number().isZero() ? ZERO : call(operator, a);
      default -> call(operator, a);
    };
  }

  @Override
  public Sum apply(Special function, List<Sum> operands) {
    return operands.stream().allMatch(Sum::isNumber)
        ? number(
            ExactNumber.ARITHMETIC.apply(function, operands.stream().map(Sum::number).toList()))
        : call(function, operands.toArray(Sum[]::new));
  }

  @Override
  public Sum delayed(Sum value, Supplier<Sum> delay) {
    Sum ago = delay.get();
    return value.isNumber() || ago.equals(ZERO) ? value : call(Expr.Delayed.class, value, ago);
  }

  Sum times(Sum a, Sum b) {
    if (a.isNumber() && a.number().equals(ExactNumber.ONE)) {
      return b;
    }
    if (Math.min(a.terms.size(), b.terms.size()) > 1
        && (long) a.terms.size() * b.terms.size() > MOST_TERMS) {
      return call(Operator.MULTIPLY, a, b);
    }
    Map<Monomial<TermAtom>, ExactNumber> product = new HashMap<>(2);
    a.terms.forEach((shape, coefficient) -> addMultiple(product, coefficient, shape, b));
    return new Sum(product);
  }

  Sum power(Sum base, int power) {
    if (Math.abs(power) > MOST_WHOLE_POWER) {
      return base.isNumber()
          ? constant(Math.pow(base.number().value, power))
          : call(Operator.POWER, base, constant(power));
    }
    Sum factor = power < 0 ? inverse(base) : base;
    Sum product = power == 0 ? ONE : factor;
    for (int k = 1; k < Math.abs(power); k++) {
      product = times(product, factor);
    }
    return product;
  }

  private Sum power(Sum base, Sum exponent) {
    double power = exponent.isNumber() ? exponent.number().value : Double.NaN;
    if (power == Math.rint(power) && Math.abs(power) <= MOST_WHOLE_POWER) {
      return power(base, (int) power);
    }
    return base.equals(ONE) ? ONE : call(Operator.POWER, base, exponent);
  }

  private void addMultiple(
      Map<Monomial<TermAtom>, ExactNumber> sum,
      ExactNumber factor,
      Monomial<TermAtom> shape,
      Sum other) {
    other.terms.forEach(
        (own, coefficient) -> add(sum, factor.times(coefficient), shape.times(own)));
  }

  /** Divides by each denominator, as long as its leading shape is a factor. */
  private void add(
      Map<Monomial<TermAtom>, ExactNumber> sum, ExactNumber coefficient, Monomial<TermAtom> shape) {
    for (TermAtom atom : brackets.isEmpty() ? List.<TermAtom>of() : shape.atoms()) {
      Bracket bracket = brackets.get(atom);
      if (bracket != null && shape.power(atom) > 0) {
        addMultiple(sum, coefficient, shape.times(atom, -1), bracket.inside);
        return;
      }
      if (bracket != null && bracket.lead.divides(shape)) {
        Interrupts.check();
        Monomial<TermAtom> rest = shape.times(bracket.lead, -1);
        add(sum, coefficient, rest.times(atom, 1));
        Sum others = Sum.of(ExactNumber.ONE, bracket.lead).minus(bracket.inside);
        addMultiple(sum, coefficient, rest, others);
        return;
      }
    }
    coefficient.addTo(sum, shape);
  }

  /**
   * A denominator is kept without fractions, common factors or a scale, so that it has one form.
   */
  private Sum inverse(Sum sum) {
    if (sum.equals(ZERO)) {
      return call(Operator.DIVIDE, sum);
    }
    Monomial<TermAtom> common = NO_SHAPE;
    for (TermAtom atom : atomsOf(sum).distinct().toList()) {
      int least = sum.terms.keySet().stream().mapToInt(shape -> shape.power(atom)).min().orElse(0);
      common = common.times(atom, least);
    }
    if (!common.isOne()) {
      Sum over = Sum.of(ExactNumber.ONE, NO_SHAPE.times(common, -1));
      return times(over, inverse(times(over, sum)));
    }
    ExactNumber scale = sum.coefficient(sum.lead()).inverse();
    if (sum.isNumber()) {
      return number(scale);
    }
    Sum inside = sum.monic();
    TermAtom atom = atom(Operator.ADD, inside);
    brackets.putIfAbsent(atom, new Bracket(inside, inside.lead()));
    return Sum.of(scale, NO_SHAPE.times(atom, -1));
  }

  /** max(x, 0), by which every corner is written. */
  private Sum positivePart(Sum x) {
    if (hasSign(x, 1) || hasSign(x, -1)) {
      return hasSign(x, 1) ? x : ZERO;
    }
    ExactNumber scale = x.coefficient(x.lead());
    Sum corner = call(Operator.MAX, x.monic());
    return scale.value > 0 ? ZERO.plus(scale, corner) : x.plus(scale.negated(), corner);
  }

  /** Whether no state or time gives it the other sign. */
  private boolean hasSign(Sum sum, int sign) {
    return sum.terms.values().stream().allMatch(coefficient -> sign * coefficient.value > 0)
        && atomsOf(sum).allMatch(neverNegative::contains);
  }

  private Sum number(ExactNumber number) {
    return Double.isFinite(number.value) ? Sum.of(number, NO_SHAPE) : call(Operator.DIVIDE, ZERO);
  }

  private Sum call(Object function, Sum... operands) {
    return alone(atom(function, operands));
  }

  private TermAtom atom(Object function, Sum... operands) {
    int place = atoms.size();
    return atoms.computeIfAbsent(
        List.of(function, List.of(operands)),
        unused -> {
          Set<Integer> uses = new HashSet<>();
          Stream.of(operands).flatMap(NormalForm::atomsOf).forEach(atom -> uses.addAll(atom.uses));
          return new TermAtom(place, new Expr.Sym("@" + place), -1, uses, Set.of());
        });
  }

  static Stream<TermAtom> atomsOf(Sum sum) {
    return sum.terms.keySet().stream().flatMap(shape -> shape.atoms().stream());
  }

  private static Sum alone(TermAtom atom) {
    return Sum.of(ExactNumber.ONE, Monomial.of(atom));
  }
}

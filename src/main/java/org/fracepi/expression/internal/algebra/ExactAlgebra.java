package org.fracepi.expression.internal.algebra;

import static org.fracepi.expression.internal.algebra.RationalFunction.ONE;
import static org.fracepi.expression.internal.algebra.RationalFunction.ZERO;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Duals;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Formulas;
import org.fracepi.expression.Operator;
import org.fracepi.expression.Special;

/**
 * Reads formulas as rational functions, and does calculus on them. Calls with equal arguments are
 * one atom, however they were spelled. A call of numbers is worked out where its value is plainly
 * rational; exp(−0.1) stays an atom. Every walk visits an atom once, so nested lets cost no more
 * than their text. The values of two algebras must not be mixed.
 */
public final class ExactAlgebra implements Arithmetic<RationalFunction> {
  /** A higher whole power stays an atom. */
  private static final int HIGHEST_POWER = 64;

  private static final Expr DELAY = new Expr.Delayed(new Expr.Num(0), new Expr.Num(0));

  private final Set<String> compartments;
  private final Map<Object, Atom> atoms = new ConcurrentHashMap<>();
  private final AtomicInteger places = new AtomicInteger();

  /** The compartments have a past, unlike other names. They are the first atoms, in their order. */
  public ExactAlgebra(List<String> compartments) {
    this.compartments = Set.copyOf(compartments);
    compartments.forEach(this::atom);
  }

  /** Returns the atom that is a name. */
  public Atom atom(String name) {
    return atoms.computeIfAbsent(
        name, unused -> new Atom(places.getAndIncrement(), new Expr.Sym(name)));
  }

  /** Returns the function that is a name. */
  public RationalFunction symbol(String name) {
    return RationalFunction.of(atom(name));
  }

  /** Returns a formula, with each name as a symbol. */
  public RationalFunction read(Expr formula) {
    return formula.evaluate(this, this::symbol);
  }

  /** Returns the results, with each name that is no abbreviation as a symbol. */
  public List<RationalFunction> read(Formulas formulas) {
    return formulas.evaluate(this, this::symbol);
  }

  /** Returns functions as formulas, in which each call is an abbreviation. */
  public Formulas write(List<RationalFunction> functions) {
    Map<String, Expr> calls = new LinkedHashMap<>();
    List<Expr> results = functions.stream().map(each -> write(each, calls)).toList();
    return new Formulas(calls, results);
  }

  private static Expr write(RationalFunction function, Map<String, Expr> calls) {
    return function.toExpr(
        atom -> {
          if (atom.arguments().isEmpty()) {
            return atom.formula;
          }
          String name = "@call" + atom.place;
          if (!calls.containsKey(name)) {
            List<Expr> parts = atom.arguments().stream().map(each -> write(each, calls)).toList();
            calls.put(name, atom.formula.withParts(parts));
          }
          return new Expr.Sym(name);
        });
  }

  /** Returns a function's value in any arithmetic, given that of each name. */
  public <T> T evaluate(
      RationalFunction function, Arithmetic<T> arithmetic, Function<String, T> names) {
    return write(List.of(function)).evaluate(arithmetic, names).get(0);
  }

  /** Returns a function's value in doubles, at a constant state. */
  public double value(RationalFunction function, ToDoubleFunction<String> names) {
    return evaluate(function, REAL, names::applyAsDouble);
  }

  @Override
  public RationalFunction constant(double value) {
    return RationalFunction.of(Rational.of(value));
  }

  @Override
  public RationalFunction apply(Operator operator, RationalFunction a, RationalFunction b) {
    return switch (operator) {
      case ADD -> a.plus(b);
      case SUBTRACT -> a.minus(b);
      case NEGATE -> a.negate();
      case MULTIPLY, SCALE -> a.times(b);
      case DIVIDE -> a.over(b);
      case POWER -> power(a, b);
      case MIN, MAX -> {
        RationalFunction gap = a.minus(b);
        if (gap.isConstant()) {
          yield (gap.constant().signum() < 0) == (operator == Operator.MIN) ? a : b;
        }
        boolean inOrder = gap.content().signum() < 0;
        yield call(Expr.call(operator), inOrder ? List.of(a, b) : List.of(b, a));
      }
      default -> function(operator, a);
    };
  }

  private RationalFunction power(RationalFunction base, RationalFunction exponent) {
    if (exponent.isConstant()) {
      Rational power = exponent.constant();
      if (power.isInteger() && Math.abs(power.doubleValue()) <= HIGHEST_POWER) {
        return base.pow(power.numerator().intValue());
      }
      if (base.isZero()) {
        return base.pow(power.signum());
      }
    }
    return base.equals(ONE) ? ONE : call(Expr.call(Operator.POWER), List.of(base, exponent));
  }

  private RationalFunction function(Operator operator, RationalFunction a) {
    if (a.isConstant()) {
      Rational x = a.constant();
      if (operator.switches()) {
        return operator == Operator.ABS
            ? RationalFunction.of(x.abs())
            : x.signum() < 0 ? ZERO : ONE;
      }
      if (x.equals(operator == Operator.LOG ? Rational.ONE : Rational.ZERO)) {
        return constant(operator.apply(x.doubleValue(), 0));
      }
      if (operator == Operator.SQRT && x.signum() > 0) {
        Rational root = new Rational(x.numerator().sqrt(), x.denominator().sqrt());
        if (root.pow(2).equals(x)) {
          return RationalFunction.of(root);
        }
      }
    }
    return call(Expr.call(operator), List.of(a));
  }

  @Override
  public RationalFunction apply(Special function, List<RationalFunction> operands) {
    RationalFunction a = operands.get(0);
    if (operands.stream().allMatch(RationalFunction::isConstant)) {
      if (function == Special.FLOOR) {
        return RationalFunction.of(a.constant().floor());
      }
      if (function == Special.MOD) {
        RationalFunction b = operands.get(1);
        return a.minus(b.times(apply(Special.FLOOR, List.of(a.over(b)))));
      }
      if (a.isZero() && Set.of(Special.TAN, Special.TANH, Special.ATAN).contains(function)) {
        return ZERO;
      }
    }
    return call(new Expr.Applied(function, List.of()), List.copyOf(operands));
  }

  /** The past of a formula is that formula of the past of its compartments, at an earlier time. */
  @Override
  public RationalFunction delayed(RationalFunction value, Supplier<RationalFunction> delay) {
    RationalFunction lag = delay.get();
    return lag.isZero()
        ? value
        : rewrite(
            value,
            (atom, inside) -> {
              RationalFunction own = RationalFunction.of(atom);
              if (atom.isDelayed()) {
                return call(DELAY, List.of(atom.arguments().get(0), inside.get(1).plus(lag)));
              }
              if (atom.formula instanceof Expr.Sym sym && sym.name().equals(Expr.TIME)) {
                return own.minus(lag);
              }
              return atom.formula instanceof Expr.Sym sym && compartments.contains(sym.name())
                  ? call(DELAY, List.of(own, lag))
                  : rebuilt(atom, inside);
            });
  }

  private RationalFunction call(Expr kind, List<RationalFunction> arguments) {
    return RationalFunction.of(
        atoms.computeIfAbsent(
            List.of(kind, arguments),
            unused -> {
              List<Expr> parts =
                  arguments.stream().map(each -> each.toExpr(atom -> atom.formula)).toList();
              return new Atom(places.getAndIncrement(), kind.withParts(parts), arguments);
            }));
  }

  /**
   * Returns the function with some atoms replaced, inside calls and delayed values too.
   *
   * @throws NoExactAnswerException if a denominator becomes 0
   */
  public RationalFunction substitute(
      RationalFunction function, Map<Atom, RationalFunction> values) {
    return rewrite(
        function,
        (atom, inside) -> {
          RationalFunction value = values.get(atom);
          return value != null ? value : rebuilt(atom, inside);
        });
  }

  /** Returns the function at a constant state, where a delayed value is the present one. */
  public RationalFunction atRest(RationalFunction function) {
    return rewrite(
        function, (atom, inside) -> atom.isDelayed() ? inside.get(0) : rebuilt(atom, inside));
  }

  /** Returns the function with each call of numbers rounded to the decimal of a double. */
  public RationalFunction rounded(RationalFunction function) {
    return rewrite(
        function,
        (atom, inside) -> {
          RationalFunction call = rebuilt(atom, inside);
          return call.isConstant() || !call.names().isEmpty()
              ? call
              : constant(value(call, name -> Double.NaN));
        });
  }

  private RationalFunction rebuilt(Atom atom, List<RationalFunction> inside) {
    return inside.equals(atom.arguments())
        ? RationalFunction.of(atom)
        : applied(this, atom, inside);
  }

  /** The atom's function of other arguments. */
  private static <T> T applied(Arithmetic<T> arithmetic, Atom atom, List<T> inside) {
    if (atom.formula instanceof Expr.Call call) {
      return arithmetic.apply(call.operator(), inside.get(0), inside.get(inside.size() - 1));
    }
    return atom.formula instanceof Expr.Applied applied
        ? arithmetic.apply(applied.function(), inside)
        : arithmetic.delayed(inside.get(0), () -> inside.get(1));
  }

  /** Replaces each atom by a rule, which gets it with its arguments already rewritten. */
  private static RationalFunction rewrite(
      RationalFunction function, BiFunction<Atom, List<RationalFunction>, RationalFunction> rule) {
    return rewrite(function, rule, new HashMap<>());
  }

  private static RationalFunction rewrite(
      RationalFunction function,
      BiFunction<Atom, List<RationalFunction>, RationalFunction> rule,
      Map<Atom, RationalFunction> done) {
    Map<Atom, RationalFunction> changed = new LinkedHashMap<>();
    for (Atom atom : function.atoms()) {
      RationalFunction value = done.get(atom);
      if (value == null) {
        value =
            rule.apply(
                atom, atom.arguments().stream().map(each -> rewrite(each, rule, done)).toList());
        done.put(atom, value);
      }
      if (!value.equals(RationalFunction.of(atom))) {
        changed.put(atom, value);
      }
    }
    if (changed.isEmpty()) {
      return function;
    }
    RationalFunction product = RationalFunction.of(function.content());
    for (var factor : function.factors().entrySet()) {
      product = product.times(replaced(factor.getKey(), changed).pow(factor.getValue()));
    }
    return product;
  }

  private static RationalFunction replaced(
      Polynomial polynomial, Map<Atom, RationalFunction> values) {
    List<RationalFunction> terms = new ArrayList<>();
    for (var term : polynomial.collect(values::containsKey).entrySet()) {
      Work.spend(2 + term.getValue().size());
      RationalFunction product = RationalFunction.of(term.getValue());
      for (Atom atom : term.getKey().atoms()) {
        product = product.times(values.getOrDefault(atom, ONE).pow(term.getKey().power(atom)));
      }
      terms.add(product);
    }
    return RationalFunction.sum(terms);
  }

  /**
   * Returns the derivative by a name or a delayed value, through calls too. A delayed value varies
   * apart from the present one and from its delay. Corners and jumps are as in {@link Duals}.
   */
  public RationalFunction derivative(RationalFunction function, Atom by) {
    return derivative(function, new HashMap<>(Map.of(by, ONE)));
  }

  private RationalFunction derivative(
      RationalFunction function, Map<Atom, RationalFunction> slopes) {
    List<RationalFunction> shares = new ArrayList<>();
    for (var factor : function.factors().entrySet()) {
      List<RationalFunction> terms = new ArrayList<>();
      for (Atom atom : factor.getKey().atoms()) {
        RationalFunction inner = slopes.get(atom);
        if (inner == null) {
          inner = atom.arguments().isEmpty() || atom.isDelayed() ? ZERO : slopeOfCall(atom, slopes);
          slopes.put(atom, inner);
        }
        if (!inner.isZero()) {
          terms.add(inner.times(RationalFunction.of(factor.getKey().derivative(atom))));
        }
      }
      if (!terms.isEmpty()) {
        Polynomial divisor = factor.getKey().times(Rational.of(1, factor.getValue()));
        shares.add(RationalFunction.sum(terms).over(RationalFunction.of(divisor)));
      }
    }
    // Each factor adds its relative change. The short ones come first, as sums multiply out.
    shares.sort(Comparator.comparingDouble(RationalFunction::length));
    return function.times(shares.stream().reduce(ZERO, RationalFunction::plus));
  }

  private RationalFunction slopeOfCall(Atom call, Map<Atom, RationalFunction> slopes) {
    Duals<RationalFunction> duals = new Duals<>(this);
    List<Duals.Dual<RationalFunction>> inside = new ArrayList<>();
    for (RationalFunction argument : call.arguments()) {
      RationalFunction slope = derivative(argument, slopes);
      inside.add(new Duals.Dual<>(argument, slope.isZero() ? null : slope));
    }
    return duals.slope(applied(duals, call, inside));
  }
}

package org.fracepi.expression;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;

/** A formula, in the shape in which it was written. Immutable. */
public sealed interface Expr {
  /** The symbol for time. No declared name can clash with it. */
  String TIME = "@t";

  /** The symbol for the order of the derivative. */
  String ORDER = "@order";

  /** A literal. */
  record Num(double value) implements Expr {}

  /** A name. */
  record Sym(String name) implements Expr {}

  /** Two or more terms; one that is subtracted is wrapped in {@link Operator#NEGATE}. */
  record Sum(List<Expr> terms) implements Expr {}

  /** Two or more factors. */
  record Product(List<Expr> factors) implements Expr {}

  /** Any other operation. */
  record Call(Operator operator, List<Expr> operands) implements Expr {}

  /** Returns an operation on its operands. */
  static Expr call(Operator operator, Expr... operands) {
    return new Call(operator, List.of(operands));
  }

  /** Returns the sum of any number of terms. */
  static Expr sum(List<Expr> terms) {
    return terms.isEmpty()
        ? new Num(0)
        : terms.size() == 1 ? terms.get(0) : new Sum(List.copyOf(terms));
  }

  /** Returns the product of any number of factors. */
  static Expr product(List<Expr> factors) {
    return factors.isEmpty()
        ? new Num(1)
        : factors.size() == 1 ? factors.get(0) : new Product(List.copyOf(factors));
  }

  /** Returns the direct parts; none for a literal or a name. */
  default List<Expr> parts() {
    if (this instanceof Sum sum) {
      return sum.terms();
    }
    if (this instanceof Product product) {
      return product.factors();
    }
    return this instanceof Call call ? call.operands() : List.of();
  }

  /** Returns whether this is the given operation. */
  default boolean is(Operator operator) {
    return this instanceof Call call && call.operator() == operator;
  }

  /** Returns the value, given the value of each name. */
  default <T> T evaluate(Arithmetic<T> arithmetic, Function<String, T> names) {
    if (this instanceof Num num) {
      return arithmetic.constant(num.value());
    }
    if (this instanceof Sym sym) {
      return names.apply(sym.name());
    }
    List<Expr> parts = parts();
    Operator operator =
        this instanceof Call call
            ? call.operator()
            : this instanceof Sum ? Operator.ADD : Operator.MULTIPLY;
    T result = parts.get(0).evaluate(arithmetic, names);
    if (parts.size() == 1) {
      return arithmetic.apply(operator, result);
    }
    for (Expr part : parts.subList(1, parts.size())) {
      result =
          operator == Operator.ADD && part.is(Operator.NEGATE)
              ? arithmetic.apply(
                  Operator.SUBTRACT, result, part.parts().get(0).evaluate(arithmetic, names))
              : arithmetic.apply(operator, result, part.evaluate(arithmetic, names));
    }
    return result;
  }

  /** Visits this formula and all its parts. */
  default void visit(Consumer<Expr> visitor) {
    visitor.accept(this);
    for (Expr part : parts()) {
      part.visit(visitor);
    }
  }

  /** Returns the names used, in order of appearance. */
  default Set<String> names() {
    Set<String> names = new LinkedHashSet<>();
    visit(
        part -> {
          if (part instanceof Sym sym) {
            names.add(sym.name());
          }
        });
    return names;
  }
}

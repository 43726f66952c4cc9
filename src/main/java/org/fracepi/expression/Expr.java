package org.fracepi.expression;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;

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

  /**
   * One of the further functions.
   *
   * @hidden
   */
  record Applied(Special function, List<Expr> operands) implements Expr {}

  /**
   * A value as it was some time ago. It evaluates to the present value, as at a constant state.
   *
   * @hidden
   */
  record Delayed(Expr value, Expr delay) implements Expr {}

  /**
   * A sum over the groups, as typed. It has no value until it is written out.
   *
   * @hidden
   */
  record Total(String index, Expr term) implements Expr {}

  /**
   * An item for each group, as typed. It has no value until it is written out.
   *
   * @hidden
   */
  record Listed(List<Expr> items) implements Expr {}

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
    if (this instanceof Call call) {
      return call.operands();
    }
    if (this instanceof Applied applied) {
      return applied.operands();
    }
    if (this instanceof Delayed delayed) {
      return List.of(delayed.value(), delayed.delay());
    }
    if (this instanceof Total total) {
      return List.of(total.term());
    }
    return this instanceof Listed listed ? listed.items() : List.of();
  }

  /**
   * Returns the same kind of formula with other direct parts.
   *
   * @hidden
   */
  default Expr withParts(List<Expr> parts) {
    if (this instanceof Sum) {
      return sum(parts);
    }
    if (this instanceof Product) {
      return product(parts);
    }
    if (this instanceof Call call) {
      return new Call(call.operator(), List.copyOf(parts));
    }
    if (this instanceof Applied applied) {
      return new Applied(applied.function(), List.copyOf(parts));
    }
    if (this instanceof Delayed) {
      return new Delayed(parts.get(0), parts.get(1));
    }
    if (this instanceof Total total) {
      return new Total(total.index(), parts.get(0));
    }
    return this instanceof Listed ? new Listed(List.copyOf(parts)) : this;
  }

  /**
   * Returns the formula with each direct part changed.
   *
   * @hidden
   */
  default Expr mapParts(UnaryOperator<Expr> change) {
    List<Expr> changed = new ArrayList<>();
    for (Expr part : parts()) {
      changed.add(change.apply(part));
    }
    return withParts(changed);
  }

  /** Returns whether this is the given operation. */
  default boolean is(Operator operator) {
    return this instanceof Call call && call.operator() == operator;
  }

  /** Returns the value, given the value of each name. */
  default <T> T evaluate(Arithmetic<T> arithmetic, Function<String, T> names) {
    return this instanceof Sym sym
        ? names.apply(sym.name())
        : combine(arithmetic, part -> part.evaluate(arithmetic, names));
  }

  /**
   * Returns the value of a formula that is not a name, given a way to value its direct parts.
   *
   * @hidden
   */
  default <T> T combine(Arithmetic<T> arithmetic, Function<Expr, T> valueOf) {
    if (this instanceof Num num) {
      return arithmetic.constant(num.value());
    }
    List<Expr> parts = parts();
    if (this instanceof Applied applied) {
      return arithmetic.apply(applied.function(), parts.stream().map(valueOf).toList());
    }
    if (this instanceof Delayed delayed) {
      return arithmetic.delayed(
          valueOf.apply(delayed.value()), () -> valueOf.apply(delayed.delay()));
    }
    if (this instanceof Total || this instanceof Listed) {
      throw new IllegalStateException(Printer.text(this) + " has not been written out.");
    }
    if (this instanceof Sum && parts.size() > 8) {
      IntPredicate isSubtracted = k -> k > 0 && parts.get(k).is(Operator.NEGATE);
      List<T> terms = new ArrayList<>(parts.size());
      for (Expr part : parts) {
        terms.add(valueOf.apply(isSubtracted.test(terms.size()) ? part.parts().get(0) : part));
      }
      return arithmetic.sum(terms, isSubtracted);
    }
    Operator operator =
        this instanceof Call call
            ? call.operator()
            : this instanceof Sum ? Operator.ADD : Operator.MULTIPLY;
    T result = valueOf.apply(parts.get(0));
    if (parts.size() == 1) {
      return arithmetic.apply(operator, result);
    }
    for (int i = 1; i < parts.size(); i++) {
      Expr part = parts.get(i);
      result =
          operator == Operator.ADD && part.is(Operator.NEGATE)
              ? arithmetic.apply(Operator.SUBTRACT, result, valueOf.apply(part.parts().get(0)))
              : arithmetic.apply(operator, result, valueOf.apply(part));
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

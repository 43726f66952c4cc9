package org.fracepi.expression.internal.algebra;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Printer;

/**
 * A factor that is not multiplied out: a name, a delayed value, a function call, or whatever else
 * its maker keeps whole. A maker makes each only once, so they are compared by identity.
 */
public class Atom {

  /** Its place among the atoms of its maker, which orders the factors of a monomial. */
  public final int place;

  /** What it stands for. */
  public final Expr formula;

  private final List<RationalFunction> arguments;
  private final Set<String> names = new LinkedHashSet<>();

  /** The number of factors in its formula. Nested lets can make that grow exponentially. */
  final double length;

  /** An atom that the algebra does not look into. */
  public Atom(int place, Expr formula) {
    this(place, formula, List.of());
  }

  Atom(int place, Expr formula, List<RationalFunction> arguments) {
    this.place = place;
    this.formula = formula;
    this.arguments = arguments;
    if (formula instanceof Expr.Sym sym) {
      names.add(sym.name());
    }
    arguments.forEach(argument -> names.addAll(argument.names()));
    length = 1 + arguments.stream().mapToDouble(RationalFunction::length).sum();
  }

  /** Returns whether it is a name. */
  public final boolean isSymbol() {
    return formula instanceof Expr.Sym;
  }

  /** Returns whether it is a past value, whose arguments are a compartment and the delay. */
  public final boolean isDelayed() {
    return formula instanceof Expr.Delayed;
  }

  /** Returns the arguments of a call or a delayed value. */
  public final List<RationalFunction> arguments() {
    return arguments;
  }

  /** Returns the names in it, at any depth. */
  public final Set<String> names() {
    return Collections.unmodifiableSet(names);
  }

  @Override
  public String toString() {
    return length > RationalFunction.LONGEST ? "@" + place : Printer.text(formula);
  }
}

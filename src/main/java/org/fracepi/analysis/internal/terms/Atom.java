package org.fracepi.analysis.internal.terms;

import java.util.Set;
import org.fracepi.expression.Expr;

/**
 * A factor that is not multiplied out: a number, a name, a denominator or a function. An expansion
 * makes each only once, so they are compared by identity.
 */
public final class Atom {

  /** In {@link #needs}: it is 0 when nobody is infected. */
  public static final int INFECTION = -1;

  /** In {@link #needs}: it is 0 when a difference such as N − I is, as max(0, N − I) is. */
  public static final int REMAINDER = -2;

  /** Its place among the atoms of its expansion. */
  public final int place;

  /** A number, a name of the model, or the name of an abbreviation of the expansion. */
  public final Expr formula;

  /** The place of the compartment that it is, or −1. */
  public final int compartment;

  /** The places of the compartments that it depends on. */
  public final Set<Integer> uses;

  /** The places of the compartments without any one of which it is 0. */
  public final Set<Integer> needs;

  Atom(int place, Expr formula, int compartment, Set<Integer> uses, Set<Integer> needs) {
    this.place = place;
    this.formula = formula;
    this.compartment = compartment;
    this.uses = uses;
    this.needs = needs;
  }

  /** Returns whether it depends on no compartment. */
  public boolean isConstant() {
    return uses.isEmpty();
  }

  /** Returns whether it is a number as typed. */
  public boolean isNumber() {
    return formula instanceof Expr.Num;
  }

  /** Returns whether it is 0 when nobody is infected. */
  public boolean needsInfection() {
    return needs.contains(INFECTION);
  }
}

package org.fracepi.model.internal.structure;

import java.util.Set;
import org.fracepi.expression.Expr;
import org.fracepi.expression.internal.algebra.Atom;
import org.jspecify.annotations.Nullable;

/**
 * A factor of a term: a number, a name, a delayed compartment, a denominator or a function. Its
 * formula is one of the first three, or the name of an abbreviation of the expansion.
 */
public final class TermAtom extends Atom {

  /** In {@link #needs}: it is 0 when nobody is infected. */
  public static final int INFECTION = -1;

  /** In {@link #needs}: it is 0 when a difference such as N − I is, as max(0, N − I) is. */
  public static final int REMAINDER = -2;

  /** The place of the compartment that it is, now or some time ago, or −1. */
  public final int compartment;

  /** The places of the compartments that it depends on. */
  public final Set<Integer> uses;

  /** The places of the compartments without any one of which it is 0. */
  public final Set<Integer> needs;

  /** How long ago a compartment or the time is read; null for the present, and for other atoms. */
  public final @Nullable Expr delay;

  /** The same atom with all delays dropped: itself, if it has none. */
  public final TermAtom present;

  /** An atom without delays. */
  public TermAtom(int place, Expr formula, int compartment, Set<Integer> uses, Set<Integer> needs) {
    super(place, formula);
    this.compartment = compartment;
    this.uses = uses;
    this.needs = needs;
    delay = null;
    present = this;
  }

  /** An atom that differs from another by delays. */
  TermAtom(int place, Expr formula, TermAtom present, @Nullable Expr delay) {
    super(place, formula);
    compartment = present.compartment;
    uses = present.uses;
    needs = present.needs;
    this.delay = delay;
    this.present = present;
  }

  /** Returns whether there is a delay in it, at any depth. */
  public boolean hasDelay() {
    return present.place != place;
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

package org.fracepi.model.internal.structure.infection;

import java.util.List;
import java.util.Optional;
import org.fracepi.expression.Expr;
import org.fracepi.model.internal.structure.Term;

/**
 * Terms of a rate that are judged as one.
 *
 * @param as what they come to with delays dropped, and with a virtual compartment for an eliminated
 *     one
 * @param terms the terms themselves
 */
record Reading(Term as, List<Term> terms) {

  /** How long ago a contact was made, if all who took part in it are read at one past time. */
  Optional<Expr> delay() {
    List<Optional<Expr>> delays =
        terms.stream()
            .flatMap(term -> term.monomial().above(atom -> atom.compartment >= 0).stream())
            .map(atom -> Optional.ofNullable(atom.delay))
            .distinct()
            .toList();
    return delays.size() == 1 ? delays.get(0) : Optional.empty();
  }

  static List<Term> termsOf(List<Reading> readings) {
    return readings.stream().flatMap(each -> each.terms.stream()).toList();
  }
}

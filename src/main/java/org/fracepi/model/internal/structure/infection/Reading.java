package org.fracepi.model.internal.structure.infection;

import java.util.List;
import org.fracepi.model.internal.structure.Term;

/**
 * Terms of a rate that are judged as one.
 *
 * @param as what they come to with delays dropped, and with a virtual compartment for an eliminated
 *     one
 * @param terms the terms themselves
 */
record Reading(Term as, List<Term> terms) {

  static List<Term> termsOf(List<Reading> readings) {
    return readings.stream().flatMap(each -> each.terms.stream()).toList();
  }
}

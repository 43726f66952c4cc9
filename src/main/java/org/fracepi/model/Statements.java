package org.fracepi.model;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Names;
import org.fracepi.expression.Scope;
import org.fracepi.expression.Token;

/** What a model's text says, as typed: with its indices, and not yet written out. */
final class Statements {
  /** A formula for a compartment, whose name may have indices. */
  record Line(String target, Token place, Expr formula) {}

  record FlowLine(Flow flow, Token place) {}

  final Scope scope;

  // The parser fills these, and nothing changes them afterwards.
  final List<Declaration> declarations = new ArrayList<>();
  final List<FlowLine> flows = new ArrayList<>();
  final List<Line> equations = new ArrayList<>();
  final List<Line> incidence = new ArrayList<>();
  final List<Line> history = new ArrayList<>();

  /** Compartments, arrays of them, or entries. */
  final Map<String, Token> infected = new LinkedHashMap<>();

  final Map<Token, Expr.Delayed> delays = new LinkedHashMap<>();
  UnitOfTime timeUnit = UnitOfTime.DAYS;

  Statements(Scope scope) {
    this.scope = scope;
  }

  /** A copy in which a declaration replaces all that define the same name, entry or whole array. */
  Statements with(Declaration replacement, boolean wholeArray, Map<Token, Expr.Delayed> newDelays) {
    Statements copy = new Statements(scope);
    String array = Names.array(replacement.name());
    boolean placed = false;
    for (Declaration old : declarations) {
      if (!(wholeArray
          ? Names.array(old.name()).equals(array)
          : old.name().equals(replacement.name()))) {
        copy.declarations.add(old);
      } else if (!placed) {
        placed = copy.declarations.add(replacement);
      }
    }
    if (!placed) {
      copy.declarations.add(replacement);
    }
    copy.flows.addAll(flows);
    copy.equations.addAll(equations);
    copy.incidence.addAll(incidence);
    copy.history.addAll(history);
    copy.infected.putAll(infected);
    copy.delays.putAll(delays);
    copy.delays.putAll(newDelays);
    copy.timeUnit = timeUnit;
    return copy;
  }
}

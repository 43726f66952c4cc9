package org.fracepi.model.internal.parse;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Names;
import org.fracepi.expression.Scope;
import org.fracepi.expression.Token;
import org.fracepi.model.Flow;
import org.fracepi.model.UnitOfTime;

/** What a model's text says, as typed: with its indices, and not yet written out. */
public final class Statements {
  /** A formula for a compartment, whose name may have indices. */
  public record Line(String target, Token place, Expr formula) {}

  /** A flow as typed, and where. */
  public record FlowLine(Flow flow, Token place) {}

  public final Scope scope;

  // The parser fills these, and nothing changes them afterwards.
  public final List<Declaration> declarations = new ArrayList<>();
  public final List<FlowLine> flows = new ArrayList<>();
  public final List<Line> equations = new ArrayList<>();
  public final List<Line> incidence = new ArrayList<>();
  public final List<Line> history = new ArrayList<>();

  /** Compartments, arrays of them, or entries. */
  public final Map<String, Token> infected = new LinkedHashMap<>();

  public final Map<Token, Expr.Delayed> delays = new LinkedHashMap<>();
  public UnitOfTime timeUnit = UnitOfTime.DAYS;

  /** A warning that the text may not say what was meant; usually empty. */
  public String doubt = "";

  public Statements(Scope scope) {
    this.scope = scope;
  }

  /** A copy in which a declaration replaces all that define the same name, entry or whole array. */
  public Statements with(
      Declaration replacement, boolean wholeArray, Map<Token, Expr.Delayed> newDelays) {
    Statements copy = copy();
    copy.declarations.clear();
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
    copy.delays.putAll(newDelays);
    return copy;
  }

  /** A copy in which the formula of each let, flow, equation and incidence is changed. */
  public Statements rewritten(UnaryOperator<Expr> change) {
    Statements copy = copy();
    copy.declarations.replaceAll(
        old ->
            old.kind() == Declaration.Kind.LET
                ? old.with(old.name(), change.apply(old.formula()))
                : old);
    copy.flows.replaceAll(
        old ->
            new FlowLine(
                new Flow(old.flow.from(), old.flow.to(), change.apply(old.flow.rate())),
                old.place));
    for (List<Line> lines : List.of(copy.equations, copy.incidence)) {
      lines.replaceAll(old -> new Line(old.target, old.place, change.apply(old.formula)));
    }
    return copy;
  }

  /** A copy with a model's flows, equations and incidences, written out and changed. */
  public Statements writtenOut(ParsedModel model, BiFunction<String, Expr, Expr> change) {
    Statements copy = copy();
    Token place = declarations.get(0).place();
    List.of(copy.flows, copy.equations, copy.incidence).forEach(List::clear);
    for (Flow flow : model.flows) {
      Expr rate = change.apply(flow.to(), flow.rate());
      copy.flows.add(new FlowLine(new Flow(flow.from(), flow.to(), rate), place));
    }
    model.written.forEach(
        (name, rate) -> copy.equations.add(new Line(name, place, change.apply(name, rate))));
    model.incidence.forEach(
        (name, rate) -> copy.incidence.add(new Line(name, place, change.apply(name, rate))));
    return copy;
  }

  private Statements copy() {
    Statements copy = new Statements(scope);
    copy.declarations.addAll(declarations);
    copy.flows.addAll(flows);
    copy.equations.addAll(equations);
    copy.incidence.addAll(incidence);
    copy.history.addAll(history);
    copy.infected.putAll(infected);
    copy.delays.putAll(delays);
    copy.timeUnit = timeUnit;
    copy.doubt = doubt;
    return copy;
  }
}

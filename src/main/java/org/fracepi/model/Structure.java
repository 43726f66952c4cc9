package org.fracepi.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.fracepi.expression.Compiled;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Formulas;
import org.fracepi.expression.Operator;
import org.fracepi.model.Declaration.Kind;

/**
 * All that a model's text fixes. Models that differ only in their values share it, and its code.
 */
final class Structure {
  private static final int MOST_CACHED = 64;

  final Map<String, Declaration> declarations;
  final List<Declaration> inDependencyOrder;
  final List<String> compartments;
  final List<String> parameters;
  final List<String> infected;
  final List<Flow> flows;
  final Set<String> inEquationForm;
  final Map<String, Expr> incidence;
  final UnitOfTime timeUnit;
  final Formulas equations;
  final boolean usesOrder;
  final TimeDependence time;
  final Compiled rates;
  private final Map<List<Expr>, Compiled> compiled = new ConcurrentHashMap<>();

  Structure(ModelParser parsed) {
    declarations = parsed.declarations;
    inDependencyOrder = Dependencies.sort(declarations);
    compartments = namesOf(Kind.COMPARTMENT);
    parameters = namesOf(Kind.PARAMETER);
    infected = compartments.stream().filter(parsed.infected::contains).toList();
    incidence = Collections.unmodifiableMap(parsed.incidence);
    timeUnit = parsed.timeUnit;
    flows = List.copyOf(parsed.flows);
    inEquationForm = Set.copyOf(parsed.equations.keySet());
    Map<String, Expr> lets = new LinkedHashMap<>();
    inDependencyOrder.stream()
        .filter(declared -> declared.kind() == Kind.LET)
        .forEach(let -> lets.put(let.name().text(), let.formula()));
    equations = new Formulas(Collections.unmodifiableMap(lets), rightHandSides(parsed));
    usesOrder =
        declarations.values().stream()
                .anyMatch(declared -> declared.formula().names().contains(Expr.ORDER))
            || equations.inputs().contains(Expr.ORDER);
    time = new TimeDependence(equations.with(equations.results()), Set.copyOf(compartments));
    rates = compile(equations.results());
  }

  /** The code for formulas in this model's names. Its last parameter is the order. */
  Compiled compile(List<Expr> formulas) {
    if (compiled.size() > MOST_CACHED) {
      compiled.clear();
    }
    return compiled.computeIfAbsent(
        formulas,
        unused ->
            new Compiled(
                equations.with(formulas),
                compartments,
                Stream.concat(parameters.stream(), Stream.of(Expr.ORDER)).toList()));
  }

  private List<String> namesOf(Kind kind) {
    return declarations.values().stream()
        .filter(declared -> declared.kind() == kind)
        .map(declared -> declared.name().text())
        .toList();
  }

  /** Gains come before losses, as papers write them. */
  private List<Expr> rightHandSides(ModelParser parsed) {
    Map<String, List<Expr>> terms = new HashMap<>();
    flows.forEach(
        flow -> terms.computeIfAbsent(flow.to(), name -> new ArrayList<>()).add(flow.rate()));
    flows.forEach(
        flow ->
            terms
                .computeIfAbsent(flow.from(), name -> new ArrayList<>())
                .add(Expr.call(Operator.NEGATE, flow.rate())));
    return compartments.stream()
        .map(
            name ->
                parsed.equations.getOrDefault(name, Expr.sum(terms.getOrDefault(name, List.of()))))
        .toList();
  }
}

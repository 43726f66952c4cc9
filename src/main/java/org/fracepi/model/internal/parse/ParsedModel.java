package org.fracepi.model.internal.parse;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Formulas;
import org.fracepi.expression.NameList;
import org.fracepi.expression.Names;
import org.fracepi.expression.Operator;
import org.fracepi.expression.Printer;
import org.fracepi.expression.Token;
import org.fracepi.model.Flow;
import org.fracepi.model.internal.parse.Declaration.Kind;
import org.fracepi.model.internal.parse.Statements.Line;
import org.fracepi.model.internal.run.Dynamics;
import org.fracepi.model.internal.run.History;
import org.fracepi.model.internal.structure.Structure;
import org.fracepi.support.internal.Lazy;

/**
 * All that a model's text fixes, written out for each group. Models that differ only in their
 * values share it, and its code.
 */
public final class ParsedModel {
  private static final int MOST_CACHED = 64;

  public final Statements text;
  public final Map<String, List<Expr>> arrays;

  /** The declared names, then the order. A value's place in an array is its name's place here. */
  public final List<String> names;

  public final List<Declaration> declarations;
  public final Dependencies dependencies;
  public final List<String> compartments;
  public final List<String> parameters;
  public final List<String> infected;
  public final List<Flow> flows;

  /** The right-hand sides that are given as equations, not by flows. */
  public final Map<String, Expr> written;

  public final Map<String, Expr> incidence;
  public final Map<String, Expr> history;
  public final Formulas equations;
  public final boolean usesOrder;
  public final boolean dependsOnTime;

  /** The names and arrays that the rates and the lets use. */
  public final Set<String> read = new HashSet<>();

  /** The names that any formula uses. */
  public final Set<String> used = new HashSet<>();

  /** The places of the parameters that stand in the exponent of a constant, as in b^alpha. */
  final int[] exponentsOfRates;

  public final Lazy<History> pastValues = new Lazy<>(() -> new History(this));

  /** The passes of its structure that hold for any values. */
  public final Structure.Shared shared;

  private record Request(List<Expr> formulas, boolean withRates, boolean delayed) {}

  private final Map<Request, Dynamics> compiled = new ConcurrentHashMap<>();

  public ParsedModel(Statements text) {
    this.text = text;
    arrays = Expander.symbols(text);
    Expander expander = expander();
    declarations = declarations(expander);
    names =
        NameList.of(
            Stream.concat(declarations.stream().map(Declaration::name), Stream.of(Expr.ORDER))
                .toList());
    compartments = namesOf(Kind.COMPARTMENT);
    parameters = namesOf(Kind.PARAMETER);
    if (compartments.size() > DeclarationScanner.MOST_COMPARTMENTS) {
      throw DeclarationScanner.tooMany(
          declaration(compartments.get(DeclarationScanner.MOST_COMPARTMENTS)).place());
    }
    dependencies = new Dependencies(declarations, names);
    infected = infected();
    flows = flows(expander);
    written = lines(expander, text.equations, "an equation");
    incidence = lines(expander, text.incidence, "an incidence");
    history = lines(expander, text.history, "a history");
    Map<String, Expr> lets = new LinkedHashMap<>();
    for (int slot : dependencies.order) {
      Declaration declared = declarations.get(slot);
      if (declared.kind() == Kind.LET) {
        lets.put(declared.name(), declared.formula());
      }
    }
    equations = new Formulas(Collections.unmodifiableMap(lets), rightHandSides());
    text.flows.forEach(line -> used.addAll(line.flow().rate().names()));
    text.equations.forEach(line -> used.addAll(line.formula().names()));
    dependsOnTime = used.stream().anyMatch(dependencies::usesTime);
    text.declarations.stream()
        .filter(declared -> declared.kind() == Kind.LET)
        .forEach(let -> used.addAll(let.formula().names()));
    used.forEach(name -> read.add(Names.array(name)));
    text.declarations.forEach(declared -> used.addAll(declared.formula().names()));
    text.history.forEach(line -> used.addAll(line.formula().names()));
    usesOrder = used.contains(Expr.ORDER);
    exponentsOfRates = exponentsOfRates();
    text.delays.forEach(this::requireConstant);
    shared = new Structure.Shared(this);
  }

  public Expander expander() {
    return new Expander(text.scope, arrays);
  }

  public Declaration declaration(String name) {
    return declarations.get(names.indexOf(name));
  }

  /** An array's entries, row by row; any other name gives itself. */
  public List<String> entries(String name) {
    List<Expr> symbols = arrays.get(name);
    return symbols == null
        ? List.of(name)
        : symbols.stream().map(each -> ((Expr.Sym) each).name()).toList();
  }

  /** The code for formulas in this model's names, in which a delayed value is the present one. */
  public Dynamics compile(List<Expr> formulas) {
    return dynamics(formulas, false, false);
  }

  /** The code for formulas, perhaps after the right-hand sides, and perhaps with true delays. */
  public Dynamics dynamics(List<Expr> formulas, boolean withRates, boolean delayed) {
    if (compiled.size() > MOST_CACHED) {
      compiled.keySet().removeIf(request -> !request.formulas().isEmpty());
    }
    return compiled.computeIfAbsent(
        new Request(List.copyOf(formulas), withRates, delayed),
        request ->
            new Dynamics(
                this,
                withRates
                    ? Stream.concat(equations.results().stream(), formulas.stream()).toList()
                    : formulas,
                withRates ? formulas.size() : 0,
                delayed));
  }

  /** The distinct delays in the rates. */
  public List<Expr> delays() {
    return text.delays.isEmpty() ? List.of() : dynamics(List.of(), true, true).delays;
  }

  /** Refuses a delay that changes, and the delay of a constant, which is likely a missing *. */
  public void requireConstant(Token place, Expr.Delayed delayed) {
    for (String name : delayed.delay().names()) {
      if (dependencies.changes(name)) {
        throw place.error(
            "the delay of %s is %s, which depends on %s. A delay must be constant: write it with numbers and parameters."
                .formatted(
                    place.text(),
                    Printer.text(delayed.delay()),
                    name.equals(Expr.TIME) ? "the time" : name));
      }
    }
    if (!dependencies.changes(place.text())) {
      throw place.error(
          "%s is constant, so it has no delayed value. Write %s*(…) for a product."
              .formatted(place.shown(), place.text()));
    }
  }

  private int[] exponentsOfRates() {
    Set<String> found = new HashSet<>();
    Consumer<Expr> note =
        part -> {
          if (part.is(Operator.POWER)
              && part.parts().get(0).names().stream().noneMatch(dependencies::changes)) {
            found.addAll(part.parts().get(1).names());
          }
        };
    text.declarations.forEach(declared -> declared.formula().visit(note));
    text.flows.forEach(line -> line.flow().rate().visit(note));
    text.equations.forEach(line -> line.formula().visit(note));
    return found.stream().filter(parameters::contains).mapToInt(names::indexOf).toArray();
  }

  private List<Declaration> declarations(Expander expander) {
    var matches =
        expander.match(
            text.declarations,
            Declaration::name,
            Declaration::place,
            "is already declared on line %s. Rename or remove one of the two.");
    Map<String, Declaration> firsts = new LinkedHashMap<>();
    for (Declaration declared : text.declarations) {
      firsts.merge(Names.array(declared.name()), declared, ParsedModel::sharedDetails);
    }
    List<Declaration> all = new ArrayList<>();
    firsts.forEach(
        (array, first) -> {
          for (String entry : entries(array)) {
            var match = matches.get(entry);
            if (match == null) {
              throw first
                  .place()
                  .error(
                      "'%s' has no value. Give one to every group, as in: %s[a] = 0"
                          .formatted(entry, array));
            }
            Declaration own = match.statement();
            all.add(
                sharedDetails(own, first)
                    .with(
                        entry, expander.expandOrZero(own.formula(), match.binding(), own.place())));
          }
        });
    return all;
  }

  /** An array's entries share the range and description that any of its declarations gives. */
  private static Declaration sharedDetails(Declaration own, Declaration other) {
    if (own.kind() != other.kind()) {
      throw other
          .place()
          .error(
              "%s is already declared on line %s. Rename or remove one of the two."
                  .formatted(other.place().shown(), own.place().line()));
    }
    return new Declaration(
        own.kind(),
        own.name(),
        own.place(),
        own.formula(),
        own.range() == null ? other.range() : own.range(),
        own.description().isEmpty() ? other.description() : own.description());
  }

  private List<String> namesOf(Kind kind) {
    return NameList.of(
        declarations.stream()
            .filter(declared -> declared.kind() == kind)
            .map(Declaration::name)
            .toList());
  }

  private List<String> infected() {
    Set<String> listed = new HashSet<>();
    text.infected.keySet().forEach(name -> listed.addAll(entries(name)));
    return NameList.of(compartments.stream().filter(listed::contains).toList());
  }

  private List<Flow> flows(Expander expander) {
    List<Flow> all = new ArrayList<>();
    for (Statements.FlowLine line : text.flows) {
      Flow flow = line.flow();
      for (Map<String, Integer> binding : expander.bindings(line.place(), flow.from(), flow.to())) {
        String from = expander.entry(flow.from(), binding);
        String to = expander.entry(flow.to(), binding);
        Expr rate = expander.expand(flow.rate(), binding, line.place());
        if (from != null && to != null && rate != null && !from.equals(to)) {
          all.add(new Flow(from, to, rate));
        }
      }
    }
    return List.copyOf(all);
  }

  private static Map<String, Expr> lines(Expander expander, List<Line> lines, String what) {
    Map<String, Expr> formulas = new LinkedHashMap<>();
    expander
        .match(
            lines,
            Line::target,
            Line::place,
            "already has " + what + ", on line %s. Join the two into one.")
        .forEach(
            (entry, match) ->
                formulas.put(
                    entry,
                    expander.expandOrZero(
                        match.statement().formula(), match.binding(), match.statement().place())));
    return Collections.unmodifiableMap(formulas);
  }

  /** Gains come before losses, as papers write them. */
  private List<Expr> rightHandSides() {
    Map<String, List<Expr>> terms = new HashMap<>();
    flows.forEach(
        flow -> terms.computeIfAbsent(flow.to(), name -> new ArrayList<>()).add(flow.rate()));
    flows.forEach(
        flow ->
            terms
                .computeIfAbsent(flow.from(), name -> new ArrayList<>())
                .add(Expr.call(Operator.NEGATE, flow.rate())));
    for (String name : compartments) {
      if (text.flows.isEmpty() && !written.containsKey(name)) {
        throw declaration(name)
            .place()
            .error(
                "'%s' has no equation. Add one; write D %1$s = 0 if it stays constant."
                    .formatted(name));
      }
    }
    return compartments.stream()
        .map(name -> written.getOrDefault(name, Expr.sum(terms.getOrDefault(name, List.of()))))
        .toList();
  }
}

package org.fracepi.model.internal.parse;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.fracepi.expression.Expr;
import org.fracepi.expression.ExprParser;
import org.fracepi.expression.Names;
import org.fracepi.expression.Token;
import org.fracepi.expression.Tokens;
import org.fracepi.model.Flow;
import org.fracepi.model.Model;
import org.fracepi.support.Suggestions;

/** Reads a piece of the model language, such as one formula, in the names of a finished model. */
public final class Phrases {
  private final Model model;
  private final ParsedModel parsed;
  private final Tokens tokens;
  private final ExprParser parser;
  private final Token start;

  public Phrases(Model model, ParsedModel parsed, String text) {
    this.model = model;
    this.parsed = parsed;
    tokens = new Tokens(text.strip());
    parser = new ExprParser(tokens, parsed.text.scope);
    start = tokens.peek();
  }

  /** A formula, written out. */
  public Expr formula() {
    Expr formula = parser.ended(parser.formula());
    Optional<Token> delayed = parser.delays().keySet().stream().findFirst();
    if (delayed.isPresent()) {
      throw delayed
          .get()
          .error(
              "a delayed value belongs in the model's text. Name it there, as in: let before = I(t"
                  + " - 3)");
    }
    return parsed.expander().expandOrZero(formula, Map.of(), start);
  }

  /** The whole rate between two ends, of which an array stands for all its entries. */
  public static Expr route(Model model, String from, String to) {
    Predicate<Flow> matches = flow -> isEnd(from, flow.from()) && isEnd(to, flow.to());
    List<Expr> rates = model.transfers().stream().filter(matches).map(Flow::rate).toList();
    if (rates.isEmpty()) {
      List<String> routes = model.indexedTransfers().stream().map(Flow::route).distinct().toList();
      throw new IllegalArgumentException(
          "The model has no flow '%s'. Its flows are: %s.%s"
              .formatted(
                  (from + " -> " + to).strip(),
                  Suggestions.list(routes),
                  model.compartments().stream().anyMatch(model::hasEquation)
                      ? " Where the equations leave a flow unclear, give its rate as a formula."
                      : ""));
    }
    return Expr.sum(rates);
  }

  private static boolean isEnd(String wanted, String end) {
    return wanted.equals(end) || wanted.equals(Names.array(end));
  }

  /** What follows the word "derivative". */
  public DerivativeStatement definition() {
    tokens.take("derivative");
    DerivativeStatement definition = DerivativeStatement.read(tokens, parser);
    parser.ended(new Expr.Num(0));
    return definition;
  }

  /** A new declaration of a name, an entry or a whole array, as typed. */
  public Declaration declaration(String name) {
    List<String> letters = model.rank(name) == 0 ? List.of() : model.indexed().letters(name);
    parser.indices().bind(letters);
    Expr formula = parser.ended(parser.value());
    Declaration old = parsed.declaration(parsed.entries(name).get(0));
    return new Declaration(
        old.kind(), Names.entry(name, letters), start, formula, old.range(), old.description());
  }

  public Map<Token, Expr.Delayed> delays() {
    return parser.delays();
  }

  /**
   * The values that a new declaration has now, unless it is to follow the names in it. One that has
   * no names, or that depends on its own old value, cannot follow them.
   */
  public Optional<double[]> fixedValues(Declaration declared, Values values) {
    Expander expander = parsed.expander();
    List<Expr> formulas =
        expander.bindings(start, declared.name()).stream()
            .map(binding -> expander.expandOrZero(declared.formula(), binding, start))
            .toList();
    Set<String> used = new HashSet<>();
    formulas.forEach(formula -> used.addAll(formula.names()));
    boolean changes =
        used.stream()
            .anyMatch(
                declared.kind() == Declaration.Kind.PARAMETER
                    ? parsed.dependencies::changes
                    : parsed.dependencies::usesTime);
    List<String> own =
        declared.name().equals(Names.array(declared.name()))
                || parsed.names.contains(declared.name())
            ? List.of(declared.name())
            : parsed.entries(Names.array(declared.name()));
    boolean follows = !used.isEmpty() && !parsed.dependencies.reaches(used, own);
    if (changes && !follows && declared.kind() != Declaration.Kind.LET) {
      throw start.error(
          "'%s' is constant, and this formula changes during a run. Declare it with let."
              .formatted(declared.name()));
    }
    return follows || declared.kind() == Declaration.Kind.LET
        ? Optional.empty()
        : Optional.of(formulas.stream().mapToDouble(values::get).toArray());
  }
}

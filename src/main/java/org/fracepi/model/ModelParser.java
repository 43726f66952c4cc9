package org.fracepi.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Expr;
import org.fracepi.expression.ExprParser;
import org.fracepi.expression.SyntaxException;
import org.fracepi.expression.Token;
import org.fracepi.expression.Tokens;
import org.fracepi.model.Declaration.Kind;
import org.fracepi.support.Suggestions;
import org.fracepi.support.UserFiles;
import org.jspecify.annotations.Nullable;

/** Reads the statements of a model's text. They may come in any order. */
final class ModelParser {
  static final int MOST_BYTES = 2 << 20;
  static final int MOST_COMPARTMENTS = 1000;

  private static final List<String> KEYWORDS =
      List.of("compartments", "parameters", "infected", "let", "order", "time", "incidence");
  private static final String FLOW = "S -> I : beta*S*I";
  private static final String EQUATION = "D I = beta*S*I - gamma*I";

  final Map<String, Declaration> declarations = new LinkedHashMap<>();
  final List<Flow> flows = new ArrayList<>();
  final Map<String, Expr> equations = new LinkedHashMap<>();
  final Set<String> infected = new LinkedHashSet<>();

  /** The order of each compartment that has its own, and the common one under the empty name. */
  final Map<String, Double> orders = new HashMap<>();

  final Map<String, Expr> incidence = new LinkedHashMap<>();
  UnitOfTime timeUnit = UnitOfTime.DAYS;

  private final Tokens tokens;
  private final Set<String> names = new LinkedHashSet<>();
  private final Set<String> compartments = new LinkedHashSet<>();
  private final Set<String> onFlows = new HashSet<>();
  private final ExprParser formulas;

  ModelParser(String text) {
    UserFiles.requireAtMost("The model's text", text.length(), MOST_BYTES);
    tokens = new Tokens(text);
    formulas = new ExprParser(tokens, names, compartments);
    collectNames();
    while (tokens.peek().kind() != Token.Kind.END) {
      if (!tokens.peek().endsLine()) {
        statement();
      }
      Token after = tokens.next();
      if (!after.endsLine()) {
        throw after.error(
            "unexpected "
                + after.shown()
                + ". "
                + (after.is(")")
                    ? "Remove it, or add the matching '('."
                    : "Put a comma between declarations, and each statement on its own line."));
      }
    }
    requireComplete();
  }

  /** A first look for what is declared, so that a name can be used above its declaration. */
  private void collectNames() {
    String keyword = "";
    for (int i = 0; tokens.peek(i).kind() != Token.Kind.END; i++) {
      Token token = tokens.peek(i);
      boolean assigned = tokens.peek(i + 1).is("=");
      boolean startsLine = i == 0 || tokens.peek(i - 1).endsLine();
      if (token.kind() != Token.Kind.NAME) {
        continue;
      }
      if (startsLine && !assigned) {
        keyword = token.text();
      } else if ((assigned || tokens.peek(i - 1).is(keyword) || keyword.equals("compartments"))
          && !List.of("D", "order", "time", "incidence").contains(keyword)) {
        collect(
            keyword,
            token,
            assigned || tokens.peek(i - 1).is(keyword) || tokens.peek(i - 1).is(","));
      }
    }
  }

  /** A misspelt keyword counts too, so that it is reported and not the names that it declares. */
  private void collect(String keyword, Token name, boolean declares) {
    if (!declares || keyword.equals("infected")) {
      return;
    }
    names.add(name.text());
    if (Suggestions.nearest(keyword, List.of("compartments")).isPresent()) {
      compartments.add(name.text());
    }
    if (compartments.size() > MOST_COMPARTMENTS) {
      throw name.error(
          "there are more compartments than the limit of "
              + MOST_COMPARTMENTS
              + ". Merge some of them.");
    }
  }

  private void statement() {
    Token first = tokens.peek();
    if (first.is("->") || tokens.peek(1).is("->")) {
      flow();
    } else if (tokens.take("compartments")) {
      list(() -> declare(Kind.COMPARTMENT, "compartments S = 990, I = 10"));
    } else if (tokens.take("parameters")) {
      list(() -> declare(Kind.PARAMETER, "parameters beta = 0.5, gamma = 1/7"));
    } else if (tokens.take("let")) {
      list(() -> declare(Kind.LET, "let N = S + I + R"));
    } else if (tokens.take("infected")) {
      list(this::infected);
    } else if (tokens.take("order")) {
      list(this::order);
    } else if (tokens.take("time")) {
      time();
    } else if (tokens.take("incidence")) {
      list(this::incidence);
    } else if (tokens.take("D")) {
      equation();
    } else {
      throw first.error("a line cannot start with " + first.shown() + ". " + advice(first));
    }
  }

  private String advice(Token first) {
    if (tokens.peek(1).is("=") || tokens.peek(1).is("/")) {
      return "Start it with parameters or let, or write an equation like this: " + EQUATION;
    }
    return Suggestions.nearest(first.text(), KEYWORDS)
        .map(word -> "Did you mean '" + word + "'?")
        .orElse(
            "Start it with "
                + String.join(", ", KEYWORDS)
                + " or D, or write a flow like this: "
                + FLOW);
  }

  private void list(Runnable item) {
    item.run();
    while (tokens.take(",")) {
      // A comma at a line's end continues the list, if a declaration follows.
      if (tokens.peek().kind() == Token.Kind.LINE_END && tokens.peek(2).is("=")) {
        tokens.next();
      }
      item.run();
    }
  }

  private void declare(Kind kind, String example) {
    Token name = tokens.name(example);
    Declaration earlier = declarations.get(name.text());
    if (earlier != null) {
      throw name.error(
          name.shown()
              + " is already declared on line "
              + earlier.name().line()
              + ". Rename or remove one of the two.");
    }
    tokens.expect("=", example);
    if (tokens.peek().is("NaN") && !names.contains("NaN")) {
      throw tokens.peek().error(name.text() + " is NaN. Give a finite number.");
    }
    Expr formula = formulas.formula();
    Range range = range(name, kind);
    String description = tokens.peek().kind() == Token.Kind.QUOTED ? tokens.next().text() : "";
    declarations.put(
        name.text(),
        new Declaration(
            kind, name, formula, range == null ? range(name, kind) : range, description));
  }

  private @Nullable Range range(Token name, Kind kind) {
    Token start = tokens.peek();
    if (kind == Kind.LET || !tokens.take("in")) {
      return null;
    }
    double low = number();
    tokens.expect("..", "beta = 0.5 in 0.1 .. 1");
    Range range = new Range(low, number());
    if (!(low < range.high() && Double.isFinite(range.high() - low))) {
      throw start.error(
          "the range of "
              + name.text()
              + " is "
              + range
              + ". Give two finite numbers, the lower first.");
    }
    return range;
  }

  private double number() {
    Token start = tokens.peek();
    return formulas
        .formula()
        .evaluate(
            Arithmetic.REAL,
            name -> {
              throw start.error(
                  "only numbers can stand here, and '"
                      + name.replace("@", "")
                      + "' is a name. Write its value.");
            });
  }

  private void infected() {
    Token name = compartment("infected E, I");
    if (!infected.add(name.text())) {
      throw name.error(name.shown() + " is already listed as infected. Remove one of the two.");
    }
  }

  private void time() {
    Token word = tokens.name("time years");
    for (UnitOfTime unit : UnitOfTime.values()) {
      if (word.is(unit.plural()) || word.is(unit.singular())) {
        timeUnit = unit;
        return;
      }
    }
    throw word.error(
        "unknown unit " + word.shown() + ". Choose from: hours, days, weeks, months, years.");
  }

  private void incidence() {
    Token name = compartment("incidence E = beta*S*I");
    tokens.expect("=", "incidence E = beta*S*I");
    if (incidence.put(name.text(), formulas.formula()) != null) {
      throw name.error(name.shown() + " already has an incidence. Join the two into one.");
    }
  }

  private void order() {
    Token start = tokens.peek();
    String name =
        start.kind() == Token.Kind.NAME && tokens.peek(1).is("=")
            ? compartment("order 0.9, I = 0.7").text()
            : "";
    tokens.take("=");
    double order = number();
    if (!(order > 0 && order <= 1)) {
      throw start.error("the " + Derivative.badOrder(name, order));
    }
    if (orders.put(name, order) != null) {
      throw start.error("this order is already given. Remove one of the two.");
    }
  }

  private void flow() {
    Token start = tokens.peek();
    String from = start.is("->") ? "" : flowEnd();
    tokens.next();
    String to = tokens.peek().is(":") ? "" : flowEnd();
    if (from.equals(to)) {
      throw start.error("this flow ends where it starts. Write it like this: " + FLOW);
    }
    tokens.expect(":", FLOW);
    flows.add(new Flow(from, to, formulas.formula()));
  }

  private String flowEnd() {
    Token name = compartment(FLOW);
    if (equations.containsKey(name.text())) {
      throw both(name);
    }
    onFlows.add(name.text());
    return name.text();
  }

  private void equation() {
    Token name = compartment(EQUATION);
    if (onFlows.contains(name.text())) {
      throw both(name);
    }
    tokens.expect("=", EQUATION);
    if (equations.put(name.text(), formulas.formula()) != null) {
      throw name.error(name.shown() + " already has an equation. Join the two into one.");
    }
  }

  private static SyntaxException both(Token name) {
    return name.error(name.shown() + " has both an equation and a flow. Give it one or the other.");
  }

  private Token compartment(String example) {
    Token name = tokens.name(example);
    if (!compartments.contains(name.text())) {
      throw name.error(
          "unknown compartment "
              + name.shown()
              + ". "
              + (compartments.isEmpty()
                  ? "Declare it, as in: compartments S = 990, I = 10"
                  : Suggestions.forName(name.text(), compartments)));
    }
    return name;
  }

  private void requireComplete() {
    if (compartments.isEmpty()) {
      throw tokens
          .peek()
          .error(
              "the model has no compartments. Declare them, as in: compartments S = 990, I = 10");
    }
    if (flows.isEmpty() && equations.isEmpty()) {
      throw tokens.peek().error("the model has no flows or equations. Add one, such as: " + FLOW);
    }
    for (Declaration declared : declarations.values()) {
      String name = declared.name().text();
      if (flows.isEmpty() && declared.kind() == Kind.COMPARTMENT && !equations.containsKey(name)) {
        throw declared
            .name()
            .error(
                "'"
                    + name
                    + "' has no equation. Add one; write D "
                    + name
                    + " = 0 if it stays constant.");
      }
    }
  }
}

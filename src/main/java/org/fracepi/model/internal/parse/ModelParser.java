package org.fracepi.model.internal.parse;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Expr;
import org.fracepi.expression.ExprParser;
import org.fracepi.expression.Scope;
import org.fracepi.expression.SyntaxException;
import org.fracepi.expression.Token;
import org.fracepi.expression.Tokens;
import org.fracepi.expression.internal.notation.Lexer;
import org.fracepi.expression.internal.notation.NameReader;
import org.fracepi.model.Derivative;
import org.fracepi.model.Flow;
import org.fracepi.model.Range;
import org.fracepi.model.UnitOfTime;
import org.fracepi.model.internal.parse.Declaration.Kind;
import org.fracepi.support.Suggestions;
import org.fracepi.support.UserFiles;
import org.jspecify.annotations.Nullable;

/** Reads the statements of a model's text. They may come in any order. */
public final class ModelParser {
  public static final int MOST_BYTES = 2 << 20;
  static final List<String> KEYWORDS =
      List.of(
          "compartments",
          "parameters",
          "infected",
          "let",
          "order",
          "time",
          "incidence",
          "derivative",
          "history",
          "groups");
  private static final String FLOW = "S -> I : beta*S*I";
  private static final String EQUATION = "D I = beta*S*I - gamma*I";

  public final Statements text;

  /** The order of each compartment or array that has its own, and the common one under "". */
  public final Map<String, Expr> orders = new HashMap<>();

  public DerivativeStatement derivative = DerivativeStatement.CAPUTO;

  private final Tokens tokens;
  private final Scope scope;
  private final ExprParser formulas;
  private final PrintedLines printed = new PrintedLines();
  private final PrintedOperators operators;
  private final NameReader names;
  private boolean hasUnmarkedRates;
  private final Set<String> onFlows = new HashSet<>();
  private final Set<String> onEquations = new HashSet<>();
  private final Set<String> givenOnce = new HashSet<>();
  private final Map<String, Token> declared = new HashMap<>();

  public ModelParser(String source) {
    UserFiles.requireAtMost("The model's text", source.length(), MOST_BYTES);
    Lexer lexer = new Lexer(source, true);
    tokens = Tokens.ofModel(lexer, printed::rewrite);
    scope = DeclarationScanner.at(tokens);
    text = new Statements(scope);
    // Typed statements alone may be a stored text, which keeps its meaning.
    if (lexer.doubt().isPresent() && !printed.isAllTyped) {
      throw lexer.doubt().get();
    }
    text.doubt = lexer.doubt().map(ModelParser::asWarning).orElse("");
    names = new NameReader(scope, Set.of(), tokens.isLatex());
    operators = new PrintedOperators(this::exponent);
    formulas = new ExprParser(tokens, scope, !printed.derivatives.isEmpty(), orderNames());
    Tokens unread = tokens.copy();
    try {
      statements();
    } catch (SyntaxException mistake) {
      MissingDeclarations.report(unread, scope, printed, orders.containsKey(""));
      throw mistake;
    }
  }

  private static String asWarning(SyntaxException doubt) {
    String first = String.valueOf(doubt.getMessage()).lines().findFirst().orElse("");
    return first.replaceFirst("^Mistake at", "At") + " It was read as plain arithmetic.";
  }

  private Set<String> orderNames() {
    return printed.derivatives.values().stream()
        .flatMap(operator -> operator.exponents().stream().limit(1))
        .filter(exponent -> exponent.kind() == Token.Kind.NAME)
        .map(exponent -> respelt(exponent).text())
        .collect(Collectors.toSet());
  }

  private Token respelt(Token name) {
    return names.whole(name).filter(all -> all.size() == 1).map(all -> all.get(0)).orElse(name);
  }

  /** An operator's exponent, unless it is a name that is not declared. */
  private Optional<Expr> exponent(Token typed) {
    if (typed.kind() == Token.Kind.NUMBER) {
      return Optional.of(new Expr.Num(Double.parseDouble(typed.text())));
    }
    String name = respelt(typed).text();
    if (scope.names().contains(name) && !isParameter(name)) {
      throw typed.error(
          "%s is an operator's exponent, and so must be a parameter without an index. Declare it under parameters."
              .formatted(name));
    }
    return isParameter(name) ? Optional.of(new Expr.Sym(name)) : Optional.empty();
  }

  private void statements() {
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
                + (after.is(")") || after.is("]")
                    ? "Remove it, or add the matching '" + (after.is(")") ? "(" : "[") + "'."
                    : "Put a comma between declarations, and each statement on its own line."));
      }
    }
    text.delays.putAll(formulas.delays());
    requireComplete();
    operators.setOrders(orders, hasUnmarkedRates || !text.flows.isEmpty());
    derivative = operators.derivative(derivative);
  }

  private void statement() {
    Token first = tokens.peek();
    formulas.indices().bind(List.of());
    if (first.is("->") || tokens.peek(DeclarationScanner.afterName(tokens, 0)).is("->")) {
      flow();
    } else if (DeclarationScanner.startsLeibniz(tokens, 0)) {
      leibniz();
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
    } else if (tokens.take("D")) {
      LeftSide operator = printed.derivatives.get(tokens.peek());
      Token name = compartment(EQUATION);
      equation(target(name, "t"), name, operator);
    } else if (tokens.peek(1).is("=")) {
      throw first.error("a line cannot start with " + first.shown() + ". " + advice(first));
    } else if (tokens.take("time")) {
      requireOnce(first);
      time();
    } else if (tokens.take("derivative")) {
      requireOnce(first);
      derivative = DerivativeStatement.read(tokens, formulas);
    } else if (tokens.take("incidence")) {
      list(() -> text.incidence.add(line("incidence E = beta*S*I")));
    } else if (tokens.take("history")) {
      list(() -> text.history.add(line("history I = 5*exp(0.2*t)")));
    } else if (tokens.take("groups")) {
      // The first look has read them.
      while (!tokens.peek().endsLine()) {
        tokens.next();
      }
    } else {
      throw first.error("a line cannot start with " + first.shown() + ". " + advice(first));
    }
  }

  private String advice(Token first) {
    if (tokens.peek(DeclarationScanner.afterName(tokens, 0)).is("=") || tokens.peek(1).is("/")) {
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
      if (tokens.peek().kind() == Token.Kind.LINE_END
          && tokens.peek(DeclarationScanner.afterName(tokens, 1)).is("=")) {
        tokens.next();
      }
      formulas.indices().bind(List.of());
      item.run();
    }
  }

  private void declare(Kind kind, String example) {
    Token name = tokens.name(example);
    Token earlier = declared.putIfAbsent(name.text(), name);
    if (earlier != null && (scope.rank(name.text()) == 0 || !tokens.peek().is("["))) {
      throw name.error(
          "%s is already declared on line %s. Rename or remove one of the two."
              .formatted(name.shown(), earlier.line()));
    }
    String target = target(name, kind == Kind.COMPARTMENT ? "0" : kind == Kind.LET ? "t" : "");
    tokens.expect("=", example);
    if (tokens.peek().is("NaN") && !scope.names().contains("NaN")) {
      throw tokens.peek().error(name.text() + " is NaN. Give a finite number.");
    }
    Expr formula = formulas.value();
    Range range = range(name, kind);
    String description = tokens.peek().kind() == Token.Kind.QUOTED ? tokens.next().text() : "";
    text.declarations.add(
        new Declaration(
            kind, target, name, formula, range == null ? range(name, kind) : range, description));
  }

  /** Reads the indices after a name on the left, and the time in S(t) or S(0) if that is there. */
  private String target(Token name, String time) {
    String target = formulas.indices().target(name, false);
    if (tokens.peek().is("(")
        && !time.isEmpty()
        && tokens.peek(1).is(time)
        && tokens.peek(2).is(")")) {
      tokens.next();
      tokens.next();
      tokens.next();
    }
    return target;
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
    return number(formulas.formula(), start);
  }

  private double number(Expr formula, Token start) {
    Optional<String> named = formula.names().stream().findFirst();
    if (named.isPresent()) {
      throw start.error(
          "only numbers can stand here, and '"
              + named.get().replace("@", "")
              + "' is a name. Write its value.");
    }
    return new Expander(scope, Map.of())
        .expandOrZero(formula, Map.of(), start)
        .evaluate(Arithmetic.REAL, name -> Double.NaN);
  }

  /** Reads a compartment, a whole array of them, or one entry. */
  private String members(Token name) {
    if (!tokens.peek().is("[")) {
      return name.text();
    }
    String target = formulas.indices().target(name, false);
    int indices = Expander.indices(scope.groups(), target).size();
    if (indices > 0 && indices < scope.rank(name.text())) {
      throw name.error("name the whole of " + name.text() + " here, or single entries.");
    }
    return indices == 0 ? target : name.text();
  }

  private void infected() {
    Token name = compartment("infected E, I");
    if (text.infected.put(members(name), name) != null) {
      throw name.error(name.shown() + " is already listed as infected. Remove one of the two.");
    }
  }

  private void requireOnce(Token keyword) {
    if (!givenOnce.add(keyword.text())) {
      throw keyword.error("the " + keyword.text() + " is already given. Remove one of the two.");
    }
  }

  private void time() {
    Token word = tokens.name("time years");
    for (UnitOfTime unit : UnitOfTime.values()) {
      if (word.text().equalsIgnoreCase(unit.plural())
          || word.text().equalsIgnoreCase(unit.singular())) {
        text.timeUnit = unit;
        return;
      }
    }
    throw word.error(
        "unknown unit " + word.shown() + ". Choose from: hours, days, weeks, months, years.");
  }

  private Statements.Line line(String example) {
    Token name = compartment(example);
    String target = target(name, "t");
    tokens.expect("=", example);
    return new Statements.Line(target, name, formulas.formula());
  }

  private void order() {
    Token start = tokens.peek();
    String name =
        start.kind() == Token.Kind.NAME
                && tokens.peek(DeclarationScanner.afterName(tokens, 0)).is("=")
            ? members(compartment("order 0.9, I = 0.7"))
            : "";
    tokens.take("=");
    if (orders.put(name, orderOf(name, start)) != null) {
      throw start.error("this order is already given. Remove one of the two.");
    }
  }

  /** Reads a number, or the name of a parameter. */
  private Expr orderOf(String compartment, Token start) {
    Token first = tokens.peek();
    Expr formula = formulas.formula();
    if (formula instanceof Expr.Sym sym && isParameter(sym.name())) {
      return formula;
    }
    if (!formula.names().isEmpty()) {
      throw first.error(
          "an order is a number or one parameter without an index, as in: parameters alpha = 0.8;"
              + " order alpha");
    }
    double order = number(formula, first);
    if (!(order > 0 && order <= 1)) {
      throw start.error("the " + Derivative.badOrder(compartment, order));
    }
    return new Expr.Num(order);
  }

  private boolean isParameter(String name) {
    return scope.names().contains(name)
        && scope.rank(name) == 0
        && !scope.compartments().contains(name)
        && !scope.lets().contains(name);
  }

  private void flow() {
    Token start = tokens.peek();
    String from = start.is("->") ? "" : flowEnd();
    tokens.expect("->", FLOW);
    String to = tokens.peek().is(":") ? "" : flowEnd();
    if (from.equals(to)) {
      throw start.error("this flow ends where it starts. Write it like this: " + FLOW);
    }
    tokens.expect(":", FLOW);
    text.flows.add(new Statements.FlowLine(new Flow(from, to, formulas.formula()), start));
  }

  private String flowEnd() {
    Token name = compartment(FLOW);
    if (onEquations.contains(name.text())) {
      throw both(name);
    }
    onFlows.add(name.text());
    return formulas.indices().target(name, true);
  }

  /** Reads an equation of the form dS/dt = …. */
  private void leibniz() {
    Token typed = tokens.next();
    String rest = typed.text().substring(1);
    String name = scope.compartments().contains(rest) ? rest : rest.replaceFirst("^_", "");
    Token place =
        requireCompartment(
            respelt(
                new Token(Token.Kind.NAME, name, typed.source(), typed.start() + 1, typed.end())));
    String target = target(place, "t");
    tokens.expect("/", "dS/dt = -beta*S*I");
    tokens.next();
    equation(target, place, new LeftSide(typed, name, false, "", List.of()));
  }

  private void equation(String target, Token name, @Nullable LeftSide operator) {
    if (operator == null) {
      hasUnmarkedRates = true;
    } else {
      operators.add(
          Expander.indices(scope.groups(), target).isEmpty() ? target : name.text(), operator);
    }
    if (onFlows.contains(name.text())) {
      throw both(name);
    }
    onEquations.add(name.text());
    tokens.expect("=", EQUATION);
    text.equations.add(new Statements.Line(target, name, formulas.formula()));
  }

  private static SyntaxException both(Token name) {
    return name.error(name.shown() + " has both an equation and a flow. Give it one or the other.");
  }

  private Token compartment(String example) {
    if (tokens.peek().kind() == Token.Kind.NAME) {
      names.whole(tokens.peek()).ifPresent(tokens::replaceNext);
    }
    return requireCompartment(tokens.name(example));
  }

  private Token requireCompartment(Token name) {
    Set<String> compartments = scope.compartments();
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
    if (scope.compartments().isEmpty()) {
      throw tokens
          .peek()
          .error(
              "the model has no compartments. Declare them, as in: compartments S = 990, I = 10");
    }
    if (text.flows.isEmpty() && text.equations.isEmpty()) {
      throw tokens.peek().error("the model has no flows or equations. Add one, such as: " + FLOW);
    }
  }
}

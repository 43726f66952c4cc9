package org.fracepi.expression;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.fracepi.expression.Token.Kind;
import org.fracepi.expression.internal.notation.NameReader;
import org.fracepi.expression.internal.notation.Products;
import org.fracepi.support.Suggestions;

/** Reads one formula. As in print, −x^2 is −(x^2) and a^b^c is a^(b^c). */
public final class ExprParser {
  /** How deeply brackets, powers and signs may nest. */
  public static final int MOST_NESTING = 250;

  private static final Map<String, Operator> FUNCTIONS =
      EnumSet.range(Operator.EXP, Operator.STEP).stream()
          .collect(
              Collectors.toMap(
                  Operator::functionName, function -> function, (a, b) -> a, TreeMap::new));

  private static final Map<String, Special> SPECIALS = specials();

  private static final Map<String, String> PRINTED = Map.of("ln", "log", "arctan", "atan");

  private final Tokens tokens;
  private final Scope scope;
  private final Set<String> declared;
  private final IndexParser indices;
  private final Map<Token, Expr.Delayed> delays = new LinkedHashMap<>();
  private final NameReader names;
  private final Products products;

  /** Whether the text has printed equations, and the names in their operators' exponents. */
  private final boolean printed;

  private final Set<String> orders;
  private int calls;
  private boolean listsAllowed;
  private int depth;

  /** A parser that knows the declared names, which win over t, order and pi. */
  public ExprParser(Tokens tokens, Set<String> declared) {
    this(tokens, new Scope(declared, Set.of(), Set.of(), Map.of(), List.of()));
  }

  /**
   * A parser that also knows what the names are.
   *
   * @hidden
   */
  public ExprParser(Tokens tokens, Scope scope) {
    this(tokens, scope, false, Set.of());
  }

  /**
   * A parser of a text that may have printed equations, with these names for their orders. One that
   * is not declared stands for the common order.
   *
   * @hidden
   */
  public ExprParser(Tokens tokens, Scope scope, boolean printed, Set<String> orders) {
    this.printed = printed;
    this.orders = orders;
    names = new NameReader(scope, orders, tokens.isLatex());
    products = new Products(tokens, scope.names());
    this.tokens = tokens;
    this.scope = scope;
    declared = scope.names();
    indices = new IndexParser(tokens, scope);
  }

  /**
   * Returns the formula in a text that holds one and nothing else.
   *
   * @throws SyntaxException if the text is anything else, or uses an unknown name
   */
  public static Expr parse(String text, Set<String> declared) {
    ExprParser parser = new ExprParser(new Tokens(text.strip()), declared);
    return parser.ended(parser.formula());
  }

  /**
   * Returns the formula that was just read, if nothing follows it.
   *
   * @throws SyntaxException if something does
   * @hidden
   */
  public Expr ended(Expr formula) {
    if (tokens.peek().kind() != Kind.END) {
      throw tokens
          .peek()
          .error("unexpected " + tokens.peek().shown() + ". Give one formula, such as S + I.");
    }
    return formula;
  }

  /**
   * Reads as much as makes a formula, and returns it.
   *
   * @throws SyntaxException if no formula comes next, or it uses an unknown name
   */
  public Expr formula() {
    List<Expr> terms = new ArrayList<>(List.of(term()));
    while (tokens.peek().is("+") || tokens.peek().is("-")) {
      terms.add(tokens.next().is("+") ? term() : Expr.call(Operator.NEGATE, term()));
    }
    return Expr.sum(terms);
  }

  /**
   * Reads a declared value, which may list a number for each group, and returns it.
   *
   * @throws SyntaxException if no formula comes next, or a list has the wrong size
   * @hidden
   */
  public Expr value() {
    Token start = tokens.peek();
    listsAllowed = true;
    Expr value = formula();
    listsAllowed = false;
    requireRank(start, value);
    return value;
  }

  /**
   * Returns the reader of indices, which the left of a statement shares with its formula.
   *
   * @hidden
   */
  public IndexParser indices() {
    return indices;
  }

  /**
   * Returns the delayed values that were read, by their place.
   *
   * @hidden
   */
  public Map<Token, Expr.Delayed> delays() {
    return delays;
  }

  /**
   * Returns whether a word names a function.
   *
   * @hidden
   */
  public static boolean isFunction(String word) {
    return FUNCTIONS.containsKey(word)
        || SPECIALS.containsKey(word)
        || PRINTED.containsKey(word)
        || word.equals("sum");
  }

  /**
   * Returns the exception to throw where the nesting passes its limit.
   *
   * @hidden
   */
  public static SyntaxException tooDeep(Token place) {
    return place.error(
        "the nesting is deeper than the limit of %s levels. Name the inner parts with let."
            .formatted(MOST_NESTING));
  }

  private void requireRank(Token start, Expr value) {
    int wanted = indices.bound().size();
    if (!(value instanceof Expr.Listed)) {
      value.parts().forEach(part -> requireRank(start, part));
    } else if (!hasRank(value, wanted)) {
      throw start.error(
          wanted == 1
              ? "a name with one index takes a plain list, such as [1, 2, 3]."
              : "a name with two indices takes a list of rows, such as [[1, 2], [3, 4]].");
    }
  }

  private static boolean hasRank(Expr value, int rank) {
    return (value instanceof Expr.Listed) == (rank > 0)
        && value.parts().stream().allMatch(part -> hasRank(part, Math.max(0, rank - 1)));
  }

  private Expr term() {
    boolean negative = tokens.take("-");
    List<Expr> above = new ArrayList<>(List.of(factor()));
    List<Expr> below = new ArrayList<>();
    Expr last = above.get(0);
    boolean divisor = false;
    while (tokens.peek().isAny("*", "/") || products.continues(last)) {
      if (tokens.peek().isAny("*", "/")) {
        divisor = tokens.next().is("/");
        last = factor();
      } else {
        respell();
        Token start = tokens.peek();
        Expr next = factor();
        products.requireOneReading(start, last, next, divisor, orders.contains(start.text()));
        last = next;
      }
      (divisor ? below : above).add(last);
    }
    Expr term =
        below.isEmpty()
            ? Expr.product(above)
            : Expr.call(Operator.DIVIDE, Expr.product(above), Expr.product(below));
    return negative ? Expr.call(Operator.NEGATE, term) : term;
  }

  private Expr factor() {
    if (depth++ > MOST_NESTING) {
      throw tooDeep(tokens.peek());
    }
    Expr factor;
    if (tokens.take("-")) {
      factor = Expr.call(Operator.NEGATE, factor());
    } else if (tokens.take("+")) {
      factor = factor();
    } else {
      factor = power();
    }
    depth--;
    return factor;
  }

  private Expr power() {
    respell();
    Token start = tokens.peek();
    if (start.is("e")
        && tokens.peek(1).is("^")
        && !declared.contains("e")
        && !indices.bound().contains("e")) {
      tokens.next();
      return Expr.call(Operator.EXP, exponent(false));
    }
    Expr base = atom();
    if (!tokens.peek().is("^")) {
      return base;
    }
    if (start.is("e")
        && tokens.peek(1).is("{")
        && !(tokens.peek(2).kind() == Kind.NUMBER && tokens.peek(3).is("}"))) {
      throw Products.twoWays(start, "exp(…)", "e^(…), a power of the declared e");
    }
    boolean timed =
        start.kind() == Kind.NAME && base instanceof Expr.Sym && isQuantity(start.text());
    Expr exponent = exponent(timed);
    // As in I^2(t − tau).
    return Expr.call(Operator.POWER, timed && startsTime() ? atTime(start, base) : base, exponent);
  }

  private Expr exponent(boolean timeMayFollow) {
    Token caret = tokens.next();
    Token first = tokens.peek();
    Expr exponent = first.is("{") ? argument() : factor();
    if (tokens.peek().is("^")) {
      throw Products.twoWays(tokens.peek(), "(a^b)^c", "a^(b^c)");
    }
    if (!(timeMayFollow && startsTime())) {
      products.requireWholeExponent(caret, first, exponent);
    }
    return exponent;
  }

  /** Reads what a LaTeX command takes. */
  private Expr argument() {
    if (depth++ > MOST_NESTING) {
      throw tooDeep(tokens.peek());
    }
    respell();
    Expr argument = atom();
    depth--;
    return argument;
  }

  /** Replaces the next token, if it is no known name, by the names that it spells. */
  private void respell() {
    Token run = tokens.peek();
    String name = run.text();
    boolean known =
        declared.contains(name) || isBuiltIn(name) || (isFunction(name) && !name.equals("gamma"));
    if (run.kind() == Kind.NAME && !known && tokens.impliesProducts()) {
      names.run(run, tokens.peek(1), indices.bound()).ifPresent(tokens::replaceNext);
    }
  }

  private boolean isBuiltIn(String name) {
    return name.equals("t")
        || name.equals("order")
        || name.equals("pi")
        || orders.contains(name)
        || indices.bound().contains(name);
  }

  private boolean startsTime() {
    return tokens.peek().is("(") && (!tokens.impliesProducts() || products.hasTime(true));
  }

  private boolean isCall(Token token) {
    String name = token.text();
    if (!tokens.peek().is("(")) {
      return tokens.peek().nesting() > 0
          && isFunction(name)
          && !declared.contains(name)
          && !name.equals("gamma");
    }
    if (isQuantity(name) || !tokens.impliesProducts()) {
      return !isQuantity(name);
    }
    // The letter γ before a bracket is a factor, where the word gamma may be the function.
    if (name.equals("gamma") && !token.typed().equals(name)) {
      return !declared.contains(name) && !printed;
    }
    return FUNCTIONS.containsKey(name)
        || SPECIALS.containsKey(name)
        || name.equals("sum")
        || !(declared.contains(name) || isBuiltIn(name));
  }

  private Expr atom() {
    Token token = tokens.next();
    if (token.kind() == Kind.NUMBER) {
      double value = Double.parseDouble(token.text());
      if (Double.isInfinite(value)) {
        throw token.error("the number " + token.shown() + " is too large. Keep it below 1e308.");
      }
      return new Expr.Num(value);
    }
    if (token.kind() == Kind.NAME) {
      Optional<List<Token>> settings =
          declared.contains(token.text()) ? Optional.empty() : names.mittagLeffler(token);
      if (settings.isPresent() && tokens.peek().is("(") && !products.hasTime(false)) {
        tokens.replaceNext(settings.get());
        return call(token.as(Kind.NAME, Special.MITTAG_LEFFLER.functionName()));
      }
      return isCall(token) ? call(token) : name(token);
    }
    if (token.is("[")) {
      return squareBracket(token);
    }
    if (token.is("\\frac")) {
      return Expr.call(Operator.DIVIDE, argument(), argument());
    }
    if (token.is("\\sum")) {
      return total(indices.letterOfSum(token), this::term);
    }
    if (token.isAny("(", "{")) {
      Expr inner = formula();
      close(token);
      return inner;
    }
    boolean doubleStar = token.is("*") && tokens.peek(-2).is("*");
    throw token.error(
        "expected a number, a name or '(' but found "
            + token.shown()
            + ". "
            + (doubleStar
                ? "Write a power with ^."
                : "Complete the formula, or remove the sign before this place."));
  }

  /** Groups a formula, or lists a value for each group. */
  private Expr squareBracket(Token open) {
    boolean takesList = listsAllowed && !indices.bound().isEmpty();
    List<Expr> items = new ArrayList<>(List.of(formula()));
    while (takesList && tokens.take(",")) {
      items.add(formula());
    }
    if (listsAllowed && tokens.peek().is(",")) {
      throw open.error("a list needs a name with an index, as in: N[a] = [2000, 6000, 2000]");
    }
    close(open);
    Expr first = items.get(0);
    if (items.size() == 1
        && !(takesList && (first instanceof Expr.Num || first instanceof Expr.Listed))) {
      return first;
    }
    if (items.size() != scope.groups().size()) {
      throw open.error(
          "this list has %s %s, and there are %s groups. Give one for each of: %s."
              .formatted(
                  items.size(),
                  (first instanceof Expr.Listed ? "row" : "value") + (items.size() == 1 ? "" : "s"),
                  scope.groups().size(),
                  Suggestions.list(scope.groups())));
    }
    return new Expr.Listed(List.copyOf(items));
  }

  /** Whether a name can be read at a time, as in S(t). */
  private boolean isQuantity(String name) {
    return (scope.compartments().contains(name) || scope.lets().contains(name))
        && !FUNCTIONS.containsKey(name);
  }

  /** Reads the (t) or (t − delay) after a name. */
  private Expr atTime(Token name, Expr value) {
    Token open = tokens.next();
    Expr time = formula();
    close(open);
    List<Expr> terms = new ArrayList<>(time instanceof Expr.Sum ? time.parts() : List.of(time));
    if (!terms.remove(new Expr.Sym(Expr.TIME))) {
      throw name.error(
          "%s is not a function. Write %s(t) for its value now, %2$s(t - tau) for a delayed one, or %2$s*(…) for a product."
              .formatted(name.shown(), Printer.text(value)));
    }
    if (terms.isEmpty()) {
      return value;
    }
    terms.replaceAll(
        term -> term.is(Operator.NEGATE) ? term.parts().get(0) : Expr.call(Operator.NEGATE, term));
    Expr.Delayed delayed = new Expr.Delayed(value, Expr.sum(terms));
    delays.put(name, delayed);
    return delayed;
  }

  private Expr name(Token token) {
    String name = token.text();
    if (declared.contains(name)) {
      Expr value = new Expr.Sym(indices.use(token));
      return isQuantity(name) && startsTime() ? atTime(token, value) : value;
    }
    if (indices.bound().contains(name)) {
      return new Expr.Sym(name);
    }
    if (orders.contains(name)) {
      return new Expr.Sym(Expr.ORDER);
    }
    boolean likeNumber = calls > 0 || tokens.peek(-2).kind() == Kind.NUMBER;
    if (printed && name.equals("pi") && !token.typed().equals(name) && !likeNumber) {
      throw token.error(
          token.shown()
              + " could be a parameter or the number 3.14…. Declare it under parameters, or write"
              + " pi for the number.");
    }
    return switch (name) {
      case "t" -> new Expr.Sym(Expr.TIME);
      case "order" -> new Expr.Sym(Expr.ORDER);
      case "pi" -> new Expr.Num(Math.PI);
      default -> throw token.error("unknown name " + token.shown() + ". " + advice(name));
    };
  }

  private String advice(String name) {
    if (FUNCTIONS.containsKey(name)
        || (SPECIALS.containsKey(name) && !name.equalsIgnoreCase("gamma"))) {
      return "It is a function: write " + name + "(…).";
    }
    if (name.equals("NaN") || name.equals("Infinity")) {
      return "Give a finite number.";
    }
    if (name.equals("e")) {
      return "Write the exponential function as e^(…), or declare e under parameters.";
    }
    Set<String> compartments = scope.compartments();
    if (name.equals("N") && !compartments.isEmpty()) {
      String index = tokens.peek().is("[") ? "[a]" : "";
      return "If it is the whole population, add the line: let N"
          + index
          + " = "
          + compartments.stream()
              .limit(20)
              .map(each -> each + (scope.rank(each) == 1 ? index : ""))
              .collect(Collectors.joining(" + "))
          + (compartments.size() > 20 ? " + …" : "");
    }
    for (int cut = 1; cut < Math.min(name.length(), 40); cut++) {
      String rest = name.substring(cut).replaceFirst("^_", "");
      if (declared.contains(name.substring(0, cut)) && declared.contains(rest)) {
        return "Did you mean '" + name.substring(0, cut) + "*" + rest + "'?";
      }
    }
    return Suggestions.nearest(name, declared)
        .map(near -> "Did you mean '" + near + "'?")
        .orElse(
            "Declare it, as in: parameters "
                + name
                + " = 0.1. Known names: "
                + Suggestions.list(declared)
                + ".");
  }

  private Expr call(Token name) {
    Operator function =
        FUNCTIONS.get(
            declared.contains(name.text())
                ? name.text()
                : PRINTED.getOrDefault(name.text(), name.text()));
    Special special = SPECIALS.get(name.text());
    if (function == null
        && (declared.contains(name.text()) || (special == null && !name.is("sum")))) {
      if (tokens.impliesProducts()
          && !declared.contains(name.text())
          && (products.hasTime(false) || !name.typed().matches("[a-z]{2,}"))) {
        throw name.error("unknown name " + name.shown() + ". " + advice(name.text()));
      }
      throw name.error(name.shown() + " is not a function. " + functionAdvice(name.text()));
    }
    Token open = tokens.next();
    if (name.is("sum")) {
      String example = "sum(b, C[a, b]*I[b])";
      Token index = tokens.name(example);
      tokens.expect(",", example);
      Expr total = total(index, this::formula);
      close(open);
      return total;
    }
    List<Expr> operands = new ArrayList<>();
    calls++;
    do {
      operands.add(formula());
    } while (tokens.take(","));
    calls--;
    close(open);
    int count = operands.size();
    if (function == Operator.MIN || function == Operator.MAX) {
      requireArguments(name, count, count > 1, "two or more.");
    } else if (special == Special.MOD) {
      requireArguments(name, count, count == 2, "two, as in mod(t, 7).");
    } else if (special == Special.MITTAG_LEFFLER) {
      requireArguments(name, count, count == 2 || count == 3, "alpha and x, or alpha, beta and x.");
      operands.addAll(1, count == 2 ? List.of(new Expr.Num(1)) : List.of());
    } else {
      requireArguments(name, count, count == 1, "one.");
    }
    return special != null
        ? new Expr.Applied(special, List.copyOf(operands))
        : new Expr.Call(Objects.requireNonNull(function), List.copyOf(operands));
  }

  private static void requireArguments(Token name, int count, boolean fits, String wanted) {
    if (!fits) {
      throw name.error(name.text() + " has " + count + " argument(s) here. Give it " + wanted);
    }
  }

  private String functionAdvice(String name) {
    if (declared.contains(name)) {
      return "Write %s alone, or %1$s*(…) for a product.".formatted(name)
          + (name.equals("gamma") ? " The gamma function is also called Gamma(…)." : "");
    }
    Set<String> known = new TreeSet<>(FUNCTIONS.keySet());
    known.addAll(SPECIALS.keySet());
    known.add("sum");
    known.addAll(scope.compartments());
    return Suggestions.nearest(name, known)
        .map(near -> "Did you mean '" + near + "'?")
        .orElseGet(
            () -> {
              known.removeAll(scope.compartments());
              return "Choose from: " + Suggestions.list(known) + ".";
            });
  }

  private Expr total(Token index, Supplier<Expr> reader) {
    indices.enter(index);
    boolean listsOutside = listsAllowed;
    listsAllowed = false;
    Expr term = reader.get();
    listsAllowed = listsOutside;
    indices.leave();
    return new Expr.Total(index.text(), term);
  }

  private void close(Token open) {
    String sign = open.is("[") ? "]" : open.is("{") ? "}" : ")";
    if (!tokens.take(sign)) {
      throw open.error(
          "this %s is not closed before %s. Add the missing '%s'."
              .formatted(open.shown(), tokens.peek().shown(), sign));
    }
  }

  private static Map<String, Special> specials() {
    Map<String, Special> byName = new HashMap<>();
    for (Special function : Special.values()) {
      function.spellings().forEach(name -> byName.put(name, function));
    }
    return byName;
  }
}

package org.fracepi.expression;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import org.fracepi.support.Interrupts;
import org.fracepi.support.NoAnswerException;
import org.jspecify.annotations.Nullable;

/**
 * Formulas as sums of monomials, simplified the way a paper would: like terms are collected and
 * common factors cancel, but a bracket such as (γ + μ) is never multiplied out.
 */
public final class Algebra implements Arithmetic<Algebra.Form> {
  /** The one instance. */
  public static final Algebra FORMS = new Algebra();

  /** A form with more parts than this helps no reader, and may be growing exponentially. */
  private static final int MOST_PARTS = 20_000;

  /** Thrown when a form outgrows its use. */
  public static final class TooLarge extends NoAnswerException {
    private static final long serialVersionUID = 1L;

    private TooLarge() {
      super("The model's formulas are too large to work on symbolically. Simplify its lets.");
    }
  }

  /** A sum: each key is a product of factors with integer powers, and its value a coefficient. */
  public static final class Form {
    private final Map<Map<Factor, Integer>, Double> terms;
    private final int size;
    private final int hash;

    private Form(Map<Map<Factor, Integer>, Double> terms) {
      this.terms = terms;
      size =
          terms.keySet().stream()
              .mapToInt(term -> 1 + term.keySet().stream().mapToInt(Factor::size).sum())
              .sum();
      if (size > MOST_PARTS) {
        throw new TooLarge();
      }
      hash = terms.hashCode();
    }

    /** Returns whether it is 0 whatever the values. */
    public boolean isZero() {
      return terms.isEmpty();
    }

    /** Returns a measure of its length. */
    public int size() {
      return size;
    }

    /** Returns its terms. */
    public List<Form> terms() {
      return terms.entrySet().stream()
          .map(term -> monomial(term.getValue(), term.getKey()))
          .toList();
    }

    /** Returns it as a formula, positive terms first. */
    public Expr toExpr() {
      return Expr.sum(
          terms.entrySet().stream()
              .sorted(Comparator.comparing(term -> term.getValue() < 0))
              .map(term -> write(term.getValue(), term.getKey()))
              .toList());
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Form form && hash == form.hash && terms.equals(form.terms);
    }

    @Override
    public int hashCode() {
      return hash;
    }

    @Override
    public String toString() {
      return Printer.text(toExpr());
    }
  }

  /** A name; or, with the name empty, a bracket (ADD) or a function of forms. */
  private record Factor(
      String name, Operator operator, @Nullable Special special, List<Form> inside) {
    Factor(String name, Operator operator, List<Form> inside) {
      this(name, operator, null, inside);
    }

    int size() {
      return 1 + inside.stream().mapToInt(Form::size).sum();
    }

    boolean isBracket() {
      return name.isEmpty() && operator == Operator.ADD && special == null;
    }

    Expr toExpr() {
      List<Expr> parts = inside.stream().map(Form::toExpr).toList();
      if (special != null) {
        return new Expr.Applied(special, parts);
      }
      return !name.isEmpty()
          ? new Expr.Sym(name)
          : isBracket() ? parts.get(0) : new Expr.Call(operator, parts);
    }
  }

  private Algebra() {}

  /** Returns the form that is one name. */
  public Form symbol(String name) {
    return monomial(1, Map.of(new Factor(name, Operator.ADD, List.of()), 1));
  }

  @Override
  public Form constant(double value) {
    return monomial(value, Map.of());
  }

  @Override
  public Form apply(Operator operator, Form a, Form b) {
    if (isNumber(a) && isNumber(b) && (operator != Operator.DIVIDE || !b.isZero())) {
      return constant(operator.apply(number(a), number(b)));
    }
    return switch (operator) {
      case ADD -> add(a, b, 1);
      case SUBTRACT -> add(a, b, -1);
      case NEGATE -> add(constant(0), a, -1);
      case MULTIPLY, SCALE -> multiply(a, b, 1);
      case DIVIDE -> multiply(a, b, -1);
      case POWER ->
          isNumber(b) && number(b) == Math.rint(number(b)) && Math.abs(number(b)) <= 20
              ? multiply(constant(1), a, (int) number(b))
              : function(operator, a, b);
      case MIN, MAX -> function(operator, a, b);
      default -> function(operator, a);
    };
  }

  @Override
  public Form apply(Special function, List<Form> operands) {
    return operands.stream().allMatch(Algebra::isNumber)
        ? constant(function.value(operands.stream().mapToDouble(Algebra::number).toArray()))
        : monomial(1, Map.of(new Factor("", Operator.ADD, function, List.copyOf(operands)), 1));
  }

  @Override
  public Form sum(List<Form> terms, IntPredicate isSubtracted) {
    return added(terms, isSubtracted);
  }

  /**
   * Returns the form with those brackets multiplied out that stand above the fraction line and hold
   * one of the given names.
   *
   * @throws TooLarge if the result has over 20,000 parts
   */
  public Form expand(Form form, Set<String> names) {
    Form sum = constant(0);
    for (var term : form.terms.entrySet()) {
      Optional<Factor> bracket =
          term.getKey().keySet().stream()
              .filter(
                  factor ->
                      factor.isBracket()
                          && term.getKey().getOrDefault(factor, 0) > 0
                          && !Collections.disjoint(factor.toExpr().names(), names))
              .findFirst();
      Form whole = monomial(term.getValue(), term.getKey());
      if (bracket.isEmpty()) {
        sum = add(sum, whole, 1);
        continue;
      }
      Form rest = multiply(whole, monomial(1, Map.of(bracket.get(), 1)), -1);
      for (Form part : bracket.get().inside().get(0).terms()) {
        Interrupts.check();
        sum = add(sum, expand(multiply(rest, part, 1), names), 1);
      }
    }
    return sum;
  }

  /** Returns the form with the factors that all terms share taken outside a bracket. */
  public Form factor(Form form) {
    return multiply(constant(1), form, 1);
  }

  private static Form add(Form a, Form b, int sign) {
    if (sign > 0 && (a.isZero() || b.isZero())) {
      return a.isZero() ? b : a;
    }
    Interrupts.check();
    Map<Map<Factor, Integer>, Double> sum = new LinkedHashMap<>(opened(a).terms);
    addTo(sum, b, sign);
    return new Form(sum);
  }

  /** One pass, where adding in pairs would copy each partial sum. */
  private static Form added(List<Form> forms, IntPredicate isSubtracted) {
    Interrupts.check();
    Map<Map<Factor, Integer>, Double> sum = new LinkedHashMap<>();
    for (int k = 0; k < forms.size(); k++) {
      addTo(sum, forms.get(k), isSubtracted.test(k) ? -1 : 1);
    }
    return new Form(sum);
  }

  private static void addTo(Map<Map<Factor, Integer>, Double> sum, Form b, int sign) {
    opened(b)
        .terms
        .forEach(
            (term, coefficient) ->
                sum.merge(
                    term,
                    sign * coefficient,
                    (x, y) -> Math.abs(x + y) <= 1e-15 * Math.abs(x) ? null : x + y));
  }

  /** A number times a lone bracket is a sum again. */
  private static Form opened(Form form) {
    if (form.terms.size() == 1) {
      var term = form.terms.entrySet().iterator().next();
      if (term.getKey().size() == 1 && term.getKey().containsValue(1)) {
        Factor only = term.getKey().keySet().iterator().next();
        if (only.isBracket()) {
          Map<Map<Factor, Integer>, Double> scaled =
              new LinkedHashMap<>(only.inside().get(0).terms);
          scaled.replaceAll((factors, coefficient) -> coefficient * term.getValue());
          return new Form(scaled);
        }
      }
    }
    return form;
  }

  /** a·b^power. */
  private static Form multiply(Form a, Form b, int power) {
    if (b.isZero()) {
      return power == 0 ? a : monomial(power > 0 ? 0 : Double.NaN, Map.of());
    }
    if (a.isZero()) {
      return a;
    }
    Map<Factor, Integer> factors = new LinkedHashMap<>();
    double coefficient = gather(a, 1, factors) * gather(b, power, factors);
    return opened(monomial(coefficient, factors));
  }

  /** Adds a form's factors, to a power, to a product, and returns its coefficient to that power. */
  private static double gather(Form form, int power, Map<Factor, Integer> product) {
    Map<Factor, Integer> shared = new LinkedHashMap<>(form.terms.keySet().iterator().next());
    for (Map<Factor, Integer> term : form.terms.keySet()) {
      shared.replaceAll(
          (factor, own) -> {
            int other = term.getOrDefault(factor, 0);
            return own * other <= 0 ? 0 : own > 0 ? Math.min(own, other) : Math.max(own, other);
          });
    }
    shared.forEach((factor, own) -> raise(product, factor, own * power));
    if (form.terms.size() == 1) {
      return Math.pow(number(form), power);
    }
    int sign = form.terms.values().stream().allMatch(coefficient -> coefficient < 0) ? -1 : 1;
    List<Form> parts = new ArrayList<>();
    for (var term : form.terms.entrySet()) {
      Map<Factor, Integer> own = new LinkedHashMap<>(term.getKey());
      shared.forEach((factor, common) -> raise(own, factor, -common));
      parts.add(monomial(sign * term.getValue(), own));
    }
    Form rest = added(parts, k -> false);
    if (rest.terms.size() < 2) {
      return rest.isZero()
          ? Math.pow(0, power)
          : Math.pow(sign, power) * gather(rest, power, product);
    }
    raise(product, new Factor("", Operator.ADD, List.of(rest)), power);
    return Math.pow(sign, power);
  }

  private static void raise(Map<Factor, Integer> product, Factor factor, int power) {
    if (power != 0) {
      product.merge(factor, power, (x, y) -> x + y == 0 ? null : x + y);
    }
  }

  private static Form function(Operator operator, Form... inside) {
    if (operator == Operator.POWER && inside[0].isZero()) {
      return inside[0];
    }
    return monomial(1, Map.of(new Factor("", operator, List.of(inside)), 1));
  }

  private static Form monomial(double coefficient, Map<Factor, Integer> factors) {
    return new Form(coefficient == 0 ? Map.of() : Map.of(factors, coefficient));
  }

  private static boolean isNumber(Form form) {
    return form.isZero() || (form.terms.size() == 1 && form.terms.containsKey(Map.of()));
  }

  private static double number(Form form) {
    return form.isZero() ? 0 : form.terms.values().iterator().next();
  }

  private static Expr write(double coefficient, Map<Factor, Integer> factors) {
    List<Expr> above = new ArrayList<>();
    List<Expr> below = new ArrayList<>();
    if (Math.abs(coefficient) != 1) {
      above.add(new Expr.Num(Math.abs(coefficient)));
    }
    // Parameters, brackets, then compartments, which by custom are capitals.
    for (var entry :
        factors.entrySet().stream()
            .sorted(
                Comparator.comparingInt(
                    each ->
                        each.getKey().name().isEmpty()
                            ? 1
                            : Character.isUpperCase(each.getKey().name().charAt(0)) ? 2 : 0))
            .toList()) {
      Expr factor = entry.getKey().toExpr();
      int power = Math.abs(entry.getValue());
      (entry.getValue() > 0 ? above : below)
          .add(power == 1 ? factor : Expr.call(Operator.POWER, factor, new Expr.Num(power)));
    }
    Expr term =
        below.isEmpty()
            ? Expr.product(above)
            : Expr.call(Operator.DIVIDE, Expr.product(above), Expr.product(below));
    return coefficient < 0 ? Expr.call(Operator.NEGATE, term) : term;
  }
}

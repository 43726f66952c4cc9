package org.fracepi.model;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Expr;
import org.fracepi.expression.ExprParser;
import org.fracepi.expression.Names;
import org.fracepi.expression.Printer;
import org.fracepi.expression.Token;
import org.fracepi.model.internal.parse.DerivativeStatement;
import org.fracepi.model.internal.parse.Orders;
import org.fracepi.model.internal.parse.ParsedModel;
import org.fracepi.model.internal.parse.Values;
import org.fracepi.solver.internal.IntegralForm;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;
import org.jspecify.annotations.Nullable;

/** The operator on the left of a model's equations: its kind and its orders. Immutable. */
public final class Derivative {
  private static final String NORMALISATION = "normalisation";
  private static final String DIMENSION = "dimension";

  /** A definition of the fractional derivative. */
  @SuppressWarnings("ImmutableEnumChecker") // Formulas and these functions hold no state.
  public enum Kind {
    /** Memory that fades as a power of time. */
    CAPUTO("Caputo", "C", "", "", derivative -> IntegralForm.CAPUTO),
    /** Memory that fades exponentially. */
    CAPUTO_FABRIZIO(
        "Caputo-Fabrizio",
        "CF",
        NORMALISATION,
        "1",
        derivative -> IntegralForm.caputoFabrizio(derivative::normalisationAt)),
    /** Memory that fades as the Mittag-Leffler function. */
    ATANGANA_BALEANU(
        "Atangana-Baleanu",
        "ABC",
        NORMALISATION,
        "1 - order + order/gamma(order)",
        derivative -> IntegralForm.atanganaBaleanu(derivative::normalisationAt)),
    /** Caputo's memory, with the rates weighted by a power of time. */
    FRACTAL_FRACTIONAL(
        "fractal-fractional",
        "FFP",
        DIMENSION,
        "",
        derivative -> IntegralForm.fractal(derivative.dimension()));

    private final String title;
    private final String superscript;
    private final String settingName;
    private final @Nullable Expr usualNormalisation;
    private final Function<Derivative, IntegralForm> form;

    /** All that the library knows of a derivative. What it does not have is an empty text. */
    Kind(
        String title,
        String superscript,
        String settingName,
        String usualNormalisation,
        Function<Derivative, IntegralForm> form) {
      this.title = title;
      this.superscript = superscript;
      this.settingName = settingName;
      this.usualNormalisation =
          usualNormalisation.isEmpty() ? null : ExprParser.parse(usualNormalisation, Set.of());
      this.form = form;
    }

    /**
     * Returns the word for its one setting; empty if it takes none.
     *
     * @hidden
     */
    public String settingName() {
      return settingName;
    }

    /**
     * Returns whether its setting is a fractal dimension.
     *
     * @hidden
     */
    public boolean isFractal() {
      return settingName.equals(DIMENSION);
    }

    /**
     * Returns a text that {@link Model#withDerivative} takes for it.
     *
     * @hidden
     */
    public String example() {
      return keyword() + (isFractal() ? ", dimension 0.9" : "");
    }

    /**
     * Returns the kind that a paper marks with a superscript, such as "ABC" or "AB".
     *
     * @hidden
     */
    public static Optional<Kind> withSuperscript(String letters) {
      // A last C says "in Caputo's sense", which each of these is.
      return Arrays.stream(values())
          .filter(
              kind ->
                  kind.superscript.equals(letters)
                      || kind.superscript.equals(letters + "C")
                      || letters.equals(kind.superscript + "C"))
          .findFirst();
    }

    /** Returns the word for it in a model's text, such as "atangana-baleanu". */
    public String keyword() {
      return title.toLowerCase(Locale.ROOT);
    }

    @Override
    public String toString() {
      return title;
    }
  }

  private final DerivativeStatement definition;
  private final ParsedModel structure;
  private final List<String> compartments;
  private final Orders given;
  private final double order;
  private final double[] orders;

  /** The normalisation or the dimension that the text gives, as a function of the order. */
  private final DoubleUnaryOperator setting;

  private Derivative(
      DerivativeStatement definition,
      ParsedModel structure,
      Orders given,
      DoubleUnaryOperator setting) {
    this.definition = definition;
    this.structure = structure;
    this.compartments = structure.compartments;
    this.given = given;
    this.order = given.common();
    this.orders = given.each();
    this.setting = setting;
  }

  /** One whose setting has no value until {@link #in} gives it. */
  Derivative(DerivativeStatement definition, ParsedModel structure, Orders given) {
    this(definition, structure, given, unused -> Double.NaN);
  }

  /** Returns which definition it follows. */
  public Kind kind() {
    return definition.kind();
  }

  /**
   * Returns the normalisation B at the common order. Unless the text gives one, it is 1 − α +
   * α/Γ(α) for Atangana-Baleanu, and 1 for the others.
   */
  public double normalisation() {
    return normalisationAt(order);
  }

  /**
   * Returns the normalisation at one compartment's order.
   *
   * @throws IllegalArgumentException if the model has no such compartment
   */
  public double normalisation(String compartment) {
    return normalisationAt(order(compartment));
  }

  /**
   * Returns the normalisation that it would have at an order.
   *
   * @hidden
   */
  public double normalisationAt(double alpha) {
    Expr usual = kind().usualNormalisation;
    if (usual == null) {
      return 1;
    }
    return definition.setting() != null
        ? setting.applyAsDouble(alpha)
        : usual.evaluate(Arithmetic.REAL, name -> alpha);
  }

  /**
   * Returns the formula of the normalisation, typed or usual; empty for a kind that has none.
   *
   * @hidden
   */
  public Optional<Expr> normalisationFormula() {
    return Optional.ofNullable(kind().usualNormalisation).map(usual -> setting().orElse(usual));
  }

  /**
   * Returns the integral equation that it stands for.
   *
   * @hidden
   */
  public IntegralForm form() {
    return kind().form.apply(this);
  }

  /**
   * Returns the operator as the papers print it, given the order and the names in LaTeX.
   *
   * @hidden
   */
  public String latex(String shownOrder, UnaryOperator<String> names) {
    return "{}^{%s}\\!D^{%s%s}"
        .formatted(
            kind().superscript,
            shownOrder,
            kind().isFractal() ? ",\\," + Printer.latex(setting().orElseThrow(), names) : "");
  }

  /** Returns the fractal dimension; 1 unless it is fractal-fractional. */
  public double dimension() {
    return kind().isFractal() ? setting.applyAsDouble(order) : 1;
  }

  /** Returns the text that follows "derivative", as {@link Model#withDerivative} takes it. */
  public String text() {
    return definition.text(structure.text.scope.names());
  }

  /**
   * Returns the formula that the text gives for the normalisation or the dimension, if any.
   *
   * @hidden
   */
  public Optional<Expr> setting() {
    return Optional.ofNullable(definition.setting());
  }

  /** Returns the order of all compartments that have none of their own. */
  public double order() {
    return order;
  }

  /**
   * Returns the order of one compartment, or the one that all entries of an array share.
   *
   * @throws IllegalArgumentException if the model has no such compartment, or the entries differ
   */
  public double order(String compartment) {
    double[] each = indices(compartment).mapToDouble(i -> orders[i]).distinct().toArray();
    if (each.length > 1) {
      throw new IllegalArgumentException(
          "The groups of %s have unequal orders. Name one of them, such as %s."
              .formatted(compartment, structure.entries(Names.plain(compartment)).get(0)));
    }
    return each[0];
  }

  /** Returns whether all compartments have the same order. */
  public boolean hasOneOrder() {
    for (double each : orders) {
      if (each != order) {
        return false;
      }
    }
    return true;
  }

  @Override
  public String toString() {
    return kind()
        + " derivative of "
        + (hasOneOrder() ? "order " + Numbers.format(order) : "unequal orders")
        + (kind().isFractal() ? " and dimension " + Numbers.format(dimension()) : "");
  }

  /**
   * The compartments' orders, with room for more unknowns after them.
   *
   * @hidden
   */
  public double[] orders(int unknowns) {
    return Arrays.copyOf(orders, unknowns);
  }

  /**
   * Returns which parameters its orders follow.
   *
   * @hidden
   */
  public Orders given() {
    return given;
  }

  Derivative withOrder(double value) {
    return new Derivative(definition, structure, given.withAll(requireOrder("", value)));
  }

  Derivative withOrder(String compartment, double value) {
    List<Integer> places = indices(compartment).boxed().toList();
    return new Derivative(
        definition, structure, given.with(places, requireOrder(compartment, value)));
  }

  Derivative with(DerivativeStatement other) {
    return new Derivative(other, structure, given);
  }

  /** This derivative, with its orders and its setting read from a model's values. */
  Derivative in(ParsedModel owner, Values values) {
    Expr typed = definition.setting();
    Token place = definition.place();
    Orders now = given.following(values);
    if (typed == null || place == null) {
      return new Derivative(definition, owner, now);
    }
    if (typed.names().stream().anyMatch(owner.dependencies::changes)) {
      throw place.error(
          "the %s is %s, which changes during a run. Write it with numbers, parameters and order."
              .formatted(kind().settingName, Printer.text(typed)));
    }
    Expr formula = owner.expander().expandOrZero(typed, Map.of(), place);
    List<String> moving = now.areAll(now.commonName()) ? now.parameters() : List.of();
    return new Derivative(
        definition,
        owner,
        now,
        alpha -> (alpha == now.common() ? values : values.with(moving, alpha, alpha)).get(formula));
  }

  /** Refuses a parameter that cannot be an order, given its place and the end of a sentence. */
  void checkOrders(Values values, BiFunction<Token, String, RuntimeException> error) {
    for (String name : given.parameters()) {
      double value = values.get(name);
      boolean circular = values.isComputedFromOrder(name);
      if (circular || !(value > 0 && value <= 1)) {
        throw error.apply(
            structure.declaration(name).place(),
            circular
                ? "parameter %s is an order, and is computed from 'order'. Give it a number."
                    .formatted(name)
                : "order %s is %s. Choose one in (0, 1], such as 0.8."
                    .formatted(name, Numbers.exact(value)));
      }
    }
  }

  /** Refuses a setting that is not allowed, given its place and the end of a sentence. */
  void check(BiFunction<Token, String, RuntimeException> error) {
    Token place = definition.place();
    if (definition.setting() == null || place == null) {
      return;
    }
    boolean fractal = kind().isFractal();
    for (double alpha : Arrays.stream(orders).distinct().toArray()) {
      double value = fractal ? dimension() : normalisationAt(alpha);
      if (!(value > 0 && Double.isFinite(value))) {
        throw error.apply(
            place,
            "%s is %s. Give a finite number above 0."
                .formatted(kind().settingName, Numbers.exact(value)));
      }
      if (fractal && !(alpha + value > 1)) {
        throw error.apply(
            place,
            "order is %s and the dimension is %s. Unless their sum is above 1, the integral of the rates from t = 0 does not vanish there, and no solution starts at the initial values. Raise one of them."
                .formatted(Numbers.exact(alpha), Numbers.exact(value)));
      }
    }
  }

  private IntStream indices(String compartment) {
    String name = Names.plain(compartment);
    return structure.text.scope.compartments().contains(name)
        ? structure.entries(name).stream().mapToInt(this::indexOf)
        : IntStream.of(indexOf(compartment));
  }

  int indexOf(String compartment) {
    int index = compartments.indexOf(Names.plain(compartment));
    if (index < 0) {
      throw new IllegalArgumentException(
          "The model has no compartment '"
              + compartment
              + "'. "
              + (structure.arrays.containsKey(compartment)
                  ? "Name one group's, such as " + structure.entries(compartment).get(0) + "."
                  : Suggestions.forName(compartment, compartments)));
    }
    return index;
  }

  /**
   * Returns what is wrong with it, as the end of a sentence.
   *
   * @hidden
   */
  public static String badOrder(String compartment, double value) {
    return "order"
        + (compartment.isEmpty() ? "" : " of " + compartment)
        + " is "
        + Numbers.exact(value)
        + ". Choose one in (0, 1], such as 0.8.";
  }

  private static double requireOrder(String compartment, double given) {
    double value = Numbers.roundedDownToOne(given);
    if (!(value > 0 && value <= 1)) {
      throw new IllegalArgumentException("The " + badOrder(compartment, value));
    }
    return value;
  }
}

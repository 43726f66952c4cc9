package org.fracepi.model;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Compiled;
import org.fracepi.expression.Expr;
import org.fracepi.expression.ExprParser;
import org.fracepi.expression.Formulas;
import org.fracepi.expression.Names;
import org.fracepi.expression.Printer;
import org.fracepi.expression.Token;
import org.fracepi.model.Declaration.Kind;
import org.fracepi.solver.Problem;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;
import org.fracepi.support.UserFiles;

/**
 * A compartment model with its values and orders. Immutable: {@link #with} and {@link #withOrder}
 * return a changed copy, and compile nothing.
 */
public final class Model {
  private static final String ORDER = "order";

  private final Structure structure;

  /** Values set by {@link #with}. The others follow their formulas. */
  private final Map<String, Double> changed;

  private final Derivative derivative;
  private final Map<String, Double> values;
  private final double[] arguments;

  private Model(Structure structure, Map<String, Double> changed, Derivative derivative) {
    this.structure = structure;
    this.changed = changed;
    this.derivative = derivative;
    values = valuesIn(Arithmetic.REAL, Map.of());
    arguments = new double[structure.parameters.size() + 1];
    Arrays.setAll(
        arguments,
        i -> i == arguments.length - 1 ? order() : known(values, structure.parameters.get(i)));
  }

  /**
   * Returns the model that a text describes.
   *
   * @throws org.fracepi.expression.SyntaxException at the first mistake, with its line and column
   */
  public static Model parse(String text) {
    ModelParser parsed = new ModelParser(text);
    Structure structure = new Structure(parsed);
    double order = parsed.orders.getOrDefault("", 1.0);
    double[] orders =
        structure.compartments.stream()
            .mapToDouble(name -> parsed.orders.getOrDefault(name, order))
            .toArray();
    return new Model(
            structure,
            Map.of(),
            new Derivative(Derivative.Kind.CAPUTO, structure.compartments, order, orders))
        .checked((name, fault) -> name.error("the " + fault));
  }

  /**
   * Returns the model that a file describes, in any common encoding.
   *
   * @throws IllegalArgumentException if the file is missing, too large, or has a mistake
   */
  public static Model read(Path file) {
    return parse(UserFiles.decode(UserFiles.read(file, ModelParser.MOST_BYTES)));
  }

  /**
   * Returns a copy with another value of a parameter, an initial value, or "order".
   *
   * @throws IllegalArgumentException if the name is unknown or a let, or the value is not allowed
   */
  public Model with(String name, double value) {
    if (isOrder(name)) {
      return withOrder(value);
    }
    Map<String, Double> more = new HashMap<>(changed);
    more.put(settable(name).name().text(), value);
    return new Model(structure, more, derivative).checked();
  }

  /**
   * Returns a copy with a value given by a formula in the model language, such as "1/7".
   *
   * @throws IllegalArgumentException if the name is unknown, or the formula has a mistake
   */
  public Model with(String name, String formula) {
    return with(name, formula(formula).evaluate(Arithmetic.REAL, used -> known(values, used)));
  }

  /**
   * Returns a copy with several values changed at once, so that only the outcome has to be valid.
   *
   * @throws IllegalArgumentException if a name is unknown or a let, or a value is not allowed
   */
  public Model with(Map<String, Double> several) {
    Map<String, Double> more = new HashMap<>(changed);
    Derivative other = derivative;
    for (var entry : several.entrySet()) {
      if (isOrder(entry.getKey())) {
        other = derivative.withOrder(entry.getValue());
      } else {
        more.put(settable(entry.getKey()).name().text(), entry.getValue());
      }
    }
    return new Model(structure, more, other).checked();
  }

  /**
   * Returns a copy with a parameter or an initial value multiplied by a factor.
   *
   * @throws IllegalArgumentException if the name is unknown or a let, or the result is not allowed
   */
  public Model scaled(String name, double factor) {
    return with(name, factor * value(name));
  }

  /**
   * Returns a copy with one order for all compartments.
   *
   * @throws IllegalArgumentException if the order is not in (0, 1]
   */
  public Model withOrder(double value) {
    return new Model(structure, changed, derivative.withOrder(value)).checked();
  }

  /**
   * Returns a copy with another order for one compartment.
   *
   * @throws IllegalArgumentException if the compartment is unknown, or the order is not in (0, 1]
   */
  public Model withOrder(String compartment, double value) {
    return new Model(structure, changed, derivative.withOrder(compartment, value)).checked();
  }

  /**
   * Returns the value of a parameter, the initial value of a compartment or a let, or the "order".
   *
   * @throws IllegalArgumentException if the model has no such name
   */
  public double value(String name) {
    return isOrder(name) ? order() : known(values, declared(name).name().text());
  }

  /** Returns the derivative on the left of the equations, with its orders. */
  public Derivative derivative() {
    return derivative;
  }

  /**
   * Returns the derivative, for work that rests on the theory of Caputo equations.
   *
   * @param purpose that work, as the subject of a sentence: "The population bound"
   * @throws NoAnswerException if that theory does not hold for this model
   * @hidden
   */
  public Derivative caputo(String purpose) {
    if (derivative.kind() != Derivative.Kind.CAPUTO) {
      throw new NoAnswerException(
          "%s rests on the Caputo derivative, and this model has the %s."
              .formatted(purpose, derivative));
    }
    return derivative;
  }

  /**
   * Returns whether a name stands for the derivative's order: "order", unless the text declares
   * that, or the order's symbol in a formula.
   *
   * @hidden
   */
  public boolean isOrder(String name) {
    return name.equals(Expr.ORDER) || (name.equals(ORDER) && !declares(ORDER));
  }

  /** Returns the order of all compartments that have none of their own. */
  public double order() {
    return derivative.order();
  }

  /**
   * Returns the order of one compartment.
   *
   * @throws IllegalArgumentException if the model has no such compartment
   */
  public double order(String compartment) {
    return derivative.order(compartment);
  }

  /** Returns whether all compartments have the same order. */
  public boolean hasOneOrder() {
    return derivative.hasOneOrder();
  }

  /** Returns whether a rate or a value is written with {@code order}. */
  public boolean usesOrder() {
    return structure.usesOrder;
  }

  /** Returns whether a rate is written with the time {@code t}. */
  public boolean dependsOnTime() {
    return structure.time.any();
  }

  /** Returns the compartments, in the order declared. */
  public List<String> compartments() {
    return structure.compartments;
  }

  /** Returns the parameters, in the order declared. */
  public List<String> parameters() {
    return structure.parameters;
  }

  /** Returns the compartments on the {@code infected} line. */
  public List<String> infected() {
    return structure.infected;
  }

  /** Returns the unit on the {@code time} line; days if there is none. */
  public UnitOfTime timeUnit() {
    return structure.timeUnit;
  }

  /**
   * Returns the new infections that the {@code incidence} lines declare, by the compartment that
   * they enter; empty if there are none.
   *
   * @hidden
   */
  public Map<String, Expr> incidence() {
    return structure.incidence;
  }

  /** Returns the flows, as written. */
  public List<Flow> flows() {
    return structure.flows;
  }

  /** Returns the flows as written, and those that the equations imply. */
  public List<Flow> transfers() {
    return Transfers.of(this);
  }

  /** Returns the groups of compartments that exchange members, such as hosts and vectors. */
  public List<List<String>> populations() {
    Map<String, String> leaders = new HashMap<>();
    compartments().forEach(name -> leaders.put(name, name));
    for (Flow flow : transfers()) {
      String kept = leaders.get(flow.from());
      String merged = leaders.get(flow.to());
      if (kept != null && merged != null) {
        leaders.replaceAll((name, leader) -> leader.equals(merged) ? kept : leader);
      }
    }
    return List.copyOf(
        compartments().stream()
            .collect(
                Collectors.groupingBy(
                    name -> known(leaders, name),
                    LinkedHashMap::new,
                    Collectors.toUnmodifiableList()))
            .values());
  }

  /**
   * Returns whether a value follows others, by a formula in the text.
   *
   * @throws IllegalArgumentException if the model has no such name
   */
  public boolean isComputed(String name) {
    return !isOrder(name)
        && !changed.containsKey(Names.plain(name))
        && declared(name).formula().names().stream().anyMatch(this::declares);
  }

  /** Returns whether a compartment is given by an equation, not by flows. */
  public boolean hasEquation(String compartment) {
    return structure.inEquationForm.contains(compartment);
  }

  /**
   * Returns the range that the text gives a name, if any.
   *
   * @throws IllegalArgumentException if the model has no such name
   */
  public Optional<Range> range(String name) {
    return isOrder(name) ? Optional.empty() : Optional.ofNullable(declared(name).range());
  }

  /**
   * Returns the description that the text gives a name, or an empty string.
   *
   * @throws IllegalArgumentException if the model has no such name
   */
  public String description(String name) {
    return isOrder(name) ? "" : declared(name).description();
  }

  /** Returns whether the text declares a name. */
  public boolean declares(String name) {
    return structure.declarations.containsKey(Names.plain(name));
  }

  /**
   * Returns the place of a compartment in a state, from 0.
   *
   * @throws IllegalArgumentException if the model has no such compartment
   */
  public int indexOf(String compartment) {
    return derivative.indexOf(compartment);
  }

  /** Returns the initial values of the compartments. */
  public double[] initialState() {
    double[] state = new double[compartments().size()];
    Arrays.setAll(state, i -> known(values, structure.compartments.get(i)));
    return state;
  }

  /**
   * Returns the right-hand side of each compartment's equation, with the lets.
   *
   * @hidden
   */
  public Formulas equations() {
    return structure.equations;
  }

  /**
   * Returns the right-hand sides as a function, with their exact Jacobian.
   *
   * @hidden
   */
  public Compiled.Bound rates() {
    return structure.rates.bind(arguments);
  }

  /**
   * Returns a formula in this model's names. A route such as {@code S -> I} stands for its rate.
   *
   * @throws IllegalArgumentException if the text is no formula, or names no flow of the model
   * @hidden
   */
  public Expr formula(String text) {
    String[] ends = text.split("->|→", -1);
    if (ends.length != 2) {
      return ExprParser.parse(text, structure.declarations.keySet());
    }
    String route = (Names.plain(ends[0].strip()) + " -> " + Names.plain(ends[1].strip())).strip();
    List<Expr> rates =
        flows().stream().filter(flow -> flow.route().equals(route)).map(Flow::rate).toList();
    if (rates.isEmpty()) {
      throw new IllegalArgumentException(
          "The model has no flow '"
              + route
              + "'. "
              + (flows().isEmpty()
                  ? "It is written as equations: give the rate as a formula."
                  : "Its flows are: "
                      + Suggestions.list(flows().stream().map(Flow::route).distinct().toList())
                      + "."));
    }
    return Expr.sum(rates);
  }

  /**
   * Returns formulas in this model's names, as a function of the time and the state.
   *
   * @hidden
   */
  public Compiled.Bound compile(List<Expr> formulas) {
    return structure.compile(formulas).bind(arguments);
  }

  /**
   * Returns every name's value at time 0, in any arithmetic, with some replaced. Values that are
   * written in terms of a replaced one follow it.
   *
   * @hidden
   */
  public <T> Map<String, T> valuesIn(Arithmetic<T> arithmetic, Map<String, T> replaced) {
    Map<String, T> result = new HashMap<>(replaced);
    result.putIfAbsent(Expr.ORDER, arithmetic.constant(order()));
    result.putIfAbsent(Expr.TIME, arithmetic.constant(0));
    for (Declaration declared : structure.inDependencyOrder) {
      String name = declared.name().text();
      if (!replaced.containsKey(name)) {
        Double set = changed.get(name);
        result.put(
            name,
            set != null
                ? arithmetic.constant(set)
                : declared.formula().evaluate(arithmetic, used -> known(result, used)));
      }
    }
    return result;
  }

  /**
   * Returns the initial value problem from time 0 to an end, for a solver.
   *
   * @throws IllegalArgumentException if the end is not a finite number above 0
   */
  public Problem problem(double end) {
    return problem(end, List.of());
  }

  /**
   * Returns the problem with one more unknown for each flow, which counts from 0 all that has
   * passed. It has the order of the compartment that the flow enters, or else leaves, and so
   * balances it.
   */
  public Problem problem(double end, List<Flow> counted) {
    Numbers.requirePositive("The end time", end);
    List<Expr> formulas = new ArrayList<>(structure.equations.results());
    List<String> names = new ArrayList<>(compartments());
    double[] each = derivative.orders(names.size() + counted.size());
    for (Flow flow : counted) {
      String balanced = flow.to().isEmpty() ? flow.from() : flow.to();
      each[names.size()] = balanced.isEmpty() ? order() : order(balanced);
      formulas.add(flow.rate());
      names.add("the count of " + Printer.text(flow.rate()));
    }
    Compiled.Bound rates = counted.isEmpty() ? rates() : compile(formulas);
    double[] initial = Arrays.copyOf(initialState(), each.length);
    List<Expr> switches = structure.time.switches;
    return Problem.of(rates, order(), initial)
        .withOrders(each)
        .withJacobian(rates::jacobian)
        .withNames(names)
        .withLongestStep(structure.time.longestStep(end))
        .withJumpsAt(
            switches.isEmpty()
                ? new double[0]
                : TimeDependence.jumps(compile(switches), initial, end));
  }

  /** Returns the model as text, with its present values. Reading it gives the same model. */
  @Override
  public String toString() {
    return ModelWriter.write(this, structure, changed);
  }

  private Model checked() {
    return checked((name, fault) -> new IllegalArgumentException("The " + fault));
  }

  private Model checked(BiFunction<Token, String, RuntimeException> error) {
    for (Declaration declared : structure.inDependencyOrder) {
      String name = declared.name().text();
      double value = known(values, name);
      if (declared.kind() == Kind.COMPARTMENT && !(value >= 0 && Double.isFinite(value))) {
        throw error.apply(
            declared.name(),
            "initial value of "
                + name
                + " is "
                + Numbers.exact(value)
                + ". A population cannot be negative or undefined: give a finite number, 0 or"
                + " more.");
      }
      if (declared.kind() == Kind.PARAMETER && !Double.isFinite(value)) {
        throw error.apply(
            declared.name(), "parameter " + name + " is " + value + ". Give a finite number.");
      }
    }
    return this;
  }

  private Declaration declared(String name) {
    Declaration declared = structure.declarations.get(Names.plain(name));
    if (declared == null) {
      List<String> known =
          Stream.of(parameters(), compartments(), List.of(ORDER)).flatMap(List::stream).toList();
      throw new IllegalArgumentException(
          "The model has no parameter or compartment '"
              + name
              + "'. "
              + Suggestions.forName(Names.plain(name), known));
    }
    return declared;
  }

  private Declaration settable(String name) {
    Declaration declared = declared(name);
    if (declared.kind() == Kind.LET) {
      throw new IllegalArgumentException(
          "'"
              + name
              + "' is a let, computed as "
              + Printer.text(declared.formula())
              + ". Change one of the values in it, or declare it under parameters.");
    }
    return declared;
  }

  private static <T> T known(Map<String, T> values, String name) {
    return Objects.requireNonNull(values.get(name));
  }
}

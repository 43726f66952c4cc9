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

  private final double order;
  private final double[] orders;
  private final Map<String, Double> values;
  private final double[] arguments;

  private Model(Structure structure, Map<String, Double> changed, double order, double[] orders) {
    this.structure = structure;
    this.changed = changed;
    this.order = order;
    this.orders = orders;
    values = valuesIn(Arithmetic.REAL, Map.of());
    arguments = new double[structure.parameters.size() + 1];
    Arrays.setAll(
        arguments,
        i -> i == arguments.length - 1 ? order : known(values, structure.parameters.get(i)));
  }

  /** Reads a model's text. */
  public static Model parse(String text) {
    ModelParser parsed = new ModelParser(text);
    Structure structure = new Structure(parsed);
    double order = parsed.orders.getOrDefault("", 1.0);
    double[] orders =
        structure.compartments.stream()
            .mapToDouble(name -> parsed.orders.getOrDefault(name, order))
            .toArray();
    return new Model(structure, Map.of(), order, orders)
        .checked((name, fault) -> name.error("the " + fault));
  }

  /** Reads a model's text from a file. */
  public static Model read(Path file) {
    return parse(UserFiles.decode(UserFiles.read(file, ModelParser.MOST_BYTES)));
  }

  /** A copy with another value of a parameter, an initial value, or "order". */
  public Model with(String name, double value) {
    if (isOrder(name)) {
      return withOrder(value);
    }
    Map<String, Double> more = new HashMap<>(changed);
    more.put(settable(name).name().text(), value);
    return new Model(structure, more, order, orders).checked();
  }

  /** A copy with several values changed at once, so that only the outcome has to be valid. */
  public Model with(Map<String, Double> several) {
    Map<String, Double> more = new HashMap<>(changed);
    double common = order;
    double[] each = orders.clone();
    for (var entry : several.entrySet()) {
      if (isOrder(entry.getKey())) {
        common = requireOrder("", entry.getValue());
        Arrays.fill(each, common);
      } else {
        more.put(settable(entry.getKey()).name().text(), entry.getValue());
      }
    }
    return new Model(structure, more, common, each).checked();
  }

  /** A copy with a parameter or an initial value multiplied by a factor. */
  public Model scaled(String name, double factor) {
    return with(name, factor * value(name));
  }

  /** A copy with one order, in (0, 1], for all compartments. */
  public Model withOrder(double value) {
    double[] all = new double[orders.length];
    Arrays.fill(all, requireOrder("", value));
    return new Model(structure, changed, value, all).checked();
  }

  /** A copy with another order for one compartment. */
  public Model withOrder(String compartment, double value) {
    double[] each = orders.clone();
    each[indexOf(compartment)] = requireOrder(compartment, value);
    boolean allEqual = Arrays.stream(each).allMatch(other -> other == value);
    return new Model(structure, changed, allEqual ? value : order, each).checked();
  }

  /** The value of a parameter, the initial value of a compartment or a let, or the "order". */
  public double value(String name) {
    return isOrder(name) ? order : known(values, declared(name).name().text());
  }

  /** The order of all compartments that have none of their own. */
  public double order() {
    return order;
  }

  /** The order of one compartment. */
  public double order(String compartment) {
    return orders[indexOf(compartment)];
  }

  /** Whether all compartments have the same order. */
  public boolean hasOneOrder() {
    for (double each : orders) {
      if (each != order) {
        return false;
      }
    }
    return true;
  }

  /** Whether a rate or a value is written with {@code order}. */
  public boolean usesOrder() {
    return structure.usesOrder;
  }

  /** Whether a rate is written with the time {@code t}. */
  public boolean dependsOnTime() {
    return structure.time.any();
  }

  /** The compartments, in the order declared. */
  public List<String> compartments() {
    return structure.compartments;
  }

  /** The parameters, in the order declared. */
  public List<String> parameters() {
    return structure.parameters;
  }

  /** The compartments on the {@code infected} line. */
  public List<String> infected() {
    return structure.infected;
  }

  /** The flows, as written. */
  public List<Flow> flows() {
    return structure.flows;
  }

  /** The flows as written, and those that the equations imply. */
  public List<Flow> transfers() {
    return Transfers.of(this);
  }

  /** The groups of compartments that exchange members, such as hosts and vectors. */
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

  /** Whether a value follows others, by a formula in the text. */
  public boolean isComputed(String name) {
    return !isOrder(name)
        && !changed.containsKey(Names.plain(name))
        && declared(name).formula().names().stream().anyMatch(this::declares);
  }

  /** Whether a compartment is given by an equation, not by flows. */
  public boolean hasEquation(String compartment) {
    return structure.inEquationForm.contains(compartment);
  }

  /** The range that the text gives a name, if any. */
  public Optional<Range> range(String name) {
    return isOrder(name) ? Optional.empty() : Optional.ofNullable(declared(name).range());
  }

  /** The description that the text gives a name, or an empty string. */
  public String description(String name) {
    return isOrder(name) ? "" : declared(name).description();
  }

  /** Whether the text declares a name. */
  public boolean declares(String name) {
    return structure.declarations.containsKey(Names.plain(name));
  }

  /** The place of a compartment in a state. */
  public int indexOf(String compartment) {
    int index = structure.compartments.indexOf(Names.plain(compartment));
    if (index < 0) {
      throw new IllegalArgumentException(
          "The model has no compartment '"
              + compartment
              + "'. "
              + Suggestions.forName(compartment, structure.compartments));
    }
    return index;
  }

  /** The initial values of the compartments. */
  public double[] initialState() {
    double[] state = new double[orders.length];
    Arrays.setAll(state, i -> known(values, structure.compartments.get(i)));
    return state;
  }

  /** The right-hand side of each compartment's equation, with the lets. */
  public Formulas equations() {
    return structure.equations;
  }

  /** The right-hand sides as a function, with their exact Jacobian. */
  public Compiled.Bound rates() {
    return structure.rates.bind(arguments);
  }

  /** Reads a formula in this model's names. A route such as {@code S -> I} stands for its rate. */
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

  /** Formulas in this model's names, as a function of the time and the state. */
  public Compiled.Bound compile(List<Expr> formulas) {
    return structure.compile(formulas).bind(arguments);
  }

  /**
   * Every name's value at time 0, in any arithmetic, with some replaced. Values that are written in
   * terms of a replaced one follow it.
   */
  public <T> Map<String, T> valuesIn(Arithmetic<T> arithmetic, Map<String, T> replaced) {
    Map<String, T> result = new HashMap<>(replaced);
    result.putIfAbsent(Expr.ORDER, arithmetic.constant(order));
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

  /** The initial value problem, for a solver. */
  public Problem problem(double end) {
    return problem(end, List.of());
  }

  /**
   * The problem with one more unknown for each flow, which counts from 0 all that has passed. It
   * has the order of the compartment that the flow enters, or else leaves, and so balances it.
   */
  public Problem problem(double end, List<Flow> counted) {
    Numbers.requirePositive("The end time", end);
    List<Expr> formulas = new ArrayList<>(structure.equations.results());
    List<String> names = new ArrayList<>(compartments());
    double[] each = Arrays.copyOf(orders, orders.length + counted.size());
    for (Flow flow : counted) {
      String balanced = flow.to().isEmpty() ? flow.from() : flow.to();
      each[names.size()] = balanced.isEmpty() ? order : order(balanced);
      formulas.add(flow.rate());
      names.add("the count of " + Printer.text(flow.rate()));
    }
    Compiled.Bound rates = counted.isEmpty() ? rates() : compile(formulas);
    double[] initial = Arrays.copyOf(initialState(), each.length);
    List<Expr> switches = structure.time.switches;
    return Problem.of(rates, order, initial)
        .withOrders(each)
        .withJacobian(rates::jacobian)
        .withNames(names)
        .withLongestStep(structure.time.longestStep(end))
        .withJumpsAt(
            switches.isEmpty()
                ? new double[0]
                : TimeDependence.jumps(compile(switches), initial, end));
  }

  /** The model as text, with its present values. Reading it gives the same model. */
  @Override
  public String toString() {
    return ModelWriter.write(this, structure, changed);
  }

  static String badOrder(String compartment, double value) {
    return "order"
        + (compartment.isEmpty() ? "" : " of " + compartment)
        + " is "
        + Numbers.exact(value)
        + ". Choose one in (0, 1], such as 0.8.";
  }

  private static double requireOrder(String compartment, double value) {
    if (!(value > 0 && value <= 1)) {
      throw new IllegalArgumentException("The " + badOrder(compartment, value));
    }
    return value;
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

  private boolean isOrder(String name) {
    return name.equals(ORDER) && !declares(ORDER);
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

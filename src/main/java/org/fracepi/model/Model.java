package org.fracepi.model;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Compiled;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Formulas;
import org.fracepi.expression.Names;
import org.fracepi.expression.Printer;
import org.fracepi.expression.Token;
import org.fracepi.model.internal.parse.Declaration;
import org.fracepi.model.internal.parse.Declaration.Kind;
import org.fracepi.model.internal.parse.ModelParser;
import org.fracepi.model.internal.parse.ModelWriter;
import org.fracepi.model.internal.parse.Orders;
import org.fracepi.model.internal.parse.ParsedModel;
import org.fracepi.model.internal.parse.Phrases;
import org.fracepi.model.internal.parse.Statements;
import org.fracepi.model.internal.parse.Values;
import org.fracepi.model.internal.run.ProblemBuilder;
import org.fracepi.model.internal.structure.Structure;
import org.fracepi.solver.Problem;
import org.fracepi.solver.Solution;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;
import org.fracepi.support.UserFiles;
import org.fracepi.support.internal.Lazy;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;

/**
 * A compartment model with its values and orders. Immutable: {@link #with} and {@link #withOrder}
 * return a changed copy, and compile nothing.
 *
 * <p>With groups, the compartments and parameters are the entries of its arrays, with names such as
 * "S[child]" and "C[child, adult]". An array's own name stands for all of them.
 */
public final class Model {
  private static final String ORDER = "order";

  private final ParsedModel parsed;

  private final Values values;
  private final Derivative derivative;
  private final @Nullable LocalDate dayZero;
  private final Lazy<Compiled.Bound> rates;
  private final Lazy<Structure> structure;

  private Model(
      ParsedModel parsed, Values given, Derivative derivative, @Nullable LocalDate dayZero) {
    this.dayZero = dayZero;
    this.parsed = parsed;
    values = given.under(derivative.given());
    this.derivative = derivative.in(parsed, values);
    rates =
        new Lazy<>(() -> parsed.dynamics(List.of(), true, false).code.get().bind(values.numbers));
    structure = new Lazy<>(() -> new Structure(this, parsed, values));
  }

  /**
   * Returns the model that a text describes.
   *
   * @throws org.fracepi.expression.SyntaxException at the first mistake, with its line and column
   */
  public static Model parse(String text) {
    ModelParser parser = new ModelParser(text);
    ParsedModel parsed = new ParsedModel(parser.text);
    parsed.pastValues.get();
    Orders orders = Orders.of(parsed.compartments, parser.orders);
    return new Model(
            parsed,
            Values.of(parsed, orders.common()),
            new Derivative(parser.derivative, parsed, orders),
            null)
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
   * Returns a copy with another value of a parameter, an initial value, or "order". An array gets
   * it in every entry.
   *
   * @throws IllegalArgumentException if the name is unknown or a let, or the value is not allowed
   */
  public Model with(String name, double value) {
    return with(Map.of(name, value));
  }

  /**
   * Returns a copy with a value given by a formula in the model language, such as "1/7" or
   * "3*gamma". As in the text, it then follows the names in the formula; one that depends on its
   * own old value, as "2*beta" does, is computed once. A let can be given a new formula too.
   *
   * @throws IllegalArgumentException if the name is unknown, the formula has a mistake, or its
   *     value is not allowed
   */
  public Model with(String name, String formula) {
    if (rank(name) > 0 && formula.matches("(?i).+\\.(csv|tsv|txt|dat|gz|xlsx?|ods)")) {
      return with(name, Path.of(formula));
    }
    Phrases phrase = new Phrases(this, parsed, formula);
    if (isOrderWord(name)) {
      return withOrder(values.get(phrase.formula()));
    }
    Declaration declared = phrase.declaration(known(name));
    Optional<double[]> fixed = phrase.fixedValues(declared, values);
    if (fixed.isPresent()) {
      return withEntries(name, fixed.get());
    }
    return withText(parsed.text.with(declared, rank(name) > 0, phrase.delays()), entries(name));
  }

  /**
   * Returns a copy in which an array with one index has a value for each group.
   *
   * @throws IllegalArgumentException if there is no such array, or the size or a value is wrong
   */
  public Model with(String name, double[] vector) {
    return withEntries(name, input(name).of(vector));
  }

  /**
   * Returns a copy in which an array with two indices has a row for each group.
   *
   * @throws IllegalArgumentException if there is no such array, or a size or a value is wrong
   */
  public Model with(String name, double[][] matrix) {
    return withEntries(name, input(name).of(matrix));
  }

  /**
   * Returns a copy in which an array has the numbers of a table, with a row for each group. Rows
   * and columns that are labelled with the groups' names may come in any order.
   *
   * @throws IllegalArgumentException if there is no such array, or a size, label or value is wrong
   */
  public Model with(String name, Table table) {
    return withEntries(name, input(name).of(table));
  }

  /**
   * Returns a copy in which an array has the numbers of a text file or workbook, with or without
   * labels.
   *
   * @throws IllegalArgumentException if there is no such array or file, or a size, label or value
   *     is wrong; the message gives the line and column
   */
  public Model with(String name, Path file) {
    return withEntries(name, input(name).of(file));
  }

  /**
   * Returns a copy with several values changed at once, so that only the outcome has to be valid.
   *
   * @throws IllegalArgumentException if a name is unknown or a let, or a value is not allowed
   */
  public Model with(Map<String, Double> several) {
    List<String> names = new ArrayList<>();
    DoubleStream.Builder numbers = DoubleStream.builder();
    Model base = this;
    // An array comes before its entries, which then override it.
    for (String name : several.keySet().stream().sorted().toList()) {
      double value = Objects.requireNonNull(several.get(name));
      if (isOrderWord(name)) {
        base = reordered(derivative.withOrder(value));
      } else {
        for (String entry : settable(name)) {
          names.add(entry);
          numbers.add(value);
        }
      }
    }
    return base.changed(names, numbers.build().toArray());
  }

  /**
   * Returns a copy with a parameter, an initial value or a whole array multiplied by a factor.
   *
   * @throws IllegalArgumentException if the name is unknown or a let, or the result is not allowed
   */
  public Model scaled(String name, double factor) {
    return isOrderWord(name)
        ? withOrder(factor * order())
        : withEntries(name, Arrays.stream(vector(name)).map(value -> factor * value).toArray());
  }

  /**
   * Returns a copy in which one number varies a name: it is the new value, or for a whole array a
   * factor on every entry. Whatever varies a name that a user chose does it this way.
   *
   * @hidden
   */
  public Model varied(String name, double number) {
    return rank(name) > 0 ? scaled(name, number) : with(name, number);
  }

  /**
   * Returns the number for which {@link #varied} changes nothing: the value, or 1 for an array.
   *
   * @hidden
   */
  public double unvaried(String name) {
    return rank(name) > 0 ? 1 : value(name);
  }

  /**
   * Returns what to call the number in {@link #varied}: the name, or "factor on C".
   *
   * @hidden
   */
  public String variedLabel(String name) {
    return rank(name) > 0 ? "factor on " + name : name;
  }

  /**
   * Returns the parameters in the order declared, with each array once, by its own name.
   *
   * @hidden
   */
  public List<String> parametersAndArrays() {
    return parameters().stream().map(Names::array).distinct().toList();
  }

  /**
   * Returns a copy with another derivative, given the text that follows "derivative" in a model,
   * such as "atangana-baleanu" or "fractal-fractional, dimension 0.9".
   *
   * @throws IllegalArgumentException if the text has a mistake, or the equation would have no
   *     solution
   */
  public Model withDerivative(String text) {
    return new Model(
            parsed, values, derivative.with(new Phrases(this, parsed, text).definition()), dayZero)
        .checked();
  }

  /**
   * Returns a copy in which each let, flow, equation and incidence is changed, as it was typed.
   *
   * @hidden
   */
  public Model rewritten(UnaryOperator<Expr> change) {
    return withText(parsed.text.rewritten(change), List.of());
  }

  /**
   * Returns a copy whose flows, equations and incidences are written out for each group, and
   * changed. The change is given the compartment that the formula adds to, and the formula.
   *
   * @hidden
   */
  public Model writtenOut(BiFunction<String, Expr, Expr> change) {
    return withText(parsed.text.writtenOut(parsed, change), List.of());
  }

  /**
   * Returns a copy that knows the date of t = 0, and hands it on to every changed copy.
   *
   * @hidden
   */
  public Model withDayZero(LocalDate date) {
    return new Model(parsed, values, derivative, date);
  }

  /**
   * Returns the date of t = 0, which a model has if it was fitted to dated cases.
   *
   * @hidden
   */
  public Optional<LocalDate> dayZero() {
    return Optional.ofNullable(dayZero);
  }

  /**
   * Returns a copy with one order for all compartments. Each parameter that is an order gets it.
   *
   * @throws IllegalArgumentException if the order is not in (0, 1]
   */
  public Model withOrder(double value) {
    return reordered(derivative.withOrder(value)).checked();
  }

  /**
   * Returns a copy with another order for one compartment, or an array of them. A parameter that is
   * the order of no other compartment gets it too.
   *
   * @throws IllegalArgumentException if the compartment is unknown, or the order is not in (0, 1]
   */
  public Model withOrder(String compartment, double value) {
    return reordered(derivative.withOrder(compartment, value)).checked();
  }

  /**
   * Returns the value of a parameter, the initial value of a compartment or a let, or the "order".
   * An array gives its total.
   *
   * @throws IllegalArgumentException if the model has no such name
   */
  public double value(String name) {
    if (isOrderWord(name)) {
      return order();
    }
    double[] each = vector(name);
    return each.length == 1 ? each[0] : Arrays.stream(each).sum();
  }

  /**
   * Returns the values of an array's entries, row by row; for any other name, its one value.
   *
   * @throws IllegalArgumentException if the model has no such name
   */
  public double[] vector(String name) {
    List<String> entries = entries(name);
    if (!parsed.history.isEmpty() && first(name).kind() == Kind.LET) {
      return along(entries.stream().<Expr>map(Expr.Sym::new).toList(), t -> initialState())
          .apply(0);
    }
    return entries.stream().mapToDouble(values::get).toArray();
  }

  /**
   * Returns the values of an array with two indices, with a row for each value of the first.
   *
   * @throws IllegalArgumentException if the model has no such array
   */
  public double[][] matrix(String name) {
    double[] all = vector(name);
    if (rank(name) != 2) {
      throw new IllegalArgumentException(
          "'" + name + "' is no matrix. Read it with vector or value.");
    }
    int size = groups().size();
    return IntStream.range(0, size)
        .mapToObj(i -> Arrays.copyOfRange(all, i * size, (i + 1) * size))
        .toArray(double[][]::new);
  }

  /**
   * Returns the names on the {@code groups} line, or "1", "2" and so on; empty if there is none.
   */
  public List<String> groups() {
    return parsed.text.scope.groups();
  }

  /** Returns the names that are declared with an index, in the order declared. */
  public List<String> arrays() {
    return List.copyOf(parsed.arrays.keySet());
  }

  /**
   * Returns the names of an array's entries, row by row; for any other name, that name.
   *
   * @throws IllegalArgumentException if the model has no such name
   */
  public List<String> entries(String name) {
    return parsed.entries(known(name));
  }

  /** Returns the number of indices of an array; 0 for an entry and for any other name. */
  public int rank(String name) {
    return parsed.text.scope.rank(Names.plain(name));
  }

  /** Returns whether a rate is written with a delay, even one that is now 0. */
  public boolean hasDelays() {
    return !parsed.delays().isEmpty();
  }

  /** Returns the value of each distinct delay in the rates, in the order of appearance. */
  public double[] delays() {
    return parsed.delays().stream().mapToDouble(values::get).toArray();
  }

  /**
   * Returns the formula of each of the {@link #delays}.
   *
   * @hidden
   */
  public List<Expr> delayFormulas() {
    return parsed.delays();
  }

  /**
   * Returns the Jacobians at a constant state: by the present values, then by those each of the
   * {@link #delays} ago.
   *
   * @hidden
   */
  public double[][][] delayJacobians(double[] state) {
    return new ProblemBuilder(this, parsed, values).delayJacobians(state);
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
    if (Numbers.largest(delays()) > 0) {
      throw new NoAnswerException(
          "%s rests on equations without delays, and this model has a delay of %s. Set it to 0, or use simulate."
              .formatted(purpose, Numbers.format(Numbers.largest(delays()))));
    }
    return derivative;
  }

  /**
   * Returns whether a name stands for the derivative's order: "order", unless the text declares
   * that, the order's symbol in a formula, or the parameter that is every compartment's order.
   *
   * @hidden
   */
  public boolean isOrder(String name) {
    return isOrderWord(name) || derivative.given().areAll(Names.plain(name));
  }

  /**
   * Returns whether a name stands for the order of any compartment, and so lies in (0, 1].
   *
   * @hidden
   */
  public boolean isAnyOrder(String name) {
    return isOrderWord(name) || derivative.given().parameters().contains(Names.plain(name));
  }

  private boolean isOrderWord(String name) {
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

  /** Returns whether a rate or a value is written with {@code order}, or with an order's name. */
  public boolean usesOrder() {
    return parsed.usesOrder
        || derivative.given().parameters().stream().anyMatch(parsed.used::contains);
  }

  /** Returns whether a rate changes with the time {@code t}. With an amplitude of 0 it does not. */
  public boolean dependsOnTime() {
    return parsed.dependsOnTime && structure().dependsOnTime();
  }

  /** Returns the compartments, in the order declared. */
  public List<String> compartments() {
    return parsed.compartments;
  }

  /** Returns the parameters, in the order declared. */
  public List<String> parameters() {
    return parsed.parameters;
  }

  /** Returns the compartments on the {@code infected} line. */
  public List<String> infected() {
    return parsed.infected;
  }

  /** Returns the unit on the {@code time} line; days if there is none. */
  public UnitOfTime timeUnit() {
    return parsed.text.timeUnit;
  }

  /**
   * Returns the new infections that the {@code incidence} lines declare, by the compartment that
   * they enter; empty if there are none.
   *
   * @hidden
   */
  public Map<String, Expr> incidence() {
    return parsed.incidence;
  }

  /**
   * Returns the one reading of the rates: terms, transfers, conserved totals and the like.
   *
   * @hidden
   */
  public Structure structure() {
    return structure.get();
  }

  /** Returns the flows, as written. */
  public List<Flow> flows() {
    return parsed.flows;
  }

  /** Returns the flows as written, and those that the equations imply. */
  public List<Flow> transfers() {
    return structure().transfers();
  }

  /**
   * Returns the transfers with their indices, as in {@code S[a] -> I[a]}, for printing only.
   *
   * @hidden
   */
  public List<Flow> indexedTransfers() {
    return structure().indexedTransfers();
  }

  /**
   * Returns the equations with their indices, for printing only.
   *
   * @hidden
   */
  public IndexedForm indexed() {
    return new IndexedForm(parsed);
  }

  /** Returns the sets of compartments that exchange members, such as hosts and vectors. */
  public List<List<String>> populations() {
    return structure().populations();
  }

  /**
   * Returns whether a value follows others, by a formula in the text.
   *
   * @throws IllegalArgumentException if the model has no such name
   */
  public boolean isComputed(String name) {
    return !isOrderWord(name) && entries(name).stream().anyMatch(values::isComputed);
  }

  /** Returns whether a compartment is given by an equation, not by flows. */
  public boolean hasEquation(String compartment) {
    return parsed.written.containsKey(compartment);
  }

  /**
   * Returns the range that the text gives a name, if any.
   *
   * @throws IllegalArgumentException if the model has no such name
   */
  public Optional<Range> range(String name) {
    return isOrderWord(name) ? Optional.empty() : Optional.ofNullable(first(name).range());
  }

  /**
   * Returns the description that the text gives a name, or an empty string.
   *
   * @throws IllegalArgumentException if the model has no such name
   */
  public String description(String name) {
    return isOrderWord(name) ? "" : first(name).description();
  }

  /** Returns whether the text declares a name, an array or an entry. */
  public boolean declares(String name) {
    String plain = Names.plain(name);
    return parsed.arrays.containsKey(plain)
        || (parsed.names.contains(plain) && !plain.equals(Expr.ORDER));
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
    Arrays.setAll(state, i -> values.get(parsed.compartments.get(i)));
    return state;
  }

  /**
   * Returns the right-hand side of each compartment's equation, with the lets.
   *
   * @hidden
   */
  public Formulas equations() {
    return parsed.equations;
  }

  /**
   * Returns the right-hand sides as a function, with their exact Jacobian.
   *
   * @hidden
   */
  public Compiled.Bound rates() {
    return rates.get();
  }

  /**
   * Returns a formula in this model's names. A route such as {@code S -> I} stands for its rate,
   * and an array for its total.
   *
   * @throws IllegalArgumentException if the text is no formula, or names no flow of the model
   * @hidden
   */
  public Expr formula(String text) {
    String[] ends = text.split("->|→", -1);
    return ends.length == 2
        ? Phrases.route(this, Names.plain(ends[0].strip()), Names.plain(ends[1].strip()))
        : new Phrases(this, parsed, text).formula();
  }

  /**
   * Returns formulas in this model's names, as a function of the time and the state. A delayed
   * value is taken to be the present one: along a run, use {@link #along}.
   *
   * @hidden
   */
  public Compiled.Bound compile(List<Expr> formulas) {
    return parsed.compile(formulas).code.get().bind(values.numbers);
  }

  /**
   * Returns formulas as a function of the time along a run, with their delays and the history.
   *
   * @param stateAt the run's state at any time from 0 on
   * @hidden
   */
  public DoubleFunction<double[]> along(List<Expr> formulas, DoubleFunction<double[]> stateAt) {
    return new ProblemBuilder(this, parsed, values).along(formulas, stateAt);
  }

  /**
   * Returns the rising times inside a run at which formulas jump or bend, or have a brief pulse.
   *
   * @hidden
   */
  public double[] switchTimes(List<Expr> formulas, Solution run) {
    return new ProblemBuilder(this, parsed, values).switchTimes(formulas, run);
  }

  /**
   * Returns every name's value at time 0, in any arithmetic, with some replaced. Values that are
   * written in terms of a replaced one follow it.
   *
   * @hidden
   */
  public <T> Map<String, T> valuesIn(Arithmetic<T> arithmetic, Map<String, T> replaced) {
    return values.in(arithmetic, derivative.given().tied(replaced));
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
    return new ProblemBuilder(this, parsed, values).problem(end, counted);
  }

  /** Returns the model as text, with its present values. Reading it gives the same model. */
  @Override
  public String toString() {
    return ModelWriter.write(this, parsed, values);
  }

  private Model checked() {
    return checked((name, fault) -> new IllegalArgumentException("The " + fault));
  }

  private Model checked(BiFunction<Token, String, RuntimeException> error) {
    derivative.checkOrders(values, error);
    values.check(error);
    derivative.check(error);
    return this;
  }

  private Model changed(List<String> names, double[] given) {
    List<String> orders = derivative.given().parameters();
    double[] numbers = new double[given.length];
    Arrays.setAll(
        numbers,
        k -> orders.contains(names.get(k)) ? Numbers.roundedDownToOne(given[k]) : given[k]);
    return new Model(parsed, values.with(names, numbers, order()), derivative, dayZero).checked();
  }

  private Model reordered(Derivative other) {
    return new Model(parsed, other.given().writtenTo(values), other, dayZero);
  }

  /** A copy with another text in the same names, of which some follow their formulas again. */
  private Model withText(Statements text, List<String> released) {
    ParsedModel other = new ParsedModel(text);
    return new Model(other, values.in(other, released), derivative, dayZero).checked();
  }

  private Model withEntries(String name, double[] numbers) {
    return changed(settable(name), numbers);
  }

  private ArrayInput input(String name) {
    return new ArrayInput(known(name), rank(name), groups());
  }

  /** The stored spelling of a name that must be declared. */
  private String known(String name) {
    String plain = Names.plain(name);
    if (declares(plain)) {
      return plain;
    }
    String array = Names.array(plain);
    List<String> known =
        parsed.arrays.containsKey(array)
            ? parsed.entries(array)
            : Stream.of(parameters(), compartments(), List.of(ORDER))
                .flatMap(List::stream)
                .map(Names::array)
                .distinct()
                .toList();
    throw new IllegalArgumentException(
        "The model has no parameter or compartment '%s'. %s"
            .formatted(name, Suggestions.forName(plain, known)));
  }

  /** The declaration of a name, or of an array's first entry. */
  private Declaration first(String name) {
    List<Expr> entries = parsed.arrays.get(known(name));
    return parsed.declaration(entries == null ? known(name) : ((Expr.Sym) entries.get(0)).name());
  }

  private List<String> settable(String name) {
    Declaration declared = first(name);
    if (declared.kind() == Kind.LET) {
      throw new IllegalArgumentException(
          "'%s' is a let%s. Change one of the values in it, or declare it under parameters."
              .formatted(
                  name,
                  groups().isEmpty() ? ", computed as " + Printer.text(declared.formula()) : ""));
    }
    return entries(name);
  }
}

package org.fracepi.homotopy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fracepi.homotopy.internal.SeriesNotation;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Progress;
import org.fracepi.support.Suggestions;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * A model's solution as a short series in t^α, by the optimal homotopy asymptotic method. It holds
 * for a short time only: {@link #accurateUntil} says how long. Immutable.
 *
 * <p>The residual of a compartment is D^α y − f(y), with that compartment's constants put into the
 * series of every compartment. The constants minimise the integral of its square.
 */
public final class Oham {
  private enum Choice {
    EACH("one set of constants for each compartment"),
    SHARED("one set of constants for the whole system"),
    GIVEN("given constants");

    final String words;

    Choice(String words) {
      this.words = words;
    }
  }

  /** The true solution has weight 1 on its first power. Far less means that the fit has failed. */
  private static final double LEAST_WEIGHT = 0.25;

  private final Expansion expansion;
  private final FittingSpan interval;
  private final Choice choice;
  private final Agreement agreement;

  /** By compartment. A series that stops short has fewer constants than terms. */
  private final List<ConstantSearch.Found> found;

  private final double[][] coefficients;

  private Oham(
      Expansion expansion, FittingSpan interval, Choice choice, List<ConstantSearch.Found> found) {
    this.expansion = expansion;
    this.interval = interval;
    this.choice = choice;
    this.found = found;
    agreement = new Agreement(expansion.model, interval.end);
    coefficients = new double[found.size()][];
    Arrays.setAll(
        coefficients, i -> Arrays.copyOf(expansion.weighted(i, weights(i)), expansion.terms + 1));
  }

  /**
   * Returns the series with terms y1 to y(terms), fitted to each compartment for times from 0 to
   * end.
   *
   * @throws IllegalArgumentException if terms is not from 1 to 12, end is not positive, the orders
   *     are unequal, or a rate is not smooth or depends on time
   * @throws NoAnswerException if a rate has no power series at the start, or the search for
   *     constants does not converge
   */
  public static Oham of(Model model, int terms, double end) {
    Expansion expansion = new Expansion(model, terms);
    return fitEach(expansion, new FittingSpan(expansion.order, end));
  }

  /**
   * Returns the series with one set of constants, which minimises the sum of all residuals.
   *
   * @throws NoAnswerException if the search for constants does not converge
   */
  public Oham withSharedConstants() {
    return fitShared(expansion, interval);
  }

  /**
   * Returns the series with given constants C1, C2, …; those left out are 0.
   *
   * @throws IllegalArgumentException if there are none or more than terms, or they are not finite
   *     or overflow
   */
  public Oham withConstants(double... constants) {
    if (constants.length == 0
        || constants.length > terms()
        || !Arrays.stream(constants).allMatch(Double::isFinite)) {
      throw new IllegalArgumentException(
          "The constants are "
              + Arrays.toString(constants)
              + ". Give finite numbers, at least one and at most one for each term: "
              + terms()
              + " here.");
    }
    return forAll(expansion, interval, Choice.GIVEN, Arrays.copyOf(constants, terms()));
  }

  /**
   * Returns a series for each order, with the terms, interval and choice of constants of this one.
   *
   * @throws IllegalArgumentException if no order is given, or one is not in (0, 1]
   * @throws NoAnswerException if the search for constants does not converge
   */
  public OhamOrders atOrders(double... orders) {
    if (orders.length == 0) {
      throw new IllegalArgumentException("No order is given. Write atOrders(0.8, 0.9, 1).");
    }
    return new OhamOrders(each(orders.length, k -> atOrder(orders[k])));
  }

  /** Returns the model that is approximated. */
  public Model model() {
    return expansion.model;
  }

  /** Returns the number of terms after y0, which is also the number of constants. */
  public int terms() {
    return expansion.terms;
  }

  /** Returns the end of the interval over which the residual is integrated. */
  public double end() {
    return interval.end;
  }

  /**
   * Returns C1, C2, … of a compartment. Those of terms that {@link #warnings} say are left out are
   * 0.
   *
   * @throws IllegalArgumentException if the model has no such compartment
   */
  public double[] constants(String compartment) {
    return Arrays.copyOf(found.get(model().indexOf(compartment)).constants, terms());
  }

  /**
   * Returns the coefficients of 1, t^α, t^(2α), … in a compartment's series.
   *
   * @throws IllegalArgumentException if the model has no such compartment
   */
  public double[] coefficients(String compartment) {
    return coefficients[model().indexOf(compartment)].clone();
  }

  /**
   * Returns the terms y0, y1, … that add up to a compartment's series.
   *
   * @throws IllegalArgumentException if the model has no such compartment
   */
  public OhamSteps steps(String compartment) {
    int i = model().indexOf(compartment);
    double[] constants = found.get(i).constants;
    double[][] steps = new double[terms() + 1][];
    Arrays.setAll(
        steps,
        n ->
            Arrays.copyOf(
                n > constants.length
                    ? new double[0]
                    : expansion.weighted(i, Homotopy.shares(constants, n)),
                n + 1));
    return new OhamSteps(this, model().compartments().get(i), steps);
  }

  /**
   * Returns the value of a compartment's series at a time.
   *
   * @throws IllegalArgumentException if the model has no such compartment, or the time is negative
   *     or not finite
   */
  public double at(String compartment, double t) {
    return value(model().indexOf(compartment), requireTime(t));
  }

  /**
   * Returns a compartment's residual D^α y − f(y) at a time.
   *
   * @throws IllegalArgumentException if the model has no such compartment, or the time is negative
   *     or not finite
   * @throws NoAnswerException if the series reaches values at which a rate is undefined
   */
  public double residualAt(String compartment, double t) {
    int i = model().indexOf(compartment);
    double s = Math.pow(requireTime(t), order());
    return requireDefined(new Residual(expansion, i).at(weights(i), s), compartment);
  }

  /**
   * Returns the integral of a compartment's squared residual; 0 if rounding explains all of it.
   *
   * @throws IllegalArgumentException if the model has no such compartment
   * @throws NoAnswerException if the series reaches values at which a rate is undefined
   */
  public double residual(String compartment) {
    return requireDefined(residualOrNaN(compartment), compartment);
  }

  /**
   * Returns the sum of all compartments' integrals.
   *
   * @throws NoAnswerException if the series reaches values at which a rate is undefined
   */
  public double residual() {
    return model().compartments().stream().mapToDouble(this::residual).sum();
  }

  /**
   * Returns the time up to which a compartment stays within a relative error, such as 0.01, of the
   * numerical solution. One that starts at 0 is measured, until {@link #end}, against at least its
   * value there. The search stops at 10,000 times that end, or where the solution stops.
   *
   * @throws IllegalArgumentException if the error is not from 1e-9 to below 1, or the model has no
   *     such compartment
   * @throws NoAnswerException if the model cannot be solved numerically
   */
  public double accurateUntil(String compartment, double error) {
    return agreement.until(this, error, model().indexOf(compartment));
  }

  /**
   * Returns the time up to which all compartments stay within a relative error of the numerical
   * solution.
   *
   * @throws IllegalArgumentException if the error is not from 1e-9 to below 1
   * @throws NoAnswerException if the model cannot be solved numerically
   */
  public double accurateUntil(double error) {
    return agreement.until(this, error, IntStream.range(0, found.size()).toArray());
  }

  /** Returns a row for each compartment, with its constants, coefficients and residual. */
  public Table table() {
    List<String> names = model().compartments();
    return SeriesColumns.addColumns(
        Table.create(description(), StringColumn.create("compartment", names)),
        Collections.nCopies(names.size(), this),
        names::get);
  }

  /** Returns what a reader should know before using the constants or the series; often nothing. */
  public List<String> warnings() {
    List<String> shortened = new ArrayList<>();
    List<String> sluggish = new ArrayList<>();
    for (int i = 0; i < found.size(); i++) {
      String name = model().compartments().get(i);
      double[] weights = Arrays.copyOf(weights(i), terms() + 1);
      int used = found.get(i).constants.length;
      if (used < terms()) {
        shortened.add(name + " after term " + used);
      }
      int first = expansion.firstMoving(i);
      if (choice != Choice.GIVEN && first <= terms() && weights[first] < LEAST_WEIGHT) {
        sluggish.add(name);
      }
    }
    List<String> warnings = new ArrayList<>();
    model().structure().textWarning().ifPresent(warnings::add);
    if (!shortened.isEmpty()) {
      warnings.add(
          "The series stops early for "
              + Suggestions.list(shortened)
              + ": no real constants were found that give a longer one a smaller residual. The"
              + " unused constants are listed as 0.");
    }
    if (!sluggish.isEmpty()) {
      warnings.add(
          "The series of "
              + Suggestions.list(sluggish)
              + " sets off at under a quarter of the true speed, so a small residual does not mean"
              + " a small error. Try "
              + (choice == Choice.EACH ? "withSharedConstants(), " : "")
              + "more terms or a shorter interval.");
    }
    return List.copyOf(warnings);
  }

  /** Returns the method in a line: its terms, order, constants and interval. */
  public String description() {
    return "OHAM at order " + Numbers.format(order()) + " with " + method();
  }

  @Override
  public String toString() {
    return description()
        + model().compartments().stream()
            .map(name -> "\n" + line(name))
            .collect(Collectors.joining())
        + warnings().stream().map(warning -> "\nWarning: " + warning).collect(Collectors.joining());
  }

  double order() {
    return expansion.order;
  }

  String method() {
    return terms() + (terms() == 1 ? " term" : " terms") + " on " + interval + ", " + choice.words;
  }

  String line(String compartment) {
    return compartment
        + "(t) = "
        + SeriesNotation.TEXT.write(coefficients(compartment), order())
        + "; constants "
        + Suggestions.list(Arrays.stream(constants(compartment)).mapToObj(Numbers::format).toList())
        + "; residual "
        + Numbers.format(residualOrNaN(compartment), 3);
  }

  double value(int compartment, double t) {
    double s = Math.pow(t, order());
    double sum = 0;
    for (int k = terms(); k >= 0; k--) {
      sum = sum * s + coefficients[compartment][k];
    }
    return sum;
  }

  double residualOrNaN(String compartment) {
    return Math.pow(found.get(model().indexOf(compartment)).residual, 2) * end();
  }

  private double[] weights(int compartment) {
    return Homotopy.weights(found.get(compartment).constants);
  }

  private Oham atOrder(double order) {
    Expansion other = new Expansion(model().withOrder(order), terms());
    FittingSpan same = new FittingSpan(order, end());
    return switch (choice) {
      case EACH -> fitEach(other, same);
      case SHARED -> fitShared(other, same);
      case GIVEN -> forAll(other, same, choice, found.get(0).constants);
    };
  }

  private static Oham fitEach(Expansion expansion, FittingSpan interval) {
    List<String> names = expansion.model.compartments();
    return new Oham(
        expansion,
        interval,
        Choice.EACH,
        each(
            names.size(),
            i ->
                new ConstantSearch(new Residual(expansion, i), interval, names.get(i))
                    .run(expansion.terms)));
  }

  private static Oham fitShared(Expansion expansion, FittingSpan interval) {
    int[] all = IntStream.range(0, expansion.model.compartments().size()).toArray();
    ConstantSearch search =
        new ConstantSearch(new Residual(expansion, all), interval, "the system");
    return forAll(expansion, interval, Choice.SHARED, search.run(expansion.terms).constants);
  }

  private static Oham forAll(
      Expansion expansion, FittingSpan interval, Choice choice, double[] constants) {
    double[] weights = Homotopy.weights(constants);
    if (!Arrays.stream(weights).allMatch(Double::isFinite)) {
      throw new IllegalArgumentException(
          "The constants " + Arrays.toString(constants) + " overflow. Start near -1, 0, 0, ….");
    }
    return new Oham(
        expansion,
        interval,
        choice,
        each(
            expansion.model.compartments().size(),
            i ->
                new ConstantSearch.Found(
                    constants, new Residual(expansion, i).size(weights, interval).value())));
  }

  private static <T> List<T> each(int count, IntFunction<T> job) {
    List<T> results = new ArrayList<>();
    try (Progress progress = new Progress("OHAM")) {
      for (int k = 0; k < count; k++) {
        progress.update((double) k / count);
        results.add(job.apply(k));
      }
    }
    return List.copyOf(results);
  }

  private static double requireTime(double t) {
    if (!(t >= 0 && Double.isFinite(t))) {
      throw new IllegalArgumentException(
          "The time is " + Numbers.exact(t) + ". Give a finite number, 0 or more.");
    }
    return t;
  }

  private static double requireDefined(double residual, String compartment) {
    if (!Double.isFinite(residual)) {
      throw new NoAnswerException(
          "The residual of "
              + compartment
              + " cannot be computed: the series reaches values at which a rate is undefined or"
              + " changes too sharply. Choose a shorter time or other constants.");
    }
    return residual;
  }
}

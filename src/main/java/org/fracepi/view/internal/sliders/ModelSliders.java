package org.fracepi.view.internal.sliders;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Names;
import org.fracepi.model.Derivative;
import org.fracepi.model.Flow;
import org.fracepi.model.Model;
import org.fracepi.model.Range;
import org.fracepi.model.internal.parse.Orders;
import org.fracepi.support.Numbers;
import org.fracepi.view.internal.Groups;
import org.fracepi.view.internal.Labels;

/** Which of a model's values get a slider, how far each goes, and the model that they make. */
public final class ModelSliders {
  /** The name that asks for the drop-down. */
  public static final String DERIVATIVE = "derivative";

  private static final String ORDER = "order";

  /** A model without any range gets sliders for this many of its parameters. */
  private static final int MOST_UNASKED = 8;

  private static final double USUAL_DAYS = 300;
  private static final double YEAR = 365.25;

  private ModelSliders() {}

  /**
   * How long a run is unless the user says: 300 days, and in another unit 30 stays in the slowest
   * infected compartment, as 300 days are for an illness of 10. That is rounded, and at most 100
   * years.
   */
  public static double usualEnd(Model model) {
    double daysInUnit = model.timeUnit().days();
    if (daysInUnit == 1) {
      return USUAL_DAYS;
    }
    List<Flow> losses =
        model.transfers().stream()
            .filter(
                flow ->
                    model.infected().isEmpty()
                        ? !flow.from().isEmpty()
                        : model.infected().contains(flow.from()))
            .toList();
    double[] state = model.initialState();
    double few = 1e-3 * Math.max(Numbers.largest(state), Double.MIN_NORMAL);
    Arrays.setAll(state, i -> Math.max(state[i], few));
    double[] rates =
        losses.isEmpty()
            ? new double[0]
            : model.compile(losses.stream().map(Flow::rate).toList()).at(0, state);
    Map<String, Double> leaving = new HashMap<>();
    for (int k = 0; k < rates.length; k++) {
      String from = losses.get(k).from();
      leaving.merge(from, rates[k] / state[model.indexOf(from)], Double::sum);
    }
    double slowest =
        leaving.values().stream().filter(rate -> rate > 0).min(Double::compare).orElse(0.1);
    // A seasonal model needs some seasons.
    double least = model.dependsOnTime() && daysInUnit > 1 ? 10 * YEAR / daysInUnit : 0;
    double end = Math.min(Math.max(30 / slowest, least), 100 * YEAR / daysInUnit);
    return end > 0 ? new BigDecimal(end).round(new MathContext(1)).doubleValue() : USUAL_DAYS;
  }

  /** The order, then the names asked for; by default those with a range, and the delays. */
  public static List<String> names(Model model, String... names) {
    List<String> parameters = Groups.totals(model.parameters());
    List<String> ranged =
        Stream.concat(parameters.stream(), Groups.totals(model.compartments()).stream())
            .filter(name -> model.range(name).isPresent())
            .toList();
    Stream<String> chosen =
        names.length > 0
            ? Stream.of(names).filter(name -> !isDerivative(model, name)).map(Names::plain)
            : Stream.concat(
                ranged.isEmpty() ? parameters.stream().limit(MOST_UNASKED) : ranged.stream(),
                parameters.stream().filter(name -> isDelay(model, name)));
    Orders orders = model.derivative().given();
    String common = orders.commonName().isEmpty() ? ORDER : orders.commonName();
    return Stream.of(
            Stream.of(common),
            orders.parameters().stream(),
            chosen.map(name -> model.isOrder(name) ? common : name))
        .flatMap(each -> each)
        .distinct()
        .toList();
  }

  /**
   * The drop-down's options, with the model's own first. A Caputo model has none unless it is asked
   * for.
   */
  public static List<String> derivatives(Model model, String... names) {
    Derivative own = model.derivative();
    if (own.kind() == Derivative.Kind.CAPUTO
        && Stream.of(names).noneMatch(name -> isDerivative(model, name))) {
      return List.of();
    }
    return Stream.concat(
            Stream.of(own.text()),
            Stream.of(Derivative.Kind.values())
                .filter(kind -> kind != own.kind())
                .map(Derivative.Kind::example))
        .toList();
  }

  /**
   * Whether its slider multiplies a whole array. An array of zeros is set, as no factor moves it.
   */
  private static boolean isFactor(Model model, String name) {
    return model.rank(name) > 0 && Arrays.stream(model.vector(name)).anyMatch(value -> value != 0);
  }

  /** What stands beside its slider. */
  public static String label(Model model, String name) {
    return model.rank(name) == 0 || isFactor(model, name)
        ? Labels.axis(model, name)
        : "each " + Labels.title(model, name);
  }

  /** Where its slider starts. */
  public static double start(Model model, String name) {
    return isFactor(model, name) ? 1 : model.value(name);
  }

  /** The declared range, or else a likely one; widened to hold the model's value. */
  public static Range range(Model model, String name) {
    double value = start(model, name);
    // Refuses a let now, and not at the first move.
    model.scaled(name, 1);
    Range range =
        model
            .range(name)
            .map(
                declared ->
                    isFactor(model, name) ? asFactor(declared, model.vector(name)) : declared)
            .orElseGet(() -> likely(model, name, value));
    if (model.isAnyOrder(name)) {
      range = new Range(Math.max(0.01, range.low()), Math.min(1, range.high()));
    }
    return new Range(Math.min(value, range.low()), Math.max(value, range.high()));
  }

  /** The factors that take an array's largest entry over a range. */
  private static Range asFactor(Range range, double[] entries) {
    double largest = Arrays.stream(entries).reduce(0, (a, b) -> Math.abs(b) > Math.abs(a) ? b : a);
    double one = range.low() / largest;
    double other = range.high() / largest;
    return new Range(Math.min(one, other), Math.max(one, other));
  }

  private static Range likely(Model model, String name, double value) {
    Derivative derivative = model.derivative();
    if (model.isAnyOrder(name)) {
      return new Range(0.3, 1);
    }
    if (derivative.kind().isFractal()
        && derivative.setting().equals(Optional.of(new Expr.Sym(name)))) {
      return new Range(0.5, 1);
    }
    if (isDelay(model, name)) {
      return new Range(0, value > 0 ? 3 * value : usualEnd(model) / 10);
    }
    return value > 0
        ? new Range(value / 10, value * 10)
        : value < 0 ? new Range(3 * value, 0) : new Range(0, 1);
  }

  private static boolean isDelay(Model model, String name) {
    return model.delayFormulas().stream()
        .anyMatch(
            delay ->
                delay instanceof Expr.Sym sym
                    && (sym.name().equals(name) || Names.array(sym.name()).equals(name)));
  }

  private static boolean isDerivative(Model model, String name) {
    return name.equals(DERIVATIVE) && !model.declares(name);
  }

  /**
   * Only what was moved is set, so that values computed from others still follow them. Factors come
   * last, and so apply to an entry that has a slider of its own too.
   */
  public static Model apply(
      Model start, List<String> names, ToDoubleFunction<String> position, String derivative) {
    Derivative own = start.derivative();
    boolean switched = !derivative.equals(own.text());
    Map<String, Double> values = new HashMap<>();
    List<String> factors = new ArrayList<>();
    for (String name : names) {
      double value = position.applyAsDouble(name);
      // The slider of the common order must not move an order that has its own.
      boolean ownOrder = names.contains(ORDER) && own.given().parameters().contains(name);
      if (value != start(start, name) || ownOrder) {
        if (isFactor(start, name)) {
          factors.add(name);
        } else {
          values.put(name, value);
        }
      }
    }
    // Caputo's allows every order, which the derivative that is left behind may not.
    Model model = switched ? start.withDerivative("caputo") : start;
    model = values.isEmpty() ? model : model.with(values);
    factors.sort(Comparator.comparing(start::isComputed));
    for (String name : factors) {
      model = model.scaled(name, position.applyAsDouble(name));
    }
    boolean reordered = model.derivative().order() != own.order() && !own.hasOneOrder();
    for (String name : reordered ? start.compartments() : List.<String>of()) {
      model =
          own.order(name) == own.order() || !own.given().name(start.indexOf(name)).isEmpty()
              ? model
              : model.withOrder(name, own.order(name));
    }
    return switched ? model.withDerivative(derivative) : model;
  }
}

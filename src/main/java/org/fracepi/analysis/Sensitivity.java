package org.fracepi.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fracepi.analysis.internal.nextgeneration.Perturbation;
import org.fracepi.expression.Expr;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;
import org.fracepi.support.internal.Lazy;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * Normalised sensitivity indices of R0, (p / R0)·∂R0/∂p. They are exact up to rounding: eigenvalue
 * perturbation with automatic derivatives, the shift of the disease-free state included. They are
 * checked against R0 itself, with all parameters moved a little at once. If that fails, each is
 * checked alone, and one that is wrong gives way to a difference quotient, good to about 1e-8.
 */
public final class Sensitivity {
  private static final double STEP = 1e-6;

  /** Beyond this many compartments, the check waits until a table is asked for. */
  private static final int MOST_CHECKED_AT_ONCE = 200;

  private final Model model;
  private final double value;
  private final Perturbation perturbation;
  private final Lazy<Boolean> holdTogether = new Lazy<>(this::holdTogether);

  /** By name. NaN stands for a side on which there is no R0. */
  private final Map<String, double[]> quotients = new ConcurrentHashMap<>();

  /**
   * Prepares the indices of a model's R0.
   *
   * @throws NoAnswerException if R0 does not exist, is 0, or has a corner
   */
  public Sensitivity(Model model) {
    this.model = model;
    ReproductionNumber r0 = new ReproductionNumber(model);
    if (r0.value() == 0 || r0.matrices.isTied()) {
      throw new NoAnswerException(
          "R0 = "
              + Numbers.format(r0.value())
              + " has no sensitivity indices here: "
              + (r0.value() == 0
                  ? "a relative change of 0 is undefined"
                  : "two separate chains of infection tie for it, so it has a corner")
              + ". "
              + r0.warnings().stream().findFirst().orElse("Change a transmission rate slightly."));
    }
    value = r0.value();
    perturbation = new Perturbation(model, r0.infections, r0.diseaseFree, r0.matrices);
  }

  /**
   * Returns the index of a parameter, an initial value or a whole array: 1% more of it changes R0
   * by this many percent.
   *
   * @throws IllegalArgumentException if the model has no such name
   * @throws NoAnswerException if R0 has no finite derivative by it
   */
  public double index(String name) {
    boolean large = model.compartments().size() > MOST_CHECKED_AT_ONCE && !model.hasDelays();
    return tidy(Arrays.stream(large ? exact(name) : checked(name)).sum());
  }

  /**
   * Returns the value and index of every parameter, strongest first. An array has one row, for all
   * its entries scaled together, and no value there.
   *
   * @throws NoAnswerException if R0 has no finite derivative by one of them
   */
  public Table table() {
    List<String> names = model.parametersAndArrays();
    return table(
        names, names.stream().mapToDouble(name -> Arrays.stream(checked(name)).sum()).toArray());
  }

  /**
   * Returns the value and index of each entry of an array, with its other entries held, strongest
   * first.
   *
   * @throws IllegalArgumentException if the model has no such name
   * @throws NoAnswerException if R0 has no finite derivative by one of them
   */
  public Table table(String array) {
    return table(model.entries(array), checked(array));
  }

  /** Returns the ways in which the indices may mislead for this model; most have none. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    model.structure().textWarning().ifPresent(warnings::add);
    List<String> names = model.parametersAndArrays();
    List<String> computed = names.stream().filter(model::isComputed).toList();
    double[] held = computed.isEmpty() ? new double[0] : perturbation.by(model.parameters());
    for (String name : computed.isEmpty() ? List.<String>of() : names) {
      double alone =
          model.entries(name).stream()
              .mapToDouble(each -> indexOf(each, held[model.parameters().indexOf(each)]))
              .sum();
      if (Math.abs(alone - Arrays.stream(exact(name)).sum()) > 1e-9) {
        warnings.add(followers(name, computed, alone));
      }
    }
    List<String> unchecked =
        names.stream()
            .filter(
                name ->
                    !holdTogether.get() && Arrays.stream(quotients(name)).allMatch(Double::isNaN))
            .toList();
    if (!unchecked.isEmpty()) {
      warnings.add(
          "The model has no R0 once %s is changed alone. Such an index describes the formula only."
              .formatted(String.join(" or ", unchecked)));
    }
    return List.copyOf(warnings);
  }

  private String followers(String name, List<String> computed, double alone) {
    Model moved = model.scaled(name, 1 - STEP);
    List<String> following =
        computed.stream()
            .filter(each -> !each.equals(name))
            .filter(each -> !Arrays.equals(model.vector(each), moved.vector(each)))
            .toList();
    return "%1$s %2$s %3$s, and the index of %3$s, %4$s, includes that. With %1$s held fixed it is %5$s."
        .formatted(
            Suggestions.list(following),
            following.size() == 1 ? "follows" : "follow",
            name,
            Numbers.format(index(name), 4),
            Numbers.format(tidy(alone), 4));
  }

  private double indexOf(String entry, double slope) {
    return model.value(entry) == 0 ? 0 : model.value(entry) * slope;
  }

  /** Lowers the parameters by unlike amounts, so that errors do not cancel. */
  private boolean holdTogether() {
    List<String> names = model.parameters();
    double[] slopes = perturbation.by(names);
    SplittableRandom random = new SplittableRandom(1);
    Map<String, Double> moved = new HashMap<>();
    double expected = 0;
    for (int k = 0; k < slopes.length; k++) {
      double weight = 0.5 + random.nextDouble();
      moved.put(names.get(k), model.value(names.get(k)) * Math.exp(-STEP * weight));
      expected += weight * indexOf(names.get(k), slopes[k]);
    }
    return agree(expected, quotient(() -> model.with(moved), -STEP));
  }

  private double[] checked(String name) {
    double[] indices = exact(name);
    boolean isParameter =
        !model.isOrder(name) && model.parameters().containsAll(model.entries(name));
    if (isParameter && holdTogether.get()) {
      return indices;
    }
    double whole = Arrays.stream(indices).sum();
    double[] sides = quotients(name);
    if (Arrays.stream(sides).allMatch(Double::isNaN)
        || Arrays.stream(sides).anyMatch(side -> agree(whole, side))) {
      return indices;
    }
    return (model.isOrder(name) ? List.of(name) : model.entries(name))
        .stream().mapToDouble(this::byDifferences).toArray();
  }

  private double byDifferences(String name) {
    double[] sides = quotients(name);
    if (!agree(sides[0], sides[1])) {
      throw new NoAnswerException(
          "R0 does not change smoothly with %s at %s, so it has no index there. Try a value nearby."
              .formatted(name, Numbers.format(model.value(name))));
    }
    return (sides[0] + sides[1]) / 2;
  }

  /** The difference quotients of log R0 by the logarithm of a value, from below and from above. */
  private double[] quotients(String name) {
    return quotients.computeIfAbsent(
        name,
        unused ->
            DoubleStream.of(-STEP, STEP)
                .map(step -> quotient(() -> model.scaled(name, Math.exp(step)), step))
                .toArray());
  }

  private double quotient(Supplier<Model> moved, double step) {
    try {
      return Math.log(new ReproductionNumber(moved.get()).value() / value) / step;
    } catch (NoAnswerException | IllegalArgumentException none) {
      return Double.NaN;
    }
  }

  /** A quotient is off by half the step times the curvature, which grows as the index squared. */
  private static boolean agree(double index, double quotient) {
    return Math.abs(index - quotient) <= 10 * STEP * (1 + index * index);
  }

  private Table table(List<String> names, double[] indices) {
    List<Integer> sorted =
        IntStream.range(0, indices.length)
            .boxed()
            .sorted(Comparator.comparingLong(k -> -Math.round(1e12 * Math.abs(indices[k]))))
            .toList();
    return Table.create(
        "Sensitivity indices of R0",
        StringColumn.create("parameter", sorted.stream().map(names::get)),
        DoubleColumn.create(
            "value",
            sorted.stream()
                .map(names::get)
                .mapToDouble(name -> model.rank(name) > 0 ? Double.NaN : model.value(name))),
        DoubleColumn.create("index", sorted.stream().mapToDouble(k -> tidy(indices[k]))));
  }

  private double[] exact(String name) {
    boolean isOrder = model.isOrder(name);
    List<String> entries = isOrder ? List.of(Expr.ORDER) : model.entries(name);
    double[] values = isOrder ? new double[] {model.value(name)} : model.vector(name);
    double[] indices = perturbation.by(entries);
    for (int k = 0; k < indices.length; k++) {
      indices[k] = values[k] == 0 ? 0 : values[k] * indices[k];
      if (!Double.isFinite(indices[k])) {
        throw new NoAnswerException(
            "R0 has no finite derivative by %s at %s. Try a value nearby."
                .formatted(isOrder ? name : entries.get(k), Numbers.format(values[k])));
      }
    }
    return indices;
  }

  private static double tidy(double index) {
    return Math.abs(index) < 1e-14 ? 0 : index;
  }

  @Override
  public String toString() {
    return "Sensitivity indices of R0: "
        + table().stream()
            .map(row -> row.getString(0) + " " + Numbers.format(row.getDouble(2)))
            .collect(Collectors.joining(", "))
        + warnings().stream().map(text -> "\nWarning: " + text).collect(Collectors.joining());
  }
}

package org.fracepi.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.apache.commons.math3.stat.ranking.NaturalRanking;
import org.fracepi.expression.Names;
import org.fracepi.model.Model;
import org.fracepi.model.Range;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Parallel;
import org.fracepi.support.Suggestions;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * Partial rank correlation coefficients from a Latin hypercube sample, uniform over each
 * parameter's range, or ±20% where it has none. A whole array is scaled by ±20%. A coefficient's
 * sampling error is about 1/√samples. The cost is one output for each sample, on all cores; the
 * result depends on the seed alone.
 */
public final class Prcc {
  private static final long MOST_VALUES = 20_000_000;

  private final String output;
  private final int samples;
  private final List<String> names;
  private final List<String> arrays;
  private final List<Range> ranges;
  private final double[] coefficients;

  /**
   * Samples the named parameters, or all that are not computed from others.
   *
   * @throws IllegalArgumentException if a name is unknown, there is nothing to vary, or the samples
   *     are too few or too many
   * @throws NoAnswerException if a sample fails, or the output never changes
   */
  public Prcc(
      Model model,
      int samples,
      long seed,
      String output,
      ToDoubleFunction<Model> function,
      String... chosen) {
    this.output = output;
    this.samples = samples;
    names =
        chosen.length > 0
            ? Stream.of(chosen).map(Names::plain).distinct().toList()
            : model.parametersAndArrays().stream()
                .filter(
                    name ->
                        (model.rank(name) == 0 && model.range(name).isPresent())
                            || (Numbers.largest(model.vector(name)) != 0
                                && !model.isComputed(name)))
                .toList();
    if (names.isEmpty()) {
      throw new IllegalArgumentException(
          "The model has no parameter to sample. Declare one with a range, as in: parameters beta ="
              + " 0.5 in 0.1 .. 1");
    }
    if (samples < names.size() + 10 || (long) samples * names.size() > MOST_VALUES) {
      throw new IllegalArgumentException(
          "The number of samples is "
              + samples
              + ". For "
              + names.size()
              + " parameters, choose from "
              + (names.size() + 10)
              + " to "
              + MOST_VALUES / names.size()
              + ".");
    }
    arrays = model.arrays();
    ranges = names.stream().map(name -> rangeOf(model, name)).toList();
    double[][] columns = Arrays.copyOf(hypercube(ranges, samples, seed), names.size() + 1);
    columns[names.size()] =
        Parallel.map("Sampling", samples, k -> evaluate(model, function, i -> columns[i][k]))
            .stream()
            .mapToDouble(Double::doubleValue)
            .toArray();
    var spread = Arrays.stream(columns[names.size()]).summaryStatistics();
    if (spread.getMax() - spread.getMin() <= 1e-12 * Math.abs(spread.getMax())) {
      throw new NoAnswerException(
          output
              + " is "
              + Numbers.format(spread.getMax())
              + " in every sample, so nothing correlates with it. Sample other parameters, or"
              + " choose another output.");
    }
    coefficients = partialRankCorrelations(columns);
  }

  /** Returns the name of what was computed for each sample. */
  public String output() {
    return output;
  }

  /**
   * Returns the coefficient of a parameter, from −1 to 1.
   *
   * @throws IllegalArgumentException if it was not sampled
   */
  public double coefficient(String name) {
    int index = names.indexOf(Names.plain(name));
    if (index < 0) {
      throw new IllegalArgumentException(
          "'" + name + "' was not sampled. " + Suggestions.forName(name, names));
    }
    return coefficients[index];
  }

  /**
   * Returns the chance of a coefficient this far from 0 if the parameter had no effect (Student's
   * t).
   *
   * @throws IllegalArgumentException if it was not sampled
   */
  public double pValue(String name) {
    double r = coefficient(name);
    return r * r >= 1
        ? 0
        : org.apache.commons.math3.special.Beta.regularizedBeta(
            1 - r * r, (samples - names.size() - 1) / 2.0, 0.5);
  }

  /** Returns each parameter's range, coefficient and p-value, strongest first. */
  public Table table() {
    List<String> sorted =
        names.stream()
            .sorted(Comparator.comparingDouble(name -> -Math.abs(coefficient(name))))
            .toList();
    return Table.create(
        "PRCC of " + output + ", from " + samples + " samples",
        StringColumn.create("parameter", sorted),
        StringColumn.create(
            "range",
            sorted.stream()
                .map(
                    name -> (arrays.contains(name) ? "× " : "") + ranges.get(names.indexOf(name)))),
        DoubleColumn.create("PRCC", sorted.stream().mapToDouble(this::coefficient)),
        DoubleColumn.create("p-value", sorted.stream().mapToDouble(this::pValue)));
  }

  /** One value from each of equal slices of every range, in random order. */
  static double[][] hypercube(List<Range> ranges, int samples, long seed) {
    Random random = new Random(seed);
    return ranges.stream()
        .map(
            range -> {
              List<Integer> slices = new ArrayList<>(IntStream.range(0, samples).boxed().toList());
              Collections.shuffle(slices, random);
              return slices.stream()
                  .mapToDouble(
                      slice ->
                          range.low()
                              + (range.high() - range.low())
                                  * (slice + random.nextDouble())
                                  / samples)
                  .toArray();
            })
        .toArray(double[][]::new);
  }

  /** Of each column with the last, from one regression of the last on the others. */
  static double[] partialRankCorrelations(double[][] columns) {
    int count = columns.length - 1;
    double[][] ranks =
        Parallel.map("Ranking", columns.length, i -> new NaturalRanking().rank(columns[i]))
            .toArray(double[][]::new);
    RealMatrix correlations =
        new PearsonsCorrelation()
            .computeCorrelationMatrix(new Array2DRowRealMatrix(ranks, false).transpose());
    RealMatrix inverse =
        new LUDecomposition(correlations.getSubMatrix(0, count - 1, 0, count - 1))
            .getSolver()
            .getInverse();
    double[] withOutput = Arrays.copyOf(correlations.getRow(count), count);
    double[] slopes = inverse.operate(withOutput);
    double unexplained = Math.max(0, 1 - Numbers.dot(slopes, withOutput));
    return IntStream.range(0, count)
        .mapToDouble(
            i ->
                Math.abs(slopes[i]) < 1e-10
                    ? 0
                    : slopes[i]
                        / Math.sqrt(slopes[i] * slopes[i] + unexplained * inverse.getEntry(i, i)))
        .toArray();
  }

  private static Range rangeOf(Model model, String name) {
    if (model.rank(name) > 0) {
      return new Range(0.8, 1.2);
    }
    double value = model.value(name);
    if (value == 0 && model.range(name).isEmpty()) {
      throw new IllegalArgumentException(
          name
              + " is 0 and has no range, so ±20% would not vary it. Give it one, as in: "
              + name
              + " = 0 in 0 .. 0.1");
    }
    double high = value + 0.2 * Math.abs(value);
    return model
        .range(name)
        .orElse(
            new Range(
                value - 0.2 * Math.abs(value), model.isAnyOrder(name) ? Math.min(1, high) : high));
  }

  private double evaluate(
      Model model, ToDoubleFunction<Model> function, IntToDoubleFunction sample) {
    try {
      Model varied = model;
      for (int i = 0; i < names.size(); i++) {
        varied = varied.varied(names.get(i), sample.applyAsDouble(i));
      }
      double value = function.applyAsDouble(varied);
      if (!Double.isFinite(value)) {
        throw new NoAnswerException(output + " is " + value + ".");
      }
      return value;
    } catch (NoAnswerException | IllegalArgumentException e) {
      throw new NoAnswerException(
          "A sample failed, with "
              + Suggestions.list(
                  IntStream.range(0, names.size())
                      .mapToObj(
                          i -> names.get(i) + " = " + Numbers.format(sample.applyAsDouble(i), 4))
                      .toList())
              + ". "
              + e.getMessage()
              + " Narrow the ranges, or name the parameters to sample.");
    }
  }

  @Override
  public String toString() {
    return "PRCC of "
        + output
        + ": "
        + table().stream()
            .map(row -> row.getString(0) + " " + Numbers.format(row.getDouble(2), 4))
            .collect(Collectors.joining(", "));
  }
}

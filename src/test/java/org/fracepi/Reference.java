package org.fracepi;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.fracepi.solver.Solution;
import org.fracepi.support.Numbers;
import org.fracepi.support.Resources;

/** Independently computed trajectories; docs/methods.md says how they were made. */
public final class Reference {
  public static final List<String> MODELS = List.of("seir", "testing", "seqir", "reservoir");

  private Reference() {}

  /** The rows for one order: the time, then the compartments. */
  public static List<double[]> rows(String file, double order) {
    return Resources.text("/reference/" + file + ".csv")
        .lines()
        .skip(1)
        .map(line -> Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray())
        .filter(row -> row[0] == order)
        .map(row -> Arrays.copyOfRange(row, 1, row.length))
        .toList();
  }

  /** The rows of seir for one derivative and order: the time, then the compartments. */
  public static List<double[]> rowsOfSeir(String derivative, double order) {
    String start = derivative + "," + order + ",";
    return Resources.text("/reference/seir-derivatives.csv")
        .lines()
        .filter(line -> line.startsWith(start))
        .map(line -> line.substring(start.length()).split(","))
        .map(cells -> Arrays.stream(cells).mapToDouble(Double::parseDouble).toArray())
        .toList();
  }

  /** The error of a solution against a closed form for each unknown. */
  public static double error(Solution solution, DoubleUnaryOperator... exact) {
    List<double[]> rows = rows(solution);
    for (double[] row : rows) {
      for (int i = 0; i < exact.length; i++) {
        row[i + 1] = exact[i].applyAsDouble(row[0]);
      }
    }
    return error(solution, rows);
  }

  /** The largest difference, as a share of that compartment's largest value. */
  public static double error(Solution solution, List<double[]> rows) {
    assertThat(rows).isNotEmpty();
    double worst = 0;
    for (int i = 1; i < rows.get(0).length; i++) {
      double largest = 0;
      double difference = 0;
      for (double[] row : rows) {
        largest = Math.max(largest, Math.abs(row[i]));
        difference = Math.max(difference, Math.abs(solution.at(i - 1, row[0]) - row[i]));
      }
      worst = Math.max(worst, difference / largest);
    }
    return worst;
  }

  /** Rows from a solution, at even times and at times that crowd towards 0. */
  public static List<double[]> rows(Solution solution) {
    return DoubleStream.concat(
            Arrays.stream(Numbers.spaced(0, 1, 1500)),
            DoubleStream.iterate(0.01, t -> t * 0.6).limit(200))
        .map(share -> share * solution.end())
        .mapToObj(
            t -> DoubleStream.concat(DoubleStream.of(t), Arrays.stream(solution.at(t))).toArray())
        .toList();
  }
}

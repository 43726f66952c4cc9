package org.fracepi.analysis.internal.stability;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.fracepi.solver.internal.Coefficients;
import org.fracepi.support.Numbers;
import org.fracepi.support.internal.linear.Eigenvalues;
import org.fracepi.support.internal.linear.Matrices;

/**
 * The matrix diag(s^p) − diag(c·s^p + d)·Σ J_k·e^(−sτ_k), whose determinant vanishes where a
 * disturbance can go as e^(st). A conserved total gives a root at 0 that decides nothing, so its
 * own row is replaced by the weighted sum of the rows, divided by s^p.
 *
 * <p>Frequencies ω, with s = iω, are passed as logarithms: low orders need a vast range.
 */
public final class Characteristic {
  /** How small, beside the rest, the terms that depend on s are where a count starts and ends. */
  private static final double NEGLIGIBLE = 1e-6;

  /**
   * One equation.
   *
   * @param left its coefficients on the left: 1 for its own compartment, or a total's weights
   * @param slopes its rows of J_0, J_1 and so on
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Row(Coefficients memory, boolean isTotal, double[] left, double[][] slopes) {
    Row part(int[] block) {
      return new Row(
          memory,
          isTotal,
          Numbers.pick(left, block),
          Arrays.stream(slopes).map(row -> Numbers.pick(row, block)).toArray(double[][]::new));
    }

    double largest() {
      return Arrays.stream(slopes).mapToDouble(Numbers::largest).max().orElseThrow();
    }

    double strength(int column) {
      double sum = 0;
      for (double[] row : slopes) {
        sum += Math.abs(row[column]);
      }
      return sum;
    }
  }

  private final Row[] rows;

  /** The delay of each J_k; that of J_0 is 0. */
  private final double[] delays;

  /** For each k above 0, the columns in which J_k is not 0. */
  private final int[][] delayed;

  private Characteristic(Row[] rows, double[] delays) {
    this.rows = rows;
    this.delays = delays;
    delayed = new int[delays.length][];
    Arrays.setAll(
        delayed,
        k ->
            IntStream.range(0, k == 0 ? 0 : rows.length)
                .filter(j -> Arrays.stream(rows).anyMatch(row -> row.slopes[k][j] != 0))
                .toArray());
  }

  /**
   * Returns the matrix of each group of equations that all act on each other. The determinant is
   * the product of theirs.
   *
   * @param totals the weights of each conserved total, by the row that it replaces
   */
  public static List<Characteristic> blocks(
      Coefficients[] memories,
      double[] delays,
      double[][][] jacobians,
      Map<Integer, double[]> totals) {
    Row[] rows = new Row[memories.length];
    for (int i = 0; i < rows.length; i++) {
      double[] weights = totals.get(i);
      double[] left = weights == null ? new double[rows.length] : weights;
      left[i] = 1;
      double[][] slopes = new double[delays.length][];
      for (int k = 0; k < slopes.length; k++) {
        slopes[k] =
            weights == null
                ? jacobians[k][i]
                : k == 0 ? new double[rows.length] : weighted(weights, jacobians[k]);
      }
      rows[i] = new Row(memories[i], weights != null, left, slopes);
    }
    return Matrices.blocks(rows.length, (i, j) -> rows[i].left[j] != 0 || rows[i].strength(j) > 0)
        .stream()
        .map(
            block ->
                new Characteristic(
                    balanced(
                        Arrays.stream(block)
                            .mapToObj(i -> rows[i].part(block))
                            .toArray(Row[]::new)),
                    delays))
        .toList();
  }

  /** Returns the weighted sum of a matrix's rows, with 0 where only rounding is left. */
  public static double[] weighted(double[] weights, double[][] matrix) {
    double[] sum = new double[weights.length];
    double[] size = new double[weights.length];
    for (int i = 0; i < weights.length; i++) {
      for (int j = 0; j < sum.length && weights[i] != 0; j++) {
        sum[j] += weights[i] * matrix[i][j];
        size[j] += Math.abs(weights[i] * matrix[i][j]);
      }
    }
    Arrays.setAll(sum, j -> Math.abs(sum[j]) <= 1e-11 * size[j] ? 0 : sum[j]);
    return sum;
  }

  int size() {
    return rows.length;
  }

  /** The sum of the powers of s by which the determinant grows. */
  double degree() {
    return Arrays.stream(rows).mapToDouble(row -> row.isTotal ? 0 : row.memory.power()).sum();
  }

  /** The longest delay that acts here, or 0. */
  double longestDelay() {
    return IntStream.range(0, delays.length)
        .mapToDouble(k -> delayed[k].length > 0 ? delays[k] : 0)
        .max()
        .orElseThrow();
  }

  /** A log frequency below which the determinant is as at 0; NaN if 0 is a root. */
  double lowest() {
    double[][] atRest = new double[rows.length][rows.length];
    for (int i = 0; i < rows.length; i++) {
      Row row = rows[i];
      double size = row.largest();
      for (int j = 0; j < rows.length; j++) {
        for (int k = 0; k < delays.length; k++) {
          double inTransit = row.memory.power() == 1 ? row.memory.lasting() * delays[k] : 0;
          atRest[i][j] += row.slopes[k][j] * (row.isTotal ? inTransit : size == 0 ? 0 : -1 / size);
        }
        atRest[i][j] += row.isTotal ? row.left[j] : 0;
      }
    }
    double least = Eigenvalues.of(atRest).stream().mapToDouble(Complex::abs).min().orElseThrow();
    if (least <= 1e-13) {
      return Double.NaN;
    }
    double small = Math.log(NEGLIGIBLE * least * least);
    double lowest = longestDelay() > 0 ? small - Math.log(longestDelay()) : Double.MAX_VALUE;
    for (Row row : rows) {
      Coefficients memory = row.memory;
      double speed = memory.lasting() * row.largest();
      if (!row.isTotal) {
        double reach = speed / (1 + memory.instant() * row.largest());
        lowest = Math.min(lowest, (small + Math.log(reach)) / memory.power());
      } else if (speed > 0 && memory.power() < 1) {
        lowest =
            Math.min(lowest, (small - Math.log(speed * longestDelay())) / (1 - memory.power()));
      }
    }
    return lowest;
  }

  /** A log frequency above which the powers of s dominate. */
  double highest() {
    return Arrays.stream(rows)
        .mapToDouble(
            row ->
                Math.log(rows.length * row.memory.lasting() * row.largest() / NEGLIGIBLE)
                    / row.memory.power())
        .max()
        .orElseThrow();
  }

  /** The logarithm of the determinant, up to a positive factor that varies smoothly. */
  Complex logDeterminant(double logFrequency) {
    ComplexMatrix matrix = new ComplexMatrix(rows.length, 0);
    for (int i = 0; i < rows.length; i++) {
      Row row = rows[i];
      Complex[] factors = factors(row, logFrequency);
      matrix.add(i, 0, factors[0], row.left);
      for (int k = 0; k < delays.length; k++) {
        if (k == 0 ? !row.isTotal : delayed[k].length > 0) {
          double turn = turn(k, logFrequency);
          matrix.add(
              i,
              0,
              row.isTotal
                  ? inTransit(row, k, logFrequency)
                  : factors[1].multiply(new Complex(Math.cos(turn), -Math.sin(turn))),
              row.slopes[k]);
        }
      }
    }
    return matrix.eliminate();
  }

  /**
   * The matrix A without its terms in e^(−sτ).
   *
   * @param logDeterminant that of A, with the same factor as the whole determinant
   * @param gain a bound on the sum of the moduli of the eigenvalues of A⁻¹ times those terms
   */
  record Undelayed(Complex logDeterminant, double gain) {}

  Undelayed undelayed(double logFrequency) {
    int[] all = Arrays.stream(delayed).flatMapToInt(Arrays::stream).toArray();
    ComplexMatrix matrix = new ComplexMatrix(rows.length, all.length);
    for (int i = 0; i < rows.length; i++) {
      Row row = rows[i];
      Complex[] factors = factors(row, logFrequency);
      matrix.add(i, 0, factors[0], row.left);
      matrix.add(i, 0, factors[1], row.slopes[0]);
      int beside = rows.length;
      for (int k = 1; k < delays.length; k++) {
        matrix.add(i, 0, row.isTotal ? factors[1].negate() : Complex.ZERO, row.slopes[k]);
        matrix.add(i, beside, factors[1], Numbers.pick(row.slopes[k], delayed[k]));
        beside += delayed[k].length;
      }
    }
    Complex logDeterminant = matrix.eliminate();
    double[][] loop = new double[all.length][all.length];
    for (int a = 0; a < all.length; a++) {
      for (int b = 0; b < all.length; b++) {
        loop[a][b] = matrix.modulus(all[a], rows.length + b);
      }
    }
    Eigenvalues.balance(loop);
    double squares = Arrays.stream(loop).mapToDouble(row -> Numbers.dot(row, row)).sum();
    return new Undelayed(logDeterminant, Math.sqrt(all.length * squares));
  }

  /** The factors of a row's left side and of its slopes, scaled to keep the row near 1. */
  private static Complex[] factors(Row row, double logFrequency) {
    Coefficients memory = row.memory;
    double exponent = Math.max(-300, Math.min(300, memory.power() * logFrequency));
    Complex power = new Complex(exponent, memory.power() * Math.PI / 2).exp();
    Complex right = power.multiply(-memory.instant()).subtract(memory.lasting());
    if (row.isTotal) {
      return new Complex[] {Complex.ONE, right.divide(power)};
    }
    double size = power.abs() + right.abs() * row.largest();
    return new Complex[] {power.divide(size), right.divide(size)};
  }

  /** (c + d/s^p)(1 − e^(−sτ)), free of cancellation and of underflow at low frequencies. */
  private Complex inTransit(Row row, int k, double logFrequency) {
    double turn = turn(k, logFrequency);
    Complex lag = new Complex(2 * Math.pow(Math.sin(turn / 2), 2), Math.sin(turn));
    if (turn > 1e-20) {
      return factors(row, logFrequency)[1].multiply(lag).negate();
    }
    return new Complex(logFrequency, Math.PI / 2)
        .multiply(1 - row.memory.power())
        .exp()
        .multiply(row.memory.lasting() * delays[k]);
  }

  /** ωτ. Beyond 1e15 its sine is noise, and the count no longer depends on it. */
  private double turn(int k, double logFrequency) {
    return Math.min(1e15, Math.exp(logFrequency + Math.log(delays[k])));
  }

  /** Changes the compartments' units, which leaves the determinant as it is. */
  private static Row[] balanced(Row[] rows) {
    double usual = Arrays.stream(rows).mapToDouble(Row::largest).max().orElseThrow();
    double[][] links = new double[rows.length][rows.length];
    for (int i = 0; i < rows.length; i++) {
      Row row = rows[i];
      Arrays.setAll(links[i], j -> row.strength(j) + usual * Math.abs(row.left[j]));
    }
    double[] units = Eigenvalues.balance(links);
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < rows.length; j++) {
        rows[i].left[j] *= units[j] / units[i];
        for (double[] slopes : rows[i].slopes) {
          slopes[j] *= units[j] / units[i];
        }
      }
    }
    return rows;
  }
}

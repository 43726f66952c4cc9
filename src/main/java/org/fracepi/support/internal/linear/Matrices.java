package org.fracepi.support.internal.linear;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.fracepi.support.Numbers;

/** Parts, blocks and small jobs on matrices. */
public final class Matrices {
  private Matrices() {}

  /** Returns a copy of the given rows and columns. */
  public static double[][] part(double[][] matrix, int[] rows, int[] columns) {
    return Arrays.stream(rows)
        .mapToObj(i -> Numbers.pick(matrix[i], columns))
        .toArray(double[][]::new);
  }

  /** Returns whether every entry is finite. */
  public static boolean isFinite(double[]... matrix) {
    return Arrays.stream(matrix).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite);
  }

  /** Returns the solution, unless the matrix is singular. */
  public static Optional<double[]> solve(double[][] matrix, double[] right) {
    return Lu.of(matrix).map(lu -> lu.solve(right)).filter(Matrices::isFinite);
  }

  /** Returns the groups of indices that all reach each other along links. */
  public static List<int[]> blocks(int size, BiPredicate<Integer, Integer> linked) {
    BitSet[] reach = new BitSet[size];
    for (int i = 0; i < size; i++) {
      reach[i] = new BitSet();
      for (int j = 0; j < size; j++) {
        reach[i].set(j, i == j || linked.test(i, j));
      }
    }
    for (int via = 0; via < size; via++) {
      for (BitSet from : reach) {
        if (from.get(via)) {
          from.or(reach[via]);
        }
      }
    }
    return IntStream.range(0, size)
        .mapToObj(i -> Map.entry(i, reach[i].stream().filter(j -> reach[j].get(i)).toArray()))
        .filter(block -> block.getValue()[0] == block.getKey())
        .map(Map.Entry::getValue)
        .toList();
  }

  /** Subtracts a multiple of a stretch of one row from another, in place. */
  public static void subtract(double[] target, double factor, double[] row, int from, int to) {
    if (factor != 0) {
      for (int j = from; j < to; j++) {
        target[j] -= factor * row[j];
      }
    }
  }

  /**
   * Returns whether x′ = A·x only passes members on, and loses them all in the end: whether −A is a
   * nonsingular M-matrix.
   */
  public static boolean decays(double[][] matrix) {
    double[][] negated = new double[matrix.length][matrix.length];
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < matrix.length; j++) {
        negated[i][j] = -matrix[i][j];
        if (i != j && matrix[i][j] < 0) {
          return false;
        }
      }
    }
    return Lu.ofMMatrix(negated, 1e-13).failure() < 0;
  }

  /** Returns the largest modulus of an eigenvalue. */
  public static double spectralRadius(double[][] matrix) {
    return Eigenvalues.of(matrix).stream().mapToDouble(Complex::abs).max().orElse(0);
  }
}

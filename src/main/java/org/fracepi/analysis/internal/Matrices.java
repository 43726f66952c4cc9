package org.fracepi.analysis.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.fracepi.analysis.internal.algebra.Eigenvalues;
import org.fracepi.analysis.internal.algebra.Lu;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;

/** Parts, blocks and small jobs of the matrices that the analyses use. */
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

  /**
   * Returns the solution, unless the matrix is singular. Rows are scaled first, as units differ.
   */
  public static Optional<double[]> solve(double[][] matrix, double[] right) {
    return Lu.of(matrix).map(lu -> lu.solve(right)).filter(Matrices::isFinite);
  }

  /** Returns the groups of indices that all reach each other along links. */
  public static List<int[]> blocks(
      int size, java.util.function.BiPredicate<Integer, Integer> linked) {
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

  /**
   * Returns the eigenvalues, found block by block so that a chain of equal rates keeps its exact,
   * real ones.
   *
   * @throws NoAnswerException if they do not converge
   */
  public static List<Complex> eigenvalues(double[][] matrix) {
    return Eigenvalues.of(matrix);
  }

  /** Returns the largest modulus of an eigenvalue. */
  public static double spectralRadius(double[][] matrix) {
    return eigenvalues(matrix).stream().mapToDouble(Complex::abs).max().orElse(0);
  }
}

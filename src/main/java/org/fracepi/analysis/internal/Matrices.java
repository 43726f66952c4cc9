package org.fracepi.analysis.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.util.MathArrays;
import org.fracepi.support.Interrupts;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;

/** The linear algebra of the analyses, on top of commons-math3. */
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
    double[] sizes = Arrays.stream(matrix).mapToDouble(Numbers::largest).toArray();
    double[][] scaled =
        IntStream.range(0, right.length)
            .mapToObj(i -> Arrays.stream(matrix[i]).map(entry -> entry / sizes[i]).toArray())
            .toArray(double[][]::new);
    if (right.length == 0 || !isFinite(scaled)) {
      return right.length == 0 ? Optional.of(right) : Optional.empty();
    }
    DecompositionSolver solver =
        new LUDecomposition(new Array2DRowRealMatrix(scaled, false), 1e-300).getSolver();
    return solver.isNonSingular()
        ? Optional.of(
                solver.solve(new ArrayRealVector(MathArrays.ebeDivide(right, sizes))).toArray())
            .filter(Matrices::isFinite)
        : Optional.empty();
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
    List<Complex> all = new ArrayList<>();
    for (int[] block : blocks(matrix.length, (i, j) -> matrix[i][j] != 0)) {
      Interrupts.check();
      double[][] balanced = balance(part(matrix, block, block));
      if (block.length == 1) {
        all.add(new Complex(balanced[0][0]));
        continue;
      }
      // commons-math3 compares entries with a fixed 1e-12, so they are scaled up.
      double unit =
          Math.scalb(
              1.0,
              Math.getExponent(
                      Arrays.stream(balanced).mapToDouble(Numbers::largest).max().orElseThrow())
                  - 10);
      try {
        var eigen =
            new EigenDecomposition(
                new Array2DRowRealMatrix(balanced, false).scalarMultiply(1 / unit));
        IntStream.range(0, block.length)
            .forEach(
                k ->
                    all.add(
                        new Complex(
                            eigen.getRealEigenvalue(k) * unit, eigen.getImagEigenvalue(k) * unit)));
      } catch (org.apache.commons.math3.exception.MaxCountExceededException e) {
        throw new NoAnswerException(
            "The eigenvalues did not converge. Change a parameter in its last digits and try"
                + " again.");
      }
    }
    return all;
  }

  /** Returns the largest modulus of an eigenvalue. */
  public static double spectralRadius(double[][] matrix) {
    return eigenvalues(matrix).stream().mapToDouble(Complex::abs).max().orElse(0);
  }

  /** Osborne's balancing: a change of units that makes rows and columns alike in size. */
  private static double[][] balance(double[][] matrix) {
    for (int sweep = 0; sweep < 8 && matrix.length > 1; sweep++) {
      for (int i = 0; i < matrix.length; i++) {
        double row = 0;
        double column = 0;
        for (int j = 0; j < matrix.length; j++) {
          row += i == j ? 0 : Math.abs(matrix[i][j]);
          column += i == j ? 0 : Math.abs(matrix[j][i]);
        }
        double factor = Math.scalb(1.0, (Math.getExponent(row) - Math.getExponent(column)) / 2);
        for (int j = 0; j < matrix.length; j++) {
          matrix[i][j] /= factor;
          matrix[j][i] *= factor;
        }
      }
    }
    return matrix;
  }
}

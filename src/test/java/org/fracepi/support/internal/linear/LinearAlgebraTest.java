package org.fracepi.support.internal.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.fracepi.support.Numbers;
import org.junit.jupiter.api.Test;

/** Against commons-math3, on full and sparse matrices. */
class LinearAlgebraTest {
  @Property(seed = "3", tries = 150)
  void eigenvaluesAndSolutionsAgree(@ForAll long seed) {
    Random random = new Random(seed);
    int size = 1 + random.nextInt(14);
    double filled = 0.2 + random.nextDouble();
    double[][] entries = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        entries[i][j] = i == j || random.nextDouble() < filled ? random.nextGaussian() : 0;
      }
    }
    RealMatrix matrix = MatrixUtils.createRealMatrix(entries);
    EigenDecomposition expected = new EigenDecomposition(matrix);
    List<Complex> values = Eigenvalues.of(entries);
    assertThat(values).hasSize(size);
    for (int k = 0; k < size; k++) {
      Complex value = new Complex(expected.getRealEigenvalue(k), expected.getImagEigenvalue(k));
      assertThat(values).anyMatch(found -> found.subtract(value).abs() < 1e-8);
    }
    Lu lu = Lu.of(entries).orElseThrow();
    double[] right = random.doubles(size).toArray();
    double[] solution = lu.solve(right);
    assertThat(matrix.operate(solution))
        .containsExactly(right, within(1e-12 * Numbers.largest(solution)));
    double[] transposed = lu.solveTransposed(right);
    assertThat(matrix.preMultiply(transposed))
        .containsExactly(right, within(1e-11 * Numbers.largest(transposed)));
    double[][] column = lu.solve(MatrixUtils.createColumnRealMatrix(right).getData());
    assertThat(MatrixUtils.createRealMatrix(column).getColumn(0)).containsExactly(solution);
    assertThat(lu.sign())
        .isEqualTo((int) Math.signum(new LUDecomposition(matrix).getDeterminant()));
  }

  @Test
  void anMMatrixIsToldByItsPivots() {
    assertThat(Lu.ofMMatrix(new double[][] {{2, -1}, {-4, 3}}, 0).solve(new double[] {1, 1}))
        .containsExactly(2, 3);
    assertThat(Lu.ofMMatrix(new double[][] {{2, -1}, {-4, 3}}, 0).failure()).isNegative();
    assertThat(Lu.ofMMatrix(new double[][] {{2, -1}, {-4, 1}}, 0).failure()).isEqualTo(1);
  }

  @Test
  void aRingOfEqualRatesConverges() {
    for (int size = 2; size <= 24; size++) {
      double[][] ring = new double[size][size];
      for (int i = 0; i < size; i++) {
        ring[i][(i + 1) % size] = 1e-9;
      }
      int power = size;
      assertThat(Eigenvalues.of(ring))
          .allMatch(value -> value.multiply(1e9).pow(power).subtract(1).abs() < 1e-12)
          .doesNotHaveDuplicates();
    }
    assertThat(Lu.of(new double[][] {{1, 2}, {2, 4}})).isEmpty();
  }
}

package org.fracepi.analysis.internal.stability;

import org.apache.commons.math3.complex.Complex;

/** A square complex matrix with more columns beside it, for one Gaussian elimination in place. */
final class ComplexMatrix {
  private final double[][] real;
  private final double[][] imaginary;
  private final int size;
  private final int width;

  ComplexMatrix(int size, int beside) {
    this.size = size;
    width = size + beside;
    real = new double[size][width];
    imaginary = new double[size][width];
  }

  /** Adds a multiple of a real row to one of its rows, from a column on. */
  void add(int row, int from, Complex factor, double[] entries) {
    for (int j = 0; j < entries.length; j++) {
      real[row][from + j] += factor.getReal() * entries[j];
      imaginary[row][from + j] += factor.getImaginary() * entries[j];
    }
  }

  double modulus(int row, int column) {
    double x = real[row][column];
    double y = imaginary[row][column];
    return Math.sqrt(x * x + y * y);
  }

  /**
   * Returns the logarithm of the determinant, on any branch, and leaves in each column beside the
   * matrix the solution for it.
   */
  Complex eliminate() {
    double logarithm = 0;
    double phase = 0;
    for (int k = 0; k < size; k++) {
      int best = k;
      for (int i = k + 1; i < size; i++) {
        best = weight(i, k) > weight(best, k) ? i : best;
      }
      if (best != k) {
        swap(real, k, best);
        swap(imaginary, k, best);
        phase += Math.PI;
      }
      logarithm += Math.log(modulus(k, k));
      phase += Math.atan2(imaginary[k][k], real[k][k]);
      Complex inverse = new Complex(real[k][k], imaginary[k][k]).reciprocal();
      for (int j = k + 1; j < width; j++) {
        double x = real[k][j];
        real[k][j] = x * inverse.getReal() - imaginary[k][j] * inverse.getImaginary();
        imaginary[k][j] = x * inverse.getImaginary() + imaginary[k][j] * inverse.getReal();
      }
      for (int i = k + 1; i < size; i++) {
        clear(i, k, k + 1);
      }
    }
    for (int k = size - 1; k > 0 && width > size; k--) {
      for (int i = 0; i < k; i++) {
        clear(i, k, size);
      }
    }
    return new Complex(logarithm, phase);
  }

  private void clear(int row, int pivot, int from) {
    double x = real[row][pivot];
    double y = imaginary[row][pivot];
    if (x != 0 || y != 0) {
      for (int j = from; j < width; j++) {
        real[row][j] -= x * real[pivot][j] - y * imaginary[pivot][j];
        imaginary[row][j] -= x * imaginary[pivot][j] + y * real[pivot][j];
      }
    }
  }

  private double weight(int row, int column) {
    return Math.abs(real[row][column]) + Math.abs(imaginary[row][column]);
  }

  private static void swap(double[][] rows, int a, int b) {
    double[] row = rows[a];
    rows[a] = rows[b];
    rows[b] = row;
  }
}

package org.fracepi.solver;

import org.fracepi.support.Interrupts;

/**
 * LU factors of a complex matrix, with row pivoting, in place. It allocates nothing after it is
 * made and skips zeros, which commons-math3's field version does not.
 */
final class ComplexLu {
  final double[] real;
  final double[] imaginary;
  private final int size;
  private final int[] pivots;

  ComplexLu(int size) {
    this.size = size;
    real = new double[size * size];
    imaginary = new double[size * size];
    pivots = new int[size];
  }

  /** Factors the matrix that was written, by rows, into the two arrays. */
  void factor() {
    int n = size;
    double[] re = real;
    double[] im = imaginary;
    for (int k = 0; k < n; k++) {
      pivot(k);
      int top = k * n;
      double norm = 1 / (re[top + k] * re[top + k] + im[top + k] * im[top + k]);
      double inverseRe = re[top + k] * norm;
      double inverseIm = -im[top + k] * norm;
      re[top + k] = inverseRe;
      im[top + k] = inverseIm;
      for (int row = top + n; row < n * n; row += n) {
        if (re[row + k] == 0 && im[row + k] == 0) {
          continue;
        }
        double a = re[row + k] * inverseRe - im[row + k] * inverseIm;
        double b = re[row + k] * inverseIm + im[row + k] * inverseRe;
        re[row + k] = a;
        im[row + k] = b;
        for (int j = k + 1; j < n; j++) {
          re[row + j] -= a * re[top + j] - b * im[top + j];
          im[row + j] -= a * im[top + j] + b * re[top + j];
        }
      }
      if ((k & 63) == 63) {
        Interrupts.check();
      }
    }
  }

  /** Replaces the right-hand side x + iy by the solution. */
  void solve(double[] x, double[] y) {
    int n = size;
    double[] re = real;
    double[] im = imaginary;
    for (int i = 0; i < n; i++) {
      double a = x[pivots[i]];
      double b = y[pivots[i]];
      x[pivots[i]] = x[i];
      y[pivots[i]] = y[i];
      for (int j = 0; j < i; j++) {
        a -= re[i * n + j] * x[j] - im[i * n + j] * y[j];
        b -= re[i * n + j] * y[j] + im[i * n + j] * x[j];
      }
      x[i] = a;
      y[i] = b;
    }
    for (int i = n - 1; i >= 0; i--) {
      double a = x[i];
      double b = y[i];
      for (int j = i + 1; j < n; j++) {
        a -= re[i * n + j] * x[j] - im[i * n + j] * y[j];
        b -= re[i * n + j] * y[j] + im[i * n + j] * x[j];
      }
      x[i] = a * re[i * n + i] - b * im[i * n + i];
      y[i] = a * im[i * n + i] + b * re[i * n + i];
    }
  }

  private void pivot(int k) {
    int best = k;
    double largest = 0;
    for (int i = k; i < size; i++) {
      double entry = Math.abs(real[i * size + k]) + Math.abs(imaginary[i * size + k]);
      if (entry > largest) {
        largest = entry;
        best = i;
      }
    }
    pivots[k] = best;
    if (best != k) {
      swapRows(real, k, best);
      swapRows(imaginary, k, best);
    }
  }

  private void swapRows(double[] matrix, int a, int b) {
    for (int j = 0; j < size; j++) {
      double kept = matrix[a * size + j];
      matrix[a * size + j] = matrix[b * size + j];
      matrix[b * size + j] = kept;
    }
  }
}

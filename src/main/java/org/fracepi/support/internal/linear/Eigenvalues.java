package org.fracepi.support.internal.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.complex.Complex;
import org.fracepi.support.Interrupts;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;

/**
 * The eigenvalues of a real matrix: balancing, Householder's reduction to Hessenberg form, and
 * Francis's double-shift QR iteration. The error is about rounding times the balanced norm, and the
 * cost 10n³ for the largest irreducible block. Unlike commons-math3 it makes no eigenvectors and
 * stops on interrupt, which matters at 1,000 compartments.
 */
public final class Eigenvalues {
  private static final double ROUNDING = Math.ulp(1.0);
  private static final int MOST_SWEEPS = 300;
  private static final int SWEEPS_BEFORE_ODD_SHIFT = 10;

  /** Rounding splits a double real eigenvalue into a pair about this far from the axis. */
  private static final double SPLIT = 1e-7;

  private Eigenvalues() {}

  /**
   * Returns the eigenvalues, found block by block so that a chain of equal rates keeps its exact,
   * real ones.
   *
   * @throws NoAnswerException if they do not converge
   */
  public static List<Complex> of(double[][] matrix) {
    List<Complex> all = new ArrayList<>();
    for (int[] block : Matrices.blocks(matrix.length, (i, j) -> matrix[i][j] != 0)) {
      double[][] part = Matrices.part(matrix, block, block);
      balance(part);
      reduce(part);
      iterate(part, all);
    }
    return all;
  }

  /**
   * Osborne's balancing, in place: a change of units that makes rows and columns alike in size.
   * Returns each index's new unit.
   */
  public static double[] balance(double[][] matrix) {
    double[] units = new double[matrix.length];
    Arrays.fill(units, 1);
    boolean changed = true;
    for (int round = 0; round < 8 && changed; round++) {
      Interrupts.check();
      changed = false;
      for (int i = 0; i < matrix.length; i++) {
        double row = 0;
        double column = 0;
        for (int j = 0; j < matrix.length; j++) {
          row += i == j ? 0 : Math.abs(matrix[i][j]);
          column += i == j ? 0 : Math.abs(matrix[j][i]);
        }
        int power = (Math.getExponent(row) - Math.getExponent(column)) / 2;
        if (power != 0 && row > 0 && column > 0) {
          changed = true;
          double factor = Math.scalb(1.0, power);
          units[i] *= factor;
          for (int j = 0; j < matrix.length; j++) {
            matrix[i][j] /= factor;
            matrix[j][i] *= factor;
          }
        }
      }
    }
    return units;
  }

  /** Clears all below the subdiagonal. Every inner loop runs along a row. */
  private static void reduce(double[][] a) {
    int size = a.length;
    double[] normal = new double[size];
    double[] mixed = new double[size];
    for (int k = 1; k < size - 1; k++) {
      Interrupts.check();
      double largest = 0;
      for (int i = k + 1; i < size; i++) {
        largest = Math.max(largest, Math.abs(a[i][k - 1]));
      }
      if (largest == 0) {
        continue;
      }
      largest = Math.max(largest, Math.abs(a[k][k - 1]));
      double squares = 0;
      for (int i = k; i < size; i++) {
        normal[i] = a[i][k - 1] / largest;
        // Products of such entries would be subnormal, which is a hundred times slower.
        normal[i] = Math.abs(normal[i]) < 1e-40 ? 0 : normal[i];
        squares += normal[i] * normal[i];
        a[i][k - 1] = 0;
      }
      double length = Math.copySign(Math.sqrt(squares), normal[k]);
      normal[k] += length;
      double weight = 1 / (length * normal[k]);
      a[k][k - 1] = -length * largest;
      Arrays.fill(mixed, 0);
      for (int i = k; i < size; i++) {
        Matrices.subtract(mixed, -weight * normal[i], a[i], k, size);
      }
      for (int i = 0; i < size; i++) {
        Matrices.subtract(a[i], i < k ? 0 : normal[i], mixed, k, size);
        Matrices.subtract(a[i], weight * dot(a[i], normal, k), normal, k, size);
      }
    }
  }

  /** Two sums at once, since each addition waits for the one before. */
  private static double dot(double[] a, double[] b, int from) {
    double even = 0;
    double odd = 0;
    int j = from;
    for (; j + 1 < a.length; j += 2) {
      even += a[j] * b[j];
      odd += a[j + 1] * b[j + 1];
    }
    return even + odd + (j < a.length ? a[j] * b[j] : 0);
  }

  private static void iterate(double[][] h, List<Complex> found) {
    double norm = Arrays.stream(h).mapToDouble(Numbers::largest).max().orElseThrow();
    int sweeps = 0;
    for (int last = h.length - 1; last >= 0; ) {
      Interrupts.check();
      // A cluster of equal eigenvalues may never get below the rounding of its own entries.
      double floor = norm * ROUNDING * (sweeps > SWEEPS_BEFORE_ODD_SHIFT ? sweeps : ROUNDING);
      int first = last;
      while (first > 0
          && Math.abs(h[first][first - 1])
              > floor
                  + ROUNDING * (Math.abs(h[first][first]) + Math.abs(h[first - 1][first - 1]))) {
        first--;
      }
      if (first > 0) {
        h[first][first - 1] = 0;
      }
      if (first >= last - 1) {
        found.addAll(
            first == last
                ? List.of(new Complex(h[last][last]))
                : pair(h[first][first], h[first][last], h[last][first], h[last][last]));
        last = first - 1;
        sweeps = 0;
      } else if (++sweeps > MOST_SWEEPS) {
        throw new NoAnswerException(
            "The eigenvalues did not converge. Change a parameter in its last digits and try"
                + " again.");
      } else {
        sweep(h, first, last, sweeps % SWEEPS_BEFORE_ODD_SHIFT == 0);
      }
    }
  }

  private static List<Complex> pair(double a, double b, double c, double d) {
    double half = (a - d) / 2;
    double square = half * half + b * c;
    double root = Math.sqrt(Math.abs(square));
    if (square < 0) {
      double imaginary = root < SPLIT * Math.abs(d + half) ? 0 : root;
      return List.of(new Complex(d + half, imaginary), new Complex(d + half, 0 - imaginary));
    }
    double far = half + Math.copySign(root, half);
    return List.of(new Complex(d + far), new Complex(far == 0 ? d : d - b * c / far));
  }

  /** One QR step with the last two eigenvalues as shifts; odd shifts break a cycle. */
  private static void sweep(double[][] h, int first, int last, boolean odd) {
    double kick = Math.abs(h[last][last - 1]) + Math.abs(h[last - 1][last - 2]);
    double a = odd ? h[last][last] + 0.75 * kick : h[last - 1][last - 1];
    double d = odd ? a : h[last][last];
    double cross = odd ? -0.4 * kick * kick : h[last][last - 1] * h[last - 1][last];
    double top = h[first][first];
    double below = h[first + 1][first];
    double x = ((top - a) * (top - d) - cross) / below + h[first][first + 1];
    double y = (h[first + 1][first + 1] - a) + (top - d);
    double z = h[first + 2][first + 1];
    for (int k = first; k < last; k++) {
      boolean three = k + 2 <= last;
      if (k > first) {
        x = h[k][k - 1];
        y = h[k + 1][k - 1];
        z = three ? h[k + 2][k - 1] : 0;
      }
      double size = Math.abs(x) + Math.abs(y) + Math.abs(z);
      if (size > 0) {
        x /= size;
        y /= size;
        z /= size;
        double length = Math.copySign(Math.sqrt(x * x + y * y + z * z), x);
        if (k > first) {
          h[k][k - 1] = -length * size;
          h[k + 1][k - 1] = 0;
          h[three ? k + 2 : k + 1][k - 1] = 0;
        }
        reflect(h, first, last, k, 1 + x / length, y / (x + length), z / (x + length));
      }
    }
  }

  /** Applies I − weight·vvᵀ from both sides, where v is (1, second, third) from place k on. */
  private static void reflect(
      double[][] h, int first, int last, int k, double weight, double second, double third) {
    // In the last step the third entry is 0, and any place serves for it.
    int end = Math.min(k + 2, last);
    double[] upper = h[k];
    double[] middle = h[k + 1];
    double[] lower = h[end];
    for (int j = k; j <= last; j++) {
      double share = weight * (upper[j] + second * middle[j] + third * lower[j]);
      upper[j] -= share;
      middle[j] -= share * second;
      lower[j] -= share * third;
    }
    for (int i = Math.min(k + 3, last); i >= first; i--) {
      double[] row = h[i];
      double share = weight * (row[k] + second * row[k + 1] + third * row[end]);
      row[k] -= share;
      row[k + 1] -= share * second;
      row[end] -= share * third;
    }
  }
}

package org.fracepi.analysis.internal.nextgeneration;

import java.util.List;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.fracepi.analysis.internal.Matrices;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Suggestions;

/**
 * The matrices F and V of van den Driessche and Watmough (2002), checked against their conditions.
 */
public final class NextGeneration {

  /** F, the rates of new infections. */
  public final RealMatrix infections;

  /** V, the rates of all other changes. */
  public final RealMatrix transitions;

  /** V⁻¹: entry (j, i) is the time spent in j by someone who starts in i. */
  public final RealMatrix stays;

  /** The spectral radius of F·V⁻¹. */
  public final double radius;

  NextGeneration(List<String> names, double[][] f, double[][] v) {
    if (!Matrices.isFinite(f) || !Matrices.isFinite(v)) {
      throw new NoAnswerException(
          "The rates have no finite derivative where infections are few, so the next-generation"
              + " method does not apply. Look for a root or a power below 1 of an infected"
              + " compartment, or a division by an empty one.");
    }
    for (int j = 0; j < v.length; j++) {
      for (int i = 0; i < v.length; i++) {
        if (f[i][j] < 0 || (i != j && v[i][j] > 0)) {
          throw new NoAnswerException(
              "The next-generation method does not apply: more "
                  + names.get(j)
                  + " makes "
                  + names.get(i)
                  + " fall, which no infection or progression does. Check the signs and values in"
                  + " the rates of "
                  + names.get(i)
                  + ".");
        }
      }
      if (v[j][j] <= 0) {
        throw new NoAnswerException(
            "V is "
                + (v[j][j] == 0 ? "singular" : "not stable")
                + ": nobody leaves "
                + names.get(j)
                + " on balance, so an infection would last for ever. Give "
                + names.get(j)
                + " a way out, or take it off the infected line.");
      }
    }
    infections = new Array2DRowRealMatrix(f, false);
    transitions = new Array2DRowRealMatrix(v, false);
    List<Complex> decay = Matrices.eigenvalues(v);
    if (decay.stream()
        .anyMatch(
            rate ->
                rate.getReal()
                    <= 1e-13 * decay.stream().mapToDouble(Complex::abs).max().orElseThrow())) {
      throw new NoAnswerException(
          "V is singular or not stable: without any new infection, "
              + Suggestions.list(names)
              + " would never empty. Give them a way out, and write each infection as a flow from"
              + " an uninfected compartment.");
    }
    stays = new LUDecomposition(transitions, 1e-300).getSolver().getInverse();
    radius = Matrices.spectralRadius(infections.multiply(stays).getData());
  }
}

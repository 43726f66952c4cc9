package org.fracepi.analysis;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.fracepi.analysis.internal.Matrices;
import org.fracepi.analysis.internal.algebra.Eigenvalues;
import org.fracepi.analysis.internal.equilibrium.Linearisation;
import org.fracepi.model.Derivative;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;

/**
 * Local stability of an equilibrium. With one order α it is Matignon's criterion: every eigenvalue
 * of the Jacobian has |arg λ| > απ/2. With unequal orders it is that of Deng, Li and Lü (2007):
 * det(diag(s^α) − J) has no root with Re s ≥ 0.
 */
public final class Stability {
  /** What the linearisation says. */
  public enum Verdict {
    STABLE,
    UNSTABLE,
    UNDECIDED
  }

  private final Model model;
  private final Derivative caputo;
  private final double[][] jacobian;
  private final int neutral;
  private final int[] kept;
  private final boolean inContinuum;
  private final List<Complex> deciding;
  private final boolean hasZero;
  private final Verdict verdict;

  Stability(Linearisation near) {
    model = near.model;
    caputo = model.caputo("The stability criterion");
    jacobian = near.jacobian;
    neutral = near.laws.size();
    inContinuum = near.inContinuum;
    kept = near.kept;
    boolean smooth = Matrices.isFinite(jacobian);
    List<Complex> bySize =
        smooth
            ? Eigenvalues.of(jacobian).stream()
                .sorted(Comparator.comparingDouble(Complex::abs))
                .skip(neutral)
                .toList()
            : List.of();
    double zero =
        1e-12
            * Math.max(
                bySize.stream().mapToDouble(Complex::abs).max().orElse(0),
                IntStream.range(0, jacobian.length)
                    .mapToDouble(i -> Math.abs(jacobian[i][i]))
                    .max()
                    .orElse(0));
    deciding =
        bySize.stream()
            .map(value -> value.abs() <= zero ? Complex.ZERO : value)
            .sorted(
                Comparator.comparingDouble((Complex value) -> -value.getReal())
                    .thenComparingDouble(value -> -value.getImaginary()))
            .toList();
    hasZero = deciding.contains(Complex.ZERO);
    verdict = !smooth ? Verdict.UNDECIDED : caputo.hasOneOrder() ? byMatignon() : atUnequalOrders();
  }

  /** Returns stable, unstable or undecided, at the model's orders. */
  public Verdict verdict() {
    return verdict;
  }

  /**
   * Returns all eigenvalues of the Jacobian: those that decide, rightmost first, then the neutral
   * zeros.
   */
  public List<Complex> eigenvalues() {
    return Stream.concat(deciding.stream(), Collections.nCopies(neutral, Complex.ZERO).stream())
        .toList();
  }

  /**
   * Returns the common order below which the equilibrium is stable: the smallest 2·|arg λ|/π.
   *
   * @throws NoAnswerException if there is no linearisation, or a zero eigenvalue leaves it open
   */
  public double criticalOrder() {
    if (!Matrices.isFinite(jacobian) || (hasZero && smallestAngle() > 0)) {
      throw new NoAnswerException(explanation());
    }
    return smallestAngle();
  }

  /** Returns the model that was linearised. */
  public Model model() {
    return model;
  }

  /** Returns the verdict and its reason, in words. */
  public String explanation() {
    if (!Matrices.isFinite(jacobian)) {
      return "Undecided: the rates have no finite derivative here, so there is no linearisation.";
    }
    String zeros =
        neutral == 0
            ? ""
            : " "
                + neutral
                + (neutral == 1 ? " zero eigenvalue comes" : " zero eigenvalues come")
                + " from "
                + (inContinuum
                    ? "the continuum of disease-free states: a disturbed run can end at another of"
                        + " them."
                    : "conserved totals, which a run cannot leave.");
    return (caputo.hasOneOrder() ? explainOneOrder() : explainUnequalOrders()) + zeros;
  }

  private String explainOneOrder() {
    String order = " at order " + Numbers.format(caputo.order());
    String critical = Numbers.format(smallestAngle(), 7);
    return switch (verdict) {
      case STABLE ->
          "Stable"
              + order
              + ": the critical order is "
              + critical
              + (smallestAngle() > 1 ? ", above every order that a model can have." : ".");
      case UNSTABLE ->
          smallestAngle() == 0
              ? "Unstable at every order: an eigenvalue is real and positive."
              : "Unstable"
                  + order
                  + ": it is stable only below the critical order "
                  + critical
                  + ".";
      case UNDECIDED ->
          "Undecided"
              + order
              + ": an eigenvalue "
              + (hasZero ? "is 0, as at R0 = 1," : "lies on the edge of the sector,")
              + " so nonlinear terms decide. Change a parameter slightly, or simulate.";
    };
  }

  private String explainUnequalOrders() {
    return switch (verdict) {
      case STABLE ->
          "Stable at these unequal orders: det(diag(s^α) − J) has no root in the right half-plane.";
      case UNSTABLE ->
          "Unstable at these unequal orders: det(diag(s^α) − J) has a root in the right"
              + " half-plane.";
      case UNDECIDED ->
          "Undecided: Matignon's criterion needs one order, and that for unequal orders does not"
              + " apply with a zero eigenvalue or a root on the imaginary axis. Use one order, or"
              + " simulate.";
    };
  }

  private double smallestAngle() {
    return deciding.stream()
        .filter(value -> value.abs() > 0)
        .mapToDouble(value -> 2 * Math.abs(value.getArgument()) / Math.PI)
        .min()
        .orElse(2);
  }

  private Verdict byMatignon() {
    double margin = smallestAngle() - caputo.order();
    return margin < -1e-10
        ? Verdict.UNSTABLE
        : margin <= 1e-10 || hasZero ? Verdict.UNDECIDED : Verdict.STABLE;
  }

  /** The determinant is a product over blocks, so one unstable block settles it. */
  private Verdict atUnequalOrders() {
    List<Verdict> verdicts =
        Matrices.blocks(jacobian.length, (i, j) -> jacobian[i][j] != 0).stream()
            .map(
                block ->
                    RightHalfPlane.verdict(
                        Matrices.part(jacobian, block, block),
                        Arrays.stream(block)
                            .mapToDouble(i -> caputo.order(model.compartments().get(kept[i])))
                            .toArray()))
            .toList();
    return verdicts.contains(Verdict.UNSTABLE)
        ? Verdict.UNSTABLE
        : neutral > 0 || hasZero || verdicts.contains(Verdict.UNDECIDED)
            ? Verdict.UNDECIDED
            : Verdict.STABLE;
  }

  @Override
  public String toString() {
    return explanation()
        + "\nEigenvalues: "
        + Suggestions.list(eigenvalues().stream().map(Stability::format).toList());
  }

  /**
   * Returns a complex number as text.
   *
   * @hidden
   */
  public static String format(Complex value) {
    return Numbers.format(value.getReal())
        + (value.getImaginary() == 0
            ? ""
            : (value.getImaginary() > 0 ? " + " : " - ")
                + Numbers.format(Math.abs(value.getImaginary()))
                + "i");
  }
}

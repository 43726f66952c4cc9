package org.fracepi.analysis;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.fracepi.analysis.internal.equilibrium.Linearisation;
import org.fracepi.analysis.internal.stability.Characteristic;
import org.fracepi.analysis.internal.stability.RightHalfPlane;
import org.fracepi.expression.Names;
import org.fracepi.model.Model;
import org.fracepi.model.internal.structure.DelayedConservation;
import org.fracepi.solver.internal.Coefficients;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;
import org.fracepi.support.internal.linear.Eigenvalues;
import org.fracepi.support.internal.linear.Matrices;

/**
 * Local stability of an equilibrium. With one order α it is Matignon's criterion: every eigenvalue
 * λ of the Jacobian has |arg λ| > απ/2. Atangana-Baleanu's derivative asks that of dλ/(1 − cλ), and
 * Caputo-Fabrizio's that this has a negative real part, where c = (1 − α)/B and d = α/B. With
 * unequal orders or delays it is that of Deng, Li and Lü (2007): the characteristic equation has no
 * root with Re s ≥ 0. A fractal-fractional derivative has no criterion below order 1.
 */
public final class Stability {
  /** What the linearisation says. */
  public enum Verdict {
    STABLE,
    UNSTABLE,
    UNDECIDED
  }

  /** What the verdict rests on. */
  private enum Basis {
    NO_LINEARISATION,
    NO_CRITERION,
    EIGENVALUES,
    ROOTS
  }

  private final Linearisation near;
  private final StabilityCriterion criterion;
  private final Basis basis;
  private final boolean delayed;
  private final List<Complex> deciding;
  private final boolean hasZero;

  /** For each block, the number of roots in the right half-plane, if those were counted. */
  private final List<OptionalInt> roots;

  private final Verdict verdict;

  Stability(Linearisation near) {
    this.near = near;
    criterion = new StabilityCriterion(near.model);
    double[][] jacobian = near.jacobian();
    Linearisation.Delayed parts = near.delayed(jacobian);
    delayed = parts.delays().length > 1;
    boolean smooth = Arrays.stream(parts.jacobians()).allMatch(Matrices::isFinite);
    deciding = smooth ? deciding(jacobian, near.laws.size()) : List.of();
    hasZero = deciding.contains(Complex.ZERO);
    if (!smooth || !criterion.exists(delayed)) {
      basis = smooth ? Basis.NO_CRITERION : Basis.NO_LINEARISATION;
    } else {
      basis = delayed || !criterion.hasOneOrder() ? Basis.ROOTS : Basis.EIGENVALUES;
    }
    roots = basis == Basis.ROOTS ? countRoots(parts) : List.of();
    verdict =
        switch (basis) {
          case NO_LINEARISATION, NO_CRITERION -> Verdict.UNDECIDED;
          case EIGENVALUES -> byEigenvalues();
          case ROOTS -> byRoots();
        };
  }

  /** Returns stable, unstable or undecided, for the model's derivative, orders and delays. */
  public Verdict verdict() {
    return verdict;
  }

  /**
   * Returns all eigenvalues of the Jacobian, with any delays taken as 0: those that decide,
   * rightmost first, then the neutral zeros.
   */
  public List<Complex> eigenvalues() {
    return Stream.concat(
            deciding.stream(), Collections.nCopies(near.laws.size(), Complex.ZERO).stream())
        .toList();
  }

  /**
   * Returns the common order below which the equilibrium is stable: the smallest 2·|arg λ|/π. With
   * another derivative, a delay, or rates written with the order, it comes from trying the orders
   * from 0.05 to 1, and is infinite if all are stable.
   *
   * @throws NoAnswerException if there is no linearisation or criterion, a zero eigenvalue leaves
   *     it open, or the stable orders are not those below one value
   */
  public double criticalOrder() {
    if (basis == Basis.NO_LINEARISATION || (hasZero && smallestAngle() > 0 && isMatignon())) {
      throw new NoAnswerException(explanation());
    }
    if (isMatignon()) {
      return smallestAngle();
    }
    if (!canScan()) {
      throw new NoAnswerException("The critical order is withheld. " + whyNoScan());
    }
    OrderScan scan = new OrderScan(near, criterion.order());
    return scan.criticalOrder()
        .orElseThrow(
            () -> new NoAnswerException("This equilibrium has no one critical order. " + scan));
  }

  /** Returns the model that was linearised. */
  public Model model() {
    return near.model;
  }

  /** Returns the verdict and its reason, in words. */
  public String explanation() {
    return switch (basis) {
      case NO_LINEARISATION ->
          "Undecided: the rates have no finite derivative here, so there is no linearisation.";
      case NO_CRITERION ->
          "Undecided: the fractal factor makes the equations change with time, and no criterion is"
              + " known for them "
              + (delayed ? "with a delay" : "below order 1")
              + ". Simulate, or use the Caputo derivative.";
      case EIGENVALUES -> explainEigenvalues() + remarks();
      case ROOTS -> explainRoots() + remarks();
    };
  }

  /**
   * Returns the equation that sets the region of unstable eigenvalues, if eigenvalues decide.
   *
   * @hidden
   */
  public Optional<Coefficients> region() {
    return basis == Basis.EIGENVALUES ? Optional.of(criterion.memory(0)) : Optional.empty();
  }

  /**
   * Returns whether a delay takes part in the linearisation.
   *
   * @hidden
   */
  public boolean isDelayed() {
    return delayed;
  }

  /** Whether an eigenvalue is 0 that no conserved total accounts for. */
  boolean isDegenerate() {
    return hasZero;
  }

  /** The number of real, positive eigenvalues. It changes where one passes through 0. */
  long positiveEigenvalues() {
    return deciding.stream()
        .filter(value -> value.getReal() > 0 && value.getImaginary() == 0)
        .count();
  }

  /**
   * Whether a complex pair, and nothing else, makes this unstable, given a stable state that
   * differs from it by very little.
   */
  boolean oscillatesUnlike(Stability stable) {
    if (positiveEigenvalues() != stable.positiveEigenvalues()) {
      return false;
    }
    if (basis == Basis.ROOTS) {
      return rootsFound() % 2 == 0;
    }
    Coefficients memory = criterion.memory(0);
    return deciding.stream()
        .filter(value -> value.abs() > 0 && memory.angle(value) < memory.power())
        .allMatch(value -> value.getImaginary() != 0);
  }

  /** Whether it counts as stable only since a real eigenvalue lies beyond the unstable region. */
  boolean isStableByFault() {
    return verdict == Verdict.STABLE
        && !delayed
        && smallestAngle() == 0
        && Arrays.stream(near.kept).anyMatch(i -> criterion.memory(i).instant() > 0);
  }

  /** Without the zeros of conserved totals, and with rounding taken for 0. */
  private static List<Complex> deciding(double[][] jacobian, int neutral) {
    List<Complex> bySize =
        Eigenvalues.of(jacobian).stream()
            .sorted(Comparator.comparingDouble(Complex::abs))
            .skip(neutral)
            .toList();
    double zero =
        1e-12
            * DoubleStream.concat(
                    bySize.stream().mapToDouble(Complex::abs),
                    IntStream.range(0, jacobian.length).mapToDouble(i -> Math.abs(jacobian[i][i])))
                .max()
                .orElse(0);
    return bySize.stream()
        .map(value -> value.abs() <= zero ? Complex.ZERO : value)
        .sorted(
            Comparator.comparingDouble((Complex value) -> -value.getReal())
                .thenComparingDouble(value -> -value.getImaginary()))
        .toList();
  }

  private boolean isMatignon() {
    return criterion.isCaputo() && !delayed && !near.model.usesOrder();
  }

  private double smallestAngle() {
    return smallestAngle(Coefficients.ORDINARY);
  }

  private double smallestAngle(Coefficients memory) {
    return deciding.stream()
        .filter(value -> value.abs() > 0)
        .mapToDouble(memory::angle)
        .min()
        .orElse(2);
  }

  private Verdict byEigenvalues() {
    Coefficients memory = criterion.memory(0);
    double margin = smallestAngle(memory) - memory.power();
    return margin < -1e-10
        ? Verdict.UNSTABLE
        : margin <= 1e-10 || hasZero ? Verdict.UNDECIDED : Verdict.STABLE;
  }

  private List<OptionalInt> countRoots(Linearisation.Delayed parts) {
    Map<Integer, double[]> totals = new HashMap<>();
    near.laws.stream()
        .filter(criterion::conserves)
        .forEach(
            law ->
                totals.put(
                    Arrays.binarySearch(near.kept, law.own), Numbers.pick(law.weights, near.kept)));
    Coefficients[] memories =
        Arrays.stream(near.kept).mapToObj(criterion::memory).toArray(Coefficients[]::new);
    return Characteristic.blocks(memories, parts.delays(), parts.jacobians(), totals).stream()
        .map(RightHalfPlane::roots)
        .toList();
  }

  private int rootsFound() {
    return roots.stream().mapToInt(count -> count.orElse(0)).sum();
  }

  /** One unstable block settles it, unless its root may be a zero that rounding has moved. */
  private Verdict byRoots() {
    long zeros =
        Collections.frequency(deciding, Complex.ZERO)
            + near.laws.stream().filter(law -> !criterion.conserves(law)).count();
    long uncounted = roots.stream().filter(OptionalInt::isEmpty).count();
    if (rootsFound() > Math.max(0, zeros - uncounted)) {
      return Verdict.UNSTABLE;
    }
    return zeros + uncounted > 0 ? Verdict.UNDECIDED : Verdict.STABLE;
  }

  private String explainEigenvalues() {
    String order = " at order " + Numbers.format(criterion.order());
    Coefficients memory = criterion.memory(0);
    String region = memory.instant() == 0 ? "sector" : "region";
    if (verdict == Verdict.UNDECIDED) {
      return "Undecided%s: an eigenvalue %s, so nonlinear terms decide. Change a parameter slightly, or simulate."
          .formatted(order, hasZero ? "is 0, as at R0 = 1" : "lies on the edge of the " + region);
    }
    boolean stable = verdict == Verdict.STABLE;
    if (!isMatignon()) {
      return (stable ? "Stable" : "Unstable")
          + order
          + (stable ? ": no" : ": an")
          + " eigenvalue lies in the unstable "
          + region
          + (memory.instant() == 0
              ? "."
              : " of the %s derivative, which reaches from 0 to %s = %s."
                  .formatted(
                      criterion.kind(), reach(near.model), Numbers.format(1 / memory.instant())));
    }
    String critical = Numbers.format(smallestAngle(), 7);
    if (stable) {
      return "Stable%s: the critical order is %s%s."
          .formatted(
              order,
              critical,
              smallestAngle() > 1 ? ", above every order that a model can have" : "");
    }
    return smallestAngle() == 0
        ? "Unstable at every order: an eigenvalue is real and positive."
        : "Unstable%s: it is stable only below the critical order %s.".formatted(order, critical);
  }

  private String explainRoots() {
    String setting =
        (criterion.hasOneOrder()
                ? " at order " + Numbers.format(criterion.order())
                : " at these unequal orders")
            + (delayed ? ", with its delays: " : ": ")
            + (criterion.isCaputo() && !delayed
                ? "det(diag(s^α) − J)"
                : "the characteristic equation");
    boolean whole = roots.stream().allMatch(OptionalInt::isPresent);
    return switch (verdict) {
      case STABLE -> "Stable" + setting + " has no root in the right half-plane.";
      case UNSTABLE ->
          "Unstable%s has %s%s in the right half-plane."
              .formatted(
                  setting,
                  whole ? "" : "at least ",
                  rootsFound() == 1 ? "1 root" : rootsFound() + " roots");
      case UNDECIDED ->
          "Undecided: %s, and the roots of the characteristic equation cannot be counted %s. %s"
              .formatted(
                  delayed
                      ? "with a delay the eigenvalues do not decide"
                      : "Matignon's criterion needs one order",
                  obstacle(),
                  delayed
                      ? "Change a parameter slightly, or simulate."
                      : "Use one order, or simulate.");
    };
  }

  private String obstacle() {
    if (hasZero || !near.laws.stream().allMatch(criterion::conserves)) {
      return "with a zero eigenvalue";
    }
    if (near.kept.length > RightHalfPlane.MOST_SIZE) {
      return "for over " + RightHalfPlane.MOST_SIZE + " linked compartments";
    }
    return "with a root on the imaginary axis"
        + (delayed ? ", or a delayed term that stays strong at high frequencies" : "");
  }

  /** The name of the unstable region's far end: 1/c, unless the model has a c of its own. */
  static String reach(Model model) {
    return "1/"
        + Stream.of("c", "κ", "χ", "ζ")
            .filter(letter -> !model.declares(Names.plain(letter)))
            .findFirst()
            .orElse("c*");
  }

  private String remarks() {
    StringBuilder text = new StringBuilder();
    if (isStableByFault()) {
      text.append(
          " Do not trust this: an eigenvalue is real and positive, so a disturbance grows in the"
              + " ordinary and in the Caputo model. That a real eigenvalue above "
              + reach(near.model)
              + " counts as"
              + " stable is a fault of this derivative.");
    }
    if (near.model.usesOrder()) {
      text.append(" The model is written with the order, so this state can move with it. ")
          .append(canScan() ? new OrderScan(near, criterion.order()) : whyNoScan());
    }
    int neutral = near.laws.size();
    if (neutral > 0) {
      text.append(' ')
          .append(neutral)
          .append(neutral == 1 ? " zero eigenvalue comes from " : " zero eigenvalues come from ")
          .append(
              near.inContinuum
                  ? "the continuum of disease-free states: a disturbed run can end at another of"
                      + " them."
                  : "conserved totals, which a run cannot leave.");
    }
    return text.toString();
  }

  private boolean canScan() {
    return whyNoScan().isEmpty();
  }

  private String whyNoScan() {
    if (criterion.isFractal()) {
      return "A fractal-fractional derivative has no criterion below order 1.";
    }
    return near.kept.length > OrderScan.MOST_COMPARTMENTS
            || (near.endemic && DelayedConservation.affects(near.model, near.laws))
        ? "Follow it with bifurcation over \"order\"."
        : "";
  }

  @Override
  public String toString() {
    return explanation() + "\n" + eigenvalueText();
  }

  /**
   * Returns the eigenvalues as a labelled list, cut short if they are many.
   *
   * @hidden
   */
  public String eigenvalueText() {
    return (delayed ? "Eigenvalues without the delays: " : "Eigenvalues: ")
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

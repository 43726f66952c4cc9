package org.fracepi.analysis;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.apache.commons.math3.util.MathArrays;
import org.fracepi.analysis.internal.equilibrium.DiseaseFree;
import org.fracepi.analysis.internal.symbolic.StateTerms;
import org.fracepi.expression.Compiled;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Printer;
import org.fracepi.expression.internal.algebra.Work;
import org.fracepi.model.Derivative;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Progress;
import org.fracepi.support.Suggestions;

/**
 * Tries a Lyapunov function L at states of the feasible region. For convex L, D^α L is at most
 * ∇L·f, so it checks that L ≥ 0, that L is convex, and that ∇L·f ≤ 0. This is evidence only. Random
 * states of a large model are all alike, so a share of them is drawn towards the initial state and
 * the disease-free one, where an outbreak starts.
 */
public final class LyapunovCheck {
  private static final int SAMPLES = 20_000;

  /** The states, spread evenly, at which L must exceed its value at the equilibrium. */
  private static final int INSIDE = 500;

  /** The derivative in a model with more compartments is not written out. */
  private static final int MOST_WRITTEN = 24;

  private final Model model;
  private final Derivative caputo;
  private final Expr function;
  private final FeasibleRegion region;
  private final Map<String, String> counterexamples = new LinkedHashMap<>();
  private int rising;

  /**
   * Checks a formula in the model's names.
   *
   * @throws IllegalArgumentException if the formula cannot be read, or uses no compartment
   * @throws NoAnswerException if the orders differ, the rates or the formula depend on time, or the
   *     formula singles out no equilibrium
   */
  public LyapunovCheck(Model model, String formula, long seed) {
    this.model = model;
    caputo = model.caputo("The Lyapunov check");
    function = model.formula(formula);
    Set<String> inputs = model.equations().with(List.of(function)).inputs();
    if (model.dependsOnTime() || inputs.contains(Expr.TIME) || !caputo.hasOneOrder()) {
      throw new NoAnswerException(
          "The check needs one order for all compartments, and rates and a function that do not"
              + " depend on t. Otherwise ∇L·f says nothing about the derivative of L.");
    }
    if (Collections.disjoint(inputs, model.compartments())) {
      throw new IllegalArgumentException(
          "The function '"
              + formula
              + "' uses no compartment. Write it in terms of them, such as E + 2*I.");
    }
    region = new FeasibleRegion(model);
    Compiled.Bound candidate = model.compile(List.of(function));
    Compiled.Bound rates = model.rates();
    SplittableRandom random = new SplittableRandom(seed);
    List<double[]> anchors = anchors();
    try (Progress progress = new Progress("Sampling")) {
      for (int k = 0; k < SAMPLES; k++) {
        progress.update(k / (double) SAMPLES);
        double[] state = region.sample(random);
        if (k % 4 == 0) {
          double[] anchor = anchors.get(k / 4 % anchors.size());
          double share = Math.pow(10, random.nextDouble(-4, 0));
          Arrays.setAll(state, i -> anchor[i] + share * (state[i] - anchor[i]));
        }
        test(candidate, rates, state, region.sample(random));
      }
    }
    if (holds() && !singlesOutAnEquilibrium(candidate, random)) {
      throw new NoAnswerException(
          ("The function '%s' never rises, but it does not single out an equilibrium, so that shows"
                  + " nothing. Give one that is least at the equilibrium and larger away from it,"
                  + " such as a weighted sum of the infected compartments.")
              .formatted(formula));
    }
  }

  /** Returns whether no counterexample was found. */
  public boolean holds() {
    return counterexamples.isEmpty();
  }

  /** Returns the model that was checked. */
  public Model model() {
    return model;
  }

  /**
   * Returns the function as a tree, for display.
   *
   * @hidden
   */
  public Expr function() {
    return function;
  }

  /**
   * Returns ∇L·f in the model's language, which is the derivative of L at order 1, and at least
   * that of a convex L below.
   *
   * @throws NoAnswerException if it is too long to be of use
   */
  public String derivative() {
    return Printer.text(
        rate()
            .orElseThrow(() -> new NoAnswerException("The derivative is too long to write out.")));
  }

  /**
   * Returns ∇L·f as a tree, if it is short and agrees with the numbers.
   *
   * @hidden
   */
  public Optional<Expr> rate() {
    if (model.compartments().size() > MOST_WRITTEN) {
      return Optional.empty();
    }
    try {
      Expr rate = Work.limited(300_000, () -> StateTerms.rateOf(model, function));
      if (Printer.text(rate).length() > 1500) {
        return Optional.empty();
      }
      double[] state = region.inside(new SplittableRandom(1));
      double[] terms =
          MathArrays.ebeMultiply(
              model.compile(List.of(function)).jacobianAt(0, state)[0], model.rates().at(0, state));
      double gap = model.compile(List.of(rate)).at(0, state)[0] - Arrays.stream(terms).sum();
      return Optional.of(rate).filter(unused -> Math.abs(gap) <= 1e-8 * Numbers.largest(terms));
    } catch (NoAnswerException tooLarge) {
      return Optional.empty();
    }
  }

  /** A state of a continuum lacks those who start infected, and so lies outside the region. */
  private List<double[]> anchors() {
    try {
      DiseaseFree rest = new DiseaseFree(model, DiseaseFree.lawsOf(model));
      if (!rest.inContinuum && region.contains(rest.state)) {
        return List.of(model.initialState(), rest.state);
      }
    } catch (NoAnswerException none) {
      // The initial state serves alone.
    }
    return List.of(model.initialState());
  }

  /** Whether L varies, and is lower at some equilibrium than inside the region. */
  private boolean singlesOutAnEquilibrium(Compiled.Bound candidate, SplittableRandom random) {
    double[] values = new double[INSIDE];
    Arrays.setAll(values, k -> candidate.at(0, region.inside(random))[0]);
    Arrays.sort(values);
    // One or two may be at the equilibrium by chance, as far as rounding tells.
    double low = values[2] * (1 - 1e-11);
    if (!(low > 0 && values[INSIDE - 1] * (1 - 1e-10) > low)) {
      return false;
    }
    double[] healthy = model.initialState();
    model.infected().forEach(name -> healthy[model.indexOf(name)] = 0);
    if (candidate.at(0, healthy)[0] == 0 && !model.infected().isEmpty()) {
      return true;
    }
    try {
      return new Equilibria(model).stream().anyMatch(rest -> candidate.at(0, rest.state)[0] < low);
    } catch (NoAnswerException noneKnown) {
      return values[0] < low;
    }
  }

  private void test(
      Compiled.Bound candidate, Compiled.Bound rates, double[] state, double[] other) {
    double value = candidate.at(0, state)[0];
    double[] gradient = candidate.jacobianAt(0, state)[0];
    double[] rate = rates.at(0, state);
    double change = Numbers.dot(gradient, rate);
    double size = Math.abs(value) + Numbers.largest(MathArrays.ebeMultiply(gradient, state));
    double otherValue = candidate.at(0, other)[0];
    double tangent = Numbers.dot(gradient, MathArrays.ebeSubtract(other, state));
    if (!Double.isFinite(value + change)) {
      note("L or its rate is not finite", state);
    } else if (value < -1e-9 * size) {
      note("L is negative", state);
    }
    if (change > 1e-9 * Numbers.largest(MathArrays.ebeMultiply(gradient, rate))) {
      rising++;
      note("∇L·f is positive", state);
    }
    if (caputo.order() < 1
        && otherValue
            < value + tangent - 1e-9 * (size + Math.abs(tangent) + Math.abs(otherValue))) {
      note("L is not convex, which orders below 1 need,", state);
    }
  }

  private void note(String fault, double[] state) {
    counterexamples.computeIfAbsent(
        fault,
        unused ->
            Suggestions.list(
                model.compartments().stream()
                    .map(name -> name + " = " + Numbers.format(state[model.indexOf(name)], 3))
                    .toList()));
  }

  @Override
  public String toString() {
    String where = SAMPLES + " sampled states with " + region;
    if (holds()) {
      return "L ≥ 0 and ∇L·f ≤ 0 at all "
          + where
          + ". This is evidence that L is a Lyapunov function, not a proof.";
    }
    return "L fails the check: "
        + counterexamples.entrySet().stream()
            .map(fault -> fault.getKey() + " at " + fault.getValue())
            .collect(Collectors.joining("; "))
        + ". It rises at "
        + rising
        + " of "
        + where
        + ". That does not make the equilibrium unstable.";
  }
}

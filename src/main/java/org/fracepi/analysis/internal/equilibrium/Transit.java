package org.fracepi.analysis.internal.equilibrium;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.util.MathArrays;
import org.fracepi.analysis.internal.stability.Characteristic;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;

/**
 * Totals that members leave and, after a delay, return to, as in D R = γI − γI(t − τ). Such a total
 * looks conserved at a constant state. At order 1 what is conserved is the total plus those on
 * their way, here R − γ∫I over the last τ, so the state at rest depends on the history.
 */
public final class Transit {
  private Transit() {}

  /** Returns whether some of the totals lose members to a delay for a while. */
  public static boolean affects(Model model, List<Conservation.Law> laws) {
    if (!model.hasDelays() || laws.isEmpty()) {
      return false;
    }
    double[][][] jacobians = model.delayJacobians(Samples.typical(model, new SplittableRandom(1)));
    return laws.stream().anyMatch(law -> Numbers.largest(onTheirWay(model, law, jacobians)) > 0);
  }

  /**
   * Returns the laws that hold between the start and a state at rest.
   *
   * @param share for a law, how much of what is on its way stays missing from it
   * @throws NoAnswerException if those on their way are not in proportion to the compartments, or
   *     the history is too rough to add up
   */
  public static Conservation atRest(
      Model model, Conservation totals, ToDoubleFunction<Conservation.Law> share) {
    if (!affects(model, totals.laws)) {
      return totals;
    }
    SplittableRandom random = new SplittableRandom(1);
    double[][][] here = model.delayJacobians(Samples.typical(model, random));
    double[][][] there = model.delayJacobians(Samples.typical(model, random));
    List<Conservation.Law> laws = new ArrayList<>();
    for (Conservation.Law law : totals.laws) {
      double[] extra = onTheirWay(model, law, here);
      double missing = share.applyAsDouble(law);
      if (missing == 0 || Numbers.largest(extra) == 0) {
        laws.add(law);
        continue;
      }
      double gain = missing * fromHistory(model, law, 32);
      double change = Numbers.largest(MathArrays.ebeSubtract(extra, onTheirWay(model, law, there)));
      if (!(change <= 1e-12 * Numbers.largest(extra)
          && Math.abs(gain - missing * fromHistory(model, law, 47))
              <= 1e-10 * (Samples.scale(model) + Math.abs(gain)))) {
        throw new NoAnswerException(
            "Endemic states were not sought. The total that holds %s loses members and gets them back after a delay, so the states at rest form a continuum, and the history chooses among them. Add births and deaths, or simulate."
                .formatted(model.compartments().get(law.own)));
      }
      laws.add(
          new Conservation.Law(
              law.own, MathArrays.ebeAdd(law.weights, MathArrays.scale(missing, extra)), gain));
    }
    return totals.with(laws);
  }

  /** The gradient of the number on their way: each delay times its part of the total's rate. */
  private static double[] onTheirWay(Model model, Conservation.Law law, double[][][] jacobians) {
    double[] sum = new double[law.weights.length];
    double[] delays = model.delays();
    for (int k = 0; k < delays.length; k++) {
      double[] part = Characteristic.weighted(law.weights, jacobians[k + 1]);
      sum = MathArrays.ebeAdd(sum, MathArrays.scale(delays[k], part));
    }
    return sum;
  }

  /** How many more arrive from the history than if it had been the initial state throughout. */
  private static double fromHistory(Model model, Conservation.Law law, int nodes) {
    double[] initial = model.initialState();
    DoubleFunction<double[]> rates = model.along(model.equations().results(), t -> initial);
    double sum = 0;
    double from = 0;
    for (double to :
        Arrays.stream(model.delays()).filter(tau -> tau > 0).sorted().distinct().toArray()) {
      sum +=
          new GaussIntegratorFactory()
              .legendre(nodes, from, to)
              .integrate(t -> Numbers.dot(law.weights, rates.apply(t)));
      from = to;
    }
    return sum;
  }
}

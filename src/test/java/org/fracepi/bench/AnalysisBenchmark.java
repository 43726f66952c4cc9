package org.fracepi.bench;

import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.equilibria;
import static org.fracepi.FracEpi.prcc;
import static org.fracepi.FracEpi.r0;
import static org.fracepi.FracEpi.sensitivity;
import static org.fracepi.FracEpi.simulate;

import java.util.Random;
import org.fracepi.analysis.Equilibrium;
import org.fracepi.model.BuiltIns;
import org.fracepi.model.Model;
import org.fracepi.support.Parallel;

/** R0, equilibria and stability of each built-in model, and sampling on one thread and on two. */
public final class AnalysisBenchmark {
  private AnalysisBenchmark() {}

  public static void main(String[] arguments) {
    for (String name : BuiltIns.NAMES) {
      Model usual = builtIn(name);
      Random random = new Random(1);
      System.out.printf(
          "%s: %.2f ms%n",
          name,
          Timing.medianMilliseconds(
              () -> {
                // A model remembers what was found for it, so each round has a new one.
                Model model = usual.withOrder(random.nextDouble(0.79, 0.81));
                r0(model).formula().orElseThrow();
                equilibria(model).forEach(Equilibrium::isStable);
              }));
    }
    for (boolean chain : new boolean[] {true, false}) {
      Model large = new LargeModel(250, chain).fromText().withOrder(0.8);
      System.out.printf(
          "1,000 compartments, %s, first calls: R0 %.0f ms, sensitivity %.0f ms, equilibria %.0f"
              + " ms%n",
          chain ? "a chain" : "a full matrix",
          Timing.milliseconds(() -> r0(large).value()),
          Timing.milliseconds(() -> sensitivity(large).index("beta")),
          Timing.milliseconds(() -> equilibria(large).endemic().isStable()));
    }
    Model seqir = builtIn("seqir").withOrder(0.8);
    double[] times = new double[2];
    for (int threads = 2; threads >= 1; threads--) {
      System.setProperty(Parallel.THREADS, String.valueOf(threads));
      times[threads - 1] =
          Timing.medianMilliseconds(
              () ->
                  prcc(seqir, 10_000, 1, "peak", model -> simulate(model, 300).peak("I").value()));
    }
    System.out.printf(
        "10,000 solves: %.0f ms on one thread, %.0f ms on two, ratio %.2f%n",
        times[0], times[1], times[1] / times[0]);
  }
}

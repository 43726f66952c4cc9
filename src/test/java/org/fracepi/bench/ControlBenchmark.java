package org.fracepi.bench;

import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.optimalControl;
import static org.fracepi.FracEpi.simulate;

import java.util.stream.IntStream;
import org.fracepi.model.Model;

/** The best vaccination schedule against one run of its model, both once warm. */
public final class ControlBenchmark {
  private ControlBenchmark() {}

  public static void main(String[] arguments) {
    Model town =
        model(
            "compartments S = 990, I = 10, R = 0; parameters u = 0; S -> I : 4e-4*S*I; I -> R :"
                + " 0.1*I; S -> R : u*S");
    for (double order : new double[] {1, 0.8}) {
      Model model = town.withOrder(order);
      double run = milliseconds(20_001, () -> simulate(model, 60));
      double search =
          milliseconds(
              151,
              () ->
                  optimalControl(model, 60)
                      .varying("u", 0, 0.08)
                      .minimising("I + 20000*u^2")
                      .run());
      System.out.printf(
          "Order %s: %.0f ms, %.0f times one run of %.3f ms%n", order, search, search / run, run);
    }
  }

  private static double milliseconds(int rounds, Runnable job) {
    return IntStream.range(0, rounds)
        .mapToDouble(
            round -> {
              long start = System.nanoTime();
              job.run();
              return (System.nanoTime() - start) / 1e6;
            })
        .sorted()
        .toArray()[rounds / 2];
  }
}

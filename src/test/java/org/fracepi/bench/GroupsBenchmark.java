package org.fracepi.bench;

import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.simulate;

import org.fracepi.model.Model;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.runner.RunnerException;

/** Large models from their text at order 0.8, against the same equations by hand at order 1. */
@State(Scope.Benchmark)
public class GroupsBenchmark {
  @Param({"16 full", "64 full", "250 full", "64 chain", "250 chain"})
  public String groups = "";

  private LargeModel equations;
  private Model model;

  @Setup
  public void parse() {
    equations = new LargeModel(Integer.parseInt(groups.split(" ")[0]), groups.endsWith("chain"));
    model = equations.fromText().withOrder(0.8);
    System.out.printf("The first run: %.0f ms%n", Timing.milliseconds(this::fromText));
  }

  @Benchmark
  public Object fromText() {
    return simulate(model, 300);
  }

  @Benchmark
  public double[] byHand() {
    return equations.byHand(300, 1e-8);
  }

  public static void main(String[] arguments) throws RunnerException {
    Timing.jmh(GroupsBenchmark.class);
    for (int patches : new int[] {31, 62, 125, 250}) {
      Model stiff = new LargeModel(patches, true).fromText().with("sigma", 1e4).withOrder(0.8);
      System.out.printf(
          "A stiff chain of %d: %.0f ms%n",
          patches, Timing.medianMilliseconds(() -> simulate(stiff, 300)));
    }
  }
}

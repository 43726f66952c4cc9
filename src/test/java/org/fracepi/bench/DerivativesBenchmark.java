package org.fracepi.bench;

import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.model;

import org.fracepi.model.Model;
import org.fracepi.simulation.Trajectory;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.runner.RunnerException;

/** Each derivative on seqir, and the delayed-fear model with and without its delay. */
@State(Scope.Benchmark)
public class DerivativesBenchmark {
  private static final Model FEAR =
      model(
          """
          compartments S = 995, I = 5, R = 0; parameters tau = 14; order 0.8
          S -> I : 0.5*S*I/1000/(1 + 0.02*I(t - tau)); I -> R : 0.15*I; R -> S : 0.05*R
          """);

  @Param({
    "caputo",
    "caputo-fabrizio",
    "atangana-baleanu",
    "fractal-fractional, dimension 0.9",
    "0",
    "14"
  })
  public String derivativeOrDelay = "";

  private Model model;

  @Setup
  public void choose() {
    model =
        derivativeOrDelay.matches("\\d+")
            ? FEAR.with("tau", Double.parseDouble(derivativeOrDelay))
            : builtIn("seqir").withOrder(0.8).withDerivative(derivativeOrDelay);
  }

  @Benchmark
  public Object solve() {
    return new Trajectory(model, 300);
  }

  public static void main(String[] arguments) throws RunnerException {
    Timing.jmh(DerivativesBenchmark.class);
  }
}

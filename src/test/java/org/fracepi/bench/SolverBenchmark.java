package org.fracepi.bench;

import static org.fracepi.FracEpi.adamsBashforthMoulton;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.chart;
import static org.fracepi.FracEpi.collocation;
import static org.fracepi.FracEpi.save;
import static org.fracepi.FracEpi.simulate;

import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.DormandPrince853Integrator;
import org.fracepi.FracEpi;
import org.fracepi.Reference;
import org.fracepi.model.Model;
import org.fracepi.simulation.Trajectory;
import org.fracepi.solver.Solution;
import org.fracepi.solver.Solver;
import org.fracepi.view.Figure;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.runner.RunnerException;

/** The default solver against an ordinary one, and error against time for both Caputo solvers. */
@State(Scope.Benchmark)
public class SolverBenchmark {
  private static final Model SEQIR = builtIn("seqir").withOrder(0.8);

  @Benchmark
  public Object collocation300Days() {
    return simulate(SEQIR, 300, collocation(1e-8));
  }

  @Benchmark
  public Object collocation3000Days() {
    return simulate(SEQIR, 3000, collocation(1e-8));
  }

  @Benchmark
  public Object collocation30000Days() {
    return simulate(SEQIR, 30_000, collocation(1e-8));
  }

  @Benchmark
  public double[] dormandPrinceAtOrder1() {
    double[] state = {11081000, 399, 159, 54, 28, 12};
    new DormandPrince853Integrator(1e-12, 300, 1e-8, 1e-8)
        .integrate(new ByHand(), 0, state, 300, state);
    return state;
  }

  public static void main(String[] arguments) throws RunnerException {
    Timing.jmh(SolverBenchmark.class);
    Figure figure =
        chart("time for one solve (ms)", "relative error")
            .title("seqir at order 0.8 over 300 days")
            .logLog();
    figure =
        measure(
            figure,
            "collocation",
            Stream.of(1e-4, 1e-6, 3e-8, 1e-8, 1e-10).map(FracEpi::collocation).toList());
    figure =
        measure(
            figure,
            "Adams-Bashforth-Moulton",
            Stream.of(2, 8, 32, 128, 512)
                .map(perDay -> adamsBashforthMoulton(1.0 / perDay))
                .toList());
    save(figure, "docs/images/error-against-time.png");
  }

  private static Figure measure(Figure figure, String label, List<Solver> solvers) {
    double[] times =
        solvers.stream()
            .mapToDouble(
                solver -> Timing.medianMilliseconds(() -> new Trajectory(SEQIR, 300, solver)))
            .toArray();
    double[] errors = new double[times.length];
    for (int i = 0; i < times.length; i++) {
      Solution solution = new Trajectory(SEQIR, 300, solvers.get(i)).solution();
      errors[i] = Reference.error(solution, Reference.rows("seqir", 0.8));
      System.out.printf(
          "%s: %d steps, error %.1e, %.3f ms%n",
          solvers.get(i), solution.steps(), errors[i], times[i]);
    }
    return figure.line(label, times, errors);
  }

  private static final class ByHand implements FirstOrderDifferentialEquations {
    @Override
    public int getDimension() {
      return 6;
    }

    @Override
    public void computeDerivatives(double t, double[] y, double[] rate) {
      double mu = 0.0071;
      double delta = 1.7826e-5;
      double infections = 4.1011e-8 * (y[1] + y[3]) * y[0];
      rate[0] = 78680 - infections + 1.0 / 14 * y[2] + 0.05 * y[5] - mu * y[0];
      rate[1] = infections - (0.1 + 1.0 / 7 + mu) * y[1];
      rate[2] = 0.1 * y[1] - (1.0 / 14 + 0.1259 + mu) * y[2];
      rate[3] = 1.0 / 7 * y[1] - (0.3654 + 0.05 + delta + mu) * y[3];
      rate[4] = 0.1259 * y[2] + 0.3654 * y[3] - (0.11624 + delta + mu) * y[4];
      rate[5] = 0.05 * y[3] + 0.11624 * y[4] - (0.05 + mu) * y[5];
    }
  }
}

package org.fracepi.bench;

import static org.fracepi.FracEpi.adamsBashforthMoulton;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.chart;
import static org.fracepi.FracEpi.collocation;
import static org.fracepi.FracEpi.save;
import static org.fracepi.FracEpi.simulate;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.ode.ContinuousOutputModel;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.DormandPrince853Integrator;
import org.apache.commons.math3.ode.sampling.StepHandler;
import org.fracepi.FracEpi;
import org.fracepi.Reference;
import org.fracepi.model.Model;
import org.fracepi.simulation.Trajectory;
import org.fracepi.solver.Solution;
import org.fracepi.solver.Solver;
import org.fracepi.view.Figure;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.runner.RunnerException;

/** The default solver against an ordinary one, and error against time for both Caputo solvers. */
@State(Scope.Benchmark)
public class SolverBenchmark {
  private static final Model SEQIR = builtIn("seqir").withOrder(0.8);
  private static final double FIFTH_OF_DECADE = Math.pow(10, 0.2);

  private double ours;
  private double theirs;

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
  public Object collocationAtError1e8() {
    return simulate(SEQIR, 300, collocation(ours));
  }

  @Benchmark
  public double[] dormandPrinceAtOrder1() {
    return byHand(300, 1e-8);
  }

  @Benchmark
  public double[] dormandPrinceAtError1e8() {
    return byHand(300, theirs);
  }

  @Setup
  public void matchErrors() {
    ours =
        loosest(
            tolerance ->
                Reference.error(
                    simulate(SEQIR, 300, collocation(tolerance)).solution(),
                    Reference.rows("seqir", 0.8)));
    theirs = loosest(SolverBenchmark::errorByHand);
    System.out.printf(
        "An error of 1e-8 takes the tolerance %.1e, and %.1e by hand%n", ours, theirs);
  }

  /**
   * The loosest of five tolerances a decade at which, and below which, the error is within 1e-8.
   */
  private static double loosest(DoubleUnaryOperator error) {
    double tolerance = 1e-10;
    while (error.applyAsDouble(tolerance * FIFTH_OF_DECADE) <= 1e-8) {
      tolerance *= FIFTH_OF_DECADE;
    }
    return tolerance;
  }

  private static double errorByHand(double tolerance) {
    List<double[]> rows = Reference.rows("seqir", 1);
    double[] times = rows.stream().mapToDouble(row -> row[0]).filter(t -> t > 0).toArray();
    times = DoubleStream.concat(DoubleStream.of(0), Arrays.stream(times)).toArray();
    ContinuousOutputModel dense = new ContinuousOutputModel();
    byHand(300, tolerance, dense);
    double[][] states = new double[times.length][];
    for (int k = 0; k < times.length; k++) {
      dense.setInterpolatedTime(times[k]);
      states[k] = dense.getInterpolatedState().clone();
    }
    return Reference.error(Solution.of(times, states), rows);
  }

  private static double[] byHand(double end, double tolerance, StepHandler... handlers) {
    double[] state = {11081000, 399, 159, 54, 28, 12};
    var integrator = new DormandPrince853Integrator(1e-12, end, tolerance, tolerance);
    for (StepHandler handler : handlers) {
      integrator.addStepHandler(handler);
    }
    integrator.integrate(new ByHand(), 0, state, end, state);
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

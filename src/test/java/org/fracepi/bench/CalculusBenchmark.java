package org.fracepi.bench;

import java.util.concurrent.TimeUnit;
import org.apache.commons.math3.complex.Complex;
import org.fracepi.calculus.FractionalCalculus;
import org.fracepi.calculus.MittagLeffler;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/** Time per call. The targets are 20 µs for Mittag-Leffler and 1 ms for the power-law operators. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(1)
@State(Scope.Thread)
public class CalculusBenchmark {
  private static final int POINTS = 300;

  private int point;

  public static void main(String[] args) throws RunnerException {
    new Runner(new OptionsBuilder().include(CalculusBenchmark.class.getName()).build()).run();
  }

  /** Walks over (0, 20] as a plot does. Mittag-Leffler is at its slowest in this range. */
  private double next() {
    point = point % POINTS + 1;
    return 20.0 * point / POINTS;
  }

  @Benchmark
  public double mittagLeffler() {
    return MittagLeffler.value(0.8, 1, -next());
  }

  @Benchmark
  public double mittagLefflerNearOrderOne() {
    return MittagLeffler.value(0.99, 1, -next());
  }

  @Benchmark
  public double mittagLefflerOscillating() {
    return MittagLeffler.value(1.5, 1, -next());
  }

  @Benchmark
  public Complex mittagLefflerComplex() {
    double x = next();
    return MittagLeffler.value(0.8, 1, new Complex(-x / 2, x));
  }

  @Benchmark
  public double caputoDerivative() {
    return FractionalCalculus.caputoDerivative(Math::sin, 0.8, next());
  }

  @Benchmark
  public double caputoFabrizioDerivative() {
    return FractionalCalculus.caputoFabrizioDerivative(Math::sin, 0.8, next());
  }

  @Benchmark
  public double atanganaBaleanuDerivative() {
    return FractionalCalculus.atanganaBaleanuDerivative(Math::sin, 0.8, next());
  }

  @Benchmark
  public double riemannLiouvilleIntegral() {
    return FractionalCalculus.riemannLiouvilleIntegral(Math::sin, 0.8, next());
  }
}

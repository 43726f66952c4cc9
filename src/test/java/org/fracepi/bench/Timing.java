package org.fracepi.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/** The ways in which benchmarks are timed. */
final class Timing {
  private Timing() {}

  static void jmh(Class<?> benchmarks) throws RunnerException {
    new Runner(
            new OptionsBuilder()
                .include(benchmarks.getName())
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.MICROSECONDS)
                .forks(1)
                .warmupIterations(10)
                .warmupTime(TimeValue.seconds(1))
                .measurementIterations(5)
                .measurementTime(TimeValue.seconds(1))
                .build())
        .run();
  }

  /** Repeats the work at least five times and for two seconds, and times the later half. */
  static double medianMilliseconds(Runnable work) {
    List<Double> times = new ArrayList<>();
    long start = System.nanoTime();
    while (times.size() < 5 || System.nanoTime() - start < 2e9) {
      times.add(milliseconds(work));
    }
    return median(times.subList(times.size() / 2, times.size()));
  }

  static double milliseconds(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return (System.nanoTime() - start) / 1e6;
  }

  static double median(List<Double> values) {
    return values.stream().sorted().toList().get(values.size() / 2);
  }
}

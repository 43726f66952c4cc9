package org.fracepi.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/** The ways in which benchmarks are timed. */
final class Timing {
  private Timing() {}

  /** Ends with each benchmark's fastest iteration, which other work on the machine moves least. */
  static void jmh(Class<?> benchmarks) throws RunnerException {
    var options =
        new OptionsBuilder()
            .include(benchmarks.getName())
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.MICROSECONDS)
            .forks(1)
            .warmupIterations(7)
            .warmupTime(TimeValue.seconds(1))
            .measurementIterations(20)
            .measurementTime(TimeValue.milliseconds(300))
            .build();
    for (RunResult result : new Runner(options).run()) {
      var settings = result.getParams();
      System.out.printf(
          "Fastest: %s %s %.0f µs%n",
          result.getPrimaryResult().getLabel(),
          settings.getParamsKeys().stream().map(settings::getParam).toList(),
          result.getPrimaryResult().getStatistics().getMin());
    }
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

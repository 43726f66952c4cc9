package org.fracepi.bench;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.Supplier;
import org.fracepi.homotopy.Oham;
import org.fracepi.model.BuiltIns;
import org.fracepi.model.Model;
import org.fracepi.support.Numbers;

/** The 30 rows of the reservoir paper's tables; the target is 1 s, on the first call too. */
public final class OhamBenchmark {
  private static final int REPEATS = 51;

  private OhamBenchmark() {}

  public static void main(String[] args) {
    Model model = BuiltIns.get("reservoir");
    for (int terms : new int[] {2, 6}) {
      report(
          "30 rows with " + terms + " terms",
          () -> Oham.of(model, terms, 1).atOrders(0.6, 0.7, 0.8, 0.9, 1));
    }
  }

  private static void report(String label, Supplier<Object> work) {
    double[] times = new double[REPEATS];
    Arrays.setAll(times, k -> milliseconds(work));
    double first = times[0];
    Arrays.sort(times);
    System.out.println(
        label
            + ": first call "
            + Numbers.format(first, 3)
            + " ms, median "
            + Numbers.format(times[REPEATS / 2], 3)
            + " ms");
  }

  private static double milliseconds(Supplier<Object> work) {
    long start = System.nanoTime();
    Objects.requireNonNull(work.get());
    return (System.nanoTime() - start) / 1e6;
  }
}

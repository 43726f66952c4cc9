package org.fracepi.bench;

import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.outbreaks;

import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.fracepi.model.Model;
import org.fracepi.support.Parallel;

/** The cost of an event in SIR, on one thread, against a loop written by hand. */
public final class ChanceBenchmark {
  private static final int RUNS = 1000;
  private static final double OVER = 1e15;
  private static final Model TOWN =
      model("compartments S = 990, I = 10, R = 0; S -> I : 0.3*S*I/1000; I -> R : 0.1*I");

  private ChanceBenchmark() {}

  public static void main(String[] arguments) {
    System.setProperty(Parallel.THREADS, "1");
    double byHand = nanosecondsEach(ChanceBenchmark::byHand);
    double ordinary = nanosecondsEach(() -> events(TOWN));
    double fractional = nanosecondsEach(() -> events(TOWN.withOrder(0.8)));
    System.out.printf("By hand: %.1f ns an event%n", byHand);
    System.out.printf("Order 1: %.1f ns, %.2f times that%n", ordinary, ordinary / byHand);
    System.out.printf(
        "Order 0.8: %.1f ns, %.2f times order 1%n", fractional, fractional / ordinary);
    System.clearProperty(Parallel.THREADS);
    for (double order : new double[] {1, 0.8}) {
      System.out.printf(
          "1,000 runs of a town of 1,000 at order %s, on all cores: %.0f ms%n",
          order,
          nanosecondsEach(() -> outbreaks(TOWN.withOrder(order), 300, RUNS, 1).runs()) / 1e3);
    }
  }

  private static double events(Model model) {
    return RUNS * outbreaks(model, OVER, RUNS, 1).mean("990 - S + R", OVER);
  }

  private static double byHand() {
    SplittableRandom random = new SplittableRandom(1);
    long events = 0;
    for (int run = 0; run < RUNS; run++) {
      int susceptible = 990;
      int ill = 10;
      for (double t = 0; ill > 0 && t < OVER; events++) {
        double infection = 0.3 * susceptible * ill / 1000;
        double total = infection + 0.1 * ill;
        t -= Math.log(1 - random.nextDouble()) / total;
        if (random.nextDouble() * total < infection) {
          susceptible--;
          ill++;
        } else {
          ill--;
        }
      }
    }
    return events;
  }

  /** The median of 21 rounds, for a job that returns how many things it did. */
  private static double nanosecondsEach(DoubleSupplier job) {
    return IntStream.range(0, 21)
        .mapToDouble(
            round -> {
              long start = System.nanoTime();
              double count = job.getAsDouble();
              return (System.nanoTime() - start) / count;
            })
        .sorted()
        .toArray()[10];
  }
}

package org.fracepi.bench;

import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.daily;
import static org.fracepi.FracEpi.fit;
import static org.fracepi.FracEpi.predict;
import static org.fracepi.FracEpi.readCases;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Random;
import org.fracepi.fit.Examples;
import org.fracepi.fit.Fitting;
import org.fracepi.model.Model;
import org.fracepi.support.Numbers;

/**
 * Times whole fits, rival included. On two cores the target is 2 s for three values and the order
 * on 130 points, and 10 s for the two fits of five unknowns to data with a stray row.
 */
public final class FitBenchmark {
  private static final int REPEATS = 7;

  private FitBenchmark() {}

  public static void main(String[] arguments) {
    Model sir = builtIn("sir");
    time("sir", setUp(sir, sir.with("beta", 0.5), "beta", "gamma", "I"), REPEATS);
    Model seqir = builtIn("seqir");
    time(
        "seqir",
        setUp(seqir, seqir.with("beta", 6e-8).with("k4", 0.5), "beta", "k2", "k4"),
        REPEATS);
    time(
        "stray",
        Examples.wave(12_000, 20, 0.15).to("new S -> I", Examples.file("slow-fit.csv"), "cases"),
        1);
    Path hubei = Path.of("../shared/data/hubei_2020_long.csv");
    if (Files.exists(hubei)) {
      time(
          "hubei",
          Examples.wave(80_000, 100, 0.1)
              .to("new S -> I", daily(readCases(hubei), "Confirmed"), "Confirmed"),
          1);
    } else {
      System.out.println("hubei  skipped: the public case counts are not beside the project");
    }
  }

  private static Fitting setUp(Model guess, Model truth, String... unknowns) {
    double[] days = Numbers.spaced(1, 130, 130);
    double[] exact = predict(truth.withOrder(0.8), "I", days);
    double scatter = 0.03 * Numbers.largest(exact);
    var random = new Random(1);
    double[] noisy = Arrays.stream(exact).map(y -> y + scatter * random.nextGaussian()).toArray();
    return fit(guess).to("I", days, noisy).estimating(unknowns).estimating("order");
  }

  private static void time(String name, Fitting fitting, int repeats) {
    double[] seconds = new double[repeats + 1];
    double order = 0;
    for (int k = 0; k < seconds.length; k++) {
      long start = System.nanoTime();
      order = fitting.run().estimate("order");
      seconds[k] = (double) (System.nanoTime() - start) / 1e9;
    }
    Arrays.sort(seconds, 1, seconds.length);
    System.out.printf(
        Locale.ROOT,
        "%-6s first %.2f s, then a median of %.2f s (order %.4f, %d cores)%n",
        name,
        seconds[0],
        seconds[1 + repeats / 2],
        order,
        Runtime.getRuntime().availableProcessors());
  }
}

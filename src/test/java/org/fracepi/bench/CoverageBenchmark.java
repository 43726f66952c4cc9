package org.fracepi.bench;

import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.fit;
import static org.fracepi.FracEpi.predict;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.random.RandomDataGenerator;
import org.apache.commons.math3.random.Well19937c;
import org.fracepi.fit.Fit;
import org.fracepi.fit.Fitting;
import org.fracepi.model.Model;
import org.fracepi.support.Numbers;
import org.fracepi.support.Parallel;

/** Counts how often the 95% intervals of seeded noisy data sets hold the true values. */
public final class CoverageBenchmark {
  private static final int DATA_SETS = 200;
  private static final List<String> UNKNOWNS = List.of("beta", "gamma", "order");

  private interface Scatter {
    double draw(RandomDataGenerator random, double mean);
  }

  private CoverageBenchmark() {}

  public static void main(String[] arguments) {
    Scatter normal = (random, mean) -> random.nextGaussian(mean, 10);
    Scatter poisson = (random, mean) -> (double) random.nextPoisson(mean);
    Scatter clumped = (random, mean) -> poisson.draw(random, random.nextGamma(10, mean / 10));
    System.out.println("| Noise | True order | beta | gamma | order | Favours memory | Warned |");
    study("normal, sd 10", 0.8, normal, Fitting::leastSquares);
    study("Poisson", 0.8, poisson, Fitting::poisson);
    study("negative binomial, k = 10", 0.8, clumped, Fitting::negativeBinomial);
    study("normal, sd 10", 1, normal, Fitting::leastSquares);
  }

  private static void study(
      String label, double order, Scatter scatter, UnaryOperator<Fitting> method) {
    Model guess = builtIn("sir");
    Model truth = guess.with("beta", 0.5).with("gamma", 0.15).withOrder(order);
    double[] days = Numbers.spaced(2, 60, 30);
    double[] means = predict(truth, "I", days);
    List<Fit> fits =
        Parallel.map(
            label,
            DATA_SETS,
            seed -> {
              var random = new RandomDataGenerator(new Well19937c(seed));
              double[] data = Arrays.stream(means).map(y -> scatter.draw(random, y)).toArray();
              Fitting fitting = fit(guess).to("I", days, data);
              return method.apply(fitting).estimating(UNKNOWNS.toArray(String[]::new)).run();
            });
    var row = new StringBuilder("| " + label + " | " + Numbers.format(order) + " |");
    for (String name : UNKNOWNS) {
      row.append(share(fits, fit -> fit.interval(name).contains(truth.value(name))));
    }
    row.append(share(fits, fit -> fit.memory().favoursMemory()));
    row.append(
        share(fits, fit -> fit.warnings().stream().anyMatch(w -> !w.contains("upper bound, 1"))));
    System.out.println(row);
  }

  private static String share(List<Fit> fits, Predicate<Fit> holds) {
    return String.format(
        Locale.ROOT, " %.1f%% |", 100.0 * (double) fits.stream().filter(holds).count() / DATA_SETS);
  }
}

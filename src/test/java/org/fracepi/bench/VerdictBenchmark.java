package org.fracepi.bench;

import static org.fracepi.FracEpi.fit;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.predict;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.apache.commons.math3.random.RandomDataGenerator;
import org.apache.commons.math3.random.Well19937c;
import org.fracepi.fit.Fit;
import org.fracepi.fit.Fitting;
import org.fracepi.model.Model;
import org.fracepi.support.Numbers;
import org.fracepi.support.Parallel;
import tech.tablesaw.api.Table;

/**
 * Counts how often seeded data sets get each verdict on memory, and how often a forecast's band
 * holds the counts that follow. The argument, if any, is the number of data sets in a row.
 */
public final class VerdictBenchmark {
  private static final String CASES = "new S -> I";
  private static final String SIR =
      """
      compartments S = 9990, I = 10, R = 0
      parameters beta = 0.4, gamma = 0.15
      S -> I : %s*beta*S*I/10000
      I -> R : gamma*I
      """;
  private static final Model PLAIN = model(SIR.formatted("1"));
  private static final double[] DAYS = Numbers.spaced(2, 60, 30);
  private static final double SIZE = 20;

  private VerdictBenchmark() {}

  public static void main(String[] arguments) {
    int sets = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 40;
    System.out.println("| Made with | Memory | A change | Order 1 | Undecided |");
    verdicts("a sudden fall", sets, random -> falling(random, 0));
    verdicts("a gradual fall", sets, random -> falling(random, random.nextUniform(7, 21)));
    verdicts("order 0.8", sets, random -> PLAIN.withOrder(0.8));
    System.out.println("| Made with | Forecast by | Points in the band |");
    bands("order 0.8", sets / 2, random -> PLAIN.withOrder(0.8), false);
    bands("order 1", sets / 2, random -> PLAIN, false);
    bands("a sudden fall", sets / 2, random -> falling(random, 0), true);
  }

  /** Transmission falls by 20 to 50%, over some days that are centred on one from 12 to 28. */
  private static Model falling(RandomDataGenerator random, double days) {
    double middle = random.nextUniform(12, 28);
    String done =
        days == 0
            ? "step(t - %s)".formatted(middle)
            : "max(0, min(1, 0.5 + (t - %s)/%s))".formatted(middle, days);
    return model(SIR.formatted("(1 - %s*%s)".formatted(random.nextUniform(0.2, 0.5), done)));
  }

  private static Fitting fitting(
      String label, int set, Function<RandomDataGenerator, Model> truth) {
    var random = new RandomDataGenerator(new Well19937c(new int[] {label.hashCode(), set}));
    double[] counts =
        Arrays.stream(predict(truth.apply(random), CASES, DAYS))
            .map(
                mean ->
                    mean > 0 ? (double) random.nextPoisson(random.nextGamma(SIZE, mean / SIZE)) : 0)
            .toArray();
    return fit(PLAIN)
        .to(CASES, DAYS, counts)
        .estimating("beta", "gamma", "order")
        .negativeBinomial();
  }

  private static void verdicts(String label, int sets, Function<RandomDataGenerator, Model> truth) {
    List<String> winners =
        Parallel.map(label, sets, set -> fitting(label, set, truth).run().winner());
    var row = new StringBuilder("| " + label + " |");
    for (String winner : List.of("free order", "order 1 with a change", "order 1", "")) {
      row.append(percent(winners.stream().filter(winner::equals).count(), sets));
    }
    System.out.println(row);
  }

  private static void bands(
      String label, int sets, Function<RandomDataGenerator, Model> truth, boolean byRival) {
    List<Table> forecasts =
        Parallel.map(
            label,
            sets,
            set -> {
              Fit fit = fitting(label, set, truth).holdingOut(20).run();
              return (byRival ? fit.rival() : fit).forecast(20).table();
            });
    long inside = 0;
    int points = 0;
    for (Table rows : forecasts) {
      for (var row : rows) {
        double seen = row.getDouble("observed");
        inside += row.getDouble("low") <= seen && seen <= row.getDouble("high") ? 1 : 0;
        points++;
      }
    }
    System.out.println(
        "| %s | %s |%s"
            .formatted(label, byRival ? "the rival" : "the free order", percent(inside, points)));
  }

  private static String percent(long count, int all) {
    return String.format(Locale.ROOT, " %.1f%% |", 100.0 * (double) count / all);
  }
}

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
  private static final double SIZE = 20;

  /** Counts every second day, up to the last, from a model that is drawn for each data set. */
  private record Design(String label, int lastDay, Function<RandomDataGenerator, Model> truth) {
    Design to(int day) {
      return new Design(label, day, truth);
    }
  }

  private VerdictBenchmark() {}

  public static void main(String[] arguments) {
    int sets = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 12;
    var sudden = new Design("a sudden fall", 60, random -> falling(random, 0));
    var gradual =
        new Design("a gradual fall", 60, random -> falling(random, random.nextUniform(7, 21)));
    var memory =
        new Design(
            "order 0.8",
            60,
            random -> PLAIN.withOrder(0.8).with("beta", random.nextUniform(0.4, 0.7)));
    System.out.println("| Made with | Days | Memory | A change | Order 1 | Undecided |");
    for (Design design : List.of(sudden, gradual, memory)) {
      verdicts(design.to(120), sets);
      verdicts(design, sets);
    }
    System.out.println("| Made with | Forecast by | Points in the band |");
    bands(memory, sets / 2, false);
    bands(new Design("order 1", 60, random -> PLAIN), sets / 2, false);
    bands(sudden, sets / 2, true);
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

  private static Fitting fitting(Design design, int set) {
    double[] days = Numbers.spaced(2, design.lastDay, design.lastDay / 2);
    var random = new RandomDataGenerator(new Well19937c(new int[] {design.label.hashCode(), set}));
    double[] counts =
        Arrays.stream(predict(design.truth.apply(random), CASES, days))
            .map(
                mean ->
                    mean > 0 ? (double) random.nextPoisson(random.nextGamma(SIZE, mean / SIZE)) : 0)
            .toArray();
    return fit(PLAIN)
        .to(CASES, days, counts)
        .estimating("beta", "gamma", "order")
        .negativeBinomial();
  }

  private static void verdicts(Design design, int sets) {
    String label = design.label;
    List<String> winners = Parallel.map(label, sets, set -> fitting(design, set).run().winner());
    var row = new StringBuilder("| " + label + " | " + design.lastDay + " |");
    for (String winner : List.of("free order", "order 1 with a change", "order 1", "")) {
      row.append(percent(winners.stream().filter(winner::equals).count(), sets));
    }
    System.out.println(row);
  }

  private static void bands(Design design, int sets, boolean byRival) {
    String label = design.label;
    List<Table> forecasts =
        Parallel.map(
            label,
            sets,
            set -> {
              Fit fit = fitting(design, set).holdingOut(20).run();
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

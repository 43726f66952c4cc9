package org.fracepi.view.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.model.Model;
import org.fracepi.simulation.Trajectory;
import org.fracepi.solver.Solver;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;

/** Names several runs by what differs between them. */
public final class RunNames {
  private static final int MOST_DIFFERENCES = 4;
  private static final int MOST_ENTRIES = 2;

  private RunNames() {}

  /** A different name for each run. */
  public static List<String> of(List<Trajectory> runs) {
    List<Model> models = runs.stream().map(Trajectory::model).toList();
    List<List<String>> differences = new ArrayList<>();
    add(differences, models, model -> Suggestions.list(Groups.totals(model.compartments())));
    // Models with other compartments differ in nearly every value too.
    if (differences.isEmpty() || !isUnique(join(differences, runs.size()))) {
      add(
          differences,
          models,
          model -> model.groups().isEmpty() ? "no groups" : model.groups().size() + " groups");
      add(differences, models, Labels::derivativeName);
      boolean joined = runs.stream().anyMatch(run -> run.pieces().size() > 1);
      add(differences, runs, run -> joined ? course(run) : Labels.ordersAlone(run.model()));
      addValues(differences, models);
      if (!isUnique(join(differences, runs.size()))) {
        add(differences, models, RunNames::delays);
      }
    }
    add(differences, runs, run -> name(run.solver()));
    if (!isUnique(join(differences, runs.size()))) {
      add(differences, runs, run -> "to t = " + Numbers.format(run.end()));
    }
    List<String> names = join(differences, runs.size());
    return isUnique(names) && !names.contains("")
        ? names
        : IntStream.range(0, runs.size())
            .mapToObj(k -> "run " + (k + 1) + (names.get(k).isEmpty() ? "" : ": " + names.get(k)))
            .toList();
  }

  private static String course(Trajectory run) {
    return Labels.orders(run).replaceFirst("^Order", "order");
  }

  private static String delays(Model model) {
    return model.hasDelays()
        ? "delay "
            + Suggestions.list(Arrays.stream(model.delays()).mapToObj(Numbers::format).toList())
        : "no delay";
  }

  /** A user's solver may have only the text that Java gives any object. */
  private static String name(Solver solver) {
    String text = solver.toString();
    return text.startsWith(solver.getClass().getName()) ? "own solver" : text;
  }

  /** A value that only follows another is not named. */
  private static void addValues(List<List<String>> differences, List<Model> models) {
    List<String> names =
        models.stream()
            .flatMap(model -> Stream.of(model.parameters(), model.compartments()))
            .flatMap(each -> Groups.totals(each).stream())
            .distinct()
            .filter(
                name ->
                    models.stream()
                        .anyMatch(model -> model.declares(name) && !model.isComputed(name)))
            .toList();
    for (String name : names) {
      if (models.stream().allMatch(model -> model.rank(name) == 0)) {
        addValue(differences, models, name);
      } else if (models.stream()
          .allMatch(
              model ->
                  model.rank(name) > 0
                      && model.entries(name).equals(models.get(0).entries(name)))) {
        addArray(differences, models, name);
      }
    }
  }

  /** By a few entries, or as a factor on the first run's, or else by its mean. */
  private static void addArray(List<List<String>> differences, List<Model> models, String name) {
    List<double[]> values = models.stream().map(model -> model.vector(name)).toList();
    double[] first = values.get(0);
    int[] changed =
        IntStream.range(0, first.length)
            .filter(k -> values.stream().anyMatch(other -> other[k] != first[k]))
            .toArray();
    String label = Labels.symbol(models.get(0), name);
    if (changed.length <= MOST_ENTRIES) {
      List<String> entries = models.get(0).entries(name);
      Arrays.stream(changed).forEach(k -> addValue(differences, models, entries.get(k)));
    } else if (values.stream().allMatch(each -> Arrays.stream(each).distinct().count() == 1)) {
      add(differences, values, each -> label + " = " + Numbers.format(each[0], 4));
    } else if (values.stream().allMatch(each -> Double.isFinite(factor(first, each)))) {
      add(differences, values, each -> label + " × " + Numbers.format(factor(first, each), 4));
    } else {
      add(
          differences,
          values,
          each ->
              "mean " + label + " = " + Numbers.format(Arrays.stream(each).sum() / each.length, 4));
    }
  }

  /** NaN unless the one array is a multiple of the other. */
  private static double factor(double[] first, double[] other) {
    double factor = Arrays.stream(other).sum() / Arrays.stream(first).sum();
    return IntStream.range(0, first.length)
            .allMatch(k -> Math.abs(other[k] - factor * first[k]) <= 1e-9 * Math.abs(other[k]))
        ? factor
        : Double.NaN;
  }

  private static void addValue(List<List<String>> differences, List<Model> models, String name) {
    long distinct = models.stream().map(model -> value(model, name, 17)).distinct().count();
    int digits =
        IntStream.range(4, 17)
            .filter(
                enough ->
                    models.stream().map(model -> value(model, name, enough)).distinct().count()
                        == distinct)
            .findFirst()
            .orElse(17);
    add(differences, models, model -> value(model, name, digits));
  }

  private static String value(Model model, String name, int digits) {
    return model.declares(name)
        ? Labels.varied(model, name) + " = " + Numbers.format(model.value(name), digits)
        : "";
  }

  private static <T> void add(
      List<List<String>> differences, List<T> items, Function<T, String> words) {
    List<String> each = items.stream().map(words).toList();
    if (each.stream().distinct().count() > 1) {
      differences.add(each);
    }
  }

  private static List<String> join(List<List<String>> differences, int count) {
    return IntStream.range(0, count)
        .mapToObj(
            k ->
                differences.stream()
                        .limit(MOST_DIFFERENCES)
                        .map(each -> each.get(k))
                        .filter(words -> !words.isEmpty())
                        .collect(Collectors.joining(", "))
                    + (differences.size() > MOST_DIFFERENCES
                        ? " and " + (differences.size() - MOST_DIFFERENCES) + " more"
                        : ""))
        .toList();
  }

  private static boolean isUnique(List<String> names) {
    return Set.copyOf(names).size() == names.size();
  }
}

package org.fracepi.view.internal;

import java.util.ArrayList;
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

  private RunNames() {}

  /** A different name for each run. */
  public static List<String> of(List<Trajectory> runs) {
    List<Model> models = runs.stream().map(Trajectory::model).toList();
    List<List<String>> differences = new ArrayList<>();
    add(differences, models, model -> Suggestions.list(model.compartments()));
    // Models with other compartments differ in nearly every value too.
    if (differences.isEmpty() || !isUnique(join(differences, runs.size()))) {
      add(differences, models, Labels::derivativeName);
      add(differences, models, Labels::ordersAlone);
      addValues(differences, models);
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

  /** A user's solver may have only the text that Java gives any object. */
  private static String name(Solver solver) {
    String text = solver.toString();
    return text.startsWith(solver.getClass().getName()) ? "own solver" : text;
  }

  /** A value that only follows another is not named. */
  private static void addValues(List<List<String>> differences, List<Model> models) {
    List<String> names =
        models.stream()
            .flatMap(
                model -> Stream.concat(model.parameters().stream(), model.compartments().stream()))
            .distinct()
            .filter(
                name ->
                    models.stream()
                        .anyMatch(model -> model.declares(name) && !model.isComputed(name)))
            .toList();
    for (String name : names) {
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

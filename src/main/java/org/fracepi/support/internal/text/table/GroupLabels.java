package org.fracepi.support.internal.text.table;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;
import org.fracepi.support.internal.text.CellText;
import org.fracepi.support.internal.text.DateText;
import org.fracepi.support.internal.text.PeriodText;
import org.fracepi.support.internal.text.Unit;

/** Tells which of a table's labels stands for which of a model's groups. */
final class GroupLabels {
  private static final int OLDEST = 120;
  private static final Pattern DIGITS = Pattern.compile("\\d+");
  private static final Pattern BELOW =
      Pattern.compile(
          "^[<≤]|^(under|below|less|up"
              + " ?to|bis|unter|menos|menor|moins)|(under|less|younger)$|[未以][満下]");
  private static final Pattern YOUNG =
      Pattern.compile("child|kid|kind|young|youth|infant|bab|junior");
  private static final Pattern OLD = Pattern.compile("eld|old|senior|retire");

  private final List<String> groups;
  private final List<String> wanted;

  GroupLabels(List<String> groups) {
    this.groups = groups;
    this.wanted = groups.stream().map(GroupLabels::key).toList();
  }

  /** Whether the labels are the groups' names, in any order. */
  boolean areNames(List<Cell> labels) {
    return places(groups, labels.stream().map(Cell::text).toList()).isPresent()
        || places(wanted, keys(labels)).isPresent();
  }

  /** How many of the labels are like a group's name. */
  long alike(List<Cell> labels) {
    return keys(labels).stream()
        .filter(key -> wanted.stream().anyMatch(group -> isNear(key, group)))
        .count();
  }

  /**
   * Where each group stands among the labels, by their names, their ages or the starts of their
   * names; empty if they show no order.
   *
   * @throws IllegalArgumentException if a label is repeated, or only some are like the groups
   */
  Optional<int[]> order(List<Cell> labels) {
    List<String> keys = keys(labels);
    if (areNames(labels)) {
      return places(groups, labels.stream().map(Cell::text).toList())
          .or(() -> places(wanted, keys));
    }
    if (onlyCount(labels)) {
      return Optional.empty();
    }
    double[] ages = ages(labels.stream().map(Cell::text).toList());
    if (ages.length > 0) {
      int[] byAge = ranked(ages);
      int[] ranks = ranked(Arrays.stream(youngestFirst()).asDoubleStream().toArray());
      return Optional.of(Arrays.stream(ranks).map(rank -> byAge[rank]).toArray());
    }
    if (alike(labels) == 0 && Set.copyOf(keys).size() == keys.size()) {
      return Optional.empty();
    }
    int[] order = wanted.stream().mapToInt(group -> nearest(group, keys)).toArray();
    int[] spare =
        IntStream.range(0, keys.size())
            .filter(k -> IntStream.of(order).noneMatch(at -> at == k))
            .toArray();
    boolean oneLeft =
        spare.length == 1
            && IntStream.of(order).anyMatch(at -> at < 0)
            && alike(labels) == keys.size() - 1
            && keys.stream().noneMatch(wanted::contains);
    if (spare.length > 0 && !oneLeft) {
      Cell label = labels.get(spare[0]);
      throw new IllegalArgumentException(
          "The label '%s' at %s is an unknown or a repeated group. The groups are: %s."
              .formatted(label.text(), label.place(), Suggestions.list(groups)));
    }
    return Optional.of(IntStream.of(order).map(at -> at < 0 ? spare[0] : at).toArray());
  }

  /** Says which label became which group. */
  String pairs(List<Cell> labels, int[] order) {
    return IntStream.range(0, order.length)
        .mapToObj(g -> CellText.quoted(labels.get(order[g]).text()) + " as " + groups.get(g))
        .collect(Collectors.joining(", "));
  }

  /** Whether the labels only number their places, as X1, X2, X3 and 0, 1, 2 do. */
  static boolean onlyCount(List<Cell> labels) {
    List<String> keys = keys(labels);
    String stem = keys.get(0).replaceFirst("[01]$", "");
    int first = keys.get(0).endsWith("0") ? 0 : 1;
    return IntStream.range(0, keys.size()).allMatch(k -> keys.get(k).equals(stem + (first + k)));
  }

  /** Whether the labels could be the lower limits of ages from birth on, or number their places. */
  static boolean areLimits(List<Cell> labels) {
    double[] ages = ages(labels.stream().map(Cell::text).toList());
    return onlyCount(labels)
        || (Arrays.stream(ages).anyMatch(age -> age == 0)
            && labels.stream()
                .allMatch(
                    cell ->
                        !cell.isNumber()
                            || (cell.value() % 1 == 0
                                && cell.value() >= 0
                                && cell.value() <= OLDEST)));
  }

  /** Where each of some labels stands among others; empty unless they are the same, each once. */
  static Optional<int[]> places(List<String> wanted, List<String> keys) {
    Map<String, Integer> places = new HashMap<>();
    IntStream.range(0, keys.size()).forEach(k -> places.put(keys.get(k), k));
    return places.size() == keys.size()
            && wanted.size() == keys.size()
            && places.keySet().equals(Set.copyOf(wanted))
        ? Optional.of(wanted.stream().mapToInt(places::get).toArray())
        : Optional.empty();
  }

  static List<String> keys(List<Cell> labels) {
    return labels.stream().map(GroupLabels::key).toList();
  }

  static String key(Cell label) {
    return label.isNumber() ? Numbers.exact(label.value()) : key(label.text());
  }

  /** R writes a dot for a space, and a model's name has an underscore. */
  private static String key(String label) {
    return CellText.folded(label).replaceAll("[\\s._]+", "_").replaceFirst("_$", "");
  }

  private static boolean isNear(String key, String group) {
    String shorter = key.length() < group.length() ? key : group;
    return key.equals(group)
        || (shorter.matches(".*\\p{L}{3}") && (key.startsWith(group) || group.startsWith(key)));
  }

  /** The place of the group's name, or else of the only label like it, or -1. */
  private static int nearest(String group, List<String> keys) {
    int[] near = IntStream.range(0, keys.size()).filter(k -> isNear(keys.get(k), group)).toArray();
    return keys.contains(group) ? keys.indexOf(group) : near.length == 1 ? near[0] : -1;
  }

  /** The groups' places. They run from young to old, unless their names show otherwise. */
  private int[] youngestFirst() {
    double[] ages = ages(groups);
    int last = groups.size() - 1;
    if (ages.length > 0) {
      return ranked(ages);
    }
    double[] stages =
        wanted.stream()
            .mapToDouble(
                name ->
                    YOUNG.matcher(name).lookingAt() ? -1 : OLD.matcher(name).lookingAt() ? 1 : 0)
            .toArray();
    if (Arrays.stream(stages).distinct().count() == stages.length) {
      return ranked(stages);
    }
    return IntStream.rangeClosed(0, last)
        .map(g -> stages[0] > stages[last] ? last - g : g)
        .toArray();
  }

  /** The age at which each label starts; none unless all have one of their own. */
  private static double[] ages(List<String> labels) {
    double[] ages =
        labels.stream().mapToDouble(GroupLabels::age).filter(Double::isFinite).distinct().toArray();
    return ages.length == labels.size() ? ages : new double[0];
  }

  private static double age(String label) {
    String text = CellText.folded(label);
    Matcher number = DIGITS.matcher(text);
    PeriodText period = PeriodText.parse(label);
    // A spreadsheet turns 5-9 into a date.
    if (!number.find()
        || DateText.parse(label) != null
        || (period != null && period.unit() == Unit.DAY)) {
      return Double.NaN;
    }
    double age = Double.parseDouble(number.group());
    return BELOW.matcher(text).find() ? 0 : age > OLDEST ? Double.NaN : age;
  }

  /** The places of some values, from the least to the greatest. */
  private static int[] ranked(double[] values) {
    return IntStream.range(0, values.length)
        .boxed()
        .sorted(Comparator.comparingDouble(k -> values[k]))
        .mapToInt(Integer::intValue)
        .toArray();
  }
}

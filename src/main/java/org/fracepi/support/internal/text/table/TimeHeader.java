package org.fracepi.support.internal.text.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.fracepi.support.internal.text.DateText;
import org.fracepi.support.internal.text.NumberText;
import org.fracepi.support.internal.text.PeriodText;
import org.fracepi.support.internal.text.TimeNames;
import org.fracepi.support.internal.text.Unit;
import org.jspecify.annotations.Nullable;

/** The columns of a header that are named by a date, or by a period such as 2004 or Jan-2020. */
final class TimeHeader {
  private static final TimeHeader NONE = new TimeHeader(List.of(), null, null);

  private final List<Integer> columns;
  private final @Nullable PeriodText firstPeriod;
  private final @Nullable String note;

  private TimeHeader(
      List<Integer> columns, @Nullable PeriodText firstPeriod, @Nullable String note) {
    this.columns = columns;
    this.firstPeriod = firstPeriod;
    this.note = note;
  }

  static TimeHeader of(Row header, ReadSettings settings) {
    List<Integer> dates =
        IntStream.range(0, header.width())
            .filter(i -> DateText.parse(header.get(i)) != null)
            .boxed()
            .toList();
    if (dates.size() > 1) {
      return new TimeHeader(dates, null, null);
    }
    List<Integer> periods = periodsIn(header);
    // Beside a column of dates, names such as Q1 or 2019 are those of series.
    if (periods.size() < 2 || header.cells().stream().anyMatch(TimeNames::meansDate)) {
      return NONE;
    }
    PeriodText first = period(header, periods.get(0));
    Unit unit = first.unit() == null ? Unit.MONTH : first.unit();
    if (first.year() == 0
        && unit == Unit.QUARTER
        && header.cells().stream().noneMatch(name -> TimeNames.unit(name) == Unit.YEAR)) {
      return NONE;
    }
    if (first.year() == 0 && TimeNames.best(header.cells()) >= 0) {
      return NONE;
    }
    if (settings.headerRow() != null && settings.time().unit() == null) {
      return new TimeHeader(
          List.of(),
          null,
          "The header was given, so its times stay the names of columns. For one row per time, add "
              + unit.option().replace("readOptions()", "")
              + " to the options.");
    }
    return new TimeHeader(periods, first, null);
  }

  /** Whether a row's numbers are years, or packed months or weeks, that head the next row. */
  static boolean isOfNumbers(Row row, Row next) {
    int numbers = row.count(NumberText::isNumber);
    if (numbers < 2 || next.width() < 2) {
      return false;
    }
    List<Integer> columns = periodsIn(row);
    if (columns.stream().filter(i -> NumberText.isNumber(row.get(i))).count() < numbers
        || row.count(cell -> DateText.parse(cell) != null) > 0
        || (columns.get(0) == 0 && PeriodText.parse(next.get(0)) != null)) {
      return false;
    }
    int[] times =
        columns.stream()
            .map(i -> period(row, i))
            .mapToInt(p -> 100 * p.year() + p.number())
            .toArray();
    int[] steps = IntStream.range(1, times.length).map(i -> times[i] - times[i - 1]).toArray();
    return IntStream.of(steps).allMatch(step -> step > 0)
        || IntStream.of(steps).allMatch(step -> step < 0);
  }

  boolean exists() {
    return !columns.isEmpty();
  }

  boolean ofPeriods() {
    return firstPeriod != null;
  }

  int[] columns() {
    return columns.stream().mapToInt(Integer::intValue).toArray();
  }

  Optional<String> note() {
    return Optional.ofNullable(note);
  }

  /** The name for a column of the periods: "date", unless another column completes them. */
  String columnName(List<String> others) {
    PeriodText first = Objects.requireNonNull(firstPeriod);
    Unit unit = first.unit();
    boolean part =
        unit == Unit.YEAR
            ? others.stream()
                .map(TimeNames::unit)
                .anyMatch(other -> other != null && other != Unit.YEAR && other != Unit.HOUR)
            : first.year() == 0 && unit != Unit.DAY;
    return unit != null && part && others.stream().noneMatch(unit.singular()::equalsIgnoreCase)
        ? unit.singular()
        : "date";
  }

  /** The columns of the commonest kind of period, since a year's total may follow its months. */
  private static List<Integer> periodsIn(Row row) {
    Map<String, List<Integer>> kinds = new LinkedHashMap<>();
    int width = row.width();
    for (int i = 0; i < width; i++) {
      PeriodText period = PeriodText.parse(row.get(i));
      if (period != null) {
        kinds.computeIfAbsent(String.valueOf(period.unit()), kind -> new ArrayList<>()).add(i);
      }
    }
    return kinds.values().stream().max(Comparator.comparingInt(List::size)).orElse(List.of());
  }

  private static PeriodText period(Row row, int column) {
    return Objects.requireNonNull(PeriodText.parse(row.get(column)));
  }
}

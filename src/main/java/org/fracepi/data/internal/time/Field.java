package org.fracepi.data.internal.time;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.fracepi.support.Numbers;
import org.fracepi.support.internal.text.CellText;
import org.fracepi.support.internal.text.NumberText;
import org.fracepi.support.internal.text.PeriodText;
import org.fracepi.support.internal.text.Unit;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.columns.Column;

/** A column that may hold the time or a part of it, seen as numbers and as periods. */
final class Field {
  private static final int SAMPLE_ROWS = 20;

  final Column<?> column;

  /** The unit that an option, the name or else the cells give. */
  final @Nullable Unit unit;

  private final Map<String, Optional<PeriodText>> periods = new HashMap<>();

  Field(Column<?> column, @Nullable Unit named) {
    this.column = column;
    this.unit =
        named != null || isNumeric()
            ? named
            : sample().stream()
                .map(PeriodText::unit)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
  }

  boolean isNumeric() {
    return column instanceof NumericColumn;
  }

  boolean isMissing(int row) {
    return column.isMissing(row) || (!isNumeric() && CellText.isMissing(column.getString(row)));
  }

  IntStream filledRows() {
    return IntStream.range(0, column.size()).filter(row -> !isMissing(row));
  }

  String text(int row) {
    return column instanceof NumericColumn<?> numbers && !isMissing(row)
        ? Numbers.exact(numbers.getDouble(row))
        : column.getString(row);
  }

  @Nullable PeriodText period(int row) {
    return periods
        .computeIfAbsent(text(row), cell -> Optional.ofNullable(PeriodText.parse(cell)))
        .orElse(null);
  }

  /** The cell's number, also in labels such as "Week 3", "March" and "2019/20"; else NaN. */
  double number(int row) {
    if (isMissing(row)) {
      return Double.NaN;
    }
    if (column instanceof NumericColumn<?> numbers) {
      return numbers.getDouble(row);
    }
    PeriodText period = period(row);
    if (period == null) {
      return NumberText.parse(text(row).replaceFirst("(?i)^day ?|[日일]$", ""), '.');
    }
    return period.year() == 0
        ? period.number()
        : period.unit() == Unit.YEAR || period.maySpanTwoYears() ? period.year() : Double.NaN;
  }

  /** The numbers of all rows. Refuses a cell that is neither one nor missing. */
  double[] numbers() {
    double[] numbers = new double[column.size()];
    Arrays.setAll(numbers, this::number);
    refuseAny(
        filledRows().filter(row -> Double.isNaN(numbers[row])),
        unit == null ? "a time" : "a " + unit.singular());
    return numbers;
  }

  /** Whether most cells are numbers, and all of those pass a test. */
  boolean holds(DoublePredicate test) {
    double[] numbers = filledRows().mapToDouble(this::number).filter(Double::isFinite).toArray();
    return 2L * numbers.length > filledRows().count() && Arrays.stream(numbers).allMatch(test);
  }

  boolean holdsWhole(int least, int most) {
    return holds(number -> number >= least && number <= most && number == Math.rint(number));
  }

  /** Whether most of the first cells are periods that pass a test. */
  boolean startsWith(Predicate<PeriodText> test) {
    return 2 * sample().stream().filter(test).count() > filledRows().limit(SAMPLE_ROWS).count();
  }

  void refuseAny(IntStream badRows, String expected) {
    int[] rows = badRows.toArray();
    if (rows.length > 0) {
      throw new IllegalArgumentException(
          "%s in row %s of the table, column %s, is not %s. %s."
              .formatted(
                  CellText.quoted(text(rows[0])),
                  rows[0] + 1,
                  column.name(),
                  expected,
                  CellText.missingAdvice(IntStream.of(rows).mapToObj(this::text).toList())));
    }
  }

  private List<PeriodText> sample() {
    return filledRows().limit(SAMPLE_ROWS).mapToObj(this::period).filter(Objects::nonNull).toList();
  }
}

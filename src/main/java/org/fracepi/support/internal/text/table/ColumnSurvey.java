package org.fracepi.support.internal.text.table;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.fracepi.support.internal.text.CellText;
import org.fracepi.support.internal.text.DateText;
import org.fracepi.support.internal.text.NumberText;
import org.jspecify.annotations.Nullable;

/** What a first pass shows of one column: how many cells of each kind, and the first of each. */
final class ColumnSurvey {
  /** What a cell can be. */
  enum Kind {
    MISSING,
    /** One number, whichever the decimal mark. */
    PLAIN,
    /** A number only with a decimal point. */
    POINT,
    /** A number only with a decimal comma. */
    COMMA,
    /** Two different numbers, as 1.234 is. */
    TWO_WAY,
    DATE,
    TEXT
  }

  private static final int MOST_EXAMPLES = 20;

  final DateSurvey dates = new DateSurvey();
  private final List<String> missing;
  private final Map<Kind, Tally> tallies = new EnumMap<>(Kind.class);
  private boolean wholeWithPoint = true;
  private boolean wholeWithComma = true;
  private double smallest = Double.POSITIVE_INFINITY;
  private double largest = Double.NEGATIVE_INFINITY;
  private @Nullable LocatedCell flagged;
  private String lastCell = "";
  private Kind lastKind = Kind.MISSING;

  ColumnSurvey(List<String> missing) {
    this.missing = missing;
  }

  void add(String cell, int row, String column) {
    boolean changed = !cell.equals(lastCell);
    if (changed) {
      lastKind = classify(cell, row, column);
      lastCell = cell;
    }
    Tally tally = tallies.get(lastKind);
    if (tally == null) {
      tally = new Tally(new LocatedCell(row, column, cell));
      tallies.put(lastKind, tally);
    }
    tally.count++;
    if (changed && tally.examples.size() < MOST_EXAMPLES) {
      tally.examples.add(cell);
    }
  }

  /** The first few different cells of these kinds. */
  List<String> examples(Kind... kinds) {
    return Stream.of(kinds)
        .map(tallies::get)
        .filter(Objects::nonNull)
        .flatMap(tally -> tally.examples.stream())
        .toList();
  }

  /** The first number with a mark after it. */
  Optional<LocatedCell> flagged() {
    return Optional.ofNullable(flagged);
  }

  long count(Kind kind) {
    Tally tally = tallies.get(kind);
    return tally == null ? 0 : tally.count;
  }

  long numbers() {
    return count(Kind.PLAIN) + count(Kind.POINT) + count(Kind.COMMA) + count(Kind.TWO_WAY);
  }

  boolean isEmpty() {
    return numbers() + count(Kind.DATE) + count(Kind.TEXT) == 0;
  }

  /** Whether most cells are dates, so that any other is a mistake. */
  boolean isDates() {
    return count(Kind.DATE) > 0 && count(Kind.DATE) >= Math.max(numbers(), count(Kind.TEXT));
  }

  /** Whether most cells are numbers, or all are missing. */
  boolean isNumbers() {
    return !isDates() && numbers() >= count(Kind.TEXT);
  }

  /** The highest cell of any of these kinds. */
  Optional<LocatedCell> first(Kind... kinds) {
    return Stream.of(kinds)
        .map(tallies::get)
        .filter(Objects::nonNull)
        .map(tally -> tally.first)
        .min(Comparator.comparingInt(LocatedCell::row));
  }

  boolean fitsInt(char decimalMark) {
    return decimalMark == '.' ? wholeWithPoint : wholeWithComma;
  }

  /** Whether there are numbers, and all lie in a range. */
  boolean liesBetween(double low, double high) {
    return numbers() > 0 && smallest >= low && largest <= high;
  }

  private Kind classify(String cell, int row, String column) {
    if (CellText.isMissing(cell) || missing.contains(CellText.shown(cell))) {
      return Kind.MISSING;
    }
    double point = NumberText.parse(cell, '.');
    double comma = NumberText.parse(cell, ',');
    if (Double.isNaN(point) && Double.isNaN(comma)) {
      DateText date = DateText.parse(cell);
      if (date == null) {
        return Kind.TEXT;
      }
      dates.add(date, new LocatedCell(row, column, cell));
      return Kind.DATE;
    }
    if (flagged == null && NumberText.isFlagged(cell)) {
      flagged = new LocatedCell(row, column, cell);
    }
    wholeWithPoint &= isInt(point);
    wholeWithComma &= isInt(comma);
    smallest = Math.min(smallest, Double.isNaN(point) ? comma : point);
    largest = Math.max(largest, Double.isNaN(point) ? comma : point);
    if (Double.isNaN(point) || Double.isNaN(comma)) {
      return Double.isNaN(point) ? Kind.COMMA : Kind.POINT;
    }
    return point == comma ? Kind.PLAIN : Kind.TWO_WAY;
  }

  private static boolean isInt(double value) {
    return value == Math.rint(value) && Math.abs(value) < Integer.MAX_VALUE;
  }

  private static final class Tally {
    final LocatedCell first;
    final Set<String> examples = new LinkedHashSet<>();
    long count;

    Tally(LocatedCell first) {
      this.first = first;
    }
  }
}

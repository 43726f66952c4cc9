package org.fracepi.data;

import java.time.LocalDate;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.fracepi.data.ColumnSurvey.Kind;

/** Chooses each column's type from its survey, and refuses cells that do not fit it. */
final class ColumnTypes {
  private final ReadOptions options;
  private final DecimalMarks marks;
  private final Consumer<String> notes;

  ColumnTypes(ReadOptions options, DecimalMarks marks, Consumer<String> notes) {
    this.options = options;
    this.marks = marks;
    this.notes = notes;
  }

  Filler any(String name, ColumnSurvey survey) {
    if (survey.isDates()) {
      return dates(name, survey);
    }
    if (survey.isNumbers()) {
      return numbers(
          name, survey, ", or keep the column as text with readOptions().text(\"" + name + "\")");
    }
    if (survey.numbers() + survey.count(Kind.DATE) > 0) {
      notes.accept(
          "Column "
              + name
              + " was kept as text, since most of its cells are like "
              + survey.first(Kind.TEXT).orElseThrow()
              + ". If those stand for missing values, list"
              + " them in readOptions().missing(...).");
    }
    return Filler.text(name, options.missing);
  }

  /** The column that is named as the time in a table that has no column of plain dates. */
  Filler time(String name, ColumnSurvey survey) {
    if (!survey.isNumbers()) {
      // Labels such as "Monday" or "week 1" under "day" are not failed dates.
      return Cells.folded(name).matches(".*(date|datum|fecha).*") || survey.count(Kind.DATE) > 0
          ? dates(name, survey)
          : any(name, survey);
    }
    Filler numbers = any(name, survey);
    char mark = survey.count(Kind.COMMA) > 0 ? ',' : '.';
    if (survey.fitsInt(mark) && survey.liesBetween(1000_01_01, 2999_12_31)) {
      return fromNumbers(name, mark, number -> compact(name, number));
    }
    // The years 1982 to 2064.
    if (survey.count(Kind.TWO_WAY) == 0 && survey.liesBetween(30_000, 60_000)) {
      Spot spot = survey.first(Kind.PLAIN, Kind.POINT, Kind.COMMA).orElseThrow();
      notes.accept(
          spot
              + " was read as a spreadsheet's number for "
              + DateText.ofSerial(NumberText.parse(spot.cell(), mark))
              + ", and the rest of the column likewise.");
      return fromNumbers(name, mark, DateText::ofSerial);
    }
    return numbers;
  }

  Filler numbers(String name, ColumnSurvey survey, String otherFix) {
    refuse(survey.first(Kind.TEXT, Kind.DATE), "a number", otherFix);
    char mark = marks.of(name, survey);
    return Filler.numbers(name, mark, survey.fitsInt(mark), options.missing);
  }

  Filler dates(String name, ColumnSurvey survey) {
    refuse(
        survey.first(Kind.TEXT, Kind.PLAIN, Kind.POINT, Kind.COMMA, Kind.TWO_WAY),
        "a date such as 2020-03-31",
        ", or keep the column as text with readOptions().text(\"" + name + "\")");
    DateOrder order = survey.dates.order(options.dateOrder);
    return Filler.dates(
        name,
        cell -> {
          DateText date = options.missing.contains(cell) ? null : DateText.parse(cell);
          return date == null ? null : date.in(order);
        });
  }

  private Filler fromNumbers(String name, char mark, IntFunction<LocalDate> date) {
    return Filler.dates(
        name,
        cell -> {
          double number =
              options.missing.contains(cell) ? Double.NaN : NumberText.parse(cell, mark);
          return Double.isNaN(number) ? null : date.apply((int) number);
        });
  }

  private static LocalDate compact(String name, int number) {
    LocalDate date =
        new DateText(number / 10_000, number / 100 % 100, number % 100, null, false)
            .in(DateOrder.YEAR_FIRST);
    if (date == null) {
      throw new IllegalArgumentException(
          "'" + number + "' in column " + name + " is not a date such as 20200331. Correct it.");
    }
    return date;
  }

  private static void refuse(Optional<Spot> bad, String expected, String otherFix) {
    if (bad.isPresent()) {
      throw new IllegalArgumentException(
          bad.get()
              + " is not "
              + expected
              + ". Correct it, or read it as missing with"
              + " readOptions().missing(\""
              + Cells.quoted(bad.get().cell()).replaceAll("^'|'$", "")
              + "\")"
              + otherFix
              + ".");
    }
  }
}

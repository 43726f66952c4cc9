package org.fracepi.support.internal.text.table;

import java.time.LocalDate;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.fracepi.support.internal.text.CellText;
import org.fracepi.support.internal.text.DateOrder;
import org.fracepi.support.internal.text.DateText;
import org.fracepi.support.internal.text.NumberText;
import org.fracepi.support.internal.text.PeriodText;
import org.fracepi.support.internal.text.TimeNames;
import org.fracepi.support.internal.text.table.ColumnSurvey.Kind;

/** Chooses each column's type from its survey, and refuses cells that do not fit it. */
final class ColumnTypes {
  private final ReadSettings settings;
  private final DecimalMarks marks;
  private final Consumer<String> notes;

  ColumnTypes(ReadSettings settings, DecimalMarks marks, Consumer<String> notes) {
    this.settings = settings;
    this.marks = marks;
    this.notes = notes;
  }

  /** Whether the cells that are no numbers start with one such as 2020-W05 or March. */
  static boolean holdsPeriods(ColumnSurvey survey) {
    return survey.first(Kind.TEXT).map(cell -> PeriodText.parse(cell.text())).isPresent();
  }

  /** For a column that may never be used: one with a bad cell is kept as text, with a note. */
  ColumnPlan spare(String name, ColumnSurvey survey) {
    try {
      return any(name, survey);
    } catch (IllegalArgumentException e) {
      if (!(e instanceof BadCellException) && !survey.isDates()) {
        throw e;
      }
      notes.accept(
          "Column "
              + name
              + " was kept as text, which matters only if you use it. "
              + String.valueOf(e.getMessage()).replace(asText(name), ""));
      return ColumnPlan.text(name, settings.missing());
    }
  }

  ColumnPlan any(String name, ColumnSurvey survey) {
    if (survey.isDates()) {
      return dates(name, survey);
    }
    if (survey.isNumbers()) {
      return numbers(name, survey, asText(name));
    }
    if (survey.numbers() + survey.count(Kind.DATE) > 0 && !holdsPeriods(survey)) {
      notes.accept(
          "Column "
              + name
              + " was kept as text, since most of its cells are like "
              + survey.first(Kind.TEXT).orElseThrow()
              + ". If those stand for missing values, list"
              + " them in readOptions().missing(...).");
    }
    return ColumnPlan.text(name, settings.missing());
  }

  /** The column that is named as the time in a table that has no column of plain dates. */
  ColumnPlan time(String name, ColumnSurvey survey) {
    if (holdsPeriods(survey) && !survey.isDates()) {
      return ColumnPlan.text(name, settings.missing());
    }
    if (!survey.isNumbers()) {
      // Labels such as "Monday" or "week 1" under "day" are not failed dates.
      return TimeNames.meansDate(name) || survey.count(Kind.DATE) > 0
          ? dates(name, survey)
          : any(name, survey);
    }
    ColumnPlan numbers = any(name, survey);
    char mark = survey.count(Kind.COMMA) > 0 ? ',' : '.';
    if (survey.fitsInt(mark) && survey.liesBetween(1000_01_01, 2999_12_31)) {
      return fromNumbers(name, mark, number -> compact(name, number));
    }
    // The years 1982 to 2064.
    if (survey.count(Kind.TWO_WAY) == 0 && survey.liesBetween(30_000, 60_000)) {
      LocatedCell located = survey.first(Kind.PLAIN, Kind.POINT, Kind.COMMA).orElseThrow();
      notes.accept(
          located
              + " was read as a spreadsheet's number for "
              + DateText.ofSerial(NumberText.parse(located.text(), mark))
              + ", and the rest of the column likewise.");
      return fromNumbers(name, mark, DateText::ofSerial);
    }
    return numbers;
  }

  ColumnPlan numbers(String name, ColumnSurvey survey, String otherFix) {
    refuse(survey, "a number", otherFix, Kind.TEXT, Kind.DATE);
    survey
        .flagged()
        .ifPresent(
            cell -> notes.accept("Marks after numbers were dropped, as that of " + cell + "."));
    char mark = marks.of(name, survey);
    return ColumnPlan.numbers(name, mark, survey.fitsInt(mark), settings.missing());
  }

  ColumnPlan dates(String name, ColumnSurvey survey) {
    refuse(
        survey,
        "a date such as 2020-03-31",
        asText(name),
        Kind.TEXT,
        Kind.PLAIN,
        Kind.POINT,
        Kind.COMMA,
        Kind.TWO_WAY);
    DateOrder order = survey.dates.order(settings.dateOrder());
    return ColumnPlan.dates(
        name,
        cell -> {
          DateText date = settings.missing().contains(cell) ? null : DateText.parse(cell);
          return date == null ? null : date.in(order);
        });
  }

  private ColumnPlan fromNumbers(String name, char mark, IntFunction<LocalDate> date) {
    return ColumnPlan.dates(
        name,
        cell -> {
          double number =
              settings.missing().contains(cell) ? Double.NaN : NumberText.parse(cell, mark);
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

  private static String asText(String name) {
    return ", or keep the column as text with readOptions().text(" + CellText.literal(name) + ")";
  }

  private static void refuse(ColumnSurvey survey, String expected, String otherFix, Kind... bad) {
    Optional<LocatedCell> first = survey.first(bad);
    if (first.isPresent()) {
      throw new BadCellException(
          first.get()
              + " is not "
              + expected
              + ". "
              + CellText.missingAdvice(survey.examples(bad))
              + otherFix
              + ".");
    }
  }
}

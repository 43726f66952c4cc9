package org.fracepi.support.internal.text.table;

import java.util.List;
import java.util.stream.IntStream;
import org.fracepi.support.internal.text.CellText;
import org.fracepi.support.internal.text.NumberText;
import org.fracepi.support.internal.text.table.ColumnSurvey.Kind;
import tech.tablesaw.api.StringColumn;

/** The numbers in a column that a bad cell left as text, once the column is used after all. */
public final class TextNumbers {
  private TextNumbers() {}

  /** Returns whether any cell is a number. */
  public static boolean hasNumbers(StringColumn column) {
    return column.asSet().stream().anyMatch(NumberText::isNumber);
  }

  /**
   * Returns the numbers, with NaN where one is missing, if the bad cells are not among these rows.
   *
   * @throws IllegalArgumentException if a cell is no number, or the decimal mark is in doubt
   */
  public static double[] of(StringColumn column) {
    var survey = new ColumnSurvey(List.of());
    for (int row = 0; row < column.size(); row++) {
      survey.add(column.get(row), row + 1, column.name());
    }
    char mark = survey.count(Kind.COMMA) > survey.count(Kind.POINT) ? ',' : '.';
    Kind[] bad = {Kind.TEXT, Kind.DATE, mark == '.' ? Kind.COMMA : Kind.POINT};
    LocatedCell first = survey.first(bad).orElse(null);
    if (first != null) {
      throw new IllegalArgumentException(
          "%s in row %s of the table, column %s, is not a number like the others. %s."
              .formatted(
                  CellText.quoted(first.text()),
                  first.row(),
                  column.name(),
                  CellText.missingAdvice(survey.examples(bad))));
    }
    if (survey.count(Kind.TWO_WAY) > 0) {
      throw new IllegalArgumentException(
          "Column %s was read as text, so %s could be two numbers. Read the file again, with the column's bad cells in readOptions().missing(...), as the note on it says."
              .formatted(column.name(), CellText.quoted(survey.examples(Kind.TWO_WAY).get(0))));
    }
    return IntStream.range(0, column.size())
        .mapToDouble(row -> NumberText.parse(column.get(row), mark))
        .toArray();
  }
}

package org.fracepi.support.internal.text.table;

import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.fracepi.support.Interrupts;
import org.fracepi.support.internal.text.CellText;
import org.fracepi.support.internal.text.PeriodText;
import org.fracepi.support.internal.text.Unit;

/**
 * One row of trimmed cells.
 *
 * @param number its line in the file or row in the sheet, from 1
 */
record Row(int number, List<String> cells) {
  private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#N/A|#[A-Z/0]+[!?]|#{4,}");

  /** The cell, which is empty past the row's end. */
  String get(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  /** How many cells there are up to the last one with something in it. */
  int width() {
    int width = cells.size();
    while (width > 0 && cells.get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }

  int count(Predicate<String> test) {
    return (int) cells.stream().filter(test).count();
  }

  int filled() {
    return count(cell -> !cell.isEmpty());
  }

  /** The first cell with something in it. */
  String lead() {
    for (String cell : cells) {
      if (!cell.isEmpty()) {
        return cell;
      }
    }
    return "";
  }

  boolean isComment() {
    String first = get(0);
    return (first.startsWith("#") && !SPREADSHEET_ERROR.matcher(first).matches())
        || first.startsWith("//")
        || first.startsWith("```");
  }

  /** Whether the cell is a number, a date or a period. */
  boolean isTyped(int column) {
    Interrupts.check();
    return CellText.isNumberOrDate(get(column)) || PeriodText.parse(get(column)) != null;
  }

  boolean hasNumberOrDate() {
    return cells.stream().anyMatch(CellText::isNumberOrDate) || hasPeriodWithoutCount();
  }

  /** As in "2020-W05,NA". A header has its periods to the right, and no missing value. */
  private boolean hasPeriodWithoutCount() {
    if (isPeriod(0)) {
      return !isPeriod(1);
    }
    if (isPeriod(1)) {
      return !isPeriod(2) && cells.stream().skip(2).anyMatch(CellText::isMissing);
    }
    int[] periods = IntStream.range(2, cells.size()).filter(this::isPeriod).limit(2).toArray();
    return periods.length == 1 && cells.stream().skip(periods[0]).anyMatch(CellText::isMissing);
  }

  private boolean isPeriod(int column) {
    PeriodText period = PeriodText.parse(get(column));
    return period != null && (period.year() > 0 || period.unit() == Unit.MONTH);
  }
}

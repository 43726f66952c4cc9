package org.fracepi.support.internal.text.table;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.support.internal.text.CellText;

/**
 * The rows of a small table that hold values, all as wide, and the row of headings above them.
 * Titles, footnotes, empty columns and totals are left out.
 */
final class Grid {

  final List<List<Cell>> rows = new ArrayList<>();

  /** Empty if there are none. */
  List<Cell> headings = List.of();

  private final Consumer<String> notes;

  /** Finds the table among a file's rows, given the number of groups. */
  Grid(List<List<Cell>> given, int size, Consumer<String> notes) {
    this.notes = notes;
    List<List<Cell>> all = given.stream().map(Grid::trimmed).filter(row -> !row.isEmpty()).toList();
    boolean narrow = all.stream().filter(Grid::hasNumber).allMatch(row -> filled(row) == 1);
    // Beside rows of several cells, one cell alone is a title or a footnote.
    all =
        all.stream()
            .filter(
                row ->
                    narrow || filled(row) > 1 || (row.size() == 2 && row.get(0).text().isEmpty()))
            .toList();
    int end = all.size();
    while (end > 0
        && !hasNumber(all.get(end - 1))
        && (count(all, end) >= size
            || all.get(end - 1).size() != all.get(Math.max(0, end - 2)).size())) {
      end--;
    }
    if (count(all, end) == 0) {
      throw new IllegalArgumentException(
          "It holds no numbers. Give it rows of numbers such as 0.5.");
    }
    int start = 0;
    for (int i = 0; i < end; i++) {
      List<Cell> row = all.get(i);
      // Below headings, the row that completes the table is one of values, however spoilt.
      boolean spoilt =
          size > 2 && headings.size() == row.size() && (end - i == size || end - i == size * size);
      if (!hasNumber(row)
          && !spoilt
          && (count(all, i) == 0 || (end - i > size && !texts(row).equals(texts(headings))))) {
        headings = isUnits(row) && !headings.isEmpty() ? headings : row;
        start = i + 1;
      }
    }
    int width = all.get(end - 1).size();
    while (end - start > size
        && all.get(start).size() < width - 1
        && !all.get(start).get(0).isNumber()) {
      start++;
    }
    if (count(all, start) > 0) {
      notes.accept("Left out the rows above " + all.get(start).get(0).place() + ".");
    }
    all.subList(start, end).stream()
        .filter(row -> !texts(row).equals(texts(headings)))
        .forEach(rows::add);
  }

  /** Takes the first row for the headings. */
  void promote() {
    headings = rows.remove(0);
  }

  /** Gives all rows the same width, and leaves out empty columns and totals. */
  void tidy(Predicate<Cell> isTotal) {
    int width = rows.stream().mapToInt(List::size).max().orElseThrow();
    rows.replaceAll(row -> padded(row, width));
    if (!headings.isEmpty()) {
      // R writes no heading above its row names.
      boolean shifted =
          headings.size() == width - 1
              && !headings.get(0).text().isEmpty()
              && column(width - 1).stream().allMatch(Cell::isNumber);
      headings =
          shifted
              ? Stream.concat(Stream.of(Cell.of("", "")), headings.stream()).toList()
              : padded(headings, width);
    }
    for (List<Cell> row : List.copyOf(rows)) {
      row.stream()
          .limit(2)
          .filter(isTotal)
          .findFirst()
          .ifPresent(label -> leaveOut(row, label.text()));
    }
    for (int k = width - 1; k >= 0 && !rows.isEmpty(); k--) {
      if (column(k).stream().allMatch(cell -> cell.text().isEmpty())) {
        remove(k);
      }
    }
  }

  void leaveOut(List<Cell> row, String label) {
    rows.remove(row);

    notes.accept("Left out the row " + CellText.quoted(label) + " as a total.");
  }

  int width() {
    return rows.isEmpty() ? 0 : rows.get(0).size();
  }

  List<Cell> column(int k) {
    return rows.stream().map(row -> row.get(k)).toList();
  }

  String heading(int k) {
    return headings.isEmpty() ? "" : headings.get(k).text();
  }

  /** Takes a column out, and returns it. */
  List<Cell> remove(int k) {
    List<Cell> column = column(k);
    rows.replaceAll(row -> without(row, k));
    headings = headings.isEmpty() ? headings : without(headings, k);
    return column;
  }

  /** Makes the only row of values a column, with the headings as its labels. */
  void turn() {
    List<Cell> row = rows.remove(0);
    for (int k = 0; k < row.size(); k++) {
      rows.add(headings.isEmpty() ? List.of(row.get(k)) : List.of(headings.get(k), row.get(k)));
    }
    headings = List.of();
  }

  private static boolean isUnits(List<Cell> row) {
    return texts(row).stream().skip(1).allMatch(text -> text.matches("|[(\\[].*[)\\]]|-"))
        || (row.size() > 2 && texts(row).stream().skip(1).distinct().count() == 1);
  }

  private static long count(List<List<Cell>> rows, int end) {
    return rows.stream().limit(end).filter(Grid::hasNumber).count();
  }

  private static boolean hasNumber(List<Cell> row) {
    return row.stream().anyMatch(Cell::isNumber);
  }

  private static long filled(List<Cell> row) {
    return row.stream().filter(cell -> !cell.text().isEmpty()).count();
  }

  private static List<String> texts(List<Cell> row) {
    return row.stream().map(Cell::text).toList();
  }

  private static List<Cell> trimmed(List<Cell> row) {
    int width = row.size();
    while (width > 0 && row.get(width - 1).text().isEmpty()) {
      width--;
    }
    return row.subList(0, width);
  }

  private static List<Cell> padded(List<Cell> row, int width) {
    Cell empty = Cell.of("", "the cell after " + row.get(row.size() - 1).place());
    return IntStream.range(0, width).mapToObj(k -> k < row.size() ? row.get(k) : empty).toList();
  }

  private static List<Cell> without(List<Cell> row, int k) {
    return Stream.concat(row.stream().limit(k), row.stream().skip(k + 1L)).toList();
  }
}

package org.fracepi.model;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.fracepi.expression.NameList;
import org.fracepi.expression.Names;
import org.fracepi.support.Suggestions;
import org.fracepi.support.internal.text.NumberText;
import org.fracepi.support.internal.text.table.Cell;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * Reads the values of a vector or a matrix, row by row. Rows and columns that are labelled with the
 * groups' names may come in any order; other labels are passed over.
 */
final class ArrayInput {
  private final String name;
  private final int rank;
  private final List<String> groups;

  ArrayInput(String name, int rank, List<String> groups) {
    this.name = name;
    this.rank = rank;
    this.groups = groups;
    if (rank == 0) {
      throw new IllegalArgumentException(
          "'%s' is a single value. Give it one number, or declare it with an index, as in %1$s[a]."
              .formatted(name));
    }
  }

  double[] of(double[] vector) {
    if (rank != 1) {
      throw new IllegalArgumentException(
          name + " is a matrix. Give it a row for each group, as a double[][].");
    }
    requireCount(vector.length, "values for " + name);
    return vector.clone();
  }

  double[] of(double[][] matrix) {
    if (rank != 2) {
      throw new IllegalArgumentException(
          name + " has one index. Give it a value for each group, as a double[].");
    }
    requireCount(matrix.length, "rows for " + name);
    for (int i = 0; i < matrix.length; i++) {
      requireCount(matrix[i].length, "values in row " + (i + 1) + " of " + name);
    }
    return Arrays.stream(matrix).flatMapToDouble(Arrays::stream).toArray();
  }

  double[] of(Table table) {
    List<List<Cell>> rows = new ArrayList<>();
    rows.add(
        table.columnNames().stream()
            .map(heading -> Cell.of(heading, "the table's headings"))
            .toList());
    for (int i = 0; i < table.rowCount(); i++) {
      List<Cell> row = new ArrayList<>();
      for (Column<?> column : table.columns()) {
        row.add(
            Cell.of(
                column.isMissing(i) ? "" : column.getUnformattedString(i).strip(),
                "row " + (i + 1) + ", column '" + column.name() + "' of the table"));
      }
      rows.add(row);
    }
    return read(rows, true, "the table");
  }

  double[] of(Path file) {
    List<List<Cell>> rows = new ArrayList<>(Cell.rowsOf(file));
    // A title is text alone, above rows of several cells.
    while (rows.size() > 1
        && rows.get(0).size() == 1
        && !rows.get(0).get(0).isNumber()
        && rows.get(rows.size() - 1).size() > 1) {
      rows.remove(0);
    }
    return read(rows, hasHeadings(rows), file.toString());
  }

  /** With the groups' names in the first column, and no other column of text alone. */
  private List<List<Cell>> tidied(List<List<Cell>> all) {
    List<List<Cell>> rows = all.subList(1, all.size());
    int width = all.get(0).size();
    IntFunction<List<Cell>> column =
        k -> rows.stream().filter(row -> k < row.size()).map(row -> row.get(k)).toList();
    OptionalInt labels =
        IntStream.range(0, width)
            .filter(k -> namesGroups(column.apply(k)) && !column.apply(k).get(0).isNumber())
            .findFirst();
    if (labels.isEmpty() || rows.stream().anyMatch(row -> row.size() > width)) {
      return all;
    }
    List<Integer> kept = new ArrayList<>(List.of(labels.getAsInt()));
    IntStream.range(0, width)
        .filter(k -> column.apply(k).stream().anyMatch(Cell::isNumber))
        .forEach(kept::add);
    return all.stream()
        .map(row -> kept.stream().filter(k -> k < row.size()).map(row::get).toList())
        .toList();
  }

  private boolean hasHeadings(List<List<Cell>> rows) {
    List<Cell> first = rows.get(0);
    boolean numbered =
        rows.size() == groups.size() + 1 && (!first.get(0).isNumber() || namesGroups(first));
    return numbered || first.stream().skip(first.size() > 1 ? 1 : 0).noneMatch(Cell::isNumber);
  }

  private double[] read(List<List<Cell>> given, boolean hasHeadings, String source) {
    List<List<Cell>> all = hasHeadings ? tidied(given) : given;
    List<List<Cell>> rows = all.subList(hasHeadings ? 1 : 0, all.size());
    List<Cell> headings = hasHeadings ? all.get(0) : List.of();
    int size = groups.size();
    if (rank == 1 && rows.size() == 1 && size > 1) {
      return row(rows.get(0), rows.get(0).get(0).isNumber() ? 0 : 1, headings);
    }
    requireCount(rows.size(), "rows of values in " + source);
    List<Cell> firsts = rows.stream().map(row -> row.get(0)).toList();
    int width = rows.get(0).size();
    boolean labelled =
        width > 1
            && (firsts.stream().filter(Cell::isNumber).count() * 2 < size
                || (width > (rank == 1 ? 1 : size)
                    && (namesGroups(firsts) || (hasHeadings && headings.get(0).text().isEmpty()))));
    int[] order = labelled ? order(firsts) : IntStream.range(0, size).toArray();
    if (rank == 2) {
      return Arrays.stream(order)
          .mapToObj(i -> row(rows.get(i), labelled ? 1 : 0, headings))
          .flatMapToDouble(Arrays::stream)
          .toArray();
    }
    int column = headings.stream().map(Cell::text).toList().indexOf(name);
    if (column < 0 && width > (labelled ? 2 : 1)) {
      throw new IllegalArgumentException(
          "There are %s columns in %s, and %s needs one. Keep only that, or give it the heading %3$s."
              .formatted(width, source, name));
    }
    int chosen = column < 0 ? width - 1 : column;
    for (List<Cell> row : rows) {
      if (row.size() <= chosen || row.size() > Math.max(width, headings.size())) {
        throw new IllegalArgumentException(
            "The row that ends at %s has %s cells, and the first has %s. Give each the same number."
                .formatted(row.get(row.size() - 1).place(), row.size(), width));
      }
    }
    return Arrays.stream(order).mapToDouble(i -> number(rows.get(i).get(chosen))).toArray();
  }

  private double[] row(List<Cell> row, int labels, List<Cell> headings) {
    int size = groups.size();
    requireCount(
        row.size() - labels, "values in the row that ends at " + row.get(row.size() - 1).place());
    int[] order =
        headings.size() < size
            ? IntStream.range(0, size).toArray()
            : order(headings.subList(headings.size() - size, headings.size()));
    return Arrays.stream(order).mapToDouble(j -> number(row.get(labels + j))).toArray();
  }

  private boolean namesGroups(List<Cell> labels) {
    return Set.copyOf(keys(labels)).equals(Set.copyOf(groupKeys()));
  }

  /** Where each group stands among some labels. */
  private int[] order(List<Cell> labels) {
    List<String> keys = NameList.of(keys(labels));
    List<String> wanted = NameList.of(groupKeys());
    if (namesGroups(labels) && Set.copyOf(wanted).size() == wanted.size()) {
      return wanted.stream().mapToInt(keys::indexOf).toArray();
    }
    boolean named = !NumberText.isNumber(groups.get(0));
    for (int k = 0; named && k < keys.size() && keys.stream().anyMatch(wanted::contains); k++) {
      Cell label = labels.get(k);
      if (!wanted.contains(keys.get(k)) || keys.indexOf(keys.get(k)) < k) {
        throw new IllegalArgumentException(
            "The label '%s' at %s is an unknown or a repeated group. The groups are: %s."
                .formatted(label.text(), label.place(), Suggestions.list(groups)));
      }
    }
    return IntStream.range(0, labels.size()).toArray();
  }

  private static List<String> keys(List<Cell> labels) {
    return labels.stream()
        .map(label -> Names.plain(label.text()).toLowerCase(Locale.ROOT))
        .toList();
  }

  private List<String> groupKeys() {
    return groups.stream().map(group -> group.toLowerCase(Locale.ROOT)).toList();
  }

  private static double number(Cell cell) {
    if (!cell.isNumber()) {
      throw new IllegalArgumentException(
          "The value '%s' at %s is not a number. Write one such as 0.5."
              .formatted(cell.text(), cell.place()));
    }
    return cell.value();
  }

  private void requireCount(int count, String what) {
    if (count != groups.size()) {
      throw new IllegalArgumentException(
          "There are %s %s, and %s groups. Give one for each of: %s."
              .formatted(count, what, groups.size(), Suggestions.list(groups)));
    }
  }
}

package org.fracepi.model;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fracepi.support.Suggestions;
import org.fracepi.support.internal.text.table.ArrayLayout;
import org.fracepi.support.internal.text.table.Cell;
import org.fracepi.support.internal.text.table.Notes;
import tech.tablesaw.api.Table;

/** Takes the values of a vector or a matrix, row by row, from an array, a table or a file. */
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
    return read(Cell.rowsOf(table), "the table", new ArrayList<>());
  }

  double[] of(Path file) {
    List<String> notes = new ArrayList<>();
    return read(Cell.rowsOf(file, notes::add), String.valueOf(file.getFileName()), notes);
  }

  private double[] read(List<List<Cell>> rows, String source, List<String> notes) {
    try {
      var layout = new ArrayLayout(name, groups, rows, notes::add);
      double[] values = rank == 1 ? layout.vector() : layout.matrix();
      notes.forEach(note -> Notes.tell("%s from %s: %s".formatted(name, source, note)));
      return values;
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "Cannot take %s from %s. %s %s"
              .formatted(name, source, e.getMessage(), String.join(" ", notes))
              .strip(),
          e);
    }
  }

  private void requireCount(int count, String what) {
    if (count != groups.size()) {
      throw new IllegalArgumentException(
          "There are %s %s, and %s groups. Give one for each of: %s."
              .formatted(count, what, groups.size(), Suggestions.list(groups)));
    }
  }
}

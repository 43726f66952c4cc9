package org.fracepi.data;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fracepi.data.internal.time.Coverage;
import org.fracepi.support.Suggestions;
import org.fracepi.support.internal.text.CellText;
import org.fracepi.support.internal.text.table.Tables;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Finds the rows of a region by its name. */
final class Regions {
  private Regions() {}

  /** The rows that hold the name in a text column, or in the one given as "column=name". */
  static BitSet rowsOf(Table table, String name) {
    List<StringColumn> columns =
        Stream.of(table.stringColumns())
            .filter(column -> !column.name().equals(Coverage.COLUMN))
            .toList();
    String wanted = name;
    int equals = name.indexOf('=');
    if (equals > 0) {
      String columnName = name.substring(0, equals).strip();
      columns = List.of(Tables.column(table, columnName).asStringColumn().setName(columnName));
      wanted = name.substring(equals + 1);
    }
    String folded = CellText.folded(wanted);
    Set<String> known = new TreeSet<>();
    List<String> holders = new ArrayList<>();
    List<BitSet> matches = new ArrayList<>();
    for (StringColumn column : columns) {
      Map<String, Boolean> fits = new HashMap<>();
      BitSet rows = new BitSet();
      for (int row = 0; row < column.size(); row++) {
        rows.set(
            row,
            fits.computeIfAbsent(column.get(row), cell -> CellText.folded(cell).equals(folded)));
      }
      known.addAll(fits.keySet());
      if (!rows.isEmpty()) {
        holders.add(column.name());
        matches.add(rows);
      }
    }
    known.remove("");
    if (matches.isEmpty()) {
      throw new IllegalArgumentException(
          "There is no region '" + wanted + "'. " + advice(wanted, known));
    }
    if (matches.stream().distinct().count() > 1) {
      throw new IllegalArgumentException(
          "'"
              + name
              + "' means different rows in different columns. Write "
              + holders.stream()
                  .map(h -> "\"" + h + "=" + name + "\"")
                  .collect(Collectors.joining(" or "))
              + ".");
    }
    return matches.get(0);
  }

  /** How many of each row's cells say that it is a total. */
  static int[] totalLabels(Table table) {
    int[] labels = new int[table.rowCount()];
    for (StringColumn column : table.stringColumns()) {
      Map<String, Boolean> totals = new HashMap<>();
      for (int row = 0; row < labels.length; row++) {
        labels[row] += totals.computeIfAbsent(column.get(row), CellText::isTotal) ? 1 : 0;
      }
    }
    return labels;
  }

  private static String advice(String wanted, Set<String> known) {
    if (known.isEmpty()) {
      return "The table holds no names of regions.";
    }
    // "South Korea" should lead to "Korea, South".
    List<String> words = List.of(CellText.folded(wanted).split("[ ,]+", -1));
    List<String> alike =
        known.stream()
            .filter(name -> words.stream().allMatch(CellText.folded(name)::contains))
            .toList();
    return alike.size() == 1
        ? "Did you mean '" + alike.get(0) + "'?"
        : Suggestions.forName(wanted, alike.isEmpty() ? known : alike);
  }
}

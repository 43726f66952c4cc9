package org.fracepi.data.internal.parsing;

import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.fracepi.data.internal.cells.CellText;
import org.fracepi.data.internal.cells.DateOrder;
import org.fracepi.data.internal.cells.DateText;
import org.fracepi.data.internal.cells.TimeNames;
import org.fracepi.support.Progress;
import org.fracepi.support.Suggestions;
import tech.tablesaw.api.Table;

/**
 * Turns rows into a typed table in two passes: the first sees every cell before any type, date
 * order or decimal mark is chosen, and the second fills the columns. Time is linear in the file,
 * and little but the result is held in memory.
 */
final class TableReader {
  private final TableLayout layout;
  private final ReadSettings settings;
  private final Consumer<String> notes;
  private final int[] dateColumns;
  private final List<String> names = new ArrayList<>();
  private final List<String> labels = new ArrayList<>();
  private final List<ColumnSurvey> surveys = new ArrayList<>();

  /** The cells under all the dates of a table with one column per date. */
  private final ColumnSurvey values;

  /** The columns headed by a date, earliest first. */
  private int[] byDate = {};

  private int rowCount;

  TableReader(TableLayout layout, ReadSettings settings, Consumer<String> notes) {
    this.layout = layout;
    this.settings = settings;
    this.notes = notes;
    this.dateColumns = layout.dateColumns();
    this.values = new ColumnSurvey(settings.missing());
    Set<String> taken = new HashSet<>(isWide() ? List.of("date", "value") : List.of());
    for (int i = 0; i < layout.header().width(); i++) {
      String written = CellText.shown(layout.header().get(i)).replaceAll("\\s+", " ");
      boolean underDate = Arrays.binarySearch(dateColumns, i) >= 0;
      String name = written.isEmpty() ? "column " + (i + 1) : written;
      names.add(underDate ? name : unique(name, taken));
      labels.add((i + 1) + (written.isEmpty() ? "" : " (" + written + ")"));
      surveys.add(underDate ? values : new ColumnSurvey(settings.missing()));
    }
  }

  Table read(String title) throws IOException {
    try (var progress = new Progress("Reading " + title)) {
      for (String column : settings.textColumns()) {
        if (names.stream().noneMatch(column::equalsIgnoreCase)) {
          throw new IllegalArgumentException(
              "It has no column '" + column + "'. " + Suggestions.forName(column, names));
        }
      }
      if (layout.leavesOutMoreThanTitles()) {
        notes.accept(
            DataRows.leftOut(layout.above(), "above the data")
                + " The names come from row "
                + layout.header().number()
                + "; choose another with readOptions().headerRow(...).");
      }
      DataRows.forEach(layout, notes, row -> survey(row, progress));
      return fill(title, progress);
    }
  }

  private void survey(Row row, Progress progress) {
    for (int i = 0; i < surveys.size(); i++) {
      surveys.get(i).add(row.get(i), row.number(), labels.get(i));
    }
    if (rowCount++ % 64 == 0) {
      progress.update(layout.rows().fractionScanned() / 2);
    }
  }

  private Table fill(String title, Progress progress) throws IOException {
    int[] kept =
        IntStream.range(0, names.size())
            .filter(i -> Arrays.binarySearch(dateColumns, i) < 0)
            .filter(i -> !(layout.header().get(i).isEmpty() && surveys.get(i).isEmpty()))
            .toArray();
    List<ColumnPlan> plans = plans(kept);
    int repeats = Math.max(1, dateColumns.length);
    long size = (long) rowCount * repeats;
    long bytes = size * plans.stream().mapToLong(ColumnPlan::bytesPerRow).sum();
    if (bytes > Runtime.getRuntime().maxMemory() || size > Integer.MAX_VALUE - 8) {
      throw TableFile.outOfMemory("Its " + size + " rows need over " + (bytes >> 20) + " MB");
    }
    List<ColumnPlan.OpenColumn> columns =
        plans.stream().map(plan -> plan.allocate().apply((int) size)).toList();
    int[] next = {0};
    DataRows.forEach(
        layout,
        note -> {},
        row -> {
          int from = next[0];
          next[0] += repeats;
          if (next[0] > size) {
            throw changed();
          }
          put(row, kept, columns, from, next[0]);
          if (from / repeats % 64 == 0) {
            progress.update(0.5 + 0.5 * from / (double) size);
          }
        });
    if (next[0] != size) {
      throw changed();
    }
    Table table = Table.create(title);
    columns.forEach(open -> table.addColumns(open.column()));
    return table;
  }

  private void put(Row row, int[] kept, List<ColumnPlan.OpenColumn> columns, int from, int to) {
    try {
      for (int i = 0; i < kept.length; i++) {
        columns.get(i).writer().put(row.get(kept[i]), from, to);
      }
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("In row " + row.number() + ", " + e.getMessage(), e);
    }
    for (int i = 0; i < dateColumns.length; i++) {
      int at = from + i;
      columns.get(kept.length).writer().put(layout.header().get(byDate[i]), at, at + 1);
      columns.get(kept.length + 1).writer().put(row.get(byDate[i]), at, at + 1);
    }
  }

  /** One for each kept column, then those of date and value if the table is wide. */
  private List<ColumnPlan> plans(int[] kept) {
    List<ColumnSurvey> typed =
        IntStream.range(0, names.size()).filter(i -> !isText(i)).mapToObj(surveys::get).toList();
    var marks = new DecimalMarks(typed, settings, layout.rows().separator(), notes);
    var types = new ColumnTypes(settings, marks, notes);
    boolean dated = isWide() || surveys.stream().anyMatch(ColumnSurvey::isDates);
    int time = dated ? -1 : TimeNames.best(names);
    List<ColumnPlan> plans = new ArrayList<>();
    for (int i : kept) {
      String name = names.get(i);
      // An empty column beside the dates is a name that no row has, like a country's province.
      if (isText(i) || (isWide() && surveys.get(i).isEmpty())) {
        plans.add(ColumnPlan.text(name, settings.missing()));
      } else {
        plans.add(i == time ? types.time(name, surveys.get(i)) : types.any(name, surveys.get(i)));
      }
    }
    if (isWide()) {
      ColumnSurvey dates = headerDates();
      plans.add(types.dates("date", dates));
      byDate = sortedByDate(dates.dates.order(settings.dateOrder()));
      plans.add(types.numbers("value", values, ""));
    }
    marks.report();
    return plans;
  }

  private int[] sortedByDate(DateOrder order) {
    Map<LocalDate, Integer> columns = new TreeMap<>();
    for (int i : dateColumns) {
      String cell = layout.header().get(i);
      if (columns.put(Objects.requireNonNull(DateText.parse(cell)).in(order), i) != null) {
        throw new IllegalArgumentException(
            new LocatedCell(layout.header().number(), Integer.toString(i + 1), cell)
                + " repeats a date. Correct it, or remove the column.");
      }
    }
    return columns.values().stream().mapToInt(Integer::intValue).toArray();
  }

  private ColumnSurvey headerDates() {
    var survey = new ColumnSurvey(List.of());
    Row header = layout.header();
    for (int i = dateColumns[0]; i <= dateColumns[dateColumns.length - 1]; i++) {
      var located = new LocatedCell(header.number(), Integer.toString(i + 1), header.get(i));
      DateText date = DateText.parse(located.text());
      if (date == null && !surveys.get(i).isEmpty()) {
        throw new IllegalArgumentException(
            located + " stands among dates but is not one. Correct it, or remove the column.");
      }
      survey.add(date == null ? "" : located.text(), located.row(), located.column());
    }
    return survey;
  }

  private boolean isWide() {
    return dateColumns.length > 0;
  }

  private boolean isText(int column) {
    return settings.textColumns().stream().anyMatch(names.get(column)::equalsIgnoreCase);
  }

  /** Tablesaw does not allow two names that differ only by case. */
  private static String unique(String name, Set<String> taken) {
    String free = name;
    for (int copy = 2; !taken.add(free.toLowerCase(Locale.ROOT)); copy++) {
      free = name + " " + copy;
    }
    return free;
  }

  private static IllegalArgumentException changed() {
    return new IllegalArgumentException("It changed while it was being read. Read it again.");
  }
}

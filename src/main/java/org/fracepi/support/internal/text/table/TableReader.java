package org.fracepi.support.internal.text.table;

import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.fracepi.support.Interrupts;
import org.fracepi.support.Progress;
import org.fracepi.support.Suggestions;
import org.fracepi.support.internal.text.DateOrder;
import org.fracepi.support.internal.text.DateText;
import org.fracepi.support.internal.text.NumberText;
import org.fracepi.support.internal.text.TimeNames;
import org.fracepi.support.internal.text.Unit;
import org.fracepi.support.internal.text.table.ColumnSurvey.Kind;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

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

  // Of a table without a header: its first row, and whether its first column always rises.
  private int firstRow;
  private boolean firstRises = true;
  private double lastFirst = Double.NEGATIVE_INFINITY;

  TableReader(TableLayout layout, ReadSettings settings, Consumer<String> notes) {
    this.layout = layout;
    this.settings = settings;
    this.notes = notes;
    this.dateColumns = layout.timeHeader().columns();
    this.values = new ColumnSurvey(settings.missing());
    Map<String, Integer> taken = new HashMap<>(isWide() ? Map.of("date", 1, "value", 1) : Map.of());
    int width = layout.header().width();
    for (int i = 0; i < width; i++) {
      Interrupts.check();
      String written = layout.name(i);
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
                + (layout.hasHeader()
                    ? " The names come from row "
                        + layout.header().number()
                        + "; choose another with readOptions().headerRow(...)."
                    : ""));
      }
      layout.timeHeader().note().ifPresent(notes);
      DataRows.forEach(layout, settings.textColumns(), notes, row -> survey(row, progress));
      if (!layout.hasHeader()) {
        nameColumns();
      }
      return fill(title, progress);
    }
  }

  /** Whether the table that was read is dated by cells such as "2020-01-06 to 2020-01-12". */
  boolean hasDateRanges() {
    if (isWide()) {
      return DateText.isRange(layout.header().get(dateColumns[0]));
    }
    int time = timeColumn();
    return time >= 0
        && !isText(time)
        && surveys.get(time).isDates()
        && surveys.get(time).examples(Kind.DATE).stream().allMatch(DateText::isRange);
  }

  /** A first column that can be the time is named so, unless the options go by the plain names. */
  private void nameColumns() {
    ColumnSurvey first = surveys.get(0);
    boolean free = settings.time().columns().isEmpty() && !isText(0);
    boolean counted = first.isNumbers() && firstRises && names.size() > 1;
    if (free && (first.isDates() || counted)) {
      names.set(0, counted ? "time" : "date");
    }
    notes.accept(
        "It has no header, so the columns were named "
            + Suggestions.list(names)
            + "."
            + (free && counted && settings.time().unit() == null && !first.liesBetween(1500, 3e7)
                ? " The time is taken to be in days; give another unit as in "
                    + Unit.WEEK.option()
                    + "."
                : "")
            + (settings.headerRow() == null
                ? " If the first row does hold names, pass readOptions().headerRow("
                    + firstRow
                    + ")."
                : ""));
  }

  private void survey(Row row, Progress progress) {
    if (!layout.hasHeader()) {
      double first = NumberText.parse(row.get(0).replace(',', '.'), '.');
      firstRises &= first > lastFirst;
      lastFirst = first;
      firstRow = rowCount == 0 ? row.number() : firstRow;
    }
    for (int i = 0; i < surveys.size(); i++) {
      Interrupts.check();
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
        settings.textColumns(),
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
    return Tables.of(
        title, columns.stream().flatMap(open -> split(open.column()).stream()).toList());
  }

  /** Eurostat packs a row's labels into one cell, under a name such as "unit,geo\TIME_PERIOD". */
  private List<Column<?>> split(Column<?> column) {
    String[] parts = column.name().replaceFirst("\\\\.*", "").split(",", -1);
    if (!isWide()
        || !column.name().matches("\\w+(,\\w+)+\\\\\\w+")
        || !(column instanceof StringColumn packed)) {
      return List.of(column);
    }
    List<Column<?>> columns = new ArrayList<>();
    for (String name : parts) {
      int at = columns.size();
      columns.add(
          packed.map(cell -> new Row(0, List.of(cell.split(",", -1))).get(at)).setName(name));
    }
    return columns;
  }

  private void put(Row row, int[] kept, List<ColumnPlan.OpenColumn> columns, int from, int to) {
    try {
      for (int i = 0; i < kept.length; i++) {
        Interrupts.check();
        columns.get(i).writer().put(row.get(kept[i]), from, to);
      }
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("In row " + row.number() + ", " + e.getMessage(), e);
    }
    for (int i = 0; i < dateColumns.length; i++) {
      Interrupts.check();
      int at = from + i;
      columns.get(kept.length).writer().put(layout.header().get(byDate[i]), at, at + 1);
      columns.get(kept.length + 1).writer().put(row.get(byDate[i]), at, at + 1);
    }
  }

  /** One for each kept column, then those of date and value if the table is wide. */
  private List<ColumnPlan> plans(int[] kept) {
    List<ColumnSurvey> typed =
        IntStream.range(0, names.size()).filter(i -> !isText(i)).mapToObj(surveys::get).toList();
    var marks = new DecimalMarks(typed, settings.decimalMark(), layout.rows().separator(), notes);
    var types = new ColumnTypes(settings, marks, notes);
    int time = isWide() ? -1 : timeColumn();
    long countColumns =
        IntStream.of(kept)
            .filter(i -> i != time && surveys.get(i).numbers() > 0 && surveys.get(i).isNumbers())
            .count();
    List<ColumnPlan> plans = new ArrayList<>();
    for (int i : kept) {
      Interrupts.check();
      String name = names.get(i);
      // An empty column beside the dates is a name that no row has, like a country's province.
      if (isText(i) || (isWide() && surveys.get(i).isEmpty())) {
        plans.add(ColumnPlan.text(name, settings.missing()));
      } else if (i == time) {
        plans.add(types.time(name, surveys.get(i)));
      } else if (countColumns == 1
          && !isWide()
          && surveys.get(i).isNumbers()
          && !TimeNames.describesCases(name)) {
        // The only counts are sure to be used.
        plans.add(types.any(name, surveys.get(i)));
      } else {
        plans.add(types.spare(name, surveys.get(i)));
      }
    }
    if (layout.timeHeader().ofPeriods()) {
      byDate = dateColumns;
      List<String> others = IntStream.of(kept).mapToObj(names::get).toList();
      plans.add(ColumnPlan.text(layout.timeHeader().columnName(others), List.of()));
      plans.add(types.numbers("value", values, ""));
    } else if (isWide()) {
      ColumnSurvey dates = headerDates();
      plans.add(types.dates("date", dates));
      byDate = sortedByDate(dates.dates.order(settings.dateOrder()));
      plans.add(types.numbers("value", values, ""));
    }
    marks.report();
    noteEmptyCounts(kept);
    return plans;
  }

  /** Empty columns are common, and matter only where no other holds counts. */
  private void noteEmptyCounts(int[] kept) {
    List<Integer> others =
        IntStream.of(kept).filter(i -> !TimeNames.meansTime(names.get(i))).boxed().toList();
    List<String> empty =
        others.stream().filter(i -> surveys.get(i).isEmpty()).map(names::get).toList();
    if (!isWide()
        && !empty.isEmpty()
        && others.stream().noneMatch(i -> surveys.get(i).numbers() > 0)) {
      notes.accept(
          "It holds no counts: column " + Suggestions.list(empty) + " is empty in every row.");
    }
  }

  /** The column that will give the time, as far as dates and names show it, or -1. */
  private int timeColumn() {
    List<String> given = settings.time().columns();
    if (!given.isEmpty()) {
      return IntStream.range(0, names.size())
          .filter(i -> names.get(i).equalsIgnoreCase(given.get(0)))
          .findFirst()
          .orElse(-1);
    }
    int[] dates = IntStream.range(0, names.size()).filter(i -> surveys.get(i).isDates()).toArray();
    int[] varying =
        IntStream.of(dates)
            .filter(i -> !TimeNames.meansRevision(names.get(i)))
            .filter(
                i ->
                    surveys.get(i).examples(Kind.DATE).size() > 1
                        || names.get(i).equalsIgnoreCase("date"))
            .toArray();
    if (varying.length > 0) {
      return varying[
          Math.max(0, TimeNames.best(IntStream.of(varying).mapToObj(names::get).toList()))];
    }
    int named = TimeNames.best(names);
    if (named < 0 && dates.length > 0 && names.stream().noneMatch(TimeNames::meansTime)) {
      return dates[0];
    }
    // Beside a year and a week, a column named time may go unused.
    boolean spare =
        named >= 0
            && !TimeNames.meansDate(names.get(named))
            && surveys.get(named).count(Kind.TEXT) > 0
            && names.stream().filter(name -> TimeNames.unit(name) != null).count() > 1;
    return spare ? -1 : named;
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
  private static String unique(String name, Map<String, Integer> taken) {
    String free = name;
    while (taken.putIfAbsent(free.toLowerCase(Locale.ROOT), 1) != null) {
      free = name + " " + taken.merge(name.toLowerCase(Locale.ROOT), 1, Integer::sum);
    }
    return free;
  }

  private static IllegalArgumentException changed() {
    return new IllegalArgumentException("It changed while it was being read. Read it again.");
  }
}

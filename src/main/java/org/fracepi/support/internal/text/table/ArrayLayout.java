package org.fracepi.support.internal.text.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.fracepi.support.Suggestions;
import org.fracepi.support.internal.text.CellText;
import org.fracepi.support.internal.text.TimeNames;
import org.fracepi.support.internal.text.Unit;

/**
 * Reads a vector or a matrix from a table's cells, in the order of a model's groups. Labels may
 * stand on either side, on both or on none, and a matrix may have a row for each pair. Any label
 * that is not a group's name is reported.
 */
public final class ArrayLayout {
  private static final Pattern ALL =
      Pattern.compile("(?i)all([ ._]ages?| groups)?|overall|total\\W.*");
  private static final Pattern OF_LABELS = Pattern.compile("(?i)age|group|limit|alter|edad|idade");
  private static final Pattern REPORTER = Pattern.compile("(?i)part|respond|\\bego");

  private final String name;
  private final List<String> groups;
  private final int size;
  private final GroupLabels labels;
  private final Consumer<String> notes;
  private final Grid grid;

  /** Prepares to read the array of this name from some rows. */
  public ArrayLayout(
      String name, List<String> groups, List<List<Cell>> rows, Consumer<String> notes) {
    this.name = name;
    this.groups = groups;
    this.size = groups.size();
    this.labels = new GroupLabels(groups);
    this.notes = notes;
    this.grid = new Grid(rows, size, notes);
  }

  /**
   * Returns a value for each group.
   *
   * @throws IllegalArgumentException if the size, a label or a value is wrong
   */
  public double[] vector() {
    List<Cell> first = grid.rows.get(0);
    if (grid.headings.isEmpty()
        && grid.rows.size() > 1
        && ((grid.rows.size() == 2 && size > 1) ? headsRow(first) : headsColumn(first))) {
      grid.promote();
    }
    grid.tidy(this::isTotal);
    if (grid.rows.size() == 1 && size > 1) {
      rowLabels(size);
      grid.turn();
      grid.tidy(this::isTotal);
    }
    for (int k = grid.width() - 1; k >= 0; k--) {
      // The year of a census is no value.
      if (TimeNames.unit(grid.heading(k)) == Unit.YEAR
          && distinct(grid.column(k)).size() == 1
          && !grid.heading(k).equals(name)) {
        grid.remove(k);
      }
    }
    List<Cell> names = rowLabels(1);
    int named =
        IntStream.range(0, grid.width())
            .filter(k -> grid.heading(k).equals(name))
            .findFirst()
            .orElse(-1);
    if (named < 0 && grid.width() != 1) {
      throw new IllegalArgumentException(
          "There are %s columns of numbers, and %s needs one. Keep only that, or give it the heading %2$s."
              .formatted(grid.width(), name));
    }
    int column = Math.max(0, named);
    int total = totalAmong(names, grid.column(column));
    if (total >= 0) {
      grid.leaveOut(grid.rows.get(total), names.get(total).text());
      names = total == 0 ? names.subList(1, names.size()) : names.subList(0, total);
    }
    require(grid.rows.size(), "rows of values");
    int[] order = own(names).orElseGet(this::asWritten);
    report("labels", names, order);
    return Arrays.stream(order).mapToDouble(i -> number(grid.rows.get(i).get(column))).toArray();
  }

  /**
   * Returns the entries of a matrix, row by row.
   *
   * @throws IllegalArgumentException if the size, a label or a value is wrong
   */
  public double[] matrix() {
    if (grid.headings.isEmpty() && grid.rows.size() > size && headsMatrix(grid.rows.get(0))) {
      grid.promote();
    }
    grid.tidy(this::isTotal);
    if (size > 1 && grid.rows.size() == size * size && grid.width() > 2) {
      return pairs();
    }
    require(grid.rows.size(), "rows of values");
    for (int k = grid.width() - 1; k > 0 && !grid.headings.isEmpty(); k--) {
      if (isTotal(grid.headings.get(k))) {
        notes.accept("Left out the column " + CellText.quoted(grid.heading(k)) + " as a total.");
        grid.remove(k);
      }
    }
    List<Cell> names = rowLabels(size);
    require(grid.width(), "columns of values");
    List<Cell> headings =
        grid.headings.stream().allMatch(cell -> cell.text().isEmpty()) ? List.of() : grid.headings;
    int[][] orders = orders(names, headings);
    return Arrays.stream(orders[0])
        .mapToObj(grid.rows::get)
        .flatMapToDouble(row -> Arrays.stream(orders[1]).mapToDouble(j -> number(row.get(j))))
        .toArray();
  }

  /** A matrix with a row for each pair of groups. */
  private double[] pairs() {
    int[] sides =
        IntStream.range(0, grid.width())
            .filter(k -> distinct(grid.column(k)).size() == size)
            .boxed()
            .sorted(Comparator.comparing(k -> grid.column(k).get(0).isNumber()))
            .limit(2)
            .mapToInt(k -> k)
            .sorted()
            .toArray();
    int[] values =
        IntStream.range(0, grid.width())
            .filter(
                k ->
                    IntStream.of(sides).noneMatch(side -> side == k)
                        && !isText(grid.column(k))
                        && !(k == 0 && GroupLabels.onlyCount(grid.column(k))))
            .toArray();
    int column =
        IntStream.of(values)
            .filter(k -> values.length == 1 || grid.heading(k).equals(name))
            .findFirst()
            .orElse(-1);
    if (sides.length < 2 || column < 0) {
      throw new IllegalArgumentException(
          "With a row for each pair, it needs two columns of %s labels each, and one of numbers or one headed %s."
              .formatted(size, name));
    }
    int down =
        REPORTER.matcher(grid.heading(sides[1])).find()
                && !REPORTER.matcher(grid.heading(sides[0])).find()
            ? 1
            : 0;
    List<Cell> from = grid.column(sides[down]);
    List<Cell> to = grid.column(sides[1 - down]);
    notes.accept(
        "It has a row for each pair. The rows of %s come from the labels in column %s."
            .formatted(
                name,
                grid.headings.isEmpty()
                    ? sides[down] + 1
                    : CellText.quoted(grid.heading(sides[down]))));
    int[][] orders = orders(distinct(from), distinct(to));
    Map<List<String>, Cell> entries = new HashMap<>();
    for (int i = 0; i < from.size(); i++) {
      if (entries.put(pair(from.get(i), to.get(i)), grid.rows.get(i).get(column)) != null) {
        throw new IllegalArgumentException(
            "The pair at %s is repeated. Give each pair once.".formatted(from.get(i).place()));
      }
    }
    List<Cell> columns = distinct(to);
    return Arrays.stream(orders[0])
        .mapToObj(distinct(from)::get)
        .flatMapToDouble(
            row ->
                Arrays.stream(orders[1])
                    .mapToDouble(
                        j ->
                            number(Objects.requireNonNull(entries.get(pair(row, columns.get(j)))))))
        .toArray();
  }

  private static List<String> pair(Cell row, Cell column) {
    return GroupLabels.keys(List.of(row, column));
  }

  /** The orders of the rows and of the columns. A side that shows none follows the other. */
  private int[][] orders(List<Cell> names, List<Cell> headings) {
    Optional<int[]> down = own(names);
    Optional<int[]> across = own(headings);
    if (across.isPresent()
        && names.isEmpty()
        && !labels.areNames(headings)
        && GroupLabels.onlyCount(Arrays.stream(across.get()).mapToObj(headings::get).toList())) {
      throw new IllegalArgumentException(
          "Its columns are numbered out of order, and its rows have no labels. Label the rows, or"
              + " put the columns in order.");
    }

    int[] columns = across.orElse(down.orElseGet(this::asWritten));
    Optional<int[]> same =
        names.isEmpty()
            ? Optional.empty()
            : GroupLabels.places(GroupLabels.keys(headings), GroupLabels.keys(names));
    int[] rows = down.or(() -> same).orElse(columns);
    if (same.isEmpty()) {
      report("rows", names, rows);
      report("columns", headings, columns);
    } else {
      report("labels", headings, columns);
    }
    return new int[][] {rows, columns};
  }

  private Optional<int[]> own(List<Cell> side) {
    return side.isEmpty() ? Optional.empty() : labels.order(side);
  }

  private void report(String side, List<Cell> written, int[] order) {
    if (!written.isEmpty() && !labels.areNames(written)) {
      notes.accept("The %s were read so: %s.".formatted(side, labels.pairs(written, order)));
    }
  }

  /** Takes out the columns that hold no values, and returns the likeliest labels among them. */
  private List<Cell> rowLabels(int values) {
    List<List<Cell>> found = new ArrayList<>();
    for (int k = grid.width() - 1; k >= 0; k--) {
      if (isText(grid.column(k)) && (k == 0 || grid.width() > values)) {
        found.add(0, grid.remove(k));
      }
    }
    // Numbers may be labels too: those of the rows, and lower limits of age.
    while (grid.width() > values
        && grid.rows.size() > 1
        && !grid.heading(0).equals(name)
        && holdsLabels(grid.column(0))) {
      found.add(grid.remove(0));
    }
    // A country's name, or remarks on some rows, label nothing.
    return found.stream()
        .filter(
            side ->
                side.size() == 1
                    || labels.alike(side) > 0
                    || (distinct(side).size() > 1
                        && side.stream().noneMatch(cell -> cell.text().isEmpty())))
        .max(
            Comparator.<List<Cell>, Boolean>comparing(side -> !GroupLabels.onlyCount(side))
                .thenComparing(labels::alike)
                .thenComparing(side -> distinct(side).size()))
        .orElse(List.of());
  }

  private boolean holdsLabels(List<Cell> column) {
    boolean headed =
        !grid.headings.isEmpty()
            && (grid.heading(0).isEmpty() || OF_LABELS.matcher(grid.heading(0)).find());
    return headed
        || GroupLabels.areLimits(column)
        || labels.areNames(column)
        || (!grid.headings.isEmpty() && sameLabels(grid.headings, column));
  }

  /** Whether a first row with numbers in it holds a matrix's headings. */
  private boolean headsMatrix(List<Cell> row) {
    List<Cell> firsts = grid.rows.stream().skip(1).limit(size).map(each -> each.get(0)).toList();
    List<Cell> own = row.stream().filter(cell -> !isTotal(cell)).toList();
    boolean oneMore = grid.rows.stream().filter(each -> !isTotal(each.get(0))).count() == size + 1;
    return oneMore
        && own.size() >= size
        && (row.get(0).text().isEmpty()
            || sameLabels(own, firsts)
            || GroupLabels.areLimits(own.subList(own.size() - size, own.size())));
  }

  private boolean sameLabels(List<Cell> headings, List<Cell> column) {
    return headings.size() >= size
        && GroupLabels.places(
                GroupLabels.keys(headings.subList(headings.size() - size, headings.size())),
                GroupLabels.keys(column))
            .isPresent();
  }

  /** As "0,18,65" does above a row of populations. */
  private boolean headsRow(List<Cell> row) {
    List<Cell> last = row.subList(Math.max(0, row.size() - size), row.size());
    return row.size() >= size && (GroupLabels.areLimits(last) || labels.areNames(last));
  }

  /** As "age,2020" does above a column of them. */
  private boolean headsColumn(List<Cell> row) {
    Cell corner = row.get(0);
    return grid.rows.size() > size
        && !corner.isNumber()
        && !isTotal(corner)
        && labels.alike(List.of(corner)) == 0
        && !corner.text().matches(".*\\d.*")
        && row.stream()
            .filter(Cell::isNumber)
            .allMatch(
                cell -> corner.text().isEmpty() || (cell.value() >= 1900 && cell.value() <= 2100));
  }

  /** The first or last row if it adds up the others under a label unlike theirs; otherwise -1. */
  private int totalAmong(List<Cell> names, List<Cell> values) {
    double sum = values.stream().mapToDouble(Cell::value).sum();
    long ages = names.stream().filter(label -> label.text().matches(".*\\d.*")).count();
    return names.size() < 3
        ? -1
        : IntStream.of(0, names.size() - 1)
            .filter(
                i ->
                    Math.abs(sum - 2 * values.get(i).value()) <= 1e-9 * sum
                        && labels.alike(List.of(names.get(i))) == 0)
            .filter(
                i ->
                    names.size() > size
                        || (ages == names.size() - 1 && !names.get(i).text().matches(".*\\d.*")))
            .findFirst()
            .orElse(-1);
  }

  private boolean isTotal(Cell cell) {
    return (CellText.isTotal(cell.text()) || ALL.matcher(cell.text()).matches())
        && groups.stream().noneMatch(cell.text()::equalsIgnoreCase);
  }

  private static boolean isText(List<Cell> column) {
    return 2 * column.stream().filter(Cell::isNumber).count() < column.size();
  }

  private static List<Cell> distinct(List<Cell> column) {
    Set<String> seen = new HashSet<>();
    return column.stream().filter(cell -> seen.add(GroupLabels.key(cell))).toList();
  }

  private int[] asWritten() {
    return IntStream.range(0, size).toArray();
  }

  private static double number(Cell cell) {
    if (!cell.isNumber()) {
      throw new IllegalArgumentException(
          "The value '%s' at %s is not a number. Write one such as 0.5."
              .formatted(cell.text(), cell.place()));
    }
    return cell.value();
  }

  private void require(int count, String what) {
    if (count != size) {
      throw new IllegalArgumentException(
          "There are %s %s, and %s groups. Give one for each of: %s."
              .formatted(count, what, size, Suggestions.list(groups)));
    }
  }
}

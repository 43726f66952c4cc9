package org.fracepi.data;

import java.nio.charset.Charset;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.fracepi.support.internal.text.CellText;
import org.fracepi.support.internal.text.DateOrder;
import org.fracepi.support.internal.text.Period;
import org.fracepi.support.internal.text.Unit;
import org.fracepi.support.internal.text.Weeks;
import org.fracepi.support.internal.text.table.ReadSettings;
import org.fracepi.support.internal.text.table.TimeSettings;
import org.jspecify.annotations.Nullable;

/** Settles what a file leaves open. Immutable: each method returns a changed copy. */
public final class ReadOptions {
  private static final ReadOptions DEFAULTS = new ReadOptions();

  // Set only on a fresh copy, before it is handed out.
  private @Nullable DateOrder dateOrder;
  private @Nullable Character decimalMark;
  private @Nullable Character separator;
  private @Nullable Charset encoding;
  private @Nullable String sheet;
  private @Nullable Integer headerRow;
  private List<String> missing = List.of();
  private List<String> textColumns = List.of();
  private List<String> timeColumns = List.of();
  private @Nullable Unit timeUnit;
  private @Nullable Weeks weeks;
  private @Nullable Integer firstYear;
  private @Nullable Period covers;
  Duration timeout = Duration.ofSeconds(60);
  private String calls = "readOptions()";

  private ReadOptions() {}

  /** Returns no options: everything is worked out from the file. */
  public static ReadOptions defaults() {
    return DEFAULTS;
  }

  /** Returns a copy that reads 01/02/2020 as 1 February. */
  public ReadOptions dayFirst() {
    return with("dayFirst()", copy -> copy.dateOrder = DateOrder.DAY_FIRST);
  }

  /** Returns a copy that reads 01/02/2020 as 2 January. */
  public ReadOptions monthFirst() {
    return with("monthFirst()", copy -> copy.dateOrder = DateOrder.MONTH_FIRST);
  }

  /** Returns a copy that reads 20/02/01 as 1 February 2020. */
  public ReadOptions yearFirst() {
    return with("yearFirst()", copy -> copy.dateOrder = DateOrder.YEAR_FIRST);
  }

  /** Returns a copy that reads 1,234 as a little over one, and 1.234 as over a thousand. */
  public ReadOptions decimalComma() {
    return with("decimalComma()", copy -> copy.decimalMark = ',');
  }

  /** Returns a copy that reads 1.234 as a little over one, and 1,234 as over a thousand. */
  public ReadOptions decimalPoint() {
    return with("decimalPoint()", copy -> copy.decimalMark = '.');
  }

  /** Returns a copy that reads cells holding exactly one of these, such as "-99", as missing. */
  public ReadOptions missing(String... cells) {
    return with(call("missing", cells), copy -> copy.missing = joined(missing, cells));
  }

  /** Returns a copy that keeps these columns as text, such as codes with leading zeros. */
  public ReadOptions text(String... columns) {
    return with(call("text", columns), copy -> copy.textColumns = joined(textColumns, columns));
  }

  /**
   * Returns a copy that takes the column names from this row, counting from 1.
   *
   * @throws IllegalArgumentException if the row is below 1
   */
  public ReadOptions headerRow(int row) {
    if (row < 1) {
      throw new IllegalArgumentException("The header row is " + row + ". Rows count from 1.");
    }
    return with("headerRow(" + row + ")", copy -> copy.headerRow = row);
  }

  /** Returns a copy that reads the first row as data, and makes up the column names. */
  public ReadOptions noHeader() {
    return with("noHeader()", copy -> copy.headerRow = 0);
  }

  /**
   * Returns a copy that takes the time from this column, or from several, such as year and week.
   */
  public ReadOptions time(String... columns) {
    return with(call("time", columns), copy -> copy.timeColumns = joined(List.of(), columns));
  }

  /**
   * Returns a copy that reads the time as "hours", "days", "weeks", "months", "quarters" or
   * "years".
   *
   * @throws IllegalArgumentException if the unit is none of those
   */
  public ReadOptions timeIn(String unit) {
    Unit named = Unit.named(CellText.folded(unit));
    if (named == null) {
      throw new IllegalArgumentException(
          "There is no unit '" + unit + "'. Give hours, days, weeks, months, quarters or years.");
    }
    return with(call("timeIn", unit), copy -> copy.timeUnit = named);
  }

  /**
   * Returns a copy that says which period each row counts: "week starting" or "week ending" on its
   * date, likewise "month ending" or "2 weeks starting", or "since the row before".
   *
   * @throws IllegalArgumentException if the words are none of those
   */
  public ReadOptions covers(String period) {
    Period named = Period.parse(period);
    if (named == null) {
      throw new IllegalArgumentException(
          "There is no period '%s'. Give one such as \"week starting\", \"month ending\", \"2 weeks ending\" or \"since the row before\"."
              .formatted(period));
    }
    return with(call("covers", period), copy -> copy.covers = named);
  }

  /** Returns a copy that reads week numbers by ISO 8601: Monday to Sunday, as in Europe. */
  public ReadOptions isoWeeks() {
    return with("isoWeeks()", copy -> copy.weeks = Weeks.ISO);
  }

  /** Returns a copy that reads week numbers as the US CDC does: Sunday to Saturday. */
  public ReadOptions mmwrWeeks() {
    return with("mmwrWeeks()", copy -> copy.weeks = Weeks.MMWR);
  }

  /**
   * Returns a copy that puts the earliest row in this year, where the file gives no year.
   *
   * @throws IllegalArgumentException if the year does not have four digits
   */
  public ReadOptions startingIn(int year) {
    if (year < 1000 || year > 9999) {
      throw new IllegalArgumentException("The year is " + year + ". Give four digits, as in 2020.");
    }
    return with("startingIn(" + year + ")", copy -> copy.firstYear = year);
  }

  /**
   * Returns a copy that splits rows at this character. A space stands for any run of spaces and
   * tabs.
   */
  public ReadOptions separator(char character) {
    return with("separator('" + character + "')", copy -> copy.separator = character);
  }

  /** Returns a copy that reads this sheet of a workbook. */
  public ReadOptions sheet(String name) {
    return with(call("sheet", name), copy -> copy.sheet = name);
  }

  /**
   * Returns a copy that decodes text with this encoding, such as "windows-1251" or "GBK".
   *
   * @throws IllegalArgumentException if Java knows no such encoding
   */
  public ReadOptions encoding(String name) {
    Charset charset;
    try {
      charset = Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "There is no encoding '" + name + "'. Give one such as UTF-8, windows-1251 or GBK.", e);
    }
    return with(call("encoding", name), copy -> copy.encoding = charset);
  }

  /**
   * Returns a copy that allows a download this long in all, in place of 60 seconds.
   *
   * @throws IllegalArgumentException if the limit is not above 0
   */
  public ReadOptions timeout(Duration limit) {
    if (limit.isNegative() || limit.isZero()) {
      throw new IllegalArgumentException("The time-out is " + limit + ". Give one above 0.");
    }
    return with("timeout(" + limit + ")", copy -> copy.timeout = limit);
  }

  @Override
  public String toString() {
    return calls;
  }

  ReadSettings settings() {
    return new ReadSettings(
        dateOrder,
        decimalMark,
        separator,
        encoding,
        sheet,
        headerRow,
        missing,
        textColumns,
        new TimeSettings(timeColumns, timeUnit, weeks, firstYear, covers));
  }

  private ReadOptions with(String call, Consumer<ReadOptions> change) {
    var copy = new ReadOptions();
    copy.dateOrder = dateOrder;
    copy.decimalMark = decimalMark;
    copy.separator = separator;
    copy.encoding = encoding;
    copy.sheet = sheet;
    copy.headerRow = headerRow;
    copy.missing = missing;
    copy.textColumns = textColumns;
    copy.timeColumns = timeColumns;
    copy.timeUnit = timeUnit;
    copy.weeks = weeks;
    copy.firstYear = firstYear;
    copy.covers = covers;
    copy.timeout = timeout;
    copy.calls = calls + "." + call;
    change.accept(copy);
    return copy;
  }

  private static String call(String method, String... arguments) {
    return method + "(\"" + String.join("\", \"", arguments) + "\")";
  }

  private static List<String> joined(List<String> old, String... added) {
    return Stream.concat(old.stream(), Stream.of(added).map(CellText::trim)).toList();
  }
}

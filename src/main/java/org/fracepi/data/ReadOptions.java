package org.fracepi.data;

import java.nio.charset.Charset;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Settles what a file leaves open. Immutable: each method returns a changed copy. */
public final class ReadOptions {
  private static final ReadOptions DEFAULTS = new ReadOptions();

  // Set only on a fresh copy, before it is handed out.
  @Nullable DateOrder dateOrder;
  @Nullable Character decimalMark;
  @Nullable Character separator;
  @Nullable Charset encoding;
  @Nullable String sheet;
  @Nullable Integer headerRow;
  List<String> missing = List.of();
  List<String> textColumns = List.of();
  Duration timeout = Duration.ofSeconds(60);
  private String calls = "readOptions()";

  private ReadOptions() {}

  /** No options: everything is worked out from the file. */
  public static ReadOptions defaults() {
    return DEFAULTS;
  }

  /** Reads 01/02/2020 as 1 February. */
  public ReadOptions dayFirst() {
    return with("dayFirst()", copy -> copy.dateOrder = DateOrder.DAY_FIRST);
  }

  /** Reads 01/02/2020 as 2 January. */
  public ReadOptions monthFirst() {
    return with("monthFirst()", copy -> copy.dateOrder = DateOrder.MONTH_FIRST);
  }

  /** Reads 20/02/01 as 1 February 2020. */
  public ReadOptions yearFirst() {
    return with("yearFirst()", copy -> copy.dateOrder = DateOrder.YEAR_FIRST);
  }

  /** Reads 1,234 as a little over one, and 1.234 as over a thousand. */
  public ReadOptions decimalComma() {
    return with("decimalComma()", copy -> copy.decimalMark = ',');
  }

  /** Reads 1.234 as a little over one, and 1,234 as over a thousand. */
  public ReadOptions decimalPoint() {
    return with("decimalPoint()", copy -> copy.decimalMark = '.');
  }

  /** Reads cells that hold exactly one of these as missing, such as "-99". */
  public ReadOptions missing(String... cells) {
    return with(call("missing", cells), copy -> copy.missing = joined(missing, cells));
  }

  /** Keeps these columns as text, such as codes with leading zeros. */
  public ReadOptions text(String... columns) {
    return with(call("text", columns), copy -> copy.textColumns = joined(textColumns, columns));
  }

  /** Takes the column names from this row, counting from 1. */
  public ReadOptions headerRow(int row) {
    if (row < 1) {
      throw new IllegalArgumentException("The header row is " + row + ". Rows count from 1.");
    }
    return with("headerRow(" + row + ")", copy -> copy.headerRow = row);
  }

  /** Splits rows at this character. A space stands for any run of spaces and tabs. */
  public ReadOptions separator(char character) {
    return with("separator('" + character + "')", copy -> copy.separator = character);
  }

  /** Reads this sheet of a workbook. */
  public ReadOptions sheet(String name) {
    return with(call("sheet", name), copy -> copy.sheet = name);
  }

  /** Decodes the text with this encoding, such as "windows-1251" or "GBK". */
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

  /** Allows a download this long in all, in place of 60 seconds. */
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
    copy.timeout = timeout;
    copy.calls = calls + "." + call;
    change.accept(copy);
    return copy;
  }

  private static String call(String method, String... arguments) {
    return method + "(\"" + String.join("\", \"", arguments) + "\")";
  }

  private static List<String> joined(List<String> old, String... added) {
    return Stream.concat(old.stream(), Stream.of(added).map(Cells::trim)).toList();
  }
}

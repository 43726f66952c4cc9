package org.fracepi.support.internal.text.table;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.fracepi.support.Interrupts;
import org.fracepi.support.internal.text.CellText;
import org.fracepi.support.internal.text.DateText;
import org.fracepi.support.internal.text.NumberText;

/**
 * Splits a text file into rows. Unlike the usual CSV libraries it takes mixed line ends and runs of
 * spaces, and refuses a quote left open, which would swallow the rows below it.
 */
final class TextRows implements RowSource {
  /** Two or more spaces, as between aligned columns whose cells have spaces inside. */
  static final char WIDE_GAP = '\n';

  private static final int MOST_LINES_IN_CELL = 200;
  private static final Pattern TIME = Pattern.compile("\\d\\d?:\\d\\d.*|[AaPp][Mm]");

  private final Path file;
  private final Charset charset;
  private final char separator;
  private final boolean spaced;
  private double fraction;

  TextRows(Path file, Charset charset, char separator) {
    this.file = file;
    this.charset = charset;
    this.separator = separator;
    this.spaced = separator == ' ' || separator == WIDE_GAP;
  }

  @Override
  public char separator() {
    return spaced ? ' ' : separator;
  }

  @Override
  public double fractionScanned() {
    return fraction;
  }

  @Override
  public void scan(Predicate<Row> visitor) throws IOException {
    double size = (double) Files.size(file);
    try (var in = new BufferedReader(new InputStreamReader(Files.newInputStream(file), charset))) {
      var lines = new LineCursor(in);
      while (lines.advance()) {
        Row row = new Row(lines.number, split(lines));
        fraction = Math.min(1, (double) lines.characters / size);
        if (row.width() > 0 && !visitor.test(row)) {
          return;
        }
      }
    }
  }

  private List<String> split(LineCursor lines) throws IOException {
    List<String> cells = new ArrayList<>();
    if (spaced) {
      lines.text = lines.text.strip();
    }
    boolean comment = lines.text.startsWith("#");
    while (true) {
      Interrupts.check();
      while (lines.at < lines.text.length() && isPadding(lines.text.charAt(lines.at))) {
        lines.at++;
      }
      boolean quoted = !comment && lines.text.startsWith("\"", lines.at);
      int firstLine = lines.number;
      String inQuotes = quoted ? unquote(lines) : "";
      int end = cellEnd(lines.text, lines.at);
      String rest = lines.text.substring(lines.at, end);
      if (lines.number > firstLine && !rest.isBlank()) {
        throw openQuote(firstLine);
      }
      cells.add(CellText.trim(quoted ? inQuotes + rest : rest));
      if (separator == ' ') {
        rejoinDate(cells);
      }
      if (end == lines.text.length()) {
        return cells;
      }
      lines.at = end + 1;
    }
  }

  private boolean isPadding(char c) {
    return c == ' ' || (c == '\t' && separator != '\t');
  }

  private int cellEnd(String line, int from) {
    if (!spaced) {
      int end = line.indexOf(separator, from);
      return end < 0 ? line.length() : end;
    }
    for (int i = from; i < line.length(); i++) {
      char c = line.charAt(i);
      if (c == '\t' || (c == ' ' && (separator == ' ' || line.startsWith(" ", i + 1)))) {
        return i;
      }
    }
    return line.length();
  }

  /** Splitting at spaces also splits "1 Mar 2020" and "2020-03-01 18:00". */
  private static void rejoinDate(List<String> cells) {
    int size = cells.size();
    int parts = TIME.matcher(cells.get(size - 1)).matches() ? 2 : 3;
    if (size < parts) {
      return;
    }
    List<String> tail = cells.subList(size - parts, size);
    if (parts == 3 && NumberText.isNumber(tail.get(0)) && NumberText.isNumber(tail.get(1))) {
      return;
    }
    String joined = String.join(" ", tail);
    // "18.25" after a date is a number here, though it could pass for a time.
    if (DateText.parse(joined) != null && (parts == 2 || DateText.parse(tail.get(0)) == null)) {
      tail.clear();
      cells.add(joined);
    }
  }

  private static String unquote(LineCursor lines) throws IOException {
    int firstLine = lines.number;
    var cell = new StringBuilder();
    lines.at++;
    while (true) {
      int quote = lines.text.indexOf('"', lines.at);
      cell.append(lines.text, lines.at, quote < 0 ? lines.text.length() : quote);
      if (quote < 0) {
        cell.append('\n');
        if (lines.number - firstLine >= MOST_LINES_IN_CELL || !lines.advance()) {
          throw openQuote(firstLine);
        }
      } else if (lines.text.startsWith("\"", quote + 1)) {
        cell.append('"');
        lines.at = quote + 2;
      } else {
        lines.at = quote + 1;
        return cell.toString();
      }
    }
  }

  private static IllegalArgumentException openQuote(int row) {
    return new IllegalArgumentException(
        "Row " + row + " opens a quote (\") that is not closed. Close it or remove it.");
  }

  /** A place in the file. */
  private static final class LineCursor {
    private final BufferedReader in;
    String text = "";
    int at;
    int number;
    long characters;

    LineCursor(BufferedReader in) {
      this.in = in;
    }

    boolean advance() throws IOException {
      Interrupts.check();
      String line = in.readLine();
      if (line == null) {
        return false;
      }
      text = line.startsWith("\uFEFF") ? line.substring(1) : line;
      at = 0;
      number++;
      characters += line.length() + 1;
      return true;
    }
  }
}

package org.fracepi.view;

import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.support.Numbers;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Builds the HTML of a result. All text is escaped here, so a user's words stay words. */
final class Page {
  private static final Pattern NUMBER = Pattern.compile("-?\\d[-\\d.e]*");
  private static final int MOST_ROWS = 60;
  private static final int ROWS_AT_EACH_END = 8;
  private static final int MOST_COLUMNS = 30;
  private static final int MOST_LATEX = 30_000;

  private final StringBuilder html = new StringBuilder();

  /** A dollar or a backslash gets an element of its own, where MathJax does not see it. */
  static String escape(String text) {
    return attribute(text).replace("$", "<span>$</span>").replace("\\", "<span>\\</span>");
  }

  /** Mathematics inside a line. */
  static String inline(String latex) {
    return "\\(" + attribute(latex) + "\\)";
  }

  Page text(String sentence) {
    return paragraph(escape(sentence));
  }

  /** A paragraph made with {@link #escape} and {@link #inline}. */
  Page paragraph(String safeHtml) {
    html.append("<p>").append(safeHtml).append("</p>\n");
    return this;
  }

  Page heading(String text) {
    return paragraph("<b>" + escape(text) + "</b>");
  }

  Page warnings(List<String> warnings) {
    warnings.forEach(warning -> paragraph("<b>Warning:</b> " + escape(warning)));
    return this;
  }

  Page preformatted(String text) {
    html.append("<pre>").append(attribute(text)).append("</pre>\n");
    return this;
  }

  Page math(String latex) {
    if (latex.length() > MOST_LATEX) {
      return text("(A formula too long to typeset is left out here.)");
    }
    html.append("<div style=\"overflow-x:auto\">$$").append(attribute(latex)).append("$$</div>\n");
    return this;
  }

  Page picture(Picture picture) {
    html.append("<div><img alt=\"")
        .append(attribute(picture.toString()))
        .append("\" width=\"")
        .append(picture.width())
        .append("\" height=\"")
        .append(picture.height())
        .append("\" style=\"max-width:100%;height:auto\" src=\"data:image/png;base64,")
        .append(picture.base64())
        .append("\"></div>\n");
    return this;
  }

  Page include(Rendering part) {
    html.append(part.html());
    return this;
  }

  Page figure(Figure figure) {
    return warnings(figure.warnings).picture(figure.picture());
  }

  Page table(Table table) {
    List<Column<?>> columns = table.columns().stream().limit(MOST_COLUMNS).toList();
    if (table.name() != null && !table.name().isBlank()) {
      heading(table.name());
    }
    table(
        columns.stream().map(column -> escape(column.name())).toList(),
        table.rowCount(),
        row -> columns.stream().map(column -> escape(cell(column, row))).toList(),
        column -> columns.get(column) instanceof NumericColumn);
    boolean cut = table.rowCount() > MOST_ROWS || table.columnCount() > MOST_COLUMNS;
    return cut
        ? text(table.rowCount() + " rows and " + table.columnCount() + " columns in all.")
        : this;
  }

  /** The start of a table as text, with the digits that its HTML shows. */
  static String plain(Table table) {
    List<Column<?>> columns = table.columns().stream().limit(MOST_COLUMNS).toList();
    Stream<String> rows =
        IntStream.range(0, Math.min(MOST_ROWS, table.rowCount()))
            .mapToObj(
                row ->
                    columns.stream()
                        .map(column -> cell(column, row))
                        .collect(Collectors.joining("\t")));
    return Stream.concat(
                Stream.of(columns.stream().map(Column::name).collect(Collectors.joining("\t"))),
                rows)
            .collect(Collectors.joining("\n"))
        + (table.rowCount() > MOST_ROWS ? "\n… " + table.rowCount() + " rows in all" : "");
  }

  /** A table whose cells are made with {@link #escape} and {@link #inline}. */
  Page table(List<String> headings, List<List<String>> rows) {
    return table(headings, rows.size(), rows::get, column -> false);
  }

  private Page table(
      List<String> headings, int count, IntFunction<List<String>> rows, IntPredicate numeric) {
    html.append("<table style=\"margin-left:0;table-layout:auto\">\n<thead>");
    row("th", headings, numeric);
    html.append("</thead>\n<tbody>\n");
    boolean cut = count > MOST_ROWS;
    IntStream.range(0, cut ? ROWS_AT_EACH_END : count)
        .forEach(row -> row("td", rows.apply(row), numeric));
    if (cut) {
      row("td", Collections.nCopies(headings.size(), "…"), numeric);
      IntStream.range(count - ROWS_AT_EACH_END, count)
          .forEach(row -> row("td", rows.apply(row), numeric));
    }
    html.append("</tbody></table>\n");
    return this;
  }

  private void row(String tag, List<String> cells, IntPredicate numeric) {
    html.append("<tr>");
    for (int k = 0; k < cells.size(); k++) {
      html.append('<')
          .append(tag)
          .append(" style=\"padding:0.3em 0.7em;text-align:")
          .append(numeric.test(k) ? "right" : "left")
          .append(NUMBER.matcher(cells.get(k)).matches() ? ";white-space:nowrap\">" : "\">")
          .append(cells.get(k))
          .append("</")
          .append(tag)
          .append('>');
    }
    html.append("</tr>\n");
  }

  private static String cell(Column<?> column, int row) {
    if (column.isMissing(row)) {
      return "";
    }
    return column instanceof NumericColumn<?> numbers
        ? Numbers.format(numbers.getDouble(row), 7)
        : column.getString(row);
  }

  private static String attribute(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  String html() {
    return html.toString();
  }
}

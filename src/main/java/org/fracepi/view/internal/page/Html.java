package org.fracepi.view.internal.page;

import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fracepi.view.internal.chart.Drawing;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Writes a page's parts as HTML. All text is escaped here, so a user's words stay words. */
public final class Html {
  private static final Pattern NUMBER = Pattern.compile("-?\\d[-\\d.e]*");
  private static final int ROWS_AT_EACH_END = 8;
  private static final int MOST_LATEX = 30_000;

  private final StringBuilder html = new StringBuilder();

  private Html() {}

  public static String of(List<Part> parts) {
    Html writer = new Html();
    parts.forEach(writer::write);
    return writer.html.toString();
  }

  private void write(Part part) {
    if (part instanceof Part.Paragraph paragraph) {
      paragraph(inline(paragraph.text()));
    } else if (part instanceof Part.Preformatted block) {
      html.append("<pre>").append(attribute(block.text())).append("</pre>\n");
    } else if (part instanceof Part.Formula formula) {
      formula(formula.latex());
    } else if (part instanceof Part.TextTable table) {
      table(table.headings(), table.rows().size(), table.rows()::get, column -> false);
    } else if (part instanceof Part.DataTable data) {
      table(data.table());
    } else if (part instanceof Part.Illustration illustration) {
      picture(illustration.drawing());
    } else if (part instanceof Part.ProgressBar bar) {
      paragraph(
          "<progress max=\"100\" value=\""
              + bar.percent()
              + "\"></progress> "
              + escape(bar.caption()));
    } else {
      html.append(((Part.UsersHtml) part).html());
    }
  }

  private static String inline(Text text) {
    return text.spans().stream().map(Html::span).collect(Collectors.joining());
  }

  private static String span(Text.Span span) {
    return switch (span.style()) {
      case PLAIN -> escape(span.content());
      case BOLD -> "<b>" + escape(span.content()) + "</b>";
      case ITALIC -> "<i>" + escape(span.content()) + "</i>";
      case CODE -> "<code>" + escape(span.content()) + "</code>";
      case MATH -> "\\(" + attribute(span.content()) + "\\)";
      case BREAK -> "<br>";
    };
  }

  private void paragraph(String safeHtml) {
    html.append("<p>").append(safeHtml).append("</p>\n");
  }

  private void formula(String latex) {
    if (latex.length() > MOST_LATEX) {
      paragraph("(A formula too long to typeset is left out here.)");
    } else {
      html.append("<div style=\"overflow-x:auto\">$$")
          .append(attribute(latex))
          .append("$$</div>\n");
    }
  }

  private void picture(Drawing picture) {
    html.append("<div><img alt=\"")
        .append(attribute(picture.description()))
        .append("\" width=\"")
        .append(picture.width())
        .append("\" height=\"")
        .append(picture.height())
        .append("\" style=\"max-width:100%;height:auto\" src=\"data:image/png;base64,")
        .append(picture.base64())
        .append("\"></div>\n");
  }

  private void table(Table table) {
    List<Column<?>> columns = table.columns().stream().limit(TableText.MOST_COLUMNS).toList();
    table(
        columns.stream().map(column -> Text.of(column.name())).toList(),
        table.rowCount(),
        row -> columns.stream().map(column -> Text.of(TableText.cell(column, row))).toList(),
        column -> columns.get(column) instanceof NumericColumn);
    if (table.rowCount() > TableText.MOST_ROWS || table.columnCount() > columns.size()) {
      paragraph(table.rowCount() + " rows and " + table.columnCount() + " columns in all.");
    }
  }

  private void table(
      List<Text> headings, int count, IntFunction<List<Text>> rows, IntPredicate numeric) {
    html.append("<table style=\"margin-left:0;table-layout:auto\">\n<thead>");
    row("th", headings, numeric);
    html.append("</thead>\n<tbody>\n");
    boolean cut = count > TableText.MOST_ROWS;
    IntStream.range(0, cut ? ROWS_AT_EACH_END : count)
        .forEach(row -> row("td", rows.apply(row), numeric));
    if (cut) {
      row("td", Collections.nCopies(headings.size(), Text.of("…")), numeric);
      IntStream.range(count - ROWS_AT_EACH_END, count)
          .forEach(row -> row("td", rows.apply(row), numeric));
    }
    html.append("</tbody></table>\n");
  }

  private void row(String tag, List<Text> cells, IntPredicate numeric) {
    html.append("<tr>");
    for (int k = 0; k < cells.size(); k++) {
      String cell = inline(cells.get(k));
      html.append('<')
          .append(tag)
          .append(" style=\"padding:0.3em 0.7em;text-align:")
          .append(numeric.test(k) ? "right" : "left")
          .append(NUMBER.matcher(cell).matches() ? ";white-space:nowrap\">" : "\">")
          .append(cell)
          .append("</")
          .append(tag)
          .append('>');
    }
    html.append("</tr>\n");
  }

  /** A dollar or a backslash gets an element of its own, where MathJax does not see it. */
  private static String escape(String text) {
    return attribute(text).replace("$", "<span>$</span>").replace("\\", "<span>\\</span>");
  }

  private static String attribute(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}

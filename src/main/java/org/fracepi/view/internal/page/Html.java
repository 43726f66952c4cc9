package org.fracepi.view.internal.page;

import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Resources;
import org.fracepi.view.internal.chart.Drawing;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Writes a page's parts as HTML. All text is escaped here, so a user's words stay words. */
public final class Html {
  private static final Pattern NUMBER = Pattern.compile("-?\\d[-\\d.e]*");
  private static final int ROWS_AT_EACH_END = 8;
  private static final int MOST_ROWS_IN_A_FILE = 20_000;
  static final int MOST_LATEX = 30_000;
  static final String TOO_LONG = "(A formula too long to typeset is left out here.)";
  private static final String MATHJAX =
      "/META-INF/resources/webjars/mathjax/3.2.2/es5/tex-svg-full.js";

  /**
   * A formula is written twice, and shows as plain HTML unless this rule turns to its LaTeX. The
   * rule holds only in a trusted output of JupyterLab or nbconvert, which MathJax typesets.
   */
  private static final String WHERE_TYPESET =
      """
      <style class="fracepi">
      .jp-RenderedHTML:has(> style.fracepi) .fracepi-tex { display: inline !important; }
      .jp-RenderedHTML:has(> style.fracepi) .fracepi-set { display: none; }
      </style>
      """;

  private final StringBuilder html = new StringBuilder();

  /** A file holds all of a table, where a notebook shows its ends. */
  private final boolean whole;

  private Html(boolean whole) {
    this.whole = whole;
  }

  public static String of(List<Part> parts) {
    return new Html(false).written(parts);
  }

  /** A complete document that needs no other file and no network. */
  public static String file(String title, List<Part> parts) {
    String body = new Html(true).written(parts);
    boolean hasFormulas = body.endsWith(WHERE_TYPESET);
    return """
    <!DOCTYPE html>
    <html lang="en">
    <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>%s</title>
    <style>
    body { font: 15px/1.5 sans-serif; color: #222; max-width: 800px; margin: 2em auto; padding: 0 1em; }
    table { border-collapse: collapse; margin-bottom: 1em; display: block; overflow-x: auto; }
    thead { border-bottom: 1px solid #888; }
    tbody tr:nth-child(even) { background: #f4f4f4; }
    pre { white-space: pre-wrap; }
    h3, h3 + p { break-after: avoid; }
    </style>
    </head>
    <body>
    %s%s</body>
    </html>
    """
        .formatted(attribute(title), body, hasFormulas ? mathJax() : "");
  }

  private static String mathJax() {
    if (Html.class.getResource(MATHJAX) == null) {
      throw new NoAnswerException(
          "Formulas in an HTML file need MathJax. Add org.webjars.npm:mathjax:3.2.2 to your"
              + " program's dependencies, or save as .tex.");
    }
    return "<script>window.MathJax = { options: { enableMenu: false } };\n"
        + "document.body.className = 'jp-RenderedHTML';</script>\n"
        + "<!-- MathJax 3.2.2, by the MathJax Consortium, under the Apache License 2.0."
        + " -->\n"
        + "<script>"
        + Resources.text(MATHJAX).replace("</script", "<\\/script").replace("<!--", "\\x3C!--")
        + "</script>\n";
  }

  private String written(List<Part> parts) {
    parts.forEach(this::write);
    return html + (html.indexOf("<span class=\"fracepi-tex\"") < 0 ? "" : WHERE_TYPESET);
  }

  private void write(Part part) {
    if (part instanceof Part.Paragraph paragraph) {
      paragraph(inline(paragraph.text()));
    } else if (part instanceof Part.Section section) {
      html.append("<h3>").append(escape(section.title())).append("</h3>\n");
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
      case MATH -> math("\\(", span.content(), "\\)");
      case BREAK -> "<br>";
    };
  }

  private void paragraph(String safeHtml) {
    html.append("<p>").append(safeHtml).append("</p>\n");
  }

  private void formula(String latex) {
    if (latex.length() > MOST_LATEX) {
      paragraph(TOO_LONG);
    } else {
      html.append("<div style=\"overflow-x:auto\">")
          .append(math("$$", latex, "$$"))
          .append("</div>\n");
    }
  }

  private static String math(String opening, String latex, String closing) {
    String set = HtmlMath.of(latex);
    return "<span class=\"fracepi-tex\" style=\"display:none\">%s</span><span class=\"fracepi-set\" style=\"font-family:serif;font-size:112%%\">%s</span>"
        .formatted(
            opening + attribute(latex) + closing,
            opening.equals("$$")
                ? "<span style=\"display:block;margin:0.6em 0\">" + set + "</span>"
                : set);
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
    List<Column<?>> columns =
        table.columns().stream().limit(whole ? Long.MAX_VALUE : TableText.MOST_COLUMNS).toList();
    table(
        columns.stream().map(column -> Text.of(column.name())).toList(),
        table.rowCount(),
        row -> columns.stream().map(column -> Text.of(TableText.cell(column, row))).toList(),
        column -> columns.get(column) instanceof NumericColumn);
    if (isCut(table.rowCount()) || table.columnCount() > columns.size()) {
      paragraph(table.rowCount() + " rows and " + table.columnCount() + " columns in all.");
    }
  }

  private void table(
      List<Text> headings, int count, IntFunction<List<Text>> rows, IntPredicate numeric) {
    html.append("<table style=\"margin-left:0;table-layout:auto\">\n<thead>");
    row("th", headings, numeric);
    html.append("</thead>\n<tbody>\n");
    boolean cut = isCut(count);
    IntStream.range(0, cut ? ROWS_AT_EACH_END : count)
        .forEach(row -> row("td", rows.apply(row), numeric));
    if (cut) {
      row("td", Collections.nCopies(headings.size(), Text.of("…")), numeric);
      IntStream.range(count - ROWS_AT_EACH_END, count)
          .forEach(row -> row("td", rows.apply(row), numeric));
    }
    html.append("</tbody></table>\n");
  }

  private boolean isCut(int rows) {
    return rows > (whole ? MOST_ROWS_IN_A_FILE : TableText.MOST_ROWS);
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
  public static String escape(String text) {
    return attribute(text).replace("$", "<span>$</span>").replace("\\", "<span>\\</span>");
  }

  private static String attribute(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}

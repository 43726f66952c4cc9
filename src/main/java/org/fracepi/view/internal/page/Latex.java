package org.fracepi.view.internal.page;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.support.Interrupts;
import org.fracepi.support.Numbers;
import org.fracepi.view.internal.chart.Drawing;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;

/** Writes a page's parts as a LaTeX document, whose pictures are files beside it. */
public final class Latex {
  private static final String PREAMBLE =
      """
      \\documentclass[a4paper]{article}
      \\usepackage{iftex}
      \\ifPDFTeX
        \\usepackage[T1]{fontenc}
        \\IfFileExists{lmodern.sty}{\\usepackage{lmodern}}{}
        % A letter that the fonts lack is shown by its number.
        \\newcommand{\\fallback}[2]{\\ifcsname u8:\\detokenize{#1}\\endcsname\\else
          \\DeclareUnicodeCharacter{#2}{{[U+#2]}}\\fi}
      \\else
        \\newcommand{\\fallback}[2]{}
      \\fi
      \\usepackage[margin=2cm]{geometry}
      \\usepackage{amsmath,amssymb,array,booktabs,graphicx}
      \\setcounter{MaxMatrixCols}{64}
      \\setlength{\\parindent}{0pt}
      \\setlength{\\parskip}{1ex}
      \\setlength{\\emergencystretch}{0.3\\linewidth}
      % Shrinks what is wider than the line.
      \\newcommand{\\fitted}[1]{\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{#1}}
      """;

  /** In letters: the width of a line, the gap between columns, and the widest unwrapped cell. */
  private static final int LINE = 96;

  private static final int GAP = 3;
  private static final int WIDEST = 38;

  private static final int LINES_ON_A_PAGE = 48;

  /** More would fill hundreds of pages. */
  private static final int MOST_ROWS = 20_000;

  private final StringBuilder body = new StringBuilder();
  private final Function<Drawing, String> pictureFile;

  private Latex(Function<Drawing, String> pictureFile) {
    this.pictureFile = pictureFile;
  }

  /** The function stores a picture, and returns the name of its file. */
  public static String of(List<Part> parts, Function<Drawing, String> pictureFile) {
    Latex writer = new Latex(pictureFile);
    for (int k = 0; k < parts.size(); k++) {
      if (k + 1 < parts.size()
          && parts.get(k) instanceof Part.Paragraph words
          && leadsOn(words, parts.get(k + 1))) {
        writer.block("{\\interlinepenalty=10000 " + inline(words.text()) + "\\par}\\nopagebreak");
      } else {
        writer.write(parts.get(k));
      }
    }
    String body = writer.body.toString();
    return PREAMBLE
        + LatexText.fallbacks(body)
        + "\\begin{document}\n\n"
        + (body.isEmpty() ? "\\null\n" : body)
        + "\\end{document}\n";
  }

  /** Whether a paragraph must stay on the page of what follows: as a heading, or as its opening. */
  private static boolean leadsOn(Part.Paragraph words, Part next) {
    List<Text.Span> spans = words.text().spans();
    return next instanceof Part.Illustration
        || (spans.size() == 1
            && (spans.get(0).style() == Text.Style.BOLD
                || spans.get(0).style() == Text.Style.ITALIC));
  }

  private void write(Part part) {
    if (part instanceof Part.Paragraph paragraph) {
      block(inline(paragraph.text()));
    } else if (part instanceof Part.Section section) {
      block("\\section*{" + LatexText.words(section.title()) + "}");
    } else if (part instanceof Part.Preformatted text) {
      block(
          text.text()
              .lines()
              .map(line -> "\\mbox{}" + LatexText.words(line).replaceAll("^ |(?<= ) ", "~"))
              .collect(Collectors.joining("\\newline\n", "{\\ttfamily\\raggedright\n", "\\par}")));
    } else if (part instanceof Part.Formula formula) {
      if (formula.latex().length() > Html.MOST_LATEX) {
        block(Html.TOO_LONG);
      } else {
        LatexLines.blocks(LatexText.formula(formula.latex()))
            .forEach(lines -> block("\\[\\fitted{$\\displaystyle\n" + lines + "\n$}\\]"));
      }
    } else if (part instanceof Part.TextTable table) {
      table(table.headings(), table.rows(), column -> false);
    } else if (part instanceof Part.DataTable data) {
      table(data.table());
    } else if (part instanceof Part.Illustration illustration) {
      Drawing drawing = illustration.drawing();
      // A picture of 740 pixels fills the line.
      block(
          "\\includegraphics[width=%s\\linewidth,height=0.8\\textheight,keepaspectratio]{%s}"
              .formatted(
                  Numbers.format(Math.min(1, drawing.width() / 740.0), 2),
                  pictureFile.apply(drawing)));
    } else if (part instanceof Part.ProgressBar bar) {
      block(LatexText.words(bar.caption()));
    } else {
      throw new IllegalArgumentException(
          "A rendering made of your own HTML has no LaTeX form. Save it as .html.");
    }
  }

  private void block(String latex) {
    body.append(latex).append("\n\n");
  }

  private static String inline(Text text) {
    return text.spans().stream().map(Latex::span).collect(Collectors.joining());
  }

  private static String span(Text.Span span) {
    String words = LatexText.prose(span.content());
    return switch (span.style()) {
      case PLAIN -> words;
      case BOLD -> "\\textbf{" + words + "}";
      case ITALIC -> "\\emph{" + words + "}";
      case CODE -> "\\texttt{" + LatexText.words(span.content()) + "}";
      case MATH -> "\\(" + LatexText.formula(span.content()) + "\\)";
      case BREAK -> "\\mbox{}\\newline\n";
    };
  }

  private void table(Table table) {
    if (table.rowCount() > MOST_ROWS) {
      throw new IllegalArgumentException(
          "The table has %s rows, and the limit for LaTeX is %s. Save fewer rows, or save it as .csv."
              .formatted(table.rowCount(), MOST_ROWS));
    }
    table(
        table.columnNames().stream().map(Text::of).toList(),
        IntStream.range(0, table.rowCount())
            .mapToObj(
                row ->
                    table.columns().stream()
                        .map(column -> Text.of(TableText.cell(column, row)))
                        .toList())
            .toList(),
        column -> table.column(column) instanceof NumericColumn);
  }

  /** A table too wide for the page goes on below, with its first column again. */
  private void table(List<Text> headings, List<List<Text>> rows, IntPredicate numeric) {
    int[] widths = new int[headings.size()];
    Stream.concat(Stream.of(headings), rows.stream())
        .forEach(row -> Arrays.setAll(widths, k -> Math.max(widths[k], letters(row.get(k)))));
    int next = 1;
    while (next < widths.length || (next == 1 && widths.length == 1)) {
      List<Integer> columns = new ArrayList<>(List.of(0));
      int used = Math.min(widths[0], WIDEST);
      while (next < widths.length && used + GAP + Math.min(widths[next], WIDEST) <= LINE) {
        used += GAP + Math.min(widths[next], WIDEST);
        columns.add(next++);
      }
      next = Math.max(next, 2);
      long wrapped = columns.stream().filter(k -> widths[k] > WIDEST).count();
      long room = WIDEST + (LINE - used) / Math.max(1, wrapped);
      String format =
          columns.stream()
              .map(
                  k ->
                      widths[k] > room
                          ? ">{\\raggedright\\arraybackslash}p{" + room * 0.5 + "em}"
                          : numeric.test(k) ? "r" : "l")
              .collect(Collectors.joining());
      pages(
          "\\fitted{\\begin{tabular}{"
              + format
              + "}\n\\toprule\n"
              + row(headings, columns)
              + "\\midrule\n",
          rows,
          columns,
          room);
    }
  }

  /**
   * A table for each page's worth of rows. One that broke itself would need a second run of LaTeX.
   */
  private void pages(String opening, List<List<Text>> rows, List<Integer> columns, long room) {
    String closing = "\\bottomrule\n\\end{tabular}}";
    body.append(opening);
    long lines = 0;
    for (List<Text> row : rows) {
      Interrupts.check();
      long needed = 1 + columns.stream().mapToLong(k -> letters(row.get(k)) / room).max().orElse(0);
      if (lines > 0 && lines + needed > LINES_ON_A_PAGE) {
        block(closing);
        body.append(opening);
        lines = 0;
      }
      body.append(row(row, columns));
      lines += needed;
    }
    block(closing);
  }

  private static int letters(Text text) {
    return text.spans().stream()
        .mapToInt(
            span ->
                span.style() == Text.Style.MATH
                    ? span.content().replaceAll("\\\\[a-zA-Z]+|[{}_^]", "").length() + 2
                    : span.content().length())
        .sum();
  }

  private static String row(List<Text> cells, List<Integer> columns) {
    return columns.stream()
        .map(cells::get)
        .map(
            cell ->
                cell.spans().size() == 1 && cell.spans().get(0).style() == Text.Style.PLAIN
                    ? LatexText.cell(cell.spans().get(0).content())
                    : inline(cell))
        // After a rule, an opening parenthesis would be read as its option.
        .collect(Collectors.joining(" & ", "{}", " \\\\\n"));
  }
}

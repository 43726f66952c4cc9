package org.fracepi.view.internal.page;

import java.util.List;
import org.fracepi.view.internal.chart.Drawing;
import tech.tablesaw.api.Table;

/** One block of a page. It is held whole: what to leave out is each writer's choice. */
public sealed interface Part {
  /** The title of a section of a long page. */
  record Section(String title) implements Part {}

  /** Running text. */
  record Paragraph(Text text) implements Part {}

  /** Text whose spaces and line breaks are kept. */
  record Preformatted(String text) implements Part {}

  /** A formula on lines of its own. */
  record Formula(String latex) implements Part {}

  /** A table whose cells may hold formulas. */
  record TextTable(List<Text> headings, List<List<Text>> rows) implements Part {}

  /** A table of data, with typed columns. */
  record DataTable(Table table) implements Part {}

  /** A chart or a diagram. */
  record Illustration(Drawing drawing) implements Part {}

  /** How far some work has come. */
  record ProgressBar(long percent, String caption) implements Part {}

  /** The HTML of a rendering that a user made, of which nothing more is known. */
  record UsersHtml(String html) implements Part {}
}

package org.fracepi.view.internal.page;

import java.util.ArrayList;
import java.util.List;
import org.fracepi.view.internal.chart.Drawing;
import org.fracepi.view.internal.chart.PanelGrid;
import tech.tablesaw.api.Table;

/**
 * A result as a list of parts, in no format yet. Each method that adds a part returns this page.
 */
public final class Page {
  private final List<Part> parts = new ArrayList<>();

  public List<Part> parts() {
    return List.copyOf(parts);
  }

  /** Its pictures, from the top. */
  public List<Drawing> pictures() {
    return parts.stream()
        .filter(Part.Illustration.class::isInstance)
        .map(part -> ((Part.Illustration) part).drawing())
        .toList();
  }

  public Page add(Part part) {
    parts.add(part);
    return this;
  }

  public Page include(Page other) {
    parts.addAll(other.parts);
    return this;
  }

  public Page text(String sentence) {
    return paragraph(Text.of(sentence));
  }

  public Page paragraph(Text text) {
    return add(new Part.Paragraph(text));
  }

  public Page heading(String text) {
    return paragraph(Text.ofBold(text));
  }

  public Page warnings(List<String> warnings) {
    warnings.forEach(warning -> paragraph(Text.ofBold("Warning:").plain(" " + warning)));
    return this;
  }

  public Page preformatted(String text) {
    return add(new Part.Preformatted(text));
  }

  public Page math(String latex) {
    return add(new Part.Formula(latex));
  }

  public Page picture(Drawing drawing) {
    return add(new Part.Illustration(drawing));
  }

  /** Adds a chart with its warnings under it. */
  public Page chart(PanelGrid chart) {
    return picture(chart.draw()).warnings(chart.warnings());
  }

  /** Adds a table under its name. */
  public Page table(Table table) {
    if (table.name() != null && !table.name().isBlank()) {
      heading(table.name());
    }
    return add(new Part.DataTable(table));
  }

  /** Adds a table whose headings are plain words. */
  public Page table(List<String> headings, List<List<Text>> rows) {
    return add(new Part.TextTable(headings.stream().map(Text::of).toList(), rows));
  }
}

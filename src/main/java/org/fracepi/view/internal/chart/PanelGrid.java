package org.fracepi.view.internal.chart;

import java.awt.Font;
import java.awt.Graphics2D;
import java.util.List;
import java.util.function.UnaryOperator;
import org.fracepi.support.Interrupts;
import org.fracepi.support.Suggestions;

/**
 * What a chart holds, and its layout: a title, one legend, and panels in rows.
 *
 * @param height the height of a panel, or 0 to choose one
 * @param warnings what a reader should know; shown above the chart, not in it
 */
public record PanelGrid(
    String title, List<Panel> panels, int columns, int height, List<String> warnings) {
  private static final int TITLE_ROW = 20;
  private static final int MOST_PANELS = 60;

  /** Refuses more panels than can be read. */
  public PanelGrid {
    if (panels.size() > MOST_PANELS) {
      throw new IllegalArgumentException(
          "The chart would have "
              + panels.size()
              + " panels, and the limit is "
              + MOST_PANELS
              + ". Name the compartments to draw, as in plot(run, \"S\", \"I\").");
    }
    panels = List.copyOf(panels);
  }

  public static int columnsFor(int panels) {
    return panels == 4 ? 2 : Math.min(3, panels);
  }

  public PanelGrid titled(String text) {
    return new PanelGrid(text, panels, columns, height, warnings);
  }

  public PanelGrid withEach(UnaryOperator<Panel> change) {
    return new PanelGrid(title, panels.stream().map(change).toList(), columns, height, warnings);
  }

  public Drawing draw() {
    int width = columns == 1 ? 640 : 780;
    int panelWidth = width / columns;
    int panelHeight = height > 0 ? height : columns == 1 ? 310 : columns == 2 ? 210 : 175;
    int heading = panels.stream().anyMatch(panel -> !panel.title().isEmpty()) ? TITLE_ROW : 0;
    Legend legend = new Legend(panels, width);
    int belowTitle = title.isEmpty() ? 4 : TITLE_ROW + 6;
    int top = belowTitle + legend.height();
    int rows = (panels.size() + columns - 1) / columns;
    return new Drawing(
        width,
        top + rows * (heading + panelHeight),
        description(),
        sheet -> {
          Font bold = Sheet.font(13).deriveFont(Font.BOLD);
          sheet.text(Sheet.fitted(title, bold, width - 20), bold, 10, TITLE_ROW - 2);
          legend.draw(sheet, belowTitle);
          for (int k = 0; k < panels.size(); k++) {
            Interrupts.check();
            int x = k % columns * panelWidth;
            int y = top + k / columns * (heading + panelHeight);
            Graphics2D pen = (Graphics2D) sheet.pen.create(x, y + heading, panelWidth, panelHeight);
            PanelChart.of(panels.get(k), panelWidth, panelHeight)
                .paint(pen, panelWidth, panelHeight);
            pen.dispose();
            drawHeading(sheet, panels.get(k), x + 50, y, panelWidth - 54);
          }
        });
  }

  /** The chart in words, for a reader who cannot see it. */
  public String description() {
    List<String> parts =
        panels.stream()
            .map(panel -> panel.title().isEmpty() ? panel.y().label() : panel.title())
            .toList();
    return "Chart of "
        + Suggestions.list(parts)
        + " against "
        + panels.get(0).x().label()
        + (title.isEmpty() ? "" : " (" + title + ")");
  }

  private static void drawHeading(Sheet sheet, Panel panel, int x, int y, int room) {
    int indent = 0;
    if (panel.swatch() != null) {
      sheet.pen.setColor(panel.swatch());
      sheet.pen.fillRect(x, y + 9, 10, 10);
      indent = 15;
    }
    sheet.text(
        Sheet.fitted(panel.title(), Sheet.font(12), room - indent),
        Sheet.font(12),
        x + indent,
        y + 18);
  }
}

package org.fracepi.view.internal.chart;

import java.util.List;
import org.fracepi.support.Interrupts;

/** Places a chart's title, legend and panels. A long label wraps, and the rest makes room. */
final class ChartLayout {
  private static final int LEAST_PANEL_WIDTH = 190;
  private static final int LEAST_PANEL_HEIGHT = 100;

  /** From a panel's left edge to about its plot, where its heading starts. */
  private static final int INDENT = 50;

  private static final int SWATCH = 15;

  final int width;
  final int height;
  final int panelHeight;
  final int panelWidth;
  final int columns;
  private final List<Panel> panels;
  private final Lettering title;
  private final Legend legend;
  private final List<Lettering> headings;
  private final int headingHeight;
  private final int belowTitle;

  ChartLayout(PanelGrid grid) {
    PanelGrid.Size size = grid.size();
    panels = grid.panels().stream().map(Panel::zoomed).toList();
    width = size != null ? size.width() : grid.columns() == 1 ? 640 : 780;
    columns = Math.max(1, Math.min(grid.columns(), width / LEAST_PANEL_WIDTH));
    panelWidth = width / columns;
    title = new Lettering(grid.title(), Sheet.bold(13), width - 20);
    belowTitle = title.lineCount() == 0 ? 4 : title.height() + 9;
    legend = new Legend(panels, width);
    headings =
        panels.stream()
            .map(
                panel ->
                    new Lettering(
                        panel.title(),
                        Sheet.font(12),
                        panelWidth - INDENT - 4 - (panel.showsSwatch() ? SWATCH : 0)))
            .toList();
    int tallest = headings.stream().mapToInt(Lettering::height).max().orElse(0);
    headingHeight = tallest == 0 ? 0 : tallest + 4;
    int rows = (panels.size() + columns - 1) / columns;
    int top = belowTitle + legend.height();
    int extra =
        panels.stream()
            .mapToInt(panel -> PanelChart.extraHeight(panel, panelWidth))
            .max()
            .orElse(0);
    int usual = grid.height() > 0 ? grid.height() : columns == 1 ? 310 : columns == 2 ? 210 : 175;
    panelHeight =
        size == null
            ? usual + extra
            : Math.max(LEAST_PANEL_HEIGHT + extra, (size.height() - top) / rows - headingHeight);
    height = Math.max(size == null ? 0 : size.height(), top + rows * (headingHeight + panelHeight));
  }

  void paint(Sheet sheet) {
    title.draw(sheet, 10, 5, Lettering.LEFT);
    legend.draw(sheet, belowTitle);
    for (int k = 0; k < panels.size(); k++) {
      Interrupts.check();
      Panel panel = panels.get(k);
      int x = k % columns * panelWidth;
      int y = belowTitle + legend.height() + k / columns * (headingHeight + panelHeight);
      Sheet cell = sheet.copy();
      cell.pen.translate(x, y + headingHeight);
      PanelChart.paint(cell, panel, panelWidth, panelHeight);
      cell.pen.dispose();
      int top = y + headingHeight - headings.get(k).height() + 2;
      if (panel.showsSwatch()) {
        sheet.pen.setColor(panel.swatch());
        sheet.pen.fillRect(x + INDENT, top + 3, 10, 10);
      }
      headings
          .get(k)
          .draw(sheet, x + INDENT + (panel.showsSwatch() ? SWATCH : 0), top, Lettering.LEFT);
    }
  }
}

package org.fracepi.view.internal.chart;

import java.awt.Graphics2D;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One legend for a whole figure, laid out above the panels so that it can hide nothing. */
final class Legend {
  static final String JUMP = "initial value, before the jump at t = 0";

  private static final int KEY = 24;
  private static final int MOST_ENTRIES = 24;

  /** Without a series, it explains the ring at a jump. */
  private record Entry(@Nullable Series series, Lettering text, int x, int y) {}

  private final List<Entry> entries = new ArrayList<>();

  private final int width;
  private int nextX = 10;
  private int rowTop;
  private int bottom;

  Legend(List<Panel> panels, int width) {
    this.width = width;
    List<Series> drawn = panels.stream().flatMap(panel -> panel.series().stream()).toList();
    listed(drawn).forEach(series -> add(series, series.label));
    if (drawn.stream().anyMatch(series -> series.jumps)) {
      add(null, JUMP);
    }
  }

  /** The first series with each label; of very many, an even sample. */
  static List<Series> listed(List<Series> drawn) {
    Map<String, Series> labelled = new LinkedHashMap<>();
    drawn.stream()
        .filter(series -> !series.label.isEmpty() && series.mark != Series.Mark.NAME)
        .forEach(series -> labelled.putIfAbsent(series.label, series));
    List<Series> all = List.copyOf(labelled.values());
    int shown = Math.min(all.size(), MOST_ENTRIES);
    return IntStream.range(0, shown)
        .mapToObj(k -> all.get(shown == 1 ? 0 : k * (all.size() - 1) / (shown - 1)))
        .toList();
  }

  private void add(@Nullable Series series, String label) {
    Lettering text = new Lettering(label, Sheet.font(11), width - KEY - 24);
    int needed = KEY + 22 + text.width();
    if (nextX + needed > width && nextX > 10) {
      nextX = 10;
      rowTop = bottom;
    }
    entries.add(new Entry(series, text, nextX, rowTop));
    nextX += needed;
    bottom = Math.max(bottom, rowTop + text.height() + 3);
  }

  int height() {
    return entries.isEmpty() ? 0 : bottom + 4;
  }

  void draw(Sheet sheet, int top) {
    for (Entry entry : entries) {
      int y = top + entry.y() + 11;
      Series series = entry.series();
      if (series == null) {
        PanelChart.drawRing(sheet.pen, Palette.GREY, entry.x() + KEY - 5, y);
      } else {
        drawKey(sheet.pen, series, entry.x(), y);
      }
      entry.text().draw(sheet, entry.x() + KEY + 6, y - 7, Lettering.LEFT);
    }
  }

  private static void drawKey(Graphics2D pen, Series series, int x, int y) {
    pen.setColor(series.colour);
    pen.setStroke(series.mark.stroke());
    switch (series.mark) {
      case DOTS -> pen.fillOval(x + KEY - 9, y - 4, 8, 8);
      case CROSSES ->
          IntStream.of(-4, 4)
              .forEach(rise -> pen.drawLine(x + KEY - 9, y - rise, x + KEY - 1, y + rise));
      case AREA -> pen.fillRect(x + KEY - 14, y - 5, 14, 10);
      default -> pen.drawLine(x, y, x + KEY + 1, y);
    }
  }
}

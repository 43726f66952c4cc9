package org.fracepi.view.internal.chart;

import java.awt.Graphics2D;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** One legend for a whole figure, laid out above the panels so that it can hide nothing. */
final class Legend {
  private static final int ROW = 18;
  private static final int KEY = 24;
  private static final int MOST_ENTRIES = 24;

  private record Entry(Series series, String text, int x, int row) {}

  private final List<Entry> entries = new ArrayList<>();

  Legend(List<Panel> panels, int width) {
    Map<String, Series> labelled = new LinkedHashMap<>();
    panels.stream()
        .flatMap(panel -> panel.series().stream())
        .filter(series -> !series.label.isEmpty() && series.mark != Series.Mark.NAME)
        .forEach(series -> labelled.putIfAbsent(series.label, series));
    List<Series> all = List.copyOf(labelled.values());
    int shown = Math.min(all.size(), MOST_ENTRIES);
    int x = 10;
    int row = 0;
    for (int k = 0; k < shown; k++) {
      Series series = all.get(shown == 1 ? 0 : k * (all.size() - 1) / (shown - 1));
      String text = Sheet.fitted(series.label, Sheet.font(11), width - KEY - 40);
      int needed = KEY + 22 + Sheet.width(text, Sheet.font(11));
      if (x + needed > width && x > 10) {
        x = 10;
        row++;
      }
      entries.add(new Entry(series, text, x, row));
      x += needed;
    }
  }

  int height() {
    return entries.isEmpty() ? 0 : (entries.get(entries.size() - 1).row() + 1) * ROW + 4;
  }

  void draw(Sheet sheet, int top) {
    for (Entry entry : entries) {
      int x = entry.x();
      int y = top + entry.row() * ROW + ROW / 2 + 2;
      Graphics2D pen = sheet.pen;
      pen.setColor(entry.series().colour);
      pen.setStroke(entry.series().mark == Series.Mark.THIN ? Sheet.THIN : Sheet.LINE);
      switch (entry.series().mark) {
        case LINE, THIN -> pen.drawLine(x, y, x + KEY, y);
        case DASHED ->
            IntStream.of(0, 10, 20).forEach(at -> pen.drawLine(x + at, y, x + at + 4, y));
        case DOTS -> pen.fillOval(x + KEY - 9, y - 4, 8, 8);
        case CROSSES ->
            IntStream.of(-4, 4)
                .forEach(rise -> pen.drawLine(x + KEY - 9, y - rise, x + KEY - 1, y + rise));
        case AREA, NAME -> pen.fillRect(x + KEY - 14, y - 5, 14, 10);
      }
      sheet.text(entry.text(), Sheet.font(11), x + KEY + 6, y + 4);
    }
  }
}

package org.fracepi.view.internal.chart;

import java.awt.Color;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.List;
import org.fracepi.support.Interrupts;

/** Draws a matrix as coloured cells beside a scale, with the numbers in them where they fit. */
public final class HeatMap {
  private static final int SIDE = 440;
  private static final int LARGEST_CELL = 56;
  private static final int LINE = 15;

  /** Few enough for a PNG's palette, and for neighbours to merge in a vector file. */
  private static final int SHADES = 48;

  private static final int BAR = 14;

  private final double[][] values;
  private final List<Lettering> rowNames;
  private final List<Lettering> columnNames;
  private final double cellWidth;
  private final double cellHeight;
  private final double low;
  private final double high;

  private HeatMap(List<String> rows, List<String> columns, double[][] values) {
    this.values = Arrays.stream(values).map(double[]::clone).toArray(double[][]::new);
    rowNames = rows.stream().map(name -> new Lettering(name, Sheet.font(11))).toList();
    columnNames = columns.stream().map(name -> new Lettering(name, Sheet.font(11))).toList();
    cellWidth = Math.min(LARGEST_CELL, (double) SIDE / columns.size());
    cellHeight = Math.min(LARGEST_CELL, (double) SIDE / rows.size());
    var seen =
        Arrays.stream(values)
            .flatMapToDouble(Arrays::stream)
            .filter(Double::isFinite)
            .summaryStatistics();
    low = Math.min(0, seen.getMin());
    high = seen.getMax() > low ? seen.getMax() : low + 1;
  }

  /** There is a name for each row and each column, and the first row is at the top. */
  public static Drawing draw(
      String title,
      String rowLabel,
      List<String> rowNames,
      String columnLabel,
      List<String> columnNames,
      double[][] values) {
    HeatMap map = new HeatMap(rowNames, columnNames, values);
    int across = (int) Math.round(map.cellWidth * columnNames.size());
    int down = (int) Math.round(map.cellHeight * rowNames.size());
    int tall = Math.max(down, 100);
    Lettering side = new Lettering(rowLabel, Sheet.font(11), tall);
    int left = 18 + side.height() + widest(map.rowNames);
    int width = Math.max(300, left + across + BAR + 90);
    Lettering heading = new Lettering(title, Sheet.bold(13), width - 20);
    Lettering foot = new Lettering(columnLabel, Sheet.font(11), Math.max(across, 2 * left));
    int top = heading.height() + 14;
    boolean upright = widest(map.columnNames) + 4 > map.cellWidth * stride(map.cellWidth);
    int names = upright ? widest(map.columnNames) : LINE;
    return new Drawing(
        width,
        top + Math.max(tall + 8, down + names + 14 + foot.height()),
        "Heat map" + (title.isEmpty() ? "" : " of " + title),
        sheet -> {
          heading.draw(sheet, 10, 5, Lettering.LEFT);
          side.drawUpright(sheet, 6, top + tall / 2.0, Lettering.CENTRE);
          foot.draw(sheet, left + across / 2.0, top + down + names + 8, Lettering.CENTRE);
          Sheet cells = sheet.copy();
          cells.pen.translate(left, top);
          map.paintCells(cells);
          map.paintNames(cells, down, upright);
          map.paintScale(cells, across + 16, tall);
          cells.pen.dispose();
        });
  }

  private static int widest(List<Lettering> names) {
    return names.stream().mapToInt(Lettering::width).max().orElse(0);
  }

  /** Only one name in so many is written, where the cells are smaller than a line. */
  private static int stride(double cell) {
    return (int) Math.ceil(LINE / cell);
  }

  private int shade(double value) {
    return Double.isFinite(value)
        ? (int) Math.round((SHADES - 1) * (value - low) / (high - low))
        : -1;
  }

  private void paintCells(Sheet sheet) {
    for (int i = 0; i < values.length; i++) {
      Interrupts.check();
      double[] row = values[i];
      for (int j = 0; j < row.length; j++) {
        int shade = shade(row[j]);
        // Each colour runs on to the corner and is painted over, which leaves no seams.
        if (j == 0 || shade != shade(row[j - 1])) {
          sheet.pen.setColor(shade < 0 ? Color.WHITE : Palette.ramp(shade, SHADES));
          sheet.pen.fill(
              new Rectangle2D.Double(
                  j * cellWidth,
                  i * cellHeight,
                  (row.length - j) * cellWidth,
                  Math.min(2, values.length - i) * cellHeight));
        }
        if (cellWidth >= 40 && cellHeight >= LINE) {
          Lettering number = new Lettering(Axis.number(row[j], 3), Sheet.font(10));
          if (number.width() <= cellWidth - 2) {
            number.draw(
                sheet,
                (j + 0.5) * cellWidth,
                (i + 0.5) * cellHeight - 7,
                Lettering.CENTRE,
                shade >= 0 && shade < 0.55 * SHADES ? Color.WHITE : Color.BLACK);
          }
        }
      }
    }
  }

  private void paintNames(Sheet sheet, int bottom, boolean upright) {
    for (int i = 0; i < rowNames.size(); i += stride(cellHeight)) {
      rowNames.get(i).draw(sheet, -6, (i + 0.5) * cellHeight - 7, Lettering.RIGHT);
    }
    for (int j = 0; j < columnNames.size(); j += stride(cellWidth)) {
      double middle = (j + 0.5) * cellWidth;
      if (upright) {
        columnNames.get(j).drawUpright(sheet, middle - 7, bottom + 5, Lettering.RIGHT);
      } else {
        columnNames.get(j).draw(sheet, middle, bottom + 3, Lettering.CENTRE);
      }
    }
  }

  private void paintScale(Sheet sheet, int left, int tall) {
    for (int shade = 0; shade < SHADES; shade++) {
      sheet.pen.setColor(Palette.ramp(shade, SHADES));
      sheet.pen.fill(new Rectangle2D.Double(left, 0, BAR, tall * (1 - (double) shade / SHADES)));
    }
    for (double share : new double[] {0, 0.5, 1}) {
      new Lettering(Axis.number(low + share * (high - low), 3), Sheet.font(10))
          .draw(sheet, left + BAR + 5, tall * (1 - share) - 7, Lettering.LEFT);
    }
  }
}

package org.fracepi.view.internal.diagram;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.awt.geom.RoundRectangle2D;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.fracepi.support.Interrupts;
import org.fracepi.view.internal.chart.Drawing;
import org.fracepi.view.internal.chart.Lettering;
import org.fracepi.view.internal.chart.Palette;
import org.fracepi.view.internal.chart.Sheet;
import org.fracepi.view.internal.diagram.FlowGraph.Box;

/** A diagram whose boxes, arrows and labels have their places, with a key under them. */
public final class Scene {
  /** What a notebook's output area shows without shrinking it, as for a chart. */
  public static final int MOST_WIDTH = 780;

  private static final int MOST_HEIGHT = 900;
  private static final int MOST_IN_A_RING = 16;
  private static final int MARGIN = 12;
  private static final int KEY_GAP = 24;
  private static final BasicStroke DASHED =
      new BasicStroke(1.2f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {4, 3}, 0);

  /** A label, by the middle of its top edge. */
  public record Label(Lettering text, double middle, double top) {
    public Rectangle2D bounds() {
      return new Rectangle2D.Double(middle - text.width() / 2.0, top, text.width(), text.height());
    }
  }

  private record Line(List<Point2D> points, Color colour, boolean dashed) {}

  private final List<Box> boxes = new ArrayList<>();
  private final List<Rectangle2D> places = new ArrayList<>();
  private final List<Line> lines = new ArrayList<>();
  private final List<Label> labels = new ArrayList<>();
  private int width;
  private int height;

  /** How far the graph is moved right, to lie in the middle of a wider key. */
  private int shift;

  private final List<Label> key = new ArrayList<>();

  Scene(double width, double height) {
    this.width = (int) Math.ceil(width);
    this.height = (int) Math.ceil(height);
  }

  /**
   * The plainest layout that fits a notebook: left to right, then with wrapped rates, then top to
   * bottom, then with the long rates in a key. A graph too dense for all of those becomes a ring.
   */
  public static Scene of(FlowGraph graph) {
    int count = graph.boxes().size();
    long joins = graph.arrows().stream().filter(arrow -> !arrow.isOpen()).count();
    if (count <= MOST_IN_A_RING && count > 4 && joins > 3L * count) {
      return RingLayout.of(graph);
    }
    List<Scene> tried = new ArrayList<>();
    for (LayeredLayout.Style style : LayeredLayout.STYLES) {
      Interrupts.check();
      Scene scene = LayeredLayout.of(graph, style);
      if (scene.width <= MOST_WIDTH && scene.height <= MOST_HEIGHT) {
        return scene;
      }
      tried.add(scene);
    }
    Scene best =
        Collections.min(
            tried,
            Comparator.comparingInt((Scene scene) -> Math.max(MOST_WIDTH, scene.width))
                .thenComparingInt(scene -> scene.height));
    boolean reads = best.width <= MOST_WIDTH && best.height <= 1.5 * MOST_HEIGHT;
    return reads || count > MOST_IN_A_RING ? best : RingLayout.of(graph);
  }

  /** Every label but the boxes' names, where it is drawn. */
  public List<Label> labels() {
    return Stream.concat(
            labels.stream()
                .map(label -> new Label(label.text(), label.middle() + shift, label.top())),
            key.stream())
        .toList();
  }

  public Drawing draw(String description) {
    return new Drawing(width, height, description, this::paint);
  }

  void addBox(Box box, Rectangle2D place) {
    boxes.add(box);
    places.add(place);
  }

  void addArrow(List<Point2D> points, Color colour, boolean dashed) {
    lines.add(new Line(points, colour, dashed));
  }

  void addLabel(Lettering text, double middle, double top) {
    labels.add(new Label(text, middle, top));
  }

  /** Adds entries below all else, in as many columns as most of them fit. */
  void addKey(List<String> entries) {
    if (entries.isEmpty()) {
      return;
    }
    int[] widths =
        entries.stream()
            .mapToInt(entry -> new Lettering(entry, Sheet.font(11)).width())
            .sorted()
            .toArray();
    int typical = widths[widths.length * 9 / 10] + KEY_GAP;
    int room =
        Math.max(
                width, entries.size() > 8 ? MOST_WIDTH : Math.min(MOST_WIDTH, typical + 2 * MARGIN))
            - 2 * MARGIN;
    int columns = Math.max(1, Math.min(entries.size(), room / typical));
    int columnWidth = room / columns;
    int rows = (entries.size() + columns - 1) / columns;
    int top = height;
    int y = top;
    for (int k = 0; k < entries.size(); k++) {
      y = k % rows == 0 ? top : y;
      Lettering text = new Lettering(entries.get(k), Sheet.font(11), columnWidth - KEY_GAP / 2.0);
      int left = MARGIN + k / rows * columnWidth;
      key.add(new Label(text, left + text.width() / 2.0, y));
      y += text.height() + 3;
      height = Math.max(height, y + MARGIN / 2);
    }
    shift += (room + 2 * MARGIN - width) / 2;
    width = room + 2 * MARGIN;
  }

  private void paint(Sheet whole) {
    key.forEach(
        entry -> entry.text().draw(whole, entry.bounds().getX(), entry.top(), Lettering.LEFT));
    Sheet sheet = whole.copy();
    sheet.pen.translate(shift, 0);
    lines.forEach(line -> drawArrow(sheet.pen, line));
    for (int k = 0; k < boxes.size(); k++) {
      Box box = boxes.get(k);
      Rectangle2D place = places.get(k);
      var shape =
          new RoundRectangle2D.Double(
              place.getX(), place.getY(), place.getWidth(), place.getHeight(), 10, 10);
      sheet.pen.setColor(Palette.pale(box.colour(), 0.75));
      sheet.pen.fill(shape);
      sheet.pen.setColor(box.colour());
      sheet.pen.setStroke(Sheet.LINE);
      sheet.pen.draw(shape);
      Lettering name = box.lettering();
      name.draw(
          sheet, place.getCenterX(), place.getCenterY() - name.height() / 2.0, Lettering.CENTRE);
    }
    labels.forEach(
        label -> label.text().draw(sheet, label.middle(), label.top(), Lettering.CENTRE));
    sheet.pen.dispose();
  }

  private static void drawArrow(Graphics2D pen, Line arrow) {
    List<Point2D> points = arrow.points();
    Path2D line = new Path2D.Double();
    line.moveTo(points.get(0).getX(), points.get(0).getY());
    points.stream().skip(1).forEach(point -> line.lineTo(point.getX(), point.getY()));
    pen.setColor(arrow.colour());
    pen.setStroke(arrow.dashed() ? DASHED : Sheet.THIN);
    pen.draw(line);
    Point2D tip = points.get(points.size() - 1);
    Point2D before = points.get(points.size() - 2);
    double angle = Math.atan2(tip.getY() - before.getY(), tip.getX() - before.getX());
    Path2D head = new Path2D.Double();
    head.moveTo(tip.getX(), tip.getY());
    DoubleStream.of(angle - 0.4, angle + 0.4)
        .forEach(
            side -> head.lineTo(tip.getX() - 9 * Math.cos(side), tip.getY() - 9 * Math.sin(side)));
    head.closePath();
    pen.fill(head);
  }
}

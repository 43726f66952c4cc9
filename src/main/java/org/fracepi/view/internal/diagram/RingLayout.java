package org.fracepi.view.internal.diagram;

import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.fracepi.view.internal.chart.Palette;
import org.fracepi.view.internal.diagram.FlowGraph.Arrow;
import org.fracepi.view.internal.diagram.FlowGraph.Box;

/**
 * Places a dense graph's boxes on a ring, with straight arrows in the colour of the box that they
 * leave. The rates go to the key.
 */
final class RingLayout {
  private static final int STUB = 24;

  /** Half the distance between an arrow and its opposite. */
  private static final int LANE = 3;

  private RingLayout() {}

  static Scene of(FlowGraph graph) {
    List<Box> boxes = graph.boxes();
    int wide = boxes.stream().mapToInt(Box::width).max().orElse(0);
    int tall = boxes.stream().mapToInt(Box::height).max().orElse(0);
    double most = (Scene.MOST_WIDTH - wide) / 2.0 - STUB - 14;
    double radius = Math.min(most, Math.max(150, (wide + 80) * boxes.size() / (2 * Math.PI)));
    Point2D centre =
        new Point2D.Double(radius + wide / 2.0 + STUB + 14, radius + tall / 2.0 + STUB + 14);
    Scene scene = new Scene(Math.floor(2 * centre.getX()), 2 * centre.getY());
    List<Rectangle2D> places = new ArrayList<>();
    for (Box box : boxes) {
      double angle = 2 * Math.PI * places.size() / boxes.size();
      Rectangle2D place =
          new Rectangle2D.Double(
              centre.getX() + radius * Math.sin(angle) - box.width() / 2.0,
              centre.getY() - radius * Math.cos(angle) - box.height() / 2.0,
              box.width(),
              box.height());
      places.add(place);
      scene.addBox(box, place);
    }
    for (Arrow arrow : graph.arrows()) {
      if (arrow.isOpen()) {
        boolean enters = arrow.from() == FlowGraph.OUTSIDE;
        Rectangle2D box = places.get(enters ? arrow.to() : arrow.from());
        double away =
            Math.atan2(box.getCenterY() - centre.getY(), box.getCenterX() - centre.getX());
        double lane = (enters ? -2 : 2) * LANE;
        Point2D near = beyond(box, away, lane, 0);
        Point2D far = beyond(box, away, lane, STUB);
        scene.addArrow(enters ? List.of(far, near) : List.of(near, far), Palette.INK, false);
      } else if (arrow.from() != arrow.to()) {
        Rectangle2D from = places.get(arrow.from());
        Rectangle2D to = places.get(arrow.to());
        double angle =
            Math.atan2(to.getCenterY() - from.getCenterY(), to.getCenterX() - from.getCenterX());
        scene.addArrow(
            List.of(beyond(from, angle, LANE, 0), beyond(to, angle + Math.PI, -LANE, 8)),
            arrow.isInfluence() ? Palette.GREY : boxes.get(arrow.from()).colour(),
            arrow.isInfluence());
      }
    }
    scene.addKey(
        graph.arrows().stream()
            .filter(arrow -> !arrow.isInfluence())
            .sorted(
                Comparator.comparingInt(
                    arrow -> arrow.from() == FlowGraph.OUTSIDE ? arrow.to() : arrow.from()))
            .map(graph::describe)
            .toList());
    scene.addKey(graph.notes());
    return scene;
  }

  /** The point some way past a box's edge, on a line that passes to one side of its centre. */
  private static Point2D beyond(Rectangle2D box, double angle, double aside, double past) {
    double dx = Math.cos(angle);
    double dy = Math.sin(angle);
    double x = box.getCenterX() - aside * dy;
    double y = box.getCenterY() + aside * dx;
    double reach =
        past
            + Math.min(
                Math.abs(((dx > 0 ? box.getMaxX() : box.getX()) - x) / dx),
                Math.abs(((dy > 0 ? box.getMaxY() : box.getY()) - y) / dy));
    return new Point2D.Double(x + reach * dx, y + reach * dy);
  }
}

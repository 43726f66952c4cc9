package org.fracepi.view;

import java.awt.BasicStroke;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.geom.RoundRectangle2D;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.eclipse.elk.alg.layered.LayeredLayoutProvider;
import org.eclipse.elk.alg.layered.options.LayeredMetaDataProvider;
import org.eclipse.elk.alg.layered.options.LayeredOptions;
import org.eclipse.elk.alg.layered.options.NodePlacementStrategy;
import org.eclipse.elk.core.data.LayoutMetaDataService;
import org.eclipse.elk.core.options.CoreOptions;
import org.eclipse.elk.core.options.Direction;
import org.eclipse.elk.core.options.NodeLabelPlacement;
import org.eclipse.elk.core.util.BasicProgressMonitor;
import org.eclipse.elk.graph.ElkEdge;
import org.eclipse.elk.graph.ElkEdgeSection;
import org.eclipse.elk.graph.ElkGraphElement;
import org.eclipse.elk.graph.ElkLabel;
import org.eclipse.elk.graph.ElkNode;
import org.eclipse.elk.graph.util.ElkGraphUtil;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Names;
import org.fracepi.expression.Operator;
import org.fracepi.expression.Printer;
import org.fracepi.model.Flow;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Suggestions;
import org.fracepi.view.internal.chart.Drawing;
import org.fracepi.view.internal.chart.Palette;
import org.fracepi.view.internal.chart.Sheet;

/** A model's flow diagram, laid out by the Eclipse Layout Kernel's layered algorithm. */
public final class Diagram {
  private static final int MOST_COMPARTMENTS = 60;
  private static final int MOST_ARROWS = 240;
  private static final int STUB = 20;
  private static final int TEXT_HEIGHT = 15;

  static {
    LayoutMetaDataService.getInstance()
        .registerLayoutMetaDataProviders(new LayeredMetaDataProvider());
  }

  /** Edges all point down the list of compartments; an arrow may point back along its edge. */
  private record Arrow(ElkEdge edge, boolean backwards, boolean dashed) {}

  private final Model model;
  private final ElkNode graph = ElkGraphUtil.createGraph();
  private final List<ElkNode> boxes = new ArrayList<>();
  private final List<Arrow> arrows = new ArrayList<>();
  private final Font rateFont = Sheet.font(11);
  private final Font nameFont = Sheet.font(16).deriveFont(Font.BOLD);

  private Diagram(Model model) {
    this.model = model;
  }

  /**
   * Returns a picture with a box for each compartment and an arrow for each flow.
   *
   * @throws NoAnswerException if the model has over 60 compartments or 240 flows, or Java finds no
   *     font
   */
  public static Picture of(Model model) {
    List<Flow> flows = model.transfers();
    if (model.compartments().size() > MOST_COMPARTMENTS || flows.size() > MOST_ARROWS) {
      throw new NoAnswerException(
          "The model has "
              + model.compartments().size()
              + " compartments and "
              + flows.size()
              + " flows; a diagram is legible up to "
              + MOST_COMPARTMENTS
              + " and "
              + MOST_ARROWS
              + ". Draw a smaller version, with one group.");
    }
    Diagram diagram = new Diagram(model);
    diagram.build(flows);
    diagram.layOut();
    return diagram.draw();
  }

  private void build(List<Flow> flows) {
    for (String name : model.compartments()) {
      ElkNode box = ElkGraphUtil.createNode(graph);
      box.setDimensions(Math.max(46, Sheet.width(Names.pretty(name), nameFont) + 18), 46);
      boxes.add(box);
    }
    Map<List<String>, List<Expr>> rates =
        flows.stream()
            .collect(
                Collectors.groupingBy(
                    flow -> List.of(flow.from(), flow.to()),
                    LinkedHashMap::new,
                    Collectors.mapping(Flow::rate, Collectors.toList())));
    rates.forEach(
        (ends, parts) -> {
          String text = Sheet.fitted(Printer.pretty(Expr.sum(parts)), rateFont, 240);
          if (ends.contains("")) {
            ElkLabel stub = label(boxes.get(model.indexOf(ends.get(0) + ends.get(1))), text, STUB);
            stub.setProperty(
                CoreOptions.NODE_LABELS_PLACEMENT,
                ends.get(0).isEmpty()
                    ? NodeLabelPlacement.outsideTopCenter()
                    : NodeLabelPlacement.outsideBottomCenter());
          } else {
            label(connect(ends.get(0), ends.get(1), false), text, 0);
          }
        });
    // Where one population acts on another without moving into it.
    List<List<String>> populations = model.populations();
    flows.stream()
        .filter(flow -> !flow.to().isEmpty())
        .flatMap(flow -> drivers(flow.rate(), 0).map(driver -> List.of(driver, flow.to())))
        .filter(ends -> populations.stream().noneMatch(members -> members.containsAll(ends)))
        .distinct()
        .forEach(ends -> connect(ends.get(0), ends.get(1), true));
  }

  /** The compartments in a rate, other than in its denominators. */
  private Stream<String> drivers(Expr rate, int depth) {
    if (rate instanceof Expr.Sym sym) {
      Expr let = model.equations().abbreviations().get(sym.name());
      return let != null && depth < 6
          ? drivers(let, depth + 1)
          : Stream.of(sym.name()).filter(model.compartments()::contains);
    }
    return rate.parts().stream()
        .limit(rate.is(Operator.DIVIDE) ? 1 : Long.MAX_VALUE)
        .flatMap(part -> drivers(part, depth));
  }

  private ElkEdge connect(String from, String to, boolean dashed) {
    int a = model.indexOf(from);
    int b = model.indexOf(to);
    ElkEdge edge =
        ElkGraphUtil.createSimpleEdge(boxes.get(Math.min(a, b)), boxes.get(Math.max(a, b)));
    arrows.add(new Arrow(edge, a > b, dashed));
    return edge;
  }

  private ElkLabel label(ElkGraphElement owner, String text, int extraHeight) {
    ElkLabel label = ElkGraphUtil.createLabel(text, owner);
    label.setDimensions(Sheet.width(text, rateFont), TEXT_HEIGHT + extraHeight);
    return label;
  }

  private void layOut() {
    graph.setProperty(CoreOptions.DIRECTION, Direction.RIGHT);
    graph.setProperty(CoreOptions.SPACING_LABEL_NODE, 0.0);
    graph.setProperty(CoreOptions.SPACING_NODE_NODE, 14.0);
    graph.setProperty(LayeredOptions.SPACING_NODE_NODE_BETWEEN_LAYERS, 12.0);
    graph.setProperty(LayeredOptions.SPACING_EDGE_NODE_BETWEEN_LAYERS, 12.0);
    graph.setProperty(
        LayeredOptions.NODE_PLACEMENT_STRATEGY, NodePlacementStrategy.NETWORK_SIMPLEX);
    graph.setProperty(LayeredOptions.THOROUGHNESS, 30);
    new LayeredLayoutProvider().layout(graph, new BasicProgressMonitor());
  }

  private Picture draw() {
    return new Picture(
        new Drawing(
            (int) Math.ceil(graph.getWidth()),
            (int) Math.ceil(graph.getHeight()),
            "Flow diagram of " + Suggestions.list(model.compartments()),
            this::paint));
  }

  private void paint(Sheet sheet) {
    for (Arrow arrow : arrows) {
      ElkEdgeSection section = arrow.edge().getSections().get(0);
      List<Point2D> path =
          new ArrayList<>(List.of(new Point2D.Double(section.getStartX(), section.getStartY())));
      section
          .getBendPoints()
          .forEach(bend -> path.add(new Point2D.Double(bend.getX(), bend.getY())));
      path.add(new Point2D.Double(section.getEndX(), section.getEndY()));
      if (arrow.backwards()) {
        Collections.reverse(path);
      }
      drawArrow(sheet.pen, path, arrow.dashed());
      arrow
          .edge()
          .getLabels()
          .forEach(
              label ->
                  sheet.symbols(
                      label.getText(),
                      rateFont,
                      label.getX() + label.getWidth() / 2,
                      label.getY() + 11));
    }
    for (int i = 0; i < boxes.size(); i++) {
      drawBox(sheet, boxes.get(i), model.compartments().get(i));
    }
  }

  private void drawBox(Sheet sheet, ElkNode box, String name) {
    double middle = box.getX() + box.getWidth() / 2;
    for (ElkLabel stub : box.getLabels()) {
      boolean above = stub.getY() < 0;
      double top = above ? box.getY() - STUB : box.getY() + box.getHeight();
      drawArrow(
          sheet.pen,
          List.of(new Point2D.Double(middle, top), new Point2D.Double(middle, top + STUB)),
          false);
      sheet.symbols(stub.getText(), rateFont, middle, above ? top - 4 : top + STUB + 11);
    }
    var shape =
        new RoundRectangle2D.Double(
            box.getX(), box.getY(), box.getWidth(), box.getHeight(), 10, 10);
    sheet.pen.setColor(Palette.pale(Palette.of(model, name), 0.75));
    sheet.pen.fill(shape);
    sheet.pen.setColor(Palette.of(model, name));
    sheet.pen.setStroke(Sheet.LINE);
    sheet.pen.draw(shape);
    sheet.symbols(Names.pretty(name), nameFont, middle, box.getY() + box.getHeight() / 2 + 6);
  }

  private static void drawArrow(Graphics2D pen, List<Point2D> points, boolean dashed) {
    Path2D line = new Path2D.Double();
    line.moveTo(points.get(0).getX(), points.get(0).getY());
    points.forEach(point -> line.lineTo(point.getX(), point.getY()));
    pen.setColor(dashed ? Palette.GREY : Palette.INK);
    pen.setStroke(
        dashed
            ? new BasicStroke(
                1.2f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {4, 3}, 0)
            : Sheet.THIN);
    pen.draw(line);
    Point2D tip = points.get(points.size() - 1);
    Point2D before = points.get(points.size() - 2);
    double angle = Math.atan2(tip.getY() - before.getY(), tip.getX() - before.getX());
    Path2D head = new Path2D.Double();
    head.moveTo(tip.getX(), tip.getY());
    DoubleStream.of(angle - 0.4, angle + 0.4)
        .forEach(
            side -> head.lineTo(tip.getX() - 9 * Math.cos(side), tip.getY() - 9 * Math.sin(side)));
    pen.fill(head);
  }
}

package org.fracepi.view.internal.diagram;

import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.function.Consumer;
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
import org.eclipse.elk.graph.ElkLabel;
import org.eclipse.elk.graph.ElkNode;
import org.eclipse.elk.graph.util.ElkGraphUtil;
import org.fracepi.view.internal.chart.Lettering;
import org.fracepi.view.internal.chart.Palette;
import org.fracepi.view.internal.chart.Sheet;
import org.fracepi.view.internal.diagram.FlowGraph.Arrow;
import org.fracepi.view.internal.diagram.FlowGraph.Box;

/** Places a graph in layers, by the Eclipse Layout Kernel's layered algorithm. */
final class LayeredLayout {
  /**
   * One way to lay a graph out.
   *
   * @param room the width at which a rate wraps
   * @param mostLines a rate that needs more lines goes to the key, and a number stands for it
   */
  record Style(boolean down, int room, int mostLines) {}

  /** From the plainest to the most compact. */
  static final List<Style> STYLES =
      List.of(
          new Style(false, 240, 3),
          new Style(false, 90, 3),
          new Style(true, 170, 3),
          new Style(true, 90, 3),
          new Style(false, 50, 1),
          new Style(true, 50, 1));

  /** The length of an arrow from or to the outside. */
  private static final int STUB = 20;

  private static final int GAP = 3;

  static {
    LayoutMetaDataService.getInstance()
        .registerLayoutMetaDataProviders(new LayeredMetaDataProvider());
  }

  private final FlowGraph flows;
  private final Style style;
  private final ElkNode graph = ElkGraphUtil.createGraph();
  private final List<ElkNode> nodes = new ArrayList<>();
  private final List<String> key = new ArrayList<>();

  /** What to add to the scene, once everything has its place. */
  private final List<Consumer<Scene>> placed = new ArrayList<>();

  private LayeredLayout(FlowGraph flows, Style style) {
    this.flows = flows;
    this.style = style;
  }

  static Scene of(FlowGraph flows, Style style) {
    return new LayeredLayout(flows, style).layOut();
  }

  private Scene layOut() {
    for (Box box : flows.boxes()) {
      ElkNode node = ElkGraphUtil.createNode(graph);
      node.setDimensions(box.width(), box.height());
      nodes.add(node);
      placed.add(scene -> scene.addBox(box, bounds(node)));
    }
    flows.arrows().forEach(arrow -> placed.add(arrow.isOpen() ? stub(arrow) : edge(arrow)));
    graph.setProperty(CoreOptions.DIRECTION, style.down() ? Direction.DOWN : Direction.RIGHT);
    graph.setProperty(CoreOptions.SPACING_LABEL_NODE, 0.0);
    graph.setProperty(CoreOptions.SPACING_NODE_NODE, 14.0);
    graph.setProperty(CoreOptions.SPACING_EDGE_LABEL, style.down() ? 4.0 : 2.0);
    // Parts that are not joined are packed to this shape, so one lies below another.
    graph.setProperty(CoreOptions.ASPECT_RATIO, style.down() ? 1.6 : 1.0);
    graph.setProperty(LayeredOptions.SPACING_NODE_NODE_BETWEEN_LAYERS, 12.0);
    graph.setProperty(LayeredOptions.SPACING_EDGE_NODE_BETWEEN_LAYERS, 12.0);
    graph.setProperty(
        LayeredOptions.NODE_PLACEMENT_STRATEGY, NodePlacementStrategy.NETWORK_SIMPLEX);
    graph.setProperty(LayeredOptions.THOROUGHNESS, nodes.size() > 16 ? 7 : 30);
    new LayeredLayoutProvider().layout(graph, new BasicProgressMonitor());
    Scene scene = new Scene(graph.getWidth(), graph.getHeight());
    placed.forEach(part -> part.accept(scene));
    scene.addKey(key);
    scene.addKey(flows.notes());
    return scene;
  }

  private Lettering rate(Arrow arrow) {
    Lettering text = new Lettering(arrow.rate(), Sheet.font(11), style.room());
    if (text.lineCount() <= style.mostLines()) {
      return text;
    }
    String number = "[" + (key.size() + 1) + "]";
    key.add(number + " " + flows.describe(arrow));
    return new Lettering(number, Sheet.font(11));
  }

  /** Edges all point down the list of compartments; an arrow may point back along its edge. */
  private Consumer<Scene> edge(Arrow arrow) {
    ElkEdge edge =
        ElkGraphUtil.createSimpleEdge(
            nodes.get(Math.min(arrow.from(), arrow.to())),
            nodes.get(Math.max(arrow.from(), arrow.to())));
    Lettering text = rate(arrow);
    if (!arrow.isInfluence()) {
      ElkGraphUtil.createLabel(text.text(), edge).setDimensions(text.width(), text.height());
    }
    return scene -> {
      ElkEdgeSection section = edge.getSections().get(0);
      List<Point2D> path = new ArrayList<>();
      path.add(new Point2D.Double(section.getStartX(), section.getStartY()));
      section
          .getBendPoints()
          .forEach(bend -> path.add(new Point2D.Double(bend.getX(), bend.getY())));
      path.add(new Point2D.Double(section.getEndX(), section.getEndY()));
      if (arrow.from() > arrow.to()) {
        Collections.reverse(path);
      }
      scene.addArrow(path, arrow.isInfluence() ? Palette.GREY : Palette.INK, arrow.isInfluence());
      edge.getLabels()
          .forEach(
              label -> scene.addLabel(text, label.getX() + label.getWidth() / 2, label.getY()));
    };
  }

  /**
   * An arrow from or to the outside runs across the layers, in room kept for a label of its box.
   */
  private Consumer<Scene> stub(Arrow arrow) {
    boolean enters = arrow.from() == FlowGraph.OUTSIDE;
    ElkNode node = nodes.get(enters ? arrow.to() : arrow.from());
    Lettering text = rate(arrow);
    ElkLabel room = ElkGraphUtil.createLabel(text.text(), node);
    if (style.down()) {
      room.setDimensions(text.width() + STUB + GAP, text.height());
      room.setProperty(
          CoreOptions.NODE_LABELS_PLACEMENT,
          EnumSet.of(
              NodeLabelPlacement.OUTSIDE,
              NodeLabelPlacement.V_CENTER,
              enters ? NodeLabelPlacement.H_LEFT : NodeLabelPlacement.H_RIGHT));
      return scene -> {
        Rectangle2D box = bounds(node);
        double x = enters ? box.getX() - STUB : box.getMaxX();
        double y = box.getCenterY();
        double reach = GAP + text.width() / 2.0;
        scene.addArrow(
            List.of(new Point2D.Double(x, y), new Point2D.Double(x + STUB, y)), Palette.INK, false);
        scene.addLabel(text, enters ? x - reach : x + STUB + reach, y - text.height() / 2.0);
      };
    }
    room.setDimensions(text.width(), text.height() + STUB);
    room.setProperty(
        CoreOptions.NODE_LABELS_PLACEMENT,
        enters ? NodeLabelPlacement.outsideTopCenter() : NodeLabelPlacement.outsideBottomCenter());
    return scene -> {
      Rectangle2D box = bounds(node);
      double x = box.getCenterX();
      double y = enters ? box.getY() - STUB : box.getMaxY();
      scene.addArrow(
          List.of(new Point2D.Double(x, y), new Point2D.Double(x, y + STUB)), Palette.INK, false);
      scene.addLabel(text, x, enters ? y - text.height() : y + STUB);
    };
  }

  private static Rectangle2D bounds(ElkNode node) {
    return new Rectangle2D.Double(node.getX(), node.getY(), node.getWidth(), node.getHeight());
  }
}

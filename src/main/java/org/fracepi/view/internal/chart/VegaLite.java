package org.fracepi.view.internal.chart;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.fracepi.support.Interrupts;
import org.fracepi.support.Numbers;

/**
 * Writes a chart as a Vega-Lite specification, with values on hover and zoom. The data are inline,
 * so it needs no network. Users' text goes in only as values, never into an expression.
 */
public final class VegaLite {
  public static final String MIME_TYPE = "application/vnd.vegalite.v5+json";

  /** A longer line keeps this many evenly chosen points, and those that shape it. */
  private static final int MOST_POINTS = 400;

  private static final String INK = "#222222";

  private final PanelGrid grid;
  private final List<Panel> panels;

  /** One series for each look that occurs. A row of data refers to one by its number. */
  private final List<Series> looks = new ArrayList<>();

  private final List<String> names = new ArrayList<>();

  private VegaLite(PanelGrid grid) {
    this.grid = grid;
    panels = grid.panels().stream().map(Panel::zoomed).toList();
    Set<List<Object>> seen = new HashSet<>();
    for (Panel panel : panels) {
      for (Series series : panel.series()) {
        if (seen.add(List.of(name(panel, series), series.colour, series.mark))) {
          looks.add(series);
          names.add(name(panel, series));
        }
      }
    }
  }

  /** The specification as maps, lists, strings and finite numbers. */
  public static Map<String, Object> of(PanelGrid grid) {
    return new VegaLite(grid).specification();
  }

  private static String name(Panel panel, Series series) {
    return Scripts.unicode(series.label.isEmpty() ? panel.title() : series.label);
  }

  private int look(Panel panel, Series series) {
    String name = name(panel, series);
    return IntStream.range(0, looks.size())
        .filter(
            k ->
                looks.get(k).colour.equals(series.colour)
                    && looks.get(k).mark == series.mark
                    && names.get(k).equals(name))
        .findFirst()
        .orElseThrow();
  }

  private Map<String, Object> specification() {
    ChartLayout layout = new ChartLayout(grid);
    int width = layout.panelWidth - 80;
    int height = layout.panelHeight - 45;
    List<String> warnings = new ArrayList<>();
    grid.warnings().forEach(warning -> warnings.addAll(lines("Warning: " + warning, layout.width)));
    int longest =
        Legend.listed(looks).stream()
            .mapToInt(series -> new Lettering(series.label, Sheet.font(11)).width())
            .max()
            .orElse(0);
    Map<String, Object> whole =
        object("$schema", "https://vega.github.io/schema/vega-lite/v5.json");
    if (!grid.title().isEmpty() || !warnings.isEmpty()) {
      whole.put(
          "title",
          object(
              "text",
              lines(grid.title(), layout.width * 3 / 4),
              "subtitle",
              warnings,
              "anchor",
              "start"));
    }
    whole.put("params", List.of(object("name", "names", "value", names)));
    whole.put("columns", layout.columns);
    whole.put(
        "concat",
        IntStream.range(0, panels.size()).mapToObj(k -> panel(k, width, height)).toList());
    whole.put("resolve", object("scale", object("color", "shared", "strokeDash", "shared")));
    whole.put("config", style(Math.max(1, layout.width / (longest + 50))));
    return whole;
  }

  /** Ink on white, as in the picture. A dark theme would hide the dark curves. */
  private Map<String, Object> style(int legendColumns) {
    Map<String, Object> axis = object("titleColor", INK, "labelColor", INK, "gridColor", "#e8e8e8");
    axis.putAll(object("titleFontWeight", "normal", "domainColor", "#aaa", "tickColor", "#aaa"));
    String isLine = among("datum.value", series -> series.mark.isLine());
    Map<String, Object> legend = object("orient", "top", "columns", legendColumns, "labelLimit", 0);
    legend.putAll(object("labelColor", INK, "labelFontSize", 11));
    legend.put("symbolType", object("expr", isLine + " ? 'stroke' : 'circle'"));
    legend.put("symbolSize", object("expr", isLine + " ? 400 : 25"));
    legend.put("symbolStrokeWidth", object("expr", isLine + " ? 2 : 5"));
    Map<String, Object> style =
        object("aria", false, "background", "white", "axis", axis, "legend", legend);
    style.put("title", object("color", INK, "subtitleColor", INK));
    return style;
  }

  private Map<String, Object> panel(int index, int width, int height) {
    Panel panel = panels.get(index);
    boolean named = panel.series().stream().anyMatch(series -> series.mark == Series.Mark.NAME);
    List<Object> layers = new ArrayList<>();
    Map<String, Object> path =
        object("detail", field("piece", "nominal"), "order", field("row", "quantitative"));
    List<Series> present =
        panel.series().stream().map(series -> looks.get(look(panel, series))).distinct().toList();
    present.stream()
        .filter(series -> series.mark == Series.Mark.AREA)
        .forEach(series -> layers.add(layer(series, path)));
    Map<String, Object> styled = new TreeMap<>(path);
    styled.put("color", byLook(VegaLite::hex));
    styled.put(
        "strokeDash", byLook(series -> series.mark.isBroken() ? dashes(series) : List.of(1, 0)));
    styled.put(
        "strokeWidth",
        object(
            "condition",
            object("test", among(series -> series.mark == Series.Mark.THIN), "value", 1.2),
            "value",
            2));
    layers.add(
        layer(
            among(series -> series.mark.isLine()),
            object("type", "line", "clip", true, "strokeCap", "round"),
            styled));
    present.stream()
        .filter(series -> series.mark != Series.Mark.AREA && !series.mark.isLine())
        .forEach(series -> layers.add(layer(series, path)));
    layers.add(hover(panel, index));
    Map<String, Object> view = object("width", width, "height", height, "layer", layers);
    if (!panel.title().isEmpty()) {
      view.put(
          "title",
          object("text", lines(panel.title(), width + 40), "fontWeight", "normal", "fontSize", 12));
    }
    Map<String, Object> columns =
        object("look", "number", "piece", "number", "x", "number", "y", "number");
    view.put(
        "data",
        object(
            "values",
            rows(panel, width, height),
            "format",
            object("type", "csv", "parse", columns)));
    view.put(
        "transform",
        List.of(
            object("window", List.of(object("op", "row_number", "as", "row"))),
            object("calculate", "names[datum.look]", "as", "name")));
    Map<String, Object> across = axis("x", panel.x(), panel.limitsOfX(), width, true);
    Map<String, Object> up = axis("y", panel.y(), panel.limitsOfY(), height, !named);
    view.put("encoding", object("x", across, "y", up));
    return view;
  }

  /** The layer of one look that is not a line. */
  private Map<String, Object> layer(Series series, Map<String, Object> path) {
    String only = "datum.look === " + looks.indexOf(series);
    String colour = hex(series);
    if (series.mark == Series.Mark.NAME) {
      String align = series.xs[0] > 0 ? "left" : "right";
      Map<String, Object> text =
          object("type", "text", "color", INK, "align", align, "dx", 8 * series.xs[0]);
      return layer(only, text, object("text", field("name", "nominal")));
    }
    Map<String, Object> mark =
        object("clip", true, "fill", colour, "stroke", colour, "strokeWidth", 1);
    if (series.mark == Series.Mark.AREA) {
      mark.putAll(object("type", "line", "interpolate", "linear-closed"));
      return layer(only, mark, path);
    }
    mark.putAll(object("type", "point", "opacity", 1, "size", 40, "angle", 45));
    mark.put("shape", series.mark == Series.Mark.CROSSES ? "cross" : "circle");
    return layer(only, mark, object());
  }

  /** An unseen point on each row: the nearest shows itself and its values. */
  private Map<String, Object> hover(Panel panel, int index) {
    List<Object> tip = new ArrayList<>();
    if (panel.series().stream().anyMatch(series -> !name(panel, series).isEmpty())) {
      tip.add(object("field", "name", "type", "nominal", "title", "curve"));
    }
    String across = tipTitle(panel.x());
    String up = tipTitle(panel.y());
    tip.add(tip("x", across));
    // Vega-Lite drops a title that it has seen before.
    tip.add(tip("y", up.equals(across) ? up + " " : up));
    Map<String, Object> layer =
        layer(
            among(series -> series.mark != Series.Mark.NAME),
            object("type", "point", "clip", true, "color", INK, "size", 50),
            object(
                "tooltip",
                tip,
                "opacity",
                object(
                    "condition",
                    object("param", "near" + index, "empty", false, "value", 1),
                    "value",
                    0)));
    layer.put(
        "params",
        List.of(
            object(
                "name",
                "near" + index,
                "select",
                object(
                    "type", "point", "nearest", true, "on", "pointerover", "clear", "pointerout")),
            object("name", "zoom" + index, "select", "interval", "bind", "scales")));
    return layer;
  }

  private static Map<String, Object> tip(String field, String title) {
    return object("field", field, "type", "quantitative", "format", ",.7~g", "title", title);
  }

  /** Vega-Lite itself pastes this into an expression. */
  private static String tipTitle(Axis axis) {
    return Lettering.printable(Scripts.unicode(axis.label())).replace('"', '″').replace('\\', '∖');
  }

  private Map<String, Object> byLook(Function<Series, Object> value) {
    List<Integer> listed = Legend.listed(looks).stream().map(looks::indexOf).toList();
    return object(
        "field",
        "look",
        "type",
        "nominal",
        "scale",
        object(
            "domain",
            IntStream.range(0, looks.size()).boxed().toList(),
            "range",
            looks.stream().map(value).toList()),
        "legend",
        listed.isEmpty()
            ? false
            : object("title", "", "values", listed, "labelExpr", "names[datum.value]"));
  }

  private String among(Predicate<Series> kind) {
    return among("datum.look", kind);
  }

  private String among(String look, Predicate<Series> kind) {
    return ("indexof(%s, " + look + ") >= 0")
        .formatted(
            IntStream.range(0, looks.size()).filter(k -> kind.test(looks.get(k))).boxed().toList());
  }

  /** A piece is a stretch of a line without a gap. */
  private String rows(Panel panel, int width, int height) {
    StringBuilder rows = new StringBuilder("look,piece,x,y");
    double[] across = panel.limitsOfX();
    double[] up = panel.limitsOfY();
    int piece = 0;
    for (Series series : panel.series()) {
      Interrupts.check();
      int look = look(panel, series);
      double[] xs = Arrays.stream(series.xs).map(panel.x()::place).toArray();
      double[] ys = Arrays.stream(series.ys).map(panel.y()::place).toArray();
      int stride = series.mark.isLine() ? 1 + xs.length / MOST_POINTS : 1;
      // Ten times as fine as the picture, which leaves room to zoom in.
      double[] shaping =
          new Polyline(xs, ys, 10 * width / (across[1] - across[0]), 10 * height / (up[1] - up[0]))
              .thinned()[0];
      Arrays.sort(shaping);
      piece++;
      for (int k = 0; k < xs.length; k++) {
        if (Double.isNaN(xs[k] + ys[k])) {
          piece++;
        } else if (k % stride == 0 || Arrays.binarySearch(shaping, xs[k]) >= 0) {
          double x = series.mark == Series.Mark.NAME ? 0 : series.xs[k];
          rows.append('\n')
              .append(look)
              .append(',')
              .append(piece)
              .append(',')
              .append(Numbers.format(x, 8))
              .append(',')
              .append(Numbers.format(series.ys[k], 7));
        }
      }
    }
    return rows.toString();
  }

  private static Map<String, Object> axis(
      String field, Axis axis, double[] limits, int room, boolean ticks) {
    Map<String, Object> scale = axis.log() ? object("type", "log") : object("zero", false);
    scale.put(
        "domain",
        Arrays.stream(limits).map(end -> axis.log() ? Math.pow(10, end) : end).boxed().toList());
    scale.putAll(object("nice", false, "padding", 5));
    Map<String, Object> guide = object("title", lines(axis.label(), room + 20), "format", ",.9~g");
    guide.putAll(object("labels", ticks, "ticks", ticks, "grid", ticks));
    guide.putAll(object("labelOverlap", true, "labelSeparation", 6));
    if (axis.log()) {
      guide.put("tickCount", Math.min(8, limits[1] - limits[0]));
    }
    return object("field", field, "type", "quantitative", "scale", scale, "axis", guide);
  }

  private static List<String> lines(String text, int room) {
    return new Lettering(Scripts.unicode(text), Sheet.font(11), room).plainLines();
  }

  private static List<Float> dashes(Series series) {
    float[] dashes = series.mark.dashes();
    return IntStream.range(0, dashes.length).mapToObj(k -> dashes[k]).toList();
  }

  private static String hex(Series series) {
    return "#%06x".formatted(series.colour.getRGB() & 0xFFFFFF);
  }

  private static Map<String, Object> layer(
      String filter, Map<String, Object> mark, Map<String, Object> encoding) {
    return object(
        "transform", List.of(object("filter", filter)), "mark", mark, "encoding", encoding);
  }

  private static Map<String, Object> field(String name, String type) {
    return object("field", name, "type", type);
  }

  private static Map<String, Object> object(Object... keysAndValues) {
    Map<String, Object> object = new TreeMap<>();
    for (int k = 0; k < keysAndValues.length; k += 2) {
      object.put((String) keysAndValues[k], keysAndValues[k + 1]);
    }
    return object;
  }
}

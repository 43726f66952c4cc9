package org.fracepi.view;

import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.fracepi.view.internal.chart.Drawing;
import org.fracepi.view.internal.chart.VegaLite;
import org.fracepi.view.internal.page.Forms;
import org.fracepi.view.internal.page.Html;
import org.fracepi.view.internal.page.Page;

/** A result in the forms that a notebook shows, by MIME type, with their metadata. */
public record Rendering(Map<String, Object> data, Map<String, Object> metadata, String html) {
  /**
   * Returns a page, with the result's text where HTML cannot be shown.
   *
   * @hidden
   */
  public static Rendering of(Page page, Object result) {
    String html = Html.of(page.parts());
    return new Rendering(
        new Forms(Map.of("text/html", html, "text/plain", result.toString()), page, html),
        Map.of(),
        html);
  }

  static Rendering of(Picture picture) {
    Drawing drawing = picture.drawing;
    return of(
        new Page().picture(drawing),
        Map.of("image/png", drawing.base64(), "text/plain", drawing.description()),
        Map.of("image/png", Map.of("width", drawing.width())));
  }

  static Rendering of(Figure figure) {
    if (figure.interactive) {
      return interactive(figure);
    }
    if (figure.grid.warnings().isEmpty()) {
      return of(figure.picture());
    }
    Page page = new Page().chart(figure.grid);
    return of(page, figure).with("image/png", page.pictures().get(0).base64());
  }

  /** JupyterLab prefers HTML to Vega-Lite, so there is none, and the warnings are in the chart. */
  private static Rendering interactive(Figure figure) {
    Page page = new Page().chart(figure.grid);
    Drawing drawing = page.pictures().get(0);
    Map<String, Object> data = new TreeMap<>();
    data.put(VegaLite.MIME_TYPE, VegaLite.of(figure.grid));
    data.put("image/png", drawing.base64());
    data.put(
        "text/plain",
        figure
            + figure.grid.warnings().stream()
                .map(warning -> "\nWarning: " + warning)
                .collect(Collectors.joining()));
    return of(
        page,
        data,
        Map.of(
            "image/png",
            Map.of("width", drawing.width()),
            VegaLite.MIME_TYPE,
            Map.of("embed_options", Map.of("actions", false))));
  }

  /** For a result that a notebook shows in other forms than HTML. */
  static Rendering of(Page page, Map<String, Object> data, Map<String, Object> metadata) {
    String html = Html.of(page.parts());
    return new Rendering(new Forms(data, page, html), metadata, html);
  }

  /**
   * Returns the parts that the HTML was written from.
   *
   * @hidden
   */
  public Page page() {
    return Forms.pageOf(data, html);
  }

  /** Returns a copy with one more form, which replaces any of that type. */
  public Rendering with(String mimeType, Object content) {
    Map<String, Object> more = new TreeMap<>(data);
    more.put(mimeType, content);
    return new Rendering(new Forms(more, page(), html), metadata, html);
  }
}

package org.fracepi.view;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/** A result in the forms that a notebook shows, by MIME type, with their metadata. */
public record Rendering(Map<String, Object> data, Map<String, Object> metadata, String html) {
  static Rendering of(Page page, Object result) {
    return new Rendering(Map.of("text/html", page.html()), Map.of(), page.html())
        .with("text/plain", result.toString());
  }

  static Rendering of(Picture picture) {
    return new Rendering(
            Map.of("image/png", picture.base64()),
            Map.of("image/png", Map.of("width", picture.width())),
            new Page().picture(picture).html())
        .with("text/plain", picture.toString());
  }

  static Rendering of(Figure figure) {
    Picture picture = figure.picture();
    if (figure.warnings.isEmpty()) {
      return of(picture);
    }
    return of(new Page().warnings(figure.warnings).picture(picture), figure)
        .with("image/png", picture.base64());
  }

  /** With one more form. */
  public Rendering with(String mimeType, Object content) {
    Map<String, Object> more = new TreeMap<>(data);
    more.put(mimeType, content);
    return new Rendering(Collections.unmodifiableMap(more), metadata, html);
  }
}

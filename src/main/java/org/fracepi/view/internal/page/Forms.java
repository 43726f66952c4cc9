package org.fracepi.view.internal.page;

import java.util.AbstractMap;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * A result's forms by MIME type, with the page that they were written from. The page travels here
 * because a rendering is a released record, which can gain no component. Immutable.
 */
public final class Forms extends AbstractMap<String, Object> {
  private final Map<String, Object> byType;
  private final Page page;
  private final String html;

  /** The HTML is that of the page. */
  public Forms(Map<String, Object> byType, Page page, String html) {
    this.byType = Collections.unmodifiableMap(new TreeMap<>(byType));
    this.page = new Page().include(page);
    this.html = html;
  }

  /** The page behind a rendering; just its HTML, if a user wrote or changed that. */
  public static Page pageOf(Map<String, Object> data, String html) {
    return data instanceof Forms forms && forms.html.equals(html)
        ? new Page().include(forms.page)
        : new Page().add(new Part.UsersHtml(html));
  }

  @Override
  public Set<Map.Entry<String, Object>> entrySet() {
    return byType.entrySet();
  }
}

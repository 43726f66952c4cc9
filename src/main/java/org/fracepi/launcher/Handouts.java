package org.fracepi.launcher;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.fracepi.support.Resources;

/** Finishes nbconvert's HTML so that it reads offline, and writes the index page. */
final class Handouts {
  private static final String MATHJAX = "/META-INF/resources/webjars/mathjax/3.2.2/";

  private Handouts() {}

  /** Swaps the scripts that nbconvert loads from the network for a MathJax beside the page. */
  static void write(Path converted, Path page) throws IOException {
    String html = Files.readString(converted);
    int body = html.indexOf("<body");
    String head = html.substring(0, body).replaceAll("(?s)<script\\b.*?</script>", "");
    Disk.write(
        page,
        head.replace("</head>", Resources.text("kernel/handout-head.html") + "</head>")
            + html.substring(body));
    Disk.write(
        page.resolveSibling("mathjax/tex-svg-full.js"),
        Resources.bytes(MATHJAX + "es5/tex-svg-full.js"));
    Disk.write(page.resolveSibling("mathjax/LICENSE"), Resources.bytes(MATHJAX + "LICENSE"));
  }

  /** Takes the title of each page, by its file name. */
  static Path writeIndex(Path folder, Map<String, String> titles) throws IOException {
    StringBuilder items = new StringBuilder();
    titles.forEach(
        (file, title) ->
            items
                .append("<li><a href=\"")
                .append(
                    java.net.URLEncoder.encode(file, StandardCharsets.UTF_8).replace("+", "%20"))
                .append("\">")
                .append(title.replace("&", "&amp;").replace("<", "&lt;"))
                .append("</a></li>\n"));
    Path index = folder.resolve(titles.containsKey("index.html") ? "contents.html" : "index.html");
    Disk.write(index, Resources.text("kernel/handout-index.html").replace("{pages}", items));
    return index;
  }
}

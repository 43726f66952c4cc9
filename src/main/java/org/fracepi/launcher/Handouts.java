package org.fracepi.launcher;

import java.io.IOException;
import java.net.URLConnection;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fracepi.support.Resources;

/** Finishes nbconvert's HTML so that it reads offline, and writes the index page. */
final class Handouts {
  private static final String MATHJAX = "/META-INF/resources/webjars/mathjax/3.2.2/";
  private static final Pattern LOCAL_PICTURE =
      Pattern.compile("(<img\\b[^<>]*?\\ssrc=\")([^\":]+)\"");
  private static final Pattern NOTEBOOK_LINK =
      Pattern.compile("(<a\\b[^<>]*?\\shref=\")(?:\\./)?([^\":/]+)\\.ipynb(?=[\"#])");

  private static final Pattern HEADING =
      Pattern.compile("(?s)<h1 id=[^>]*>(.*?)<a class=\"anchor-link\"");
  private static final Pattern OTHER_THAN_EMPHASIS =
      Pattern.compile("<(?!/?(?:em|strong|code|sub|sup|i|b)>)[^<>]*>");

  private record Handout(Path notebook, Path converted) {}

  private final Path folder;
  private final Map<String, Handout> pages = new LinkedHashMap<>();

  Handouts(Path folder) {
    this.folder = folder;
  }

  void add(Path notebook, Path converted) {
    pages.put(converted.getFileName().toString(), new Handout(notebook, converted));
  }

  /** Writes the pages, and returns their index. */
  Path write() throws IOException {
    StringBuilder items = new StringBuilder();
    for (var page : pages.entrySet()) {
      String html = finish(page.getValue());
      Disk.write(folder.resolve(page.getKey()), html);
      items
          .append("<li><a href=\"")
          .append(URLEncoder.encode(page.getKey(), StandardCharsets.UTF_8).replace("+", "%20"))
          .append("\">")
          .append(title(html, page.getKey()))
          .append("</a></li>\n");
    }
    Disk.write(
        folder.resolve("mathjax/tex-svg-full.js"),
        Resources.bytes(MATHJAX + "es5/tex-svg-full.js"));
    Disk.write(folder.resolve("mathjax/LICENSE"), Resources.bytes(MATHJAX + "LICENSE"));
    Path index = folder.resolve(pages.containsKey("index.html") ? "contents.html" : "index.html");
    Disk.write(
        index,
        Resources.text("kernel/handout-index.html")
            .replace("</head>", Resources.text("kernel/handout-head.html") + "</head>")
            .replace("{pages}", items));
    return index;
  }

  /** The page's first heading as nbconvert set it, without its links; or else the file's name. */
  private static String title(String html, String file) {
    Matcher heading = HEADING.matcher(html);
    return heading.find()
        ? OTHER_THAN_EMPHASIS.matcher(heading.group(1)).replaceAll("").strip()
        : file.replaceFirst("\\.html$", "").replace("&", "&amp;").replace("<", "&lt;");
  }

  /** Swaps the scripts that nbconvert loads from the network for a MathJax beside the page. */
  private String finish(Handout handout) throws IOException {
    String html = Files.readString(handout.converted());
    int start = html.indexOf("<body");
    String head = html.substring(0, start).replaceAll("(?s)<script\\b.*?</script>", "");
    String body =
        LOCAL_PICTURE
            .matcher(html.substring(start))
            .replaceAll(
                picture ->
                    Matcher.quoteReplacement(
                        picture.group(1) + embedded(handout.notebook(), picture.group(2)) + "\""));
    return head.replace("</head>", Resources.text("kernel/handout-head.html") + "</head>")
        + NOTEBOOK_LINK
            .matcher(body)
            .replaceAll(
                link -> pages.containsKey(decoded(link.group(2)) + ".html") ? "$1$2.html" : "$0");
  }

  /** A picture that the notebook's text links to, as a data address. */
  private static String embedded(Path notebook, String address) {
    String type = URLConnection.guessContentTypeFromName(address);
    if (type == null || !type.startsWith("image/")) {
      return address;
    }
    try {
      byte[] bytes = Files.readAllBytes(notebook.resolveSibling(decoded(address)));
      return "data:" + type + ";base64," + Base64.getEncoder().encodeToString(bytes);
    } catch (IOException | InvalidPathException missing) {
      System.err.println(
          notebook.getFileName() + " shows the picture " + address + ", which cannot be read.");
      return address;
    }
  }

  private static String decoded(String address) {
    return URLDecoder.decode(
        address.replace("&amp;", "&").replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25"),
        StandardCharsets.UTF_8);
  }
}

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
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fracepi.support.Resources;

/** Turns executed notebooks, and the manual that they link to, into pages that read offline. */
final class Handouts {
  private static final String MATHJAX = "/META-INF/resources/webjars/mathjax/3.2.2/";
  private static final String MANUAL = "docs/";
  private static final Pattern LOCAL_PICTURE =
      Pattern.compile("(<img\\b[^<>]*?\\ssrc=\")([^\":]+)\"");
  private static final Pattern LOCAL_LINK =
      Pattern.compile("(<a\\b[^<>]*?\\shref=\")([^\":#]*)(?:#([^\"]*))?\"");
  private static final Pattern HEADING_ID = Pattern.compile("<h\\d id=\"([^\"]*)\"");
  private static final Pattern HEADING =
      Pattern.compile("(?s)<h1 id=[^>]*>(.*?)<a class=\"anchor-link\"");
  private static final Pattern OTHER_THAN_EMPHASIS =
      Pattern.compile("<(?!/?(?:em|strong|code|sub|sup|i|b)>)[^<>]*>");

  private final Path folder;
  private final Path scratch;

  /** The notebooks' files. A page is known by its source's path in an {@link Edition}. */
  private final Map<String, Path> notebooks = new LinkedHashMap<>();

  /** Each page as a notebook for nbconvert. */
  private final Map<String, String> drafts = new LinkedHashMap<>();

  private final Map<String, byte[]> manual;

  Handouts(Path folder, Path scratch) throws IOException {
    this.folder = folder;
    this.scratch = scratch.resolve("pages");
    manual = new Edition(Map.of()).files();
  }

  void add(Path source, Notebook executed) {
    executed.markFolded();
    notebooks.put(source.getFileName().toString(), source);
    drafts.put(source.getFileName().toString(), executed.tidied());
  }

  boolean isEmpty() {
    return notebooks.isEmpty();
  }

  /** Writes the pages, and returns the one to open. */
  Path write(PythonEnvironment python) throws IOException {
    List<String> topics = manual.keySet().stream().filter(name -> name.endsWith(".md")).toList();
    if (drafts.values().stream().anyMatch(draft -> topics.stream().anyMatch(draft::contains))) {
      manual.forEach(
          (name, text) -> {
            if (topics.contains(name)) {
              drafts.put(name, new Notebook(new String(text, StandardCharsets.UTF_8)).tidied());
            }
          });
    }
    Map<String, String> pages = convert(python);
    StringBuilder items = new StringBuilder();
    for (var page : pages.entrySet()) {
      String file = htmlFile(page.getKey());
      Disk.write(folder.resolve(file), finish(page.getKey(), page.getValue(), pages));
      if (page.getKey().equals(topics.get(0))) {
        items.append("</ul>\n<h2>The manual</h2>\n<ul>\n");
      }
      items.append(
          "<li><a href=\"%s\">%s</a></li>\n"
              .formatted(encoded(file), title(page.getValue(), file)));
    }
    Disk.write(
        folder.resolve("mathjax/tex-svg-full.js"),
        Resources.bytes(MATHJAX + "es5/tex-svg-full.js"));
    Disk.write(folder.resolve("mathjax/LICENSE"), Resources.bytes(MATHJAX + "LICENSE"));
    String list = pages.containsKey(Course.INDEX) ? "contents.ipynb" : Course.INDEX;
    while (pages.containsKey(list)) {
      list = "all-" + list;
    }
    Disk.write(
        folder.resolve(htmlFile(list)),
        withHead(Resources.text("kernel/handout-index.html"), "").replace("{pages}", items));
    return folder.resolve("index.html");
  }

  private Map<String, String> convert(PythonEnvironment python) throws IOException {
    Path template = scratch.resolve("handout.html.j2");
    Disk.write(template, Resources.bytes("kernel/handout.html.j2"));
    Command nbconvert =
        python.module("nbconvert").and(List.of("--to=html", "--template-file", template));
    for (var draft : drafts.entrySet()) {
      Path file = scratch.resolve(draft.getKey().replaceFirst("\\.md$", ".ipynb"));
      Disk.write(file, draft.getValue());
      nbconvert.and(List.of(PythonEnvironment.pattern(file)));
    }
    nbconvert.output("Writing HTML");
    Map<String, String> pages = new LinkedHashMap<>();
    for (String name : drafts.keySet()) {
      pages.put(name, Files.readString(scratch.resolve(htmlFile(name))));
    }
    return pages;
  }

  /** The page's first heading as nbconvert set it, without its links; or else the file's name. */
  private static String title(String html, String file) {
    Matcher heading = HEADING.matcher(html);
    return heading.find()
        ? OTHER_THAN_EMPHASIS.matcher(heading.group(1)).replaceAll("").strip()
        : file.replaceFirst("\\.html$", "").replace("&", "&amp;").replace("<", "&lt;");
  }

  /** Swaps the scripts that nbconvert loads from the network for a MathJax beside the page. */
  private String finish(String name, String html, Map<String, String> pages) {
    int start = html.indexOf("<body");
    String head = html.substring(0, start).replaceAll("(?s)<script\\b.*?</script>", "");
    String body =
        LOCAL_PICTURE
            .matcher(html.substring(start))
            .replaceAll(
                picture ->
                    Matcher.quoteReplacement(
                        picture.group(1) + embedded(name, picture.group(2)) + "\""));
    return withHead(head, toTop(name))
        + LOCAL_LINK
            .matcher(body)
            .replaceAll(link -> Matcher.quoteReplacement(relinked(name, link, pages)));
  }

  private static String withHead(String html, String toTop) {
    return html.replace(
        "</head>",
        Resources.text("kernel/handout-head.html").replace("src=\"", "src=\"" + toTop) + "</head>");
  }

  /** Leads a link to its page's HTML, and to the heading however its anchor is spelt. */
  private static String relinked(String from, MatchResult link, Map<String, String> pages) {
    String target = link.group(2).isEmpty() ? from : target(from, link.group(2));
    String page = pages.get(target);
    if (page == null) {
      return link.group();
    }
    String anchor = link.group(3);
    return link.group(1)
        + (link.group(2).isEmpty() ? "" : toTop(from) + encoded(htmlFile(target)))
        + (anchor == null ? "" : "#" + heading(page, anchor))
        + "\"";
  }

  /** The manual's anchors are GitHub's, in lower case and without punctuation. */
  private static String heading(String page, String anchor) {
    List<String> ids = HEADING_ID.matcher(page).results().map(id -> id.group(1)).toList();
    return ids.contains(anchor)
        ? anchor
        : ids.stream().filter(id -> letters(id).equals(letters(anchor))).findFirst().orElse(anchor);
  }

  private static String letters(String anchor) {
    return decoded(anchor).replaceAll("[^\\pL\\pN]", "").toLowerCase(Locale.ROOT);
  }

  /** The path in an edition that an address leads to, from a checkout's notebook too. */
  private static String target(String from, String address) {
    String path = decoded(address).replaceFirst("^\\./", "");
    return from.startsWith(MANUAL)
        ? (MANUAL + path).replace(MANUAL + "../", "")
        : path.replaceFirst("^\\.\\./(?=docs/)", "");
  }

  private static String toTop(String page) {
    return page.startsWith(MANUAL) ? "../" : "";
  }

  private static String htmlFile(String page) {
    return page.replaceFirst("\\.(ipynb|md)$", ".html");
  }

  /** A picture that the page's text links to, as a data address. */
  private String embedded(String page, String address) {
    String type = URLConnection.guessContentTypeFromName(address);
    if (type == null || !type.startsWith("image/")) {
      return address;
    }
    try {
      byte[] bytes = manual.get(target(page, address));
      if (bytes == null) {
        Path source = notebooks.getOrDefault(page, Path.of(page));
        bytes = Files.readAllBytes(source.resolveSibling(decoded(address)));
      }
      return "data:" + type + ";base64," + Base64.getEncoder().encodeToString(bytes);
    } catch (IOException | InvalidPathException missing) {
      System.err.println(page + " shows the picture " + address + ", which cannot be read.");
      return address;
    }
  }

  private static String encoded(String path) {
    return URLEncoder.encode(path, StandardCharsets.UTF_8).replace("+", "%20").replace("%2F", "/");
  }

  private static String decoded(String address) {
    return URLDecoder.decode(
        address.replace("&amp;", "&").replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25"),
        StandardCharsets.UTF_8);
  }
}

package org.fracepi.launcher;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The course as one folder that stands alone: the notebooks, and the manual in docs/ below them. In
 * a checkout the two folders lie side by side, so the links between them change.
 */
final class Edition {
  private static final Pattern OUTWARD_LINK =
      Pattern.compile("\\[([^\\[\\]]*)]\\(\\.\\./(docs/|notebooks/)?([^()\\s]*)\\)");

  private final Map<String, byte[]> files = new TreeMap<>();

  /**
   * Takes the notebooks and the files that go with them, by their paths, and adds the jar's manual.
   */
  Edition(Map<String, byte[]> notebooks) throws IOException {
    this(notebooks, Course.packed("docs"));
  }

  Edition(Map<String, byte[]> notebooks, Map<String, byte[]> manual) {
    notebooks.forEach(
        (name, content) ->
            files.put(name, name.endsWith(".ipynb") ? relinked(content, "") : content));
    manual.forEach(
        (name, content) ->
            files.putIfAbsent(
                "docs/" + name, name.endsWith(".md") ? relinked(content, "../") : content));
  }

  /** The content of each file, by its path in the folder. */
  Map<String, byte[]> files() {
    return files;
  }

  /**
   * Writes a file only where there is none, or where it is still as it was written.
   *
   * @param ledgerName the file in the folder that records what was written
   */
  void writeTo(Path folder, String ledgerName) throws IOException {
    Disk.alone(folder, () -> write(folder, folder.resolve(ledgerName)));
  }

  private void write(Path folder, Path ledger) throws IOException {
    Set<String> written =
        new TreeSet<>(Files.exists(ledger) ? Files.readAllLines(ledger) : List.of());
    for (var each : files.entrySet()) {
      String name = each.getKey();
      byte[] content = each.getValue();
      Path file = folder.resolve(name);
      boolean isNew = written.add(entry(name, content));
      if (!Files.exists(file) || written.contains(entry(name, Files.readAllBytes(file)))) {
        Disk.write(file, content);
      } else if (isNew) {
        Path beside =
            folder.resolve("updated-" + Disk.digest(content).substring(0, 6)).resolve(name);
        if (!Files.exists(beside)) {
          Disk.write(beside, content);
        }
        System.out.println("Kept your " + name + ". The new version is " + beside);
      }
    }
    Disk.write(ledger, String.join("\n", written));
  }

  private static String entry(String name, byte[] content) {
    return Disk.digest(content) + " " + name;
  }

  /** A link to any other file of the checkout would lead nowhere, so only its text is left. */
  private static byte[] relinked(byte[] content, String toTop) {
    return OUTWARD_LINK
        .matcher(new String(content, StandardCharsets.UTF_8))
        .replaceAll(
            link ->
                link.group(2) == null
                    ? "$1"
                    : "[$1]("
                        + Matcher.quoteReplacement(toTop + link.group(2).replace("notebooks/", ""))
                        + "$3)")
        .getBytes(StandardCharsets.UTF_8);
  }
}

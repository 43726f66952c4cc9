package org.fracepi.launcher;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathFactory;
import org.fracepi.Lab;

/**
 * Writes the third-party notices from the libraries' own jars and poms. Maven's plugins for this
 * resolve the tests' libraries too, which {@code ./lab} would then have to download.
 */
final class Notices {
  private static final Path TEXTS = Lab.ROOT.resolve("config/licenses");
  private static final Pattern LEGAL_FILE =
      Pattern.compile(
          "(?i)(.*/)?((LICEN[CS]E|NOTICE|COPYING)[^/]*(?<!\\.class)|about[^/]*\\.html)");

  /** Licences that name no holder, so that one text serves every library. */
  private static final Map<String, String> COMMON =
      Map.of(
          "Apache-2.0", ".*Apache.*2.*",
          "EPL-1.0", ".*Eclipse Public License.*1\\.0.*",
          "EPL-2.0", ".*Eclipse Public License.*2\\.0.*");

  private static final String HEADING =
      """
      Third-party notices

      fracepi.jar bundles the libraries below, each under its own licence. Their code is
      unchanged, though parts of some are left out. The source of each is available from its
      project, and as the "sources" jar of its Maven coordinates.

      This file is generated; CONTRIBUTING.md says how.

      """;

  private Notices() {}

  /** A list of the libraries, which are jars in a Maven repository, and then each text once. */
  static String of(List<Path> jars) throws Exception {
    StringBuilder notices = new StringBuilder(HEADING);
    Map<String, List<String>> holders = new LinkedHashMap<>();
    for (Path jar : jars) {
      Path pom = pom(jar);
      String artifact = read(pom, "artifactId");
      String licence = inherited(pom, "licenses/license/name");
      notices.append(
          "%s:%s:%s\n  %s\n  %s\n"
              .formatted(
                  inherited(pom, "groupId"),
                  artifact,
                  jar.getParent().getFileName(),
                  licence,
                  inherited(pom, "url")));
      for (String text : texts(jar, artifact, licence)) {
        holders.computeIfAbsent(text, first -> new ArrayList<>()).add(artifact);
      }
    }
    String rule = "=".repeat(80);
    holders.forEach(
        (text, artifacts) ->
            notices.append(
                "\n%s\n%s\n%s\n\n%s\n"
                    .formatted(
                        rule,
                        String.join("\n", artifacts.stream().distinct().toList()),
                        rule,
                        text)));
    return notices.toString();
  }

  static Path pom(Path jar) {
    return jar.resolveSibling(jar.getFileName().toString().replaceFirst("\\.jar$", ".pom"));
  }

  private static List<String> texts(Path jar, String artifact, String licence) throws IOException {
    List<String> texts = new ArrayList<>();
    List<String> kept = new ArrayList<>(List.of(artifact));
    COMMON.keySet().stream()
        .filter(name -> licence.equals(name) || licence.matches(COMMON.get(name)))
        .sorted()
        .forEach(kept::add);
    for (String name : kept) {
      if (Files.exists(TEXTS.resolve(name + ".txt"))) {
        texts.add(Files.readString(TEXTS.resolve(name + ".txt")));
      }
    }
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      for (ZipEntry entry : zip.stream().toList()) {
        if (LEGAL_FILE.matcher(entry.getName()).matches()) {
          texts.add(new String(zip.getInputStream(entry).readAllBytes(), StandardCharsets.UTF_8));
        }
      }
    }
    if (texts.isEmpty() || licence.isEmpty()) {
      throw new IllegalStateException(
          "%s lacks the name or text of its licence (\"%s\"). Put the text in config/licenses/%s.txt."
              .formatted(jar.getFileName(), licence, artifact));
    }
    return texts.stream().map(text -> text.replaceAll("\\h*\\R", "\n").strip()).toList();
  }

  /** An element of a pom, or of the nearest parent that has it. */
  private static String inherited(Path pom, String element) throws Exception {
    String value = read(pom, element);
    String parent = read(pom, "parent/artifactId");
    if (!value.isEmpty() || parent.isEmpty()) {
      return value;
    }
    String parentGroup = read(pom, "parent/groupId");
    if (element.equals("groupId")) {
      return parentGroup;
    }
    String folders = "/../../.." + "/..".repeat(inherited(pom, "groupId").split("\\.").length);
    String version = read(pom, "parent/version");
    return inherited(
        Path.of(pom + folders, parentGroup.replace('.', '/'), parent, version)
            .normalize()
            .resolve(parent + "-" + version + ".pom"),
        element);
  }

  private static String read(Path pom, String element) throws Exception {
    return XPathFactory.newDefaultInstance()
        .newXPath()
        .evaluate(
            "normalize-space(/project/" + element + ")",
            DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder().parse(pom.toFile()));
  }
}

package org.fracepi.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.fracepi.Kernel;
import org.fracepi.Lab;
import org.fracepi.SharedKernel;
import org.junit.jupiter.api.Test;

/** What the one jar and the library jar hold, and what they leave out. */
class PackedJarIT {
  private static final String NOTICES = "THIRD-PARTY-NOTICES.txt";
  private static final Pattern CLASS_NAME = Pattern.compile("(?:com|io|it|org|tech)/[\\w/$]+");

  @Test
  void theOneJarIsAtMost32Megabytes() throws IOException {
    assertThat(Files.size(Lab.JAR)).isLessThanOrEqualTo(32_000_000);
  }

  @Test
  void onlyTheOneJarHoldsTheCourse() throws IOException {
    assertThat(entries(Lab.JAR))
        .containsAll(
            Lab.course().stream()
                .map(notebook -> "org/fracepi/notebooks/" + notebook.getFileName())
                .toList());
    Path library =
        Disk.list(Lab.JAR.getParent()).stream()
            .filter(
                file -> file.getFileName().toString().matches("fracepi-[\\d.]+(-SNAPSHOT)?.jar"))
            .max(Comparator.comparingLong(file -> file.toFile().lastModified()))
            .orElseThrow();
    assertThat(entries(library))
        .contains("org/fracepi/FracEpi.class", "META-INF/LICENSE")
        .noneMatch(name -> name.endsWith(".ipynb"));
  }

  @Test
  void theNoticesCoverEveryBundledLibrary() throws Exception {
    String notices = Notices.of(bundled());
    Files.writeString(Lab.JAR.resolveSibling(NOTICES), notices);
    assertThat(Files.readString(Lab.ROOT.resolve(NOTICES)).equals(notices))
        .as("The libraries have changed. Run: cp target/%s .", NOTICES)
        .isTrue();
    assertThat(notices)
        .contains("Apache Commons Math\nCopyright", "Apache Commons Compress\nCopyright")
        .contains("INRIA, France Telecom", "Eclipse Public License - v 1.0", "org.webjars.npm");
    try (ZipFile jar = new ZipFile(Lab.JAR.toFile())) {
      for (String file : List.of("LICENSE", NOTICES)) {
        assertThat(jar.getInputStream(jar.getEntry("META-INF/" + file)))
            .hasBinaryContent(Files.readAllBytes(Lab.ROOT.resolve(file)));
      }
    }
  }

  /** Follows every class name in the bytecode, so it covers the calls that no test makes. */
  @Test
  void everyClassThatTablesawOrFracepiCanReachIsPacked() throws IOException {
    Set<String> packed = entries(Lab.JAR);
    Set<String> libraries = new HashSet<>();
    for (Path library : bundled()) {
      libraries.addAll(entries(library));
    }
    Set<String> reached = new HashSet<>();
    libraries.stream().filter(name -> name.matches("tech/tablesaw/.*class")).forEach(reached::add);
    packed.stream().filter(name -> name.matches("org/fracepi/.*class")).forEach(reached::add);
    Deque<String> unread = new ArrayDeque<>(reached);
    try (ZipFile jar = new ZipFile(Lab.JAR.toFile())) {
      while (!unread.isEmpty()) {
        String name = unread.pop();
        assertThat(packed.contains(name)).as("The pom's filters leave out %s", name).isTrue();
        byte[] bytecode = jar.getInputStream(jar.getEntry(name)).readAllBytes();
        CLASS_NAME
            .matcher(new String(bytecode, StandardCharsets.ISO_8859_1))
            .results()
            .map(match -> match.group() + ".class")
            .filter(next -> libraries.contains(next) && reached.add(next))
            .forEach(unread::add);
      }
    }
    assertThat(reached)
        .contains(
            "it/unimi/dsi/fastutil/ints/IntArrays.class", "com/ibm/icu/text/CharsetMatch.class");
  }

  @Test
  void tablesawWorksFromACell() throws IOException {
    Kernel kernel = SharedKernel.clean();
    String table =
        """
        var t = Table.read().csv("town,n,day\\na,1,2020-03-01\\nb,2,2020-03-02\\na,4,2020-04-01", "t");
        var sizes = Table.create(
            StringColumn.create("town", "a", "b"), DoubleColumn.create("size", 10.0, 20.0));
        """;
    assertThat(kernel.execute(table).error()).isEmpty();
    assertThat(
            kernel
                .execute(
                    """
                    "" + List.of(
                        t.summarize("n", tech.tablesaw.aggregate.AggregateFunctions.sum)
                            .by("town").doubleColumn(1).getDouble(0),
                        t.joinOn("town").inner(sizes).doubleColumn("size").sum(),
                        t.sortDescendingOn("day").intColumn("n").getInt(0),
                        t.where(t.dateColumn("day").isInMarch()).rowCount(),
                        t.xTabCounts("town").rowCount(),
                        new tech.tablesaw.index.IntIndex(t.intColumn("n")).atLeast(2).size(),
                        t.write().toString("csv").lines().count())
                    """)
                .text())
        .contains("[5.0, 40.0, 4, 2, 2, 2, 4]");
  }

  /** The jars of the class path that have code in the one jar. */
  private static List<Path> bundled() throws IOException {
    Set<String> packed = entries(Lab.JAR);
    List<Path> bundled = new ArrayList<>();
    for (String element : System.getProperty("java.class.path").split(File.pathSeparator)) {
      Path jar = Path.of(element);
      if (element.endsWith(".jar")
          && Files.exists(Notices.pom(jar))
          && entries(jar).stream()
              .anyMatch(name -> packed.contains(name) && name.matches(".*\\.(class|js|ttf|otf)"))) {
        bundled.add(jar);
      }
    }
    return bundled.stream().distinct().sorted(Comparator.comparing(Path::toString)).toList();
  }

  private static Set<String> entries(Path jar) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      return zip.stream().map(ZipEntry::getName).collect(Collectors.toSet());
    }
  }
}

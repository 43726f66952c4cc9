package org.fracepi.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fracepi.launcher.Fixtures.in;
import static org.fracepi.launcher.Fixtures.with;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.fracepi.Lab;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What can be done with a fresh clone of the last commit. */
@Timeout(900)
@NeedsUnix
@Tag("thorough")
class CheckoutIT {
  private static final String CONSUMER =
      """
      <project>
        <modelVersion>4.0.0</modelVersion>
        <groupId>example</groupId><artifactId>example</artifactId><version>1</version>
        <properties>
          <maven.compiler.release>17</maven.compiler.release>
          <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
        </properties>
        <dependencies>%s</dependencies>
        <build><plugins>
          <plugin><artifactId>maven-resources-plugin</artifactId><version>3.3.1</version></plugin>
          <plugin><artifactId>maven-compiler-plugin</artifactId><version>3.14.1</version></plugin>
          <plugin><artifactId>maven-dependency-plugin</artifactId><version>3.8.1</version></plugin>
        </plugins></build>
      </project>
      """;

  @TempDir static Path folder;
  private static Path clone;

  @BeforeAll
  static void cloneTheProject() {
    clone = Fixtures.cloneTo(folder.resolve(Fixtures.awkward("clone")));
  }

  @Test
  void labBuildsOnceAndRunsANotebookUnderTheCLocale() throws IOException {
    ProcessBuilder lab =
        in(
            clone,
            Lab.command("./lab", "run", Lab.notebook(clone.resolve("mine.ipynb"), Fixtures.CELLS)));
    with(lab, "LC_ALL", "C");
    with(lab, "FRACEPI_HOME", Fixtures.borrowedHome(clone.resolve("home")));
    Files.deleteIfExists(clone.resolve("target/fracepi.jar"));
    assertThat(Lab.run(Lab.shortLived(lab)).succeeded().output())
        .contains("Building", "Registering", "Running mine.ipynb");
    assertThat(Files.readString(clone.resolve("html/mine.html"))).contains("data:image/png");
    assertThat(Lab.run(lab.command("./lab", "--help")).succeeded().output())
        .doesNotContain("Building");
  }

  @Test
  void anotherMavenProjectRunsTheReadmesExample() throws IOException {
    String repository = "-Dmaven.repo.local=" + repositoryWithoutFracepi();
    Lab.run(
            in(
                clone,
                Lab.command(
                    "mvn", "-q", "-B", repository, "-Dquick", "-Dmaven.test.skip", "install")))
        .succeeded();

    Path project = folder.resolve("consumer");
    Files.writeString(
        Files.createDirectories(project.resolve("src/main/java")).resolve("Example.java"),
        Lab.examples(Files.readString(Lab.ROOT.resolve("README.md"))).get(0));
    String dependency =
        Pattern.compile("(?s)<dependency>.*?</dependency>")
            .matcher(Files.readString(Lab.ROOT.resolve("docs/deployment.md")))
            .results()
            .findFirst()
            .orElseThrow()
            .group();
    Files.writeString(project.resolve("pom.xml"), CONSUMER.formatted(dependency));
    Lab.run(
            in(
                project,
                Lab.command(
                    "mvn",
                    "-q",
                    "-B",
                    repository,
                    "compile",
                    "dependency:build-classpath",
                    "-Dmdep.outputFile=jars.txt")))
        .succeeded();
    String jars = Files.readString(project.resolve("jars.txt"));
    assertThat(
            Lab.run(
                    in(
                        project,
                        Lab.command(
                            Lab.JAVA,
                            "-Djava.awt.headless=true",
                            "-cp",
                            "target/classes:" + jars,
                            "Example")))
                .succeeded()
                .output())
        .contains("R0 = 2.432945");

    List<String> classes = new ArrayList<>();
    for (String jar : jars.split(":")) {
      try (var zip = new java.util.zip.ZipFile(jar)) {
        zip.stream().forEach(entry -> classes.add(entry.getName()));
      }
    }
    assertThat(classes.stream().filter(name -> name.matches(".*/(api/Table|XYChart)\\.class")))
        .containsExactlyInAnyOrder(
            "tech/tablesaw/api/Table.class", "org/knowm/xchart/XYChart.class");
    assertThat(
            classes.stream()
                .filter(
                    name ->
                        name.matches("(org/dflib|io/github/spencerpark|org/zeromq|picocli)/.*")))
        .isEmpty();
  }

  /** Links to the user's Maven repository, except where fracepi itself would be installed. */
  private static Path repositoryWithoutFracepi() throws IOException {
    Path real =
        Path.of(
            System.getProperty(
                "localRepository", System.getProperty("user.home") + "/.m2/repository"));
    Path own = folder.resolve("repository");
    Files.createDirectories(own.resolve("org/fracepi"));
    for (Path parent : List.of(real, real.resolve("org"))) {
      for (Path group : Disk.list(parent)) {
        Path link = own.resolve(real.relativize(group));
        if (!Files.exists(link)) {
          Files.createSymbolicLink(link, group);
        }
      }
    }
    return own;
  }
}

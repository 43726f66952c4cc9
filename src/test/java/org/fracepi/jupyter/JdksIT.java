package org.fracepi.jupyter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.fracepi.Kernel;
import org.fracepi.Lab;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The same cells give the same outputs whatever the JDK and the locale. */
@Tag("thorough")
class JdksIT {
  private static final List<String> CELLS =
      List.of(
          "%%model m\n"
              + "compartments S = 9995.5, I = 4.5\n"
              + "infected I\n"
              + "parameters β = 0.5, γ = 1/7\n"
              + "order 0.8\n"
              + "S -> I : β*S*I/10000\n"
              + "I -> S : γ*I",
          "r0(m)",
          "equilibria(m)",
          "simulate(m, 50).table()",
          "prcc(m, 200, 1).table()",
          "oham(builtIn(\"reservoir\"), 2).toString()");

  @TempDir static Path plainFolder;
  private static List<String> expected;

  @BeforeAll
  static void runAsInstalled() throws IOException {
    // The test home has an accent, which Java cannot open under the C locale.
    for (File file : Lab.kernelFolder().toFile().listFiles()) {
      Files.copy(file.toPath(), plainFolder.resolve(file.getName()));
    }
    expected = outputs(Lab.JAVA, "en", "US", "C.UTF-8");
    assertThat(expected.get(1)).contains("3.5");
  }

  @Test
  void thisJdkAgreesUnderDecimalCommasAndTheCLocale() throws IOException {
    assertThat(outputs(Lab.JAVA, "de", "DE", "C")).isEqualTo(expected);
  }

  @Test
  void otherJdksAgree() throws IOException {
    List<Path> others = otherJdks();
    assumeTrue(!others.isEmpty(), "No other JDK in /usr/lib/jvm or in FRACEPI_TEST_JDKS.");
    for (Path jdk : others) {
      assertThat(outputs(jdk.resolve("bin/java").toString(), "fr", "FR", "C"))
          .as(jdk.toString())
          .isEqualTo(expected);
    }
  }

  private static List<String> outputs(String java, String language, String country, String locale)
      throws IOException {
    String installed = Lab.kernelFolder().toString();
    try (Kernel kernel =
        new Kernel(
            start -> {
              start.command().replaceAll(word -> word.replace(installed, plainFolder.toString()));
              start.command().set(0, java);
              // Stands for a system's locale, which need not be installed here.
              String system = "-Duser.language=" + language + " -Duser.country=" + country;
              start.environment().put("JAVA_TOOL_OPTIONS", system);
              start.environment().put("LC_ALL", locale);
            })) {
      StopIT.anEndlessLoopEnds(kernel, "while (true) { k++; }");
      assertThat(kernel.execute("int week = 7; sqrt(1/week)").printed("stderr"))
          .contains("1/week is 0");
      assertThat(kernel.execute("x = 'one'").error()).endsWith("var x = \"one\"");
      // Each JDK draws letters in its own way, so pictures are left out.
      return CELLS.stream()
          .map(cell -> kernel.execute(cell).data().toString().replaceAll("[\\w+/=]{200,}", ""))
          .toList();
    }
  }

  private static List<Path> otherJdks() throws IOException {
    String setting = System.getenv("FRACEPI_TEST_JDKS");
    File[] installed =
        Objects.requireNonNullElse(new File("/usr/lib/jvm").listFiles(), new File[0]);
    Set<Path> found = new TreeSet<>();
    for (File jdk :
        setting == null
            ? List.of(installed)
            : Stream.of(setting.split(File.pathSeparator)).map(File::new).toList()) {
      Path release = jdk.toPath().resolve("release");
      if (new File(jdk, "bin/javac").exists()
          && Files.exists(release)
          && Pattern.compile("JAVA_VERSION=\"(1[7-9]|[2-9]\\d)")
              .matcher(Files.readString(release))
              .find()) {
        found.add(jdk.toPath().toRealPath());
      }
    }
    found.remove(Path.of(System.getProperty("java.home")).toRealPath());
    return List.copyOf(found);
  }
}

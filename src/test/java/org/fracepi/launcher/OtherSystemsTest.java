package org.fracepi.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fracepi.launcher.Fixtures.script;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.fracepi.Lab;
import org.fracepi.support.internal.Platform;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The launcher among stand-ins for what Windows and macOS have. */
@NeedsUnix
class OtherSystemsTest {
  @TempDir Path folder;

  @Test
  void anacondaKeepsPythonAboveJupyter() throws IOException {
    Path scripts = script(folder.resolve("Scripts/jupyter.exe"), "").getParent();
    String path = folder.resolve("other") + ";\"" + scripts + "\"";
    Path above = script(folder.resolve("python.exe"), "");
    assertThat(Host.jupytersPython(Platform.WINDOWS, path)).contains(above);
    Path beside = script(scripts.resolve("python.exe"), "");
    assertThat(Host.jupytersPython(Platform.WINDOWS, path)).contains(beside);
  }

  @Test
  void aFolderOutsideTheCodePageGoesByItsShortName() {
    assumeTrue(Lab.HOME.toString().endsWith("é"), "This locale cannot name such a folder.");
    KernelSpec spec = new KernelSpec(Path.of("/李明"));
    Charset western = Charset.forName("windows-1252");
    assertThat(spec.place(western, any -> "C:\\5B8C~1")).isEqualTo("C:\\5B8C~1");
    assertThat(spec.place(StandardCharsets.UTF_8, any -> "")).isEqualTo("{resource_dir}");
    assertThatThrownBy(() -> spec.place(western, Path::toString))
        .hasMessageContainingAll("李明", "no short name", "FRACEPI_HOME");
  }

  @Test
  void aMissingWheelIsNotBlamedOnTheNetwork() {
    String none = "ERROR: No matching distribution found for rpds-py==0.30.0";
    assertThat(PythonEnvironment.diagnosis(none))
        .contains("FRACEPI_PYTHON")
        .doesNotContain("network");
    assertThat(PythonEnvironment.diagnosis("WARNING: Retrying (Retry(total=0))\n" + none))
        .contains("network");
  }

  @Test
  void adviceNamesTheUsersOwnSystem() throws IOException {
    assertThat(Lab.run(lab("Darwin")).output()).contains("brew install --cask temurin");
    assertThat(Lab.run(lab("MINGW64_NT-10.0")).output()).contains("winget install");
    jdk("\\n");
    assertThat(Lab.run(lab("Darwin")).output()).contains("brew install maven");
  }

  @Test
  void gitBashFindsTheJdkAndRunsACopyOfTheJar() throws IOException {
    ProcessBuilder lab = lab("MINGW64_NT-10.0");
    jdk("\\r\\n");
    maven("echo \"Maven runs on $JAVA_HOME.\"");
    assertThat(Lab.run(lab).succeeded().output())
        .contains("Maven runs on " + folder + ".")
        .containsPattern("-jar .*/target/running-\\d+\\.jar");
    Lab.run(lab).succeeded();
    assertThat(Disk.list(folder.resolve("target"))).hasSize(2);
  }

  @Test
  void withoutFlockASecondBuildStillWaits() throws Exception {
    assumeTrue(tool("perl").isPresent(), "Perl is not on the PATH.");
    jdk("\\n");
    maven("echo Maven has begun; read line");
    Process first = Lab.start(lab("Darwin"));
    try {
      Fixtures.awaitLine(first, "Maven has begun");
      Process second = Lab.start(lab("Darwin"));
      assertThat(Fixtures.awaitLine(second, "")).startsWith("Waiting for another build");
      first.getOutputStream().close();
      assertThat(Fixtures.awaitLine(second, "")).contains("-jar");
      assertThat(Lab.endsWithin(second, Duration.ofMinutes(1))).isTrue();
    } finally {
      Lab.kill(first);
    }
  }

  /** The script in a checkout of its own, on a system that has no flock, Java or Maven. */
  private ProcessBuilder lab(String system) throws IOException {
    Path tools = script(folder.resolve("bin/uname"), "echo " + system).getParent();
    if (!Files.exists(folder.resolve("lab"))) {
      Files.copy(Lab.ROOT.resolve("lab"), folder.resolve("lab"));
      for (String source : List.of("pom.xml", "src/main", "kernel", "docs", "target")) {
        Files.createDirectories(folder.resolve(source));
      }
      for (String name : List.of("dirname", "find", "touch", "cp", "rm", "perl")) {
        Files.createSymbolicLink(tools.resolve(name), tool(name).orElse(Path.of(name)));
      }
    }
    ProcessBuilder lab = Lab.command("/bin/sh", folder.resolve("lab"));
    lab.environment().remove("JAVA_HOME");
    return Fixtures.with(Fixtures.with(lab, "PATH", tools), "PERL_BADLANG", 0);
  }

  private void jdk(String lineEnd) throws IOException {
    for (String name : List.of("java", "javac")) {
      script(
          folder.resolve("bin").resolve(name),
          "case $* in *showSettings*) printf 'java.home = %s%s x%s' ;;"
                  .formatted(folder, lineEnd, lineEnd)
              + " --list*) echo jdk.jshell@21 ;; *) echo \"$*\" ;; esac");
    }
  }

  private void maven(String work) throws IOException {
    script(folder.resolve("bin/mvn"), work + "; touch target/fracepi.jar");
  }

  private static Optional<Path> tool(String name) {
    return Host.PLATFORM.folders(System.getenv("PATH")).stream()
        .map(each -> each.resolve(name))
        .filter(Files::isExecutable)
        .findFirst();
  }
}

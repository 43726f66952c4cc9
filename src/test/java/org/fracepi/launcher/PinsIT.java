package org.fracepi.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.fracepi.Lab;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Resolves the pins for other systems. uv does it, since pip reads markers for its own alone. */
@Tag("thorough")
class PinsIT {
  private static final Path TOOLS = Lab.ROOT.resolve("target/uv");

  @BeforeAll
  static void installUv() {
    Lab.kernelFolder();
    if (!Files.exists(uv())) {
      Lab.run(Lab.command(Lab.python(), "-m", "pip", "install", "--target", TOOLS, "uv==0.13.15"))
          .succeeded();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x86_64-pc-windows-msvc",
        "x86_64-apple-darwin",
        "aarch64-apple-darwin",
        "x86_64-manylinux_2_28",
        "aarch64-manylinux_2_28"
      })
  void everyPackageIsPinnedAndHasAWheel(String system) throws IOException {
    for (int python : List.of(Host.OLDEST_PYTHON, Host.NEWEST_PYTHON)) {
      assertPinned(system, python, "kernel/requirements.txt");
      assertPinned(system, python, "kernel/requirements.txt", "kernel/requirements-marking.txt");
    }
  }

  @Test
  void bindersNotebookSuitsOurJupyterLab() throws IOException {
    int python =
        Integer.parseInt(
            Files.readString(Path.of("binder/runtime.txt")).strip().replace("python-3.", ""));
    assertThat(resolved("x86_64-manylinux_2_28", python, "binder/requirements.txt"))
        .anyMatch(pin -> pin.startsWith("notebook==7."));
  }

  private static void assertPinned(String system, int python, String... files) throws IOException {
    StringBuilder pins = new StringBuilder();
    for (String file : files) {
      pins.append(Files.readString(Path.of(file)).replaceAll(" ;.*", ""));
    }
    assertThat(resolved(system, python, files))
        .as("%s, Python 3.%d", system, python)
        .anyMatch(pin -> pin.startsWith("jupyterlab=="))
        .isSubsetOf(pins.toString().lines().toList());
  }

  private static List<String> resolved(String system, int python, String... files) {
    ProcessBuilder compile =
        Lab.command(
            uv(),
            "pip",
            "compile",
            "--only-binary=:all:",
            "--no-header",
            "--no-annotate",
            "--cache-dir=" + TOOLS.resolve("cache"),
            "--python=" + Lab.python(),
            "--python-platform=" + system,
            "--python-version=3." + python);
    compile.command().addAll(List.of(files));
    return Lab.run(compile)
        .succeeded()
        .output()
        .lines()
        .filter(line -> line.matches("\\S+==\\S+"))
        .toList();
  }

  private static Path uv() {
    return TOOLS.resolve("bin").resolve(Host.PLATFORM.program("uv"));
  }
}

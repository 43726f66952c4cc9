package org.fracepi.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.fracepi.Lab;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(900)
@Tag("thorough")
class OneJarIT {
  @TempDir Path temporary;

  @Test
  void twoLaunchesAtOnceFinishAnInterruptedSetUpAndKeepAStudentsWork() throws Exception {
    Path folder = Files.createDirectory(temporary.resolve(Fixtures.awkward("far")));
    Files.copy(Lab.JAR, folder.resolve("fracepi.jar"));
    Path mine =
        Files.createDirectory(folder.resolve("fracepi-notebooks"))
            .resolve(Lab.course().get(0).getFileName());
    String work = Files.readString(Lab.notebook(mine, Fixtures.CELLS));

    Process interrupted = Lab.start(launch(folder, "--no-browser"));
    try {
      Fixtures.awaitLine(interrupted, "Installing JupyterLab");
    } finally {
      Lab.kill(interrupted);
    }

    Process lab = Lab.start(launch(folder, "--no-browser", "--port", Lab.freePort()));
    try {
      Fixtures.awaitLine(lab, "Making a private Python environment");
      assertThat(Lab.run(launch(folder, "run", mine)).succeeded().output())
          .contains("Waiting for another fracepi")
          .doesNotContain("Installing", "Registering");
      assertThat(Fixtures.awaitLine(lab, "The notebooks are in")).endsWith("fracepi-notebooks");
      assertThat(Fixtures.awaitLine(lab, "?token=")).contains("/lab/tree/index.ipynb");
    } finally {
      Lab.kill(lab);
    }
    assertThat(folder.resolve("html/index.html")).exists();
    assertThat(mine).hasContent(work);
    for (Path notebook : Lab.course().subList(1, Lab.course().size())) {
      assertThat(Files.readString(mine.resolveSibling(notebook.getFileName())))
          .isEqualTo(Files.readString(notebook).replace("](../docs/", "](docs/"));
    }
    assertThat(mine.resolveSibling("docs/api.md")).exists();
  }

  private static ProcessBuilder launch(Path folder, Object... arguments) throws IOException {
    Path failingMaven = Fixtures.script(folder.resolveSibling("bin/mvn"), "exit 1");
    ProcessBuilder builder = Fixtures.in(folder, Lab.command(Lab.JAVA, "-jar", "fracepi.jar"));
    Stream.of(arguments).map(Object::toString).forEach(builder.command()::add);
    Fixtures.with(
        builder, "PATH", failingMaven.getParent() + File.pathSeparator + System.getenv("PATH"));
    return Lab.shortLived(Fixtures.with(builder, "FRACEPI_HOME", folder.resolve("home")));
  }
}

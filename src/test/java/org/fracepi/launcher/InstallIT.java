package org.fracepi.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fracepi.launcher.Fixtures.with;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.stream.Stream;
import org.fracepi.Kernel;
import org.fracepi.Lab;
import org.fracepi.support.internal.Platform;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("thorough")
class InstallIT {
  @TempDir Path folder;

  @Test
  @NeedsUnix
  void anotherUserRunsTheKernelThatWasInstalledUnderAPrefix() throws IOException {
    Lab.kernelFolder();
    Disk.share(folder);
    Path jar = Files.copy(Lab.JAR, folder.resolve("fracepi.jar"));
    Path prefix = folder.resolve("usr local");
    Lab.run(
            Lab.command(
                "sh",
                "-c",
                "umask 077 && exec \"$@\"",
                "sh",
                Lab.JAVA,
                "-jar",
                jar,
                "install",
                "--prefix",
                prefix))
        .succeeded();
    Files.delete(jar);

    Path kernel = prefix.resolve("share/jupyter/kernels/fracepi");
    String spec = Files.readString(kernel.resolve("kernel.json"));
    assertThat(spec).doesNotContain(Lab.ROOT.toString(), folder.toString());
    try (Stream<Path> tree = Files.walk(prefix)) {
      for (Path path : tree.toList()) {
        assertThat(
                java.nio.file.attribute.PosixFilePermissions.toString(
                    Files.getPosixFilePermissions(path)))
            .as(path.toString())
            .endsWith(Files.isDirectory(path) ? "r-xr-x" : "r--r--");
      }
    }
    try (Kernel running = new Kernel(start -> asAnotherUser(start, kernel))) {
      assertThat(running.execute("simulate(builtIn(\"sir\"), 10)").data().keySet())
          .contains("image/png");
      assertThat(
              running
                  .execute("Files.getOwner(Files.createTempFile(Path.of(\"home\"), null, null))")
                  .text())
          .isNotEqualTo("root");
      assertThat(running.execute("System.getProperty(\"java.class.path\")").text())
          .startsWith(kernel.toString());
    }
  }

  @Test
  void aUsersInstallLeavesOtherKernelsAloneAndCanBeUndone() throws IOException {
    Lab.kernelFolder();
    Path kernels = folder.resolve("data/kernels");
    Path other =
        Files.writeString(
            Files.createDirectories(kernels.resolve("java")).resolve("kernel.json"), "{}");
    Lab.run(with(Lab.jar("install", "--user"), "JUPYTER_DATA_DIR", kernels.getParent()))
        .succeeded();
    assertThat(
            Lab.run(
                    with(
                        Lab.command(Lab.python(), "-m", "jupyter_client.kernelspecapp", "list"),
                        "JUPYTER_PATH",
                        kernels.getParent()))
                .succeeded()
                .output())
        .contains(kernels.resolve("fracepi").toString());
    // Windows could not delete a read-only archive.
    assertThat(Disk.list(kernels.resolve("fracepi")))
        .filteredOn(file -> file.toString().endsWith(".jsa"))
        .allMatch(InstallIT::ownerMayWrite);
    Lab.run(with(Lab.jar("uninstall"), "JUPYTER_DATA_DIR", kernels.getParent())).succeeded();
    assertThat(Disk.list(kernels)).containsExactly(other.getParent());
    assertThat(other).hasContent("{}");
  }

  private static boolean ownerMayWrite(Path file) {
    try {
      return Host.PLATFORM == Platform.WINDOWS
          ? Files.isWritable(file)
          : Files.getPosixFilePermissions(file).contains(PosixFilePermission.OWNER_WRITE);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void asAnotherUser(ProcessBuilder start, Path kernel) {
    try {
      String shared = Lab.kernelFolder().toString();
      Disk.share(Path.of(start.command().get(start.command().size() - 1)));
      start.command().replaceAll(word -> word.replace(shared, kernel.toString()));
      Path home = Files.createDirectory(folder.resolve("home"));
      Fixtures.giveAway(home);
      Fixtures.in(folder, Fixtures.unprivileged(home, start));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

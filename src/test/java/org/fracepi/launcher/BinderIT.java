package org.fracepi.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.fracepi.Kernel;
import org.fracepi.Lab;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Does what repo2docker does with binder/, but for apt and without a container. */
@Timeout(value = 900, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class BinderIT {
  @TempDir Path home;

  @Test
  void postBuildGivesAnOrdinaryUserAKernel() throws IOException {
    Path clone = Fixtures.cloneTo(home.resolve("repository"));
    Path notebook = Lab.notebook(home.resolve("check.ipynb"), Fixtures.CELLS);
    Fixtures.giveAway(home);
    String steps =
        """
        python3 -m venv "$HOME/env"
        export PATH="$HOME/env/bin:$PATH"
        cd repository
        pip install -q --no-compile -r binder/requirements.txt
        binder/postBuild
        mv "$PWD" "$HOME/moved"
        cd "$HOME"
        jupyter nbconvert --to notebook --execute --inplace check.ipynb
        """;
    ProcessBuilder build = Fixtures.unprivileged(home, Lab.command("sh", "-ec", steps));
    build.environment().remove("PYTHONDONTWRITEBYTECODE");
    Lab.run(
            Fixtures.with(
                build, "PATH", Path.of(Lab.JAVA).getParent() + ":" + System.getenv("PATH")))
        .succeeded();
    assertThat(Files.readString(notebook)).contains("image/png");
    assertThat(Disk.list(home.resolve("env/share/jupyter/kernels")))
        .map(kernel -> kernel.getFileName().toString())
        .containsExactly("fracepi", "python3");
    assertThat(clone.resolveSibling("moved/target")).doesNotExist();
  }

  @Test
  void aKernelThatFillsItsHeapLeavesRoomForJupyterInTwoGigabytes() throws IOException {
    assumeTrue(Files.exists(Path.of("/proc/self/status")), "Memory is read from /proc.");
    try (Kernel kernel = new Kernel()) {
      assertThat(
              kernel
                  .execute(
                      "{ var all = new ArrayList<byte[]>(); while (true) all.add(new byte[1 <<"
                          + " 22]); }")
                  .error())
          .contains("OutOfMemoryError");
      assertThat(kernel.residentMegabytes()).isLessThan(1700);
      assertThat(kernel.execute("1 + 1").text()).isEqualTo("2");
    }
  }
}

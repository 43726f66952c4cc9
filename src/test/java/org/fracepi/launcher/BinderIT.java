package org.fracepi.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.fracepi.Kernel;
import org.fracepi.Lab;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * Does what repo2docker does with binder/, but for apt and without a container. The jar and the
 * Python packages are borrowed: {@link CheckoutIT} and {@link OneJarIT} get them from scratch.
 */
@Timeout(900)
@Tag("thorough")
class BinderIT {
  @TempDir Path home;

  @Test
  @EnabledOnOs(value = OS.LINUX, disabledReason = "Binder runs Linux.")
  void postBuildGivesAnOrdinaryUserAKernel() throws IOException {
    Path clone = Fixtures.cloneTo(home.resolve("repository"));
    Path notebook = Lab.notebook(home.resolve("check.ipynb"), Fixtures.CELLS);
    borrowPackages(home.resolve("env"));
    Files.copy(Lab.JAR, home.resolve("fracepi.jar"));
    Fixtures.script(
        home.resolve("bin/mvn"),
        "echo \"Maven has $MAVEN_OPTS\"; mkdir target; cp \"$HOME/fracepi.jar\" target/");
    Fixtures.giveAway(home);
    String steps =
        """
        # The borrowed environment's Python may be closed to this user.
        env/bin/python -c '' || python3 -m venv --clear "$HOME/env"
        export PATH="$HOME/bin:$HOME/env/bin:$PATH"
        cd repository
        pip install -q --no-compile -r binder/requirements.txt
        binder/postBuild
        mv "$PWD" "$HOME/moved"
        cd "$HOME"
        jupyter nbconvert --to notebook --execute --inplace check.ipynb
        """;
    ProcessBuilder build = Fixtures.unprivileged(home, Lab.command("sh", "-ec", steps));
    build.environment().remove("PYTHONDONTWRITEBYTECODE");
    Fixtures.with(build, "PATH", Path.of(Lab.JAVA).getParent() + ":" + System.getenv("PATH"));
    assertThat(Lab.run(Lab.shortLived(build)).succeeded().output())
        .containsPattern("Maven has .*-Dmaven.repo.local=/");
    assertThat(Files.readString(notebook)).contains("image/png");
    assertThat(Disk.list(home.resolve("env/share/jupyter/kernels")))
        .map(kernel -> kernel.getFileName().toString())
        .containsExactly("fracepi", "python3");
    assertThat(clone.resolveSibling("moved/target")).doesNotExist();
  }

  /** A copy of the shared environment, less what the launcher adds to pip's work. */
  private static void borrowPackages(Path env) throws IOException {
    Path shared = Fixtures.sharedVenv();
    Fixtures.borrowPackages(env);
    for (String added :
        List.of(
            "share/jupyter/kernels/fracepi",
            "share/jupyter/lab/settings",
            "etc/jupyter/jupyter_server_config.py")) {
      Disk.delete(env.resolve(added));
    }
    for (Path script : Disk.list(env.resolve("bin"))) {
      if (script.getFileName().toString().matches("(jupyter|pip).*")) {
        Files.writeString(
            script, Files.readString(script).replace(shared.toString(), env.toString()));
      }
    }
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

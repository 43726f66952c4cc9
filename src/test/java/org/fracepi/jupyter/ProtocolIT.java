package org.fracepi.jupyter;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.fracepi.Kernel;
import org.fracepi.Lab;
import org.fracepi.SharedKernel;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class ProtocolIT {
  private static final Path TOOLS = Lab.ROOT.resolve("target/python-tools");
  private static final Path SUITE = Lab.ROOT.resolve("src/test/resources/protocol_test.py");

  private static Lab.Outcome python(Object... arguments) throws IOException {
    Lab.kernelFolder();
    ProcessBuilder python =
        Lab.command(Stream.concat(Stream.of(Lab.python()), Stream.of(arguments)).toArray());
    python.environment().put("PYTHONPATH", TOOLS.toString());
    python.environment().put("JUPYTER_PATH", Lab.HOME.resolve("venv/share/jupyter").toString());
    return Lab.run(Lab.shortLived(python)).succeeded();
  }

  /** They stay out of the students' environment, which has all that the suite needs. */
  @BeforeAll
  static void installTools() throws IOException {
    if (!Files.exists(TOOLS.resolve("ruff"))) {
      python(
          "-m",
          "pip",
          "install",
          "-q",
          "--target",
          TOOLS,
          "--no-deps",
          "jupyter_kernel_test==0.7.0");
      python(
          "-m",
          "pip",
          "install",
          "-q",
          "--target",
          TOOLS,
          "--no-compile",
          "mypy==1.18.2",
          "ruff==0.14.0");
    }
  }

  /** The skipped two are for a pager and for clearing output, which the kernel does not offer. */
  @Test
  void passesJupytersOwnTests() throws IOException {
    assertThat(python(SUITE).output()).contains("Ran 12 tests", "OK (skipped=2)");
  }

  @Test
  void thePythonFilesPassRuffAndMypy() throws IOException {
    Path config = Lab.ROOT.resolve("kernel/jupyter_server_config.py");
    Path ruff = TOOLS.resolve("bin/ruff");
    Lab.run(Lab.command(ruff, "check", "--no-cache", config, SUITE)).succeeded();
    Lab.run(Lab.command(ruff, "format", "--no-cache", "--diff", "--line-length=100", config, SUITE))
        .succeeded();
    assertThat(
            python(
                    "-m",
                    "mypy",
                    "--cache-dir=target/mypy",
                    "--no-site-packages",
                    "--ignore-missing-imports",
                    "--follow-imports=skip",
                    "--disallow-untyped-defs",
                    config,
                    SUITE)
                .output())
        .contains("Success");
  }

  @Test
  void theKernelNamesItsVersion() throws IOException {
    JsonObject info = SharedKernel.clean().ask("kernel_info_request", Map.of()).content();
    assertThat(info.get("status").getAsString()).isEqualTo("ok");
    assertThat(Files.readString(Lab.ROOT.resolve("pom.xml")))
        .containsPattern(
            "fracepi</artifactId>\\s*<version>"
                + info.get("implementation_version").getAsString()
                + "<");
  }

  @Test
  void aSilentRequestRunsAndLeavesNoTrace() throws IOException {
    Kernel kernel = SharedKernel.clean();
    int count = kernel.execute("1").content().get("execution_count").getAsInt();
    Kernel.Reply silent =
        kernel.ask(
            "execute_request",
            Map.of(
                "code",
                "var quiet = 6; print(quiet); display(quiet); quiet",
                "silent",
                true,
                "user_expressions",
                Map.of("good", "quiet * 7", "bad", "nothing")));

    assertThat(silent.published()).allMatch(message -> message.type().equals("status"));
    JsonObject values = silent.content().getAsJsonObject("user_expressions");
    assertThat(values.get("good").toString()).contains("\"text/plain\":\"42\"");
    assertThat(values.get("bad").toString()).contains("\"status\":\"error\"");
    assertThat(kernel.execute("quiet").content().get("execution_count").getAsInt())
        .isEqualTo(count + 1);
  }
}

package org.fracepi.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fracepi.launcher.Fixtures.with;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.fracepi.Lab;
import org.fracepi.support.internal.Platform;
import org.fracepi.support.internal.Platform.Need;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LauncherIT {
  @TempDir Path folder;

  @Test
  void aSecondStartInstallsNothingAndServesOnLoopbackWithAToken() throws Exception {
    Lab.kernelFolder();
    Files.writeString(
        Files.createDirectory(folder.resolve(".jupyter")).resolve("jupyter_server_config.py"),
        "c.IdentityProvider.token = ''");
    int port = Lab.freePort();
    ProcessBuilder start = Lab.jar("--no-browser", "--port", port, "--notebooks", folder);
    start
        .environment()
        .putAll(Map.of("HOME", folder.toString(), "JUPYTER_TOKEN", "", "PIP_NO_INDEX", "1"));
    Process lab = Lab.start(start);
    try {
      assertThat(Fixtures.awaitLine(lab, "")).startsWith("Opening JupyterLab");
      String address = Fixtures.awaitLine(lab, "?token=");
      assertThat(address).contains("http://127.0.0.1:" + port);
      String api = "http://127.0.0.1:" + port + "/api/kernelspecs";
      assertThat(get(api).statusCode()).isEqualTo(403);
      assertThat(get(api + address.substring(address.indexOf("?token="))).body())
          .contains("\"default\": \"fracepi\"")
          .doesNotContain("ipykernel");
      Path sockets = Path.of("/proc/net/tcp");
      if (Files.exists(sockets)) {
        assertThat(Files.readAllLines(sockets))
            .filteredOn(line -> line.contains(":%04X 00000000:0000 0A".formatted(port)))
            .singleElement()
            .asString()
            .contains(" 0100007F:");
      }
      assumeTrue(Host.PLATFORM != Platform.WINDOWS, "Windows can only kill a process.");
      List<ProcessHandle> servers = lab.children().toList();
      lab.toHandle().destroy();
      assertThat(Lab.endsWithin(lab, Duration.ofMinutes(1))).isTrue();
      assertThat(servers).isNotEmpty().noneMatch(ProcessHandle::isAlive);
      assertThat(folder.resolve(".local")).doesNotExist();
    } finally {
      Lab.kill(lab);
    }
  }

  @Test
  void runWritesOfflineHandoutsAndFailsIfACellDoes() throws IOException {
    Path good =
        Lab.notebook(folder.resolve(Fixtures.awkward("good [1]") + ".ipynb"), Fixtures.CELLS);
    JsonObject json = JsonParser.parseString(Files.readString(good)).getAsJsonObject();
    json.getAsJsonArray("cells")
        .add(
            new Gson()
                .toJsonTree(
                    Map.of(
                        "cell_type",
                        "markdown",
                        "id",
                        "text",
                        "metadata",
                        Map.of(),
                        "source",
                        "# S < I &amp; R & *E*, [`x`](a.html)\n"
                            + "$R_0$ ![](my%20sketch.gif) [next](bad.ipynb)")));
    Files.writeString(good, json.toString());
    Files.writeString(folder.resolve("my sketch.gif"), "GIF89a");
    Path bad = Lab.notebook(folder.resolve("bad.ipynb"), "builtIn(\"sirr\")");
    Path broken = Files.writeString(folder.resolve("broken.ipynb"), "not a notebook");
    String before = Files.readString(bad);

    Lab.Outcome outcome =
        Lab.run(
            Lab.shortLived(
                Lab.jar("run", broken, bad, good, "--save", "--out", folder.resolve("out"))));
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.output())
        .contains("Cell [1] failed", "sirr", "Failed: broken.ipynb, bad.ipynb\n")
        .doesNotContain("Traceback");
    assertThat(bad).hasContent(before);
    assertThat(Files.readString(good)).contains("image/png");
    assertThat(Files.readString(folder.resolve("out/index.html")))
        .contains(
            "href=\"good%20%5B1%5D",
            ">S &lt; I &amp; R &amp; <em>E</em>, <code>x</code></a>", ">bad</a>");
    assertThat(Files.readString(folder.resolve("out/" + Fixtures.awkward("good [1]") + ".html")))
        .contains(
            "data:image/png;base64,",
            "data:image/gif;base64,R0lGODlh",
            "href=\"bad.html\"",
            "src=\"mathjax/tex-svg-full.js\"")
        .doesNotContainPattern("(src=\"|<link[^>]*href=\"|import\\(\")https?:");
    assertThat(folder.resolve("out/mathjax/tex-svg-full.js")).isNotEmptyFile();
  }

  @Test
  @NeedsUnix
  void aMissingPythonOrVenvModuleIsOneMessage() throws IOException {
    ProcessBuilder start = with(Lab.jar("--no-browser"), "FRACEPI_HOME", folder.resolve("home"));
    start.environment().remove("FRACEPI_PYTHON");
    with(start, "PATH", folder);
    assertOneMessage(start, "Python 3.10 or newer", Host.PLATFORM.advice(Need.PYTHON));
    Fixtures.script(folder.resolve("python3"), "case $2 in *ensurepip*) exit 1;; esac");
    assertOneMessage(start, "venv module", Host.PLATFORM.advice(Need.VENV));
  }

  @Test
  void aMissingFontOrCompilerIsOneMessage() throws IOException {
    assertOneMessage(
        Lab.command(
            Lab.JAVA, "--limit-modules=java.se", "-jar", Lab.JAR, "install", "--prefix", folder),
        "needs a JDK",
        Host.PLATFORM.advice(Need.JDK));
    assumeTrue(Host.PLATFORM == Platform.LINUX, "Only Linux can lack fonts.");
    Path noFonts = Files.writeString(folder.resolve("fonts.conf"), "<fontconfig/>");
    assertOneMessage(
        with(
            Lab.command(
                Lab.JAVA, "-Duser.home=" + folder, "-jar", Lab.JAR, "install", "--prefix", folder),
            "FONTCONFIG_FILE",
            noFonts),
        "system font",
        "fonts-dejavu-core");
  }

  @Test
  @NeedsUnix
  void aMissingJdkOrMavenIsOneMessage() throws IOException {
    Path tools = Files.createDirectory(folder.resolve("bin"));
    for (String tool : List.of("dirname", "uname")) {
      Files.createSymbolicLink(tools.resolve(tool), Path.of("/usr/bin", tool));
    }
    ProcessBuilder lab =
        with(
            Lab.command("/bin/sh", Files.copy(Lab.ROOT.resolve("lab"), folder.resolve("lab"))),
            "PATH",
            tools);
    lab.environment().remove("JAVA_HOME");
    assertOneMessage(lab, "A JDK, version 17", Host.PLATFORM.advice(Need.JDK));
    runtimeOnly(tools);
    assertOneMessage(lab, "no 'javac'", Host.PLATFORM.advice(Need.JDK));
    assertOneMessage(
        with(lab, "JAVA_HOME", System.getProperty("java.home")), "Maven", "install maven");
  }

  @Test
  @NeedsUnix
  void withANewerRuntimeFirstOnThePathMavenGetsTheJdkAndChangedDocsRebuild() throws IOException {
    Path tools = Files.createDirectory(folder.resolve("bin"));
    runtimeOnly(tools);
    Fixtures.script(
        tools.resolve("mvn"),
        "echo \"Maven runs on $JAVA_HOME.\"; mkdir -p target; cp '" + Lab.JAR + "' target/");
    for (String source : List.of("pom.xml", "src/main", "kernel", "docs")) {
      Files.createDirectories(folder.resolve(source));
    }
    ProcessBuilder lab =
        with(
            Lab.command(
                "/bin/sh", Files.copy(Lab.ROOT.resolve("lab"), folder.resolve("lab")), "--help"),
            "PATH",
            tools + ":" + Path.of(Lab.JAVA).getParent() + ":" + System.getenv("PATH"));
    lab.environment().remove("JAVA_HOME");

    assertThat(Lab.run(lab).succeeded().output())
        .contains("Maven runs on " + System.getProperty("java.home") + ".", "Usage:");
    assertThat(Lab.run(lab).succeeded().output()).doesNotContain("Building");
    Files.writeString(folder.resolve("docs/api.md"), "# API");
    assertThat(Lab.run(lab).succeeded().output()).contains("Building");
  }

  @Test
  void aFolderThatJavaCannotLoadFromIsRefused() throws IOException {
    String cut = "a" + File.pathSeparator + "b";
    assertOneMessage(Lab.jar("install", "--prefix", folder.resolve(cut)), "'" + cut + "' has");
    assertOneMessage(Lab.jar("install", "--prefix", folder.resolve("wow!")), "ends in '!'");
    assertOneMessage(
        with(Lab.jar("--no-browser"), "FRACEPI_HOME", folder.resolve("wow!")), "ends in '!'");
    assertThat(Disk.list(folder)).isEmpty();
  }

  /** Like Debian's runtime of Java 21: it has the compiler's modules, but no javac beside it. */
  private void runtimeOnly(Path tools) throws IOException {
    Fixtures.script(
        tools.resolve("java"),
        "echo 'jdk.jshell@21.0.4'; echo '    java.home = " + folder + "' >&2");
  }

  @Test
  void aMistakenArgumentIsOneMessage() throws IOException {
    Path notebook = Lab.notebook(folder.resolve("a.ipynb"), "1");
    assertOneMessage(Lab.jar("run", "nowhere.ipynb"), "no notebook", "nowhere.ipynb");
    assertOneMessage(Lab.jar("run", notebook, "--out", notebook), "is a file");
    assertOneMessage(Lab.jar("install", "--user", "--prefix", folder), "only one of");
  }

  private static void assertOneMessage(ProcessBuilder command, String... parts) {
    Lab.Outcome outcome = Lab.run(command);
    assertThat(outcome.output().lines().filter(line -> !line.startsWith("Picked up ")))
        .singleElement()
        .asString()
        .startsWith("fracepi: ")
        .contains(parts);
    assertThat(outcome.status()).isEqualTo(1);
  }

  private static HttpResponse<String> get(String address) throws Exception {
    return HttpClient.newBuilder()
        .version(HttpClient.Version.HTTP_1_1)
        .build()
        .send(
            HttpRequest.newBuilder(URI.create(address)).build(),
            HttpResponse.BodyHandlers.ofString());
  }
}

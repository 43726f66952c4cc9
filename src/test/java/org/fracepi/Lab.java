package org.fracepi;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The packaged product, as the tests and benchmarks run it. */
public final class Lab {
  public static final Path ROOT = Path.of("").toAbsolutePath();
  public static final Path JAR = ROOT.resolve("target/fracepi.jar");

  /** Spaces and an accent, so that every test shows that they do no harm. */
  public static final Path HOME =
      ROOT.resolve(
          "target/test home"
              + (System.getProperty("sun.jnu.encoding").equals("UTF-8") ? " é" : ""));

  public static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();

  /** How a program ended. */
  public record Outcome(int status, String output) {
    public Outcome succeeded() {
      assertThat(status).as(output).isZero();
      return this;
    }
  }

  private static boolean prepared;

  private Lab() {}

  public static ProcessBuilder command(Object... words) {
    ProcessBuilder builder =
        new ProcessBuilder(Stream.of(words).map(Object::toString).collect(Collectors.toList()));
    builder.environment().put("FRACEPI_HOME", HOME.toString());
    return builder.redirectErrorStream(true);
  }

  public static ProcessBuilder jar(Object... arguments) {
    return command(
        Stream.concat(Stream.of(JAVA, "-Dfile.encoding=UTF-8", "-jar", JAR), Stream.of(arguments))
            .toArray());
  }

  /**
   * A test's JVMs end before the optimising compiler has paid for itself, so the build leaves it
   * out. The benchmarks, which do not set the property, keep it.
   */
  public static ProcessBuilder shortLived(ProcessBuilder builder) {
    if (Boolean.getBoolean("shortLived")) {
      builder.environment().put("JDK_JAVA_OPTIONS", "-XX:TieredStopAtLevel=1");
    }
    return builder;
  }

  public static Outcome run(ProcessBuilder builder) {
    try {
      Process process = builder.start();
      String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      return new Outcome(process.waitFor(), output);
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The folder of the kernel that the launcher registers, set up on first use. */
  public static synchronized Path kernelFolder() throws IOException {
    if (!prepared) {
      Path first = Files.createTempDirectory(ROOT.resolve("target"), "first");
      run(jar("run", notebook(first.resolve("first.ipynb"), "1 + 1"), "--out", first)).succeeded();
      prepared = true;
    }
    return HOME.resolve("venv/share/jupyter/kernels/fracepi");
  }

  /** Every notebook, with the index and the glossary. */
  public static List<Path> course() throws IOException {
    try (Stream<Path> files = Files.list(ROOT.resolve("notebooks"))) {
      return files.filter(file -> file.toString().endsWith(".ipynb")).sorted().toList();
    }
  }

  /** Writes a notebook of code cells. */
  public static Path notebook(Path file, String... sources) throws IOException {
    JsonObject notebook =
        JsonParser.parseString(
                "{cells: [], metadata: {kernelspec: {name: fracepi, display_name: fracepi,"
                    + " language: java}}, nbformat: 4, nbformat_minor: 5}")
            .getAsJsonObject();
    Stream.of(sources).forEach(source -> notebook.getAsJsonArray("cells").add(codeCell(source)));
    return Files.writeString(file, notebook.toString());
  }

  public static JsonObject codeCell(String source) {
    JsonObject cell =
        JsonParser.parseString(
                "{cell_type: code, execution_count: null, metadata: {}, outputs: []}")
            .getAsJsonObject();
    cell.addProperty("id", UUID.randomUUID().toString());
    cell.addProperty("source", source);
    return cell;
  }

  public static List<JsonObject> cells(Path notebook) throws IOException {
    return objects(
        JsonParser.parseString(Files.readString(notebook)).getAsJsonObject().get("cells"));
  }

  public static List<JsonObject> objects(JsonElement array) {
    return array == null
        ? List.of()
        : array.getAsJsonArray().asList().stream().map(JsonElement::getAsJsonObject).toList();
  }

  /** Text that a notebook may store as a list of lines. */
  public static String text(JsonElement lines) {
    if (lines == null) {
      return "";
    }
    return lines.isJsonArray()
        ? lines.getAsJsonArray().asList().stream()
            .map(JsonElement::getAsString)
            .collect(Collectors.joining())
        : lines.getAsString();
  }

  /** The fenced Java examples in Markdown. */
  public static List<String> examples(String markdown) {
    return Pattern.compile("(?s)```java\n(.*?)```")
        .matcher(markdown)
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  public static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}

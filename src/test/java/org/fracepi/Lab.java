package org.fracepi;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fracepi.support.internal.Platform;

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
      Path.of(System.getProperty("java.home"), "bin", Platform.current().program("java"))
          .toString();

  /** How a program ended. */
  public record Outcome(int status, String output) {
    public Outcome succeeded() {
      assertThat(status).as(output).isZero();
      return this;
    }
  }

  private static final int FIRST_PORT = 20_000;
  private static final int PORTS = 12_000;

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

  /** Starts a program, which ends with this JVM at the latest. */
  public static Process start(ProcessBuilder builder) throws IOException {
    Process process = builder.start();
    Runtime.getRuntime().addShutdownHook(new Thread(() -> kill(process)));
    return process;
  }

  /** Ends a program and all that it started. */
  public static void kill(Process process) {
    if (process.isAlive()) {
      Stream.concat(Stream.of(process.toHandle()), process.descendants())
          .toList()
          .forEach(ProcessHandle::destroyForcibly);
      process.onExit().orTimeout(1, TimeUnit.MINUTES).join();
    }
  }

  public static Outcome run(ProcessBuilder builder) {
    return run(builder, Duration.ofMinutes(15));
  }

  /** Runs a program to its end. At the limit, or if the test's time is up, it is killed. */
  static Outcome run(ProcessBuilder builder, Duration limit) {
    try {
      // A read from a pipe could be neither timed nor interrupted.
      Path log = Files.createTempFile("fracepi", ".log");
      Process process = start(builder.redirectOutput(log.toFile()));
      try {
        process.getOutputStream().close();
        boolean ended = endsWithin(process, limit);
        String output =
            new String(Files.readAllBytes(log), StandardCharsets.UTF_8)
                .replace(System.lineSeparator(), "\n");
        assertThat(ended).as("%s did not end. It printed:%n%s", builder.command(), output).isTrue();
        return new Outcome(process.exitValue(), output);
      } finally {
        kill(process);
        Files.delete(log);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static boolean endsWithin(Process process, Duration limit) {
    try {
      return process.waitFor(limit.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException timeIsUp) {
      return false;
    }
  }

  /** The folder of the kernel that the launcher registers, set up on first use. */
  public static synchronized Path kernelFolder() {
    if (!prepared) {
      String classes = JAR + File.pathSeparator + System.getProperty("java.class.path");
      run(shortLived(command(JAVA, "-cp", classes, "org.fracepi.launcher.SetUp"))).succeeded();
      prepared = true;
    }
    return HOME.resolve("venv/share/jupyter/kernels/fracepi");
  }

  /** The Python of the home that the tests share. */
  public static Path python() {
    kernelFolder();
    return Platform.current().pythonIn(HOME.resolve("venv"));
  }

  /** Every notebook, with the index and the glossary. */
  public static List<Path> course() throws IOException {
    try (Stream<Path> files = Files.list(ROOT.resolve("notebooks"))) {
      return files.filter(file -> file.toString().endsWith(".ipynb")).sorted().toList();
    }
  }

  /** The text of each worked answer. */
  public static List<String> answers(Path notebook) throws IOException {
    return cells(notebook).stream()
        .map(cell -> text(cell.get("source")))
        .filter(source -> source.contains("<summary>Answer"))
        .toList();
  }

  /** The primer shows the slips, notebook 7 the jump, and an answer in 8 a negative count. */
  public static boolean warnsOnPurpose(Path notebook, String line) {
    return (notebook.getFileName() + " " + line)
        .matches(
            "primer\\S* Warning: (1/7|10\\^6) .*|07_\\S* Warning: The solution jumps .*|08_\\S*"
                + " Warning: y goes negative .*");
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

  /**
   * A port that no other test is given, in this JVM or another: they all count on in one file. The
   * ports lie below those that the system chooses from, so no connection takes one meanwhile.
   */
  public static synchronized int freePort() throws IOException {
    Path counter =
        Path.of(
            System.getProperty("java.io.tmpdir"),
            "fracepi-ports-" + System.getProperty("user.name"));
    try (RandomAccessFile file = new RandomAccessFile(counter.toFile(), "rw")) {
      file.getChannel().lock();
      int last = file.length() == 0 ? 0 : file.readInt();
      for (int step = 1; step <= PORTS; step++) {
        int next = (last + step) % PORTS;
        if (isFree(FIRST_PORT + next)) {
          file.seek(0);
          file.writeInt(next);
          return FIRST_PORT + next;
        }
      }
    }
    throw new IOException("No port is free.");
  }

  private static boolean isFree(int port) {
    try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      return socket.isBound();
    } catch (IOException taken) {
      return false;
    }
  }
}

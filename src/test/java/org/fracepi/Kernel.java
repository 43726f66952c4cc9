package org.fracepi;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.zeromq.SocketType;
import org.zeromq.ZContext;
import org.zeromq.ZMQ;

/** A kernel process, and a client that speaks Jupyter's protocol to it on loopback. */
public final class Kernel implements AutoCloseable {
  private static final Gson GSON = new Gson();

  /** The longest wait for a start, a reply or a message. */
  private static final Duration PATIENCE = Duration.ofMinutes(4);

  /** A message that the kernel published. */
  public record Message(String type, String parent, JsonObject content, List<byte[]> buffers) {}

  /** All that a request caused. */
  public record Reply(JsonObject content, List<Message> published) {
    public List<JsonObject> all(String type) {
      return published.stream()
          .filter(message -> message.type().equals(type))
          .map(Message::content)
          .toList();
    }

    public JsonObject data() {
      assertThat(all("execute_result")).as(content.toString()).hasSize(1);
      return all("execute_result").get(0).getAsJsonObject("data");
    }

    public String text() {
      return data().get("text/plain").getAsString();
    }

    /** What was printed to "stdout" or "stderr". */
    public String printed(String stream) {
      return all("stream").stream()
          .filter(print -> print.get("name").getAsString().equals(stream))
          .map(print -> print.get("text").getAsString())
          .collect(Collectors.joining());
    }

    public String error() {
      return all("error").stream()
          .flatMap(error -> error.getAsJsonArray("traceback").asList().stream())
          .map(JsonElement::getAsString)
          .collect(Collectors.joining("\n"));
    }
  }

  public final Process process;
  private final ZContext context = new ZContext();
  private final ZMQ.Socket shell;
  private final ZMQ.Socket control;
  private final ZMQ.Socket iopub;
  private final Path connection = Files.createTempFile("kernel", ".json");

  /** Starts the product's kernel, changing how it is started if need be. */
  public Kernel(Consumer<ProcessBuilder> change) throws IOException {
    Map<String, Integer> ports = freePorts();
    ProcessBuilder builder = command(ports, connection);
    builder.redirectOutput(
        ProcessBuilder.Redirect.appendTo(Lab.ROOT.resolve("target/kernel.log").toFile()));
    change.accept(builder);
    process = Lab.start(builder);
    shell = connect(SocketType.DEALER, ports.get("shell_port"));
    control = connect(SocketType.DEALER, ports.get("control_port"));
    iopub = connect(SocketType.SUB, ports.get("iopub_port"));
    iopub.subscribe("");
    try {
      // A subscriber misses what is published before it has joined.
      Instant deadline = deadline();
      do {
        send("kernel_info_request", Map.of());
        receive(shell, deadline);
      } while (!awaitIdle());
    } catch (RuntimeException | AssertionError failure) {
      close();
      throw failure;
    }
  }

  public Kernel() throws IOException {
    this(builder -> {});
  }

  /** A port for each channel, under its name in a connection file. */
  public static Map<String, Integer> freePorts() throws IOException {
    Map<String, Integer> ports = new HashMap<>();
    for (String channel : List.of("shell", "control", "iopub", "stdin", "hb")) {
      ports.put(channel + "_port", Lab.freePort());
    }
    return ports;
  }

  /** Writes a connection file, and returns the command by which Jupyter would start the kernel. */
  public static ProcessBuilder command(Map<String, Integer> ports, Path connection)
      throws IOException {
    Path folder = Lab.kernelFolder();
    Map<String, Object> settings = new HashMap<>(ports);
    settings.putAll(
        Map.of(
            "transport", "tcp", "ip", "127.0.0.1", "key", "", "signature_scheme", "hmac-sha256"));
    Files.writeString(connection, GSON.toJson(settings));
    JsonObject spec =
        JsonParser.parseString(Files.readString(folder.resolve("kernel.json"))).getAsJsonObject();
    ProcessBuilder builder =
        Lab.command(
            spec.getAsJsonArray("argv").asList().stream()
                .map(
                    word ->
                        word.getAsString()
                            .replace("{resource_dir}", folder.toString())
                            .replace("{connection_file}", connection.toString()))
                .toArray());
    spec.getAsJsonObject("env")
        .asMap()
        .forEach((name, value) -> builder.environment().put(name, value.getAsString()));
    return Lab.shortLived(builder);
  }

  public String begin(String code) {
    return send("execute_request", Map.of("code", code, "silent", false));
  }

  public Reply execute(String code) {
    return finish(begin(code));
  }

  public Reply finish(String request) {
    List<Message> published = new ArrayList<>();
    Instant deadline = deadline();
    Message message;
    do {
      message = receive(iopub, deadline);
      published.add(message);
    } while (!(message.parent().equals(request) && isIdle(message)));
    do {
      message = receive(shell, deadline);
    } while (!message.parent().equals(request));
    return new Reply(message.content(), published);
  }

  public Reply ask(String type, Map<String, ?> content) {
    return finish(send(type, content));
  }

  public void interrupt() {
    send(control, "interrupt_request", Map.of());
  }

  public String send(String type, Map<String, ?> content) {
    return send(shell, type, content);
  }

  public Message next() {
    return receive(iopub, deadline());
  }

  public Message await(Predicate<Message> wanted) {
    Instant deadline = deadline();
    return Stream.generate(() -> receive(iopub, deadline)).filter(wanted).findFirst().orElseThrow();
  }

  /** The resident memory in MB, where the system tells. */
  public double residentMegabytes() throws IOException {
    return Files.readAllLines(Path.of("/proc", String.valueOf(process.pid()), "status")).stream()
        .filter(line -> line.startsWith("VmRSS"))
        .mapToDouble(line -> Double.parseDouble(line.replaceAll("\\D", "")) / 1024)
        .sum();
  }

  @Override
  public void close() throws IOException {
    Lab.kill(process);
    context.close();
    Files.delete(connection);
  }

  private static boolean isIdle(Message message) {
    return message.type().equals("status")
        && message.content().get("execution_state").getAsString().equals("idle");
  }

  private boolean awaitIdle() {
    iopub.setReceiveTimeOut(20);
    for (byte[] frame = iopub.recv(); frame != null; frame = iopub.recv()) {
      if (isIdle(read(iopub, frame))) {
        return true;
      }
    }
    return false;
  }

  private ZMQ.Socket connect(SocketType type, Object port) {
    ZMQ.Socket socket = context.createSocket(type);
    socket.setReconnectIVL(10);
    socket.setHandshakeIvl(2000);
    socket.setHWM(0);
    socket.connect("tcp://127.0.0.1:" + port);
    return socket;
  }

  private static String send(ZMQ.Socket socket, String type, Map<String, ?> content) {
    String id = UUID.randomUUID().toString();
    String header =
        GSON.toJson(
            Map.of(
                "msg_id",
                id,
                "msg_type",
                type,
                "session",
                "test",
                "username",
                "test",
                "version",
                "5.3"));
    List.of("<IDS|MSG>", "", header, "{}", "{}").forEach(socket::sendMore);
    socket.send(GSON.toJson(content).getBytes(StandardCharsets.UTF_8));
    return id;
  }

  private static Instant deadline() {
    return Instant.now().plus(PATIENCE);
  }

  private Message receive(ZMQ.Socket socket, Instant deadline) {
    socket.setReceiveTimeOut(200);
    while (Instant.now().isBefore(deadline) && !Thread.currentThread().isInterrupted()) {
      byte[] first = socket.recv();
      if (first != null) {
        return read(socket, first);
      }
      assertThat(process.isAlive()).as("The kernel has ended; see target/kernel.log").isTrue();
    }
    // It may be busy for good, and whoever shares it must not wait again.
    Lab.kill(process);
    throw new AssertionError("The kernel did not answer in time; see target/kernel.log");
  }

  private static Message read(ZMQ.Socket socket, byte[] first) {
    List<byte[]> frames = new ArrayList<>(List.of(first));
    while (socket.hasReceiveMore()) {
      frames.add(socket.recv());
    }
    while (!Arrays.equals(frames.get(0), "<IDS|MSG>".getBytes(StandardCharsets.UTF_8))) {
      frames.remove(0);
    }
    IntFunction<JsonObject> json =
        i ->
            JsonParser.parseString(new String(frames.get(i), StandardCharsets.UTF_8))
                .getAsJsonObject();
    return new Message(
        json.apply(2).get("msg_type").getAsString(),
        Lab.text(json.apply(3).get("msg_id")),
        json.apply(5),
        frames.subList(6, frames.size()));
  }
}

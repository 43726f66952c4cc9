package org.fracepi.bench;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.fracepi.Lab;

/** A real JupyterHub on loopback, with the kernel installed as an administrator would. */
final class Hub implements AutoCloseable {
  private static final String JUPYTERHUB = "jupyterhub==6.1.1";
  private static final String PROXY = "configurable-http-proxy@5.3.0";
  private static final long PATIENCE_SECONDS = 1200;
  private static final Path TOOLS = Lab.ROOT.resolve("target/hub");
  private static final Path VENV = TOOLS.resolve("venv");
  private static final Gson GSON = new Gson();

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final String token = UUID.randomUUID().toString();
  private final int port = Lab.freePort();
  final Path folder = Files.createTempDirectory(TOOLS, "run");
  final Process process;

  Hub() throws IOException, InterruptedException {
    Map<String, Object> settings = new HashMap<>();
    settings.put(
        "JupyterHub",
        Map.of(
            "bind_url",
            "http://127.0.0.1:" + port,
            "hub_bind_url",
            "http://127.0.0.1:" + Lab.freePort(),
            "authenticator_class",
            "null",
            "spawner_class",
            "simple",
            "services",
            List.of(Map.of("name", "class", "api_token", token)),
            "load_roles",
            List.of(
                Map.of(
                    "name",
                    "class",
                    "services",
                    List.of("class"),
                    "scopes",
                    List.of("admin:users", "admin:servers", "access:servers")))));
    settings.put(
        "ConfigurableHTTPProxy",
        Map.of(
            "api_url",
            "http://127.0.0.1:" + Lab.freePort(),
            "command",
            List.of(TOOLS.resolve("node_modules/.bin/configurable-http-proxy").toString())));
    settings.put(
        "SimpleLocalProcessSpawner",
        Map.of(
            "home_dir_template",
            folder + "/{username}",
            "ip",
            "127.0.0.1",
            "cmd",
            List.of(VENV.resolve("bin/jupyterhub-singleuser").toString()),
            "args",
            List.of(
                "--allow-root", "--MappingKernelManager.kernel_info_timeout=" + PATIENCE_SECONDS),
            "start_timeout",
            PATIENCE_SECONDS,
            "http_timeout",
            PATIENCE_SECONDS));
    Path config = Files.writeString(folder.resolve("hub.json"), GSON.toJson(settings));
    process =
        Lab.command(VENV.resolve("bin/jupyterhub"), "-f", config)
            .directory(folder.toFile())
            .redirectOutput(folder.resolve("hub.log").toFile())
            .start();
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    await(() -> request("GET", "/hub/api/users", "").isJsonArray());
  }

  static void install() throws IOException {
    Files.createDirectories(TOOLS);
    Lab.run(Lab.command("python3", "-m", "venv", VENV)).succeeded();
    Lab.run(
            Lab.command(
                VENV.resolve("bin/pip"), "install", "-r", "kernel/requirements.txt", JUPYTERHUB))
        .succeeded();
    Lab.run(Lab.command("npm", "install", "--no-audit", "--prefix", TOOLS, PROXY)).succeeded();
    Lab.run(Lab.jar("install", "--prefix", VENV)).succeeded();
  }

  void startServer(String user) throws InterruptedException {
    request("POST", "/hub/api/users/" + user, "");
    request("POST", "/hub/api/users/" + user + "/server", "");
    await(
        () ->
            !request("GET", "/hub/api/users/" + user, "")
                .getAsJsonObject()
                .get("server")
                .isJsonNull());
  }

  /** Starts a kernel, runs the cells in turn as a browser does, and returns their errors. */
  List<String> run(String user, List<String> cells) throws InterruptedException {
    String kernels = "/user/" + user + "/api/kernels";
    String id =
        request("POST", kernels, "{\"name\": \"fracepi\"}")
            .getAsJsonObject()
            .get("id")
            .getAsString();
    Inbox inbox = new Inbox();
    WebSocket socket =
        http.newWebSocketBuilder()
            .header("Authorization", "token " + token)
            .buildAsync(
                URI.create("ws://127.0.0.1:" + port + kernels + "/" + id + "/channels"), inbox)
            .join();
    List<String> errors = new ArrayList<>();
    for (String cell : cells) {
      socket
          .sendText(
              GSON.toJson(
                  Map.of(
                      "channel", "shell",
                      "header",
                          Map.of(
                              "msg_id",
                              UUID.randomUUID(),
                              "msg_type",
                              "execute_request",
                              "session",
                              user,
                              "username",
                              user,
                              "version",
                              "5.3"),
                      "parent_header", Map.of(),
                      "metadata", Map.of(),
                      "content", Map.of("code", cell, "silent", false))),
              true)
          .join();
      JsonObject reply =
          Objects.requireNonNull(
              inbox.replies.poll(PATIENCE_SECONDS, TimeUnit.SECONDS), "The kernel did not answer.");
      if (!reply.get("status").getAsString().equals("ok")) {
        errors.add(user + ": " + reply);
      }
    }
    return errors;
  }

  @Override
  public void close() {
    List<ProcessHandle> family = process.descendants().toList();
    process.destroy();
    process.onExit().completeOnTimeout(process, 30, TimeUnit.SECONDS).join().destroyForcibly();
    family.forEach(ProcessHandle::destroyForcibly);
  }

  private JsonElement request(String method, String path, String body) {
    HttpResponse<String> response =
        http.sendAsync(
                HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                    .header("Authorization", "token " + token)
                    .timeout(Duration.ofSeconds(PATIENCE_SECONDS))
                    .method(method, HttpRequest.BodyPublishers.ofString(body))
                    .build(),
                HttpResponse.BodyHandlers.ofString())
            .join();
    if (response.statusCode() >= 300) {
      throw new IllegalStateException(
          method
              + " "
              + path
              + " gave "
              + response.statusCode()
              + "; see "
              + folder.resolve("hub.log"));
    }
    return JsonParser.parseString(response.body());
  }

  private void await(BooleanSupplier ready) throws InterruptedException {
    RuntimeException last = null;
    for (int second = 0; second < PATIENCE_SECONDS && process.isAlive(); second++) {
      try {
        if (ready.getAsBoolean()) {
          return;
        }
      } catch (RuntimeException notYet) {
        last = notYet;
      }
      Thread.sleep(1000);
    }
    throw new IllegalStateException("The hub is not ready; see " + folder.resolve("hub.log"), last);
  }

  private static final class Inbox implements WebSocket.Listener {
    private final BlockingQueue<JsonObject> replies = new LinkedBlockingQueue<>();
    private final StringBuilder text = new StringBuilder();

    @Override
    public CompletionStage<?> onText(WebSocket socket, CharSequence part, boolean last) {
      text.append(part);
      if (last) {
        JsonObject message = JsonParser.parseString(text.toString()).getAsJsonObject();
        text.setLength(0);
        if (message.get("msg_type").getAsString().equals("execute_reply")) {
          replies.add(message.getAsJsonObject("content"));
        }
      }
      socket.request(1);
      return null;
    }
  }
}

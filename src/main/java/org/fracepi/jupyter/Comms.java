package org.fracepi.jupyter;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.dflib.jjava.jupyter.channels.JupyterSocket;
import org.dflib.jjava.jupyter.kernel.comm.Comm;
import org.dflib.jjava.jupyter.kernel.comm.CommManager;
import org.dflib.jjava.jupyter.messages.Message;
import org.dflib.jjava.jupyter.messages.MessageContext;
import org.dflib.jjava.jupyter.messages.MessageType;
import org.dflib.jjava.jupyter.messages.comm.CommCloseCommand;
import org.dflib.jjava.jupyter.messages.comm.CommMsgCommand;

/**
 * Comms over JJava, with all the workarounds. Its jar relocates Gson, so its own {@code send} and
 * {@code getData} cannot be linked against: messages go out raw, and data is read reflectively.
 */
final class Comms {
  private final CommManager manager;

  Comms(CommManager manager) {
    this.manager = manager;
  }

  /** The request that is being handled, or was last. */
  MessageContext request() {
    return (MessageContext) Reflection.read(CommManager.class, "context", manager);
  }

  void open(
      String id,
      String target,
      Map<String, Object> data,
      List<byte[]> buffers,
      Consumer<JsonObject> handler) {
    listen(id, target, handler);
    publish(
        MessageType.COMM_OPEN_COMMAND,
        Map.of("comm_id", id, "target_name", target, "data", data),
        buffers);
  }

  /** Answers a comm without announcing it. */
  void listen(String id, String target, Consumer<JsonObject> handler) {
    manager.registerComm(listener(id, target, handler));
  }

  /** Answers comms that the front end opens. The handler gets the comm's id and each message. */
  void accept(String target, BiConsumer<String, JsonObject> handler) {
    manager.registerTarget(
        target,
        (unused, id, name, message) -> listener(id, name, data -> handler.accept(id, data)));
  }

  /** May be called from any thread. */
  void send(String id, Map<String, Object> data, List<byte[]> buffers) {
    publish(MessageType.COMM_MSG_COMMAND, Map.of("comm_id", id, "data", data), buffers);
  }

  void close(String id) {
    manager.unregisterComm(id);
    publish(MessageType.COMM_CLOSE_COMMAND, Map.of("comm_id", id, "data", Map.of()), List.of());
  }

  @SuppressWarnings("unchecked") // The content is serialised as it is, whatever its declared type.
  private void publish(MessageType<?> type, Map<String, Object> content, List<byte[]> buffers) {
    // An empty list of buffers would swallow the next message.
    var message =
        new Message<Object>(
            request(),
            (MessageType<Object>) type,
            content,
            buffers.isEmpty() ? null : buffers,
            Map.of("version", "2.1.0"));
    var socket = (JupyterSocket) Reflection.read(CommManager.class, "iopub", manager);
    StopButton.shielded(() -> socket.sendMessage(message));
  }

  private Comm listener(String id, String target, Consumer<JsonObject> handler) {
    return new Comm(manager, id, target) {
      @Override
      protected void onMessage(Message<CommMsgCommand> message) {
        try {
          manager.setMessageContext(message);
          handler.accept(
              JsonParser.parseString(Reflection.call(message.getContent(), "getData").toString())
                  .getAsJsonObject());
        } catch (RuntimeException | Error failure) {
          // An Error that escaped here would hang the kernel for good.
          System.err.println("A widget message was dropped: " + failure);
        }
      }

      @Override
      protected void onClose(Message<CommCloseCommand> message, boolean sending) {}
    };
  }
}

package org.fracepi.jupyter;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dflib.jjava.jupyter.channels.JupyterConnection;
import org.dflib.jjava.jupyter.channels.JupyterSocket;
import org.dflib.jjava.jupyter.channels.ShellChannel;
import org.dflib.jjava.jupyter.channels.ShellHandler;
import org.dflib.jjava.jupyter.kernel.BaseKernel;
import org.dflib.jjava.jupyter.kernel.JupyterIO;
import org.dflib.jjava.jupyter.kernel.display.DisplayData;
import org.dflib.jjava.jupyter.messages.Message;
import org.dflib.jjava.jupyter.messages.MessageType;
import org.dflib.jjava.jupyter.messages.publish.PublishError;
import org.dflib.jjava.jupyter.messages.publish.PublishExecuteInput;
import org.dflib.jjava.jupyter.messages.publish.PublishExecuteResult;
import org.dflib.jjava.jupyter.messages.request.ExecuteRequest;
import org.jspecify.annotations.Nullable;

/** Answers execute requests as Jupyter's protocol asks, which JJava's own handler does in part. */
final class Executions {
  /** "Run All" sends its cells one by one, and the first may fail before the last has arrived. */
  private static final long QUIET_NANOS = 80_000_000;

  private static final long LONGEST_DRAIN_NANOS = 2_000_000_000;

  private final BaseKernel kernel;
  private final JupyterConnection connection;
  private final Cells cells;
  private final StopButton stop;
  private final PastInputs history;
  private int count;

  Executions(
      BaseKernel kernel,
      JupyterConnection connection,
      Cells cells,
      StopButton stop,
      PastInputs history) {
    this.kernel = kernel;
    this.connection = connection;
    this.cells = cells;
    this.stop = stop;
    this.history = history;
    readRequestsWithDefaults();
  }

  /** Gson keeps one reader for each class, and is given that of ours for JJava's. */
  @SuppressWarnings("unchecked") // Its classes are shaded, so they cannot be named.
  private static void readRequestsWithDefaults() {
    Object gson = Reflection.read(JupyterSocket.class, "gson", JupyterSocket.class);
    String typeToken = gson.getClass().getPackageName() + ".reflect.TypeToken";
    ((Map<Object, Object>) Reflection.read(gson.getClass(), "typeTokenCache", gson))
        .put(
            Reflection.call(typeToken, "get", ExecuteRequest.class),
            Reflection.call(gson, "getAdapter", WithDefaults.class));
  }

  void handle(Replies replies, Message<ExecuteRequest> message) {
    ExecuteRequest request = message.getContent();
    boolean stored = request.shouldStoreHistory() && !request.isSilent();
    count += stored ? 1 : 0;
    stop.cellStarts();
    replies.setBusyDeferIdle();
    replies.publish(new PublishExecuteInput(request.getCode(), count));
    attach(replies, message);
    Map<String, Object> reply = new HashMap<>(Map.of("execution_count", count));
    DisplayData result = null;
    PublishError error = null;
    try {
      result = display(request.getCode());
      reply.putAll(
          Map.of("status", "ok", "payload", List.of(), "user_expressions", expressions(request)));
    } catch (RuntimeException | Error failure) {
      error = explain(failure);
    }
    stop.cellEnds();
    replies.flush();
    if (stop.isPressed()) {
      error = ShortErrors.INTERRUPTED;
    }
    if (error != null) {
      replies.publish(error);
      reply.putAll(fields(error));
    } else if (result != null) {
      replies.publish(new PublishExecuteResult(count, result));
    }
    if (stored) {
      history.add(count, request.getCode(), result);
    }
    // Whatever is sent once the reply is out was meant to run, so the queue is taken before.
    List<Message<?>> queued =
        error != null && request.shouldStopOnError() && !request.isSilent()
            ? drain(replies.channel)
            : List.of();
    replies.reply(MessageType.EXECUTE_REPLY, reply);
    replies.resolveDeferrals();
    queued.forEach(waiting -> abortOrAnswer(replies.channel, waiting));
  }

  /** Leads the cell's prints, displays and widgets to this request. */
  private void attach(Replies replies, Message<ExecuteRequest> message) {
    kernel.getCommManager().setMessageContext(message);
    FracEpiExtension.beforeCell(message);
    Reflection.invoke(BaseKernel.class, "replaceOutputStreams", kernel, replies);
    JupyterIO io = kernel.getIO();
    Reflection.invoke(JupyterIO.class, "setEnv", io, replies);
    Reflection.invoke(
        JupyterIO.class, "setJupyterInEnabled", io, message.getContent().isStdinEnabled());
    replies.defer(() -> Reflection.invoke(JupyterIO.class, "retractEnv", io, replies));
  }

  private @Nullable DisplayData display(String code) {
    Object value = cells.run(code);
    if (value == null || value instanceof DisplayData) {
      return (DisplayData) value;
    }
    return stop.stoppably(() -> kernel.getRenderer().render(value));
  }

  private Map<String, Object> expressions(ExecuteRequest request) {
    Map<String, Object> values = new HashMap<>();
    Objects.requireNonNullElse(request.getUserExpr(), Map.<String, String>of())
        .forEach(
            (name, code) -> {
              try {
                Object data =
                    Reflection.read(
                        DisplayData.class, "data", DisplayData.emptyIfNull(display(code)));
                values.put(name, Map.of("status", "ok", "data", data, "metadata", Map.of()));
              } catch (RuntimeException failure) {
                values.put(name, fields(explain(failure)));
              }
            });
    return values;
  }

  @SuppressWarnings("unchecked") // formatError returns the lines of the traceback.
  private PublishError explain(Throwable failure) {
    return failure instanceof Cells.Mistake mistake
        ? ShortErrors.of("CompilationException", String.valueOf(mistake.getMessage()))
        : ShortErrors.shorten(
            new PublishError(
                failure.getClass().getSimpleName(),
                String.valueOf(failure.getMessage()),
                (List<String>)
                    Reflection.invoke(BaseKernel.class, "formatError", kernel, failure)));
  }

  private static Map<String, Object> fields(PublishError error) {
    return Map.of(
        "status",
        "error",
        "ename",
        error.getErrorName(),
        "evalue",
        error.getErrorMessage(),
        "traceback",
        error.getStacktrace());
  }

  private static List<Message<?>> drain(ShellChannel channel) {
    List<Message<?>> queued = new ArrayList<>();
    long start = System.nanoTime();
    long lastArrival = start;
    while (true) {
      if ((channel.getEvents() & 1) != 0) { // ZMQ's POLLIN
        queued.add(channel.readMessage());
        lastArrival = System.nanoTime();
      } else if (System.nanoTime() - lastArrival > QUIET_NANOS
          || System.nanoTime() - start > LONGEST_DRAIN_NANOS) {
        return queued;
      } else {
        java.util.concurrent.locks.LockSupport.parkNanos(2_000_000);
      }
    }
  }

  private <T> void abortOrAnswer(ShellChannel channel, Message<T> message) {
    Replies replies = (Replies) connection.prepareReplyEnv(channel, message);
    ShellHandler<T> handler = connection.getHandler(message.getHeader().getType());
    try {
      if (message.getContent() instanceof ExecuteRequest) {
        replies.setBusyDeferIdle();
        replies.reply(MessageType.EXECUTE_REPLY, Map.of("status", "aborted"));
      } else if (handler != null) {
        handler.handle(replies, message);
      }
    } catch (RuntimeException failure) {
      System.err.println("A request was dropped: " + failure);
    } finally {
      replies.resolveDeferrals();
    }
    if (replies.isMarkedForShutdown()) {
      connection.close();
    }
  }

  /** A field that a request leaves out has the protocol's default, where JJava reads false. */
  private static final class WithDefaults extends ExecuteRequest {
    @SuppressWarnings("UnusedMethod") // Gson calls it.
    WithDefaults() {
      super("", false, true, Map.of(), false, true);
    }
  }
}

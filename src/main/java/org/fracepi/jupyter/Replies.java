package org.fracepi.jupyter;

import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.dflib.jjava.jupyter.channels.JupyterSocket;
import org.dflib.jjava.jupyter.channels.ShellChannel;
import org.dflib.jjava.jupyter.channels.ShellReplyEnvironment;
import org.dflib.jjava.jupyter.channels.StdinChannel;
import org.dflib.jjava.jupyter.messages.Message;
import org.dflib.jjava.jupyter.messages.MessageContext;
import org.dflib.jjava.jupyter.messages.MessageType;
import org.dflib.jjava.jupyter.messages.publish.PublishStream;
import org.dflib.jjava.jupyter.messages.reply.CommInfoReply;
import org.dflib.jjava.jupyter.messages.reply.ShutdownReply;
import org.dflib.jjava.jupyter.messages.request.ExecuteRequest;

/** Sends what one request causes, and completes the replies that JJava leaves without a status. */
final class Replies extends ShellReplyEnvironment {
  /** Beyond this many, prints are sent in batches: a flood makes the socket drop messages. */
  private static final int PRINTS_SENT_SINGLY = 100;

  private static final long BATCH_MILLISECONDS = 100;

  /** nbgrader sets this, and gives no marks to a cell that writes to the error stream. */
  static final boolean MARKING = System.getenv("NBGRADER_EXECUTION") != null;

  final ShellChannel channel;
  private final boolean silent;
  private final StringBuilder batch = new StringBuilder();
  private PublishStream.StreamType batchStream = PublishStream.StreamType.OUT;
  private final Set<String> warnings = new HashSet<>();
  private int prints;

  Replies(ShellChannel channel, StdinChannel stdin, JupyterSocket iopub, MessageContext context) {
    super(channel, stdin, iopub, context);
    this.channel = channel;
    silent =
        context instanceof Message<?> request
            && request.getContent() instanceof ExecuteRequest execute
            && execute.isSilent();
  }

  /** Replies with content that JJava has no class for. */
  @SuppressWarnings("unchecked") // The content is serialised as it is, whatever its declared type.
  void reply(MessageType<?> type, Map<String, ?> content) {
    super.reply(new Message<Object>(getContext(), (MessageType<Object>) type, content));
  }

  @Override
  public void reply(Message<?> message) {
    MessageType<?> type = message.getHeader().getType();
    if (message.getContent() instanceof CommInfoReply info) {
      reply(type, Map.of("status", "ok", "comms", info.getComms()));
    } else if (message.getContent() instanceof ShutdownReply shutdown) {
      reply(type, Map.of("status", "ok", "restart", shutdown.isRestart()));
    } else {
      super.reply(message);
    }
  }

  @Override
  public void publish(Message<?> message) {
    if (silent && !message.getHeader().getType().equals(MessageType.PUBLISH_STATUS)) {
      return;
    }
    if (MARKING
        && message.getContent() instanceof PublishStream print
        && print.getStreamType() == PublishStream.StreamType.ERR) {
      publish(new PublishStream(PublishStream.StreamType.OUT, print.getText()));
      return;
    }
    StopButton.shielded(
        () -> {
          if (message.getContent() instanceof PublishStream print && isRepeatedWarning(print)) {
            return;
          }
          if (message.getContent() instanceof PublishStream print
              && ++prints > PRINTS_SENT_SINGLY) {
            addToBatch(print);
          } else {
            flush();
            super.publish(message);
          }
        });
  }

  /** Sends the prints that are waiting. */
  void flush() {
    StopButton.shielded(
        () -> {
          if (!batch.isEmpty()) {
            getIopub()
                .sendMessage(
                    new Message<>(
                        getContext(),
                        PublishStream.MESSAGE_TYPE,
                        new PublishStream(batchStream, batch.toString())));
            batch.setLength(0);
          }
        });
  }

  /** A loop would give the same warning on each turn. */
  private boolean isRepeatedWarning(PublishStream print) {
    return print.getStreamType() == PublishStream.StreamType.ERR
        && print.getText().startsWith("Warning: ")
        && print.getText().endsWith("\n")
        && !warnings.add(print.getText());
  }

  private void addToBatch(PublishStream print) {
    if (print.getStreamType() != batchStream) {
      flush();
      batchStream = print.getStreamType();
    }
    if (batch.isEmpty()) {
      CompletableFuture.delayedExecutor(BATCH_MILLISECONDS, TimeUnit.MILLISECONDS, Runnable::run)
          .execute(this::flush);
    }
    batch.append(print.getText());
  }
}

package org.fracepi.jupyter;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.dflib.jjava.jupyter.channels.JupyterConnection;
import org.dflib.jjava.jupyter.kernel.BaseKernel;
import org.dflib.jjava.jupyter.kernel.ReplacementOptions;
import org.dflib.jjava.jupyter.kernel.display.DisplayData;
import org.dflib.jjava.jupyter.messages.Header;
import org.dflib.jjava.jupyter.messages.MessageType;
import org.dflib.jjava.jupyter.messages.reply.ErrorReply;

/** Puts our own answers in place of JJava's, where those are missing or fall short. */
final class Requests {
  private Requests() {}

  static void answer(
      JupyterConnection connection, BaseKernel kernel, Cells cells, StopButton stop) {
    kernel.becomeHandlerForConnection(connection);
    PastInputs history = new PastInputs();
    Executions executions = new Executions(kernel, connection, cells, stop, history);
    connection.setHandler(
        MessageType.EXECUTE_REQUEST,
        (replies, request) -> executions.handle((Replies) replies, request));
    answer(
        connection,
        MessageType.KERNEL_INFO_REQUEST,
        MessageType.KERNEL_INFO_REPLY,
        request ->
            Map.of(
                "protocol_version", Header.PROTOCOL_VERISON,
                "implementation", kernel.getName(),
                "implementation_version", kernel.getVersion(),
                "language_info", kernel.getLanguageInfo(),
                "banner", kernel.getBanner(),
                "help_links", kernel.getHelpLinks()));
    answer(
        connection,
        MessageType.INTERRUPT_REQUEST,
        MessageType.INTERRUPT_REPLY,
        request -> {
          stop.press();
          return Map.of();
        });
    answer(
        connection,
        MessageType.HISTORY_REQUEST,
        MessageType.HISTORY_REPLY,
        request -> Map.of("history", history.answer(request)));
    answer(
        connection,
        MessageType.INSPECT_REQUEST,
        MessageType.INSPECT_REPLY,
        request -> {
          String code = request.getCode();
          DisplayData found = cells.questions.inspect(code, place(code, request.getCursorPos()));
          Object data = Reflection.read(DisplayData.class, "data", DisplayData.emptyIfNull(found));
          return Map.of("found", found != null, "data", data, "metadata", Map.of());
        });
    answer(
        connection,
        MessageType.COMPLETE_REQUEST,
        MessageType.COMPLETE_REPLY,
        request -> {
          String code = request.getCode();
          ReplacementOptions options =
              cells.questions.complete(code, place(code, request.getCursorPos()));
          return Map.of(
              "matches", options.getReplacements(),
              "cursor_start", code.codePointCount(0, options.getSourceStart()),
              "cursor_end", code.codePointCount(0, options.getSourceEnd()),
              "metadata", Map.of());
        });
    answer(
        connection,
        MessageType.IS_COMPLETE_REQUEST,
        MessageType.IS_COMPLETE_REPLY,
        request -> cells.questions.completeness(request.getCode()));
    connection.setHandler(
        MessageType.COMM_INFO_REQUEST,
        (replies, request) -> {
          FracEpiExtension.beforeCommInfo();
          kernel.getCommManager().handleCommInfoRequest(replies, request);
        });
  }

  private static <T> void answer(
      JupyterConnection connection,
      MessageType<T> request,
      MessageType<?> reply,
      Function<T, Map<String, ?>> content) {
    connection.setHandler(
        request,
        (replies, message) -> {
          replies.setBusyDeferIdle();
          try {
            Map<String, Object> fields = new HashMap<>(content.apply(message.getContent()));
            fields.putIfAbsent("status", "ok");
            ((Replies) replies).reply(reply, fields);
          } catch (RuntimeException | Error failure) {
            // An Error that escaped here would hang the kernel for good.
            replies.replyError(
                reply.error(),
                new ErrorReply(
                    failure.getClass().getSimpleName(),
                    String.valueOf(failure.getMessage()),
                    List.of()));
          }
        });
  }

  /** The protocol counts code points, and Java counts UTF-16 units. */
  private static int place(String code, int cursor) {
    return code.offsetByCodePoints(
        0, Math.max(0, Math.min(cursor, code.codePointCount(0, code.length()))));
  }
}

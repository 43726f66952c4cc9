package org.fracepi.jupyter;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.dflib.jjava.jupyter.kernel.display.DisplayData;
import org.dflib.jjava.jupyter.messages.request.HistoryRequest;
import org.jspecify.annotations.Nullable;

/** This kernel's cells, for a console's history. JJava leaves such a request unanswered. */
final class PastInputs {
  private static final int SESSION = 1;
  private static final int LONGEST_OUTPUT = 1000;

  private record Input(int line, String code, String output) {}

  private final List<Input> inputs = new ArrayList<>();

  void add(int line, String code, @Nullable DisplayData result) {
    Object text =
        result == null
            ? null
            : result.getData(org.dflib.jjava.jupyter.kernel.display.mime.MIMEType.TEXT_PLAIN);
    String output = Objects.toString(text, "");
    inputs.add(
        new Input(line, code, output.substring(0, Math.min(output.length(), LONGEST_OUTPUT))));
  }

  /** The entries of the reply: session, line, and the code or the code with its output. */
  List<List<Object>> answer(HistoryRequest request) {
    return select(request).stream()
        .map(
            input ->
                List.<Object>of(
                    SESSION,
                    input.line(),
                    request.includeOutput() ? List.of(input.code(), input.output()) : input.code()))
        .toList();
  }

  private List<Input> select(HistoryRequest request) {
    if (request instanceof HistoryRequest.Range range) {
      // Session 0 is the present one, and a missing stop reads as 0.
      return inputs.stream()
          .filter(input -> range.getSessionIndex() == 0 || range.getSessionIndex() == SESSION)
          .filter(input -> input.line() >= range.getStart())
          .filter(input -> range.getStop() == 0 || input.line() < range.getStop())
          .toList();
    }
    if (request instanceof HistoryRequest.Search search) {
      String glob = Pattern.quote(Objects.requireNonNullElse(search.getPattern(), "*"));
      Pattern pattern =
          Pattern.compile(glob.replace("*", "\\E.*\\Q").replace("?", "\\E.\\Q"), Pattern.DOTALL);
      Map<Object, Input> found = new LinkedHashMap<>();
      for (Input input : inputs) {
        if (pattern.matcher(input.code()).matches()) {
          Object key = search.filterUnique() ? input.code() : input;
          found.remove(key);
          found.put(key, input);
        }
      }
      return last(List.copyOf(found.values()), search.getMaxReturnLength());
    }
    return last(inputs, ((HistoryRequest.Tail) request).getMaxReturnLength());
  }

  private static List<Input> last(List<Input> all, int most) {
    return most <= 0 ? all : all.subList(Math.max(0, all.size() - most), all.size());
  }
}

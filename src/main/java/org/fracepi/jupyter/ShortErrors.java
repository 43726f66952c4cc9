package org.fracepi.jupyter;

import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dflib.jjava.jupyter.messages.publish.PublishError;

/** Takes the stack frames and wrappers out of an error. */
final class ShortErrors {
  static final PublishError INTERRUPTED = of("Interrupted", "Interrupted.");

  private static final Pattern WRAPPED = Pattern.compile("(?s)(?:[a-z]\\w*\\.)+([\\w$]+), (.*)");
  private static final Pattern MAGIC = Pattern.compile("^Exception running \\w+ magic '\\w+': ");

  /** Their messages are written for the user, and their names add nothing. */
  private static final Set<String> SELF_EXPLAINING =
      Set.of(
          "IllegalArgumentException",
          "IllegalStateException",
          "NoAnswerException",
          "SolverException",
          "SyntaxException",
          "UncheckedIOException",
          "TooLarge",
          "RuntimeException");

  private ShortErrors() {}

  static PublishError of(String name, String message) {
    return new PublishError(name, message, message.lines().toList());
  }

  static PublishError shorten(PublishError error) {
    if (error.getStacktrace().stream().noneMatch(line -> line.contains("\tat "))) {
      String text =
          String.join("\n", error.getStacktrace()).replaceAll("\u001B\\[[0-9;]*m", "").strip();
      return new PublishError(error.getErrorName(), text, error.getStacktrace());
    }
    Matcher wrapped = WRAPPED.matcher(error.getErrorMessage());
    String name =
        (wrapped.matches() ? wrapped.group(1) : error.getErrorName()).replaceFirst(".*\\$", "");
    String message =
        MAGIC
            .matcher(wrapped.matches() ? wrapped.group(2) : error.getErrorMessage())
            .replaceFirst("")
            .replaceAll("REPL\\.\\$JShell\\$\\w+\\.", "");
    if (message.contains("UnresolvedReferenceException")) {
      message =
          "This uses a method or class that refers to a name which is not defined yet. Run the cell"
              + " that defines it.";
    }
    Optional<String> format = FormatErrors.explain(name, message);
    if (format.isPresent()) {
      return of(name, format.get());
    }
    String shown =
        message.isEmpty() || message.equals("null")
            ? name
            : SELF_EXPLAINING.contains(name) ? message : name + ": " + message;
    return new PublishError(name, message, shown.lines().toList());
  }
}

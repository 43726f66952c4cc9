package org.fracepi.launcher;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.fracepi.support.Interrupts;

/** Another program to run. No shell is involved, and it ends when the launcher does. */
final class Command {
  private static final int LINES_SHOWN = 12;

  private record Outcome(int status, String output) {}

  private final ProcessBuilder builder;

  private Command(List<String> words) {
    builder = new ProcessBuilder(words);
  }

  static Command of(Object... words) {
    return new Command(new ArrayList<>()).and(Arrays.asList(words));
  }

  Command and(List<?> words) {
    words.forEach(word -> builder.command().add(word.toString()));
    return this;
  }

  Command with(String variable, String value) {
    builder.environment().put(variable, value);
    return this;
  }

  Command in(Path folder) {
    builder.directory(folder.toFile());
    return this;
  }

  Command without(String variable) {
    builder.environment().remove(variable);
    return this;
  }

  boolean succeeds() {
    try {
      return run().status() == 0;
    } catch (UncheckedIOException notFound) {
      return false;
    }
  }

  /** What it printed. If it fails, the end of that goes into the message. */
  String output(String doing) {
    return output(doing, LINES_SHOWN);
  }

  /** What a Python program printed. If it fails, the message has its last line, which says why. */
  String conclusion(String doing) {
    return output(doing, 1);
  }

  private String output(String doing, int linesShown) {
    Outcome outcome = run();
    if (outcome.status() != 0) {
      List<String> lines = outcome.output().strip().lines().toList();
      throw new SetupException(
          doing
              + " failed:\n  "
              + String.join(
                  "\n  ", lines.subList(Math.max(0, lines.size() - linesShown), lines.size())));
    }
    return outcome.output();
  }

  /** Runs it on this terminal, and returns its exit status. */
  int inForeground() {
    builder.inheritIO();
    return run().status();
  }

  private Outcome run() {
    try {
      Process process = builder.redirectErrorStream(true).start();
      Thread stopper = new Thread(() -> stop(process));
      Runtime.getRuntime().addShutdownHook(stopper);
      process.getOutputStream().close();
      String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      return new Outcome(process.waitFor(), output);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      throw Interrupts.stopped();
    }
  }

  private static void stop(Process process) {
    List<ProcessHandle> children = process.isAlive() ? process.descendants().toList() : List.of();
    process.destroy();
    try {
      if (!process.waitFor(10, TimeUnit.SECONDS)) {
        process.destroyForcibly();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    children.forEach(ProcessHandle::destroy);
  }
}

package org.fracepi.data;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.fracepi.data.internal.time.TimeFinder;
import org.fracepi.support.Interrupts;
import org.fracepi.support.internal.text.table.Notes;
import org.fracepi.support.internal.text.table.TableFile;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;

/**
 * Reads case counts from delimited text or xlsx into a table, with dates as dates and counts as
 * numbers. What a file leaves ambiguous is refused, and the message names the option that settles
 * it.
 */
public final class CaseFiles {

  private CaseFiles() {}

  /**
   * Returns the table in a file of up to 256 MB. Notes on how it was read go to standard error.
   *
   * @throws IllegalArgumentException if the file is absent, too large, holds no table, or is
   *     ambiguous
   * @throws UncheckedIOException if the system cannot read it
   */
  public static Table read(Path file, ReadOptions options) {
    TableFile.requireFile(file);
    String name = String.valueOf(file.getFileName());
    return explained(name, () -> parse(file, name, options, null));
  }

  /**
   * Returns the table in a file or at an http(s) address. A leading ~ stands for the home folder.
   *
   * @throws IllegalArgumentException if the file is absent, too large, holds no table or is
   *     ambiguous, or the download fails or times out
   * @throws UncheckedIOException if the system cannot read it
   */
  public static Table read(String pathOrAddress, ReadOptions options) {
    String given = pathOrAddress.strip();
    if (given.matches("(?i)https?://.*")) {
      return download(given, options);
    }
    if (given.isEmpty() || given.matches("\\w{2,}://.*")) {
      throw new IllegalArgumentException(
          "Cannot read '"
              + given
              + "'. Give a path, or an address that starts with https:// or http://.");
    }
    boolean inHome = given.startsWith("~/") || given.startsWith("~\\");
    return read(
        Path.of(inHome ? System.getProperty("user.home") + given.substring(1) : given), options);
  }

  private static Table download(String given, ReadOptions options) {
    // A query or a user name may hold a key, which must not end up in a saved notebook.
    String shown = given.replaceFirst("[?#].*", "").replaceFirst("//[^/]*@", "//");
    String name = shown.replaceFirst("/+$", "").replaceFirst(".*/", "");
    return explained(
        shown,
        () -> {
          URI address = address(given);
          Path copy = Files.createTempFile("fracepi-", ".download");
          try {
            return parse(copy, name, options, Download.fetch(address, copy, options.timeout));
          } finally {
            Files.deleteIfExists(copy);
          }
        });
  }

  private static URI address(String given) {
    try {
      return HttpRequest.newBuilder(URI.create(given.replace(" ", "%20"))).build().uri();
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("It is not a valid address. Copy it from a browser.", e);
    }
  }

  private static Table parse(
      Path file, String name, ReadOptions options, @Nullable Charset declared) throws IOException {
    List<String> notes = new ArrayList<>();
    var contents = TableFile.read(file, name, options.settings(), declared, notes::add);
    Table table = TimeFinder.settle(contents.table(), contents.time(), notes::add);
    notes.forEach(note -> Notes.tell(name + ": " + note));
    return table;
  }

  /** Puts the file's name before whatever goes wrong. */
  private static Table explained(String name, ReadAttempt attempt) {
    try {
      try {
        return attempt.run();
      } catch (OutOfMemoryError e) {
        // All that was allocated for the table is unreachable by now.
        throw TableFile.outOfMemory("It does not fit in the memory that is free");
      }
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("Cannot read " + name + ". " + e.getMessage(), e);
    } catch (IOException e) {
      Interrupts.check();
      throw new UncheckedIOException("Cannot read " + name + ": " + e, e);
    }
  }

  private interface ReadAttempt {
    Table run() throws IOException;
  }
}

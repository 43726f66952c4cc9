package org.fracepi.support.internal.text.table;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import org.fracepi.support.UserFiles;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;

/** Tells a file's format from its first bytes, and reads the table in it. */
public final class TableFile {
  /** The most that a file, a download or an unpacked workbook may hold. */
  public static final int MOST_BYTES = 256 << 20;

  private static final int OPENING_BYTES = 4096;

  /** A workbook with ISO dates, saved with gzip and sent with gzip, needs this many. */
  private static final int MOST_COPIES = 3;

  /** A file's table, with what the options and the file's row of units say of its time. */
  public record Contents(Table table, TimeSettings time) {}

  /** Makes something of the rows in which a table was found. */
  interface Reading<T> {
    T of(TableLayout layout, Consumer<String> notes) throws IOException;
  }

  private TableFile() {}

  /**
   * Returns the file's table under the given name, and passes on notes for the user.
   *
   * @param declared the encoding that a server gave for it
   * @throws IllegalArgumentException if the file is too large, holds no table, or is ambiguous
   * @throws IOException if it cannot be read
   */
  public static Contents read(
      Path file,
      String name,
      ReadSettings settings,
      @Nullable Charset declared,
      Consumer<String> notes)
      throws IOException {
    return open(
        file,
        (layout, told) -> {
          var reader = new TableReader(layout, settings, told);
          Table table = reader.read(name);
          TimeSettings time = layout.withUnit(settings.time());
          return new Contents(table, reader.hasDateRanges() ? time.ofRanges() : time);
        },
        settings,
        declared,
        notes,
        MOST_COPIES);
  }

  static <T> T open(Path file, ReadSettings settings, Reading<T> reading, Consumer<String> notes)
      throws IOException {
    return open(file, reading, settings, null, notes, MOST_COPIES);
  }

  /**
   * Checks that a path leads to a plain file.
   *
   * @throws IllegalArgumentException if it does not
   */
  public static void requireFile(Path file) {
    if (!Files.exists(file)) {
      throw new IllegalArgumentException(
          "There is no file " + file.toAbsolutePath() + ". Check its name and folder.");
    }
    if (!Files.isRegularFile(file)) {
      throw new IllegalArgumentException(file + " is a folder or a device. Name a file.");
    }
  }

  private static <T> T open(
      Path file,
      Reading<T> reading,
      ReadSettings settings,
      @Nullable Charset declared,
      Consumer<String> notes,
      int copiesLeft)
      throws IOException {
    UserFiles.requireAtMost("The file", Files.size(file), MOST_BYTES);
    byte[] start;
    try (InputStream in = Files.newInputStream(file)) {
      start = in.readNBytes(OPENING_BYTES);
    }
    String signature = HexFormat.of().formatHex(start, 0, Math.min(4, start.length));
    if (signature.equals("d0cf11e0")) {
      throw new IllegalArgumentException(
          "It is an old xls workbook, or has a password. Save it as plain xlsx or CSV.");
    }
    boolean packed = signature.startsWith("1f8b");
    if (!packed) {
      try {
        List<String> told = new ArrayList<>();
        TableLayout layout =
            signature.equals("504b0304")
                ? SheetRows.open(file, settings, told::add)
                : TextFile.open(file, start, settings, declared, told::add);
        T result = reading.of(layout, told::add);
        told.forEach(notes);
        return result;
      } catch (IllegalArgumentException e) {
        if (!SheetRows.metIsoDate(e)) {
          throw e;
        }
      }
    }
    if (copiesLeft == 0) {
      throw new IllegalArgumentException("It is packed in an unusual way. Save it as CSV or xlsx.");
    }
    Path copy = Files.createTempFile("fracepi-", ".unpacked");
    try {
      if (packed) {
        Copies.unpack(file, copy);
      } else {
        Copies.isoDatesAsText(file, copy);
      }
      return open(copy, reading, settings, declared, notes, copiesLeft - 1);
    } finally {
      Files.deleteIfExists(copy);
    }
  }

  /** Returns the error for a table that does not fit in memory, opening with what it needs. */
  public static IllegalArgumentException outOfMemory(String need) {
    return new IllegalArgumentException(
        need
            + ", and Java has "
            + (Runtime.getRuntime().maxMemory() >> 20)
            + " MB of memory in all. Cut the file down to the regions and columns that you need, or"
            + " give Java more, as with JAVA_TOOL_OPTIONS=-Xmx4g.");
  }
}

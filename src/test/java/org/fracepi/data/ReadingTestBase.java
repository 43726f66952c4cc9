package org.fracepi.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.Table;

/** Writes files for a test, and collects the notes that are printed. */
abstract class ReadingTestBase {
  static final ReadOptions NONE = ReadOptions.defaults();

  @TempDir Path folder;
  private final PrintStream realErr = System.err;
  private final ByteArrayOutputStream printed = new ByteArrayOutputStream();

  @BeforeEach
  void collectNotes() {
    System.setErr(new PrintStream(printed, true, UTF_8));
  }

  @AfterEach
  void restoreErr() {
    System.setErr(realErr);
  }

  String notes() {
    return printed
        .toString(UTF_8)
        .lines()
        .filter(line -> line.startsWith("Note:"))
        .collect(Collectors.joining("\n"));
  }

  Table read(String text) {
    return read(text, NONE);
  }

  Table read(String text, ReadOptions options) {
    return read(text.getBytes(UTF_8), options);
  }

  Table read(byte[] bytes, ReadOptions options) {
    try {
      return CaseFiles.read(Files.write(folder.resolve("cases.csv"), bytes), options);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Path sample(String name) {
    return Path.of("src/test/resources/data/cases", name);
  }

  void assertRefused(String text, String... parts) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> read(text))
        .withMessageContainingAll(parts);
  }

  /** Names, types and values, one column a line. */
  static String contents(Table table) {
    return table.columns().stream()
        .map(column -> column.name() + " " + column.type() + " " + column.asList())
        .collect(Collectors.joining("\n"));
  }
}

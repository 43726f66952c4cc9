package org.fracepi.bench;

import java.io.IOException;
import java.io.Writer;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import org.fracepi.data.CaseFiles;
import org.fracepi.data.ReadOptions;
import tech.tablesaw.api.Table;

/** Time and memory of reading made-up files of growing size. Arguments are sizes in MB. */
public final class ReadingBenchmark {
  private static final LocalDate START = LocalDate.of(2020, 1, 22);
  private static final int DAYS = 1000;

  private ReadingBenchmark() {}

  /** Prints one line per layout and size. */
  public static void main(String[] args) throws IOException {
    String[] sizes = args.length > 0 ? args : new String[] {"10", "50", "100", "250", "257"};
    System.out.println("Heap: " + (Runtime.getRuntime().maxMemory() >> 20) + " MB");
    Path file = Files.createTempFile("reading", ".csv");
    try {
      for (boolean wide : new boolean[] {false, true}) {
        for (String size : sizes) {
          write(file, Long.parseLong(size) << 20, wide);
          System.out.println((wide ? "wide " : "long ") + size + " MB: " + measure(file));
        }
      }
    } finally {
      Files.delete(file);
    }
  }

  private static String measure(Path file) {
    long before = usedHeap();
    long start = System.nanoTime();
    try {
      Table table = CaseFiles.read(file, ReadOptions.defaults());
      double seconds = (System.nanoTime() - start) / 1e9;
      long held = usedHeap() - before;
      return String.format(
          Locale.ROOT, "%.1f s, %d MB held, %d rows", seconds, held >> 20, table.rowCount());
    } catch (IllegalArgumentException e) {
      double seconds = (System.nanoTime() - start) / 1e9;
      return String.format(Locale.ROOT, "refused in %.3f s: %s", seconds, e.getMessage());
    }
  }

  private static long usedHeap() {
    var memory = ManagementFactory.getMemoryMXBean();
    memory.gc();
    return memory.getHeapMemoryUsage().getUsed();
  }

  private static void write(Path file, long bytes, boolean wide) throws IOException {
    var random = new Random(1);
    List<String> dates =
        Stream.iterate(START, d -> d.plusDays(1)).limit(DAYS).map(LocalDate::toString).toList();
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write(
          wide
              ? "Country," + String.join(",", dates) + "\n"
              : "Date,Country,Lat,Confirmed,Recovered,Deaths\n");
      long written = 0;
      for (int region = 0; written < bytes; region++) {
        var text = new StringBuilder(wide ? "Region " + region : "");
        int total = 0;
        for (String date : dates) {
          total += random.nextInt(1000);
          text.append(
              wide
                  ? "," + total
                  : date
                      + ",Region "
                      + region
                      + ",30.9756,"
                      + total
                      + ","
                      + total / 2
                      + ","
                      + total / 50
                      + "\n");
        }
        out.append(text).append(wide ? "\n" : "");
        written += text.length();
      }
    }
  }
}

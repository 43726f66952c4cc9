package org.fracepi.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import org.fracepi.Kernel;
import org.fracepi.Lab;
import org.fracepi.Sliders;
import org.fracepi.model.BuiltIns;
import org.fracepi.model.Model;
import org.fracepi.view.Explorer;
import org.fracepi.view.ModelExplorer;

/**
 * Drives the real kernel: a slider's delay, a warm 1+1, the time to the first plot, and resident
 * memory. With FRACEPI_SLIDERS_ONLY=true in the environment it stops after the sliders.
 */
public final class KernelBenchmark {
  private KernelBenchmark() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    Lab.kernelFolder();
    slider("seqir", BuiltIns.get("seqir"));
    slider("16 groups", new LargeModel(16, false).fromText());
    if (Boolean.parseBoolean(System.getenv("FRACEPI_SLIDERS_ONLY"))) {
      return;
    }
    warmSum();
    List<Double> plain = new ArrayList<>();
    List<Double> ours = new ArrayList<>();
    for (int round = 0; round < 11; round++) {
      plain.add(untilFirst("1+1", KernelBenchmark::plainJjava));
      ours.add(untilFirst("plot(simulate(builtIn(\"seqir\").withOrder(0.8), 300))", builder -> {}));
    }
    report(
        "Start to first plot",
        Timing.median(ours),
        "plain JJava to its first 1+1",
        Timing.median(plain));
    for (Path notebook : Lab.course()) {
      try (Kernel kernel = new Kernel()) {
        List<String> cells =
            Lab.cells(notebook).stream()
                .filter(cell -> cell.has("outputs"))
                .map(cell -> Lab.text(cell.get("source")))
                .toList();
        double time = Timing.milliseconds(() -> cells.forEach(kernel::execute));
        System.out.printf(
            "%s: %.1f s, %.0f MB resident%n",
            notebook.getFileName(), time / 1000, kernel.residentMegabytes());
      }
    }
  }

  /**
   * Moves the order to values that never repeat, with a person's pauses, in which the processor
   * falls idle. Afterwards each picture is checked against the one that belongs to its move.
   */
  private static void slider(String name, Model model) throws IOException, InterruptedException {
    Random random = new Random(1);
    List<Double> orders = new ArrayList<>();
    List<byte[]> pictures = new ArrayList<>();
    List<Double> moves = new ArrayList<>();
    List<Double> sums = new ArrayList<>();
    try (Kernel kernel = new Kernel()) {
      Sliders sliders = new Sliders(kernel, "explore(model(\"\"\"\n" + model + "\"\"\"))");
      for (int round = 0; round < 60; round++) {
        Thread.sleep(100 + random.nextInt(50));
        sums.add(Timing.milliseconds(() -> kernel.execute("1+1")));
        Thread.sleep(100 + random.nextInt(50));
        double order = (300 + round * 263 % 699) / 1000.0;
        orders.add(order);
        moves.add(
            Timing.milliseconds(
                () -> {
                  sliders.move("order", order);
                  pictures.add(sliders.nextPicture());
                }));
      }
    }
    Explorer own = ModelExplorer.of(model);
    own.frame(own.settings());
    for (int round = 0; round < orders.size(); round++) {
      own.set(own.controls().get(0), orders.get(round));
      byte[] expected = own.frame(own.settings()).page().pictures().get(0).png();
      if (!Arrays.equals(expected, pictures.get(round))) {
        throw new IllegalStateException("Move " + round + " got another move's picture.");
      }
    }
    for (int[] span : new int[][] {{0, 20}, {20, 60}}) {
      report(
          "%s, slider to picture, moves %d to %d".formatted(name, span[0] + 1, span[1]),
          Timing.median(moves.subList(span[0], span[1])),
          "1+1",
          Timing.median(sums.subList(span[0], span[1])));
    }
  }

  /**
   * Against an earlier fracepi.jar, if the variable FRACEPI_YARDSTICK names one, or else against
   * plain JJava. With a semicolon the cell is also parsed for slips.
   */
  private static void warmSum() throws IOException {
    String earlier = System.getenv("FRACEPI_YARDSTICK");
    try (Kernel ours = new Kernel();
        Kernel other =
            new Kernel(
                earlier == null
                    ? KernelBenchmark::plainJjava
                    : builder -> withJar(builder, earlier))) {
      for (String cell : List.of("1+1", "1+1;")) {
        List<Double> own = new ArrayList<>();
        List<Double> yardstick = new ArrayList<>();
        for (int round = 0; round < 60; round++) {
          own.add(Timing.milliseconds(() -> ours.execute(cell)));
          yardstick.add(Timing.milliseconds(() -> other.execute(cell)));
        }
        report(
            "Warm " + cell,
            Timing.median(own.subList(20, 60)),
            earlier == null ? "plain JJava" : earlier,
            Timing.median(yardstick.subList(20, 60)));
      }
    }
  }

  private static void withJar(ProcessBuilder builder, String jar) {
    builder
        .command()
        .replaceAll(word -> word.replaceFirst("(?<=\\.jar:).*", Matcher.quoteReplacement(jar)));
  }

  /** JJava's jar without its launcher, which would add the start of a second JVM. */
  private static void plainJjava(ProcessBuilder builder) {
    String connection = builder.command().get(builder.command().size() - 1);
    builder.command(
        Lab.JAVA,
        "--add-opens=jdk.jshell/jdk.jshell=ALL-UNNAMED",
        "-jar",
        Lab.HOME.resolve("venv/share/jupyter/kernels/java/jjava.jar").toString(),
        connection);
  }

  private static double untilFirst(String cell, Consumer<ProcessBuilder> change)
      throws IOException {
    long start = System.nanoTime();
    try (Kernel kernel = new Kernel(change)) {
      kernel.execute(cell).data();
      return (System.nanoTime() - start) / 1e6;
    }
  }

  private static void report(String what, double time, String yardstick, double other) {
    System.out.printf(
        "%s: %.1f ms; %s: %.1f ms; ratio %.2f%n", what, time, yardstick, other, time / other);
  }
}

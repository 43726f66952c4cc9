package org.fracepi.course;

import static org.fracepi.FracEpi.simulate;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.FracEpi;
import org.fracepi.Lab;
import org.fracepi.model.Model;
import org.fracepi.simulation.Trajectory;

/** The notebooks' own text and models, so that a test cannot drift from what a student sees. */
final class Course {
  private Course() {}

  /** The model of the cell {@code %%model name}, in the notebook whose name starts so. */
  static Model model(String notebook, String name) {
    String head = "%%model " + name + "\n";
    return sources(notebook, "code")
        .filter(source -> source.startsWith(head))
        .map(source -> FracEpi.model(source.substring(head.length())))
        .findFirst()
        .orElseThrow();
  }

  static List<String> paragraphs() {
    return sources("", "markdown").flatMap(source -> Stream.of(source.split("\n\n"))).toList();
  }

  static double peak(Model model, double end, String quantity) {
    return simulate(model, end).peak(quantity).value();
  }

  /** A quantity at 3,001 even times. */
  static DoubleStream along(Trajectory run, String quantity, double end) {
    return IntStream.rangeClosed(0, 3000).mapToDouble(k -> run.at(quantity, end * k / 3000));
  }

  private static Stream<String> sources(String notebook, String type) {
    try {
      Stream.Builder<String> all = Stream.builder();
      for (Path file : Lab.course()) {
        if (file.getFileName().toString().startsWith(notebook)) {
          Lab.cells(file).stream()
              .filter(cell -> cell.get("cell_type").getAsString().equals(type))
              .forEach(cell -> all.add(Lab.text(cell.get("source"))));
        }
      }
      return all.build();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

package org.fracepi.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.fracepi.Lab;

/**
 * A class on JupyterHub: all students start a server at once, then all start a kernel and run a
 * notebook at once. Needs Linux, npm and target/fracepi.jar. The variables STUDENTS and NOTEBOOK
 * change the defaults.
 */
public final class HubBenchmark {
  private interface Task {
    List<String> doFor(String student) throws Exception;
  }

  private HubBenchmark() {}

  public static void main(String[] arguments) throws Exception {
    int students = Integer.parseInt(System.getenv().getOrDefault("STUDENTS", "30"));
    Path notebook = Path.of(System.getenv().getOrDefault("NOTEBOOK", "notebooks/02_testing.ipynb"));
    List<String> cells =
        Lab.cells(notebook).stream()
            .filter(
                cell ->
                    cell.has("outputs")
                        && !cell.get("metadata").toString().contains("raises-exception"))
            .map(cell -> Lab.text(cell.get("source")))
            .toList();
    System.out.println("Installing JupyterHub in target/hub");
    Hub.install();
    List<String> errors;
    try (Hub hub = new Hub()) {
      System.out.printf(
          "%d students, %d cells each, %d cores%n",
          students, cells.size(), Runtime.getRuntime().availableProcessors());
      atOnce(
          "Starting a server",
          students,
          student -> {
            hub.startServer(student);
            return List.of();
          });
      errors =
          atOnce(
              "Starting a kernel and running " + notebook.getFileName(),
              students,
              student -> hub.run(student, cells));
      report(hub, "Kernel", "KernelMain", students);
      report(hub, "Jupyter server", "jupyterhub-singleuser", students);
      System.out.printf("Hub: %.0f MB resident%n", megabytes(hub.process.toHandle(), "Rss:"));
    }
    errors.forEach(System.out::println);
    System.out.println(errors.size() + " of " + students * cells.size() + " cells failed");
    System.exit(errors.isEmpty() ? 0 : 1);
  }

  private static List<String> atOnce(String what, int students, Task task) throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(students);
    List<String> errors = new CopyOnWriteArrayList<>();
    long start = System.nanoTime();
    List<Callable<Double>> jobs =
        IntStream.rangeClosed(1, students)
            .<Callable<Double>>mapToObj(
                i ->
                    () -> {
                      errors.addAll(task.doFor("student" + i));
                      return (System.nanoTime() - start) / 1e9;
                    })
            .toList();
    List<Double> seconds = new ArrayList<>();
    try {
      for (Future<Double> job : pool.invokeAll(jobs)) {
        seconds.add(job.get());
      }
    } finally {
      pool.shutdownNow();
    }
    Collections.sort(seconds);
    System.out.printf(
        "%s: median %.0f s, last %.0f s%n",
        what, seconds.get(students / 2), seconds.get(students - 1));
    return errors;
  }

  private static void report(Hub hub, String what, String marker, int students) {
    List<ProcessHandle> processes =
        hub.process
            .descendants()
            .filter(process -> process.info().commandLine().orElse("").contains(marker))
            .toList();
    assertThat(processes).as(what).hasSize(students);
    DoubleSummaryStatistics resident =
        processes.stream().mapToDouble(process -> megabytes(process, "Rss:")).summaryStatistics();
    System.out.printf(
        "%s: %.0f MB resident (most %.0f), %.0f MB with shared pages divided, %.1f s of CPU%n",
        what,
        resident.getAverage(),
        resident.getMax(),
        processes.stream().mapToDouble(process -> megabytes(process, "Pss:")).sum() / students,
        processes.stream()
                .mapToLong(process -> process.info().totalCpuDuration().orElseThrow().toMillis())
                .sum()
            / 1e3
            / students);
  }

  private static double megabytes(ProcessHandle process, String field) {
    try {
      return Files.readAllLines(Path.of("/proc/" + process.pid() + "/smaps_rollup")).stream()
          .filter(line -> line.startsWith(field))
          .mapToDouble(line -> Double.parseDouble(line.replaceAll("\\D", "")) / 1024)
          .sum();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

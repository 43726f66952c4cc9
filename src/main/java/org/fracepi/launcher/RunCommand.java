package org.fracepi.launcher;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Executes notebooks, each in a fresh kernel, and writes them as HTML. */
@CommandLine.Command(
    name = "run",
    description = "Execute notebooks and write them as HTML. Fails if a cell does.")
final class RunCommand implements Callable<Integer> {
  @Parameters(paramLabel = "NOTEBOOK", description = "The notebooks; by default the whole course.")
  private List<Path> notebooks = new ArrayList<>();

  @Option(names = "--out", paramLabel = "DIR", description = "Where the HTML goes (default: html).")
  private Path out = Path.of("html");

  @Option(names = "--save", description = "Also store the outputs in the notebooks that succeed.")
  private boolean save;

  /**
   * Runs every chosen notebook, even after one has failed.
   *
   * @return 0 if every cell succeeded, and otherwise 1
   * @throws IOException if a notebook cannot be read or a page cannot be written
   */
  @Override
  public Integer call() throws IOException {
    List<Path> chosen = chosen();
    Host.requireJdkAndFonts();
    Files.createDirectories(out);
    PythonEnvironment python = PythonEnvironment.prepareLab();
    Path scratch = Files.createTempDirectory("fracepi");
    try {
      return run(python, chosen, scratch) ? 0 : 1;
    } finally {
      Disk.delete(scratch);
    }
  }

  private List<Path> chosen() throws IOException {
    if (notebooks.isEmpty()) {
      return Course.find().notebooks();
    }
    Set<String> names = new HashSet<>();
    for (Path notebook : notebooks) {
      if (!Course.isNotebook(notebook)) {
        throw new SetupException(
            "There is no notebook "
                + notebook.toAbsolutePath()
                + ". Give the path of an .ipynb file.");
      }
      if (!names.add(notebook.getFileName().toString())) {
        throw new SetupException(
            "Two notebooks are called "
                + notebook.getFileName()
                + ", and one's page would replace the other's. Run them with different --out"
                + " folders.");
      }
    }
    return Course.inReadingOrder(notebooks);
  }

  private boolean run(PythonEnvironment python, List<Path> chosen, Path scratch)
      throws IOException {
    Handouts handouts = new Handouts(out, scratch);
    List<String> failed = new ArrayList<>();
    for (Path source : chosen) {
      System.out.println("Running " + source.getFileName());
      long start = System.nanoTime();
      Path result = scratch.resolve(source.getFileName().toString());
      List<String> failures;
      try {
        Notebook notebook = execute(python, source, result);
        failures = notebook.failures();
        if (save && failures.isEmpty()) {
          Disk.write(source, notebook.tidied());
        }
        handouts.add(source, notebook);
      } catch (SetupException unreadableOrKernelDied) {
        failures = List.of(String.valueOf(unreadableOrKernelDied.getMessage()));
      }
      failures.forEach(failure -> System.err.println("  " + failure));
      long seconds = Duration.ofNanos(System.nanoTime() - start).toSeconds();
      System.out.println("  " + (failures.isEmpty() ? "done" : "FAILED") + " in " + seconds + " s");
      if (!failures.isEmpty()) {
        failed.add(source.getFileName().toString());
      }
    }
    if (!handouts.isEmpty()) {
      System.out.println("Wrote " + handouts.write(python).toAbsolutePath());
    }
    if (!failed.isEmpty()) {
      System.err.println("Failed: " + String.join(", ", failed));
    }
    return failed.isEmpty();
  }

  private static Notebook execute(PythonEnvironment python, Path source, Path result)
      throws IOException {
    python
        .module("nbconvert")
        .with("FRACEPI_STILL", "1")
        .and(
            List.of(
                "--to=notebook",
                "--execute",
                "--allow-errors",
                "--ExecutePreprocessor.kernel_name=" + KernelSpec.NAME,
                "--ExecutePreprocessor.record_timing=False",
                "--ExecutePreprocessor.startup_timeout=180",
                "--output-dir",
                result.getParent(),
                PythonEnvironment.pattern(source)))
        .conclusion("Running " + source);
    return new Notebook(result);
  }
}

package org.fracepi.launcher;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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

  private final PythonEnvironment python = new PythonEnvironment();

  @Override
  public Integer call() throws IOException {
    List<Path> chosen = chosen();
    Host.requireJdkAndFonts();
    python.prepare();
    Path scratch = Files.createTempDirectory("fracepi");
    try {
      return run(chosen, scratch) ? 0 : 1;
    } finally {
      Disk.delete(scratch);
    }
  }

  private List<Path> chosen() throws IOException {
    if (notebooks.isEmpty()) {
      return Disk.list(Course.folder()).stream().filter(RunCommand::isNotebook).toList();
    }
    Set<String> names = new HashSet<>();
    for (Path notebook : notebooks) {
      if (!isNotebook(notebook)) {
        throw new SetupException(
            "There is no notebook "
                + notebook.toAbsolutePath()
                + ". Give the path of an .ipynb file.");
      }
      if (!names.add(stem(notebook))) {
        throw new SetupException(
            "Two notebooks are called "
                + notebook.getFileName()
                + ", and one's page would replace the other's. Run them with different --out"
                + " folders.");
      }
    }
    return notebooks;
  }

  private boolean run(List<Path> chosen, Path scratch) throws IOException {
    boolean allPassed = true;
    Map<String, String> titles = new LinkedHashMap<>();
    List<String> executed = new ArrayList<>();
    for (Path source : chosen) {
      System.out.println("Running " + source.getFileName());
      long start = System.nanoTime();
      Path result = scratch.resolve(source.getFileName().toString());
      Notebook notebook = execute(source, result);
      List<String> failures = notebook.failures();
      failures.forEach(failure -> System.err.println("  " + failure));
      System.out.println(
          "  "
              + (failures.isEmpty() ? "done" : "FAILED")
              + " in "
              + Duration.ofNanos(System.nanoTime() - start).toSeconds()
              + " s");
      allPassed &= failures.isEmpty();
      Disk.write(result, notebook.tidied());
      if (save && failures.isEmpty()) {
        Disk.write(source, notebook.tidied());
      }
      executed.add(pattern(result));
      titles.put(
          stem(source) + ".html", notebook.title().isEmpty() ? stem(source) : notebook.title());
    }
    python
        .module("nbconvert")
        .and(List.of("--to=html", "--output-dir", scratch))
        .and(executed)
        .output("Writing HTML");
    for (String page : titles.keySet()) {
      Handouts.write(scratch.resolve(page), out.resolve(page));
    }
    System.out.println("Wrote " + Handouts.writeIndex(out, titles).toAbsolutePath());
    return allPassed;
  }

  private Notebook execute(Path source, Path result) throws IOException {
    python
        .module("nbconvert")
        .with("FRACEPI_STILL", "1")
        .and(
            List.of(
                "--to=notebook",
                "--execute",
                "--allow-errors",
                "--ExecutePreprocessor.coalesce_streams=True",
                "--ExecutePreprocessor.kernel_name=" + KernelSpec.NAME,
                "--ExecutePreprocessor.record_timing=False",
                "--ExecutePreprocessor.startup_timeout=180",
                "--output-dir",
                result.getParent(),
                pattern(source)))
        .output("Running " + source);
    return new Notebook(result);
  }

  /** nbconvert reads its arguments as patterns. */
  private static String pattern(Path file) {
    return file.toAbsolutePath().toString().replaceAll("[*?\\[]", "[$0]");
  }

  private static boolean isNotebook(Path file) {
    return file.toString().endsWith(".ipynb") && Files.isRegularFile(file);
  }

  private static String stem(Path notebook) {
    return notebook.getFileName().toString().replaceFirst("\\.ipynb$", "");
  }
}

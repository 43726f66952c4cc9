package org.fracepi.launcher;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.internal.Platform;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The command line: {@code ./lab}, or {@code java -jar fracepi.jar}. */
@CommandLine.Command(
    name = "lab",
    description = "Sets up what is missing, then opens JupyterLab on the notebooks.",
    subcommands = {RunCommand.class, AssignCommand.class, NbgraderCommand.class})
public final class Launcher implements Callable<Integer> {
  private static final String IN_USE =
      " Windows locks the files of a running JupyterLab or kernel: stop it and try again.";

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = CommandLine.ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "The port (default: 8888, or the next free one).")
  private int port = 8888;

  @Option(names = "--no-browser", description = "Only print the address.")
  private boolean noBrowser;

  @Option(
      names = "--notebooks",
      paramLabel = "DIR",
      description = "Open this folder in place of the course.")
  @Nullable Path notebooks;

  private Launcher() {}

  /**
   * Runs a command and never returns. The exit status is 0 on success, 1 if the set-up or a
   * notebook fails, and 2 for wrong arguments; once JupyterLab has started, it is JupyterLab's.
   */
  public static void main(String[] arguments) {
    System.setProperty("java.awt.headless", "true");
    CommandLine line = new CommandLine(new Launcher());
    Objects.requireNonNull(line.getSubcommands().get(NbgraderCommand.NAME))
        .setUnmatchedOptionsArePositionalParams(true)
        .setStopAtPositional(true);
    System.exit(
        line.setExpandAtFiles(false)
            .setExecutionExceptionHandler(
                (failure, command, parsed) -> {
                  System.err.println("fracepi: " + explain(failure));
                  return 1;
                })
            .execute(arguments));
  }

  /**
   * Sets up what is missing, then runs JupyterLab until it is stopped.
   *
   * @return JupyterLab's exit status
   * @throws IOException if the environment or the notebooks cannot be written
   */
  @Override
  public Integer call() throws IOException {
    Course named = notebooks == null ? null : Course.in(notebooks);
    if (port < 1 || port > 65535) {
      throw new SetupException("There is no port " + port + ". Give one from 1024 to 65535.");
    }
    Host.requireJdkAndFonts();
    PythonEnvironment python = PythonEnvironment.prepareLab();
    Course course = named == null ? Course.find() : named;
    System.out.println("Opening JupyterLab on " + course.folder() + ". Press Ctrl-C to stop it.");
    // nbgrader's pages take the working folder for the course.
    Command lab = python.module("jupyterlab").in(course.root());
    // An empty token would turn the protection off; without one, Jupyter makes its own.
    if (System.getenv().getOrDefault("JUPYTER_TOKEN", "").isBlank()) {
      lab.without("JUPYTER_TOKEN");
    }
    return lab.and(
            List.of(
                "--ip=127.0.0.1",
                "--port=" + port,
                "--allow-root",
                "-y",
                "--ServerApp.root_dir=" + course.root(),
                "--FileContentsManager.preferred_dir=" + course.folder(),
                "--LabApp.default_url=" + course.firstPage(),
                "--ServerApp.open_browser=" + !noBrowser,
                "--LabApp.open_browser=" + !noBrowser,
                "--KernelSpecManager.allowed_kernelspecs=" + KernelSpec.NAME,
                "--MappingKernelManager.default_kernel_name=" + KernelSpec.NAME,
                "--LabApp.extension_manager=readonly",
                "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"))
        .inForeground();
  }

  @CommandLine.Command(
      name = "install",
      description = "Register the kernel in a Jupyter that you already have.")
  void install(@Mixin Destination destination) throws IOException {
    KernelSpec spec = destination.kernelSpec();
    spec.requireUsableFolder();
    Host.requireJdkAndFonts();
    Path jjava = PythonEnvironment.prepareJjava();
    if (destination.isForOthers()) {
      spec.installForAll(jjava);
    } else {
      spec.install(jjava);
    }
    System.out.println("The kernel '" + KernelSpec.NAME + "' is in " + spec.folder());
    System.out.println(
        "Sliders need the package jupyterlab_widgets in that Jupyter. To undo this, run 'uninstall'"
            + " with the same options.");
  }

  @CommandLine.Command(
      name = "uninstall",
      description = "Remove the kernel that install registered.")
  void uninstall(@Mixin Destination destination) throws IOException {
    KernelSpec spec = destination.kernelSpec();
    System.out.println((spec.uninstall() ? "Removed " : "There is no kernel in ") + spec.folder());
  }

  private static String explain(Exception failure) {
    if (failure instanceof java.nio.file.AccessDeniedException) {
      return "No permission to use "
          + failure.getMessage()
          + ". Work in a folder of your own, or choose one with FRACEPI_HOME, --out or --prefix."
          + (Host.PLATFORM == Platform.WINDOWS ? IN_USE : "");
    }
    if (failure instanceof java.nio.file.FileAlreadyExistsException) {
      return failure.getMessage()
          + " is a file, and a folder is needed there. Choose another name.";
    }
    if (failure instanceof InvalidPathException) {
      return failure.getMessage() + ". " + Host.PLATFORM.adviceOnLetters();
    }
    if (failure.getClass() == FileSystemException.class && Host.PLATFORM == Platform.WINDOWS) {
      return String.valueOf(failure.getMessage()).strip() + IN_USE;
    }
    return failure instanceof SetupException || failure instanceof NoAnswerException
        ? String.valueOf(failure.getMessage())
        : failure.toString();
  }
}

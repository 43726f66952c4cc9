package org.fracepi.launcher;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

/** Runs nbgrader with our kernel. Its first use installs it. */
@CommandLine.Command(
    name = NbgraderCommand.NAME,
    description = "Release and mark assignments with nbgrader, which the first use installs.")
final class NbgraderCommand implements Callable<Integer> {
  static final String NAME = "nbgrader";

  @Parameters(paramLabel = "ARGUMENT", description = "For nbgrader, such as: autograde outbreak")
  private List<String> arguments = new ArrayList<>();

  /**
   * Runs nbgrader in the current folder.
   *
   * @return nbgrader's exit status
   * @throws IOException if the environment cannot be written
   */
  @Override
  public Integer call() throws IOException {
    Host.requireJdkAndFonts();
    PythonEnvironment python = PythonEnvironment.prepareLab();
    python.addNbgrader();
    return python.module(NAME).and(arguments).inForeground();
  }
}

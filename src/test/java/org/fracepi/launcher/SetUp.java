package org.fracepi.launcher;

import java.io.IOException;

/** Does the launcher's set-up and no more, for the home that the tests share. */
final class SetUp {
  private SetUp() {}

  public static void main(String[] arguments) throws IOException {
    PythonEnvironment.prepareLab();
  }
}

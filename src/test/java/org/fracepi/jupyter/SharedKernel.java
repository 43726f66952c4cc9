package org.fracepi.jupyter;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.fracepi.Kernel;
import org.fracepi.Lab;

/** One kernel for the tests that need none of their own. It ends with the JVM that started it. */
final class SharedKernel {
  private static Kernel kernel;

  private SharedKernel() {}

  /** The kernel, in which m is the built-in sir. */
  static synchronized Kernel get() throws IOException {
    if (kernel == null) {
      Path folder = Files.createTempDirectory(Lab.ROOT.resolve("target"), "kernel");
      kernel = new Kernel(start -> start.directory(folder.toFile()));
      Runtime.getRuntime().addShutdownHook(new Thread(kernel.process::destroyForcibly));
      kernel.execute("var m = builtIn(\"sir\");");
    }
    return kernel;
  }
}

package org.fracepi.launcher;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which Jupyter a kernel goes into. The options are those of {@code jupyter kernelspec}. */
final class Destination {
  @Option(names = "--user", description = "For this user, in any Jupyter (the default).")
  private boolean user;

  @Option(names = "--sys-prefix", description = "In the environment of the jupyter on the PATH.")
  private boolean sysPrefix;

  @Option(
      names = "--prefix",
      paramLabel = "DIR",
      description = "In DIR/share/jupyter; /usr/local serves all users.")
  private @Nullable Path prefix;

  boolean isForOthers() {
    return sysPrefix || prefix != null;
  }

  KernelSpec kernelSpec() {
    if (Stream.of(user, sysPrefix, prefix != null).filter(given -> given).count() > 1) {
      throw new SetupException("Give only one of --user, --sys-prefix and --prefix.");
    }
    Path root = sysPrefix ? Host.jupyterPrefix() : prefix;
    return new KernelSpec(
        root == null ? Host.PLATFORM.jupyterData(System.getenv()) : root.resolve("share/jupyter"));
  }
}

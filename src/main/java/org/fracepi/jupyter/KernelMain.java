package org.fracepi.jupyter;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.dflib.jjava.jupyter.channels.JupyterConnection;
import org.dflib.jjava.jupyter.channels.ShellChannel;
import org.dflib.jjava.jupyter.channels.ShellReplyEnvironment;
import org.dflib.jjava.jupyter.kernel.BaseKernel;
import org.dflib.jjava.jupyter.kernel.KernelConnectionProperties;
import org.dflib.jjava.jupyter.messages.MessageContext;
import org.fracepi.support.Resources;

/**
 * Starts JJava's kernel as its own main class does, but with our answers to Jupyter's requests. An
 * extension cannot reach the connection.
 */
public final class KernelMain {
  private static final String JJAVA = "org.dflib.jjava.";

  /** JJava sleeps 50 ms between messages, which would make a slider lag. */
  private static final long POLL_MILLISECONDS = 10;

  private KernelMain() {}

  /**
   * Runs the kernel. Takes Jupyter's connection file, or {@code --rehearse} to load the classes and
   * leave.
   *
   * @throws Exception if the file cannot be read or the connection cannot be made
   * @hidden
   */
  public static void main(String[] arguments) throws Exception {
    System.setProperty("java.util.logging.config.class", "java.lang.Object");
    Thread warmUp = WarmUp.start();
    BaseKernel kernel = build();
    StopButton stop = new StopButton(kernel);
    kernel.onStartup();
    Cells cells = new Cells(kernel);
    if (arguments[0].equals("--rehearse")) {
      WarmUp.rehearse(kernel, cells);
      warmUp.join();
      System.exit(0);
    }
    JupyterConnection connection =
        new Connection(KernelConnectionProperties.parse(Files.readString(Path.of(arguments[0]))));
    Requests.answer(connection, kernel, cells, stop);
    leaveWithParent();
    connection.connect();
    connection.waitUntilClose();
    // A cell that ignored its interrupt must not keep the process alive.
    System.exit(0);
  }

  private static BaseKernel build() {
    Object builder = Reflection.call(JJAVA + "kernel.JavaKernel", "builder");
    Reflection.call(builder, "name", "fracepi");
    Reflection.call(builder, "version", version());
    Object time = Reflection.create(JJAVA + "kernel.magics.TimeMagic");
    Reflection.call(builder, "lineMagic", "time", time);
    Reflection.call(builder, "cellMagic", "time", time);
    Reflection.call(
        builder, "lineMagic", "load", Reflection.create(JJAVA + "kernel.magics.LoadMagic"));
    Reflection.call(
        builder,
        "lineMagic",
        "classpath",
        Reflection.create(JJAVA + "kernel.magics.ClasspathMagic"));
    Reflection.call(
        builder,
        "lineMagic",
        "maven",
        Reflection.create(
            JJAVA + "maven.magics.MavenMagic",
            Reflection.create(JJAVA + "maven.MavenDependencyResolver")));
    return (BaseKernel) Reflection.call(builder, "build");
  }

  private static String version() {
    return Resources.text("/META-INF/maven/org.fracepi/fracepi/pom.properties")
        .replaceFirst("(?s).*version=(\\S+).*", "$1");
  }

  /** A server that is killed cannot shut its kernels down. */
  private static void leaveWithParent() {
    String parent = System.getenv("JPY_PARENT_PID");
    ProcessHandle.current()
        .parent()
        .filter(handle -> String.valueOf(handle.pid()).equals(parent))
        .map(ProcessHandle::onExit)
        .ifPresent(KernelMain::exitAfter);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Nothing follows the exit.
  private static void exitAfter(CompletableFuture<ProcessHandle> parentExit) {
    parentExit.thenRun(() -> System.exit(0));
  }

  private static final class Connection extends JupyterConnection {
    Connection(KernelConnectionProperties properties)
        throws java.security.GeneralSecurityException {
      super(properties);
      Reflection.write(ShellChannel.class, "sleep", shell, POLL_MILLISECONDS);
    }

    @Override
    public ShellReplyEnvironment prepareReplyEnv(ShellChannel channel, MessageContext context) {
      return new Replies(channel, stdin, iopub, context);
    }
  }
}

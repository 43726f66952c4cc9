package org.fracepi.jupyter;

import java.net.BindException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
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
   * leave. If it cannot start, it exits with status 1 and the reason.
   *
   * @throws Exception never; the released signature declares it
   * @hidden
   */
  public static void main(String[] arguments) throws Exception {
    // Without an exit, a half-made connection or a cell that ignored its interrupt would keep the
    // process alive.
    try {
      run(arguments[0]);
      System.exit(0);
    } catch (BindException taken) {
      System.err.println("fracepi: " + taken.getMessage());
    } catch (Exception | Error failure) {
      System.err.println("fracepi: The kernel could not start.");
      failure.printStackTrace(System.err);
    }
    System.exit(1);
  }

  private static void run(String argument) throws Exception {
    System.setProperty("java.util.logging.config.class", "java.lang.Object");
    Thread warmUp = WarmUp.start();
    BaseKernel kernel = build();
    StopButton stop = new StopButton(kernel);
    kernel.onStartup();
    Cells cells = new Cells(kernel);
    if (argument.equals("--rehearse")) {
      WarmUp.rehearse(kernel, cells);
      warmUp.join();
      return;
    }
    var address = KernelConnectionProperties.parse(Files.readString(Path.of(argument)));
    JupyterConnection connection = new Connection(address);
    Requests.answer(connection, kernel, cells, stop);
    leaveWithParent();
    try {
      connection.connect();
    } catch (RuntimeException refused) {
      throw new BindException(
          ("The kernel cannot listen on %s at all of the ports %d, %d, %d, %d and %d (%s). Start it"
                  + " again, and Jupyter will choose others.")
              .formatted(
                  address.getIp(),
                  address.getShellPort(),
                  address.getControlPort(),
                  address.getIopubPort(),
                  address.getStdinPort(),
                  address.getHbPort(),
                  refused.toString().replaceFirst(".*: ", "")));
    }
    connection.waitUntilClose();
  }

  private static BaseKernel build() {
    Object builder = Reflection.call(JJAVA + "kernel.JavaKernel", "builder");
    Reflection.call(builder, "name", "fracepi");
    Reflection.call(builder, "version", version());
    Object time = Reflection.create(JJAVA + "kernel.magics.TimeMagic");
    Object resolver = Reflection.create(JJAVA + "maven.MavenDependencyResolver");
    Reflection.call(builder, "cellMagic", "time", time);
    Map.of(
            "time", time,
            "load", Reflection.create(JJAVA + "kernel.magics.LoadMagic"),
            "classpath", Reflection.create(JJAVA + "kernel.magics.ClasspathMagic"),
            "maven", Reflection.create(JJAVA + "maven.magics.MavenMagic", resolver))
        .forEach((name, magic) -> Reflection.call(builder, "lineMagic", name, magic));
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

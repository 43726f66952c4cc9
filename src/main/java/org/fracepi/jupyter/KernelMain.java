package org.fracepi.jupyter;

import java.io.File;
import java.net.BindException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import org.dflib.jjava.jupyter.channels.JupyterConnection;
import org.dflib.jjava.jupyter.channels.Loop;
import org.dflib.jjava.jupyter.channels.ShellChannel;
import org.dflib.jjava.jupyter.channels.ShellReplyEnvironment;
import org.dflib.jjava.jupyter.kernel.BaseKernel;
import org.dflib.jjava.jupyter.kernel.KernelConnectionProperties;
import org.dflib.jjava.jupyter.messages.MessageContext;
import org.fracepi.support.internal.Platform;
import org.jspecify.annotations.Nullable;

/**
 * Starts JJava's kernel as its own main class does, but with our answers to Jupyter's requests. An
 * extension cannot reach the connection.
 */
public final class KernelMain {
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
    BaseKernel kernel = KernelAssembly.build();
    StopButton stop = new StopButton(kernel);
    KernelImports.takeOverFrom(kernel);
    kernel.onStartup();
    Cells cells = new Cells(kernel);
    if (argument.equals("--rehearse")) {
      WarmUp.rehearse(kernel, cells);
      warmUp.join();
      return;
    }
    Path file = Platform.current().connectionFile(argument, System.getenv());
    var address = KernelConnectionProperties.parse(Files.readString(file));
    Connection connection = new Connection(address);
    Requests.answer(connection, kernel, cells, stop);
    server(System.getenv("JPY_PARENT_PID"), File.separatorChar == '\\')
        .map(ProcessHandle::onExit)
        .ifPresent(KernelMain::exitAfter);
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
    connection.pollSooner();
    connection.waitUntilClose();
  }

  /**
   * The process with which the kernel ends, since a server that is killed cannot shut it down.
   * Jupyter announces itself, unless the kernel is meant to outlive it: by its id, or on Windows by
   * a handle, which Java cannot read.
   */
  static Optional<ProcessHandle> server(@Nullable String announced, boolean asHandle) {
    return ProcessHandle.current()
        .parent()
        .filter(
            parent ->
                announced != null && (asHandle || announced.equals(String.valueOf(parent.pid()))));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Nothing follows the exit.
  private static void exitAfter(CompletableFuture<ProcessHandle> parentExit) {
    parentExit.thenRun(() -> System.exit(0));
  }

  private static final class Connection extends JupyterConnection {
    Connection(KernelConnectionProperties properties)
        throws java.security.GeneralSecurityException {
      super(properties);
    }

    /** Gives the shell's loop a last task, which is the same loop with a shorter sleep. */
    void pollSooner() {
      Loop loop = (Loop) Reflection.read(ShellChannel.class, "ioloop", shell);
      var answerNext = (LongSupplier) Reflection.read(Loop.class, "loopBody", loop);
      loop.doNext(
          () -> {
            while (!loop.isInterrupted()
                && (Boolean) Reflection.read(Loop.class, "running", loop)
                && answerNext.getAsLong() >= 0) {
              LockSupport.parkNanos(POLL_MILLISECONDS * 1_000_000);
            }
          });
    }

    @Override
    public ShellReplyEnvironment prepareReplyEnv(ShellChannel channel, MessageContext context) {
      return new Replies(channel, stdin, iopub, context);
    }
  }
}

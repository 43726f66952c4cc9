package org.fracepi.data;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.fracepi.data.internal.parsing.TableFile;
import org.fracepi.support.Interrupts;
import org.fracepi.support.Numbers;
import org.fracepi.support.Progress;
import org.fracepi.support.UserFiles;

/** Fetches an http(s) address into a file, within a time limit and the size limit. */
final class Download {
  private static final long POLL_MILLIS = 50;

  private final Path target;
  private volatile long announcedBytes = -1;
  private volatile int status;

  private Download(Path target) {
    this.target = target;
  }

  static void fetch(URI address, Path target, Duration timeout) throws IOException {
    new Download(target).run(address, timeout);
  }

  private void run(URI address, Duration timeout) throws IOException {
    long start = System.nanoTime();
    Future<?> response =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .followRedirects(HttpClient.Redirect.NORMAL)
            .build()
            .sendAsync(HttpRequest.newBuilder(address).build(), this::receive);
    try (var progress = new Progress("Downloading")) {
      boolean done;
      do {
        done = await(response);
        if (status != 0 && status != 200) {
          throw new IllegalArgumentException(
              "The server answered with status " + status + ". Check the address in a browser.");
        }
        long received = Files.size(target);
        UserFiles.requireAtMost(
            "The download", Math.max(received, announcedBytes), TableFile.MOST_BYTES);
        if (!done && Duration.ofNanos(System.nanoTime() - start).compareTo(timeout) > 0) {
          throw new IllegalArgumentException(
              "The download timed out after "
                  + Numbers.format((double) timeout.toMillis() / 1000)
                  + " s. Try again, or allow longer with"
                  + " readOptions().timeout(Duration.ofMinutes(10)).");
        }
        progress.update(announcedBytes > 0 ? (double) received / (double) announcedBytes : 0);
      } while (!done);
    } finally {
      response.cancel(true);
    }
  }

  private HttpResponse.BodySubscriber<Path> receive(HttpResponse.ResponseInfo info) {
    announcedBytes = info.headers().firstValueAsLong("Content-Length").orElse(-1);
    status = info.statusCode();
    // Without CREATE, an answer that comes after the time-out cannot leave a file behind.
    return HttpResponse.BodySubscribers.ofFile(target, StandardOpenOption.WRITE);
  }

  private static boolean await(Future<?> response) {
    try {
      response.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
      return true;
    } catch (TimeoutException e) {
      return false;
    } catch (InterruptedException e) {
      throw Interrupts.stopped();
    } catch (ExecutionException e) {
      throw new IllegalArgumentException(
          "The download failed ("
              + e.getCause()
              + "). Check the address and the connection, or save"
              + " the file from a browser and give its path.",
          e);
    }
  }
}

package org.fracepi.data;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fracepi.support.Interrupts;
import org.fracepi.support.Numbers;
import org.fracepi.support.Progress;
import org.fracepi.support.UserFiles;
import org.fracepi.support.internal.text.table.TableFile;
import org.jspecify.annotations.Nullable;

/** Fetches an http(s) address into a file, within a time limit and the size limit. */
final class Download {
  private static final long POLL_MILLIS = 50;
  private static final Pattern CHARSET =
      Pattern.compile("charset\\s*=\\s*[\"']?([a-z0-9][-\\w.:]*)");

  /** What servers mean by these names, as browsers read them. */
  private static final Map<String, String> SUPERSETS =
      Map.of(
          "iso-8859-1",
          "windows-1252",
          "us-ascii",
          "utf-8",
          "gb2312",
          "GB18030",
          "shift_jis",
          "windows-31j",
          "euc-kr",
          "x-windows-949");

  private final Path target;
  private volatile String contentType = "";
  private volatile long announcedBytes = -1;
  private volatile int status;

  private Download(Path target) {
    this.target = target;
  }

  /** Returns the encoding that the server declares, if any. A body in gzip stays packed. */
  static @Nullable Charset fetch(URI address, Path target, Duration timeout) throws IOException {
    var download = new Download(target);
    download.run(address, timeout);
    Matcher declared = CHARSET.matcher(download.contentType.toLowerCase(Locale.ROOT));
    if (!declared.find()) {
      return null;
    }
    String name = SUPERSETS.getOrDefault(declared.group(1), declared.group(1));
    return Charset.isSupported(name) ? Charset.forName(name) : null;
  }

  private void run(URI address, Duration timeout) throws IOException {
    long start = System.nanoTime();
    Future<?> response =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .followRedirects(HttpClient.Redirect.NORMAL)
            .build()
            .sendAsync(
                HttpRequest.newBuilder(address).header("Accept-Encoding", "gzip").build(),
                this::receive);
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
    contentType = info.headers().firstValue("Content-Type").orElse("");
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

package org.fracepi.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class DownloadTest {
  private static final ReadOptions NONE = ReadOptions.defaults();
  private static final byte[] CSV = "day,cases\n0,5\n1,8\n".getBytes(UTF_8);

  private HttpServer server;

  @BeforeEach
  void start() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
    server.start();
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  @Test
  void anAddressIsReadThroughARedirect() {
    serve(
        "/cases.csv",
        exchange -> {
          exchange.sendResponseHeaders(200, CSV.length);
          exchange.getResponseBody().write(CSV);
          exchange.close();
        });
    String address =
        serve(
            "/moved",
            exchange -> {
              exchange.getResponseHeaders().add("Location", "/cases.csv");
              exchange.sendResponseHeaders(302, -1);
              exchange.close();
            });
    assertThat(Cases.counts(CaseFiles.read(address, NONE), "cases")).containsExactly(5, 8);
  }

  @Test
  void gzipAndADeclaredEncodingAreHonoured() {
    String address =
        serve(
            "/packed",
            exchange -> {
              exchange.getResponseHeaders().add("Content-Encoding", "gzip");
              exchange.getResponseHeaders().add("Content-Type", "text/csv; Charset=\"KOI8-R\"");
              exchange.sendResponseHeaders(200, 0);
              try (var out = new GZIPOutputStream(exchange.getResponseBody())) {
                out.write("day,city\n0,Омск\n".getBytes(Charset.forName("KOI8-R")));
              }
            });
    assertThat(CaseFiles.read(address, NONE).getString(0, "city")).isEqualTo("Омск");
    assertThat(CaseFiles.read(address, NONE.encoding("windows-1251")).getString(0, "city"))
        .isEqualTo("пНУЛ");
  }

  @Test
  void aFailureGivesItsStatusAndHidesTheQuery() {
    String address =
        serve(
            "/gone",
            exchange -> {
              exchange.sendResponseHeaders(404, -1);
              exchange.close();
            });
    assertThatThrownBy(() -> CaseFiles.read(address + "?key=secret", NONE))
        .hasMessageContainingAll("404", address)
        .hasMessageNotContaining("secret");
  }

  @Test
  void silenceTimesOutBeforeOrDuringTheAnswer() {
    String silent = serve("/silent", exchange -> {});
    String stalled =
        serve(
            "/stalled",
            exchange -> {
              exchange.sendResponseHeaders(200, 0);
              exchange.getResponseBody().write(CSV);
              exchange.getResponseBody().flush();
            });
    for (String address : List.of(silent, stalled)) {
      assertThatThrownBy(() -> CaseFiles.read(address, NONE.timeout(Duration.ofMillis(400))))
          .hasMessageContaining("timed out after 0.4 s");
    }
  }

  @Test
  void aDownloadCutShortIsNotRead() {
    String address =
        serve(
            "/cut",
            exchange -> {
              exchange.sendResponseHeaders(200, 1000);
              exchange.getResponseBody().write(CSV);
              exchange.getResponseBody().flush();
              throw new IOException("Drops the connection.");
            });
    assertThatThrownBy(() -> CaseFiles.read(address, NONE)).hasMessageContaining("download failed");
  }

  @Test
  void anAnnouncedSizeOverTheLimitIsRefused() {
    String address =
        serve(
            "/large",
            exchange -> {
              exchange.sendResponseHeaders(200, 1L << 30);
              exchange.getResponseBody().flush();
            });
    assertThatThrownBy(() -> CaseFiles.read(address, NONE)).hasMessageContaining("limit is 256 MB");
  }

  private String serve(String path, HttpHandler handler) {
    server.createContext(path, handler);
    return "http://127.0.0.1:" + server.getAddress().getPort() + path;
  }
}

package org.fracepi.support;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** Reads the files that are packed in the jar. */
public final class Resources {
  private Resources() {}

  /**
   * Returns the bytes at a path below org/fracepi, or from the jar's root if it starts with a
   * slash.
   *
   * @throws NullPointerException if the jar has no such file
   * @throws UncheckedIOException if it cannot be read
   */
  public static byte[] bytes(String path) {
    try (InputStream in =
        Resources.class.getResourceAsStream(path.startsWith("/") ? path : "/org/fracepi/" + path)) {
      return Objects.requireNonNull(in, () -> path + " is missing from the jar").readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Returns the UTF-8 text of a file, which is named as for {@link #bytes}.
   *
   * @throws NullPointerException if the jar has no such file
   * @throws UncheckedIOException if it cannot be read
   */
  public static String text(String path) {
    return new String(bytes(path), StandardCharsets.UTF_8);
  }
}

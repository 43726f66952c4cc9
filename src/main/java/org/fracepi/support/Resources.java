package org.fracepi.support;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.JarURLConnection;
import java.net.URI;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;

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
    try (InputStream in = Resources.class.getResourceAsStream(absolute(path))) {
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

  /**
   * Returns the sorted names of the files in the folder of a file, which is named as for {@link
   * #bytes}. A jar need not list its folders, so a folder cannot be asked for itself.
   *
   * @throws NullPointerException if the jar has no such file
   * @throws UncheckedIOException if it cannot be read
   */
  public static List<String> namesBeside(String path) {
    URL file =
        Objects.requireNonNull(
            Resources.class.getResource(absolute(path)), () -> path + " is missing from the jar");
    try {
      if (file.openConnection() instanceof JarURLConnection packed) {
        String folder = packed.getEntryName().replaceFirst("[^/]*$", "");
        return packed.getJarFile().stream()
            .map(ZipEntry::getName)
            .filter(name -> name.startsWith(folder) && !name.endsWith("/"))
            .map(name -> name.substring(folder.length()))
            .filter(name -> !name.contains("/"))
            .sorted()
            .toList();
      }
      try (Stream<Path> files =
          Files.list(Path.of(URI.create(file.toString())).resolveSibling(""))) {
        return files
            .filter(Files::isRegularFile)
            .map(each -> each.getFileName().toString())
            .sorted()
            .toList();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String absolute(String path) {
    return path.startsWith("/") ? path : "/org/fracepi/" + path;
  }
}

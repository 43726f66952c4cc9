package org.fracepi.release;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The records of each release, in a folder named for its format version. They never change. */
final class Released {
  private Released() {}

  /** The files whose names end so, from every release. */
  static List<Path> files(String ending) throws IOException {
    try (Stream<Path> all = Files.walk(Path.of("src/test/resources/released"))) {
      return all.filter(file -> file.toString().endsWith(ending)).sorted().toList();
    }
  }

  static List<String> lines(String ending) throws IOException {
    StringBuilder text = new StringBuilder();
    for (Path file : files(ending)) {
      text.append(Files.readString(file));
    }
    return text.toString().lines().toList();
  }
}

package org.fracepi.launcher;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * The files beside some notebooks. Only those that a notebook names go to students with it: the
 * rest may be next week's solutions or last year's marks.
 */
final class Attachments {
  private static final int DEEPEST = 5;

  private final Path folder;

  /** Paths within the folder, with slashes. */
  private final List<String> names = new ArrayList<>();

  /** Lists what is in a folder, but for hidden files and one folder that may lie within it. */
  Attachments(Path folder, Path except) throws IOException {
    this.folder = folder;
    add("", except, DEEPEST);
  }

  /** The data, pictures and exercises' keys that this text refers to. Never a notebook. */
  Map<String, byte[]> namedIn(String text) throws IOException {
    Map<String, byte[]> named = new TreeMap<>();
    for (String name : names) {
      if (!name.endsWith(".ipynb") && (hasPath(text, name) || hasExercise(text, name))) {
        named.put(name, Files.readAllBytes(folder.resolve(name)));
      }
    }
    return named;
  }

  /** The names of the other files. A folder that holds only such files stands for them. */
  List<String> otherThan(Set<String> taken) {
    return names.stream()
        .filter(name -> !taken.contains(name))
        .map(
            name -> {
              String top = name.substring(0, name.indexOf('/') + 1);
              return taken.stream().anyMatch(each -> each.startsWith(top)) ? name : top;
            })
        .distinct()
        .toList();
  }

  private void add(String within, Path except, int depth) throws IOException {
    for (Path path : Disk.list(folder.resolve(within))) {
      String name = path.getFileName().toString();
      if (name.startsWith(".")
          || (Files.exists(except) && Files.exists(path) && Files.isSameFile(path, except))) {
        continue;
      }
      if (Files.isRegularFile(path)) {
        names.add(within + name);
      } else if (Files.isDirectory(path) && depth > 1) {
        add(within + name + "/", except, depth - 1);
      }
    }
  }

  /** In quotes, as a link's target, or after a magic such as %load. A mention in prose is none. */
  private static boolean hasPath(String text, String name) {
    String spelt = Pattern.quote(name) + "|" + Pattern.quote(name.replace(" ", "%20"));
    return Pattern.compile(
            "(?m)(?:[\"']|]\\(<?|^%+\\w+ +)(?:\\./)?(?:" + spelt + ")(?:[\"')>#]| \"| *$)")
        .matcher(text)
        .find();
  }

  private static boolean hasExercise(String text, String name) {
    return name.matches("exercises/[^/]+\\.txt")
        && text.contains(
            "\"" + name.substring("exercises/".length(), name.length() - "txt".length()));
  }
}

package org.fracepi.support;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** Helps with a mistyped name. */
public final class Suggestions {
  private static final int MOST_LISTED = 20;

  private Suggestions() {}

  /** Returns a sentence that offers the nearest known name, or else lists them. */
  public static String forName(String typed, Collection<String> known) {
    return nearest(typed, known)
        .map(name -> "Did you mean '" + name + "'?")
        .orElseGet(() -> "Choose from: " + list(known) + ".");
  }

  /** Returns the known name that differs by case or by a slip or two, if there is one. */
  public static Optional<String> nearest(String typed, Collection<String> known) {
    int allowed = Math.min(2, (typed.length() + 1) / 3);
    String wanted = typed.toLowerCase(Locale.ROOT);
    String best = null;
    for (String name : known) {
      if (allowed >= 0
          && Math.abs(name.length() - typed.length()) <= allowed
          && name.length() < 100) {
        int distance = distance(wanted, name.toLowerCase(Locale.ROOT));
        if (distance <= allowed) {
          best = name;
          allowed = distance - 1;
        }
      }
    }
    return Optional.ofNullable(best);
  }

  /** Returns the names with commas between, cut short if they are many. */
  public static String list(Collection<String> names) {
    return names.stream().limit(MOST_LISTED).collect(Collectors.joining(", "))
        + (names.size() > MOST_LISTED ? ", …" : "");
  }

  /** Edits between two words, where swapping neighbours counts as one. */
  private static int distance(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(replace, 1 + Math.min(cost[i - 1][j], cost[i][j - 1]));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}

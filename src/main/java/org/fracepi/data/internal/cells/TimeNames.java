package org.fracepi.data.internal.cells;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Recognises the column that holds the time by its name, in a few languages. */
public final class TimeNames {
  private static final String UNIT = "(\\W+\\p{L}+\\W*)?";
  private static final List<Pattern> BY_RANK =
      Stream.of(
              "date|dates|datum|fecha",
              "(.*[\\W_])?(date|datum|fecha|daterep|datetime|timestamp)([\\W_].*)?|(melde|ref)datum",
              "(days?|t|time|dias?|giorno|giorni|jours?|tage?)"
                  + UNIT
                  + "|days?[\\W_]?(number|no|since).*",
              "data")
          .map(Pattern::compile)
          .toList();

  private TimeNames() {}

  /** Returns the index of the name that most surely means a date or a day, or -1. */
  public static int best(List<String> names) {
    List<String> folded = names.stream().map(CellText::folded).toList();
    for (Pattern pattern : BY_RANK) {
      for (int i = 0; i < folded.size(); i++) {
        // In Italian and Portuguese "data" is the date, and comes first.
        if (pattern.matcher(folded.get(i)).matches() && (i == 0 || !folded.get(i).equals("data"))) {
          return i;
        }
      }
    }
    return -1;
  }
}

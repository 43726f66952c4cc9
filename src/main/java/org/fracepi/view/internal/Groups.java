package org.fracepi.view.internal;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.fracepi.expression.Names;
import org.fracepi.model.Model;

/** What a chart draws of a model with groups: totals, or a quantity such as I[a] in each group. */
public final class Groups {
  private static final Pattern ENTRY =
      Pattern.compile("(\\p{L}[\\p{L}\\p{N}_]*+)\\s*\\[([^\\[\\]]*)]");
  private static final Pattern INDEX =
      Pattern.compile("\\s*(\\p{L})\\s*(?:([-+])\\s*(\\d{1,4}))?\\s*");

  private Groups() {}

  /** The names, with an array in place of its entries. */
  public static List<String> totals(List<String> names) {
    return names.stream().map(Names::array).distinct().toList();
  }

  /** The name of a group in a legend, where a bare number would not explain itself. */
  public static String label(String group) {
    return Character.isDigit(group.charAt(0)) ? "group " + group : group;
  }

  /**
   * A quantity with a free index, written out for each group; empty for any other. A group is left
   * out where a shifted index would pass the first or the last.
   */
  public static Map<String, String> each(Model model, String quantity) {
    Set<String> free = new LinkedHashSet<>();
    ENTRY
        .matcher(quantity)
        .results()
        .flatMap(entry -> subscripts(model, entry))
        .map(INDEX::matcher)
        .filter(index -> index.matches() && isFree(model, quantity, index.group(1)))
        .forEach(index -> free.add(index.group(1)));
    if (free.size() > 1) {
      throw new IllegalArgumentException(
          "'%s' has the free indices %s, and a chart can run over one. Name a group for the others, or sum over them."
              .formatted(quantity, String.join(" and ", free)));
    }
    Map<String, String> each = new LinkedHashMap<>();
    for (String letter : free) {
      for (int k = 0; k < model.groups().size(); k++) {
        String written = inGroup(model, quantity, letter, k);
        if (!written.isEmpty()) {
          each.put(model.groups().get(k), written);
        }
      }
    }
    return each;
  }

  /** The quantities, with each that has a free index written out for every group. */
  public static List<String> writtenOut(Model model, List<String> quantities) {
    return quantities.stream()
        .flatMap(
            quantity -> {
              Map<String, String> each = each(model, quantity);
              return each.isEmpty() ? Stream.of(quantity) : each.values().stream();
            })
        .toList();
  }

  private static Stream<String> subscripts(Model model, MatchResult entry) {
    return model.rank(entry.group(1)) == 0
        ? Stream.empty()
        : Stream.of(entry.group(2).split(",", -1));
  }

  private static boolean isFree(Model model, String quantity, String letter) {
    return !model.groups().contains(letter)
        && !Pattern.compile("(sum|Σ|∑)\\s*\\(\\s*" + letter + "\\s*,").matcher(quantity).find();
  }

  /** Empty if the group lacks a neighbour that the quantity needs. */
  private static String inGroup(Model model, String quantity, String letter, int group) {
    StringBuilder written = new StringBuilder();
    Matcher entry = ENTRY.matcher(quantity);
    while (entry.find()) {
      String[] subscripts = subscripts(model, entry).map(String::strip).toArray(String[]::new);
      for (int k = 0; k < subscripts.length; k++) {
        Matcher index = INDEX.matcher(subscripts[k]);
        if (index.matches() && index.group(1).equals(letter)) {
          int place =
              group
                  + (index.group(2) == null
                      ? 0
                      : Integer.parseInt(index.group(2) + index.group(3)));
          if (place < 0 || place >= model.groups().size()) {
            return "";
          }
          subscripts[k] = model.groups().get(place);
        }
      }
      if (subscripts.length > 0) {
        entry.appendReplacement(
            written, Matcher.quoteReplacement(Names.entry(entry.group(1), List.of(subscripts))));
      }
    }
    return entry.appendTail(written).toString();
  }
}

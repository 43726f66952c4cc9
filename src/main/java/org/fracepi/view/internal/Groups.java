package org.fracepi.view.internal;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.fracepi.expression.IndexParser;
import org.fracepi.expression.Names;
import org.fracepi.model.Model;

/** What a chart draws of a model with groups: totals, or a quantity such as I[a] in each group. */
public final class Groups {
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
    return IndexParser.inEachGroup(quantity, model.groups(), name -> model.rank(name) > 0);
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
}

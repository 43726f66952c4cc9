package org.fracepi.view.internal;

import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import org.fracepi.expression.Names;
import org.fracepi.model.Model;

/** A model's populations as a reader counts them: all groups together, and people first. */
public final class Populations {
  private static final Pattern PEOPLE =
      Pattern.compile("(?i)\\b(human|people|person|wom[ae]n|m[ae]n\\b)");
  private static final Pattern HOSTS = Pattern.compile("(?i)\\bhost");
  private static final Pattern OF_PEOPLE = Pattern.compile("\\p{Lu}_?[hHp]\\d?");
  private static final Pattern VECTORS =
      Pattern.compile("(?i)\\b(vector|mosquito|tick|fl(y|ies)\\b|snail|bats?\\b)|^\\p{L}_?[vm]\\b");

  private Populations() {}

  /**
   * Each as its compartments or arrays. The equations do not say who the people are, so the names
   * and descriptions do; failing that, they are those whom the model divides most finely.
   */
  public static List<List<String>> of(Model model) {
    return model.populations().stream()
        .map(members -> members.stream().map(Names::array).distinct().toList())
        .distinct()
        .sorted(
            Comparator.<List<String>>comparingInt(members -> rank(model, members))
                .thenComparingInt(members -> -members.size()))
        .toList();
  }

  private static int rank(Model model, List<String> members) {
    List<String> titles = members.stream().map(name -> Labels.title(model, name)).toList();
    if (members.size() == 1) {
      return 4; // A reservoir or a counter, whatever its description mentions.
    }
    if (titles.stream().allMatch(VECTORS.asPredicate())) {
      return 3;
    }
    if (titles.stream().anyMatch(PEOPLE.asPredicate())) {
      return 0;
    }
    return titles.stream().anyMatch(HOSTS.asPredicate())
            || members.stream().allMatch(OF_PEOPLE.asMatchPredicate())
        ? 1
        : 2;
  }
}

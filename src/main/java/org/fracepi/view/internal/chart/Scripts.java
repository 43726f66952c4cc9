package org.fracepi.view.internal.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds the subscripts and powers in a label: τ_ap, x_{max}, day^α and e^(−t). An underscore counts
 * only after a lone letter or before a brace, so that a word such as new_cases stays as it is.
 */
public final class Scripts {
  /** Where a run of text stands. */
  public enum Level {
    BASE,
    BELOW,
    ABOVE
  }

  /** Text at one level. */
  public record Run(String text, Level level) {
    String marked() {
      return level == Level.BASE ? text : level == Level.BELOW ? "_" + text : "^(" + text + ")";
    }
  }

  private static final Pattern SCRIPT =
      Pattern.compile(
          "(?<=\\S)_\\{([^{}]+)}"
              + "|(?<=\\p{L})(?<![\\p{L}_]\\p{L})_([\\p{L}\\d]+(?:_[\\p{L}\\d]+){0,20})"
              + "|(?<=\\S)\\^(?:\\{([^{}]+)}|\\(([^()]+)\\)"
              + "|([-−]?\\d+(?:\\.\\d+)?|[-−]?\\p{L}[\\p{L}\\p{N}]*))");
  private static final String LOWERED = "0123456789aehijklmnoprstuvxβγρφχ";
  private static final String AS_LOWERED = "₀₁₂₃₄₅₆₇₈₉ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓᵦᵧᵨᵩᵪ";
  private static final String RAISED = "0123456789+-−.αβint";
  private static final String AS_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻˙ᵅᵝⁱⁿᵗ";

  private Scripts() {}

  public static List<Run> runs(String label) {
    List<Run> runs = new ArrayList<>();
    Matcher script = SCRIPT.matcher(label);
    int done = 0;
    while (script.find()) {
      runs.add(new Run(label.substring(done, script.start()), Level.BASE));
      runs.add(run(script));
      done = script.end();
    }
    runs.add(new Run(label.substring(done), Level.BASE));
    return runs.stream().filter(run -> !run.text().isEmpty()).toList();
  }

  /** For a place that takes only plain text. A script that Unicode lacks stays as it was typed. */
  public static String unicode(String label) {
    return SCRIPT
        .matcher(label)
        .replaceAll(
            script -> {
              Run run = run(script);
              String from = run.level() == Level.BELOW ? LOWERED : RAISED;
              String to = run.level() == Level.BELOW ? AS_LOWERED : AS_RAISED;
              StringBuilder set = new StringBuilder();
              for (int k = 0; k < run.text().length(); k++) {
                int place = from.indexOf(run.text().charAt(k));
                if (place < 0) {
                  return Matcher.quoteReplacement(script.group());
                }
                set.append(to.charAt(place));
              }
              return set.toString();
            });
  }

  private static Run run(MatchResult script) {
    int group = 1;
    while (script.group(group) == null) {
      group++;
    }
    return group <= 2
        ? new Run(script.group(group), Level.BELOW)
        : new Run(script.group(group).replace('-', '−'), Level.ABOVE);
  }
}

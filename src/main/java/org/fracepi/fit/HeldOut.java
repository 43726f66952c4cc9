package org.fracepi.fit;

import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fracepi.support.Numbers;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** How well each explanation forecasts the rows that were kept from it. */
final class HeldOut {
  /** Scores that differ by less than this tell nothing, as with AIC. */
  private static final double CLOSE = 2;

  private record Score(String label, double score, double meanError, int inside) {}

  private final List<Score> scores;
  private final int points;

  HeldOut(
      List<Explanation> explanations,
      List<Observed> rows,
      Function<Explanation, Outlook> outlookOf) {
    points = rows.stream().mapToInt(Observed::size).sum();
    scores =
        explanations.stream().map(each -> score(each.label, rows, outlookOf.apply(each))).toList();
  }

  /** How many of the known values lie in the band. */
  static int inside(List<Observed> rows, Outlook outlook) {
    int count = 0;
    for (int s = 0; s < rows.size(); s++) {
      for (int i = 0; i < rows.get(s).size(); i++) {
        count +=
            new Interval(outlook.low[s][i], outlook.high[s][i]).contains(rows.get(s).values[i])
                ? 1
                : 0;
      }
    }
    return count;
  }

  Table table() {
    return Table.create(
        "Forecasts of the " + points + " points held out",
        StringColumn.create("explanation", scores.stream().map(Score::label)),
        DoubleColumn.create("score", scores.stream().mapToDouble(Score::score)),
        DoubleColumn.create("mean error", scores.stream().mapToDouble(Score::meanError)),
        IntColumn.create("inside band", scores.stream().mapToInt(Score::inside)),
        IntColumn.create("points", IntStream.range(0, scores.size()).map(k -> points)));
  }

  String sentence() {
    List<Score> ranked = scores.stream().sorted(Comparator.comparingDouble(Score::score)).toList();
    String outcome =
        ranked.size() == 1
            ? ""
            : ranked.get(1).score - ranked.get(0).score < CLOSE
                ? ", no explanation forecasts clearly best"
                : ", the best forecast is that of '" + ranked.get(0).label + "'";
    return "On the %s points held out%s (lower scores are better):".formatted(points, outcome);
  }

  @Override
  public String toString() {
    return sentence()
        + scores.stream()
            .map(
                each ->
                    "\n  %s: score %s, mean error %s, %s inside the band"
                        .formatted(
                            each.label,
                            Verdicts.oneDecimal(each.score),
                            Numbers.format(each.meanError, 3),
                            each.inside))
            .collect(Collectors.joining());
  }

  private Score score(String label, List<Observed> rows, Outlook outlook) {
    double errors = 0;
    for (int s = 0; s < rows.size(); s++) {
      for (int i = 0; i < rows.get(s).size(); i++) {
        double expected = outlook.expected[s][i];
        errors +=
            Math.abs(
                rows.get(s).values[i]
                    - (rows.get(s).quantity.isCount() ? Math.max(0, expected) : expected));
      }
    }
    return new Score(label, outlook.surprise(), errors / points, inside(rows, outlook));
  }
}

package org.fracepi.fit.internal.forecast;

import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fracepi.fit.internal.rival.Verdicts;
import org.fracepi.fit.internal.search.Explanation;
import org.fracepi.fit.internal.series.Observed;
import org.fracepi.support.Numbers;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** How well each explanation forecasts the rows that were kept from it. */
public final class HeldOut {
  /** Scores that differ by less than this tell nothing, as with AIC. */
  private static final double CLOSE = 2;

  private record Score(String label, double score, double meanError, int inside) {
    Score(String label, PredictiveBands bands) {
      this(label, bands.surprise(), bands.meanError(), bands.inside());
    }
  }

  private final List<Score> scores;
  private final int points;

  HeldOut(
      List<Explanation> explanations,
      List<Observed> rows,
      Function<Explanation, PredictiveBands> bandsOf) {
    points = rows.stream().mapToInt(Observed::size).sum();
    scores = explanations.stream().map(each -> new Score(each.label, bandsOf.apply(each))).toList();
  }

  public Table table() {
    return Table.create(
        "Forecasts of the " + points + " points held out",
        StringColumn.create("explanation", scores.stream().map(Score::label)),
        DoubleColumn.create("score", scores.stream().mapToDouble(Score::score)),
        DoubleColumn.create("mean error", scores.stream().mapToDouble(Score::meanError)),
        IntColumn.create("inside band", scores.stream().mapToInt(Score::inside)),
        IntColumn.create("points", IntStream.range(0, scores.size()).map(k -> points)));
  }

  public String sentence() {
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
}

package org.fracepi.analysis;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fracepi.support.Numbers;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** A paper's claims beside computed values. Each verdict is computed, not typed. Immutable. */
public final class Claims {
  /** How far a value that was read off a graph may be from ours. */
  private static final double READING_ERROR = 0.05;

  private record Row(String claim, String printed, String ours, boolean agrees, String reason) {}

  private final List<Row> rows;

  /** Starts a list with no claims. */
  public Claims() {
    this(List.of());
  }

  private Claims(List<Row> rows) {
    this.rows = rows;
  }

  /**
   * Returns a copy with a printed number added. It agrees if ours is within one unit of its last
   * digit.
   *
   * @throws IllegalArgumentException if the printed text is no number
   */
  public Claims printed(String claim, String printed, double ours, String... reason) {
    BigDecimal number;
    try {
      number = new BigDecimal(printed.replace(",", "").replace('−', '-'));
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(
          "The printed value of '"
              + claim
              + "' is '"
              + printed
              + "'. Give it as digits, such as \"3.7501\".",
          e);
    }
    boolean agrees = Math.abs(ours - number.doubleValue()) < number.ulp().doubleValue();
    return with(
        claim,
        printed,
        Numbers.format(ours, Math.max(7, number.precision())),
        agrees,
        reason,
        agrees ? "to the last printed digit" : "beyond the last printed digit");
  }

  /**
   * Returns a copy with a printed formula added. It agrees if it is the same function as ours; if
   * not, the row shows values at which the two differ.
   *
   * @throws IllegalArgumentException if the printed text cannot be read in the model's names
   */
  public Claims printed(String claim, String printed, Formula ours, String... reason) {
    Optional<String> difference = ours.difference(printed);
    String finding = difference.orElse("the same function of the parameters");
    return with(
        claim,
        printed,
        ours.toString(),
        difference.isEmpty(),
        new String[0],
        reason.length == 0
            ? finding
            : String.join(" ", reason) + difference.map(where -> " (" + where + ")").orElse(""));
  }

  /** Returns a copy with a number read off a graph added. It agrees if ours is within 5% of it. */
  public Claims about(String claim, double printed, double ours, String... reason) {
    boolean agrees = Math.abs(ours - printed) <= READING_ERROR * Math.abs(printed);
    return with(
        claim,
        "about " + Numbers.format(printed),
        Numbers.format(ours),
        agrees,
        reason,
        (agrees ? "within" : "more than") + " 5%, the accuracy of reading a graph");
  }

  /** Returns a copy with a bound added. It agrees if ours is below it. */
  public Claims below(String claim, double printed, double ours, String... reason) {
    return with(
        claim,
        "below " + Numbers.format(printed),
        Numbers.format(ours),
        ours < printed,
        reason,
        ours < printed ? "within the bound" : "over the bound");
  }

  /** Returns a copy with a statement added, and whether the computation bears it out. */
  public Claims holds(String claim, boolean ours, String reason) {
    return with(claim, "true", String.valueOf(ours), ours, new String[0], reason);
  }

  /** Returns one row for each claim: the printed value, ours, the verdict and its reason. */
  public Table table() {
    return Table.create(
        "The paper's claims",
        column("claim", Row::claim),
        column("printed", Row::printed),
        column("ours", Row::ours),
        column("verdict", row -> row.agrees() ? "agrees" : "differs"),
        column("reason", Row::reason));
  }

  private StringColumn column(String name, Function<Row, String> cell) {
    return StringColumn.create(name, rows.stream().map(cell));
  }

  private Claims with(
      String claim,
      String printed,
      String ours,
      boolean agrees,
      String[] reason,
      String otherwise) {
    Row row =
        new Row(
            claim,
            printed,
            ours,
            agrees,
            reason.length == 0 ? otherwise : String.join(" ", reason));
    return new Claims(Stream.concat(rows.stream(), Stream.of(row)).toList());
  }

  @Override
  public String toString() {
    return rows.stream()
        .map(
            row ->
                String.join(
                    " | ",
                    row.claim(),
                    row.printed(),
                    row.ours(),
                    row.agrees() ? "agrees" : "differs",
                    row.reason()))
        .collect(Collectors.joining("\n"));
  }
}

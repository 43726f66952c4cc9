package org.fracepi.fit.internal.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fracepi.support.Numbers;
import tech.tablesaw.api.Table;

/** A fit's data in the model's time: the rows to fit, the rows held out, and the rows to come. */
public final class Sample {
  public final TimeAxis axis;

  /** Each of these has an entry for each series. */
  public final List<Observed> fitted;

  public final List<Observed> heldOut;

  /** How the data were read. */
  public final List<String> notes = new ArrayList<>();

  private final List<Rows> series;

  /** The last {@code holdOut} of the model's time, which may be 0, is not fitted. */
  public Sample(List<Rows> series, TimeAxis axis, double holdOut) {
    this.series = series;
    this.axis = axis;
    List<Observed> whole = series.stream().map(rows -> Observed.of(rows, axis)).toList();
    List<Observed> usable = whole.stream().map(Observed::usable).toList();
    double last = lastTime(usable);
    double cut = last - holdOut;
    fitted = usable.stream().map(each -> each.between(-1, cut)).toList();
    heldOut = usable.stream().map(each -> each.between(cut, last)).toList();
    for (Observed each : fitted) {
      if (each.size() == 0) {
        throw new IllegalArgumentException(
            "Holding out the last %s leaves no row of '%s' to fit: the data end at t = %s. Hold out less."
                .formatted(axis.span(holdOut), each.name, Numbers.format(last)));
      }
    }
    notes.addAll(axis.notes(series));
    whole.forEach(each -> notes.addAll(each.notes()));
    if (holdsOut()) {
      notes.add(
          "The last %s are held out: the %s points after t = %s are not fitted."
              .formatted(
                  axis.span(holdOut),
                  heldOut.stream().mapToInt(Observed::size).sum(),
                  Numbers.format(cut)));
    }
  }

  public boolean holdsOut() {
    return heldOut.stream().anyMatch(each -> each.size() > 0);
  }

  /** The rows in a span after the last fitted one: those held out, and then the calendar's next. */
  public List<Observed> ahead(double span) {
    double from = lastTime(fitted);
    double end = from + Numbers.requirePositive("The length of the forecast", span);
    List<Observed> rows =
        series.stream()
            .map(
                each ->
                    Observed.of(each.followedBy(axis.following(each.times, end)), axis)
                        .between(from, end))
            .toList();
    if (rows.stream().allMatch(each -> each.size() == 0)) {
      throw new IllegalArgumentException(
          "A forecast of %s ends before the data's next row would come. Give a longer time, in the model's %s."
              .formatted(axis.span(span), axis.unit.plural()));
    }
    return rows;
  }

  /**
   * The axis for a table's rows. A fit to plain arrays knows no date, unless the table holds the
   * very counts that were fitted, on the same days from its first.
   */
  public TimeAxis axisFor(Table table, Rows rows) {
    if (axis.dayZero().isPresent() || !rows.times.dated()) {
      return axis;
    }
    double first = Arrays.stream(rows.times.values()).min().orElse(0);
    List<Double> days = Arrays.stream(rows.times.values()).mapToObj(day -> day - first).toList();
    Rows given = series.get(0);
    int[] places = Arrays.stream(given.times.values()).mapToInt(days::indexOf).toArray();
    boolean same =
        Arrays.stream(places).allMatch(row -> row >= 0)
            && table.numericColumns().stream()
                .anyMatch(
                    column ->
                        Arrays.equals(Numbers.pick(Rows.numbers(column), places), given.values));
    return same ? new TimeAxis(axis.unit, List.of(rows), null) : axis;
  }

  private static double lastTime(List<Observed> data) {
    return data.stream().mapToDouble(Observed::lastTime).max().orElse(0);
  }
}

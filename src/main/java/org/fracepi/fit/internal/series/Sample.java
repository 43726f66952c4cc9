package org.fracepi.fit.internal.series;

import java.time.LocalDate;
import java.util.ArrayList;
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
    whole.forEach(each -> notes.addAll(each.notes(axis)));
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
                    Observed.of(each.followedBy(axis.following(each, end)), axis)
                        .between(from, end))
            .toList();
    if (rows.stream().allMatch(each -> each.size() == 0)) {
      throw new IllegalArgumentException(
          "A forecast of %s ends before the data's next row would come. Give a longer time, in the model's %s."
              .formatted(axis.span(span), axis.unit.plural()));
    }
    return rows;
  }

  /** A table's rows in the fit's time. After a fit to arrays, they are read as arrays are. */
  public Observed observed(Table table, Rows rows) {
    RowTimes times = rows.times;
    if (!times.dated() || series.stream().anyMatch(each -> each.times.dated())) {
      // One row shows no period of its own.
      Rows like =
          series.stream().filter(each -> each.quantity.isSinceLastRow()).findFirst().orElse(rows);
      boolean lone =
          rows.values.length == 1
              && !times.period().isRegular()
              && like.times.unit().equals(times.unit());
      return Observed.of(
          lone ? new Rows(rows.quantity, times.covering(like.times.period()), rows.values) : rows,
          axis);
    }
    LocalDate zero = axis.dayZero().orElseGet(() -> Overlap.dayZero(series, table, times.values()));
    return Observed.of(rows.atMoments(), new TimeAxis(axis.unit, List.of(), zero));
  }

  private static double lastTime(List<Observed> data) {
    return data.stream().mapToDouble(Observed::lastTime).max().orElse(0);
  }
}

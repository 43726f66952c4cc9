package org.fracepi.fit;

import java.util.ArrayList;
import java.util.List;
import org.fracepi.support.Numbers;

/** A fit's data in the model's time: the rows to fit, the rows held out, and the rows to come. */
final class Sample {
  final TimeAxis axis;

  /** Each of these has an entry for each series. */
  final List<Observed> fitted;

  final List<Observed> heldOut;

  /** How the data were read. */
  final List<String> notes = new ArrayList<>();

  private final List<Rows> series;

  /** The last {@code holdOut} of the model's time, which may be 0, is not fitted. */
  Sample(List<Rows> series, TimeAxis axis, double holdOut) {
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

  boolean holdsOut() {
    return heldOut.stream().anyMatch(each -> each.size() > 0);
  }

  /** The rows in a span after the last fitted one: those held out, and then the calendar's next. */
  List<Observed> ahead(double span) {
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

  private static double lastTime(List<Observed> data) {
    return data.stream().mapToDouble(Observed::lastTime).max().orElse(0);
  }
}

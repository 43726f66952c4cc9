package org.fracepi.view.internal.chart;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.model.Model;
import org.fracepi.support.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * One axis of a panel. A limit that is NaN follows the data.
 *
 * @param dates what its times are written as, if not as numbers
 */
public record Axis(String label, boolean log, double low, double high, @Nullable Dates dates) {
  public static final Axis TIME = of("time (days)");

  private static final double MOST_DECADES = 16;

  /** A place on an axis, and what is written there. */
  record Tick(double place, String text) {}

  public static Axis of(String label) {
    return new Axis(label, false, Double.NaN, Double.NaN, null);
  }

  /** Time, in a model's unit. */
  public static Axis time(Model model) {
    return of("time (" + model.timeUnit().plural() + ")");
  }

  /** Time, with dates at the ticks. Its values are still the model's times. */
  public static Axis dates(LocalDate timeZero, double daysPerUnit) {
    Dates dates = new Dates(timeZero, daysPerUnit);
    return new Axis(dates.label(), false, Double.NaN, Double.NaN, dates);
  }

  public Axis labelled(String text) {
    return new Axis(text, log, low, high, dates);
  }

  public Axis between(double from, double to) {
    return new Axis(label, log, from, to, dates);
  }

  public Axis logarithmic() {
    return new Axis(label, true, low > 0 ? low : Double.NaN, high, null);
  }

  /** Where a value is drawn; NaN for one that cannot be. */
  public double place(double value) {
    double place = log ? Math.log10(value) : value;
    return Double.isFinite(place) ? place : Double.NaN;
  }

  /** The lowest and the highest place shown. */
  public double[] limits(Stream<double[]> data) {
    var seen =
        data.flatMapToDouble(Arrays::stream)
            .map(this::place)
            .filter(Double::isFinite)
            .summaryStatistics();
    if (seen.getCount() == 0) {
      seen.accept(0);
    }
    double top = Double.isNaN(place(high)) ? seen.getMax() : place(high);
    if (log) {
      double bottom =
          Math.floor(
              Math.max(Double.isNaN(place(low)) ? seen.getMin() : place(low), top - MOST_DECADES)
                  + 1e-9);
      return new double[] {bottom, Math.max(bottom + 1, Math.ceil(top - 1e-9))};
    }
    // Start from 0 unless that would flatten the curve; a dip by rounding error is still 0.
    boolean nearZero = seen.getMin() >= -1e-6 * top && seen.getMin() < 0.5 * top;
    double bottom = !Double.isNaN(low) ? low : nearZero ? 0 : seen.getMin();
    if (top - bottom <= (Double.isNaN(low + high) ? 1e-7 * Math.abs(top) : 0)) {
      return top == 0
          ? new double[] {0, 1}
          : new double[] {Math.min(0, 2 * top), Math.max(0, 2 * top)};
    }
    return new double[] {bottom, top};
  }

  /** The closest round places whose texts fit in a length, given the room that a text needs. */
  List<Tick> ticks(double[] limits, double length, ToIntFunction<String> room) {
    double span = limits[1] - limits[0];
    if (!(span > 0 && span < Double.POSITIVE_INFINITY)) {
      return List.of();
    }
    Stream<double[]> months = dates == null ? Stream.empty() : dates.months(limits);
    List<double[]> finestFirst = Stream.concat(months, roundPlaces(limits)).toList();
    List<Tick> ticks = List.of();
    for (double[] places : finestFirst) {
      if (places.length > 0 && places.length <= Math.max(3, length / 18)) {
        ticks = Arrays.stream(places).mapToObj(at -> new Tick(at, tick(at, limits))).toList();
        double gap = places.length == 1 ? length : 0.94 * length * (places[1] - places[0]) / span;
        if (ticks.stream().allMatch(tick -> room.applyAsInt(tick.text()) <= gap)) {
          return ticks;
        }
      }
    }
    return ticks;
  }

  /** Multiples of 1, 2 and 5 times a power of ten; whole decades or days, where those count. */
  private Stream<double[]> roundPlaces(double[] limits) {
    double span = limits[1] - limits[0];
    double decade = Math.pow(10, Math.floor(Math.log10(span)) - 1);
    // The frame is a little larger than the limits, so 990 people still get a tick at 1000.
    double beyond = 0.015 * span;
    double least = log ? 1 : dates == null ? 0 : Math.min(span, 1 / dates.daysPerUnit());
    return DoubleStream.of(1, 2, 5, 10, 20, 50, 100)
        .map(multiple -> multiple * decade)
        .filter(step -> step >= least * (1 - 1e-9))
        .mapToObj(
            step -> {
              double first = Math.ceil((limits[0] - beyond) / step);
              int count = (int) (Math.floor((limits[1] + beyond) / step) - first) + 1;
              return IntStream.range(0, count).mapToDouble(k -> (first + k) * step).toArray();
            });
  }

  /** The text at a tick, on an axis whose limits are given. */
  public String tick(double place, double[] limits) {
    if (dates != null) {
      return dates.text(place, limits);
    }
    if (log) {
      return compact(Double.parseDouble("1e" + Math.round(place)), Math.pow(10, place));
    }
    return Math.abs(place) < 1e-9 * (limits[1] - limits[0])
        ? "0"
        : compact(place, Numbers.largest(limits));
  }

  /** A number as print sets it, with a real minus sign and power of ten. */
  static String number(double value, int digits) {
    return withPower(Numbers.format(value, digits));
  }

  private static String withPower(String number) {
    return Scripts.unicode(number.replace("e", "×10^").replaceFirst("^(-?)1×", "$1"))
        .replace('-', '−');
  }

  private static String compact(double value, double size) {
    if (size >= 1e9) {
      BigDecimal rounded = new BigDecimal(value).round(new MathContext(9)).stripTrailingZeros();
      return withPower(rounded.toString().replace("E+", "e"));
    }
    double unit = size >= 1e6 ? 1e6 : size >= 1e4 ? 1e3 : 1;
    return number(value / unit, 9) + (unit == 1e6 ? "M" : unit == 1e3 ? "k" : "");
  }
}

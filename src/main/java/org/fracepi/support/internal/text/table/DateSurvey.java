package org.fracepi.support.internal.text.table;

import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.fracepi.support.internal.text.DateOrder;
import org.fracepi.support.internal.text.DateText;
import org.jspecify.annotations.Nullable;

/** Gathers what a column's dates show about their order. */
final class DateSurvey {
  private final OrderTrial day = new OrderTrial(DateOrder.DAY_FIRST);
  private final OrderTrial month = new OrderTrial(DateOrder.MONTH_FIRST);
  private final OrderTrial year = new OrderTrial(DateOrder.YEAR_FIRST);
  private final List<OrderTrial> trials = List.of(day, month, year);
  private @Nullable LocatedCell firstOpen;
  private @Nullable LocatedCell firstTwoWay;

  void add(DateText date, LocatedCell located) {
    trials.forEach(trial -> trial.add(date.in(trial.order), located));
    if (date.order() == null && firstOpen == null) {
      firstOpen = located;
    }
    if (date.order() == null && firstTwoWay == null && date.first() != date.second()) {
      firstTwoWay = located;
    }
  }

  /** The one order that fits every date. Refuses where there are several or none. */
  DateOrder order(@Nullable DateOrder given) {
    OrderTrial best = month.misfits < day.misfits ? month : day;
    if (given != null) {
      best = given == day.order ? day : given == month.order ? month : year;
    } else if (firstOpen != null
        && year.misfits == 0
        && (best.misfits > 0 || year.span() < best.span())) {
      // Most dates such as 22/01/20 could start with the year, so that reading counts only where
      // it brings the dates closer together.
      throw ambiguous(firstOpen, List.of(day, month, year));
    } else if (firstTwoWay != null && day.misfits == 0 && month.misfits == 0) {
      throw ambiguous(firstTwoWay, List.of(day, month));
    }
    if (best.firstMisfit != null) {
      throw new IllegalArgumentException(
          best.firstMisfit
              + " is not a day of the calendar"
              + (firstOpen == null
                  ? ""
                  : " when read as by "
                      + best.order.option()
                      + (given == null ? ", which fits the column best" : ""))
              + ". Correct it.");
    }
    return best.order;
  }

  private static IllegalArgumentException ambiguous(LocatedCell located, List<OrderTrial> choices) {
    DateText date = Objects.requireNonNull(DateText.parse(located.text()));
    return new IllegalArgumentException(
        "The date "
            + located
            + " is ambiguous, and no other date there settles it. Pass "
            + choices.stream()
                .filter(choice -> choice.misfits == 0)
                .map(choice -> choice.order.option() + " for " + date.in(choice.order))
                .collect(Collectors.joining(" or "))
            + ".");
  }

  /** How the column fares under one order. */
  private static final class OrderTrial {
    final DateOrder order;
    long misfits;
    @Nullable LocatedCell firstMisfit;
    private long earliest = Long.MAX_VALUE;
    private long latest = Long.MIN_VALUE;

    OrderTrial(DateOrder order) {
      this.order = order;
    }

    void add(@Nullable LocalDate date, LocatedCell located) {
      if (date != null) {
        earliest = Math.min(earliest, date.toEpochDay());
        latest = Math.max(latest, date.toEpochDay());
      } else if (misfits++ == 0) {
        firstMisfit = located;
      }
    }

    long span() {
      return latest - earliest;
    }
  }
}

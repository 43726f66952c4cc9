package org.fracepi.support.internal.text;

import java.time.LocalDate;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fracepi.support.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * The stretch of time that a row of counts covers, given the row's date or number. Times are in
 * days, since 1970 for dates, and a date stands for the moment at which its day begins.
 *
 * @param count how many units it lasts; 0 where the rows' spacing is to tell
 */
public record Period(double count, Unit unit, Anchor anchor) {
  /** How a period lies to its row's date. */
  public enum Anchor {
    /** The date is its first day. */
    STARTING,
    /** The date is its last day. */
    ENDING,
    /** The date is the day after it, as that of a report is. */
    BEFORE,
    /** It began at the row before. */
    SINCE
  }

  public static final Period DAY = starting(Unit.DAY);
  public static final Period IRREGULAR = new Period(0, Unit.DAY, Anchor.SINCE);

  private static final String SINCE = "since the row before";
  private static final Pattern WORDS =
      Pattern.compile("(?:([1-9]\\d{0,3}) )?(\\p{L}+) (starting|ending|before)");

  /** Returns the day, week, month, quarter or year that begins on a row's date. */
  public static Period starting(Unit unit) {
    return new Period(1, unit, Anchor.STARTING);
  }

  /** Returns the period that words such as "week ending" name, or null. */
  public static @Nullable Period parse(String text) {
    String folded = CellText.folded(text);
    Matcher words = WORDS.matcher(folded);
    Unit unit = words.matches() ? Unit.named(words.group(2)) : null;
    if (unit == null) {
      return folded.equals(SINCE) ? IRREGULAR : null;
    }
    return new Period(
        words.group(1) == null ? 1 : Integer.parseInt(words.group(1)),
        unit,
        Anchor.valueOf(words.group(3).toUpperCase(Locale.ROOT)));
  }

  /** Returns one as long that lies otherwise to its date. */
  public Period with(Anchor other) {
    return new Period(count, unit, other);
  }

  /** Returns whether it has a length of its own. */
  public boolean isRegular() {
    return anchor != Anchor.SINCE;
  }

  /** Returns whether a row's date lies in it. */
  public boolean holdsItsDate() {
    return anchor == Anchor.STARTING || anchor == Anchor.ENDING;
  }

  /** Returns when a row's period begins. It must be regular. */
  public double start(double time, boolean dated) {
    return anchor == Anchor.STARTING ? time : shifted(end(time, dated), -1, dated);
  }

  /** Returns when a row's period is over. */
  public double end(double time, boolean dated) {
    return anchor == Anchor.STARTING ? shifted(time, 1, dated) : time + lastDay(dated);
  }

  /** Returns the time of the row that comes so many periods after another. */
  public double after(double time, int periods, boolean dated) {
    return shifted(time + lastDay(dated), periods, dated) - lastDay(dated);
  }

  /** Returns its length, such as "week" or "3 days". */
  public String length() {
    return count == 1 ? unit.singular() : Numbers.format(count) + " " + unit.plural();
  }

  /** Returns the call with which a user says that a file's rows cover it. */
  public String option() {
    return "readOptions().covers(\"" + this + "\")";
  }

  /** Returns the words that {@link #parse} reads. */
  @Override
  public String toString() {
    return isRegular() ? length() + " " + anchor.name().toLowerCase(Locale.ROOT) : SINCE;
  }

  private int lastDay(boolean dated) {
    return dated && anchor == Anchor.ENDING ? 1 : 0;
  }

  private double shifted(double time, int periods, boolean dated) {
    double days = periods * count * unit.days();
    return dated && unit.compareTo(Unit.MONTH) >= 0
        ? (double)
            LocalDate.ofEpochDay((long) time)
                .plusMonths(Math.round(days / Unit.MONTH.days()))
                .toEpochDay()
        : time + days;
  }
}

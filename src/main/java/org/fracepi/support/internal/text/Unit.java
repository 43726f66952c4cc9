package org.fracepi.support.internal.text;

import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The units in which files count time, with their names in the languages that are read. */
public enum Unit {
  HOUR(1.0 / 24, 0, "hours?|hrs?|stunden?|horas?|heures?"),
  DAY(1, 366, "days?|dy|dd|doy|dias?|giorn[oi]|jours?|tage?|dag|日|天|일"),
  WEEK(7, 53, "weeks?|wks?|ww|wochen?|kw|semanas?|semaines?|settiman[ae]|[週周][次別数]?|주차?"),
  MONTH(365.25 / 12, 12, "months?|mm|mos?|mon|mths?|monate?|mes(?:es|e|i)?|mois|maand|月[份別]?|월"),
  QUARTER(365.25 / 4, 4, "quarters?|qtr|quartale?|trimestres?|kwartaal|季度?|四半期|분기"),
  YEAR(365.25, 1, "years?|yrs?|yy|yyyy|jahre?|anos?|anio|ann[oi]|annees?|jaar|年[份度次別]?|[년연]도?");

  final String words;
  private final double days;
  private final int mostInYear;

  Unit(double days, int mostInYear, String words) {
    this.days = days;
    this.mostInYear = mostInYear;
    this.words = words;
  }

  /** Returns the unit that a word in lower case names, or null. */
  public static @Nullable Unit named(String word) {
    for (Unit unit : values()) {
      if (Pattern.matches(unit.words, word)) {
        return unit;
      }
    }
    return null;
  }

  /** Returns its mean length in days. */
  public double days() {
    return days;
  }

  /** Returns the highest number that it has within a year. */
  public int mostInYear() {
    return mostInYear;
  }

  /** Returns its name, such as "week". */
  public String singular() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns its name in the plural. */
  public String plural() {
    return singular() + "s";
  }

  /** Returns the call with which a user says that a file counts in this unit. */
  public String option() {
    return "readOptions().timeIn(\"" + plural() + "\")";
  }
}

package org.fracepi.support.internal.text;

import java.text.Normalizer;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fracepi.support.Interrupts;
import org.jspecify.annotations.Nullable;

/** Recognises the columns that hold the time by their names, in a few languages. */
public final class TimeNames {
  private static final Pattern DATE =
      Pattern.compile(
          "(.*[\\W_])?(date|datum|fecha|daterep|datetime|timestamp)([\\W_].*)?|.*datum|dateof.*"
              + "|(onset|report|event|sample|specimen|diagnosis|notification)date"
              + "|.*(日期|日付|年月日|날짜|일자|기준일)");
  private static final List<Pattern> BY_RANK =
      Stream.of(
              "date",
              "dates|datum|fecha",
              DATE.pattern(),
              "(days?|t|time|dias?|giorno|giorni|jours?|tage?)(\\W+\\p{L}+\\W*)?"
                  + "|days?[\\W_]?(number|no|since).*",
              "data")
          .map(Pattern::compile)
          .toList();

  // The patterns below see a name's letters only, so that "ISO_WEEK" and "IsoWeek" are one.
  private static final String ANY_UNIT =
      Stream.of(Unit.values()).map(unit -> unit.words).collect(Collectors.joining("|"));
  private static final String QUALIFIER =
      "(?:iso|mmwr|cdc|epi|epidemiologic(?:al|[ao])?|epidemic|calendar|kalender|melde|sterbe|current"
          + "|report(?:ing|ed)?|notifi(?:cation|cacao)|registration|onset|death|diagnosis|symptom"
          + "|surveillance|decimal|fiscal|financial|number|num|no|nr|code|name|label|index|id|of|the"
          + "|de|en|in|time|t|zeit|tiempo|temps|tempo|時間|时间|시간|elapsed|period|study|outbreak|発病|診断|報告|發病|发病|研判|確診|기준)*";
  private static final Pattern WITH_UNIT =
      Pattern.compile(
          "%1$s(?:%3$s)??(?:and)?%1$s(%2$s)%1$s(?:%3$s|(?<=dayof|dayofthe)month|since.*|post.*|after.*|from.*)?"
              .formatted(QUALIFIER, ANY_UNIT, Unit.YEAR.words));
  private static final Pattern WITH_LETTER = Pattern.compile("(?:t|time)[\\W_]+([hdwy])\\W*");
  private static final Pattern GENERAL =
      Pattern.compile(
          "t|time|zeit|tiempo|temps|tempo|times|timedim|(time|ref|reporting)?period[eo]?|season|saison"
              + "|zeitraum|時間|时间|時点|期間|시점|기간|time(point|step|index|code)");
  private static final Pattern NOT_LETTER = Pattern.compile("\\[note.*|\\P{L}");
  private static final Pattern REVISION =
      Pattern.compile("modified|update|as.?of|extract|download|datenstand");
  private static final int LONGEST = 60;

  private static final Pattern IDENTIFIER =
      Pattern.compile(
          "(?i)(.*[\\W_]|case|patient|object)?id|no\\.?|nr|#|(case|patient).?(no|number)\\.?|age");

  private TimeNames() {}

  /** Returns whether a column's name shows that it describes single cases, and is no count. */
  public static boolean describesCases(String column) {
    return IDENTIFIER.matcher(column).matches();
  }

  /** Returns the index of the name that most surely means a date or a day, or -1. */
  public static int best(List<String> names) {
    List<String> folded = names.stream().map(TimeNames::plain).toList();
    for (Pattern pattern : BY_RANK) {
      for (int i = 0; i < folded.size(); i++) {
        // In Italian and Portuguese "data" is the date, and comes first.
        if (pattern.matcher(folded.get(i)).matches() && (i == 0 || !folded.get(i).equals("data"))) {
          return i;
        }
      }
    }
    return -1;
  }

  /** Returns whether the name says that its column holds dates. */
  public static boolean meansDate(String name) {
    return DATE.matcher(plain(name)).matches();
  }

  /** Returns whether the name is that of a date on which figures were revised or fetched. */
  public static boolean meansRevision(String name) {
    return REVISION.matcher(plain(name)).find();
  }

  /** Returns whether the name stands for time, with or without a unit. */
  public static boolean meansTime(String name) {
    String plain = plain(name);
    return unit(name) != null
        || GENERAL.matcher(letters(plain)).matches()
        || (!plain.equals("data")
            && !plain.matches(".*\\W(s|m|sec|seconds|min|minutes|biweeks?|fortnights?)\\W*")
            && best(List.of(name)) == 0);
  }

  /** Returns the unit of a name such as "Time (weeks)" or "year_week", or null for other names. */
  public static @Nullable Unit unit(String name) {
    if (name.length() > LONGEST) {
      return null;
    }
    String plain = plain(name);
    Matcher match = WITH_LETTER.matcher(plain);
    if (match.matches()) {
      return List.of(Unit.HOUR, Unit.DAY, Unit.WEEK, Unit.YEAR).get("hdwy".indexOf(match.group(1)));
    }
    match = WITH_UNIT.matcher(letters(plain));
    return match.matches() ? Unit.named(match.group(1)) : null;
  }

  /** Folds a name, and puts Korean syllables together again. */
  static String plain(String name) {
    Interrupts.check();
    return Normalizer.normalize(CellText.folded(name), Normalizer.Form.NFC);
  }

  private static String letters(String plain) {
    return NOT_LETTER.matcher(plain).replaceAll("");
  }
}

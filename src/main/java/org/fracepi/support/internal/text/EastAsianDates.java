package org.fracepi.support.internal.text;

import java.text.Normalizer;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Rewrites Chinese, Japanese and Korean dates with Western years and digits. */
final class EastAsianDates {
  /** The year before the first of each Japanese era, and of the calendar of Taiwan. */
  private static final Map<String, Integer> ERAS =
      Map.of(
          "令和", 2018, "R", 2018, "平成", 1988, "H", 1988, "昭和", 1925, "S", 1925, "民國", 1911, "民国",
          1911, "", 1911);

  private static final Pattern ERA =
      Pattern.compile(
          "(令和|平成|昭和|民[國国]|[RHS](?=\\d\\d?([./])\\d\\d?\\2\\d)|(?=1[01]\\d(?:年|/\\d\\d?/\\d)))"
              + " ?(\\d{1,3}|元)");
  private static final Pattern WEEKDAY =
      Pattern.compile(" ?(\\(\\p{IsHan}{1,3}\\)|\\(\\p{IsHangul}{1,3}\\)|星期.|.曜日|.요일)");
  private static final Pattern DATE =
      Pattern.compile("(\\d{4}) ?[年년] ?(\\d\\d?) ?[月월] ?(\\d\\d?) ?[日일号](?: ?\\d\\d?[時时시:].*)?");

  private EastAsianDates() {}

  /** Returns 2020-1-20 for 令和2年1月20日, 2020年1月 for 令和2年1月, and other cells as they are. */
  static String western(String cell) {
    String text = cell;
    boolean ascii = cell.chars().allMatch(c -> c < 128);
    if (!ascii) {
      text = WEEKDAY.matcher(Normalizer.normalize(cell, Normalizer.Form.NFKC)).replaceFirst("");
    }
    Matcher era = ERA.matcher(text);
    if (era.lookingAt()) {
      int year = era.group(3).equals("元") ? 1 : Integer.parseInt(era.group(3));
      text = (ERAS.getOrDefault(era.group(1), 0) + year) + text.substring(era.end());
    }
    return ascii ? text : DATE.matcher(text).replaceFirst("$1-$2-$3");
  }
}

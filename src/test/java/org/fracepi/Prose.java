package org.fracepi;

import com.google.gson.JsonObject;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Checks the bold numbers in a notebook's text against the outputs that they speak of. */
final class Prose {
  static final String NUMBER = "[-+−]?\\d+(?:,\\d{3})*(?:\\.\\d+)?(?:[eE][-+]?\\d+)?";

  private Prose() {}

  static List<String> quoted(String markdown) {
    return Pattern.compile("\\*\\*(" + NUMBER + ")\\*\\*")
        .matcher(markdown)
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  /** The quoted numbers that no number in the output rounds to. */
  static List<String> unsupported(String markdown, String output) {
    List<String> shown = numbers(output);
    return quoted(markdown).stream()
        .filter(text -> shown.stream().noneMatch(value -> roundsTo(value, text)))
        .toList();
  }

  /** The numbers in a text, without the digits of names such as R0 and k1. */
  static List<String> numbers(String text) {
    return Pattern.compile("(?<![\\p{L}\\d_.])" + NUMBER)
        .matcher(text)
        .results()
        .map(MatchResult::group)
        .toList();
  }

  /**
   * Whether a value, rounded to the last digit of the stated number, is that number. A single digit
   * would fit too much, so it counts as exact: 1 stands for 1.000000.
   */
  static boolean roundsTo(String value, String stated) {
    BigDecimal number = parse(stated);
    int decimals = number.scale() + (number.precision() == 1 ? 6 : 0);
    // A shown value that ends in 5 has itself been rounded, from either side.
    return Stream.of(RoundingMode.HALF_UP, RoundingMode.HALF_DOWN)
        .anyMatch(mode -> parse(value).setScale(decimals, mode).compareTo(number) == 0);
  }

  /** All that a cell printed or returned, as plain text. */
  static String output(JsonObject cell) {
    return Lab.objects(cell.get("outputs")).stream()
        .map(
            output ->
                Lab.text(
                    output.has("data")
                        ? output.getAsJsonObject("data").get("text/plain")
                        : output.get("text")))
        .collect(Collectors.joining("\n"));
  }

  private static BigDecimal parse(String text) {
    return new BigDecimal(text.replace(",", "").replace('−', '-'));
  }
}

package org.fracepi;

import com.google.gson.JsonObject;
import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Checks the bold numbers in a notebook's text against the outputs that they speak of. */
final class Prose {
  private static final String NUMBER = "[-+−]?\\d+(?:,\\d{3})*(?:\\.\\d+)?(?:[eE][-+]?\\d+)?";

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
    List<BigDecimal> shown =
        Pattern.compile(NUMBER)
            .matcher(output)
            .results()
            .map(match -> parse(match.group()))
            .toList();
    return quoted(markdown).stream()
        .filter(
            text ->
                shown.stream()
                    .noneMatch(
                        value ->
                            value.subtract(parse(text)).abs().doubleValue()
                                <= 0.5000001 * parse(text).ulp().doubleValue()))
        .toList();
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

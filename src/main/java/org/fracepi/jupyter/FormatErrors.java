package org.fracepi.jupyter;

import java.util.Optional;

/** Says what is wrong with the text of a {@code printf}, from the exception that Java threw. */
final class FormatErrors {
  private static final String PERCENT =
      "In a format, % starts the place of a value, such as %.1f. For a percent sign, write %%.";

  private FormatErrors() {}

  static Optional<String> explain(String exception, String message) {
    String quoted = message.replaceFirst(".*'(.*)'.*", "$1");
    return Optional.ofNullable(
        switch (exception) {
          case "IllegalFormatConversionException" ->
              wrongType(message.charAt(0), message.replaceFirst(".*[.$ ]", ""));
          case "MissingFormatArgumentException" ->
              quoted.startsWith("% ")
                  ? PERCENT
                  : "The format has no value left for "
                      + quoted
                      + ". Give one value for each place, after the text. For a percent sign, write"
                      + " %%.";
          case "IllegalFormatPrecisionException" ->
              "Only %f, %e and %g take a number of decimals. Write %."
                  + message
                  + "f for a double, or %d for a whole number.";
          case "UnknownFormatConversionException" ->
              PERCENT
                  + " The usual places are %.1f for a double, %d for an int and %s for anything.";
          case "FormatFlagsConversionMismatchException",
              "IllegalFormatFlagsException",
              "DuplicateFormatFlagsException",
              "MissingFormatWidthException",
              "IllegalFormatWidthException" ->
              PERCENT;
          default -> null;
        });
  }

  private static String wrongType(char conversion, String type) {
    String place = "In a format, %" + conversion;
    if (type.matches("Integer|Long") && "feg".indexOf(conversion) >= 0) {
      return place
          + " is for a double, but its value is a whole number. Write %d in its place, or make the"
          + " value a double, as 3.0 or (double) n is.";
    }
    if (type.matches("Double|Float")) {
      return place
          + " is not for a double, which its value is. Write %.1f in its place, or %.0f for no"
          + " decimals. For a percent sign, write %%.";
    }
    return place
        + " does not fit its value, which is of the type "
        + type
        + ". Write %s in its place"
        + (type.equals("String")
            ? "."
            : ", or pick a number from the result, as .value() does from a peak or R0.");
  }
}

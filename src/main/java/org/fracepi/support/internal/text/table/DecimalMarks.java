package org.fracepi.support.internal.text.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.fracepi.support.Numbers;
import org.fracepi.support.internal.text.NumberText;
import org.fracepi.support.internal.text.table.ColumnSurvey.Kind;
import org.jspecify.annotations.Nullable;

/** Decides each column's decimal mark: by the option, the column, or else the rest of the file. */
final class DecimalMarks {
  private static final Pattern COORDINATE =
      Pattern.compile("(?i)(lat|latitude|lon|long|longitude)_?");

  private final @Nullable Character given;
  private final boolean commaSeparated;
  private final boolean pointSeen;
  private final boolean commaSeen;
  private final Consumer<String> notes;
  private final List<String> inferred = new ArrayList<>();

  DecimalMarks(
      List<ColumnSurvey> columns,
      @Nullable Character given,
      char separator,
      Consumer<String> notes) {
    this.given = given;
    this.commaSeparated = separator == ',';
    this.pointSeen = columns.stream().anyMatch(c -> c.isNumbers() && c.count(Kind.POINT) > 0);
    this.commaSeen = columns.stream().anyMatch(c -> c.isNumbers() && c.count(Kind.COMMA) > 0);
    this.notes = notes;
  }

  char of(String name, ColumnSurvey column) {
    long points = column.count(Kind.POINT);
    long commas = column.count(Kind.COMMA);
    Optional<LocatedCell> twoWay = column.first(Kind.TWO_WAY);
    if (given == null && points + commas == 0 && twoWay.isPresent()) {
      return infer(name, column, twoWay.get());
    }
    char mark = given != null ? given : commas > points ? ',' : '.';
    Optional<LocatedCell> misfit = column.first(mark == '.' ? Kind.COMMA : Kind.POINT);
    if (misfit.isPresent()) {
      throw new BadCellException(
          misfit.get()
              + " is not a number with a decimal "
              + (mark == '.' ? "point" : "comma")
              + (given != null ? ", which the options ask for" : ", which others there have")
              + ". Write the whole column one way.");
    }
    if (given == null
        && twoWay.isPresent()
        && points + commas == 1
        && column.count(Kind.PLAIN) > 1
        && column.count(Kind.TWO_WAY) > 4
        && twoWay.get().text().indexOf(mark) >= 0) {
      // One slip such as 1.28 among counts such as 1.128 must not shrink them all a thousandfold.
      throw ambiguous(twoWay.get());
    }
    return mark;
  }

  /** Reports the columns whose mark was not shown by their own cells. */
  void report() {
    if (!inferred.isEmpty()) {
      notes.accept(
          "Going by the rest of the file, "
              + inferred.get(0)
              + (inferred.size() > 1
                  ? ", and likewise in " + (inferred.size() - 1) + " more columns"
                  : "")
              + ". Settle it with readOptions().decimalPoint() or readOptions().decimalComma().");
    }
  }

  private char infer(String name, ColumnSurvey column, LocatedCell located) {
    char written = located.text().indexOf('.') >= 0 ? '.' : ',';
    if (COORDINATE.matcher(name).matches()) {
      return written;
    }
    // Beside whole numbers, 1.128 may well be a count, whatever the other columns do.
    boolean besideWhole = column.count(Kind.PLAIN) > 0;
    char mark = commaSeen ? ',' : '.';
    boolean shown =
        pointSeen != commaSeen || (!pointSeen && commaSeparated && written == ',' && besideWhole);
    if (!shown || (mark == written && besideWhole)) {
      throw ambiguous(located);
    }
    inferred.add(located + " was read as " + Numbers.exact(NumberText.parse(located.text(), mark)));
    return mark;
  }

  private static IllegalArgumentException ambiguous(LocatedCell located) {
    String text = located.text();
    char written = text.indexOf('.') >= 0 ? '.' : ',';
    String option =
        "Pass readOptions().decimalPoint() for %s or readOptions().decimalComma() for %s."
            .formatted(
                Numbers.exact(NumberText.parse(text, '.')),
                Numbers.exact(NumberText.parse(text, ',')));
    return new UnsettledException(
        "The number " + located + " is ambiguous, and the column does not settle it.",
        option,
        "It could mean %s or %s. %s"
            .formatted(
                text.replace("" + written, ""),
                text.replace(written, written == '.' ? ',' : '.'),
                option));
  }
}

package org.fracepi.analysis.internal.derivation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fracepi.analysis.Formula;
import org.fracepi.expression.Printer;
import org.fracepi.expression.internal.algebra.RationalFunction;
import org.jspecify.annotations.Nullable;

/** The steps of an argument: sentences, and formulas on lines of their own. */
public final class Steps {
  /** More symbols than these would not fit on a line, or in a few. */
  private static final int MOST_IN_A_FRACTION = 90;

  private static final int MOST_IN_A_SUM = 220;

  /** A formula in LaTeX, or words in which LaTeX stands between dollar signs. */
  public record Line(boolean isFormula, String text) {}

  private final List<Line> lines = new ArrayList<>();

  private @Nullable String reason;

  /** Returns why the argument ends before its conclusion, if it does. */
  public Optional<String> withheld() {
    return Optional.ofNullable(reason);
  }

  void withhold(String why) {
    reason = why;
  }

  /** Returns the lines so far. */
  public List<Line> lines() {
    return List.copyOf(lines);
  }

  /** Adds words, with LaTeX between dollar signs. */
  public Steps say(String words) {
    lines.add(new Line(false, words));
    return this;
  }

  /** Adds a formula in LaTeX. */
  public Steps show(String latex) {
    lines.add(new Line(true, latex));
    return this;
  }

  /** Adds an equation with its value. */
  public Steps show(String left, Formula formula) {
    return show(Map.of(left, formula));
  }

  /** Adds equations one below another, each with its value. */
  public Steps show(Map<String, Formula> equations) {
    List<String> rows = new ArrayList<>();
    List<String> tooLong = new ArrayList<>();
    equations.forEach(
        (left, formula) -> {
          double value = formula.value();
          String number = Double.isFinite(value) ? Printer.latex(value, 6) : "";
          String right = fits(formula) ? formula.latex() : "\\ldots";
          if (!fits(formula)) {
            tooLong.add("$" + left + "$");
          }
          boolean isAll = number.isEmpty() || number.equals(right);
          rows.add(left + " &= " + right + (isAll ? "" : " = " + number));
        });
    if (!rows.isEmpty()) {
      show(aligned(rows));
    }
    return tooLong.isEmpty()
        ? this
        : say("Too long to display, at more than a few lines: " + String.join(", ", tooLong) + ".");
  }

  @Override
  public String toString() {
    return Stream.concat(
            lines.stream().map(Line::text), withheld().map(why -> "Withheld. " + why).stream())
        .collect(Collectors.joining("\n"));
  }

  static boolean fits(Formula formula) {
    double sum = 0;
    for (RationalFunction term : formula.terms()) {
      double cost = Tidier.cost(term);
      boolean breaks = List.copyOf(term.factors().values()).equals(List.of(1));
      sum += breaks || cost <= MOST_IN_A_FRACTION ? cost : MOST_IN_A_SUM + 1;
    }
    return sum <= MOST_IN_A_SUM;
  }

  static String aligned(List<String> rows) {
    return "\\begin{aligned}" + String.join(" \\\\[4pt] ", rows) + "\\end{aligned}";
  }

  /** Adds a matrix, or the entries that are not 0 if it would be too wide. */
  void showMatrix(String name, List<String> labels, BiFunction<Integer, Integer, Formula> entry) {
    int size = labels.size();
    List<String> rows = new ArrayList<>();
    List<String> listed = new ArrayList<>();
    double[] widths = new double[size];
    for (int i = 0; i < size; i++) {
      List<String> row = new ArrayList<>();
      for (int j = 0; j < size; j++) {
        Formula each = entry.apply(i, j);
        row.add(fits(each) ? each.latex() : "\\ldots");
        widths[j] =
            Math.max(widths[j], each.terms().stream().mapToDouble(t -> 1 + Tidier.cost(t)).sum());
        if (!each.terms().isEmpty()) {
          listed.add(
              "%s_{%s,\\,%s} &= %s".formatted(name, labels.get(i), labels.get(j), row.get(j)));
        }
      }
      rows.add(String.join(" & ", row));
    }
    if (size <= 10 && Arrays.stream(widths).sum() + size <= 60) {
      show(name + " = \\begin{pmatrix}" + String.join(" \\\\[3pt] ", rows) + "\\end{pmatrix}");
    } else if (listed.size() <= 60) {
      say("The entries of $" + name + "$ that are not 0, by row and column, are")
          .show(aligned(listed));
    } else {
      say(
          "$%s$ has %d entries that are not 0, too many to display."
              .formatted(name, listed.size()));
    }
  }
}

package org.fracepi.analysis.internal.derivation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fracepi.analysis.Formula;
import org.fracepi.expression.Printer;
import org.fracepi.expression.internal.algebra.Atom;
import org.fracepi.expression.internal.algebra.Polynomial;
import org.fracepi.expression.internal.algebra.RationalFunction;
import org.jspecify.annotations.Nullable;

/** The steps of an argument: sentences, and formulas on lines of their own. */
public final class Steps {
  /** About so many symbols fit on a line, beside a name and a value. */
  private static final int LINE = 36;

  private static final int MOST_SYMBOLS = 6 * LINE;

  /** A shorter sum is not worth a name, however often it stands. */
  private static final int LEAST_NAMED = 9;

  /** A formula in LaTeX, or words in which LaTeX stands between dollar signs. */
  public record Line(boolean isFormula, String text) {}

  private final List<Line> lines = new ArrayList<>();

  private final Set<Polynomial> named = new HashSet<>();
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
    Map<Polynomial, Long> uses =
        equations.values().stream()
            .filter(Steps::fits)
            .flatMap(formula -> formula.terms().stream())
            .flatMap(term -> term.factors().keySet().stream())
            .collect(Collectors.groupingBy(sum -> sum, Collectors.counting()));
    List<String> rows = new ArrayList<>();
    List<String> tooLong = new ArrayList<>();
    equations.forEach(
        (left, formula) -> {
          if (fits(formula)) {
            List<RationalFunction> terms =
                formula.terms().stream()
                    .map(term -> narrowed(formula.symbols(), term, uses, rows))
                    .toList();
            rows.add(row(left, formula.symbols().formula(terms).latex(), formula.value()));
          } else {
            tooLong.add("$" + left + "$");
            rows.add(row(left, "\\ldots", formula.value()));
          }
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

  private static String row(String left, String right, double value) {
    String number = Double.isFinite(value) ? Printer.latex(value, 6) : right;
    return left + " &= " + right + (number.equals(right) ? "" : " = " + number);
  }

  /** Names the sums that are repeated, and the longest until a term fits on a line. */
  private RationalFunction narrowed(
      SymbolicModel symbols, RationalFunction term, Map<Polynomial, Long> uses, List<String> rows) {
    if (List.copyOf(term.factors().values()).equals(List.of(1))) {
      return term;
    }
    List<Polynomial> sums = new ArrayList<>(term.factors().keySet());
    sums.sort(Comparator.comparingDouble(sum -> -Tidier.size(sum)));
    RationalFunction narrow = term;
    for (Polynomial sum : sums) {
      boolean repeated =
          named.contains(sum)
              || (uses.getOrDefault(sum, 0L) > 1 && Tidier.size(sum) >= LEAST_NAMED);
      if (sum.size() > 1
          && (repeated || width(narrow, term.factors().getOrDefault(sum, 0)) > LINE)) {
        RationalFunction name = symbols.nameSum(sum);
        Atom atom = SymbolicModel.atom(name);
        if (named.add(sum)) {
          RationalFunction meaning = symbols.definition(atom);
          rows.add(
              row(symbols.latex(atom.formula), symbols.latex(meaning), symbols.value(meaning)));
        }
        narrow =
            Tidier.mapFactors(narrow, each -> each.equals(sum) ? name : RationalFunction.of(each));
      }
    }
    return narrow;
  }

  /** The symbols on one side of a fraction's line. A bracket counts as two. */
  private static double width(RationalFunction term, int side) {
    return term.factors().entrySet().stream()
        .filter(factor -> factor.getValue() * side > 0)
        .mapToDouble(factor -> Tidier.size(factor.getKey()) + (factor.getKey().size() > 1 ? 2 : 0))
        .sum();
  }

  static boolean fits(Formula formula) {
    return formula.terms().stream().mapToDouble(Tidier::size).sum() <= MOST_SYMBOLS;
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
    if (size <= 10 && Arrays.stream(widths).sum() + size <= 46) {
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

package org.fracepi.view.internal.results;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.analysis.BoundedRun;
import org.fracepi.analysis.Equilibria;
import org.fracepi.analysis.Equilibrium;
import org.fracepi.analysis.LyapunovCheck;
import org.fracepi.analysis.PopulationBound;
import org.fracepi.analysis.Positivity;
import org.fracepi.analysis.Stability;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Names;
import org.fracepi.expression.Printer;
import org.fracepi.model.Model;
import org.fracepi.view.AnalysisPlots;
import org.fracepi.view.internal.Labels;
import org.fracepi.view.internal.page.Page;
import org.fracepi.view.internal.page.Text;

/** Equilibria, stability and bounds as mathematics and tables, each with what it means. */
public final class EquilibriumPages {

  private static final int MOST_ROWS = 40;
  private static final int MOST_GROUPS = 20;

  /** A formula with more names, such as a sum over many groups, tells a reader nothing. */
  private static final int MOST_NAMES = 24;

  private EquilibriumPages() {}

  public static Page equilibria(Equilibria all) {
    Page page = all.isEmpty() ? new Page() : states(all.model(), all, true);
    all.notes().forEach(page::text);
    return page;
  }

  /** The states without their stability. */
  public static Page values(Equilibria all) {
    Page page = states(all.model(), all, false);
    all.notes().forEach(page::text);
    return page;
  }

  public static Page equilibrium(Equilibrium state) {
    return states(state.model(), List.of(state), true);
  }

  public static Page stability(Stability stability) {
    return picture(stability).text(stability.explanation()).text(stability.eigenvalueText() + ".");
  }

  public static Page eigenvalues(Stability stability) {
    return picture(stability).text(stability.eigenvalueText() + ".");
  }

  /** With a delay the eigenvalues decide nothing, and a picture of them would mislead. */
  private static Page picture(Stability stability) {
    return stability.isDelayed() ? new Page() : new Page().chart(StabilityPlot.of(stability).grid);
  }

  public static Page positivity(Positivity positivity) {
    UnaryOperator<String> latex = Labels.latex(positivity.model());
    return new Page()
        .table(
            List.of("Face", "Rate on it", "Sign"),
            shownFaces(positivity).stream()
                .map(
                    face ->
                        List.of(
                            Text.ofMath(latex.apply(face.compartment()) + " = 0"),
                            isShort(face.rate())
                                ? Text.ofMath(Printer.latex(face.rate(), latex))
                                : Text.of("too long to show"),
                            Text.of(face.evidence())))
                .toList())
        .text(
            (positivity.model().groups().isEmpty()
                    ? ""
                    : "All groups were checked, and the table has the least certain face of each"
                        + " compartment. ")
                + positivity);
  }

  /** One face for each array: the first with its worst verdict. */
  private static Collection<Positivity.Face> shownFaces(Positivity positivity) {
    Map<String, Positivity.Face> faces = new LinkedHashMap<>();
    for (Positivity.Face face : positivity.faces()) {
      faces.merge(
          Names.array(face.compartment()),
          face,
          (kept, next) -> next.verdict().compareTo(kept.verdict()) > 0 ? next : kept);
    }
    return faces.values();
  }

  private static boolean isShort(Expr formula) {
    return formula.names().size() <= MOST_NAMES;
  }

  public static Page bound(BoundedRun bounded) {
    PopulationBound bound = bounded.bound();
    UnaryOperator<String> latex = Labels.latex(bound.model());
    String linear =
        Printer.latex(bound.inflow(), 6)
            + (bound.loss() == 0
                ? ""
                : (bound.loss() > 0 ? " - " : " + ")
                    + Printer.latex(Math.abs(bound.loss()), 6)
                    + "\\,N");
    String rate = isShort(bound.rate()) ? Printer.latex(bound.rate(), latex) : "";
    return new Page()
        .math(
            "D^{"
                + latex.apply(Expr.ORDER)
                + "} N"
                + (rate.isEmpty() ? "" : " = " + rate)
                + (rate.equals(linear) ? "" : " \\le " + linear))
        .chart(AnalysisPlots.bound(bounded).grid)
        .text(bounded.toString());
  }

  public static Page lyapunov(LyapunovCheck check) {
    UnaryOperator<String> latex = Labels.latex(check.model());
    Page page = new Page().math("L = " + Printer.latex(check.function(), latex));
    check.rate().ifPresent(rate -> page.math("\\nabla L \\cdot f = " + Printer.latex(rate, latex)));
    return page.text(check.toString());
  }

  public static List<String> names(List<Equilibrium> states) {
    long endemic = states.stream().filter(Equilibrium::isEndemic).count();
    return IntStream.range(0, states.size())
        .mapToObj(
            k ->
                !states.get(k).isEndemic()
                    ? states.get(k).title()
                    : endemic == 1 ? "Endemic" : "Endemic " + (k + 1 - (states.size() - endemic)))
        .toList();
  }

  private static Page states(Model model, List<Equilibrium> states, boolean judged) {
    List<String> names = names(states);
    UnaryOperator<String> latex = Labels.latex(model);
    List<String> rows = states.get(0).summary();
    Page page =
        new Page()
            .table(
                Stream.concat(
                        Stream.of(model.groups().isEmpty() ? "" : "All groups"), names.stream())
                    .toList(),
                rows.stream()
                    .limit(MOST_ROWS)
                    .map(
                        name ->
                            row(
                                Text.ofMath(latex.apply(name)),
                                states.stream().map(state -> state.text(name))))
                    .toList());
    if (rows.size() > MOST_ROWS) {
      page.text(
          "%d more compartments are left out. An equilibrium's at(\"%s\") reads one."
              .formatted(rows.size() - MOST_ROWS, rows.get(MOST_ROWS)));
    }
    IntStream.range(0, judged ? states.size() : 0)
        .forEach(
            k ->
                page.paragraph(
                    Text.ofBold(names.get(k) + ".")
                        .plain(" " + states.get(k).stability().explanation())));
    byGroup(page, states, names);
    return page;
  }

  /** A row for each group, of one state: that is the endemic one, if there are just two. */
  private static void byGroup(Page page, List<Equilibrium> states, List<String> names) {
    int last = states.size() - 1;
    Equilibrium state = states.get(last);
    Model model = state.model();
    List<String> arrays = state.summary().stream().filter(name -> model.rank(name) == 1).toList();
    if (arrays.isEmpty()) {
      return;
    }
    if (last > 1 || model.groups().size() > MOST_GROUPS) {
      page.text(
          "An equilibrium's at(\"%s\") reads one group."
              .formatted(model.entries(arrays.get(0)).get(0)));
      return;
    }
    page.table(
        Stream.concat(Stream.of(names.get(last) + ", by group"), arrays.stream().map(Names::pretty))
            .toList(),
        IntStream.range(0, model.groups().size())
            .mapToObj(
                k ->
                    row(
                        Text.of(model.groups().get(k)),
                        arrays.stream().map(array -> state.text(model.entries(array).get(k)))))
            .toList());
  }

  private static List<Text> row(Text first, Stream<String> cells) {
    return Stream.concat(Stream.of(first), cells.map(Text::of)).toList();
  }
}

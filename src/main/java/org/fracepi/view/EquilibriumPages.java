package org.fracepi.view;

import java.util.List;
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
import org.fracepi.expression.Printer;
import org.fracepi.model.Model;
import org.fracepi.support.Suggestions;
import org.fracepi.view.internal.Labels;
import org.fracepi.view.internal.page.Page;
import org.fracepi.view.internal.page.Text;

/** Equilibria, stability and bounds as mathematics and tables, each with what it means. */
final class EquilibriumPages {

  private EquilibriumPages() {}

  static Page equilibria(Equilibria all) {
    Page page = states(all.model(), all);
    all.notes().forEach(page::text);
    return page;
  }

  static Page equilibrium(Equilibrium state) {
    return states(state.model(), List.of(state));
  }

  static Page stability(Stability stability) {
    return new Page()
        .chart(AnalysisPlots.sector(stability).grid)
        .text(stability.explanation())
        .text(
            "Eigenvalues: "
                + Suggestions.list(stability.eigenvalues().stream().map(Stability::format).toList())
                + ".");
  }

  static Page positivity(Positivity positivity) {
    UnaryOperator<String> latex = Labels.latex(positivity.model());
    return new Page()
        .table(
            List.of("Face", "Rate on it", "Sign"),
            positivity.faces().stream()
                .map(
                    face ->
                        List.of(
                            Text.ofMath(latex.apply(face.compartment()) + " = 0"),
                            Text.ofMath(Printer.latex(face.rate(), latex)),
                            Text.of(face.evidence())))
                .toList())
        .text(positivity.toString());
  }

  static Page bound(BoundedRun bounded) {
    PopulationBound bound = bounded.bound();
    UnaryOperator<String> latex = Labels.latex(bound.model());
    String linear =
        Printer.latex(bound.inflow(), 6)
            + (bound.loss() == 0
                ? ""
                : (bound.loss() > 0 ? " - " : " + ")
                    + Printer.latex(Math.abs(bound.loss()), 6)
                    + "\\,N");
    return new Page()
        .math(
            "D^{"
                + latex.apply(Expr.ORDER)
                + "} N = "
                + Printer.latex(bound.rate(), latex)
                + " \\le "
                + linear)
        .chart(AnalysisPlots.bound(bounded).grid)
        .text(bounded.toString());
  }

  static Page lyapunov(LyapunovCheck check) {
    return new Page()
        .math("L = " + Printer.latex(check.function(), Labels.latex(check.model())))
        .text(check.toString());
  }

  private static Page states(Model model, List<Equilibrium> states) {
    long endemic = states.stream().filter(Equilibrium::isEndemic).count();
    List<String> names =
        IntStream.range(0, states.size())
            .mapToObj(
                k ->
                    !states.get(k).isEndemic()
                        ? "Disease-free"
                        : endemic == 1
                            ? "Endemic"
                            : "Endemic " + (k + 1 - (states.size() - endemic)))
            .toList();
    UnaryOperator<String> latex = Labels.latex(model);
    Page page =
        new Page()
            .table(
                Stream.concat(Stream.of(""), names.stream()).toList(),
                model.compartments().stream()
                    .map(
                        name ->
                            Stream.concat(
                                    Stream.of(Text.ofMath(latex.apply(name))),
                                    states.stream().map(state -> Text.of(state.text(name))))
                                .toList())
                    .toList());
    IntStream.range(0, states.size())
        .forEach(
            k ->
                page.paragraph(
                    Text.ofBold(names.get(k) + ".")
                        .plain(" " + states.get(k).stability().explanation())));
    return page;
  }
}

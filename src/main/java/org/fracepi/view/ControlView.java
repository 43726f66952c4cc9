package org.fracepi.view;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fracepi.control.Conditions;
import org.fracepi.control.OptimalControl;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Printer;
import org.fracepi.model.Model;
import org.fracepi.model.Range;
import org.fracepi.simulation.Trajectory;
import org.fracepi.support.Numbers;
import org.fracepi.view.internal.Labels;
import org.fracepi.view.internal.chart.Axis;
import org.fracepi.view.internal.chart.Palette;
import org.fracepi.view.internal.chart.Panel;
import org.fracepi.view.internal.chart.PanelGrid;
import org.fracepi.view.internal.chart.Series;
import org.fracepi.view.internal.chart.Series.Mark;
import org.fracepi.view.internal.page.Page;
import org.fracepi.view.internal.page.Text;

/**
 * The best schedule as pictures, costs and Pontryagin's conditions.
 *
 * @hidden
 */
public final class ControlView {
  private static final int MOST_EQUATIONS = 12;
  private static final int MOST_CONTROLS = 18;

  private ControlView() {}

  /** Returns a panel for each control, and for each quantity with and without the controls. */
  public static Figure plot(OptimalControl best, String... quantities) {
    Model model = best.model();
    List<Panel> panels = new ArrayList<>();
    for (String name : best.controls().stream().limit(MOST_CONTROLS).toList()) {
      double[] times = best.times(name);
      double constant = best.bestConstant(name);
      List<Series> series =
          List.of(
              new Series(
                  "best constant",
                  new double[] {0, best.end()},
                  new double[] {constant, constant},
                  Palette.GREY,
                  Mark.DOTTED),
              new Series(
                  "best schedule",
                  times,
                  Arrays.stream(times).map(best.curve(name)).toArray(),
                  Palette.INK,
                  Mark.LINE));
      panels.add(
          new Panel(Labels.title(model, name), null, Axis.time(model), Axis.of("control"), series));
    }
    Trajectory left =
        Double.isNaN(best.costWithoutControl()) ? null : new Trajectory(model, best.end());
    for (String quantity : OutbreaksView.shown(model, quantities)) {
      double[] known = best.times(quantity);
      List<Series> series = new ArrayList<>();
      if (left != null) {
        series.add(Series.of("no control", left, quantity, Palette.GREY, Mark.DASHED));
      }
      series.add(
          new Series(
              "",
              known,
              Arrays.stream(known).map(best.curve(quantity)).toArray(),
              Palette.of(model, quantity),
              Mark.LINE));
      panels.add(
          new Panel(
              Labels.title(model, quantity),
              Palette.of(model, quantity),
              Axis.time(model),
              Axis.of(Labels.unit(model, quantity)),
              series));
    }
    return new Figure(
        Labels.orders(model), panels, PanelGrid.columnsFor(panels.size()), 0, best.warnings());
  }

  static Page page(OptimalControl best) {
    Model model = best.model();
    UnaryOperator<String> latex = names(model);
    Page page =
        new Page()
            .math(
                "J = \\int_0^{%s} \\left(%s\\right) dt"
                    .formatted(
                        Printer.latex(best.end(), 6),
                        Printer.latex(model.formula(best.integrand()), latex)))
            .chart(plot(best).grid)
            .table(
                List.of("Control", "Cost J"),
                List.of(
                    row("None: " + values(best, model::value), best.costWithoutControl()),
                    row(
                        "The best constant: " + values(best, best::bestConstant),
                        best.costOfBestConstant()),
                    row("The best schedule", best.cost())))
            .text(String.join(" ", best.notes()));
    if (model.compartments().size() > MOST_EQUATIONS) {
      return page.paragraph(
          Text.of("The conditions are too long to print. With the Hamiltonian ")
              .math("H = L + \\sum_i \\lambda_i f_i")
              .plain(", each adjoint's derivative, taken backwards from the end, is ")
              .math("\\partial H/\\partial y_i")
              .plain(", and the controls make H least."));
    }
    best.conditions().ifPresent(conditions -> explain(page, best, conditions, latex));
    return page;
  }

  private static void explain(
      Page page, OptimalControl best, Conditions conditions, UnaryOperator<String> latex) {
    Model model = best.model();
    String end = Printer.latex(best.end(), 6);
    List<String> equations = new ArrayList<>();
    conditions
        .adjoints()
        .forEach(
            (name, slope) -> {
              double order = model.derivative().order(name);
              String adjoint = latex.apply(Conditions.ADJOINT + name);
              equations.add(
                  (order == 1
                          ? "-\\frac{d%s}{dt}".formatted(adjoint)
                          : "{}_{t}D_{%s}^{%s} %s".formatted(end, Numbers.format(order), adjoint))
                      + " &= "
                      + Printer.latex(slope, latex));
            });
    page.text(
            "The Hamiltonian H is the running cost, plus each rate times the price of what it"
                + " changes:")
        .math("H = " + Printer.latex(conditions.hamiltonian(), latex))
        .text(
            "A price, or adjoint, is what one more individual in a compartment would add to the"
                + " cost from then on. Each is 0 at the end and is solved backwards from there,"
                + " with the derivative of H by its compartment on the right:")
        .math(aligned(equations))
        .text("At each time the controls make H least within their bounds:")
        .math(
            aligned(
                best.controls().stream()
                    .map(name -> optimality(name, best.bounds(name), conditions, latex))
                    .toList()));
  }

  private static String optimality(
      String name, Range bounds, Conditions conditions, UnaryOperator<String> latex) {
    String control = latex.apply(name);
    Expr lowest = conditions.minimisers().get(name);
    if (lowest != null) {
      String value = Printer.latex(lowest, latex);
      value =
          Double.isFinite(bounds.low())
              ? "\\max\\left(%s,\\; %s\\right)".formatted(Printer.latex(bounds.low(), 6), value)
              : value;
      value =
          Double.isFinite(bounds.high())
              ? "\\min\\left(%s,\\; %s\\right)".formatted(Printer.latex(bounds.high(), 6), value)
              : value;
      return "{%s}^{*} &= %s".formatted(control, value);
    }
    return "\\frac{\\partial H}{\\partial %s} &= %s \\\\ &\\ge 0 \\text{ at the lower bound of } %s,\\quad \\le 0 \\text{ at the upper},\\quad = 0 \\text{ between}"
        .formatted(
            control,
            Printer.latex(conditions.slopes().getOrDefault(name, new Expr.Num(0)), latex),
            control);
  }

  /** Adjoints are λ, unless the model has a λ of its own. */
  private static UnaryOperator<String> names(Model model) {
    UnaryOperator<String> plain = Labels.latex(model);
    boolean taken =
        Stream.concat(
                model.parameters().stream(), model.equations().abbreviations().keySet().stream())
            .anyMatch(name -> name.startsWith("lambda"));
    return name ->
        name.startsWith(Conditions.ADJOINT)
            ? (taken ? "\\mathsf{p}" : "\\lambda")
                + "_{"
                + plain.apply(name.substring(Conditions.ADJOINT.length()))
                + "}"
            : plain.apply(name);
  }

  private static String aligned(List<String> lines) {
    return "\\begin{aligned}" + String.join(" \\\\ ", lines) + "\\end{aligned}";
  }

  private static String values(OptimalControl best, ToDoubleFunction<String> value) {
    return best.controls().stream()
        .map(name -> name + " = " + Numbers.format(value.applyAsDouble(name), 4))
        .collect(Collectors.joining(", "));
  }

  private static List<Text> row(String control, double cost) {
    return List.of(
        Text.of(control), Text.of(Double.isNaN(cost) ? "cannot be solved" : Numbers.format(cost)));
  }
}

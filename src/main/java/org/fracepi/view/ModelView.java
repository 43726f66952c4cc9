package org.fracepi.view;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Names;
import org.fracepi.expression.Printer;
import org.fracepi.model.Derivative;
import org.fracepi.model.Model;
import org.fracepi.model.Range;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;
import org.fracepi.view.internal.Labels;
import org.fracepi.view.internal.page.Page;
import org.fracepi.view.internal.page.Text;

/** A model as typeset equations and a table of its values. */
final class ModelView {
  private static final int MOST_EQUATIONS = 40;

  private ModelView() {}

  static Rendering render(Model model) {
    String equations = equations(model);
    Page page = new Page().math(equations);
    int count = model.compartments().size();
    if (count > MOST_EQUATIONS) {
      page.text("These are the first " + MOST_EQUATIONS + " of " + count + " equations.");
    }
    UnaryOperator<String> latex = Labels.latex(model);
    Derivative derivative = model.derivative();
    Text orders =
        derivative.hasOneOrder()
            ? Text.of("of order ")
                .math(latex.apply(Expr.ORDER) + " = " + Numbers.format(derivative.order()))
            : Text.of("of unequal orders");
    String infected =
        model.infected().isEmpty()
            ? ""
            : " Infected: "
                + Suggestions.list(model.infected().stream().map(Names::pretty).toList())
                + ".";
    page.paragraph(Text.of("Caputo derivatives ").then(orders).plain("." + infected));
    List<List<Text>> rows =
        Stream.concat(model.parameters().stream(), model.compartments().stream())
            .map(
                name ->
                    List.of(
                        Text.ofMath(
                            latex.apply(name) + (model.parameters().contains(name) ? "" : "(0)")),
                        Text.ofCode(name),
                        Text.of(Numbers.format(model.value(name), 7)),
                        Text.of(model.range(name).map(Range::toString).orElse("")),
                        Text.of(model.description(name))))
            .toList();
    List<String> headings = List.of("Symbol", "Name", "Value", "Range", "Meaning");
    List<Integer> filled =
        IntStream.range(0, headings.size())
            .filter(column -> rows.stream().anyMatch(row -> !row.get(column).isEmpty()))
            .boxed()
            .toList();
    page.table(
        filled.stream().map(headings::get).toList(),
        rows.stream().map(row -> filled.stream().map(row::get).toList()).toList());
    return Rendering.of(page, model).with("text/latex", "$$" + equations + "$$");
  }

  private static String equations(Model model) {
    UnaryOperator<String> latex = Labels.latex(model);
    List<String> lines = new ArrayList<>();
    for (int i = 0; i < Math.min(MOST_EQUATIONS, model.compartments().size()); i++) {
      String name = model.compartments().get(i);
      String order =
          model.derivative().hasOneOrder()
              ? latex.apply(Expr.ORDER)
              : Numbers.format(model.derivative().order(name));
      lines.add(
          "{}^{C}\\!D^{"
              + order
              + "} "
              + latex.apply(name)
              + " &= "
              + Printer.latex(model.equations().results().get(i), latex));
    }
    model.equations().abbreviations().entrySet().stream()
        .limit(MOST_EQUATIONS)
        .forEach(
            let ->
                lines.add(
                    latex.apply(let.getKey()) + " &= " + Printer.latex(let.getValue(), latex)));
    return "\\begin{aligned}" + String.join(" \\\\ ", lines) + "\\end{aligned}";
  }
}

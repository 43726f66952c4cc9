package org.fracepi.view.internal.results;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Names;
import org.fracepi.expression.Printer;
import org.fracepi.model.Derivative;
import org.fracepi.model.Flow;
import org.fracepi.model.IndexedForm;
import org.fracepi.model.Model;
import org.fracepi.model.internal.structure.Structure;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;
import org.fracepi.view.Rendering;
import org.fracepi.view.internal.Groups;
import org.fracepi.view.internal.Labels;
import org.fracepi.view.internal.page.Page;
import org.fracepi.view.internal.page.Text;

/** A model as typeset equations, what their symbols mean, and its values. */
public final class ModelView {
  private static final int MOST_EQUATIONS = 40;
  private static final int MOST_TERMS = 12;
  private static final String CONDITION = "\\mathbf{1}_";
  private static final Pattern GROUP_NAME = Pattern.compile("\\p{L}[\\p{L}\\p{N}_]*");

  private final Model model;
  private final Derivative derivative;
  private final UnaryOperator<String> latex;
  private final String alpha;
  private final Map<String, Expr> equations = new LinkedHashMap<>();
  private final Map<String, Expr> lets;

  private ModelView(Model model) {
    this.model = model;
    derivative = model.derivative();
    UnaryOperator<String> plain = Labels.latex(model);
    latex = name -> name.startsWith(IndexedForm.CONDITION) ? condition(name) : plain.apply(name);
    alpha = plain.apply(Expr.ORDER);
    if (model.groups().isEmpty()) {
      List<String> names = model.compartments();
      IntStream.range(0, names.size())
          .forEach(i -> equations.put(names.get(i), model.equations().results().get(i)));
      lets = model.equations().abbreviations();
    } else {
      equations.putAll(model.indexed().equations());
      lets = model.indexed().lets();
    }
  }

  public static Rendering render(Model model) {
    ModelView view = new ModelView(model);
    String equations = view.equations();
    Page page = new Page().math(equations);
    if (view.equations.size() > MOST_EQUATIONS) {
      page.text(
          "These are the first %s of %s equations."
              .formatted(MOST_EQUATIONS, view.equations.size()));
    }
    page.paragraph(view.derivative().plain(view.timeAndInfected()));
    if (!model.groups().isEmpty()) {
      page.paragraph(view.groups(equations.contains(CONDITION)));
    }
    if (model.hasDelays()) {
      page.paragraph(view.delays());
    }
    view.unpartnered().ifPresent(page::paragraph);
    page.include(ValueTables.of(model));
    return Rendering.of(page, model).with("text/latex", "$$" + equations + "$$");
  }

  private String equations() {
    List<String> lines = new ArrayList<>();
    equations.entrySet().stream()
        .limit(MOST_EQUATIONS)
        .forEach(each -> lines.add(operator(each.getKey()) + " " + line(each)));
    lets.entrySet().stream().limit(MOST_EQUATIONS).forEach(let -> lines.add(line(let)));
    return "\\begin{aligned}" + String.join(" \\\\ ", lines) + "\\end{aligned}";
  }

  private String line(Map.Entry<String, Expr> equation) {
    return latex.apply(equation.getKey()) + " &= " + Printer.latex(equation.getValue(), latex);
  }

  /** The symbols are those of the papers. */
  private String operator(String compartment) {
    List<String> own =
        model.entries(model.declares(compartment) ? compartment : Names.array(compartment)).stream()
            .map(this::order)
            .distinct()
            .toList();
    return derivative.latex(
        own.size() == 1 ? own.get(0) : alpha + "_{" + latex.apply(compartment) + "}", latex);
  }

  private String order(String compartment) {
    String parameter = derivative.given().name(model.indexOf(compartment));
    return !parameter.isEmpty()
        ? latex.apply(parameter)
        : derivative.hasOneOrder() ? alpha : Numbers.format(derivative.order(compartment));
  }

  private Text derivative() {
    Text text = Text.of(Labels.capitalised(derivative.kind() + " derivatives of "));
    text =
        derivative.hasOneOrder()
            ? text.plain("order ").math(alpha + " = " + Numbers.format(derivative.order()))
            : text.plain(
                model.groups().isEmpty() ? "unequal orders" : "the " + Labels.ordersAlone(model));
    if (derivative.kind().isFractal()) {
      return text.plain(" and dimension ")
          .math(withValue(derivative.setting().orElseThrow(), derivative.dimension()))
          .plain(", with the power-law kernel");
    }
    Optional<String> normalisation = derivative.normalisationFormula().map(this::normalisation);
    return normalisation.isEmpty()
        ? text
        : text.plain(", with the normalisation ").math(normalisation.get());
  }

  private String normalisation(Expr written) {
    String formula = Printer.latex(written, latex);
    String value = Printer.latex(derivative.normalisation(), 6);
    return formula + (derivative.hasOneOrder() && !formula.equals(value) ? " = " + value : "");
  }

  private String withValue(Expr formula, double value) {
    return Printer.latex(formula, latex)
        + (formula instanceof Expr.Num ? "" : " = " + Printer.latex(value, 6));
  }

  private String timeAndInfected() {
    List<String> infected = new ArrayList<>();
    for (String array : Groups.totals(model.infected())) {
      List<String> own =
          model.infected().stream().filter(name -> Names.array(name).equals(array)).toList();
      infected.addAll(own.size() == model.entries(array).size() ? List.of(array) : own);
    }
    return ". Time is in "
        + model.timeUnit().plural()
        + "."
        + (infected.isEmpty()
            ? ""
            : " Infected: "
                + Suggestions.list(infected.stream().map(Names::pretty).toList())
                + ".");
  }

  /**
   * A slip in one of two matching terms shows in no other way. Terms that a conserved total
   * balances, such as births and deaths, are left out, and so is a counter's gain on its own.
   */
  private Optional<Text> unpartnered() {
    if (equations.size() < 2 || equations.size() > MOST_EQUATIONS || !model.groups().isEmpty()) {
      return Optional.empty();
    }
    Structure structure = model.structure();
    List<Flow> loose =
        structure.unpartnered().stream()
            .filter(
                flow ->
                    structure.totals().laws.stream()
                        .noneMatch(law -> law.weights[placeOf(flow)] != 0))
            .toList();
    if (loose.stream()
        .allMatch(
            flow ->
                flow.from().isEmpty()
                    && IntStream.of(structure.counters()).anyMatch(i -> i == placeOf(flow)))) {
      return Optional.empty();
    }
    List<Text> terms =
        loose.stream()
            .limit(MOST_TERMS)
            .map(
                flow ->
                    Text.of(flow.from().isEmpty() ? "the gain " : "the loss ")
                        .math(Printer.latex(flow.rate(), latex))
                        .plain(" of ")
                        .math(latex.apply(flow.from() + flow.to())))
            .toList();
    return Optional.of(
        Text.of(
                "These terms have no partner in another equation, so in general the total is not"
                    + " conserved: ")
            .then(Text.join(", ", terms))
            .plain(
                loose.size() > MOST_TERMS
                    ? ", and " + (loose.size() - MOST_TERMS) + " more."
                    : "."));
  }

  private int placeOf(Flow unpartnered) {
    return model.indexOf(unpartnered.from() + unpartnered.to());
  }

  private Text groups(boolean hasConditions) {
    List<String> groups = model.groups();
    boolean numbered = groups.get(0).equals("1");
    Text text =
        Text.of(
            "An index runs over the groups "
                + (numbered && groups.size() > 2
                    ? "1 to " + groups.get(groups.size() - 1)
                    : Suggestions.list(groups))
                + ".");
    return hasConditions
        ? text.plain(" A factor ")
            .math(CONDITION + "{\\ldots}")
            .plain(" is 1 in the groups that meet its condition, and 0 in the others.")
        : text;
  }

  private Text delays() {
    double[] values = model.delays();
    List<Text> delays =
        IntStream.range(0, Math.min(values.length, 8))
            .mapToObj(k -> Text.ofMath(withValue(model.delayFormulas().get(k), values[k])))
            .toList();
    Text text =
        Text.of(values.length == 1 ? "The delay is " : "The delays are ")
            .then(Text.join(", ", delays))
            .plain(values.length > delays.size() ? ", …" : "")
            .plain(
                " "
                    + (values.length == 1 && values[0] == 1
                        ? model.timeUnit().singular()
                        : model.timeUnit().plural())
                    + ". Before ")
            .math("t = 0");
    List<Text> histories = new ArrayList<>();
    model.indexed().histories().forEach((name, past) -> histories.add(history(name, past)));
    return histories.isEmpty()
        ? text.plain(" each compartment has its initial value.")
        : text.plain(" the history is ")
            .then(Text.join(", ", histories))
            .plain("; any other compartment has its initial value.");
  }

  /** In its own history a compartment stands for its initial value. */
  private Text history(String name, Expr past) {
    return Text.ofMath(
        latex.apply(name)
            + "(t) = "
            + Printer.latex(past, other -> latex.apply(other) + (other.equals(name) ? "(0)" : "")));
  }

  private static String condition(String name) {
    return CONDITION
        + "{"
        + GROUP_NAME
            .matcher(name.substring(IndexedForm.CONDITION.length()))
            .replaceAll(
                word ->
                    word.group().length() == 1
                        ? "$0"
                        : "\\\\mathrm{" + word.group().replace("_", "\\\\_") + "}")
        + "}";
  }
}

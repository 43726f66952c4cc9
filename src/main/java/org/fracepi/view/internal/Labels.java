package org.fracepi.view.internal;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Names;
import org.fracepi.model.Model;
import org.fracepi.simulation.internal.Measure;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;

/** What pictures and pages call a model's quantities. */
public final class Labels {
  /** A description may end in its unit: "reservoir [units of virus]". */
  private static final Pattern WITH_UNIT = Pattern.compile("(.*?) ?\\[([^\\[\\]]+)]");

  private Labels() {}

  public static String title(Model model, String quantity) {
    if (!model.declares(quantity)) {
      return quantity.replace("->", "→");
    }
    Matcher unit = WITH_UNIT.matcher(model.description(quantity));
    String meaning = unit.matches() ? unit.group(1) : model.description(quantity);
    return Names.pretty(quantity) + (meaning.isEmpty() ? "" : ": " + meaning);
  }

  public static String unit(Model model, String quantity) {
    Matcher unit = WITH_UNIT.matcher(model.declares(quantity) ? model.description(quantity) : "");
    if (unit.matches()) {
      return unit.group(2);
    }
    String people = Arrays.stream(model.initialState()).sum() <= 1.001 ? "fraction" : "individuals";
    Measure measure = new Measure(model, quantity);
    if (measure.isCount()) {
      String counted = countedIn(model, quantity).map(name -> unit(model, name)).orElse(people);
      return counted + (measure.period() > 0 ? " per day" : "");
    }
    if (measure.isRate()) {
      return people
          + " per day"
          + (model.derivative().order() == 1
              ? ""
              : "^" + Numbers.format(model.derivative().order()));
    }
    Expr formula = model.formula(quantity);
    return isHeadCount(model, formula) ? people : "value";
  }

  /** The compartment that a count's cases enter, or else leave; empty for any other quantity. */
  public static Optional<String> countedIn(Model model, String quantity) {
    if (model.declares(quantity)) {
      return Optional.empty();
    }
    return new Measure(model, quantity)
        .counted()
        .map(flow -> flow.to().isEmpty() ? flow.from() : flow.to())
        .filter(name -> !name.isEmpty());
  }

  /** A name that is varied: the order, a parameter or an initial value. */
  public static String varied(Model model, String name) {
    if (model.isOrder(name)) {
      return "order";
    }
    return Names.pretty(Names.plain(name)) + (model.compartments().contains(name) ? "(0)" : "");
  }

  /** A name that is varied, with its description. */
  public static String axis(Model model, String name) {
    return varied(model, name)
        + (model.description(name).isEmpty() ? "" : ": " + model.description(name));
  }

  public static String orders(Model model) {
    if (model.derivative().hasOneOrder()) {
      return "Order " + Numbers.format(model.derivative().order());
    }
    return "Orders "
        + Suggestions.list(
            model.compartments().stream()
                .map(
                    name ->
                        Names.pretty(name) + " " + Numbers.format(model.derivative().order(name)))
                .toList());
  }

  /** The LaTeX of a model's names. The order is α, unless the model has an α of its own. */
  public static UnaryOperator<String> latex(Model model) {
    String order =
        Stream.of("alpha", "q", "nu")
            .filter(name -> !model.declares(name))
            .findFirst()
            .orElse("order");
    return name ->
        Names.latex(name.equals(Expr.ORDER) ? order : name.equals(Expr.TIME) ? "t" : name);
  }

  private static boolean isHeadCount(Model model, Expr formula) {
    if (formula instanceof Expr.Sym sym) {
      Expr let = model.equations().abbreviations().get(sym.name());
      return let == null
          ? model.compartments().contains(sym.name())
          : model.compartments().containsAll(let.names()) && isHeadCount(model, let);
    }
    return formula instanceof Expr.Sum
        && formula.parts().stream().allMatch(part -> isHeadCount(model, part));
  }
}

package org.fracepi.view.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Names;
import org.fracepi.expression.Printer;
import org.fracepi.model.Derivative;
import org.fracepi.model.Model;
import org.fracepi.simulation.Trajectory;
import org.fracepi.simulation.internal.Measure;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;

/** What pictures and pages call a model's quantities. */
public final class Labels {
  /** A description may end in its unit: "reservoir [units of virus]". */
  private static final Pattern WITH_UNIT = Pattern.compile("(.*?) ?\\[([^\\[\\]]+)]");

  private static final Pattern NAME = Pattern.compile("\\p{L}[\\p{L}\\p{N}_]*");

  private Labels() {}

  public static String title(Model model, String quantity) {
    if (!model.declares(quantity)) {
      return NAME.matcher(quantity.replace("->", "→"))
          .replaceAll(name -> model.declares(name.group()) ? Names.pretty(name.group()) : "$0");
    }
    Matcher unit = WITH_UNIT.matcher(model.description(quantity));
    String meaning = unit.matches() ? unit.group(1) : model.description(quantity);
    return Names.pretty(quantity) + (meaning.isEmpty() ? "" : ": " + meaning);
  }

  public static String unit(Model model, String quantity) {
    Derivative derivative = model.derivative();
    String power = derivative.order() == 1 ? "" : "^" + Numbers.format(derivative.order());
    return unit(
        model,
        quantity,
        derivative.hasOneOrder() ? "per " + model.timeUnit().singular() + power : perTime(model));
  }

  /** The unit on an axis that several models share. That of a rate depends on the order. */
  public static String unit(List<Model> models, String quantity) {
    List<String> units = models.stream().map(model -> unit(model, quantity)).distinct().toList();
    return units.size() == 1
        ? units.get(0)
        : models.stream()
            .map(model -> unit(model, quantity, perTime(model)))
            .distinct()
            .collect(Collectors.joining(", "));
  }

  /** The unit of a rate at any order, such as "per year^α". */
  public static String perTime(Model model) {
    String order = orderSymbol(model);
    return "per " + model.timeUnit().singular() + "^" + Names.pretty(order);
  }

  private static String unit(Model model, String quantity, String perTime) {
    Matcher unit = WITH_UNIT.matcher(model.declares(quantity) ? model.description(quantity) : "");
    if (unit.matches()) {
      return unit.group(2);
    }
    String people = Arrays.stream(model.initialState()).sum() <= 1.001 ? "fraction" : "individuals";
    Measure measure = new Measure(model, quantity);
    if (measure.isCount()) {
      String counted = countedIn(model, quantity).map(name -> unit(model, name)).orElse(people);
      return counted
          + (measure.period() == 0
              ? ""
              : " per " + (measure.period() == 1 ? model.timeUnit().singular() : "day"));
    }
    if (measure.isRate()) {
      return people + " " + perTime;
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

  /** A name that is varied: the order, a parameter, an initial value, or an array by a factor. */
  public static String varied(Model model, String name) {
    return (model.rank(name) > 0 ? "factor on " : "") + symbol(model, name);
  }

  /** The order, a parameter or an initial value. */
  public static String symbol(Model model, String name) {
    if (model.isOrder(name)) {
      return "order";
    }
    return Names.pretty(Names.plain(name))
        + (model.declares(name) && model.compartments().contains(model.entries(name).get(0))
            ? "(0)"
            : "");
  }

  /** A name that is varied, with its description. */
  public static String axis(Model model, String name) {
    return varied(model, name)
        + (model.description(name).isEmpty() ? "" : ": " + model.description(name));
  }

  /** A chart's title: the orders, and any derivative but Caputo's. */
  public static String orders(Model model) {
    String orders = ordersAlone(model);
    return model.derivative().kind() == Derivative.Kind.CAPUTO
        ? capitalised(orders)
        : capitalised(derivativeName(model)) + ", " + orders;
  }

  /** The orders of a run, piece by piece. */
  public static String orders(Trajectory run) {
    List<String> parts = new ArrayList<>();
    run.pieces()
        .forEach(
            (end, model) ->
                parts.add(
                    orders(model) + (end < run.end() ? " to t = " + Numbers.format(end) : "")));
    return String.join(", then ", parts).replace("then Order", "then order");
  }

  /** The kind of derivative, with the dimension, or a normalisation that the text gives. */
  public static String derivativeName(Model model) {
    Derivative derivative = model.derivative();
    return derivative.kind()
        + (derivative.kind().isFractal()
            ? ", dimension " + Numbers.format(derivative.dimension())
            : derivative
                .setting()
                .map(given -> ", normalisation " + Printer.pretty(given))
                .orElse(""));
  }

  public static String ordersAlone(Model model) {
    Derivative derivative = model.derivative();
    if (derivative.hasOneOrder()) {
      return "order " + Numbers.format(derivative.order());
    }
    List<String> orders = new ArrayList<>();
    for (String array : Groups.totals(model.compartments())) {
      List<String> entries = model.entries(array);
      boolean alike = entries.stream().map(derivative::order).distinct().count() == 1;
      for (String name : alike ? List.of(array) : entries) {
        orders.add(Names.pretty(name) + " " + Numbers.format(derivative.order(name)));
      }
    }
    return "orders " + Suggestions.list(orders);
  }

  /** The LaTeX of a model's names. The order is α, unless the model has an α of its own. */
  public static UnaryOperator<String> latex(Model model) {
    String order = orderSymbol(model);
    return name ->
        Names.latex(name.equals(Expr.ORDER) ? order : name.equals(Expr.TIME) ? "t" : name);
  }

  /** The compartment whose peak is told: an infected one of the people, by choice an I. */
  public static String watched(Model model) {
    List<String> all =
        Groups.totals(model.infected().isEmpty() ? model.compartments() : model.infected());
    List<String> candidates =
        Populations.of(model).stream()
            .filter(members -> members.size() > 1)
            .map(members -> all.stream().filter(members::contains).toList())
            .filter(own -> !own.isEmpty())
            .findFirst()
            .orElse(all);
    return candidates.stream()
        .filter(name -> name.startsWith("I"))
        .findFirst()
        .orElse(candidates.get(0));
  }

  public static String capitalised(String words) {
    return words.isEmpty() ? "" : Character.toUpperCase(words.charAt(0)) + words.substring(1);
  }

  private static String orderSymbol(Model model) {
    String declared = model.derivative().given().commonName();
    if (!declared.isEmpty()) {
      return declared;
    }
    return Stream.of("alpha", "q", "nu")
        .filter(name -> !model.declares(name))
        .findFirst()
        .orElse("order");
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

package org.fracepi.view.internal.diagram;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Operator;
import org.fracepi.expression.Printer;
import org.fracepi.model.Flow;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.fracepi.view.internal.chart.Palette;
import org.fracepi.view.internal.diagram.FlowGraph.Arrow;
import org.fracepi.view.internal.diagram.FlowGraph.Box;

/** Reads the boxes and arrows of a diagram from a model. */
public final class ModelGraph {
  private static final int MOST_COMPARTMENTS = 60;
  private static final int MOST_ARROWS = 240;
  private static final int MOST_NOTES = 24;
  private static final Pattern SUBSCRIPT = Pattern.compile("(?<=[\\p{L}\\p{N}])_([\\p{L}\\d_]+)");

  private final Model model;
  private final Map<String, Expr> lets;

  private ModelGraph(Model model) {
    this.model = model;
    lets = model.equations().abbreviations();
  }

  /** Refuses a model too large to read. */
  public static FlowGraph of(Model model) {
    return new ModelGraph(model).read();
  }

  private FlowGraph read() {
    List<String> names = model.compartments();
    if (names.size() > MOST_COMPARTMENTS) {
      throw tooLarge(names.size() + " compartments", MOST_COMPARTMENTS);
    }
    List<Flow> flows = model.transfers();
    Map<List<Integer>, List<Expr>> rates = new LinkedHashMap<>();
    for (Flow flow : flows) {
      rates
          .computeIfAbsent(
              List.of(names.indexOf(flow.from()), names.indexOf(flow.to())),
              ends -> new ArrayList<>())
          .add(flow.rate());
    }
    if (rates.size() > MOST_ARROWS) {
      throw tooLarge(rates.size() + " flows", MOST_ARROWS);
    }
    List<Arrow> arrows = new ArrayList<>();
    rates.forEach(
        (ends, parts) -> arrows.add(new Arrow(ends.get(0), ends.get(1), text(Expr.sum(parts)))));
    influences(flows)
        .forEach(
            ends ->
                arrows.add(new Arrow(names.indexOf(ends.get(0)), names.indexOf(ends.get(1)), "")));
    return new FlowGraph(
        names.stream()
            .map(name -> new Box(text(new Expr.Sym(name)), Palette.of(model, name)))
            .toList(),
        arrows,
        definitions(flows));
  }

  private static NoAnswerException tooLarge(String size, int limit) {
    return new NoAnswerException(
        "The model has %s, and a diagram is legible up to %s. Draw a smaller version, or write it with groups."
            .formatted(size, limit));
  }

  /** Where one population acts on another without moving into it. */
  private List<List<String>> influences(List<Flow> flows) {
    List<List<String>> populations = model.populations();
    Set<List<String>> found = new LinkedHashSet<>();
    for (Flow flow : flows) {
      if (flow.to().isEmpty()) {
        continue;
      }
      Set<String> drivers = new LinkedHashSet<>();
      addDrivers(flow.rate(), drivers, new HashSet<>());
      populations.stream()
          .filter(members -> members.contains(flow.to()))
          .forEach(members -> members.forEach(drivers::remove));
      // The uninfected are then there only as part of a total.
      if (drivers.stream().anyMatch(model.infected()::contains)) {
        drivers.removeIf(driver -> !model.infected().contains(driver));
      }
      drivers.forEach(driver -> found.add(List.of(driver, flow.to())));
    }
    return List.copyOf(found);
  }

  /** Adds the compartments in a rate, other than in its denominators. */
  private void addDrivers(Expr rate, Set<String> drivers, Set<String> opened) {
    if (rate instanceof Expr.Sym sym) {
      Expr let = lets.get(sym.name());
      if (let != null && opened.add(sym.name())) {
        addDrivers(let, drivers, opened);
      } else if (model.compartments().contains(sym.name())) {
        drivers.add(sym.name());
      }
    }
    rate.parts().stream()
        .limit(rate.is(Operator.DIVIDE) ? 1 : Long.MAX_VALUE)
        .forEach(part -> addDrivers(part, drivers, opened));
  }

  /** The lets that the rates use, and those that these use. */
  private List<String> definitions(List<Flow> flows) {
    List<Expr> unread = new ArrayList<>(flows.stream().map(Flow::rate).toList());
    Set<String> seen = new HashSet<>();
    List<String> notes = new ArrayList<>();
    for (int k = 0; k < unread.size(); k++) {
      for (String name : unread.get(k).names()) {
        Expr let = lets.get(name);
        if (let != null && seen.add(name) && notes.size() < MOST_NOTES) {
          unread.add(let);
          notes.add(text(new Expr.Sym(name)) + " = " + text(let));
        }
      }
    }
    return notes;
  }

  /** In a formula every underscore starts a subscript, as in the model's equations. */
  private static String text(Expr formula) {
    return SUBSCRIPT.matcher(Printer.pretty(formula)).replaceAll("_{$1}");
  }
}

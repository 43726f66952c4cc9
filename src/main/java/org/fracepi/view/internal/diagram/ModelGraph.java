package org.fracepi.view.internal.diagram;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Names;
import org.fracepi.expression.Operator;
import org.fracepi.expression.Printer;
import org.fracepi.model.Flow;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.fracepi.view.internal.Groups;
import org.fracepi.view.internal.chart.Palette;
import org.fracepi.view.internal.diagram.FlowGraph.Arrow;
import org.fracepi.view.internal.diagram.FlowGraph.Box;

/** Reads the boxes and arrows of a diagram from a model. */
public final class ModelGraph {
  private static final int MOST_COMPARTMENTS = 60;
  private static final int MOST_ARROWS = 240;
  private static final int MOST_NOTES = 24;
  private static final Pattern SUBSCRIPT = Pattern.compile("(?<=[\\p{L}\\p{N}])_([\\p{L}\\d_]+)");

  private static final Pattern INDEXED =
      Pattern.compile("(?:_\\{([^{}]*)}|(?<=[\\p{L}\\p{N}]))\\[([^\\[\\]]*)]");

  private final Model model;
  private final List<String> compartments;

  /** By their names with indices, if they have any. */
  private final Map<String, Expr> lets;

  private ModelGraph(Model model) {
    this.model = model;
    compartments = Groups.totals(model.compartments());
    lets = model.groups().isEmpty() ? model.equations().abbreviations() : model.indexed().lets();
  }

  /** Refuses a model too large to read. */
  public static FlowGraph of(Model model) {
    return new ModelGraph(model).read();
  }

  private FlowGraph read() {
    if (compartments.size() > MOST_COMPARTMENTS) {
      throw tooLarge(compartments.size() + " compartments", MOST_COMPARTMENTS);
    }
    List<Flow> flows = model.indexedTransfers();
    OneGroup group = new OneGroup(model, flows);
    List<String> names = new ArrayList<>(compartments.stream().map(group::box).toList());
    Map<List<Integer>, Map<String, List<Expr>>> rates = new LinkedHashMap<>();
    for (Flow flow : flows) {
      OneGroup.Seen seen = group.seen(flow);
      Stream.of(seen.from(), seen.to())
          .filter(end -> !end.isEmpty() && !names.contains(end))
          .forEachOrdered(names::add);
      rates
          .computeIfAbsent(
              List.of(names.indexOf(seen.from()), names.indexOf(seen.to())),
              ends -> new LinkedHashMap<>())
          .computeIfAbsent(seen.only(), only -> new ArrayList<>())
          .add(seen.rate());
    }
    if (names.size() > MOST_COMPARTMENTS) {
      throw tooLarge(names.size() + " compartments", MOST_COMPARTMENTS);
    }
    if (rates.size() > MOST_ARROWS) {
      throw tooLarge(rates.size() + " flows", MOST_ARROWS);
    }
    List<Arrow> arrows = new ArrayList<>();
    rates.forEach((ends, parts) -> arrows.add(new Arrow(ends.get(0), ends.get(1), label(parts))));
    influences(flows)
        .forEach(
            ends ->
                arrows.add(
                    new Arrow(
                        compartments.indexOf(ends.get(0)), compartments.indexOf(ends.get(1)), "")));
    List<Box> boxes = new ArrayList<>();
    for (String name : names) {
      boxes.add(
          new Box(
              text(new Expr.Sym(name)),
              boxes.size() < compartments.size()
                  ? Palette.of(model, Names.array(name))
                  : Palette.pale(Palette.GREY, 0.5)));
    }
    List<String> notes = definitions(flows);
    if (!model.groups().isEmpty()) {
      notes.add(group.caption(names.size() > compartments.size()));
    }
    return new FlowGraph(boxes, arrows, notes);
  }

  /** The rates between two boxes, by the one group that they are for, if any. */
  private static String label(Map<String, List<Expr>> rates) {
    return rates.entrySet().stream()
        .map(
            each ->
                text(Expr.sum(each.getValue()))
                    + (each.getKey().isEmpty() ? "" : " (" + each.getKey() + " only)"))
        .collect(Collectors.joining(" + "));
  }

  private static NoAnswerException tooLarge(String size, int limit) {
    return new NoAnswerException(
        "The model has %s, and a diagram is legible up to %s. Draw a smaller version, or write it with groups."
            .formatted(size, limit));
  }

  /** Where one population acts on another without moving into it. */
  private List<List<String>> influences(List<Flow> flows) {
    List<List<String>> populations =
        model.populations().stream().map(Groups::totals).distinct().toList();
    List<String> infected = Groups.totals(model.infected());
    Set<List<String>> found = new LinkedHashSet<>();
    for (Flow flow : flows) {
      if (flow.to().isEmpty()) {
        continue;
      }
      String target = Names.array(flow.to());
      Set<String> drivers = new LinkedHashSet<>();
      addDrivers(flow.rate(), drivers, new HashSet<>());
      populations.stream()
          .filter(members -> members.contains(target))
          .forEach(members -> members.forEach(drivers::remove));
      // The uninfected are then there only as part of a total.
      if (drivers.stream().anyMatch(infected::contains)) {
        drivers.removeIf(driver -> !infected.contains(driver));
      }
      drivers.forEach(driver -> found.add(List.of(driver, target)));
    }
    return List.copyOf(found);
  }

  /** Adds the compartments in a rate, other than in its denominators. */
  private void addDrivers(Expr rate, Set<String> drivers, Set<String> opened) {
    if (rate instanceof Expr.Sym sym) {
      String name = Names.array(sym.name());
      if (compartments.contains(name)) {
        drivers.add(name);
      } else if (opened.add(name)) {
        letsOf(name).forEach(let -> addDrivers(let.getValue(), drivers, opened));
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
        if (seen.add(Names.array(name))) {
          for (Map.Entry<String, Expr> let : letsOf(Names.array(name))) {
            if (notes.size() < MOST_NOTES) {
              unread.add(let.getValue());
              notes.add(text(new Expr.Sym(let.getKey())) + " = " + text(let.getValue()));
            }
          }
        }
      }
    }
    return notes;
  }

  /** An array may be declared in several lines. */
  private List<Map.Entry<String, Expr>> letsOf(String name) {
    return lets.entrySet().stream().filter(let -> Names.array(let.getKey()).equals(name)).toList();
  }

  /** In a formula every underscore or index starts a subscript, as in the model's equations. */
  private static String text(Expr formula) {
    return INDEXED
        .matcher(SUBSCRIPT.matcher(Printer.pretty(formula)).replaceAll("_{$1}"))
        .replaceAll(
            entry ->
                "_{"
                    + (entry.group(1) == null ? "" : "$1,")
                    + entry.group(2).replaceAll("_\\{([^}]*)}", "_$1").replace(" ", "")
                    + "}")
        .replaceAll("Σ\\((\\p{L}), ", "Σ_{$1}(");
  }
}

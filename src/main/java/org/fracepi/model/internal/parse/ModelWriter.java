package org.fracepi.model.internal.parse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Names;
import org.fracepi.expression.Printer;
import org.fracepi.model.Derivative;
import org.fracepi.model.Model;
import org.fracepi.model.Range;
import org.fracepi.model.UnitOfTime;
import org.fracepi.model.internal.parse.Statements.Line;
import org.fracepi.support.Interrupts;
import org.fracepi.support.Numbers;

/** Writes a model back as text, with its indices as they were typed. */
public final class ModelWriter {
  private final Model model;
  private final ParsedModel parsed;
  private final Values values;
  private final List<String> lines = new ArrayList<>();

  private ModelWriter(Model model, ParsedModel parsed, Values values) {
    this.model = model;
    this.parsed = parsed;
    this.values = values;
  }

  public static String write(Model model, ParsedModel parsed, Values values) {
    ModelWriter writer = new ModelWriter(model, parsed, values);
    writer.declarations();
    writer.settings();
    writer.rates();
    // The last line is ended too, so that m + "R -> S : 0.02*R" adds a line.
    return String.join("\n", writer.lines) + "\n";
  }

  private void declarations() {
    List<String> groups = model.groups();
    if (!groups.isEmpty()) {
      lines.add(
          "groups "
              + (groups.get(0).equals("1")
                  ? String.valueOf(groups.size())
                  : String.join(", ", groups)));
    }
    Map<String, List<Declaration>> byArray = new LinkedHashMap<>();
    for (Declaration declared : parsed.text.declarations) {
      byArray
          .computeIfAbsent(Names.array(declared.name()), unused -> new ArrayList<>())
          .add(declared);
    }
    byArray.forEach(this::declare);
  }

  private void declare(String array, List<Declaration> typed) {
    List<String> entries = parsed.entries(array);
    Set<String> set =
        entries.stream().filter(values::isSet).collect(Collectors.toCollection(LinkedHashSet::new));
    if (model.rank(array) > 0 && set.size() == entries.size()) {
      String name = Names.entry(array, model.indexed().letters(array));
      add(parsed.declaration(entries.get(0)).with(name, new Expr.Num(0)), table(array));
      return;
    }
    for (Declaration declared : typed) {
      add(
          declared,
          set.remove(declared.name())
              ? Numbers.exact(values.get(declared.name()))
              : print(declared.formula()));
    }
    set.forEach(entry -> add(parsed.declaration(entry), Numbers.exact(values.get(entry))));
  }

  private String table(String array) {
    return model.rank(array) == 1
        ? list(model.vector(array))
        : Arrays.stream(model.matrix(array))
            .map(ModelWriter::list)
            .collect(Collectors.joining(",\n  ", "[", "]"));
  }

  private static String list(double[] numbers) {
    Interrupts.check();
    return Arrays.stream(numbers)
        .mapToObj(Numbers::exact)
        .collect(Collectors.joining(", ", "[", "]"));
  }

  private void add(Declaration declared, String value) {
    String keyword =
        switch (declared.kind()) {
          case COMPARTMENT -> "compartments ";
          case PARAMETER -> "parameters ";
          case LET -> "let ";
        };
    Range range = declared.range();
    lines.add(
        keyword
            + declared.name()
            + " = "
            + value
            + (range == null
                ? ""
                : " in " + Numbers.exact(range.low()) + " .. " + Numbers.exact(range.high()))
            + (declared.description().isEmpty() ? "" : " \"" + declared.description() + "\""));
  }

  private void settings() {
    Set<String> listed = parsed.text.infected.keySet();
    if (!listed.isEmpty()) {
      lines.add(
          "infected "
              + model.infected().stream()
                  .map(name -> listed.contains(Names.array(name)) ? Names.array(name) : name)
                  .distinct()
                  .collect(Collectors.joining(", ")));
    }
    Orders orders = model.derivative().given();
    String common = order(orders.commonName(), orders.common());
    StringBuilder line = new StringBuilder("order " + common);
    for (String name : model.compartments()) {
      String own = order(orders.name(model.indexOf(name)), model.order(name));
      line.append(own.equals(common) ? "" : ", " + name + " = " + own);
    }
    lines.add(line.toString());
    if (model.derivative().kind() != Derivative.Kind.CAPUTO) {
      lines.add("derivative " + model.derivative().text());
    }
    if (model.timeUnit() != UnitOfTime.DAYS) {
      lines.add("time " + model.timeUnit());
    }
  }

  private static String order(String parameter, double value) {
    return parameter.isEmpty() ? Numbers.exact(value) : parameter;
  }

  private void rates() {
    addAll("history ", parsed.text.history);
    addAll("incidence ", parsed.text.incidence);
    parsed.text.flows.forEach(
        line -> lines.add(line.flow().route() + " : " + print(line.flow().rate())));
    addAll("D ", parsed.text.equations);
  }

  private void addAll(String keyword, List<Line> typed) {
    typed.forEach(line -> lines.add(keyword + line.target() + " = " + print(line.formula())));
  }

  private String print(Expr formula) {
    return Printer.text(formula, parsed.text.scope.names());
  }
}

package org.fracepi.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.fracepi.expression.Printer;
import org.fracepi.support.Numbers;
import org.jspecify.annotations.Nullable;

/** Writes a model back as text. */
final class ModelWriter {
  private ModelWriter() {}

  static String write(Model model, Structure structure, Map<String, Double> changed) {
    List<String> lines = new ArrayList<>();
    for (Declaration declared : structure.declarations.values()) {
      lines.add(declaration(declared, changed.get(declared.name().text())));
    }
    if (!model.infected().isEmpty()) {
      lines.add("infected " + String.join(", ", model.infected()));
    }
    lines.add(
        "order "
            + Numbers.exact(model.order())
            + model.compartments().stream()
                .filter(name -> model.order(name) != model.order())
                .map(name -> ", " + name + " = " + Numbers.exact(model.order(name)))
                .collect(Collectors.joining()));
    if (model.timeUnit() != UnitOfTime.DAYS) {
      lines.add("time " + model.timeUnit());
    }
    model
        .incidence()
        .forEach((name, rate) -> lines.add("incidence " + name + " = " + Printer.text(rate)));
    model.flows().forEach(flow -> lines.add(flow.toString()));
    for (String name : model.compartments()) {
      if (model.hasEquation(name)) {
        lines.add(
            "D "
                + name
                + " = "
                + Printer.text(model.equations().results().get(model.indexOf(name))));
      }
    }
    return String.join("\n", lines);
  }

  private static String declaration(Declaration declared, @Nullable Double changed) {
    String keyword =
        switch (declared.kind()) {
          case COMPARTMENT -> "compartments ";
          case PARAMETER -> "parameters ";
          case LET -> "let ";
        };
    Range range = declared.range();
    return keyword
        + declared.name().text()
        + " = "
        + (changed == null ? Printer.text(declared.formula()) : Numbers.exact(changed))
        + (range == null
            ? ""
            : " in " + Numbers.exact(range.low()) + " .. " + Numbers.exact(range.high()))
        + (declared.description().isEmpty() ? "" : " \"" + declared.description() + "\"");
  }
}

package org.fracepi.model;

import static org.fracepi.expression.Algebra.FORMS;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fracepi.expression.Algebra.Form;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Operator;
import org.fracepi.support.Numbers;

/** Reads flows out of equations: a term that one equation loses and others gain is a flow. */
final class Transfers {
  private final Model model;
  private final Set<String> compartments;
  private final Map<String, Double> sample;
  private final List<Flow> gains = new ArrayList<>();
  private final List<Flow> losses = new ArrayList<>();
  private final List<Flow> found;

  private Transfers(Model model) {
    this.model = model;
    compartments = Set.copyOf(model.compartments());
    found = new ArrayList<>(model.flows());
    // Unrelated positive values, so that two rates are equal only if their formulas are.
    Random random = new Random(1);
    sample = model.valuesIn(Arithmetic.REAL, Map.of());
    Stream.concat(model.compartments().stream(), Stream.of(Expr.TIME))
        .forEach(name -> sample.put(name, 1 + random.nextDouble()));
    model
        .parameters()
        .forEach(
            name ->
                sample.put(
                    name,
                    model.value(name) == 0
                        ? 1e-3 * random.nextDouble()
                        : model.value(name) * (1 - 1e-3 * random.nextDouble())));
  }

  static List<Flow> of(Model model) {
    if (model.compartments().stream().noneMatch(model::hasEquation)) {
      return model.flows();
    }
    Transfers transfers = new Transfers(model);
    transfers.split();
    transfers.pair();
    return List.copyOf(transfers.found);
  }

  private void split() {
    List<Form> forms = model.equations().evaluate(FORMS, FORMS::symbol);
    for (int i = 0; i < forms.size(); i++) {
      String name = model.compartments().get(i);
      if (model.hasEquation(name)) {
        for (Form term : FORMS.expand(forms.get(i), compartments).terms()) {
          if (value(term) >= 0) {
            gains.add(new Flow("", name, term.toExpr()));
          } else {
            losses.add(new Flow(name, "", FORMS.apply(Operator.NEGATE, term).toExpr()));
          }
        }
      }
    }
  }

  /** Matches terms that depend on the state in the same way, while the loss covers the gains. */
  private void pair() {
    Map<String, List<Flow>> gainsByShape =
        gains.stream()
            .collect(
                Collectors.groupingBy(
                    this::shape, LinkedHashMap::new, Collectors.toCollection(ArrayList::new)));
    Map<List<String>, List<Flow>> lossesByShape =
        losses.stream()
            .collect(
                Collectors.groupingBy(
                    loss -> List.of(loss.from(), shape(loss)),
                    LinkedHashMap::new,
                    Collectors.toList()));
    lossesByShape.forEach(
        (key, alike) -> {
          String from = key.get(0);
          Form left =
              FORMS.expand(
                  form(Expr.sum(alike.stream().map(Flow::rate).toList())), sample.keySet());
          List<Flow> candidates = gainsByShape.getOrDefault(key.get(1), new ArrayList<>());
          for (int k = 0; k < candidates.size(); k++) {
            Flow gain = candidates.get(k);
            Form taken = FORMS.expand(form(gain.rate()), sample.keySet());
            Form rest = FORMS.apply(Operator.SUBTRACT, left, taken);
            boolean sharesTerm = rest.terms().size() < left.terms().size() + taken.terms().size();
            if (!gain.to().equals(from) && sharesTerm && value(rest) >= -1e-12 * value(taken)) {
              found.add(new Flow(from, gain.to(), candidates.remove(k).rate()));
              left = rest;
              // Once (1 − p)·x is taken from x, the p·x that was passed over matches.
              k = -1;
            }
          }
          if (!left.isZero()) {
            found.add(new Flow(from, "", FORMS.factor(left).toExpr()));
          }
        });
    gainsByShape.values().forEach(found::addAll);
  }

  /** How a rate changes between two states, which is the same for all its constant multiples. */
  private String shape(Flow flow) {
    double other =
        flow.rate()
            .evaluate(
                Arithmetic.REAL,
                name ->
                    Math.pow(
                        sample.getOrDefault(name, 0.0), compartments.contains(name) ? 1.7 : 1));
    return Numbers.format(other / value(form(flow.rate())), 9);
  }

  private static Form form(Expr formula) {
    return formula.evaluate(FORMS, FORMS::symbol);
  }

  private double value(Form form) {
    return form.toExpr().evaluate(Arithmetic.REAL, name -> sample.getOrDefault(name, 0.0));
  }
}

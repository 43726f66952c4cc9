package org.fracepi.control;

import static org.fracepi.expression.Algebra.FORMS;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.fracepi.expression.Algebra.Form;
import org.fracepi.expression.Compiled;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Formulas;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;

/** A model in which some parameters, the controls, are inputs that may change at any time. */
final class ControlledModel {
  final Model model;
  final List<String> controls;

  /** The parameters that are computed from a control, and so vary with it; then the lets. */
  private final Map<String, Expr> following = new LinkedHashMap<>();

  ControlledModel(Model model, List<String> controls) {
    model.caputo("Optimal control");
    this.model = model;
    this.controls = controls;
    Map<String, Form> symbols = new HashMap<>();
    controls.forEach(name -> symbols.put(name, FORMS.symbol(name)));
    Map<String, Form> values = model.valuesIn(FORMS, symbols);
    for (String name :
        Stream.concat(model.parameters().stream(), model.compartments().stream()).toList()) {
      Expr value = Objects.requireNonNull(values.get(name)).toExpr();
      if (value.names().isEmpty() || controls.contains(name)) {
        continue;
      }
      if (model.compartments().contains(name)) {
        throw new NoAnswerException(
            "The initial value of %s is computed from the control %s, which has no one value. Give it a number."
                .formatted(name, value.names().iterator().next()));
      }
      following.put(name, value);
    }
    following.putAll(model.equations().abbreviations());
    for (String name : controls) {
      if (!formulas(model.equations().results()).inputs().contains(name)) {
        throw new IllegalArgumentException(
            "%s is in none of the model's rates, so varying it changes nothing. Put it in a flow, as in: S -> R : %s*S"
                .formatted(name, name));
      }
    }
  }

  Formulas formulas(List<Expr> results) {
    return new Formulas(Collections.unmodifiableMap(following), results).with(results);
  }

  /** Formulas as a function of the compartments followed by the controls. */
  Compiled.Bound compile(List<Expr> results) {
    Formulas formulas = formulas(results);
    List<String> inputs = Stream.concat(model.compartments().stream(), controls.stream()).toList();
    List<String> fixed =
        formulas.inputs().stream()
            .filter(name -> !inputs.contains(name) && !name.equals(Expr.TIME))
            .toList();
    return new Compiled(formulas, inputs, fixed)
        .bind(fixed.stream().mapToDouble(model::value).toArray());
  }

  /** The argument of a compiled formula, from a state that may have more unknowns at its end. */
  double[] inputs(double t, double[] state, List<? extends DoubleUnaryOperator> schedules) {
    int size = model.compartments().size();
    double[] inputs = Arrays.copyOf(state, size + schedules.size());
    for (int k = 0; k < schedules.size(); k++) {
      inputs[size + k] = schedules.get(k).applyAsDouble(t);
    }
    return inputs;
  }
}

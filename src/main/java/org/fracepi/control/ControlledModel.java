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
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Compiled;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Formulas;
import org.fracepi.expression.NameList;
import org.fracepi.model.Model;
import org.fracepi.model.internal.time.Switches;
import org.fracepi.solver.internal.Thresholds;
import org.fracepi.support.NoAnswerException;

/** A model in which some parameters, the controls, are inputs that may change at any time. */
final class ControlledModel {
  final Model model;
  final List<String> controls;

  /** The parameters that are computed from a control, and so vary with it; then the lets. */
  private final Map<String, Expr> following = new LinkedHashMap<>();

  private final List<String> inputs;
  private final List<String> fixed;
  private final double[] values;

  ControlledModel(Model model, List<String> controls) {
    model.caputo("Optimal control");
    this.model = model;
    this.controls = controls;
    Map<String, Form> symbols = new HashMap<>();
    controls.forEach(name -> symbols.put(name, FORMS.symbol(name)));
    Map<String, Form> forms = model.valuesIn(FORMS, symbols);
    for (String name :
        Stream.concat(model.parameters().stream(), model.compartments().stream()).toList()) {
      Expr value = Objects.requireNonNull(forms.get(name)).toExpr();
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
    inputs = NameList.of(Stream.concat(model.compartments().stream(), controls.stream()).toList());
    fixed =
        Stream.concat(model.parameters().stream(), Stream.of(Expr.ORDER))
            .filter(name -> !inputs.contains(name) && !following.containsKey(name))
            .toList();
    values = fixed.stream().mapToDouble(model.valuesIn(Arithmetic.REAL, Map.of())::get).toArray();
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
    return new Compiled(formulas(results), inputs, fixed).bind(values);
  }

  /** Where formulas switch. A control sets a switch off as a compartment does. */
  Switches switches(List<Expr> results) {
    return new Switches(formulas(results), inputs::contains);
  }

  Thresholds thresholds(Switches switches) {
    return switches.inState(inputs, fixed).bind(values);
  }

  /** The argument of a compiled formula, from a state that may have more unknowns at its end. */
  double[] inputs(double t, double[] state, List<? extends DoubleUnaryOperator> schedules) {
    int size = model.compartments().size();
    double[] all = Arrays.copyOf(state, size + schedules.size());
    for (int k = 0; k < schedules.size(); k++) {
      all[size + k] = schedules.get(k).applyAsDouble(t);
    }
    return all;
  }
}

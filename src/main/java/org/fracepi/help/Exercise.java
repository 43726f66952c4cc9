package org.fracepi.help;

import java.util.List;
import java.util.Optional;
import org.fracepi.model.Model;

/**
 * An exercise's entry in a {@link Key}.
 *
 * @param tolerance how far off a number may be
 * @param setOn the model that the question is about
 */
record Exercise(
    String number,
    TypedFormula right,
    double tolerance,
    List<Mistake> mistakes,
    Optional<NamedModel> setOn) {
  /** A usual wrong answer, and what to tell the student who gives it. */
  record Mistake(TypedFormula value, String advice) {}

  /** A model, and the notebook's variable that should hold it. */
  record NamedModel(String name, String text) {
    Model model() {
      return Model.parse(text);
    }
  }

  boolean isRight(double value) {
    return isNear(value, right.value());
  }

  /** A target far below the right value gets a tolerance in proportion. */
  boolean isNear(double value, double target) {
    double scale = target == 0 ? 1 : Math.min(1, Math.abs(target / right.value()));
    return Math.abs(value - target) <= Math.max(tolerance * scale, 1e-9 * Math.abs(target));
  }
}

package org.fracepi.analysis;

import org.fracepi.analysis.internal.derivation.LyapunovArgument;
import org.fracepi.analysis.internal.derivation.Steps;

/**
 * A Lyapunov function that was constructed for a model. It is a formula, and displays with its
 * derivative and the step that proves that derivative's sign, or the term that breaks the proof.
 */
public final class LyapunovFunction extends Formula {
  private final LyapunovArgument argument;
  private final Steps steps = new Steps();

  LyapunovFunction(LyapunovArgument argument) {
    super(argument.function());
    this.argument = argument;
    argument.explain(steps);
  }

  /**
   * Returns whether its derivative is proven not to be positive, under the conditions that its
   * display names. For the disease-free state, one of those is R0 &lt; 1.
   */
  public boolean isProven() {
    return argument.isProven();
  }

  /**
   * Returns the argument, for display.
   *
   * @hidden
   */
  public Steps steps() {
    return steps;
  }

  /** Returns it in the model's language, with numbers for any initial values in its weights. */
  @Override
  public String toString() {
    return argument.text();
  }

  void explain(Steps out) {
    steps
        .lines()
        .forEach(
            line -> {
              if (line.isFormula()) {
                out.show(line.text());
              } else {
                out.say(line.text());
              }
            });
  }
}

package org.fracepi.bench;

import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.derive;

import org.fracepi.analysis.Derivation;
import org.fracepi.model.BuiltIns;
import org.fracepi.model.Model;

/** The whole derivation of each built-in model once warm, and of models with 12 compartments. */
public final class DerivationBenchmark {
  private DerivationBenchmark() {}

  public static void main(String[] arguments) {
    for (String name : BuiltIns.NAMES) {
      Model model = builtIn(name);
      System.out.printf(
          "%s: %.0f ms%n", name, Timing.medianMilliseconds(() -> derive(model).withheld()));
    }
    for (Model model :
        new Model[] {
          stages(), new LargeModel(3, true).fromText(), new LargeModel(3, false).fromText()
        }) {
      Derivation[] made = new Derivation[1];
      double time = Timing.milliseconds(() -> (made[0] = derive(model)).withheld());
      System.out.printf(
          "12 compartments: %.0f ms, withheld %s%n", time, made[0].withheld().keySet());
    }
  }

  /** Ten stages of infection, each with rates of its own, and waning immunity. */
  private static Model stages() {
    StringBuilder text =
        new StringBuilder(
            """
            compartments S = 990, R = 0; parameters Lambda = 10, mu = 0.01, omega = 0.02
            -> S : Lambda; S -> : mu*S; R -> : mu*R; R -> S : omega*R
            """);
    for (int k = 1; k <= 10; k++) {
      text.append(
          """
          compartments I# = 1; infected I#; parameters b# = #e-5, g# = 0.#, d# = 0.00#
          S -> I1 : b#*S*I#; I# -> %s : g#*I#; I# -> : (mu + d#)*I#
          """
              .formatted(k < 10 ? "I" + (k + 1) : "R")
              .replace("#", String.valueOf(k)));
    }
    return Model.parse(text.toString());
  }
}

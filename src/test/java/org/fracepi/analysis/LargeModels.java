package org.fracepi.analysis;

import org.fracepi.model.Model;

/** SEIR models with births in many slightly different groups, for tests and benchmarks. */
public final class LargeModels {
  private LargeModels() {}

  /** Patches in a chain, written out, with the infection in the first. */
  public static Model chain(int patches) {
    StringBuilder text =
        new StringBuilder("parameters beta = 0.5, sigma = 0.2, gamma = 0.15, mu = 1e-4, N = 1e5\n");
    for (int k = 0; k < patches; k++) {
      String force =
          (k > 0 ? "0.1*I" + (k - 1) + " + " : "")
              + (80 + k % 7)
              + "/100*I#"
              + (k < patches - 1 ? " + 0.1*I" + (k + 1) : "");
      text.append(
          """
          compartments S# = N - I#, E# = 0, I# = %d, R# = 0; infected E#, I#
          -> S# : mu*N; S# -> E# : beta*S#*(%s)/N; E# -> I# : sigma*E#; I# -> R# : gamma*I#
          S# -> : mu*S#; E# -> : mu*E#; I# -> : mu*I#; R# -> : mu*R#
          """
              .formatted(k == 0 ? 10 : 0, force)
              .replace("#", String.valueOf(k)));
    }
    return Model.parse(text.toString());
  }
}

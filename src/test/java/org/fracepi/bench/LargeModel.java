package org.fracepi.bench;

import java.util.Arrays;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.DormandPrince853Integrator;
import org.fracepi.model.Model;

/** SEIR with births in many groups, as indexed model text and as equations written by hand. */
public final class LargeModel implements FirstOrderDifferentialEquations {
  private static final String SEIR =
      """
      groups %d
      parameters beta = 0.5, sigma = 0.2, gamma = 0.15, mu = 1e-4, N[a] = 1e5
      compartments S[a] = N[a] - I[a], E[a] = 0, I[a] = 0, R[a] = 0
      infected E, I
      -> S[a] : mu*N[a]
      E[a] -> I[a] : sigma*E[a]; I[a] -> R[a] : gamma*I[a]
      S[a] -> : mu*S[a]; E[a] -> : mu*E[a]; I[a] -> : mu*I[a]; R[a] -> : mu*R[a]
      """;

  private static final String FULL =
      """
      parameters C[a, b] = 0
      S[a] -> E[a] : beta*S[a]*sum(b, C[a, b]*I[b]/N[b])
      """;

  private static final String CHAIN =
      """
      parameters own[a] = 0
      S[a] -> E[a] : beta*S[a]*own[a]*I[a]/N[a]
      S[a] -> E[a] : beta*S[a]*0.1*I[a - 1]/N[a]
      S[a] -> E[a] : beta*S[a]*0.1*I[a + 1]/N[a]
      """;

  private final int groups;
  private final boolean chain;
  private final double[] own;
  private final double[][] contacts;

  /** Groups that all meet, those of like age most; or a chain of slightly different patches. */
  public LargeModel(int groups, boolean chain) {
    this.groups = groups;
    this.chain = chain;
    own = new double[groups];
    Arrays.setAll(own, a -> 0.8 + 0.01 * (a % 16));
    contacts = new double[groups][groups];
    for (int a = 0; a < groups; a++) {
      for (int b = 0; b < groups; b++) {
        contacts[a][b] = own[a] * (0.5 + 2 * Math.exp(-8.0 * Math.abs(a - b) / groups)) / groups;
      }
    }
  }

  /** The model from its text, at order 1. */
  public Model fromText() {
    Model model = Model.parse(SEIR.formatted(groups) + (chain ? CHAIN : FULL)).with("I[1]", 10);
    return chain ? model.with("own", own) : model.with("C", contacts);
  }

  /** The state at the end, by DormandPrince853 at order 1: all of S, then E, I and R. */
  public double[] byHand(double end, double tolerance) {
    double[] state = new double[4 * groups];
    Arrays.fill(state, 0, groups, 1e5);
    state[0] -= 10;
    state[2 * groups] = 10;
    new DormandPrince853Integrator(1e-12, end, tolerance, tolerance)
        .integrate(this, 0, state, end, state);
    return state;
  }

  @Override
  public int getDimension() {
    return 4 * groups;
  }

  @Override
  public void computeDerivatives(double t, double[] y, double[] rate) {
    int n = groups;
    double mu = 1e-4;
    for (int a = 0; a < n; a++) {
      double met = 0;
      if (chain) {
        met = own[a] * y[2 * n + a];
        met += 0.1 * ((a > 0 ? y[2 * n + a - 1] : 0) + (a < n - 1 ? y[2 * n + a + 1] : 0));
      } else {
        double[] row = contacts[a];
        for (int b = 0; b < n; b++) {
          met += row[b] * y[2 * n + b];
        }
      }
      double infections = 0.5e-5 * y[a] * met;
      rate[a] = mu * (1e5 - y[a]) - infections;
      rate[n + a] = infections - (0.2 + mu) * y[n + a];
      rate[2 * n + a] = 0.2 * y[n + a] - (0.15 + mu) * y[2 * n + a];
      rate[3 * n + a] = 0.15 * y[2 * n + a] - mu * y[3 * n + a];
    }
  }
}

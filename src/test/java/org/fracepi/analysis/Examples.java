package org.fracepi.analysis;

import static org.fracepi.FracEpi.model;

import org.fracepi.model.Model;

/** Models with known answers that none of the papers has. */
final class Examples {
  static final Model HOST_VECTOR =
      model(
          """
          compartments Sh = 990, Ih = 10, Sv = 4990, Ev = 0, Iv = 10
          infected Ih, Ev, Iv
          parameters a = 0.3, b = 0.4, c = 0.5, gamma = 0.1, mu = 0.12, nu = 0.09, B = 600
          let Nh = Sh + Ih
          D Sh = gamma*Ih - a*b*Sh*Iv/Nh
          D Ih = a*b*Sh*Iv/Nh - gamma*Ih
          D Sv = B - (a*c*Ih/Nh + mu)*Sv
          D Ev = a*c*Sv*Ih/Nh - (nu + mu)*Ev
          D Iv = nu*Ev - mu*Iv\
          """);

  /** SIS with saturating treatment, whose endemic states solve a quadratic. */
  static final Model BACKWARD =
      model(
          """
          compartments S = 900, I = 100
          infected I
          parameters beta = 0.3, gamma = 0.1, c = 0.4, h = 0.05
          let N = S + I
          S -> I : beta*S*I/N
          I -> S : gamma*I + c*I/(1 + h*I)\
          """);

  static final Model VACCINE =
      model(
          """
          compartments S = 1e6, V = 0, I = 1, R = 0
          infected I
          parameters Lambda = 100, mu = 1e-4, beta = 1e-6, nu = 0.002, w = 0.001, e = 0.2, gamma = 0.1
          -> S : Lambda
          S -> V : nu*S
          V -> S : w*V
          S -> I : beta*S*I
          V -> I : e*beta*V*I
          I -> R : gamma*I
          S -> : mu*S; V -> : mu*V; I -> : mu*I; R -> : mu*R\
          """);

  static final Model SIRS =
      model(
          """
          compartments S = 995, I = 5, R = 0
          infected I
          parameters beta = 5e-4, gamma = 1/7, omega = 0.02, mu = 1e-4
          -> S : mu*(S + I + R)
          S -> I : beta*S*I
          I -> R : gamma*I
          R -> S : omega*R
          S -> : mu*S; I -> : mu*I; R -> : mu*R\
          """);

  static final Model TWO_STRAINS =
      model(
          """
          compartments S = 90, A = 5, B = 5
          infected A, B
          parameters a = 0.004, b = 0.003, gamma = 0.1
          S -> A : a*S*A; S -> B : b*S*B; A -> S : gamma*A; B -> S : gamma*B\
          """);

  /** A predator-prey cycle in disguise: its endemic state is an unstable spiral at order 1. */
  static final Model CYCLING =
      model(
          """
          compartments S = 1, I = 0.5
          infected I
          parameters r = 1, K = 4, beta = 1, d = 0.5
          D S = r*S*(1 - S/K) - beta*S*I/(1 + S)
          D I = beta*S*I/(1 + S) - d*I\
          """);

  private Examples() {}
}

package org.fracepi.solver;

/** The right-hand side f of a system D^α y = f(t, y). */
@FunctionalInterface
public interface Rates {
  /** Writes f(t, y) into {@code rate}, leaving {@code y} as it is. */
  void evaluate(double t, double[] y, double[] rate);
}

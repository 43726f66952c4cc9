package org.fracepi.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fracepi.FracEpi.collocation;
import static org.fracepi.FracEpi.mittagLeffler;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.simulate;

import org.apache.commons.math3.complex.Complex;
import org.fracepi.simulation.Trajectory;
import org.junit.jupiter.api.Test;

/** Over many waves the error of the memory's kernel adds up, which the tightest tolerance shows. */
class ManyWavesTest {
  @Test
  void anUndampedOscillatorKeepsItsPhase() {
    Trajectory run =
        simulate(
            model(
                "compartments x = 1, y = 0; parameters c = cos(0.35*pi), s = sin(0.35*pi)\n"
                    + "order 0.7; D x = c*x - s*y; D y = s*x + c*y"),
            200,
            collocation(1e-12));
    Complex exact =
        mittagLeffler(0.7, 1, new Complex(0, 0.35 * Math.PI).exp().multiply(Math.pow(200, 0.7)));
    assertThat(run.at("x", 200)).isCloseTo(exact.getReal(), within(1e-11));
    assertThat(run.at("y", 200)).isCloseTo(exact.getImaginary(), within(1e-11));
  }

  @Test
  void theBrusselatorStaysWithinTenTolerances() {
    Trajectory run =
        simulate(
            model(
                "compartments x = 1.2, y = 2.8; order 0.7; D x = 1 - 4*x + x^2*y; D y = 3*x -"
                    + " x^2*y"),
            200,
            collocation(1e-12));
    assertThat(run.warnings()).isEmpty();
    assertThat(run.errorEstimate()).isLessThan(1e-11);
  }
}

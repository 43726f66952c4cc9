package org.fracepi.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fracepi.FracEpi.adamsBashforthMoulton;
import static org.fracepi.FracEpi.bound;
import static org.fracepi.FracEpi.effectiveR;
import static org.fracepi.FracEpi.mittagLeffler;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.phasePlane;
import static org.fracepi.FracEpi.plot;
import static org.fracepi.FracEpi.simulate;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.fracepi.model.Model;
import org.fracepi.solver.SolverException;
import org.junit.jupiter.api.Test;

class PiecesTest {
  private static final String TOWN =
      "compartments S = 990, I = 10, R = 0; infected I; parameters beta = 0.3, N = 1000\n"
          + "I -> R : 0.1*I; S -> I : ";

  private final Model decay = model("compartments y = 1; parameters g = 0.5; D y = -g*y");

  @Test
  void eachPieceForgetsThoseBeforeIt() {
    Trajectory run =
        simulate(decay.withOrder(0.6), 2).then(decay.withOrder(0.8), 5).then(decay.with("g", 1), 6);
    double first = mittagLeffler(0.6, 1, -0.5 * Math.pow(2, 0.6));
    double second = first * mittagLeffler(0.8, 1, -0.5 * Math.pow(3, 0.8));
    assertThat(run.at("y", 2)).isCloseTo(first, within(1e-8));
    assertThat(run.at("y", 6)).isCloseTo(second / Math.E, within(1e-8));
    assertThat(run.errorEstimate()).isLessThan(1e-7);
    assertThat(run.table().rowCount()).isEqualTo(61);
    assertThat(run.toString()).startsWith("Run to t = 2 at order 0.6, then to t = 5 at order 0.8,");
    assertThat(plot(run).toString()).contains("then order 0.8");
  }

  /** At order 1 there is no memory to lose, so a cut must change nothing. */
  @Property(seed = "5", tries = 12)
  void timeSwitchesDelaysAndCountsGoOn(@ForAll @DoubleRange(min = 0.3, max = 55) double cut) {
    Model town =
        model(
            TOWN
                + "beta*(1 + 0.3*sin(t) - 0.5*step(t - 20)*step(21 - t))*S*I/N/(1 + 0.01*I(t -"
                + " 7))\n"
                + "history I = 30*step(t + 3)");
    Trajectory whole = simulate(town, 60);
    Trajectory pieces = simulate(town, cut).then(town, 60);
    for (String quantity : new String[] {"I", "S -> I", "cumulative S -> I", "daily S -> I"}) {
      for (double t : new double[] {cut + 1, 60}) {
        assertThat(pieces.at(quantity, t))
            .as(quantity)
            .isCloseTo(whole.at(quantity, t), withinPercentage(1e-4));
      }
    }
  }

  @Test
  void quantitiesUseTheValuesOfTheirOwnPiece() {
    Model town = model(TOWN + "beta*S*I/N");
    Trajectory run = simulate(town, 15).then(town.with("beta", 0.1), 80);
    Trajectory switched = simulate(model(TOWN + "(beta - 0.2*step(t - 15))*S*I/N"), 80);
    for (double t : new double[] {10, 15.5, 80}) {
      assertThat(run.at("daily S -> I", t)).isCloseTo(switched.at("daily S -> I", t), within(1e-5));
      assertThat(effectiveR(run).at(t))
          .isCloseTo((t < 15 ? 3 : 1) * switched.at("S", t) / 1000, within(1e-6));
    }
    assertThat(run.peak("S -> I").time()).isCloseTo(15, within(1e-6));
    assertThatThrownBy(() -> bound(run)).hasMessageContaining("several pieces");
  }

  @Test
  void aPhasePlaneMarksTheStateThatTheLastPieceHeadsFor() {
    Model sirs = model(TOWN + "beta*S*I/N; R -> S : 0.05*R");
    Trajectory run = simulate(sirs, 15).then(sirs.with("beta", 0.2), 30);
    assertThat(phasePlane(run, "S", "I").grid.panels().get(0).series())
        .filteredOn(series -> series.label.equals("endemic equilibrium"))
        .singleElement()
        .satisfies(series -> assertThat(series.xs[0]).isCloseTo(500, within(1e-6)));
  }

  @Test
  void anotherDerivativeJumpsAtTheJoin() {
    Model next = decay.withOrder(0.6).withDerivative("caputo-fabrizio");
    Trajectory run = simulate(decay, 2).then(next, 4);
    assertThat(run.at("y", 4)).isCloseTo(Math.exp(-1 - 0.3 * 2 / 1.2) / 1.2, within(1e-8));
    assertThat(run.warnings()).singleElement().asString().startsWith("In the piece from t = 2,");
  }

  @Test
  void theErrorOfAnEarlierPieceCounts() {
    Trajectory coarse = simulate(decay, 2, adamsBashforthMoulton(0.5));
    assertThat(coarse.then(decay, 3).errorEstimate()).isGreaterThan(0.9 * coarse.errorEstimate());
  }

  @Test
  void whatCannotBeJoinedIsNamed() {
    Trajectory run = simulate(decay, 2);
    assertThatThrownBy(() -> run.then(decay, 2)).hasMessageContaining("Give a later time");
    assertThatThrownBy(() -> run.then(model("compartments x = 1; D x = 0"), 3))
        .hasMessageContaining("compartments x, and the run has y");
    assertThatThrownBy(() -> run.then(model("time years; compartments y = 1; D y = 0"), 3))
        .hasMessageContaining("counts in years");
    assertThatThrownBy(() -> run.then(model("compartments y = 7; D y = -y(t - 5)"), 3))
        .hasMessageContaining("same initial values and history");
    assertThatThrownBy(() -> run.then(model("compartments y = 1; D y = y^2"), 9))
        .isInstanceOfSatisfying(
            SolverException.class,
            stop -> assertThat(stop.time()).isCloseTo(2 + Math.E, within(1e-3)));
  }
}

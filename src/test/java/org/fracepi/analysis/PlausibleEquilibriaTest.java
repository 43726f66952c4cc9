package org.fracepi.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fracepi.FracEpi.equilibria;
import static org.fracepi.FracEpi.model;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;
import net.jqwik.api.statistics.StatisticsReport;
import org.apache.commons.math3.exception.MathIllegalArgumentException;
import org.apache.commons.math3.ode.nonstiff.DormandPrince54Integrator;
import org.fracepi.model.Model;

/** Equilibria of generated models, against closed forms and the test's own rates and runs. */
class PlausibleEquilibriaTest {
  @Property(seed = "21", tries = 40)
  @StatisticsReport(StatisticsReport.StatisticsReportMode.OFF)
  void statesAreAtRestInAnyUnitAndHoldTheLimitOfARun(@ForAll long seed) {
    PlausibleModel drawn = PlausibleModel.of(seed);
    Model model = model(seed % 3 == 0 ? drawn.flows() : drawn.equations());
    Equilibria all = equilibria(model);
    drawn
        .diseaseFree()
        .forEach(
            (name, value) ->
                assertThat(all.diseaseFree().at(name)).isCloseTo(value, withinPercentage(1e-7)));
    if (Math.abs(drawn.r0() - 1) > 1e-6) {
      assertThat(all.diseaseFree().isStable()).isEqualTo(drawn.r0() < 1);
    }
    PlausibleRates rates = new PlausibleRates(drawn);
    all.forEach(rest -> isAtRest(rates, values(rates, rest)));
    Optional<double[]> limit = limitOfARun(drawn, rates);
    Statistics.collect(limit.isPresent());
    Statistics.coverage(cover -> cover.check(true).percentage(share -> share >= 40));
    limit.ifPresent(
        end ->
            assertThat(all)
                .as(model.toString())
                .anyMatch(rest -> isSame(values(rates, rest), end, 1e-4) && rest.isStable()));

    double unit = List.of(365.25, 1 / 24.0, 1e-7, 1e6).get(Math.floorMod(seed, 4));
    Map<String, Double> rescaled = new HashMap<>();
    drawn.rates.forEach(name -> rescaled.put(name, unit * model.value(name)));
    Equilibria other = equilibria(model.with(rescaled));
    assertThat(other).hasSameSizeAs(all);
    for (int k = 0; k < all.size(); k++) {
      assertThat(isSame(values(rates, all.get(k)), values(rates, other.get(k)), 1e-8)).isTrue();
      assertThat(other.get(k).stability().verdict()).isEqualTo(all.get(k).stability().verdict());
    }
  }

  private static double[] values(PlausibleRates rates, Equilibrium rest) {
    return rates.names.stream().mapToDouble(rest::at).toArray();
  }

  /** What enters each compartment equals what leaves it. */
  private static void isAtRest(PlausibleRates rates, double[] state) {
    double[] net = rates.sum(state, -1);
    double[] gross = rates.sum(state, 1);
    for (int i = 0; i < state.length; i++) {
      assertThat(Math.abs(net[i])).isLessThanOrEqualTo(1e-11 * Math.abs(gross[i]));
    }
  }

  /** By Dormand and Prince. A run that still moves, or whose hosts died out, shows nothing. */
  private static Optional<double[]> limitOfARun(PlausibleModel drawn, PlausibleRates rates) {
    double[] state = rates.names.stream().mapToDouble(drawn.compartments::get).toArray();
    double start = state[0];
    var integrator = new DormandPrince54Integrator(1e-9, 10, 1e-300, 1e-8);
    integrator.setInitialStepSize(1e-3);
    try {
      for (int leg = 0; leg < 10; leg++) {
        double[] before = state.clone();
        integrator.integrate(rates, 0, before, 3000, state);
        if (isSame(before, state, 1e-7)) {
          return Optional.of(state).filter(end -> end[0] > 1e-6 * start);
        }
      }
    } catch (MathIllegalArgumentException stepCollapsed) {
      // An infection has sunk below the smallest number.
    }
    return Optional.empty();
  }

  /** The first compartment is S. */
  private static boolean isSame(double[] a, double[] b, double share) {
    return IntStream.range(0, a.length)
        .allMatch(i -> Math.abs(a[i] - b[i]) <= share * (a[i] + 0.01 * a[0]));
  }
}

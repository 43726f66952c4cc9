package org.fracepi.homotopy;

import static org.fracepi.homotopy.TruncatedSeries.SERIES;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.math3.special.Gamma;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Expr;
import org.fracepi.model.Derivative;
import org.fracepi.model.Model;
import org.fracepi.support.Interrupts;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;

/**
 * The fractional power series y = Σ a(k) t^(kα) of a model. The Caputo derivative lowers each power
 * by one, so coefficient k − 1 of the rates gives a(k). Exact up to rounding; costs one evaluation
 * of the rates in {@link TruncatedSeries} for each term.
 */
final class Expansion {
  /** The relative error that rounding may leave in a rate. */
  static final double ROUNDING = 8 * Math.ulp(1.0);

  private static final int MOST_TERMS = 12;

  final Model model;
  final int terms;
  final double order;

  /** By compartment, then by power. */
  private final double[][] coefficients;

  private final double[] lowering;

  Expansion(Model model, int terms) {
    Derivative derivative = model.caputo("OHAM");
    requireSuitable(model, derivative, terms);
    this.model = model;
    this.terms = terms;
    order = derivative.order();
    lowering = new double[terms + 1];
    Arrays.setAll(
        lowering, k -> k == 0 ? 0 : Gamma.gamma(1 + k * order) / Gamma.gamma(1 + (k - 1) * order));
    double[] start = model.initialState();
    coefficients = new double[start.length][terms + 1];
    // The time may be in the text, but the values switch it off.
    Map<String, double[]> inputs = new HashMap<>(Map.of(Expr.TIME, SERIES.constant(0)));
    model
        .valuesIn(Arithmetic.REAL, Map.of())
        .forEach((name, value) -> inputs.put(name, SERIES.constant(value)));
    for (int i = 0; i < start.length; i++) {
      coefficients[i][0] = start[i];
      inputs.put(model.compartments().get(i), coefficients[i]);
    }
    double[][] jacobian = model.rates().jacobianAt(0, start);
    for (int k = 1; k <= terms; k++) {
      Interrupts.check();
      List<double[]> rates =
          model.equations().evaluate(SERIES, name -> Objects.requireNonNull(inputs.get(name)));
      double[] next = new double[start.length];
      for (int i = 0; i < start.length; i++) {
        next[i] = significant(requireFinite(rates.get(i), i), jacobian[i], k - 1) / lowering[k];
      }
      for (int i = 0; i < start.length; i++) {
        coefficients[i][k] = next[i];
      }
    }
  }

  /** The coefficient of t^(kα) in a compartment. */
  double coefficient(int compartment, int k) {
    return coefficients[compartment][k];
  }

  /** A compartment's coefficients, each times its weight. */
  double[] weighted(int compartment, double[] weights) {
    double[] result = new double[weights.length];
    // Adding 0 turns −0 into 0.
    Arrays.setAll(result, k -> coefficients[compartment][k] * weights[k] + 0.0);
    return result;
  }

  /** The factor in D^α t^(kα) = factor · t^((k − 1)α). */
  double lowering(int k) {
    return lowering[k];
  }

  /** The lowest power that moves a compartment, or one more than the terms if none does. */
  int firstMoving(int compartment) {
    int k = 1;
    while (k <= terms && coefficients[compartment][k] == 0) {
      k++;
    }
    return k;
  }

  /** A coefficient of a rate, or 0 if it is only what rounding leaves of flows that balance. */
  private double significant(double[] rate, double[] slopes, int k) {
    double flows = 0;
    for (int j = 0; j < slopes.length; j++) {
      flows += Math.abs(slopes[j] * coefficients[j][k]);
    }
    double value = TruncatedSeries.coefficient(rate, k);
    return Math.abs(value) <= ROUNDING * flows ? 0 : value;
  }

  private double[] requireFinite(double[] rate, int compartment) {
    if (!Arrays.stream(rate).allMatch(Double::isFinite)) {
      throw new NoAnswerException(
          "The rate of "
              + model.compartments().get(compartment)
              + " has no power series at the initial values. Look for a division by 0, a root,"
              + " logarithm or fractional power of 0 or less, or a huge number. Start from other"
              + " values, or use simulate.");
    }
    return rate;
  }

  private static void requireSuitable(Model model, Derivative derivative, int terms) {
    if (terms < 1 || terms > MOST_TERMS) {
      throw new IllegalArgumentException(
          "The number of terms is " + terms + ". Choose from 1 to " + MOST_TERMS + ", such as 2.");
    }
    if (!derivative.hasOneOrder()) {
      throw new IllegalArgumentException(
          "OHAM needs one order for all compartments, and this model has unequal orders: "
              + Suggestions.list(
                  model.compartments().stream()
                      .map(name -> name + " " + Numbers.format(derivative.order(name)))
                      .toList())
              + ". Set one with withOrder(0.8), or use simulate.");
    }
    if (model.dependsOnTime()) {
      throw new IllegalArgumentException(
          "A rate of this model depends on the time t, and OHAM needs rates that depend on the"
              + " compartments alone. Write the rate that holds at the start, or use simulate.");
    }
  }
}

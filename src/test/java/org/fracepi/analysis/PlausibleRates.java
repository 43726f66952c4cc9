package org.fracepi.analysis;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;

/** The flows of a drawn model as they were drawn, read without any of the library's code. */
final class PlausibleRates implements FirstOrderDifferentialEquations {
  private static final Pattern TOKEN = Pattern.compile("\\w+|\\S");

  private record Flow(int from, int to, ToDoubleFunction<double[]> rate) {}

  /** The compartments, but for the counters of deaths. */
  final List<String> names;

  private final PlausibleModel drawn;
  private final List<Flow> flows = new ArrayList<>();

  PlausibleRates(PlausibleModel drawn) {
    this.drawn = drawn;
    names = drawn.compartments.keySet().stream().filter(name -> !name.startsWith("X")).toList();
    for (PlausibleModel.Drawn flow : drawn.drawn) {
      flows.add(new Flow(names.indexOf(flow.from()), names.indexOf(flow.to()), read(flow.rate())));
    }
  }

  @Override
  public int getDimension() {
    return names.size();
  }

  @Override
  public void computeDerivatives(double t, double[] state, double[] rates) {
    System.arraycopy(sum(state, -1), 0, rates, 0, rates.length);
  }

  /** For each compartment, its gains plus a multiple of its losses. */
  double[] sum(double[] state, int losses) {
    double[] sums = new double[state.length];
    for (Flow flow : flows) {
      double rate = flow.rate.applyAsDouble(state);
      if (flow.from >= 0) {
        sums[flow.from] += losses * rate;
      }
      if (flow.to >= 0) {
        sums[flow.to] += rate;
      }
    }
    return sums;
  }

  private ToDoubleFunction<double[]> read(String text) {
    return sum(new ArrayDeque<>(TOKEN.matcher(text).results().map(MatchResult::group).toList()));
  }

  private ToDoubleFunction<double[]> sum(Deque<String> tokens) {
    ToDoubleFunction<double[]> sum = "-".equals(tokens.peek()) ? y -> 0 : product(tokens);
    while ("+".equals(tokens.peek()) || "-".equals(tokens.peek())) {
      int sign = tokens.pop().equals("+") ? 1 : -1;
      var left = sum;
      var right = product(tokens);
      sum = y -> left.applyAsDouble(y) + sign * right.applyAsDouble(y);
    }
    return sum;
  }

  private ToDoubleFunction<double[]> product(Deque<String> tokens) {
    ToDoubleFunction<double[]> product = factor(tokens);
    while ("*".equals(tokens.peek()) || "/".equals(tokens.peek())) {
      boolean times = tokens.pop().equals("*");
      var left = product;
      var right = factor(tokens);
      product =
          times
              ? y -> left.applyAsDouble(y) * right.applyAsDouble(y)
              : y -> left.applyAsDouble(y) / right.applyAsDouble(y);
    }
    return product;
  }

  private ToDoubleFunction<double[]> factor(Deque<String> tokens) {
    String token = tokens.pop();
    if (token.equals("(")) {
      var inside = sum(tokens);
      tokens.pop();
      return inside;
    }
    if (token.equals("exp")) {
      var exponent = factor(tokens);
      return y -> Math.exp(exponent.applyAsDouble(y));
    }
    if (drawn.lets.containsKey(token)) {
      return read(drawn.lets.get(token));
    }
    int place = names.indexOf(token);
    if (place >= 0) {
      return y -> y[place];
    }
    double value =
        drawn.parameters.containsKey(token)
            ? drawn.parameters.get(token)
            : Double.parseDouble(token);
    return y -> value;
  }
}

package org.fracepi.calculus;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.DoubleUnaryOperator;
import org.fracepi.support.Interrupts;

/**
 * Integrates (f(xt) - baseline) times a kernel of the age 1 - x, over x, always halving the panel
 * with the largest error. Panels use the 17-point Clenshaw-Curtis rule: it includes both ends, so a
 * jump cannot hide beside a panel's edge as it can from a Gauss rule.
 */
final class MemoryIntegral {
  private static final int DEGREE = 16;
  private static final int MOST_SPLITS = 50_000;
  private static final double GOAL = 2e-11;
  private static final int PATIENT_SPLITS = 500;
  private static final double GOAL_IF_SLOW = 1e-9;
  private static final double EPSILON = Math.ulp(1.0);

  /** The width of the first panels, which sets the narrowest pulse that is sure to be seen. */
  private static final double WIDTH = 1.0 / 32;

  /** Near an end the distance is this power of the variable, which flattens singularities. */
  private static final int GRADING = 8;

  private static final double[] COSINES = new double[2 * DEGREE];
  private static final double[] WEIGHTS = new double[DEGREE + 1];

  static {
    for (int j = 0; j < COSINES.length; j++) {
      COSINES[j] = Math.cos(Math.PI * j / DEGREE);
    }
    for (int j = 0; j <= DEGREE; j++) {
      for (int k = 0; k <= DEGREE; k += 2) {
        WEIGHTS[j] += 2 * half(j) * half(k) * COSINES[j * k % (2 * DEGREE)] / DEGREE / (1 - k * k);
      }
    }
  }

  /** A stretch of the past in its own variable: where f is read, and with what weight. */
  private record Stretch(DoubleUnaryOperator place, DoubleUnaryOperator weight, double baseline) {}

  private record Panel(Stretch stretch, double from, double to, Estimate estimate) {}

  private final SampledFunction function;
  private final DoubleUnaryOperator kernel;
  private final PriorityQueue<Panel> open =
      new PriorityQueue<>(Comparator.comparingDouble(panel -> -panel.estimate().error()));
  private Estimate settled = new Estimate(0, 0, 0);
  private double openValue;
  private double openError;

  private MemoryIntegral(SampledFunction function, DoubleUnaryOperator kernel) {
    this.function = function;
    this.kernel = kernel;
  }

  /** The integral of f(xt)(1 - x)^(order - 1) from 0 to 1. */
  static Estimate whole(SampledFunction function, double order) {
    MemoryIntegral integral = new MemoryIntegral(function, age -> Math.pow(age, order - 1));
    integral.cover(WIDTH, 0);
    // At low orders the latest value is integrated exactly, which leaves nothing singular at x = 1.
    double baseline = order < 0.25 ? function.latest() : 0;
    double scale = Math.pow(WIDTH, order);
    integral.add(
        new Stretch(
            v -> 1 - graded(v),
            v -> v == 0 ? 0 : scale * GRADING * Math.pow(v, GRADING * order - 1),
            baseline),
        0,
        1);
    double exact = baseline * scale / order;
    // Doubles cannot tell what f does in the last instants before t.
    double instant = 16 * EPSILON;
    double unseen =
        Math.abs(function.at(1 - instant) - function.latest()) * Math.pow(instant, order) / order;
    return integral.refine(exact).plus(new Estimate(exact, unseen, Math.abs(exact)));
  }

  /**
   * The integral of (f(xt) - f(t))(1 - x)^(-order - 1) from 0 to 1 - gap, where the gap is a power
   * of 2. The caller will add {@code rest} to it, so the accuracy is judged against that sum.
   */
  static Estimate before(SampledFunction function, double order, double gap, double rest) {
    MemoryIntegral integral = new MemoryIntegral(function, age -> Math.pow(age, -order - 1));
    if (gap < 1) {
      integral.cover(gap, function.latest());
    }
    return integral.refine(rest);
  }

  /**
   * The integral of (f(xt) - f(t))·kernel(1 - x) from 0 to 1, for a kernel that has most of its
   * weight within an age of {@code reach}. The caller will add {@code rest} to it.
   */
  static Estimate fading(
      SampledFunction function, DoubleUnaryOperator kernel, double reach, double rest) {
    MemoryIntegral integral = new MemoryIntegral(function, kernel);
    double gap = Math.max(EPSILON, Math.min(WIDTH, Math.scalb(1.0, Math.getExponent(reach))));
    double share = gap / WIDTH;
    integral.cover(gap, function.latest());
    integral.add(
        new Stretch(
            v -> 1 - share * graded(v),
            v ->
                v == 0
                    ? 0
                    : GRADING * share * graded(v) / v * kernel.applyAsDouble(share * graded(v)),
            function.latest()),
        0,
        1);
    return integral.refine(rest);
  }

  private void cover(double gap, double baseline) {
    add(
        new Stretch(
            MemoryIntegral::graded,
            v -> v == 0 ? 0 : GRADING * graded(v) / v * kernel.applyAsDouble(1 - graded(v)),
            baseline),
        0,
        1);
    Stretch byAge = new Stretch(age -> 1 - age, kernel, baseline);
    double age = gap;
    while (age < 1 - WIDTH) {
      double next = age + Math.min(age, WIDTH);
      add(byAge, age, next);
      age = next;
    }
  }

  private static double graded(double v) {
    return WIDTH * Math.pow(v, GRADING);
  }

  private Estimate refine(double rest) {
    for (int splits = 0; splits < MOST_SPLITS && !open.isEmpty(); splits++) {
      double goal = splits < PATIENT_SPLITS ? GOAL : GOAL_IF_SLOW;
      if (openError <= goal * Math.abs(settled.value() + openValue + rest)) {
        break;
      }
      Interrupts.check();
      Panel worst = open.remove();
      openValue -= worst.estimate().value();
      openError -= worst.estimate().error();
      double middle = (worst.from() + worst.to()) / 2;
      add(worst.stretch(), worst.from(), middle);
      add(worst.stretch(), middle, worst.to());
    }
    return open.stream().map(Panel::estimate).reduce(settled, Estimate::plus);
  }

  private void add(Stretch stretch, double from, double to) {
    double width = to - from;
    double[] terms = new double[DEGREE + 1];
    double value = 0;
    double size = 0;
    double rounding = 0;
    for (int j = 0; j <= DEGREE; j++) {
      double v = from + width * (1 - COSINES[j]) / 2;
      double weight = width * stretch.weight().applyAsDouble(v);
      if (weight != 0) {
        double sample = function.at(stretch.place().applyAsDouble(v));
        terms[j] = (sample - stretch.baseline()) * weight;
        value += WEIGHTS[j] * terms[j];
        size += WEIGHTS[j] * Math.abs(terms[j]);
        rounding += WEIGHTS[j] * (Math.abs(sample * weight) + Math.abs(terms[j]));
      }
    }
    Estimate estimate = new Estimate(value, lastCoefficients(terms), size);
    // Rounding the time moves f too, by its slope.
    double slope = size * stretch.place().applyAsDouble(from) / span(stretch, from, to);
    boolean atRounding = estimate.error() <= EPSILON * (4 * rounding + slope);
    if (atRounding || width < 1e-30 || span(stretch, from, to) == 0) {
      settled = settled.plus(estimate);
    } else {
      open.add(new Panel(stretch, from, to, estimate));
      openValue += value;
      openError += estimate.error();
    }
  }

  private static double span(Stretch stretch, double from, double to) {
    return Math.abs(stretch.place().applyAsDouble(to) - stretch.place().applyAsDouble(from));
  }

  /** The size of the four highest Chebyshev coefficients, which stands for the rule's error. */
  private static double lastCoefficients(double[] terms) {
    double total = 0;
    for (int k = DEGREE - 3; k <= DEGREE; k++) {
      double coefficient = 0;
      for (int j = 0; j <= DEGREE; j++) {
        coefficient += half(j) * terms[j] * COSINES[j * k % (2 * DEGREE)];
      }
      total += Math.abs(coefficient);
    }
    return total / DEGREE;
  }

  private static double half(int index) {
    return index == 0 || index == DEGREE ? 0.5 : 1;
  }
}

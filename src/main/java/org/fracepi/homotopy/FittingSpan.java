package org.fracepi.homotopy;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.fracepi.support.Numbers;

/**
 * The times from 0 to an end. Each level has one rule to minimise on and a finer one to check it.
 * Only rates that change sharply need the higher level, so rules are made on demand.
 */
final class FittingSpan {
  static final int LEVELS = 2;

  final double end;
  private final double order;
  private final Map<Integer, Quadrature> rules = new ConcurrentHashMap<>();

  FittingSpan(double order, double end) {
    this.order = order;
    this.end = Numbers.requirePositive("The end of the interval", end);
  }

  /** How closely a level's two rules must agree. Beyond the last there is nothing better to try. */
  static double tolerance(int level) {
    return level == 0 ? 1e-9 : 1e-4;
  }

  Quadrature coarse(int level) {
    return rule(level == 0 ? 32 : 192);
  }

  Quadrature fine(int level) {
    return rule(level == 0 ? 48 : 256);
  }

  private Quadrature rule(int nodes) {
    return rules.computeIfAbsent(nodes, count -> new Quadrature(count, order, end));
  }

  @Override
  public String toString() {
    return "[0, " + Numbers.format(end) + "]";
  }
}

package org.fracepi.calculus;

/** A value, its likely error, and the size of the parts that were added to get it. */
record Estimate(double value, double error, double size) {
  Estimate plus(Estimate other) {
    return new Estimate(value + other.value, error + other.error, size + other.size);
  }

  Estimate times(double factor) {
    return new Estimate(value * factor, error * Math.abs(factor), size * Math.abs(factor));
  }
}

package org.fracepi.model;

import org.fracepi.support.Numbers;

/** The likely values of a parameter, for sliders and sampling. */
public record Range(double low, double high) {
  @Override
  public String toString() {
    return Numbers.format(low) + " .. " + Numbers.format(high);
  }
}

package org.fracepi.fit;

import org.fracepi.model.Model;

/**
 * Whether the data support memory: the fit with a free order against the best fit at order 1.
 *
 * @param favoursMemory whether the free order has the lower AIC and its interval excludes 1
 * @param aicGain the AIC at order 1 less the AIC with a free order; −2 if both fit equally well
 * @param atOrderOne the model that fits best without memory
 * @param sentence the outcome in words
 */
public record MemoryVerdict(
    boolean favoursMemory, double aicGain, Model atOrderOne, String sentence) {
  @Override
  public String toString() {
    return sentence;
  }
}

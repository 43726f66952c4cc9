package org.fracepi.fit;

import org.fracepi.model.Model;

/**
 * Whether the data support memory: the fit with a free order against the best fits at order 1, with
 * and without a change in transmission.
 *
 * @param favoursMemory whether the order's interval excludes 1, its AIC is clearly below that of
 *     {@link Fit#rival}, and the data support a verdict at all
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

/**
 * The one reading of a model's rates: terms, transfers, conserved totals, counters and ceilings.
 */
package org.fracepi.model.internal.structure;

/**
 * A model's algebra: exact values and Jacobians, all positive solutions of polynomial equations,
 * and formulas as a paper writes them. Internal: it may change in any release.
 */
package org.fracepi.analysis.internal.symbolic;

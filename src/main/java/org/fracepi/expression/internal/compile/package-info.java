/**
 * Formulas as fast code: a tape of operations, run as bytecode or as loops, and differentiated in
 * reverse. Internal: it may change in any release.
 */
package org.fracepi.expression.internal.compile;

/**
 * Counts the unstable roots of a characteristic equation, for unequal orders and for delays.
 * Internal: it may change in any release.
 */
package org.fracepi.analysis.internal.stability;

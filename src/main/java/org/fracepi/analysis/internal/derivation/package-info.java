/**
 * A paper's theorems in symbols. Each is derived by exact algebra, checked against the numerical
 * methods, and explained. Internal: it may change in any release.
 */
package org.fracepi.analysis.internal.derivation;

/**
 * The next-generation method: checks the matrices F and V, at rest or along a run, and finds their
 * spectral radius and its derivatives. Internal: it may change in any release.
 */
package org.fracepi.analysis.internal.nextgeneration;

/**
 * The next-generation method: tells new infections from other changes, and builds the matrices F
 * and V, at rest or along a run, with their spectral radius and its derivatives. Internal: it may
 * change in any release.
 */
package org.fracepi.analysis.internal.nextgeneration;

/** Finds the values that fit best: one descent, and many from different starts. */
package org.fracepi.fit.internal.search;

/** Estimates parameters, initial values and the order from data, and tests for memory. */
package org.fracepi.fit;

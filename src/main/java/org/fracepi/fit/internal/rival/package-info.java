/** The fit with a change in transmission, and the verdict on memory. */
package org.fracepi.fit.internal.rival;

/**
 * Fractional-order epidemic models for teaching. Start at {@link org.fracepi.FracEpi}, which holds
 * every command that a notebook calls; the other packages hold what those commands return.
 */
package org.fracepi;

/** The language of quantities, which runs, charts, sliders and fits share. Not for users. */
package org.fracepi.simulation.internal;

/**
 * Finds what happens in a model's formulas as time passes, so that a solver steps over none of it.
 * Switches, corners and brief pulses in time are placed beforehand, by interval bounds that assume
 * no unit of time. Those that the state sets off are compiled for the solver to watch.
 */
package org.fracepi.model.internal.time;

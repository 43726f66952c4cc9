/**
 * Finds what happens in a model's rates as time passes, so that a solver steps over none of it:
 * switches, corners and brief pulses. It works by interval bounds, and assumes no unit of time.
 */
package org.fracepi.model.internal.time;

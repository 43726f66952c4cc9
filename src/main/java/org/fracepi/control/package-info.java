/**
 * The best intervention: parameters that vary with time so as to minimise a cost. A {@link
 * org.fracepi.control.ControlProblem} states the question, and running it gives an {@link
 * org.fracepi.control.OptimalControl}.
 */
package org.fracepi.control;

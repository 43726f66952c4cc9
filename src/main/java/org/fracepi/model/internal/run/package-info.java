/** Turns a model into a solver's problem: its compiled rates, delays and history. */
package org.fracepi.model.internal.run;

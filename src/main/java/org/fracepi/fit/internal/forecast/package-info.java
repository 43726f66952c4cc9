/** Carries a fit on to rows that it has not seen, with bands and scores. */
package org.fracepi.fit.internal.forecast;

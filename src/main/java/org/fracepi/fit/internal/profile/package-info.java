/** Intervals by profile likelihood, and the reasons to doubt the estimates. */
package org.fracepi.fit.internal.profile;

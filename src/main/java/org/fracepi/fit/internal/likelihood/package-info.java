/** How well values of the unknowns fit the data, and whether the noise is as assumed. */
package org.fracepi.fit.internal.likelihood;

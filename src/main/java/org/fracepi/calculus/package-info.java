/** The Mittag-Leffler function, and fractional derivatives and integrals of a given function. */
package org.fracepi.calculus;

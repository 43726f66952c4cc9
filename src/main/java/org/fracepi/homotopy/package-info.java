/** Series solutions by the optimal homotopy asymptotic method (OHAM). */
package org.fracepi.homotopy;

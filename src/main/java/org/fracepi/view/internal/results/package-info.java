/**
 * The page or chart of each kind of result, built from the parts of the other packages. Not for
 * users: it may change.
 */
package org.fracepi.view.internal.results;

/** Writes series for both text and typeset displays. Not for users: it may change. */
package org.fracepi.homotopy.internal;

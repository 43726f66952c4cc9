/**
 * Draws flow diagrams. A model becomes a graph of boxes and arrows, a layout places those, and the
 * scene paints them. Not for users: it may change.
 */
package org.fracepi.view.internal.diagram;

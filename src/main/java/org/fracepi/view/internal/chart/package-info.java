/**
 * Draws charts. Series lie in panels, and panels in a grid, which becomes a drawing: a picture that
 * can paint itself on any surface. Not for users: it may change.
 */
package org.fracepi.view.internal.chart;

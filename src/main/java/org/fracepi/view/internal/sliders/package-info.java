/**
 * The values of controls, the sliders that a model gets, and the frames that they show. Not for
 * users: it may change.
 */
package org.fracepi.view.internal.sliders;

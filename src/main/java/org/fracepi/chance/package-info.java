/**
 * A model run one individual at a time, so that the same start can end in different ways. {@link
 * org.fracepi.chance.Outbreaks} holds many such runs and their statistics.
 */
package org.fracepi.chance;

/** Reads a model's text, writes it out for each group, computes its values, and prints it again. */
package org.fracepi.model.internal.parse;

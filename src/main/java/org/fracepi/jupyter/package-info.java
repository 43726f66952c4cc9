/**
 * Puts the library into a Jupyter kernel: displays, {@code %%model}, widgets, progress bars, help,
 * warnings, short errors and the stop button. Only this package sees JJava or IJava. Kernels call
 * it; notebooks call only {@link org.fracepi.jupyter.Printing}.
 */
package org.fracepi.jupyter;

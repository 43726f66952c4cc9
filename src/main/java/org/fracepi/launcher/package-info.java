/**
 * The command line behind {@code ./lab} and {@code java -jar fracepi.jar}. It makes a private
 * Python environment, registers the kernel, opens JupyterLab, and runs notebooks into handouts.
 *
 * <p>Users rely on its commands and flags, and do not call its classes. Each step of the set-up may
 * be stopped halfway, or run by two launchers at once: the next start finishes it.
 */
package org.fracepi.launcher;

/**
 * Reads the Java of a cell with the JDK's compiler, to warn of slips in valid code and to correct
 * code that does not compile. Nothing here runs or changes what a user typed.
 */
package org.fracepi.jupyter.internal.source;

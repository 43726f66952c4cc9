/**
 * Help on commands, methods and the model language. Its one source is the manual, {@code docs/},
 * which is packed in the jar: a table row describes a call, and a Java block gives its example.
 */
package org.fracepi.help;

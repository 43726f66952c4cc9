/**
 * Builds pages of typed parts (text, mathematics, tables and pictures), and writes them as HTML or
 * LaTeX. Parts hold text as it was given, so each writer escapes it for its own format. Not for
 * users: it may change.
 */
package org.fracepi.view.internal.page;

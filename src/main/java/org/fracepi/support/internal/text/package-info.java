/**
 * Reads the text of one cell: as a number, a date, a missing value or the name of the time.
 * Internal: it may change in any release.
 */
package org.fracepi.support.internal.text;

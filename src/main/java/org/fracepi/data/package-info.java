/**
 * Reads case counts, and cuts them down to the series that a fit needs.
 *
 * <p>{@link org.fracepi.data.CaseFiles} turns a text file, a workbook or an address into a Tablesaw
 * table. It refuses to guess: {@link org.fracepi.data.ReadOptions} settles what a file leaves open.
 * {@link org.fracepi.data.Cases} picks regions and dates, and converts between totals and daily
 * counts.
 */
package org.fracepi.data;

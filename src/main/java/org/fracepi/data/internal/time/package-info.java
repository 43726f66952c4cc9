/**
 * Finds the time in a table. Internal: it may change in any release.
 *
 * <p>{@code TimeFinder} picks the columns by a {@code TimeFormat}, and {@code Periods} turns weeks,
 * months and years into dates. A file's time is settled once, on all its rows, and kept as a
 * column. {@code Timeline} then serves whatever rows remain, {@code Coverage} finds the period of
 * each, and {@code Spacing} continues their calendar.
 */
package org.fracepi.data.internal.time;

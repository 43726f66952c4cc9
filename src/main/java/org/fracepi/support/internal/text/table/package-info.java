/**
 * Turns a file into a typed table. Internal: it may change in any release.
 *
 * <p>{@code TableFile} is the way in. A {@code RowSource} splits text or a sheet into rows, {@code
 * TableLayout} finds the table among them, and {@code TableReader} surveys every column before it
 * chooses types and fills them. {@code Cell} gives the same rows and numbers untyped, and {@code
 * ArrayLayout} finds a vector or a matrix among them.
 */
package org.fracepi.support.internal.text.table;

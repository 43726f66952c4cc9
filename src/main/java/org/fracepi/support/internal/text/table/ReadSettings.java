package org.fracepi.support.internal.text.table;

import java.nio.charset.Charset;
import java.util.List;
import org.fracepi.support.internal.text.DateOrder;
import org.jspecify.annotations.Nullable;

/**
 * What the user has settled about a file. Whatever is null is worked out from the file.
 *
 * @param headerRow the row of the column names, from 1, or 0 if there is none
 * @param missing further cells that stand for a missing value
 * @param textColumns the columns to keep as text
 */
public record ReadSettings(
    @Nullable DateOrder dateOrder,
    @Nullable Character decimalMark,
    @Nullable Character separator,
    @Nullable Charset encoding,
    @Nullable String sheet,
    @Nullable Integer headerRow,
    List<String> missing,
    List<String> textColumns,
    TimeSettings time) {}

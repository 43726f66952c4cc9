package org.fracepi.data.internal.parsing;

import org.fracepi.data.internal.cells.CellText;

/** A cell and where it stands, for messages. */
record LocatedCell(int row, String column, String text) {
  @Override
  public String toString() {
    return CellText.quoted(text) + " in row " + row + ", column " + column;
  }
}

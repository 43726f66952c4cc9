package org.fracepi.support.internal.text.table;

import org.fracepi.support.internal.text.CellText;

/** A cell and where it stands, for messages. */
record LocatedCell(int row, String column, String text) {
  @Override
  public String toString() {
    return CellText.quoted(text) + " in row " + row + ", column " + column;
  }
}

package org.fracepi.data;

/** A cell and where it stands, for messages. */
record Spot(int row, String column, String cell) {
  @Override
  public String toString() {
    return Cells.quoted(cell) + " in row " + row + ", column " + column;
  }
}

package org.fracepi.support.internal.text.table;

import java.io.IOException;
import java.util.function.Predicate;

/** Rows that can be gone through several times without being held in memory. */
interface RowSource {
  /** Gives each row that is not empty to the visitor, until it returns false. */
  void scan(Predicate<Row> visitor) throws IOException;

  /** What stands between cells, or 0 in a workbook. */
  char separator();

  /** How far the scan under way has come, from 0 to 1. */
  double fractionScanned();
}

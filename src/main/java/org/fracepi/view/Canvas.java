package org.fracepi.view;

import org.fracepi.support.NoAnswerException;
import org.fracepi.view.internal.chart.Sheet;

/**
 * Checks that this machine can draw.
 *
 * @hidden
 */
public final class Canvas {
  private Canvas() {}

  /**
   * Checks that Java can draw text.
   *
   * @throws NoAnswerException if it cannot, saying what to install
   */
  public static void requireFonts() {
    Sheet.requireFonts();
  }
}

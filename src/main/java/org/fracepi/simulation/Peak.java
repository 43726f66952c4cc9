package org.fracepi.simulation;

import org.fracepi.support.Numbers;

/** A maximum of a quantity along a run. If it is {@code atEnd}, a longer run may go higher. */
public record Peak(String of, double value, double time, boolean atEnd) {
  /** Returns the height, with a warning if the run ended before the quantity stopped rising. */
  @Override
  public double value() {
    warnIfAtEnd();
    return value;
  }

  /** Returns the time, with a warning if the run ended before the quantity stopped rising. */
  @Override
  public double time() {
    warnIfAtEnd();
    return time;
  }

  /**
   * The library's displays say so themselves. A function that it calls for each of many samples or
   * for a slider is not warned either, since some of those runs have no outbreak to wait for.
   */
  private void warnIfAtEnd() {
    if (atEnd
        && time > 0
        && StackWalker.getInstance()
            .walk(
                frames ->
                    frames
                        .map(StackWalker.StackFrame::getClassName)
                        .noneMatch(
                            name -> name.matches("org\\.fracepi\\.(?!simulation\\.Peak$).*")))) {
      // One piece, so that the kernel can leave out its repeats.
      System.err.print(
          "Warning: The run ended at t = %s while %s still rose, so this is its last value and no peak. Simulate for longer.\n"
              .formatted(Numbers.format(time, 4), of));
    }
  }

  @Override
  public String toString() {
    String height = Numbers.format(value);
    String when = "t = " + Numbers.format(time, 4);
    if (atEnd) {
      return of + " is highest at the end of the run, with " + height + " at " + when;
    }
    return time == 0
        ? of + " is highest at the start, with " + height
        : of + " peaks at " + height + " at " + when;
  }
}

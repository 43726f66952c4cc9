package org.fracepi.analysis;

import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.fracepi.expression.Names;
import org.fracepi.model.Model;
import org.fracepi.model.Range;
import org.fracepi.simulation.Sweep;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Parallel;

/** R0 on a grid of 41 by 41 values of two parameters. A whole array is scaled by its values. */
public final class R0Map {
  private static final int GRID = 41;

  private final Model model;
  private final List<Sweep.Axis> axes;
  private final List<Double> values;

  /**
   * Computes the grid on all cores.
   *
   * @throws IllegalArgumentException if a name is unknown or given twice, or a range is empty or
   *     not allowed
   * @throws NoAnswerException if R0 does not exist at some point
   */
  public R0Map(Model model, String across, Range rangeAcross, String up, Range rangeUp) {
    if (Names.plain(across).equals(Names.plain(up))) {
      throw new IllegalArgumentException(
          "Both axes are " + up + ". Name two different parameters.");
    }
    if (Names.array(across).equals(Names.array(up)) && model.rank(across) != model.rank(up)) {
      throw new IllegalArgumentException(
          "The axes are %s and %s, and one is part of the other. Name two entries, or another parameter."
              .formatted(across, up));
    }
    this.model = model;
    double[] xs = Numbers.grid(across, rangeAcross.low(), rangeAcross.high(), GRID);
    double[] ys = Numbers.grid(up, rangeUp.low(), rangeUp.high(), GRID);
    axes = List.of(Sweep.Axis.of(across, xs), Sweep.Axis.of(up, ys));
    values =
        Parallel.map(
            "Mapping R0",
            GRID * GRID,
            k -> {
              try {
                return new ReproductionNumber(
                        model.varied(across, xs[k / GRID]).varied(up, ys[k % GRID]))
                    .value();
              } catch (NoAnswerException e) {
                throw new NoAnswerException(
                    "With "
                        + model.variedLabel(across)
                        + " = "
                        + Numbers.format(xs[k / GRID])
                        + " and "
                        + model.variedLabel(up)
                        + " = "
                        + Numbers.format(ys[k % GRID])
                        + ": "
                        + e.getMessage());
              }
            });
  }

  /** Returns the model, before the parameters are varied. */
  public Model model() {
    return model;
  }

  /** Returns the horizontal axis and the vertical one. */
  public List<Sweep.Axis> axes() {
    return axes;
  }

  /**
   * Returns R0 at one place on each axis, counted from 0.
   *
   * @throws IndexOutOfBoundsException if a place is not from 0 to 40
   */
  public double at(int across, int up) {
    return values.get(across * GRID + Objects.checkIndex(up, GRID));
  }

  @Override
  public String toString() {
    return "R0 runs from "
        + Numbers.format(Collections.min(values), 4)
        + " to "
        + Numbers.format(Collections.max(values), 4)
        + " over these values of "
        + model.variedLabel(axes.get(0).name())
        + " and "
        + model.variedLabel(axes.get(1).name())
        + ".";
  }
}

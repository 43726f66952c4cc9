package org.fracepi.analysis.internal.nextgeneration;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.fracepi.support.Interrupts;
import org.fracepi.support.Numbers;
import org.fracepi.support.internal.linear.Lu;
import org.fracepi.support.internal.linear.Matrices;

/** The matrices of van den Driessche and Watmough (2002), once F and V meet their conditions. */
public final class NextGeneration {

  /** F, the rates of new infections. */
  public final double[][] infections;

  /** V, the rates of all other changes. */
  public final double[][] transitions;

  /** The rows of F that are not 0: the states in which an infection starts. */
  public final int[] entries;

  /** Entry (j, e) is the time spent in j by someone whose infection starts in entry e. */
  public final double[][] stays;

  /** F·V⁻¹ among the entries: how many cases of each kind one case of each kind causes. */
  public final double[][] offspring;

  /** The spectral radius of F·V⁻¹. */
  public final double radius;

  private final Lu factored;
  private final Perron perron;

  NextGeneration(double[][] f, double[][] v, Lu factored) {
    infections = f;
    transitions = v;
    this.factored = factored;
    entries = IntStream.range(0, f.length).filter(i -> Numbers.largest(f[i]) > 0).toArray();
    double[][] starts = new double[f.length][entries.length];
    for (int e = 0; e < entries.length; e++) {
      starts[entries[e]][e] = 1;
    }
    stays = factored.solve(starts);
    offspring = new double[entries.length][entries.length];
    for (int e = 0; e < entries.length; e++) {
      Interrupts.check();
      for (int j = 0; j < f.length; j++) {
        Matrices.subtract(offspring[e], -f[entries[e]][j], stays[j], 0, entries.length);
      }
    }
    perron = new Perron(offspring);
    radius = perron.radius;
  }

  /** Returns whether two separate chains of infection have the same, largest radius. */
  public boolean isTied() {
    return perron.isTied;
  }

  /**
   * Returns two vectors over the entries, each adding up to 1: how the cases of a late generation
   * are spread, and what one case of each kind is worth to later ones. The radius must not be 0.
   */
  public double[][] casesAndWorth() {
    return perron.vectors();
  }

  /** The cases in each infected compartment that are caused by some who start in them. */
  double[] causedBy(double[] starts) {
    double[] times = factored.solve(starts);
    return Arrays.stream(infections).mapToDouble(row -> Numbers.dot(row, times)).toArray();
  }

  /** Returns the vectors with F·right = R0·V·right and left·F = R0·left·V, in that order. */
  public double[][] rightAndLeft() {
    double[][] vectors = perron.vectors();
    double[] caused = new double[infections.length];
    for (int e = 0; e < entries.length; e++) {
      Matrices.subtract(caused, -vectors[1][e], infections[entries[e]], 0, caused.length);
    }
    return new double[][] {
      Arrays.stream(stays).mapToDouble(row -> Numbers.dot(row, vectors[0])).toArray(),
      factored.solveTransposed(caused)
    };
  }
}

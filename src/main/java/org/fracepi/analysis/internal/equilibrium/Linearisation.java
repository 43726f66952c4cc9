package org.fracepi.analysis.internal.equilibrium;

import java.util.Arrays;
import java.util.List;
import org.fracepi.analysis.internal.Matrices;
import org.fracepi.model.Model;

/** A model near a state at rest, without the counters that are set aside. */
public final class Linearisation {
  /** The model that rests. */
  public final Model model;

  /** The value of every compartment. */
  public final double[] state;

  /** The places of the compartments that have a row and a column. */
  public final int[] kept;

  /** The totals that a disturbed run keeps, each of which gives a zero eigenvalue. */
  public final List<Conservation.Law> laws;

  /** Whether anyone is infected. */
  public final boolean endemic;

  /** Whether the state is one of a continuum of disease-free states. */
  public final boolean inContinuum;

  /** The Jacobian, with delayed values taken as present ones. */
  public final double[][] jacobian;

  private Linearisation(
      Model model,
      double[] state,
      int[] kept,
      List<Conservation.Law> laws,
      boolean endemic,
      boolean inContinuum) {
    this.model = model;
    this.state = state;
    this.kept = kept;
    this.laws = laws.stream().filter(law -> Arrays.binarySearch(kept, law.own) >= 0).toList();
    this.endemic = endemic;
    this.inContinuum = inContinuum;
    jacobian = Matrices.part(model.rates().jacobianAt(0, state), kept, kept);
  }

  /** Returns the model near an endemic state. */
  public static Linearisation endemic(Model model, double[] state, Conservation totals) {
    return new Linearisation(model, state, totals.kept, totals.laws, true, false);
  }

  /** Returns the model near its disease-free state. */
  public static Linearisation diseaseFree(Model model, DiseaseFree rest, Conservation totals) {
    return new Linearisation(
        model, rest.state, totals.kept, rest.equations.laws, false, rest.inContinuum);
  }
}

package org.fracepi.analysis.internal.nextgeneration;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.fracepi.analysis.internal.equilibrium.DiseaseFree;
import org.fracepi.expression.Printer;
import org.fracepi.model.Model;
import org.fracepi.model.internal.structure.Term;
import org.fracepi.model.internal.structure.infection.Carriers;
import org.fracepi.model.internal.structure.infection.Infections;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;
import org.fracepi.support.internal.linear.Lu;
import org.fracepi.support.internal.linear.Matrices;

/** The matrices F and V of a model's new infections, checked against the method's conditions. */
public final class NewInfections {

  private static final String DECLARE =
      "say what counts as new infections, in a line such as: incidence %s = …";

  /** What the model's structure counts as new infections. */
  public final Infections counted;

  private final Model model;
  private final int[] infected;

  /**
   * Reads a model's new infections.
   *
   * @throws NoAnswerException if it has no infected compartments or no new infections, or a
   *     compartment that carries the infection is not on the infected line
   */
  public NewInfections(Model model) {
    this.model = model;
    infected = DiseaseFree.infected(model);
    counted = model.structure().infections();
    counted.requireAllCarriers();
    if (counted.isEmpty() || counted.areOnlyGrowth()) {
      throw new NoAnswerException(
          "The model has no new infections: no gain of "
              + Suggestions.list(model.infected())
              + " uses up susceptibles. Check the infected line, or "
              + DECLARE.formatted(name(0)));
    }
  }

  /**
   * Returns F and V per infected person, at a state that has always been the same.
   *
   * @throws NoAnswerException if F has a negative entry, or V is no M-matrix
   */
  public NextGeneration at(double[] state) {
    return matrices(counted.atomsAt(state));
  }

  /** Returns F and V per infected person along a run, with its delays and the model's history. */
  public DoubleFunction<NextGeneration> along(DoubleFunction<double[]> stateAt) {
    DoubleFunction<double[]> atoms = counted.atomsAlong(stateAt);
    return t -> matrices(atoms.apply(t));
  }

  private NextGeneration matrices(double[] atoms) {
    double[][] f = counted.matrixF.at(atoms);
    double[][] v = counted.matrixV.at(atoms);
    for (int i = 0; i < f.length; i++) {
      for (int j = 0; j < f.length; j++) {
        requireSigns(atoms, i, j, f[i][j], v[i][j]);
      }
    }
    Lu factored = Lu.ofMMatrix(v, 1e-13);
    if (factored.failure() >= 0) {
      throw neverEmpties(atoms, v, factored.failure());
    }
    return new NextGeneration(f, v, factored);
  }

  /**
   * Returns F and V at a disease-free state. They are checked against the Jacobian of the rates:
   * nothing else may feed the infected, and their block must be F − V. Then R0 exceeds 1 exactly if
   * that block has a positive eigenvalue, by Theorem 2 of van den Driessche and Watmough (2002).
   *
   * @throws NoAnswerException if a condition fails
   */
  public NextGeneration atRest(double[] state) {
    requireNoInfections(state);
    NextGeneration matrices = at(state);
    double[][] jacobian = model.rates().jacobianAt(0, state);
    for (int i = 0; i < infected.length; i++) {
      double[] row = jacobian[infected[i]];
      double size =
          Numbers.largest(matrices.infections[i]) + Numbers.largest(matrices.transitions[i]);
      for (int place = 0; place < row.length; place++) {
        int j = Arrays.binarySearch(infected, place);
        double expected = j < 0 ? 0 : matrices.infections[i][j] - matrices.transitions[i][j];
        if (j < 0 && Math.abs(row[place]) > 1e-12 * size) {
          throw Carriers.refusal(
              model, Set.of(place), ", since the rate of " + name(i) + " follows it");
        }
        if (Math.abs(row[place] - expected) > 1e-7 * size) {
          throw new NoAnswerException(
              "The rate of %s has a corner in %s where nobody is infected, so R0 would not tell"
                      .formatted(name(i), name(j))
                  + " whether the infection invades. Look for min, max or abs of it.");
        }
      }
    }
    return matrices;
  }

  private void requireNoInfections(double[] state) {
    if (model.incidence().isEmpty()) {
      return;
    }
    double[] atoms = counted.atomsAt(state);
    for (int i = 0; i < infected.length; i++) {
      double[] terms = counted.into(i).stream().mapToDouble(term -> term.value(atoms)).toArray();
      double rate = Arrays.stream(terms).sum();
      if (Math.abs(rate) > 1e-12 * Numbers.largest(terms)) {
        throw new NoAnswerException(
            "The incidence of %s is %s with nobody infected, and must be 0 then. Write its whole rate,"
                    .formatted(name(i), Numbers.format(rate))
                + " with the infected compartment as a factor.");
      }
    }
  }

  private void requireSigns(double[] atoms, int i, int j, double f, double v) {
    if (!Double.isFinite(f) || !Double.isFinite(v)) {
      boolean inF = !Double.isFinite(f);
      throw new NoAnswerException(
          "The term %s in the rate of %s has no finite derivative by %s where infections are few,"
                  .formatted(terms(inF, atoms, i, j, 0), name(i), name(j))
              + " so the next-generation method does not apply. Look for a root or a power below 1"
              + " of an infected compartment, or a division by an empty one.");
    }
    if (f < 0) {
      throw new NoAnswerException(
          "F is negative: each %s causes %s new infections into %s per unit of time, because of %s."
                  .formatted(name(j), Numbers.format(f), name(i), terms(true, atoms, i, j, -1))
              + " Check that term's sign, and that no share in it exceeds 1.");
    }
    if (i != j && v > 0) {
      throw new NoAnswerException(
          "V is no M-matrix: more %s makes %s fall, by the term %s, which no progression does."
                  .formatted(name(j), name(i), terms(false, atoms, i, j, 1))
              + (model.incidence().containsKey(name(i))
                  ? " Check that the incidence of " + name(i) + " is part of its rate."
                  : " Check the signs and values in the rate of " + name(i) + "."));
    }
  }

  private NoAnswerException neverEmpties(double[] atoms, double[][] v, int k) {
    if (v[k][k] == 0) {
      return new NoAnswerException(
          "V is singular: nobody leaves %1$s on balance, so an infection would last for ever. Give"
                  .formatted(name(k))
              + " %s a way out, or take it off the infected line.".formatted(name(k)));
    }
    if (v[k][k] < 0) {
      return new NoAnswerException(
          "V is not stable: %s grows without any new infection, by the term %s. Check its sign, or "
                  .formatted(name(k), terms(false, atoms, k, k, -1))
              + DECLARE.formatted(name(k)));
    }
    int[] loop =
        Matrices.blocks(v.length, (i, j) -> v[i][j] != 0).stream()
            .filter(block -> IntStream.of(block).anyMatch(i -> i == k))
            .findFirst()
            .orElseThrow();
    return new NoAnswerException(
        "V is singular or not stable: without any new infection, "
            + Suggestions.list(IntStream.of(loop).mapToObj(this::name).toList())
            + " would keep each other filled. Give them a way out, or "
            + DECLARE.formatted(name(loop[0])));
  }

  /** With the sign that they have in the equation. */
  private String terms(boolean inF, double[] atoms, int i, int j, int sign) {
    List<Term> terms = (inF ? counted.matrixF : counted.matrixV).culprits(atoms, i, j, sign);
    return Printer.text(
        counted.readable(
            terms.stream().limit(6).map(term -> inF ? term : term.negated()).toList()));
  }

  private String name(int infectedPlace) {
    return model.infected().get(infectedPlace);
  }
}

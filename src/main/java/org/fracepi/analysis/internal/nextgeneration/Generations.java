package org.fracepi.analysis.internal.nextgeneration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fracepi.expression.NameList;
import org.fracepi.expression.Names;
import org.fracepi.model.Model;
import org.fracepi.support.Interrupts;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;

/**
 * The next-generation matrix with its cases gathered by group. Within a group they are mixed as in
 * the leading eigenvector, which keeps R0 as the largest eigenvalue.
 */
public final class Generations {

  /** The groups, then the compartments without one in which infections start. */
  public final List<String> kinds;

  /** Entry (i, j) is the number of cases of kind i that one of kind j causes. */
  public final double[][] matrix;

  private final NextGeneration full;
  private final double[] cases;
  private final double[] elasticities;

  /** Gathers the matrix that was found for a model's new infections. */
  public Generations(Model model, NewInfections infections, NextGeneration full) {
    this.full = full;
    List<String> names = new ArrayList<>(model.groups());
    int[] kind = new int[model.infected().size()];
    for (int i = 0; i < kind.length; i++) {
      String name = model.infected().get(i);
      String label = Names.subscripts(name).stream().findFirst().orElse(name);
      boolean starts = !infections.counted.into(i).isEmpty();
      if (starts && !names.contains(label)) {
        names.add(label);
      }
      kind[i] = starts ? names.indexOf(label) : -1;
    }
    kinds = NameList.of(names);
    cases = new double[names.size()];
    elasticities = new double[names.size()];
    double[] mix = new double[kind.length];
    if (full.radius > 0) {
      double[][] vectors = full.casesAndWorth();
      double total = Numbers.dot(vectors[0], vectors[1]);
      for (int e = 0; e < full.entries.length; e++) {
        int i = full.entries[e];
        mix[i] = vectors[0][e];
        cases[kind[i]] += vectors[0][e];
        elasticities[kind[i]] += vectors[0][e] * vectors[1][e] / total;
      }
    }
    matrix = new double[names.size()][names.size()];
    for (int j = 0; j < names.size(); j++) {
      Interrupts.check();
      double[] caused = full.causedBy(oneCase(j, kind, mix));
      for (int i = 0; i < kind.length; i++) {
        if (kind[i] >= 0) {
          matrix[kind[i]][j] += caused[i];
        }
      }
    }
  }

  /** Returns the elasticity of R0 by all that one kind of case causes. */
  public double share(String kind) {
    return tidy(elasticities[place(kind)]);
  }

  /** Returns one kind's part of the leading eigenvector. */
  public double shareOfCases(String kind) {
    return tidy(cases[place(kind)]);
  }

  /** A group that nobody infects has no mix of its own, and gets an even one. */
  private double[] oneCase(int wanted, int[] kind, double[] mix) {
    double[] starts = new double[kind.length];
    Arrays.setAll(starts, i -> kind[i] != wanted ? 0 : cases[wanted] > 0 ? mix[i] : 1);
    double total = Arrays.stream(starts).sum();
    return total == 0 ? starts : Arrays.stream(starts).map(each -> each / total).toArray();
  }

  /** Inverse iteration leaves a trace in groups that the leading chain never reaches. */
  private static double tidy(double share) {
    return share < 1e-30 ? 0 : share;
  }

  private int place(String kind) {
    int place = kinds.indexOf(Names.plain(kind));
    if (place < 0) {
      throw new IllegalArgumentException(
          "'%s' is no group, and no compartment in which infections start. %s"
              .formatted(kind, Suggestions.forName(kind, kinds)));
    }
    if (full.radius == 0 || full.isTied()) {
      throw new NoAnswerException(
          full.radius == 0
              ? "R0 is 0, so it has no shares."
              : "R0 has no shares here: separate chains of infection tie for it, so the first cases"
                  + " decide which of them grows. Let the groups mix, or make them unequal.");
    }
    return place;
  }
}

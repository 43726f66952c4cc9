package org.fracepi.analysis;

import static org.fracepi.expression.Algebra.FORMS;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.fracepi.analysis.internal.algebra.Intervals;
import org.fracepi.analysis.internal.algebra.Symbolic;
import org.fracepi.analysis.internal.equilibrium.Ceilings;
import org.fracepi.analysis.internal.equilibrium.Samples;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Expr;
import org.fracepi.model.Model;
import org.fracepi.support.Interrupts;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Parallel;
import org.fracepi.support.Suggestions;

/**
 * Whether solutions stay non-negative: each compartment's rate must be at least 0 on the face where
 * that compartment is empty. Interval arithmetic proves it; failing that, a counterexample is
 * sought.
 */
public final class Positivity {
  private static final int SAMPLES = 3000;

  /** What is known about one face. */
  public enum Verdict {
    PROVEN,
    NO_COUNTEREXAMPLE,
    FAILS
  }

  /** A compartment, its rate when it is empty, and the evidence in words. */
  public record Face(String compartment, Expr rate, Verdict verdict, String evidence) {}

  private final Model model;
  private final List<Ceilings.Ceiling> ceilings;

  /** The time that the fastest rate takes, by which times are sampled in any unit. */
  private final double briefest;

  private final List<Face> faces;

  /**
   * Checks every face.
   *
   * @throws NoAnswerException if Caputo theory does not hold for the model
   */
  public Positivity(Model model) {
    // The signs on the faces settle positivity only by a theorem about this derivative.
    double order = model.caputo("The positivity check").order();
    this.model = model;
    ceilings = Ceilings.of(model);
    briefest = model.dependsOnTime() ? Math.pow(Samples.pace(model), -1 / order) : 0;
    faces = Parallel.map("Checking faces", model.compartments().size(), this::check);
  }

  /** Returns the model that was checked. */
  public Model model() {
    return model;
  }

  /** Returns the faces, in the order of the compartments. */
  public List<Face> faces() {
    return faces;
  }

  /** Returns whether it is proven on every face. */
  public boolean isProven() {
    return faces.stream().allMatch(face -> face.verdict() == Verdict.PROVEN);
  }

  private Face check(int index) {
    String name = model.compartments().get(index);
    Expr rate =
        model
            .equations()
            .with(List.of(model.equations().results().get(index)))
            .evaluate(FORMS, other -> other.equals(name) ? Symbolic.ZERO : FORMS.symbol(other))
            .get(0)
            .toExpr();
    if (Intervals.of(model, rate).low() >= 0) {
      return new Face(name, rate, Verdict.PROVEN, "never negative");
    }
    Map<String, Double> values = model.valuesIn(Arithmetic.REAL, Map.of());
    List<String> varied =
        rate.names().stream()
            .filter(other -> other.equals(Expr.TIME) || model.compartments().contains(other))
            .toList();
    SplittableRandom random = new SplittableRandom(index);
    double scale =
        Math.max(
            Samples.scale(model),
            ceilings.stream().mapToDouble(Ceilings.Ceiling::most).max().orElse(0));
    int[] places =
        varied.stream()
            .filter(other -> !other.equals(Expr.TIME))
            .mapToInt(model::indexOf)
            .toArray();
    for (int k = 0; k < SAMPLES; k++) {
      Interrupts.check();
      double[] state = new double[model.compartments().size()];
      for (int i : places) {
        state[i] = scale * Math.pow(random.nextDouble(), random.nextInt(1, 8));
      }
      Ceilings.impose(ceilings, state);
      Arrays.stream(places).forEach(i -> values.put(model.compartments().get(i), state[i]));
      values.put(Expr.TIME, briefest * Math.pow(10, random.nextDouble(-2, 5)));
      double value = rate.evaluate(Arithmetic.REAL, other -> values.getOrDefault(other, 0.0));
      if (value < 0) {
        String where =
            Suggestions.list(
                varied.stream()
                    .map(
                        other ->
                            other.replace("@", "")
                                + " = "
                                + Numbers.format(values.getOrDefault(other, 0.0), 3))
                    .toList());
        return new Face(
            name,
            rate,
            Verdict.FAILS,
            "negative: " + Numbers.format(value, 3) + (varied.isEmpty() ? "" : " at " + where));
      }
    }
    return new Face(
        name,
        rate,
        Verdict.NO_COUNTEREXAMPLE,
        "not proven, but never negative at " + SAMPLES + " sampled states");
  }

  @Override
  public String toString() {
    List<String> failing =
        faces.stream()
            .filter(face -> face.verdict() == Verdict.FAILS)
            .map(Face::compartment)
            .toList();
    if (!failing.isEmpty()) {
      return Suggestions.list(failing)
          + " can lose members while empty, so solutions may go negative.";
    }
    return isProven()
        ? "No compartment can lose members while it is empty, so solutions that start non-negative"
            + " stay so."
        : "No compartment was seen to lose members while empty. That is evidence of positivity, not"
            + " a proof.";
  }
}

package org.fracepi.analysis;

import static org.fracepi.expression.Algebra.FORMS;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.fracepi.analysis.internal.equilibrium.Samples;
import org.fracepi.expression.Algebra.Form;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Formulas;
import org.fracepi.expression.Operator;
import org.fracepi.model.Model;
import org.fracepi.model.internal.structure.Ceiling;
import org.fracepi.support.Interrupts;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Parallel;
import org.fracepi.support.Suggestions;

/**
 * Whether solutions stay non-negative: each compartment's rate must be at least 0 on the face where
 * that compartment is empty. Interval arithmetic proves it, at the parameters' values, provided
 * that no loss is 0/0 or 0^0 in a state that a run can reach. Failing that, a counterexample is
 * sought.
 */
public final class Positivity {
  private static final int SAMPLES = 3000;

  /** The later half of the samples grows by so many powers of ten. */
  private static final double DECADES = 12;

  /** Stands for any finite size. */
  private static final double VAST = 1e30;

  /** What is known about one face. */
  public enum Verdict {
    PROVEN,
    NO_COUNTEREXAMPLE,
    FAILS
  }

  /** A compartment, its rate when it is empty, and the evidence in words. */
  public record Face(String compartment, Expr rate, Verdict verdict, String evidence) {}

  private final Model model;
  private final Orthant orthant;
  private final Map<Expr, Boolean> lasting = new ConcurrentHashMap<>();
  private final List<Ceiling> ceilings;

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
    orthant = new Orthant(model);
    ceilings =
        model.structure().ceilings().stream()
            .filter(ceiling -> ceiling.eliminated() && !model.infected().isEmpty())
            .toList();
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
    List<Expr> written = List.of(model.equations().results().get(index));
    Expr shown = onFace(model.equations().with(written), name);
    Form folded = orthant.fold(written).get(0);
    Formulas rate = new Formulas(Map.of(), List.of(folded.toExpr()));
    if (orthant.range(onFace(rate, name), name, Double.POSITIVE_INFINITY).low() >= 0
        && folded.terms().stream().allMatch(term -> isSound(term, name))) {
      return new Face(name, shown, Verdict.PROVEN, "never negative");
    }
    return counterexample(index, folded.toExpr(), shown);
  }

  private static Expr onFace(Formulas rate, String empty) {
    return rate.evaluate(FORMS, name -> name.equals(empty) ? FORMS.constant(0) : FORMS.symbol(name))
        .get(0)
        .toExpr();
  }

  /** Whether a term is a gain, or else has on the face the value that it has beside it. */
  private boolean isSound(Form term, String empty) {
    Expr formula = term.toExpr();
    if (!formula.names().contains(empty) || orthant.range(formula, "", VAST).low() >= 0) {
      return true;
    }
    List<Expr> divisors = new ArrayList<>();
    formula.visit(
        part -> {
          if (part.is(Operator.DIVIDE)) {
            Expr below = part.parts().get(1);
            divisors.addAll(below instanceof Expr.Product ? below.parts() : List.of(below));
          } else if (part.is(Operator.LOG)
              || (part.is(Operator.POWER)
                  && !(orthant.range(part.parts().get(1), empty, VAST).low() > 0))) {
            divisors.add(part.parts().get(0));
          }
        });
    return divisors.stream()
        .map(divisor -> divisor.is(Operator.POWER) ? divisor.parts().get(0) : divisor)
        .filter(divisor -> divisor.names().contains(empty))
        .allMatch(
            divisor ->
                orthant.range(divisor, empty, VAST).low() > 0
                    || lasting.computeIfAbsent(divisor, this::staysPositive));
  }

  /** A population such as N never empties if each of its losses is in proportion to a member. */
  private boolean staysPositive(Expr population) {
    List<String> members =
        population.names().stream().filter(model.compartments()::contains).toList();
    Form whole = population.evaluate(FORMS, FORMS::symbol);
    if (members.size() < population.names().size()
        || !whole.terms().stream()
            .allMatch(
                term ->
                    term.toExpr().names().size() == 1
                        && orthant
                                .range(Orthant.per(term, term.toExpr().names().iterator().next()))
                                .low()
                            > 0)) {
      return false;
    }
    return Orthant.terms(orthant.fold(List.of(orthant.rateOfTotal(members))).get(0)).stream()
        .allMatch(
            term ->
                orthant.range(term).low() >= 0
                    || isInProportion(term, members)
                    // No member exceeds the whole, so S·I/N is in proportion to S.
                    || term.toExpr().names().stream()
                        .filter(members::contains)
                        .map(name -> Orthant.per(FORMS.apply(Operator.MULTIPLY, term, whole), name))
                        .anyMatch(larger -> isInProportion(larger, members)));
  }

  /** Whether a term is a member times something that is bounded below in bounded states. */
  private boolean isInProportion(Form term, List<String> members) {
    return term.toExpr().names().stream()
        .filter(members::contains)
        .anyMatch(
            name ->
                Double.isFinite(orthant.range(Orthant.per(term, name).toExpr(), "", VAST).low()));
  }

  /** Takes the rate's limit towards the face, with the other compartments ever larger. */
  private Face counterexample(int index, Expr rate, Expr shown) {
    String name = model.compartments().get(index);
    List<String> varied = rate.names().stream().filter(other -> !other.equals(name)).toList();
    int[] places =
        varied.stream()
            .filter(other -> !other.equals(Expr.TIME))
            .mapToInt(model::indexOf)
            .toArray();
    SplittableRandom random = new SplittableRandom(index);
    double usual =
        ceilings.stream().mapToDouble(Ceiling::most).reduce(Samples.scale(model), Math::max);
    for (int k = 0; k < SAMPLES; k++) {
      Interrupts.check();
      double scale = usual * Math.pow(10, DECADES * Math.max(0, 2.0 * k / SAMPLES - 1));
      double[] state = new double[model.compartments().size()];
      for (int i : places) {
        boolean empty = k > SAMPLES / 4 && random.nextInt(4) == 0;
        state[i] = empty ? 0 : scale * Math.pow(random.nextDouble(), random.nextInt(1, 8));
      }
      Ceiling.impose(ceilings, state);
      double time = briefest * Math.pow(10, random.nextDouble(-2, 5));
      Function<String, Double> values =
          other -> other.equals(Expr.TIME) ? time : state[model.indexOf(other)];
      state[index] = 1e-60 * usual;
      double value = rate.evaluate(Arithmetic.REAL, values);
      state[index] = 1e-100 * usual;
      if (value < 0 && rate.evaluate(Arithmetic.REAL, values) <= 0.999 * value) {
        List<String> where =
            varied.stream()
                .map(
                    other ->
                        other.replace("@", "") + " = " + Numbers.format(values.apply(other), 3))
                .toList();
        return new Face(
            name,
            Stream.of(shown, onFace(new Formulas(Map.of(), List.of(rate)), name))
                .filter(formula -> !formula.equals(new Expr.Num(0)))
                .findFirst()
                .orElse(rate),
            Verdict.FAILS,
            "negative: "
                + Numbers.format(value, 3)
                + (varied.isEmpty() ? "" : " at " + Suggestions.list(where))
                + beyond(state));
      }
    }
    return new Face(
        name,
        shown,
        Verdict.NO_COUNTEREXAMPLE,
        "not proven, but never negative at " + SAMPLES + " sampled states");
  }

  private String beyond(double[] state) {
    return model.structure().ceilings().stream()
        .filter(ceiling -> !ceiling.holdsAt(state))
        .map(ceiling -> ", though a run from the initial values keeps " + ceiling.text(model))
        .findFirst()
        .orElse("");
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

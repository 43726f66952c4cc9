package org.fracepi.analysis;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.fracepi.analysis.internal.derivation.CentreManifold;
import org.fracepi.analysis.internal.derivation.Existence;
import org.fracepi.analysis.internal.derivation.InvariantRegion;
import org.fracepi.analysis.internal.derivation.LinearLyapunov;
import org.fracepi.analysis.internal.derivation.Steps;
import org.fracepi.analysis.internal.derivation.Theory;
import org.fracepi.analysis.internal.derivation.Volterra;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Progress;
import org.fracepi.support.internal.Lazy;

/**
 * The theorems that a paper derives for a model, in symbols. Each part is derived by exact algebra
 * when it is first wanted, and checked against the numerical methods at the model's values and at
 * several others. One that does not apply, fails its check or grows too large throws {@link
 * NoAnswerException} with the reason, and leaves the others as they are. A name that the model
 * lacks throws {@link IllegalArgumentException}.
 */
public final class Derivation {
  private final Model model;
  private final Theory theory;
  private final Lazy<Map<String, Steps>> sections = new Lazy<>(this::explain);

  /** The direction of the bifurcation at R0 = 1, by Castillo-Chavez and Song (2004). */
  public static final class Direction {
    private final CentreManifold manifold;

    private Direction(CentreManifold manifold) {
      this.manifold = manifold;
    }

    /** Returns a, for w = 1 in the last infected compartment and v·w = 1. */
    public Formula a() {
      return manifold.a;
    }

    /** Returns b, which is positive if the parameter raises R0. */
    public Formula b() {
      return manifold.b;
    }

    /** Returns whether the endemic states that branch off lie where R0 is below 1. */
    public boolean isBackward() {
      return manifold.backward;
    }

    @Override
    public String toString() {
      return "a = %s, b = %s. %s"
          .formatted(Numbers.format(a().value()), Numbers.format(b().value()), manifold.verdict());
    }
  }

  /**
   * Prepares a model's derivation.
   *
   * @throws NoAnswerException if its rates change with time, or it has more than 40 compartments
   */
  public Derivation(Model model) {
    this.model = model;
    theory = new Theory(model);
  }

  /** Returns a compartment's value in the disease-free state. */
  public Formula diseaseFree(String compartment) {
    int place = model.indexOf(compartment);
    return theory.diseaseFree().formula(place);
  }

  /** Returns R0 in the parameters, and in the initial values where those fix the population. */
  public Formula r0() {
    return theory.reproduction().formula;
  }

  /** Returns the sensitivity index of R0 to a parameter p: (p/R0)·∂R0/∂p. */
  public Formula index(String parameter) {
    return theory.part("the index of " + parameter, () -> theory.influence().index(parameter));
  }

  /** Returns the value of a parameter at which R0 = 1. It is negative if no positive one does. */
  public Formula threshold(String parameter) {
    return theory.part(
        "the threshold of " + parameter, () -> theory.influence().threshold(parameter));
  }

  /**
   * Returns a compartment's endemic value, which is negative or NaN where that state does not
   * exist. Of a quadratic's two roots it takes the larger that gives a state; of several strains, a
   * state in which this compartment is occupied.
   */
  public Formula endemic(String compartment) {
    int place = model.indexOf(compartment);
    return theory.endemic().formula(place);
  }

  /** Returns the polynomial that a compartment's endemic values solve, the highest power first. */
  public List<Formula> endemicPolynomial(String compartment) {
    int place = model.indexOf(compartment);
    return theory.part(
        "the polynomial of " + compartment, () -> theory.endemic().polynomial(place));
  }

  /** Returns the slope of one compartment's rate by another, in the state and the parameters. */
  public Formula jacobian(String rateOf, String by) {
    int row = model.indexOf(rateOf);
    int column = model.indexOf(by);
    return theory.jacobian()[row][column];
  }

  /** Returns the coefficients of det(λ − J) at the disease-free state: 1, a1, a2 and so on. */
  public List<Formula> characteristic() {
    return theory.part(
        "the whole characteristic polynomial", () -> theory.characteristic().coefficients());
  }

  /** Returns the coefficients of det(λ − J) at the endemic state; of several, at a stable one. */
  public List<Formula> endemicCharacteristic() {
    return theory.part(
        "the whole characteristic polynomial at the endemic state",
        () -> theory.characteristic(theory.endemic().chosen()).coefficients());
  }

  /** Returns the direction of the bifurcation where a parameter brings R0 to 1. */
  public Direction direction(String parameter) {
    return new Direction(theory.direction(parameter));
  }

  /** Returns the linear Lyapunov function of the disease-free state. */
  public LyapunovFunction lyapunov() {
    return theory.part(
        "the Lyapunov function", () -> new LyapunovFunction(new LinearLyapunov(theory)));
  }

  /** Returns the Volterra function of the endemic state. */
  public LyapunovFunction endemicLyapunov() {
    return theory.part("the Volterra function", () -> new LyapunovFunction(new Volterra(theory)));
  }

  /** Returns the Lipschitz constant of the rates on the invariant region, in the 1-norm. */
  public double lipschitz() {
    return Existence.of(theory).lipschitz;
  }

  /** Returns the time up to which the papers' contraction proves that there is one solution. */
  public double contractionLimit() {
    return Existence.of(theory).contractionLimit();
  }

  /**
   * Returns the Ulam-Hyers constant: a residual of ε moves the solution by at most that times ε.
   */
  public double ulamHyers(double end) {
    return Existence.of(theory).ulamHyers(end);
  }

  /** Returns the reason for each part of the display that is withheld, by the part's title. */
  public Map<String, String> withheld() {
    Map<String, String> reasons = new LinkedHashMap<>();
    sections()
        .forEach((title, steps) -> steps.withheld().ifPresent(why -> reasons.put(title, why)));
    return Collections.unmodifiableMap(reasons);
  }

  /**
   * Returns the steps of each part, by its title.
   *
   * @hidden
   */
  public Map<String, Steps> sections() {
    return sections.get();
  }

  private Map<String, Steps> explain() {
    Map<String, Consumer<Steps>> parts = new LinkedHashMap<>();
    parts.put("Notation", theory::explainNames);
    parts.put("The invariant region", out -> InvariantRegion.of(theory).explain(out));
    parts.put("Existence and Ulam-Hyers stability", out -> Existence.of(theory).explain(out));
    parts.put("The disease-free state", out -> theory.diseaseFree().explain(out));
    parts.put("The basic reproduction number", out -> theory.reproduction().explain(out));
    parts.put("Sensitivity indices", out -> theory.influence().explainIndices(out));
    parts.put("Thresholds", out -> theory.influence().explainThresholds(out));
    parts.put("The endemic state", out -> theory.endemic().explain(out));
    parts.put("The Jacobian", theory::explainJacobian);
    parts.put("Local stability of the disease-free state", theory::explainDiseaseFreeStability);
    parts.put("Local stability of the endemic state", theory::explainEndemicStability);
    parts.put("The direction of the bifurcation", theory::explainDirection);
    parts.put("Global stability of the disease-free state", out -> lyapunov().explain(out));
    parts.put("Global stability of the endemic state", out -> endemicLyapunov().explain(out));
    Map<String, Steps> explained = new LinkedHashMap<>();
    try (Progress progress = new Progress("Deriving")) {
      parts.forEach(
          (title, part) -> {
            progress.update((double) explained.size() / parts.size());
            explained.put(title, theory.explained(part));
          });
    }
    return Collections.unmodifiableMap(explained);
  }

  /** Returns all the steps, with their formulas in LaTeX. */
  @Override
  public String toString() {
    return sections().entrySet().stream()
        .map(section -> section.getKey() + "\n" + section.getValue().toString().indent(2))
        .collect(Collectors.joining())
        .strip();
  }
}

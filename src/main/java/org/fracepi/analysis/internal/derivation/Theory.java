package org.fracepi.analysis.internal.derivation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.fracepi.analysis.Equilibria;
import org.fracepi.analysis.Equilibrium;
import org.fracepi.analysis.Formula;
import org.fracepi.analysis.internal.equilibrium.DiseaseFree;
import org.fracepi.expression.internal.algebra.Atom;
import org.fracepi.expression.internal.algebra.NoExactAnswerException;
import org.fracepi.expression.internal.algebra.RationalFunction;
import org.fracepi.expression.internal.algebra.Work;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.internal.linear.Matrices;

/** The parts of a model's derivation. Each is made once, within a limit of its own on the work. */
public final class Theory {
  private static final int MOST_COMPARTMENTS = 40;
  private static final long STEPS_FOR_A_PART = 800_000;
  private static final long STEPS_FOR_A_FORM = 25_000;

  public final SymbolicModel symbols;

  private final Model model;

  /** Each part, or its refusal. */
  private final Map<Object, Object> parts = new HashMap<>();

  /**
   * Reads a model, and derives R0, so that every formula knows that name.
   *
   * @throws NoAnswerException if the model is too large, or its rates change with time
   */
  public Theory(Model model) {
    this.model = model;
    if (model.compartments().size() > MOST_COMPARTMENTS) {
      throw new NoAnswerException(
          "The model has %d compartments, and formulas are derived for at most %d. r0(m) and equilibria(m) give the numbers."
              .formatted(model.compartments().size(), MOST_COMPARTMENTS));
    }
    DiseaseFree.lawsOf(model);
    symbols =
        within(
            STEPS_FOR_A_PART, "The rates cannot be read exactly", () -> new SymbolicModel(model));
    exists(this::reproduction);
  }

  private static boolean exists(Supplier<?> part) {
    try {
      return part.get() != null;
    } catch (NoAnswerException withheld) {
      return false;
    }
  }

  static <T> T within(long steps, String failure, Supplier<T> work) {
    try {
      return Work.apart(steps, work);
    } catch (NoExactAnswerException refusal) {
      throw new NoAnswerException(reason(failure, refusal));
    }
  }

  /** The algebra's reasons are clauses, and all others sentences. */
  static String reason(String failure, NoAnswerException refusal) {
    return refusal instanceof NoExactAnswerException
        ? failure + ", because " + refusal.getMessage() + "."
        : String.valueOf(refusal.getMessage());
  }

  /** A function in the parameters, unless that costs more than some extra symbols. */
  static RationalFunction opened(SymbolicModel symbols, RationalFunction function, double extra) {
    Predicate<Atom> open =
        atom ->
            symbols.isGiven(atom)
                && !symbols.isBasic(atom)
                && !symbols.thresholds.containsKey(atom);
    if (function.inputs().stream().noneMatch(open)) {
      return function;
    }
    try {
      RationalFunction other = Work.limited(STEPS_FOR_A_FORM, () -> symbols.expand(function, open));
      boolean hopeless = Tidier.cost(other) > 400 + 4 * Tidier.cost(function);
      other = hopeless ? other : symbols.tidy(other);
      return Tidier.cost(other) <= Tidier.cost(function) + extra ? other : function;
    } catch (NoExactAnswerException tooLarge) {
      return function;
    }
  }

  /**
   * Returns a part, which is made on the first call.
   *
   * @param what its name, as in "There is no formula for …"
   * @throws NoAnswerException with the reason, if it is withheld
   */
  @SuppressWarnings("unchecked") // A name always stands for the same part.
  public synchronized <T> T part(String what, Supplier<T> maker) {
    Object part = parts.get(what);
    if (part == null) {
      try {
        part = within(STEPS_FOR_A_PART, "There is no formula for " + what, maker);
      } catch (NoAnswerException refusal) {
        part = refusal;
      }
      parts.put(what, part);
    }
    if (part instanceof NoAnswerException refusal) {
      throw new NoAnswerException(String.valueOf(refusal.getMessage()));
    }
    return (T) part;
  }

  /** Returns the disease-free state. */
  public DiseaseFreeState diseaseFree() {
    return part("the disease-free state", () -> new DiseaseFreeState(symbols));
  }

  /** Returns R0, F and V. */
  public Reproduction reproduction() {
    return part("R0", () -> new Reproduction(symbols, diseaseFree()));
  }

  /** Returns the indices and thresholds. */
  public Influence influence() {
    return part("the indices", () -> new Influence(symbols, reproduction()));
  }

  /** Returns the endemic states. */
  public EndemicStates endemic() {
    return part("the endemic state", () -> new EndemicStates(symbols, this::equilibria));
  }

  private Equilibria equilibria() {
    return part("the equilibria", () -> Work.apart(Long.MAX_VALUE, () -> new Equilibria(model)));
  }

  /** Returns the characteristic polynomial at the disease-free state. */
  public CharacteristicPolynomial characteristic() {
    return part(
        "the characteristic polynomial",
        () -> new CharacteristicPolynomial(symbols, diseaseFree().state, Map.of()));
  }

  /** Returns the characteristic polynomial at an endemic state. */
  public CharacteristicPolynomial characteristic(EndemicBranch.State state) {
    int number =
        endemic().branches.stream()
            .flatMap(branch -> branch.states.stream())
            .toList()
            .indexOf(state);
    return part(
        "the characteristic polynomial at endemic state" + (number == 0 ? "" : " " + (number + 1)),
        () -> new CharacteristicPolynomial(symbols, state.values, state.totals));
  }

  /** Returns a and b for a parameter. */
  public CentreManifold direction(String parameter) {
    return part(
        "the direction in " + parameter,
        () -> new CentreManifold(symbols, diseaseFree(), influence(), parameter));
  }

  /** Returns the Jacobian in the state and the parameters. */
  public Formula[][] jacobian() {
    return part("the Jacobian", this::checkedJacobian);
  }

  private Formula[][] checkedJacobian() {
    if (model.hasDelays()) {
      throw new NoAnswerException(
          "With delays there is one Jacobian for the present values and one for each delay, and no"
              + " single matrix. m.delayJacobians(state) gives their numbers.");
    }
    int size = symbols.state.size();
    Formula[][] jacobian = new Formula[size][size];
    for (int i = 0; i < size; i++) {
      int row = i;
      Arrays.setAll(jacobian[i], j -> symbols.formula(symbols.slopes(row, j)));
    }
    SplittableRandom random = new SplittableRandom(4);
    for (Model sample : symbols.samples()) {
      double largest = Math.max(Numbers.largest(sample.initialState()), 1e-3);
      double[] state = random.doubles(size, 0.1 * largest / size, largest / size).toArray();
      double[][] computed = sample.rates().jacobianAt(0, state);
      Point point = symbols.at(sample, state);
      for (int i = 0; i < size && Matrices.isFinite(computed); i++) {
        for (int j = 0; j < size; j++) {
          Trials.require(
              "the Jacobian",
              point.value(jacobian[i][j].terms()),
              computed[i][j],
              1e-4 * Numbers.largest(computed[i]));
        }
      }
    }
    return jacobian;
  }

  /** Explains the names that the other parts use. */
  public void explainNames(Steps out) {
    // A conserved total is named when it is first needed.
    exists(this::endemic);
    Map<String, Formula> names = new LinkedHashMap<>();
    Stream.of(symbols.exits, symbols.totals, symbols.initialTotals)
        .flatMap(List::stream)
        .forEach(
            name ->
                names.put(symbols.latex(name.formula), symbols.formula(symbols.definition(name))));
    out.say(
        "Each formula stands beside its value for this model. It holds for other positive parameters too, and was checked against the numerical methods at %d sets of values."
            .formatted(symbols.samples().size()));
    if (!symbols.trials.heldAtZero.isEmpty()) {
      out.say(
          "These stay 0 throughout, since any other value makes another kind of model: "
              + String.join(", ", symbols.trials.heldAtZero)
              + ".");
    }
    if (!names.isEmpty()) {
      out.say(
              "To keep the formulas short, name the rates at which compartments are left, and any"
                  + " totals:")
          .show(names);
    }
  }

  /** Explains the Jacobian. */
  public void explainJacobian(Steps out) {
    Formula[][] jacobian = jacobian();
    List<String> labels = model.compartments().stream().map(symbols::latex).toList();
    out.say(
        "Row $i$ holds the slopes of the rate of $x_i$, for $x = (%s)$."
            .formatted(String.join(", ", labels)));
    out.showMatrix("J", labels, (i, j) -> jacobian[i][j]);
  }

  /** Explains the stability of the disease-free state. */
  public void explainDiseaseFreeStability(Steps out) {
    CharacteristicPolynomial polynomial = characteristic();
    polynomial.explain(
        out.say("Put the disease-free state into $J$. Its eigenvalues are the roots of"));
    out.say(meaning())
        .say("For this model: " + equilibria().diseaseFree().stability().explanation());
  }

  private String meaning() {
    try {
      if (model.caputo("Matignon's condition").hasOneOrder()) {
        return "Negative real parts make a state stable at every order up to 1. Below order 1 they"
            + " are more than is needed: by Matignon's theorem, it is enough that every"
            + " eigenvalue lies at an angle of more than $90^\\circ$ times the order from"
            + " the positive real axis. A positive real eigenvalue fails at every order.";
      }
      return "With unequal orders, these eigenvalues do not decide stability: each row has its own"
          + " power of the unknown in the characteristic equation.";
    } catch (NoAnswerException otherDerivative) {
      return "Routh-Hurwitz decides stability for the ordinary derivative. This model's derivative"
          + " has a criterion of its own.";
    }
  }

  /** Explains the stability of each endemic state that exists at the model's values. */
  public void explainEndemicStability(Steps out) {
    boolean any = false;
    for (EndemicBranch branch : endemic().branches) {
      for (EndemicBranch.State state : branch.states) {
        Equilibrium found = state.found;
        if (found != null) {
          any = true;
          CharacteristicPolynomial polynomial = characteristic(state);
          String which =
              state == branch.states.get(0) ? "the endemic state" : "the state of the other root";
          polynomial.explain(
              out.say(
                  endemic().title(branch)
                      + "Put "
                      + which
                      + " into $J$. Its eigenvalues are the roots of"));
          out.say("For this model: " + found.stability().explanation());
        }
      }
    }
    if (!any) {
      throw new NoAnswerException("No endemic state with a closed form exists at these values.");
    }
  }

  /** Explains the direction of the bifurcation, in a parameter of the new infections. */
  public void explainDirection(Steps out) {
    List<String> names = new ArrayList<>(influence().parameters());
    names.sort(
        Comparator.comparing(
                (String name) ->
                    !occurs(name, reproduction().f)
                        || occurs(name, reproduction().v)
                        || occurs(name, diseaseFree().state))
            .thenComparing(name -> !name.startsWith("beta")));
    String parameter =
        names.stream()
            .limit(4)
            .filter(
                name ->
                    exists(
                        () ->
                            influence()
                                .at(model, name, influence().threshold(name).exact())
                                .orElse(null)))
            .findFirst()
            .orElseThrow(
                () ->
                    new NoAnswerException(
                        "No parameter of transmission was found that brings R0 to 1 alone. Name one"
                            + " in direction(…)."));
    direction(parameter).explain(out);
  }

  private boolean occurs(String parameter, RationalFunction[]... matrix) {
    Atom atom = symbols.algebra.atom(parameter);
    return Arrays.stream(matrix)
        .flatMap(Arrays::stream)
        .flatMap(entry -> entry.atoms().stream())
        .anyMatch(each -> symbols.follows(each, atom::equals));
  }

  /** Returns the steps of an explanation, which end in the reason if it is withheld. */
  public synchronized Steps explained(Consumer<Steps> explanation) {
    Steps out = new Steps();
    try {
      within(
          STEPS_FOR_A_PART,
          "This part is not given",
          () -> {
            explanation.accept(out);
            return out;
          });
    } catch (NoAnswerException refusal) {
      out.withhold(String.valueOf(refusal.getMessage()));
    }
    return out;
  }
}

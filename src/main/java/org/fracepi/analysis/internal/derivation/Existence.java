package org.fracepi.analysis.internal.derivation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;
import org.fracepi.analysis.internal.derivation.InvariantRegion.Part;
import org.fracepi.calculus.MittagLeffler;
import org.fracepi.expression.Compiled;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Operator;
import org.fracepi.expression.Printer;
import org.fracepi.expression.Special;
import org.fracepi.expression.internal.algebra.Atom;
import org.fracepi.expression.internal.algebra.RationalFunction;
import org.fracepi.model.Model;
import org.fracepi.solver.internal.Coefficients;
import org.fracepi.support.Interrupts;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;

/**
 * The Lipschitz constant L of the rates in the 1-norm, and the theorems that rest on it. L is the
 * largest column sum of |J| over the invariant region. Where J is linear in the state that sum is
 * convex, so trying every corner is exact. Otherwise a seeded search climbs from the best of the
 * corners and of 1,000 random states, which is no proof.
 */
public final class Existence {
  private static final int MOST_CORNERS = 5000;
  private static final int TRIALS = 1000;

  /** The smallest share of a population that a compartment has in a search, as a logarithm. */
  private static final double DEPTH = -70;

  /** L. */
  public final double lipschitz;

  private final SymbolicModel symbols;
  private final Model model;
  private final InvariantRegion region;
  private final Compiled.Bound rates;
  private final boolean exact;

  /** Whether the totals' lower limits are needed, as they are if one divides another's rate. */
  private boolean floored;

  private double[] steepest;

  /**
   * Finds L.
   *
   * @throws NoAnswerException if the rates have no such constant
   */
  public static Existence of(Theory theory) {
    return theory.part(
        "the Lipschitz constant", () -> new Existence(theory.symbols, InvariantRegion.of(theory)));
  }

  private Existence(SymbolicModel symbols, InvariantRegion region) {
    this.symbols = symbols;
    this.region = region;
    model = symbols.model;
    rates = model.rates();
    boolean linear = true;
    for (int i = 0; i < symbols.state.size(); i++) {
      requireContinuous(symbols.rate(i), i);
      for (Atom by : symbols.state) {
        RationalFunction slope = symbols.expand(symbols.slope(symbols.rate(i), by));
        requireBounded(slope);
        linear = linear && isLinear(slope);
      }
    }
    exact = linear && corners() <= MOST_CORNERS;
    steepest = search(exact ? Double.NEGATIVE_INFINITY : DEPTH);
    if (!isFinite()) {
      floored = true;
      steepest = search(DEPTH);
      if (!isFinite()) {
        throw new NoAnswerException(
            "The rates have no Lipschitz constant on the invariant region: their slopes grow"
                + " without limit where a compartment or a population is nearly empty.");
      }
    }
    lipschitz = norm(steepest);
  }

  /**
   * Returns the T below which the integral operator is a contraction.
   *
   * @throws NoAnswerException if it is none for any T
   */
  public double contractionLimit() {
    Coefficients memory = memory();
    return Math.pow(
        (1 / lipschitz - memory.instant()) * Gamma.gamma(memory.power() + 1) / memory.lasting(),
        1 / memory.power());
  }

  /**
   * Returns the most by which a residual of 1 moves the solution up to a time.
   *
   * @throws IllegalArgumentException unless the time is a finite number that is not negative
   * @throws NoAnswerException if the theorem does not hold, or its constant is beyond all numbers
   */
  public double ulamHyers(double end) {
    if (!(end >= 0 && Double.isFinite(end))) {
      throw new IllegalArgumentException("The time is " + end + ". Give one that is 0 or more.");
    }
    Coefficients memory = memory();
    double left = 1 - memory.instant() * lipschitz;
    double reach = memory.lasting() * Math.pow(end, memory.power()) / left;
    if (Math.pow(lipschitz * reach, 1 / memory.power()) > 690) {
      throw new NoAnswerException(
          "At T = %s the Ulam-Hyers constant is above 1e299. Give a shorter time."
              .formatted(Numbers.format(end)));
    }
    // E(α, 1; z) − 1 = z·E(α, α + 1; z), which loses no digits for a small L.
    double grown = MittagLeffler.value(memory.power(), memory.power() + 1, lipschitz * reach);
    return (memory.instant() + reach * grown) / left;
  }

  /** Writes the constant and the theorems. */
  public void explain(Steps out) {
    String where =
        String.join(
            ",\\ ",
            region.parts.stream()
                .map(
                    part ->
                        (floored && part.least() > 0
                                ? Printer.latex(part.least(), 6) + " \\le "
                                : "")
                            + region.total(part.limit().members())
                            + " \\le "
                            + Printer.latex(part.most(), 6))
                .toList());
    out.say(
        "The rates satisfy $\\|f(x) - f(y)\\|_1 \\le L\\,\\|x - y\\|_1$, where $L$ is the largest"
            + " column sum of $|J|$"
            + (where.isEmpty()
                ? ""
                : " over the states with $" + where + "$, which include the model's own run")
            + (exact
                ? ". The Jacobian is linear in the state, so that is reached at a corner"
                : ". A numerical search, which is no proof, finds it")
            + ", in the column of $"
            + region.total(List.of(symbols.state.get(column(rates.jacobianAt(0, steepest)))))
            + "$:");
    out.show("L = " + formula() + Printer.latex(lipschitz, 6));
    try {
      explainTheorems(out, memory());
    } catch (NoAnswerException withheld) {
      out.say(String.valueOf(withheld.getMessage()));
    }
  }

  private void explainTheorems(Steps out, Coefficients memory) {
    boolean caputo = memory.instant() == 0 && memory.lasting() == 1;
    boolean ordinary = memory.power() == 1;
    String alpha = symbols.latex(Expr.ORDER);
    String time = ordinary ? "T" : "T^{" + alpha + "}";
    String spread = ordinary ? time : "\\frac{" + time + "}{\\Gamma(" + alpha + " + 1)}";
    String grows = ordinary ? "\\exp" : "E_{" + alpha + "}";
    out.say(
        "Written as an integral equation, the model is a contraction on $[0, T]$, and so has"
            + " exactly one solution there, if"
            + (caputo
                ? ""
                : ", with $c = (1 - %s)/B = %s$ and $d = %s/B = %s$,"
                    .formatted(
                        alpha,
                        Printer.latex(memory.instant(), 6),
                        alpha,
                        Printer.latex(memory.lasting(), 6))));
    out.show(
        (caputo ? "L\\," + spread : "L\\left(c + d\\," + spread + "\\right)")
            + " < 1"
            + (lipschitz == 0
                ? ""
                : ", \\quad\\text{that is,}\\quad T < " + Printer.latex(contractionLimit(), 6)));
    out.say(
        "That limit belongs to the proof and not to the model, whose solution goes on beyond it. By"
            + " Gronwall's inequality, a function in the region that starts with the solution and"
            + " meets the equations to within $\\varepsilon$ stays within $C\\varepsilon$ of it up"
            + " to any time $T$ (Ulam-Hyers stability), with");
    out.show(
        caputo
            ? "C = \\frac{%s(L\\,%s) - 1}{L}".formatted(grows, time)
            : "C = \\frac{1}{L}\\left(\\frac{1}{1 - cL}\\,%s\\left(\\frac{dL\\,%s}{1 - cL}\\right) - 1\\right)"
                .formatted(grows, time));
    out.say(
        "Every model with a Lipschitz constant has this property, unstable ones too, so it says"
            + " nothing of an epidemic.");
  }

  private Coefficients memory() {
    if (!model.derivative().hasOneOrder() || model.derivative().dimension() != 1) {
      throw new NoAnswerException(
          "The contraction's limit and the Ulam-Hyers constant are withheld: their formulas need"
              + (model.derivative().hasOneOrder()
                  ? " a fractal dimension of 1."
                  : " one order for all compartments."));
    }
    Coefficients memory =
        model.derivative().form().at(model.derivative().order(model.compartments().get(0)));
    if (memory.instant() * lipschitz >= 1) {
      throw new NoAnswerException(
          ("With c = (1 − α)/B, c·L = %s is not below 1, so the contraction holds for no time, and"
               + " there is no Ulam-Hyers constant by this proof. An order nearer to 1 lowers c.")
              .formatted(Numbers.format(memory.instant() * lipschitz)));
    }
    return memory;
  }

  /** The column's sum at its corner in symbols, and an equals sign, if that gives L. */
  private String formula() {
    if (!exact || region.parts.stream().anyMatch(part -> part.limit().bound().isConstant())) {
      return "";
    }
    Map<Atom, RationalFunction> corner = new HashMap<>();
    symbols.state.forEach(atom -> corner.put(atom, RationalFunction.ZERO));
    for (Part part : region.parts) {
      part.places().stream()
          .filter(i -> steepest[i] > 0)
          .forEach(i -> corner.put(symbols.state.get(i), part.limit().bound()));
    }
    double[][] jacobian = rates.jacobianAt(0, steepest);
    int column = column(jacobian);
    List<RationalFunction> entries = new ArrayList<>();
    for (int i = 0; i < jacobian.length; i++) {
      RationalFunction slope = symbols.slope(symbols.rate(i), symbols.state.get(column));
      RationalFunction entry = symbols.algebra.substitute(symbols.expand(slope), corner);
      entries.add(jacobian[i][column] < 0 ? entry.negate() : entry);
    }
    RationalFunction sum = RationalFunction.sum(entries);
    return sum.isConstant() || Math.abs(symbols.value(sum) - lipschitz) > 1e-9 * lipschitz
        ? ""
        : symbols.formula(LyapunovArgument.apart(sum, unused -> true)).latex() + " = ";
  }

  private void requireContinuous(RationalFunction function, int place) {
    for (Atom atom : function.atoms()) {
      if (varies(atom.names())
          && (atom.formula.is(Operator.STEP)
              || (atom.formula instanceof Expr.Applied applied
                  && Set.of(Special.FLOOR, Special.MOD).contains(applied.function())))) {
        throw new NoAnswerException(
            "The rate of %s jumps as the state changes, so it has no Lipschitz constant."
                .formatted(model.compartments().get(place)));
      }
      atom.arguments().forEach(argument -> requireContinuous(argument, place));
    }
  }

  private void requireBounded(RationalFunction slope) {
    List<Integer> open =
        region.unbounded().stream()
            .filter(i -> slope.names().contains(model.compartments().get(i)))
            .toList();
    if (!open.isEmpty()) {
      throw new NoAnswerException(
          "No Lipschitz constant is given: the Jacobian depends on %s, for which no upper limit was found.%s"
              .formatted(
                  region.names(open),
                  model.derivative().hasOneOrder()
                      ? ""
                      : " Compartments of unequal orders cannot be added up."));
    }
  }

  private boolean varies(Set<String> names) {
    return !Collections.disjoint(names, model.compartments());
  }

  private boolean isLinear(RationalFunction slope) {
    return slope.atoms().stream().allMatch(atom -> atom.isSymbol() || !varies(atom.names()))
        && Collections.disjoint(slope.denominator().atoms(), symbols.state)
        && slope.numerator().collect(symbols.state::contains).keySet().stream()
            .allMatch(monomial -> monomial.degree() <= 1);
  }

  private double corners() {
    return region.parts.stream()
        .mapToDouble(part -> part.places().size() + 1)
        .reduce(1, (a, b) -> a * b);
  }

  /** A slope without limit is still growing as the smallest shares shrink. */
  private boolean isFinite() {
    return exact || norm(steepest) <= 1.01 * norm(search(DEPTH / 2));
  }

  /** Each population is shared among its compartments and its slack, by logarithms. */
  private double[] search(double depth) {
    int size = symbols.state.size() + region.parts.size();
    SplittableRandom random = new SplittableRandom(1);
    double[] best = new double[size];
    double highest = -1;
    int corners = (int) Math.min(corners(), MOST_CORNERS);
    for (int k = 0; k < corners + (exact ? 0 : 3 * TRIALS); k++) {
      Interrupts.check();
      double[] logs = k < corners ? corner(k, size, depth) : best.clone();
      if (k >= corners) {
        boolean climbs = k >= corners + TRIALS;
        double step = climbs ? Math.pow(10, random.nextDouble(-3, 2)) : random.nextDouble(depth, 0);
        Arrays.setAll(
            logs,
            i ->
                !climbs
                    ? step * Math.pow(random.nextDouble(), 2)
                    : Math.max(depth, Math.min(0, logs[i] + step * random.nextInt(-1, 2))));
      }
      double value = norm(state(logs));
      if (value > highest) {
        highest = value;
        best = logs;
      }
    }
    return state(best);
  }

  private double[] corner(int number, int size, double depth) {
    double[] logs = new double[size];
    Arrays.fill(logs, depth);
    int rest = number;
    for (int k = 0; k < region.parts.size(); k++) {
      List<Integer> places = region.parts.get(k).places();
      int pick = rest % (places.size() + 1);
      rest /= places.size() + 1;
      logs[pick < places.size() ? places.get(pick) : symbols.state.size() + k] = 0;
    }
    return logs;
  }

  private double[] state(double[] logs) {
    double[] state = new double[symbols.state.size()];
    for (int k = 0; k < region.parts.size(); k++) {
      Part part = region.parts.get(k);
      double occupied = part.places().stream().mapToDouble(i -> Math.exp(logs[i])).sum();
      double least = floored ? part.least() : 0;
      double total =
          least + (part.most() - least) * occupied / (occupied + Math.exp(logs[state.length + k]));
      part.places().forEach(i -> state[i] = total == 0 ? 0 : total * Math.exp(logs[i]) / occupied);
    }
    return state;
  }

  private double norm(double[] state) {
    double[][] jacobian = rates.jacobianAt(0, state);
    return sum(jacobian, column(jacobian));
  }

  private static int column(double[][] jacobian) {
    return IntStream.range(0, jacobian.length)
        .reduce((a, b) -> sum(jacobian, b) > sum(jacobian, a) ? b : a)
        .orElseThrow();
  }

  private static double sum(double[][] jacobian, int column) {
    double sum = 0;
    for (double[] row : jacobian) {
      sum += Math.abs(row[column]);
    }
    return sum;
  }
}

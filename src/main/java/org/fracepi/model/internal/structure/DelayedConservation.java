package org.fracepi.model.internal.structure;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Expr;
import org.fracepi.expression.internal.algebra.Monomial;
import org.fracepi.model.Model;
import org.fracepi.solver.internal.Coefficients;
import org.fracepi.solver.internal.IntegralForm;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;

/**
 * Totals that members leave and, after a delay, return to, as in D R = γI − γI(t − τ). Such a total
 * looks conserved at a constant state. At order 1 what is conserved is the total plus those on
 * their way, here R − γ∫I over the last τ, so the state at rest depends on the history. Below order
 * 1 a power-law memory gives them all back.
 */
public final class DelayedConservation {
  private static final int PANELS = 16;
  private static final int MOST_PANELS = 20_000;

  /** What becomes of those who are on their way because of the infection. */
  public enum Infection {
    /** There are such members at rest too. */
    PERSISTS,
    /** Those of the history arrive, and no more follow. */
    ENDS,
    /** They are left out. */
    IGNORED
  }

  /** The delayed terms of one shape in a total's rate, and their common factor's value. */
  private record Return(Monomial<TermAtom> shape, double factor) {}

  private DelayedConservation() {}

  /** Returns whether some of the totals lose members to a delay for a while. */
  public static boolean affects(Model model, List<Totals.Law> laws) {
    return model.hasDelays() && laws.stream().anyMatch(law -> !returns(model, law).isEmpty());
  }

  /**
   * Returns the laws that hold between the initial state and a state at rest.
   *
   * @throws NoAnswerException if those on their way at rest are not in proportion to compartments,
   *     or the history is too rough to add up
   */
  public static Totals atRest(Model model, Totals totals, Infection infection) {
    return model.hasDelays()
        ? totals.with(totals.laws.stream().map(law -> atRest(model, law, infection)).toList())
        : totals;
  }

  private static Totals.Law atRest(Model model, Totals.Law law, Infection infection) {
    double missing = missing(model, law);
    double[] initial = model.initialState();
    double[] weights = law.weights.clone();
    double gain = 0;
    for (Return back : missing == 0 ? List.<Return>of() : returns(model, law)) {
      boolean infected = new Term(1, back.shape).needs().contains(TermAtom.INFECTION);
      List<TermAtom> atoms = List.copyOf(back.shape.atoms());
      List<Expr> delays =
          atoms.stream().map(atom -> atom.delay).filter(Objects::nonNull).distinct().toList();
      boolean whole = delays.size() == 1 && atoms.stream().allMatch(TermAtom::hasDelay);
      boolean linear =
          whole && back.shape.equals(Monomial.of(atoms.get(0))) && atoms.get(0).compartment >= 0;
      boolean ends = infected && infection != Infection.PERSISTS;
      if (ends && (infection == Infection.IGNORED || !whole || Double.isNaN(missing))) {
        continue;
      }
      if (!linear && !ends) {
        throw undetermined(model, law);
      }
      double delay = model.compile(delays).at(0, initial)[0];
      gain += missing * back.factor * integral(inHistory(model, back.shape, delays.get(0)), delay);
      if (linear) {
        int source = atoms.get(0).compartment;
        weights[source] += missing * back.factor * delay;
        gain -= missing * back.factor * delay * initial[source];
      }
    }
    if (!Double.isFinite(gain)) {
      throw undetermined(model, law);
    }
    return new Totals.Law(law.own, weights, gain);
  }

  /** The share of those on their way that a total lacks for good; NaN where that is not known. */
  private static double missing(Model model, Totals.Law law) {
    IntegralForm form = model.derivative().form();
    Coefficients memory = form.at(model.order(model.compartments().get(law.own)));
    return memory.power() < 1 ? 0 : form.dimension() == 1 ? memory.lasting() : Double.NaN;
  }

  /** The delayed terms of a total's rate that do not cancel. */
  private static List<Return> returns(Model model, Totals.Law law) {
    ExpandedRates rates = model.structure().terms();
    double[] values =
        rates.values(model.valuesIn(Arithmetic.REAL, Map.of()), 0, model.initialState());
    Map<Monomial<TermAtom>, List<Double>> factors = new LinkedHashMap<>();
    for (int i = 0; i < law.weights.length; i++) {
      for (Term term : law.weights[i] == 0 ? List.<Term>of() : rates.equations.get(i)) {
        if (term.shape().atoms().stream().anyMatch(TermAtom::hasDelay)) {
          factors
              .computeIfAbsent(term.shape(), shape -> new ArrayList<>())
              .add(law.weights[i] * term.count() * term.constants().value(values));
        }
      }
    }
    List<Return> returns = new ArrayList<>();
    factors.forEach(
        (shape, parts) -> {
          double[] all = parts.stream().mapToDouble(part -> part).toArray();
          double sum = Arrays.stream(all).sum();
          if (Math.abs(sum) > 1e-13 * Numbers.largest(all)) {
            returns.add(new Return(shape, sum));
          }
        });
    return returns;
  }

  /** The value of a delayed shape at each time at which it reads the history. */
  private static DoubleUnaryOperator inHistory(Model model, Monomial<TermAtom> shape, Expr delay) {
    int[] used =
        shape.atoms().stream()
            .flatMap(atom -> atom.uses.stream())
            .distinct()
            .mapToInt(i -> i)
            .toArray();
    double[] initial = model.initialState();
    DoubleFunction<double[]> past =
        model.along(
            Arrays.stream(used)
                .<Expr>mapToObj(
                    i -> new Expr.Delayed(new Expr.Sym(model.compartments().get(i)), delay))
                .toList(),
            t -> initial);
    Map<String, Double> fixed = model.valuesIn(Arithmetic.REAL, Map.of());
    return t -> {
      double[] state = initial.clone();
      double[] values = past.apply(t);
      IntStream.range(0, used.length).forEach(k -> state[used[k]] = values[k]);
      return shape.value(model.structure().terms().values(fixed, 0, state));
    };
  }

  /**
   * From 0 by Boole's rule on panels that are halved as needed, as a history may jump; NaN if it is
   * too rough.
   */
  private static double integral(DoubleUnaryOperator f, double end) {
    Deque<double[]> open = new ArrayDeque<>();
    // At the end itself the history gives way to the initial value.
    double width = end * (1 - 1e-15) / PANELS;
    IntStream.range(0, PANELS).forEach(k -> open.add(new double[] {k * width, width}));
    double sum = 0;
    for (int count = 0; count < MOST_PANELS && !open.isEmpty(); count++) {
      double[] panel = open.pop();
      double[] y = new double[5];
      Arrays.setAll(y, k -> f.applyAsDouble(panel[0] + k * panel[1] / 4));
      double miss = y[0] - 4 * y[1] + 6 * y[2] - 4 * y[3] + y[4];
      if (Math.abs(miss) * panel[1] > 1e-13 * end * Numbers.largest(y)) {
        open.push(new double[] {panel[0], panel[1] / 2});
        open.push(new double[] {panel[0] + panel[1] / 2, panel[1] / 2});
      } else {
        sum += panel[1] * (7 * (y[0] + y[4]) + 32 * (y[1] + y[3]) + 12 * y[2]) / 90;
      }
    }
    return open.isEmpty() ? sum : Double.NaN;
  }

  private static NoAnswerException undetermined(Model model, Totals.Law law) {
    return new NoAnswerException(
        ("The total that holds %s loses members and gets them back after a delay, so the states at"
                + " rest form a continuum, and the history chooses among them. Add births and"
                + " deaths, or simulate.")
            .formatted(model.compartments().get(law.own)));
  }
}

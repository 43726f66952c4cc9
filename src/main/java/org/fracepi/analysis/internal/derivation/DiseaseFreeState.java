package org.fracepi.analysis.internal.derivation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.fracepi.analysis.Formula;
import org.fracepi.analysis.internal.equilibrium.DiseaseFree;
import org.fracepi.expression.Operator;
import org.fracepi.expression.internal.algebra.Atom;
import org.fracepi.expression.internal.algebra.NoExactAnswerException;
import org.fracepi.expression.internal.algebra.Rational;
import org.fracepi.expression.internal.algebra.RationalFunction;
import org.fracepi.model.Model;
import org.fracepi.model.internal.structure.Totals;
import org.fracepi.support.Numbers;
import org.fracepi.support.internal.linear.Matrices;

/** The disease-free state in symbols. */
public final class DiseaseFreeState {
  /** The value of each compartment: a name such as S⁰, unless the value is as short. */
  public final RationalFunction[] state;

  private final SymbolicModel symbols;
  private final Model model;
  private final DiseaseFree typical;

  DiseaseFreeState(SymbolicModel symbols) {
    this.symbols = symbols;
    model = symbols.model;
    List<DiseaseFree> numbers =
        symbols.samples().stream()
            .map(each -> new DiseaseFree(each, DiseaseFree.lawsOf(each)))
            .toList();
    typical = numbers.get(numbers.size() - 1);
    state = new RationalFunction[symbols.state.size()];
    List<Atom> unknowns = new ArrayList<>();
    for (int i = 0; i < state.length; i++) {
      boolean solved = Arrays.binarySearch(typical.equations.unknowns, i) >= 0;
      state[i] = typical.state[i] == 0 ? RationalFunction.ZERO : symbols.initial(i);
      if (solved && typical.state[i] != 0) {
        unknowns.add(symbols.state.get(i));
        state[i] = RationalFunction.of(symbols.state.get(i));
      }
    }
    solve(unknowns);
    for (int k = 0; k < numbers.size(); k++) {
      double[] values = symbols.at(symbols.samples().get(k)).values(state);
      double[] computed = numbers.get(k).state;
      for (int i = 0; i < state.length; i++) {
        Trials.require(
            "the disease-free state", values[i], computed[i], 1e-4 * Numbers.largest(computed));
      }
    }
    for (int i = 0; i < state.length; i++) {
      String name = model.compartments().get(i);
      state[i] = symbols.shorten(state[i]);
      if (Tidier.cost(state[i]) > 1) {
        boolean typed = name.matches("\\w*[A-Za-z]") && !name.equals("R");
        state[i] = symbols.define((typed ? "" : "@") + name + "0", label(i), state[i]);
        if (symbols.definition(SymbolicModel.atom(state[i])).atoms().stream()
            .anyMatch(atom -> atom.formula.is(Operator.SQRT))) {
          symbols.roots.add(SymbolicModel.atom(state[i]));
        }
      }
    }
  }

  /** Each set of compartments that share equations is solved alone. */
  private void solve(List<Atom> unknowns) {
    List<RationalFunction> equations = new ArrayList<>();
    for (int i : typical.equations.unknowns) {
      equations.add(at(symbols.rate(i)));
    }
    for (Totals.Law law :
        typical.inContinuum
            ? typical.equations.laws
            : DiseaseFree.lawsOf(symbols.trials.typical()).laws) {
      equations.add(at(conserved(symbols, law, this::isCounted)));
    }
    List<int[]> parts =
        Matrices.blocks(
            unknowns.size(),
            (i, j) ->
                equations.stream()
                    .anyMatch(
                        e -> e.inputs().containsAll(List.of(unknowns.get(i), unknowns.get(j)))));
    for (int[] part : parts) {
      List<Atom> own = Arrays.stream(part).mapToObj(unknowns::get).toList();
      List<RationalFunction> theirs =
          equations.stream().filter(each -> !Collections.disjoint(each.inputs(), own)).toList();
      Elimination left =
          Elimination.of(symbols.algebra, theirs, own, own.get(0))
              .orElseThrow(() -> new NoExactAnswerException("it rests only at special values"));
      double computed = typical.state[symbols.state.indexOf(left.unknown)];
      Point point = symbols.at(symbols.trials.typical());
      RationalFunction root =
          Collections.min(
              Elimination.roots(symbols.algebra, left.equation, left.unknown),
              Comparator.comparingDouble(each -> Math.abs(point.value(each) - computed)));
      left.values.forEach(
          (atom, value) ->
              state[symbols.state.indexOf(atom)] =
                  symbols.algebra.substitute(value, Map.of(left.unknown, root)));
    }
  }

  private boolean isCounted(int place) {
    String name = model.compartments().get(place);
    return !typical.inContinuum || (!model.infected().contains(name) && model.value(name) != 0);
  }

  /** A conserved total less its initial value, in which some compartments are counted. */
  static RationalFunction conserved(
      SymbolicModel symbols, Totals.Law law, Predicate<Integer> counted) {
    RationalFunction now = RationalFunction.ZERO;
    RationalFunction start = RationalFunction.ZERO;
    for (int i = 0; i < law.weights.length; i++) {
      RationalFunction weight = RationalFunction.of(Rational.recovered(law.weights[i]));
      now = now.plus(weight.times(RationalFunction.of(symbols.state.get(i))));
      start = counted.test(i) ? start.plus(weight.times(symbols.initial(i))) : start;
    }
    return now.minus(symbols.initialTotal(start));
  }

  /** Returns a function at this state. */
  public RationalFunction at(RationalFunction function) {
    return symbols.atState(function, state);
  }

  boolean inContinuum() {
    return typical.inContinuum;
  }

  /** Returns a compartment's value. */
  public Formula formula(int place) {
    RationalFunction value = state[place];
    return symbols.formula(
        value.isConstant() || !label(place).equals(symbols.latex(value))
            ? value
            : symbols.definition(SymbolicModel.atom(value)));
  }

  private String label(int place) {
    return "{" + symbols.latex(model.compartments().get(place)) + "}^{0}";
  }

  /** Explains it. */
  public void explain(Steps out) {
    Map<String, Formula> occupied = new LinkedHashMap<>();
    IntStream.range(0, state.length)
        .filter(i -> !state[i].isZero())
        .forEach(i -> occupied.put(label(i), formula(i)));
    if (occupied.isEmpty()) {
      out.say("With nobody infected, every compartment is 0 at rest.");
      return;
    }
    out.say(
            typical.inContinuum
                ? "With nobody infected, the states at rest form a continuum. The initial values,"
                    + " with the infected left out, choose"
                : "Set the infected compartments to 0, and every rate of change too. That leaves")
        .show(occupied)
        .say("Every other compartment is 0.");
  }
}

package org.fracepi.analysis.internal.derivation;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fracepi.analysis.Formula;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Printer;
import org.fracepi.expression.internal.algebra.Atom;
import org.fracepi.expression.internal.algebra.Polynomial;
import org.fracepi.expression.internal.algebra.RationalFunction;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;

/** A constructed Lyapunov function, with the attempt to prove that it never rises. */
public interface LyapunovArgument {
  /** Returns the function. */
  Formula function();

  /** Returns the function as text, in which a compartment's name never means its initial value. */
  String text();

  /** Returns a formula's text with numbers for the initial values. */
  static String withInitialNumbers(SymbolicModel symbols, Formula formula) {
    Map<Atom, RationalFunction> numbers = new HashMap<>();
    for (int i = 0; i < symbols.state.size(); i++) {
      RationalFunction initial = symbols.initial(i);
      numbers.put(SymbolicModel.atom(initial), symbols.algebra.constant(symbols.value(initial)));
    }
    Predicate<Atom> rests =
        atom -> symbols.isGiven(atom) && symbols.follows(atom, numbers::containsKey);
    return symbols
        .formula(
            formula.terms().stream()
                .map(term -> symbols.algebra.substitute(symbols.expand(term, rests), numbers))
                .toList())
        .toString();
  }

  /** Returns whether the sign of its derivative is proven. */
  boolean isProven();

  /** Writes the function, its derivative, and the step that proves the sign or breaks the proof. */
  void explain(Steps out);

  /** Refuses a model whose weighted sums of compartments have no equation of Caputo's kind. */
  static void requireCaputo(Model model) {
    if (!model.caputo("This Lyapunov argument").hasOneOrder()) {
      throw new NoAnswerException(
          "This Lyapunov argument needs one order for all compartments, since it adds their"
              + " equations up.");
    }
  }

  /** Returns a state of about the size of another, in which no compartment is empty. */
  static double[] scattered(double[] state, SplittableRandom random) {
    double some = Numbers.largest(state) / state.length;
    return Arrays.stream(state)
        .map(value -> (value + some) * random.nextDouble(0.1, 0.5))
        .toArray();
  }

  /** Returns a function in LaTeX, ready to stand before another factor. */
  static String factor(SymbolicModel symbols, RationalFunction function) {
    String latex = symbols.formula(function).latex();
    boolean isSum = new Typesetter(symbols).write(List.of(function)) instanceof Expr.Sum;
    return (isSum || latex.startsWith("-") ? "\\left(" + latex + "\\right)" : latex) + "\\,";
  }

  /** Returns a function as a sum, with one term for each product of some atoms in its numerator. */
  static List<RationalFunction> apart(RationalFunction function, Predicate<Atom> chosen) {
    RationalFunction below = RationalFunction.of(function.denominator());
    return function.numerator().collect(chosen).entrySet().stream()
        .map(
            term ->
                RationalFunction.of(Polynomial.ONE.times(term.getKey(), 1))
                    .times(Tidier.factored(term.getValue()))
                    .over(below))
        .toList();
  }

  /** Returns a state in LaTeX. */
  static String latex(SymbolicModel symbols, double[] state) {
    return IntStream.range(0, state.length)
        .mapToObj(
            i ->
                symbols.latex(symbols.model.compartments().get(i))
                    + " = "
                    + Printer.latex(state[i], 4))
        .collect(Collectors.joining(",\\ "));
  }
}

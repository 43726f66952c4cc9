package org.fracepi.analysis.internal.derivation;

import org.fracepi.expression.Operator;
import org.fracepi.expression.internal.algebra.Atom;
import org.fracepi.expression.internal.algebra.Polynomial;
import org.fracepi.expression.internal.algebra.RationalFunction;

/** Reads the sign of a function off its factors, for positive parameters. */
final class Signs {
  private Signs() {}

  /** When it is positive, as words that can follow "is positive"; empty if that is not plain. */
  static String condition(SymbolicModel symbols, RationalFunction function) {
    int sign = function.content().signum();
    Atom threshold = null;
    for (var factor : function.factors().entrySet()) {
      Polynomial sum = factor.getKey();
      Atom first = sum.atoms().iterator().next();
      boolean isExcess =
          symbols.thresholds.containsKey(first)
              && isPositive(symbols, first)
              && sum.equals(Polynomial.of(first).pow(sum.degree(first)).minus(Polynomial.ONE));
      if (isExcess && threshold == null && factor.getValue() == 1) {
        threshold = first;
      } else if (!isPositive(symbols, sum)) {
        return "";
      }
    }
    if (threshold == null) {
      return sign > 0 ? "for all positive parameters" : "for no positive parameters";
    }
    return "exactly if $" + symbols.latex(threshold.formula) + (sign > 0 ? " > 1$" : " < 1$");
  }

  private static boolean isPositive(SymbolicModel symbols, Polynomial sum) {
    return sum.hasOneSign() && sum.atoms().stream().allMatch(atom -> isPositive(symbols, atom));
  }

  private static boolean isPositive(SymbolicModel symbols, Atom atom) {
    // Where the next-generation method applies, these are positive.
    if (symbols.exits.contains(atom)
        || symbols.thresholds.containsKey(atom)
        || atom.formula.is(Operator.EXP)) {
      return true;
    }
    RationalFunction meaning = symbols.definition(atom);
    if (atom.formula.is(Operator.POWER) || atom.formula.is(Operator.SQRT)) {
      meaning = atom.arguments().get(0);
    } else if (meaning.equals(RationalFunction.of(atom))) {
      return atom.isSymbol() && symbols.value(meaning) >= 0;
    }
    return meaning.content().signum() > 0
        && meaning.factors().keySet().stream().allMatch(sum -> isPositive(symbols, sum));
  }
}

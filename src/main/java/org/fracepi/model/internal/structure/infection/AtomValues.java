package org.fracepi.model.internal.structure.infection;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Formulas;
import org.fracepi.model.internal.structure.ExpandedRates;
import org.fracepi.model.internal.structure.Term;
import org.fracepi.model.internal.structure.TermAtom;

/** An expansion's atoms as functions of the state and of the delayed compartments. */
final class AtomValues {

  final ExpandedRates rates;

  /** The delayed compartments. */
  final List<TermAtom> past;

  private final Map<Expr, Expr> pastNames = new HashMap<>();
  private final Formulas formulas;

  AtomValues(ExpandedRates rates) {
    this.rates = rates;
    past = rates.atoms.stream().filter(TermAtom::isDelayed).toList();
    past.forEach(atom -> pastNames.put(atom.formula, new Expr.Sym("@past" + atom.place)));
    formulas = withPastNamed(rates.formulas);
  }

  /** The value of each atom. */
  double[] at(Map<String, Double> fixed, double t, double[] state, double[] pastValues) {
    Map<String, Double> changing = new HashMap<>(Map.of(Expr.TIME, t));
    for (int i = 0; i < state.length; i++) {
      changing.put(name(rates.atoms.get(i)), state[i]);
    }
    for (int k = 0; k < pastValues.length; k++) {
      changing.put(name(past.get(k)), pastValues[k]);
    }
    return formulas
        .evaluate(
            Arithmetic.REAL,
            name ->
                Objects.requireNonNull((changing.containsKey(name) ? changing : fixed).get(name)))
        .stream()
        .mapToDouble(Double::doubleValue)
        .toArray();
  }

  /** What an atom is called in {@link #withPastNamed}; empty for a number. */
  String name(TermAtom atom) {
    Expr formula = atom.isDelayed() ? pastNames.get(atom.formula) : atom.formula;
    return formula instanceof Expr.Sym sym ? sym.name() : "";
  }

  /** Formulas in which each delayed compartment is an input of its own. */
  Formulas withPastNamed(Formulas some) {
    if (past.isEmpty()) {
      return some;
    }
    Map<String, Expr> abbreviations = new LinkedHashMap<>(some.abbreviations());
    abbreviations.replaceAll((name, formula) -> withPastNamed(formula));
    return new Formulas(abbreviations, some.results().stream().map(this::withPastNamed).toList());
  }

  private Expr withPastNamed(Expr formula) {
    return formula instanceof Expr.Delayed
        ? pastNames.getOrDefault(formula, formula)
        : formula.mapParts(this::withPastNamed);
  }

  /** A sum of terms in the model's own names, with their delays. */
  Expr readable(List<Term> terms) {
    return terms.stream()
            .flatMap(term -> term.monomial().atoms().stream())
            .anyMatch(TermAtom::hasDelay)
        ? inModelNames(Term.sum(terms))
        : rates.readable(terms);
  }

  /** A formula with the expansion's abbreviations written out. */
  Expr inModelNames(Expr formula) {
    Expr meaning =
        formula instanceof Expr.Sym sym ? rates.formulas.abbreviations().get(sym.name()) : null;
    return meaning != null ? inModelNames(meaning) : formula.mapParts(this::inModelNames);
  }
}

package org.fracepi.model.internal.structure;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.fracepi.expression.internal.algebra.Monomial;
import org.fracepi.model.internal.structure.NormalForm.Sum;
import org.fracepi.support.Interrupts;

/**
 * How often each term is added to each compartment: the stoichiometric matrix, as sparse columns.
 * It holds for any values.
 */
final class EffectMatrix {
  private final ExpandedRates rates;
  private final Map<Monomial<TermAtom>, Map<Integer, ExactNumber>> columns = new LinkedHashMap<>();

  EffectMatrix(ExpandedRates rates) {
    this.rates = rates;
    for (int i = 0; i < rates.equations.size(); i++) {
      for (Term term : rates.equations.get(i)) {
        ExactNumber.of(term.count())
            .addTo(columns.computeIfAbsent(term.monomial(), unused -> new HashMap<>(2)), i);
      }
    }
  }

  /**
   * Returns the matrix at some values, with a column for each shape. Terms that have the same shape
   * there are added up, and those that are switched off are left out.
   */
  Map<Monomial<TermAtom>, Map<Integer, ExactNumber>> at(NormalForm forms) {
    List<Sum> atoms = rates.formulas.evaluate(forms, forms::name);
    Sum[] inverses = new Sum[atoms.size()];
    Sum one = forms.constant(1);
    Map<Monomial<TermAtom>, Map<Integer, ExactNumber>> byShape = new LinkedHashMap<>();
    for (var column : columns.entrySet()) {
      Interrupts.check();
      ExactNumber number = ExactNumber.ONE;
      Sum product = one;
      for (TermAtom atom : column.getKey().atoms()) {
        int power = column.getKey().power(atom);
        if (power < 0 && inverses[atom.place] == null) {
          inverses[atom.place] = forms.power(atoms.get(atom.place), -1);
        }
        Sum factor =
            forms.power(power < 0 ? inverses[atom.place] : atoms.get(atom.place), Math.abs(power));
        if (factor.isNumber()) {
          number = number.times(factor.number());
        } else if (!number.isZero()) {
          product = forms.times(product, factor);
        }
      }
      if (number.isZero()) {
        continue;
      }
      for (var part : product.terms().entrySet()) {
        ExactNumber size = number.times(part.getValue());
        Map<Integer, ExactNumber> effect =
            byShape.computeIfAbsent(part.getKey(), unused -> new HashMap<>(2));
        column.getValue().forEach((i, count) -> count.times(size).addTo(effect, i));
      }
    }
    byShape.values().removeIf(Map::isEmpty);
    return byShape;
  }
}

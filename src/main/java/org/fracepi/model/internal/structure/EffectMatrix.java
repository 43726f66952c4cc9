package org.fracepi.model.internal.structure;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Formulas;
import org.fracepi.expression.internal.algebra.Monomial;
import org.fracepi.model.internal.structure.NormalForm.Sum;
import org.fracepi.support.Interrupts;

/**
 * What each term adds to each compartment: the stoichiometric matrix, as sparse columns. At a
 * model's values, the terms of one {@link NormalForm} shape make one column. That sorting is shared
 * by all values that have the same zeros and agree inside the functions and denominators.
 */
final class EffectMatrix {
  private static final int MOST_REMEMBERED = 16;

  /** A direction in which the state moves, and the compartments or the time that drive it. */
  record Column(Set<Integer> uses, Map<Integer, ExactNumber> effect) {}

  /** The columns that the values can only scale, and those that are sums of several terms. */
  private record Sorting(List<Column> fixed, List<Shape> mixed) {}

  /** The effect that each product of constants has in one shape. */
  private record Shape(
      Set<Integer> uses, Map<Monomial<TermAtom>, Map<Integer, ExactNumber>> parts) {}

  private final ExpandedRates rates;
  private final List<String> compartments;
  private final BitSet varying = new BitSet();
  private final Formulas constants;
  private final Formulas shapes;
  private final List<String> insideShapes;
  private final Map<List<Object>, Sorting> sortings = new ConcurrentHashMap<>();

  EffectMatrix(ExpandedRates rates, List<String> compartments) {
    this.rates = rates;
    this.compartments = compartments;
    Set<String> changing = new HashSet<>(compartments);
    changing.add(Expr.TIME);
    Predicate<Expr> varies = formula -> formula.names().stream().anyMatch(changing::contains);
    rates
        .formulas
        .abbreviations()
        .forEach(
            (name, formula) -> {
              if (varies.test(formula)) {
                changing.add(name);
              }
            });
    rates.atoms.forEach(atom -> varying.set(atom.place, varies.test(atom.formula)));
    constants = formulas(false);
    shapes = formulas(true);
    insideShapes = shapes.inputs().stream().filter(name -> !changing.contains(name)).toList();
  }

  /** The atoms that vary, or else the others, by their places. The rest stand as 1. */
  private Formulas formulas(boolean ofVarying) {
    return rates.formulas.with(
        rates.atoms.stream()
            .map(atom -> varying.get(atom.place) == ofVarying ? atom.formula : new Expr.Num(1))
            .toList());
  }

  /** Returns the columns that are not 0 at some values, with only some compartments occupied. */
  List<Column> at(Function<String, ExactNumber> values, BitSet occupied) {
    List<ExactNumber> atoms = constants.evaluate(ExactNumber.ARITHMETIC, values);
    BitSet zeros = new BitSet();
    for (int k = 0; k < atoms.size(); k++) {
      zeros.set(k, atoms.get(k).isZero());
    }
    List<Object> key = List.of(occupied, zeros, insideShapes.stream().map(values).toList());
    Sorting sorting = sortings.get(key);
    if (sorting == null) {
      sorting = sort(new NormalForm(compartments, values, occupied::get), zeros);
      if (sortings.size() >= MOST_REMEMBERED) {
        sortings.clear();
      }
      sortings.put(key, sorting);
    }
    List<Column> columns = new ArrayList<>(sorting.fixed);
    for (Shape shape : sorting.mixed) {
      Map<Integer, ExactNumber> effect = new HashMap<>();
      shape.parts.forEach((product, part) -> add(effect, value(product, atoms), part));
      if (!effect.isEmpty()) {
        columns.add(new Column(shape.uses, effect));
      }
    }
    return columns;
  }

  private Sorting sort(NormalForm forms, BitSet zeros) {
    List<Sum> atoms = shapes.evaluate(forms, forms::name);
    Map<Monomial<TermAtom>, Sum> known = new HashMap<>();
    Map<Integer, Sum> inverses = new HashMap<>();
    Function<Monomial<TermAtom>, Sum> normal =
        shape -> {
          Sum product = forms.constant(1);
          for (TermAtom atom : shape.atoms()) {
            int power = shape.power(atom);
            Sum base =
                power > 0
                    ? atoms.get(atom.place)
                    : inverses.computeIfAbsent(atom.place, k -> forms.power(atoms.get(k), -1));
            product = forms.times(product, forms.power(base, Math.abs(power)));
          }
          return product;
        };
    Map<Monomial<TermAtom>, Map<Monomial<TermAtom>, Map<Integer, ExactNumber>>> byShape =
        new LinkedHashMap<>();
    for (int i = 0; i < compartments.size(); i++) {
      Interrupts.check();
      for (Term term : rates.equations.get(i)) {
        if (!term.monomial().above(atom -> zeros.get(atom.place)).isEmpty()) {
          continue;
        }
        Monomial<TermAtom> product = term.monomial().keeping(atom -> !varying.get(atom.place));
        Sum shape = known.computeIfAbsent(term.monomial().times(product, -1), normal);
        for (var part : shape.terms().entrySet()) {
          Map<Integer, ExactNumber> effect =
              byShape
                  .computeIfAbsent(part.getKey(), unused -> new LinkedHashMap<>(2))
                  .computeIfAbsent(product, unused -> new HashMap<>(2));
          ExactNumber.of(term.count()).times(part.getValue()).addTo(effect, i);
        }
      }
    }
    Map<Map<Integer, ExactNumber>, Set<Integer>> fixed = new LinkedHashMap<>();
    List<Shape> mixed = new ArrayList<>();
    byShape.forEach(
        (shape, parts) -> {
          parts.values().removeIf(Map::isEmpty);
          Set<Integer> uses =
              parts.size() == 1
                  ? fixed.computeIfAbsent(parts.values().iterator().next(), all -> new HashSet<>())
                  : new HashSet<>();
          shape.atoms().forEach(atom -> uses.addAll(atom.uses));
          if (parts.size() > 1) {
            mixed.add(new Shape(uses, parts));
          }
        });
    return new Sorting(
        fixed.entrySet().stream().map(each -> new Column(each.getValue(), each.getKey())).toList(),
        mixed);
  }

  /** A product that is undefined counts as some number, so that it still ends a total. */
  private static ExactNumber value(Monomial<TermAtom> product, List<ExactNumber> atoms) {
    ExactNumber value = ExactNumber.ONE;
    for (TermAtom atom : product.atoms()) {
      int power = product.power(atom);
      ExactNumber base = power > 0 ? atoms.get(atom.place) : atoms.get(atom.place).inverse();
      for (int k = 0; k < Math.abs(power); k++) {
        value = value.times(base);
      }
    }
    return Double.isFinite(value.value) ? value : ExactNumber.of(Math.PI);
  }

  private static void add(
      Map<Integer, ExactNumber> sum, ExactNumber factor, Map<Integer, ExactNumber> part) {
    part.forEach((i, effect) -> factor.times(effect).addTo(sum, i));
  }
}

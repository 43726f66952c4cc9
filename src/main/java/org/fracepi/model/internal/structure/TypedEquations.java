package org.fracepi.model.internal.structure;

import static org.fracepi.expression.Algebra.FORMS;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.fracepi.expression.Algebra;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Formulas;
import org.fracepi.expression.Operator;
import org.fracepi.expression.internal.algebra.Monomial;
import org.fracepi.support.Interrupts;
import org.fracepi.support.internal.Lazy;

/**
 * Equations as they were typed, with the terms of each part. It gives a sum of terms back in the
 * author's own words: brackets, and then lets, are opened only as far as they must be.
 */
final class TypedEquations {
  /** What is 0 at the start keeps the sign that it would have if it were small. */
  private static final double SMALL = 1e-9;

  private static final int DEEPEST = 30;

  /** A longer sum in a let stays whole, as a force of infection over many groups does. */
  private static final int LONGEST_OPENED = 60;

  /** A summand, or a part that opening it gives. */
  final class Piece {
    final Expr formula;
    final List<Term> terms;
    private final Lazy<List<Piece>> parts;

    private Piece(Expr formula) {
      this.formula = formula;
      terms = algebra.expand(formula);
      parts =
          new Lazy<>(
              () ->
                  opened(formula, false).or(() -> opened(formula, true)).orElse(List.of()).stream()
                      .map(Piece::new)
                      .toList());
    }

    /** Its terms, where births and deaths such as μ·(N − S) do not cancel. */
    List<Term> uncancelled() {
      boolean isLinear = terms.stream().allMatch(term -> Transfers.isLinear(term.shape()));
      return isLinear && opened(formula, false).isPresent()
          ? parts.get().stream().flatMap(part -> part.terms.stream()).toList()
          : terms;
    }
  }

  /** The compartments that have equations. They are the first atoms. */
  final List<String> compartments;

  /** The summands of each equation. */
  final List<List<Piece>> summands = new ArrayList<>();

  private final Map<String, Expr> lets = new LinkedHashMap<>();
  private final Map<String, Expr> hidden = new HashMap<>();
  private final Map<Expr, Expr> hiddenNames = new HashMap<>();
  private final TermAlgebra algebra;
  private final Map<String, Expr> definitions;
  private final double[] values;

  /**
   * Expands equations. They may have indices, and a sum over the groups then stays whole.
   *
   * @param equations one for each compartment, with all lets and computed parameters
   * @param changes whether a name changes during a run
   * @param atStart the value of a formula at time 0
   */
  TypedEquations(
      List<String> compartments,
      Formulas equations,
      Predicate<String> changes,
      ToDoubleFunction<Expr> atStart) {
    this.compartments = compartments;
    Predicate<Expr> isWhole = part -> part instanceof Expr.Total || part instanceof Expr.Listed;
    equations
        .with(equations.results())
        .abbreviations()
        .forEach(
            (name, let) ->
                lets.put(
                    name, hide(let, isWhole.or(part -> part.parts().size() > LONGEST_OPENED))));
    List<Expr> rates = equations.results().stream().map(rate -> hide(rate, isWhole)).toList();
    Set<String> varying = new LinkedHashSet<>(compartments);
    for (String name : new Formulas(lets, rates).inputs()) {
      if (!name.equals(Expr.TIME)
          && restore(new Expr.Sym(name)).names().stream().anyMatch(changes)) {
        varying.add(name);
      }
    }
    algebra = new TermAlgebra(List.copyOf(varying), Set.of(), lets, true);
    for (Expr rate : rates) {
      summands.add(summandsOf(rate).map(Piece::new).toList());
    }
    // Opening a piece can make more atoms, and these need values too.
    summands.forEach(own -> own.forEach(Piece::uncancelled));
    Formulas atoms = algebra.formulas();
    definitions = atoms.abbreviations();
    values =
        atoms
            .evaluate(
                Arithmetic.REAL,
                name -> switchedOn(atStart.applyAsDouble(restore(new Expr.Sym(name)))))
            .stream()
            .mapToDouble(TypedEquations::switchedOn)
            .toArray();
  }

  private static double switchedOn(double value) {
    return value == 0 || !Double.isFinite(value) ? SMALL : value;
  }

  /** Returns a term's value at the start, which is never 0. */
  double value(Term term) {
    return term.value(values);
  }

  /** Returns a sum of terms as a formula, made of some pieces as far as that can be. */
  Expr written(List<Term> terms, Collection<Piece> sources) {
    Map<Monomial<TermAtom>, Double> left = new LinkedHashMap<>();
    withoutZeros(terms).forEach(term -> left.put(term.monomial(), term.count()));
    List<Expr> taken = new ArrayList<>();
    List<Piece> open = take(sources, left, taken);
    if (left.isEmpty() && taken.stream().noneMatch(each -> each.is(Operator.NEGATE))) {
      return restore(Expr.sum(taken));
    }
    for (int depth = 0; depth < DEEPEST && !left.isEmpty(); depth++) {
      open = take(open.stream().flatMap(piece -> piece.parts.get().stream()).toList(), left, taken);
    }
    Term.of(left).forEach(term -> taken.add(inlined(term.toExpr())));
    Expr sum = hide(Expr.sum(taken), Expr.Delayed.class::isInstance);
    try {
      return restore(rounded(FORMS.factor(sum.evaluate(FORMS, FORMS::symbol)).toExpr()));
    } catch (Algebra.TooLarge e) {
      return restore(sum);
    }
  }

  /** Leaves out what cancels, also by its numbers, as 0.3·I − 0.1·I − 0.2·I does. */
  private List<Term> withoutZeros(List<Term> terms) {
    Function<Term, Object> named = term -> term.monomial().keeping(atom -> !atom.isNumber());
    Map<Object, ExactNumber> sums = new HashMap<>();
    for (Term term : terms) {
      ExactNumber.of(term.count() * term.monomial().keeping(TermAtom::isNumber).value(values))
          .addTo(sums, named.apply(term));
    }
    return Term.collected(
        terms.stream().filter(term -> sums.containsKey(named.apply(term))).toList());
  }

  /** So that 0.21 − 0.2 is 0.01. */
  private static Expr rounded(Expr formula) {
    if (formula instanceof Expr.Num num && Double.isFinite(num.value())) {
      double brief = new BigDecimal(num.value()).round(new MathContext(9)).doubleValue();
      return Math.abs(brief - num.value()) <= 1e-13 * brief ? new Expr.Num(brief) : num;
    }
    return formula.mapParts(TypedEquations::rounded);
  }

  /** Takes the pieces that are wholly among some terms, and returns those that are in part. */
  private static List<Piece> take(
      Collection<Piece> pieces, Map<Monomial<TermAtom>, Double> left, List<Expr> taken) {
    List<Piece> partly = new ArrayList<>();
    for (Piece piece : pieces) {
      Interrupts.check();
      if (left.isEmpty()
          || piece.terms.stream().noneMatch(term -> left.containsKey(term.monomial()))) {
        continue;
      }
      Term first = piece.terms.get(0);
      double sign = Math.signum(left.getOrDefault(first.monomial(), 0.0) * first.count());
      if (piece.terms.stream()
          .allMatch(term -> sign * left.getOrDefault(term.monomial(), 0.0) / term.count() >= 1)) {
        for (Term term : piece.terms) {
          left.merge(term.monomial(), -sign * term.count(), (a, b) -> a + b == 0 ? null : a + b);
        }
        taken.add(sign > 0 ? piece.formula : negated(piece.formula));
      } else {
        partly.add(piece);
      }
    }
    return partly;
  }

  private static Stream<Expr> summandsOf(Expr formula) {
    if (formula.is(Operator.NEGATE)) {
      return summandsOf(formula.parts().get(0)).map(TypedEquations::negated);
    }
    return formula instanceof Expr.Sum
        ? formula.parts().stream().flatMap(TypedEquations::summandsOf)
        : Stream.of(formula);
  }

  private static Expr negated(Expr formula) {
    return formula.is(Operator.NEGATE)
        ? formula.parts().get(0)
        : Expr.call(Operator.NEGATE, formula);
  }

  /** The parts of a formula once its first bracket above the line, or its first let, is opened. */
  private Optional<List<Expr>> opened(Expr formula, boolean ofLet) {
    if (formula instanceof Expr.Sym sym) {
      return Optional.ofNullable(ofLet ? lets.get(sym.name()) : null).map(List::of);
    }
    if (formula instanceof Expr.Sum) {
      return Optional.of(formula.parts());
    }
    boolean hasOne = formula.is(Operator.NEGATE) || formula.is(Operator.DIVIDE);
    int factors = formula instanceof Expr.Product ? formula.parts().size() : hasOne ? 1 : 0;
    for (int k = 0; k < factors; k++) {
      Optional<List<Expr>> inside = opened(formula.parts().get(k), ofLet);
      if (inside.isPresent()) {
        List<Expr> results = new ArrayList<>();
        for (Expr each : inside.get()) {
          List<Expr> parts = new ArrayList<>(formula.parts());
          parts.set(k, each);
          results.add(formula.withParts(parts));
        }
        return Optional.of(results);
      }
    }
    return Optional.empty();
  }

  private Expr inlined(Expr formula) {
    Interrupts.check();
    Expr definition = formula instanceof Expr.Sym sym ? definitions.get(sym.name()) : null;
    return definition == null ? formula.mapParts(this::inlined) : inlined(definition);
  }

  /** Gives each part that stays whole a name of its own. */
  private Expr hide(Expr formula, Predicate<Expr> isWhole) {
    if (!isWhole.test(formula)) {
      return formula.mapParts(part -> hide(part, isWhole));
    }
    return hiddenNames.computeIfAbsent(
        formula,
        unused -> {
          String name = "Z@" + hidden.size();
          hidden.put(name, restore(formula));
          return new Expr.Sym(name);
        });
  }

  private Expr restore(Expr formula) {
    return formula instanceof Expr.Sym sym
        ? hidden.getOrDefault(sym.name(), sym)
        : formula.mapParts(this::restore);
  }
}

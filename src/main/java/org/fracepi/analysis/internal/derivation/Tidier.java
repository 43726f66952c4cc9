package org.fracepi.analysis.internal.derivation;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.fracepi.expression.internal.algebra.Atom;
import org.fracepi.expression.internal.algebra.Monomial;
import org.fracepi.expression.internal.algebra.NoExactAnswerException;
import org.fracepi.expression.internal.algebra.Polynomial;
import org.fracepi.expression.internal.algebra.RationalFunction;
import org.fracepi.expression.internal.algebra.Work;

/**
 * Shortens a function as an author would: it pulls out factors, and uses a name's definition to put
 * the name in or take it out wherever that saves symbols. The search is greedy, and its work is
 * limited; every form on its way is the same function.
 */
final class Tidier {
  private static final long MOST_STEPS = 25_000;
  private static final int MOST_TERMS = 300;

  /** A longer sum is only factored: it would not be displayed anyway. */
  private static final int MOST_REWRITTEN = 40;

  private final SymbolicModel symbols;
  private final Map<Atom, Polynomial> thresholds;

  /** Each name with a polynomial that is 0 by its definition. */
  private final Map<Atom, Polynomial> relations = new LinkedHashMap<>();

  private RationalFunction best = RationalFunction.ZERO;

  Tidier(SymbolicModel symbols, Map<Atom, Polynomial> thresholds) {
    this.symbols = symbols;
    this.thresholds = thresholds;
    for (Atom exit : symbols.exits) {
      relations.put(exit, RationalFunction.of(exit).minus(symbols.definition(exit)).numerator());
    }
    relations.putAll(thresholds);
  }

  RationalFunction shortest(RationalFunction function) {
    best = function;
    try {
      return Work.limited(MOST_STEPS, this::search);
    } catch (NoExactAnswerException outOfWork) {
      return best;
    }
  }

  private RationalFunction search() {
    best = mapFactors(best, Tidier::factored);
    if (best.factors().keySet().stream().anyMatch(sum -> sum.size() > MOST_REWRITTEN)) {
      return best;
    }
    for (double before = Double.MAX_VALUE; cost(best) < before; ) {
      before = cost(best);
      thresholds.forEach((name, relation) -> uses(best, name, relation).forEach(this::offer));
      for (Polynomial sum : best.factors().keySet()) {
        if (sum.size() > 1) {
          improve(sum);
        }
      }
    }
    return best;
  }

  private void improve(Polynomial sum) {
    RationalFunction own = RationalFunction.of(sum);
    RationalFunction whole = best;
    int power = whole.factors().getOrDefault(sum, 0);
    if (power == 0) {
      return;
    }
    RationalFunction rest = whole.over(own.pow(power));
    Consumer<RationalFunction> offer =
        other -> {
          if (cost(other) < 1.3 * cost(own) + 2) {
            offer(rest.times(other.pow(power)));
          }
        };
    relations.forEach((name, relation) -> uses(own, name, relation).forEach(offer));
    if (sum.size() <= 12 && sum.atoms().stream().filter(symbols.exits::contains).count() > 1) {
      // Several names at once can hide a cancellation, or a factor.
      RationalFunction open = symbols.expand(own, symbols.exits::contains);
      if (cost(open) < 8 * cost(own)) {
        offer.accept(mapFactors(mapFactors(open, Tidier::factored), this::named));
      }
    }
  }

  private RationalFunction named(Polynomial sum) {
    RationalFunction own = RationalFunction.of(sum);
    return symbols.exits.stream()
        .filter(exit -> symbols.definition(exit).equals(own))
        .findAny()
        .map(RationalFunction::of)
        .orElse(own);
  }

  private void offer(RationalFunction other) {
    if (cost(other) < 1.3 * cost(best)) {
      RationalFunction factored = mapFactors(other, Tidier::factored);
      best = cost(factored) < cost(best) ? factored : best;
    }
  }

  /** The function with one atom of a relation put in terms of the others, for each that can be. */
  private List<RationalFunction> uses(RationalFunction function, Atom name, Polynomial relation) {
    Set<Atom> present = function.atoms();
    Set<Atom> members = relation.atoms();
    List<RationalFunction> forms = new ArrayList<>();
    long missing = members.stream().filter(atom -> !present.contains(atom)).count();
    if (missing > members.size() / 2 + (present.contains(name) ? 1 : 0)) {
      return forms;
    }
    for (Atom atom : members) {
      if (present.contains(atom) && relation.degree(atom) == 1 && !isInACall(atom, present)) {
        RationalFunction value =
            factored(relation.coefficient(atom, 0)).over(factored(relation.leading(atom))).negate();
        forms.add(symbols.algebra.substitute(function, Map.of(atom, value)));
      }
    }
    return forms;
  }

  private static boolean isInACall(Atom atom, Set<Atom> others) {
    return others.stream()
        .flatMap(other -> other.arguments().stream())
        .anyMatch(argument -> argument.inputs().contains(atom));
  }

  /** Its size, in which a difference counts more, as it hides its sign. */
  static double cost(RationalFunction function) {
    double cost = 0;
    for (Polynomial sum : function.factors().keySet()) {
      boolean plain = sum.hasOneSign() || (sum.size() == 2 && sum.atoms().size() == 1);
      cost += (plain ? 1 : 1.5) * size(sum) + (sum.bits() > 1 ? 0.25 : 0);
    }
    return cost;
  }

  /** About the number of symbols. */
  static double size(RationalFunction function) {
    return function.factors().keySet().stream().mapToDouble(Tidier::size).sum();
  }

  static double size(Polynomial sum) {
    double size = sum.size() - 1;
    for (Monomial<Atom> term : sum.monomials()) {
      for (Atom atom : term.atoms()) {
        size++;
        for (RationalFunction argument : atom.arguments()) {
          size += size(argument);
        }
      }
    }
    return size;
  }

  static RationalFunction mapFactors(
      RationalFunction function, Function<Polynomial, RationalFunction> change) {
    RationalFunction product = RationalFunction.of(function.content());
    for (var factor : function.factors().entrySet()) {
      product = product.times(change.apply(factor.getKey()).pow(factor.getValue()));
    }
    return product;
  }

  /** Splits off every factor that lacks one of the atoms. */
  static RationalFunction factored(Polynomial polynomial) {
    Polynomial sum = polynomial.reduced();
    if (sum.size() >= 4 && sum.size() <= MOST_TERMS) {
      for (Atom atom : sum.atoms()) {
        Collection<Polynomial> parts = sum.collect(atom::equals).values();
        Polynomial common =
            parts.stream().anyMatch(part -> part.size() == 1)
                ? Polynomial.ONE
                : Polynomial.gcd(parts).reduced();
        if (common.size() > 1) {
          return factored(common)
              .times(factored(sum.dividedBy(common).orElseThrow()))
              .times(
                  RationalFunction.of(
                      Polynomial.of(polynomial.content(), polynomial.commonFactor())));
        }
      }
    }
    return RationalFunction.of(polynomial);
  }
}

package org.fracepi.model.internal.structure;

import static org.fracepi.expression.Algebra.FORMS;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Formulas;
import org.fracepi.expression.Operator;
import org.fracepi.expression.Special;
import org.fracepi.expression.internal.algebra.Monomial;
import org.fracepi.support.Interrupts;

/**
 * Multiplies formulas out. A number is kept as a factor, like a name, so that 0.3·I − 0.1·I stays
 * two terms. A function that is 1 without infection, such as exp(−βI), becomes 1 plus a part that
 * vanishes then. The cost is that of writing all terms down; a product of over 20,000 terms keeps
 * its brackets.
 */
final class TermAlgebra implements Arithmetic<List<Term>> {

  private static final int MOST_TERMS = 20_000;
  private static final int MOST_EXPANDED_POWER = 4;
  private static final int MOST_WHOLE_POWER = 20;
  private static final List<Term> ONE = List.of(new Term(1, Monomial.<TermAtom>one()));

  /** How an atom is made of others. */
  private record Recipe(
      Object kind,
      List<List<Term>> operands,
      Function<List<Expr>, Expr> call,
      Set<Integer> needs) {}

  private final boolean withDelays;
  private final Map<TermAtom, Recipe> recipes = new HashMap<>();
  private final Map<TermAtom, List<Term>> delays = new HashMap<>();
  private final Map<List<Object>, TermAtom> earlier = new HashMap<>();
  private final List<TermAtom> atoms = new ArrayList<>();
  private final Map<Object, TermAtom> known = new HashMap<>();
  private final Map<TermAtom, List<Term>> brackets = new HashMap<>();
  private final Map<String, Expr> definitions = new LinkedHashMap<>();
  private final Map<String, List<Term>> names = new HashMap<>();

  /**
   * Prepares a model's names. The compartments are the first atoms, in their order.
   *
   * @param lets each in terms of those before it
   * @param withDelays false to take each delayed value for the present one
   */
  TermAlgebra(
      List<String> compartments, Set<String> infected, Map<String, Expr> lets, boolean withDelays) {
    this.withDelays = withDelays;
    for (String name : compartments) {
      int place = atoms.size();
      Set<Integer> needs =
          infected.contains(name) ? Set.of(place, TermAtom.INFECTION) : Set.of(place);
      atoms.add(new TermAtom(place, new Expr.Sym(name), place, Set.of(place), needs));
      names.put(name, alone(atoms.get(place)));
    }
    lets.forEach((name, let) -> names.put(name, expand(let)));
  }

  /** Returns the terms of a formula in the model's names. */
  List<Term> expand(Expr formula) {
    Interrupts.check();
    return tidy(
        formula.evaluate(
            this, name -> names.computeIfAbsent(name, unused -> alone(leaf(new Expr.Sym(name))))));
  }

  /** Returns the atoms made so far, by their places. */
  List<TermAtom> atoms() {
    return List.copyOf(atoms);
  }

  /** Returns those atoms as formulas in the model's names. */
  Formulas formulas() {
    return new Formulas(
        new LinkedHashMap<>(definitions), atoms.stream().map(atom -> atom.formula).toList());
  }

  /**
   * Returns a sum with like terms added up, and with those that add up to their own denominator
   * divided by it: γ·S/(S + I) + γ·I/(S + I) is γ.
   */
  List<Term> tidy(List<Term> sum) {
    if (sum.size() < 2) {
      return sum;
    }
    Map<Monomial<TermAtom>, Double> counts = new LinkedHashMap<>();
    sum.forEach(term -> counts.merge(term.monomial(), term.count(), Double::sum));
    for (Monomial<TermAtom> monomial :
        brackets.isEmpty() ? List.<Monomial<TermAtom>>of() : List.copyOf(counts.keySet())) {
      for (TermAtom atom : monomial.atoms()) {
        List<Term> inside = brackets.get(atom);
        if (inside != null && !inside.isEmpty() && monomial.power(atom) < 0) {
          cancel(counts, monomial, atom, inside);
        }
      }
    }
    return Term.of(counts);
  }

  private static void cancel(
      Map<Monomial<TermAtom>, Double> counts,
      Monomial<TermAtom> monomial,
      TermAtom bracket,
      List<Term> inside) {
    Term first = inside.get(0);
    double count = counts.getOrDefault(monomial, 0.0) / first.count();
    Monomial<TermAtom> common = monomial.times(first.monomial(), -1);
    if (count != 0
        && inside.stream()
            .allMatch(
                part ->
                    counts.getOrDefault(common.times(part.monomial(), 1), 0.0)
                            / (count * part.count())
                        >= 1)) {
      inside.forEach(
          part ->
              counts.merge(common.times(part.monomial(), 1), -count * part.count(), Double::sum));
      counts.merge(common.times(bracket, 1), count, Double::sum);
    }
  }

  @Override
  public List<Term> constant(double value) {
    if (value == 0) {
      return List.of();
    }
    double size = Math.abs(value);
    return List.of(
        new Term(
            Math.signum(value),
            size == 1 ? Monomial.<TermAtom>one() : Monomial.of(leaf(new Expr.Num(size)))));
  }

  @Override
  public List<Term> apply(Operator operator, List<Term> a, List<Term> b) {
    return switch (operator) {
      case ADD -> joined(a, b);
      case SUBTRACT -> joined(a, negated(b));
      case NEGATE -> negated(a);
      case MULTIPLY, SCALE -> product(tidy(a), tidy(b));
      case DIVIDE -> product(tidy(a), power(tidy(b), -1));
      case POWER -> power(tidy(a), tidy(b));
      case MIN, MAX -> extreme(operator, tidy(a), tidy(b));
      default -> function(operator, tidy(a));
    };
  }

  @Override
  public List<Term> apply(Special function, List<List<Term>> operands) {
    List<List<Term>> inside = operands.stream().map(this::tidy).toList();
    Function<List<Expr>, Expr> call = parts -> new Expr.Applied(function, parts);
    if (function == Special.MITTAG_LEFFLER
        && inside.get(1).equals(ONE)
        && !needs(inside.get(2)).isEmpty()) {
      return onePlus(function, inside, call, needs(inside.get(2)));
    }
    boolean keepsZero = function != Special.GAMMA && function != Special.MITTAG_LEFFLER;
    return alone(
        compound(function, inside, call, keepsZero ? needsOrRemainder(inside.get(0)) : Set.of()));
  }

  @Override
  public List<Term> delayed(List<Term> value, Supplier<List<Term>> delay) {
    List<Term> ago = withDelays ? tidy(delay.get()) : List.of();
    return ago.isEmpty() ? value : changed(value, atom -> earlier(atom, ago));
  }

  private TermAtom earlier(TermAtom atom, List<Term> ago) {
    List<Object> key = List.of(atom, Set.copyOf(ago));
    TermAtom made = earlier.get(key);
    if (made == null) {
      Recipe recipe = recipes.get(atom);
      made = recipe == null ? earlierLeaf(atom, ago) : remade(recipe, each -> earlier(each, ago));
      earlier.put(key, made);
    }
    return made;
  }

  private TermAtom earlierLeaf(TermAtom atom, List<Term> ago) {
    TermAtom now = atom.present;
    if (now.compartment < 0 && !now.formula.equals(new Expr.Sym(Expr.TIME))) {
      return atom;
    }
    if (atom.hasDelay()) {
      return earlier(now, tidy(joined(delays.getOrDefault(atom, List.of()), ago)));
    }
    Expr delay = readable(formulas(), ago);
    Expr formula =
        now.compartment < 0
            ? Expr.sum(List.of(now.formula, Expr.call(Operator.NEGATE, delay)))
            : new Expr.Delayed(now.formula, delay);
    TermAtom made = add(new TermAtom(atoms.size(), formula, now, delay));
    delays.put(made, ago);
    return made;
  }

  private TermAtom remade(Recipe recipe, UnaryOperator<TermAtom> change) {
    List<List<Term>> operands =
        recipe.operands.stream().map(operand -> Term.collected(changed(operand, change))).toList();
    return compound(recipe.kind, operands, recipe.call, recipe.needs);
  }

  private static List<Term> changed(List<Term> sum, UnaryOperator<TermAtom> change) {
    List<Term> result = new ArrayList<>();
    for (Term term : sum) {
      Monomial<TermAtom> product = Monomial.one();
      for (TermAtom atom : term.monomial().atoms()) {
        product = product.times(change.apply(atom), term.monomial().power(atom));
      }
      result.add(new Term(term.count(), product));
    }
    return result;
  }

  /** Returns a sum of terms in the model's own names, with common factors taken out. */
  static Expr readable(Formulas atoms, List<Term> terms) {
    Formulas sum = atoms.with(List.of(Term.sum(terms)));
    return FORMS.factor(sum.evaluate(FORMS, FORMS::symbol).get(0)).toExpr();
  }

  private List<Term> product(List<Term> a, List<Term> b) {
    if (Math.min(a.size(), b.size()) > 1 && (long) a.size() * b.size() > MOST_TERMS) {
      return product(alone(bracket(a)), alone(bracket(b)));
    }
    List<Term> product = new ArrayList<>(a.size() * b.size());
    for (Term x : a) {
      for (Term y : b) {
        product.add(new Term(x.count() * y.count(), x.monomial().times(y.monomial(), 1)));
      }
    }
    return product;
  }

  private List<Term> power(List<Term> base, int power) {
    if (base.size() == 1 && base.get(0).monomial().degree() < MOST_TERMS) {
      Term only = base.get(0);
      return List.of(
          new Term(
              Math.pow(only.count(), power),
              Monomial.<TermAtom>one().times(only.monomial(), power)));
    }
    if (power < 0 || power > MOST_EXPANDED_POWER) {
      return List.of(new Term(1, Monomial.<TermAtom>one().times(bracket(base), power)));
    }
    return power == 0 ? ONE : tidy(product(base, power(base, power - 1)));
  }

  private List<Term> power(List<Term> base, List<Term> exponent) {
    if (exponent.stream()
        .allMatch(term -> term.monomial().keeping(TermAtom::isNumber).equals(term.monomial()))) {
      double value = Term.sum(exponent).evaluate(REAL, name -> Double.NaN);
      if (value == Math.rint(value) && Math.abs(value) <= MOST_WHOLE_POWER) {
        return power(base, (int) value);
      }
    }
    List<List<Term>> both = List.of(base, exponent);
    Function<List<Expr>, Expr> call = parts -> new Expr.Call(Operator.POWER, parts);
    Set<Integer> makeOne = needs(exponent).isEmpty() ? needsToBeOne(base) : needs(exponent);
    if (!makeOne.isEmpty() && needs(base).isEmpty()) {
      return onePlus(Operator.POWER, both, call, makeOne);
    }
    return alone(compound(Operator.POWER, both, call, needsOrRemainder(base)));
  }

  private List<Term> extreme(Operator operator, List<Term> a, List<Term> b) {
    Set<Integer> needs = new HashSet<>(needsOrRemainder(a));
    if (operator == Operator.MIN || a.isEmpty() || b.isEmpty()) {
      needs.addAll(needsOrRemainder(b));
    } else {
      needs.retainAll(needsOrRemainder(b));
    }
    return alone(compound(operator, List.of(a, b), parts -> new Expr.Call(operator, parts), needs));
  }

  private List<Term> function(Operator operator, List<Term> inside) {
    Function<List<Expr>, Expr> call = parts -> new Expr.Call(operator, parts);
    double atZero = operator.apply(0, 0);
    if (atZero == 1 && !operator.switches() && !needs(inside).isEmpty()) {
      return onePlus(operator, List.of(inside), call, needs(inside));
    }
    Set<Integer> needs =
        operator == Operator.LOG
            ? needsToBeOne(inside)
            : atZero == 0 ? needsOrRemainder(inside) : Set.of();
    return alone(compound(operator, List.of(inside), call, needs));
  }

  private List<Term> onePlus(
      Object kind, List<List<Term>> operands, Function<List<Expr>, Expr> call, Set<Integer> needs) {
    Expr minusOne = Expr.call(Operator.NEGATE, new Expr.Num(1));
    return joined(
        ONE,
        alone(compound(kind, operands, call.andThen(f -> Expr.sum(List.of(f, minusOne))), needs)));
  }

  private TermAtom bracket(List<Term> inside) {
    return compound(Operator.ADD, List.of(inside), parts -> parts.get(0), needs(inside));
  }

  private TermAtom leaf(Expr formula) {
    return known.computeIfAbsent(
        formula, unused -> add(new TermAtom(atoms.size(), formula, -1, Set.of(), Set.of())));
  }

  private TermAtom compound(
      Object kind, List<List<Term>> operands, Function<List<Expr>, Expr> call, Set<Integer> needs) {
    Object key = List.of(kind, operands.stream().map(HashSet::new).toList());
    TermAtom atom = known.get(key);
    if (atom != null) {
      return atom;
    }
    Recipe recipe = new Recipe(kind, operands, call, needs);
    List<TermAtom> inside =
        operands.stream()
            .flatMap(List::stream)
            .flatMap(term -> term.monomial().atoms().stream())
            .toList();
    TermAtom present =
        inside.stream().anyMatch(TermAtom::hasDelay) ? remade(recipe, each -> each.present) : null;
    Expr.Sym name = new Expr.Sym("@" + atoms.size());
    definitions.put(name.name(), call.apply(operands.stream().map(Term::sum).toList()));
    Set<Integer> uses = new HashSet<>();
    inside.forEach(each -> uses.addAll(each.uses));
    atom =
        add(
            present == null
                ? new TermAtom(atoms.size(), name, -1, uses, needs)
                : new TermAtom(atoms.size(), name, present, null));
    known.put(key, atom);
    recipes.put(atom, recipe);
    if (kind == Operator.ADD) {
      brackets.put(atom, operands.get(0));
    }
    return atom;
  }

  private TermAtom add(TermAtom atom) {
    atoms.add(atom);
    return atom;
  }

  private static Set<Integer> needs(List<Term> sum) {
    Set<Integer> needs = sum.isEmpty() ? new HashSet<>() : sum.get(0).needs();
    sum.forEach(term -> needs.retainAll(term.needs()));
    return needs;
  }

  private static Set<Integer> needsOrRemainder(List<Term> sum) {
    Set<Integer> needs = needs(sum);
    boolean isRemainder =
        sum.stream().anyMatch(term -> term.count() > 0 && term.drivers().isEmpty())
            && sum.stream().anyMatch(term -> term.count() < 0 && term.isFirstOrder());
    if (isRemainder) {
      needs.add(TermAtom.REMAINDER);
    }
    return needs;
  }

  private static Set<Integer> needsToBeOne(List<Term> sum) {
    return sum.containsAll(ONE) ? needs(Term.collected(joined(sum, negated(ONE)))) : Set.of();
  }

  private static List<Term> alone(TermAtom atom) {
    return List.of(new Term(1, Monomial.of(atom)));
  }

  private static List<Term> negated(List<Term> sum) {
    return sum.stream().map(Term::negated).toList();
  }

  private static List<Term> joined(List<Term> a, List<Term> b) {
    List<Term> both = new ArrayList<>(a.size() + b.size());
    Stream.of(a, b).forEach(both::addAll);
    return both;
  }
}

package org.fracepi.model.internal.parse;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Token;
import org.fracepi.model.internal.parse.Declaration.Kind;
import org.fracepi.model.internal.run.ProblemBuilder;
import org.fracepi.support.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * The values of a model's names at time 0. Immutable. A change computes only what follows from it,
 * and a let that no value needs is computed when it is first read.
 */
public final class Values {
  /** By the places of {@link ParsedModel#names}. Compiled code reads the parameters from here. */
  public final double[] numbers;

  private final ParsedModel parsed;

  /** The values that were set. The others follow their formulas. */
  private final BitSet set;

  /** The exponents of rates that equalled the order, and stayed when it moved. */
  private final BitSet leftBehind = new BitSet();

  private volatile double @Nullable [] withLets;

  private Values(ParsedModel parsed, double[] numbers, BitSet set) {
    this.parsed = parsed;
    this.numbers = numbers;
    this.set = set;
  }

  public static Values of(ParsedModel parsed, double order) {
    return of(parsed, new double[parsed.names.size()], new BitSet(), order);
  }

  private static Values of(ParsedModel parsed, double[] numbers, BitSet set, double order) {
    numbers[numbers.length - 1] = order;
    Values values = new Values(parsed, numbers, set);
    values.compute(numbers, slot -> parsed.dependencies.neededAtStart.get(slot));
    return values;
  }

  /** These values in a structure with the same names, where some follow their formulas again. */
  public Values in(ParsedModel other, List<String> released) {
    BitSet kept = (BitSet) set.clone();
    released.forEach(name -> kept.clear(other.names.indexOf(name)));
    Values copy = of(other, numbers.clone(), kept, numbers[numbers.length - 1]);
    copy.noteLeftBehind(this);
    return copy;
  }

  /** A copy with some names set to one value, and with the order. */
  public Values with(List<String> names, double value, double order) {
    return with(names, names.stream().mapToDouble(name -> value).toArray(), order);
  }

  /** These values, with the order that its parameter now has. */
  public Values under(Orders orders) {
    String name = orders.commonName();
    return name.isEmpty() || get(name) == get(Expr.ORDER) ? this : with(List.of(), 0, get(name));
  }

  /** A copy with some names set, and with the order. */
  public Values with(List<String> names, double[] given, double order) {
    Values copy = new Values(parsed, numbers.clone(), (BitSet) set.clone());
    BitSet moved = new BitSet();
    moved.set(numbers.length - 1, order != numbers[numbers.length - 1]);
    copy.numbers[numbers.length - 1] = order;
    for (int k = 0; k < given.length; k++) {
      int slot = parsed.names.indexOf(names.get(k));
      copy.numbers[slot] = given[k];
      copy.set.set(slot);
      moved.set(slot);
    }
    Dependencies dependencies = parsed.dependencies;
    copy.compute(
        copy.numbers,
        slot -> {
          for (int used : dependencies.uses[slot]) {
            if (moved.get(used) && dependencies.neededAtStart.get(slot)) {
              moved.set(slot);
              return true;
            }
          }
          return false;
        });
    copy.noteLeftBehind(this);
    return copy;
  }

  private void noteLeftBehind(Values before) {
    int order = numbers.length - 1;
    for (int slot : parsed.exponentsOfRates) {
      boolean followed = before.leftBehind.get(slot) || numbers[slot] == before.numbers[order];
      leftBehind.set(
          slot,
          followed && numbers[slot] == before.numbers[slot] && numbers[slot] != numbers[order]);
    }
  }

  /** The exponents of rates that equalled the order, and stayed when it moved. */
  public List<String> leftBehind() {
    return leftBehind.stream().mapToObj(parsed.names::get).toList();
  }

  public boolean isComputedFromOrder(String name) {
    return !isSet(name) && parsed.dependencies.reaches(Set.of(name), List.of(Expr.ORDER));
  }

  public boolean isSet(String name) {
    return set.get(parsed.names.indexOf(name));
  }

  /** Whether a value follows other declared ones, by its formula. */
  public boolean isComputed(String name) {
    int slot = parsed.names.indexOf(name);
    int[] uses = parsed.dependencies.uses[slot];
    return uses.length > 0
        && !set.get(slot)
        && Arrays.stream(uses).anyMatch(used -> used < numbers.length - 1);
  }

  public double get(String name) {
    if (name.equals(Expr.TIME)) {
      return 0;
    }
    int slot = parsed.names.indexOf(name);
    if (name.equals(Expr.ORDER) || parsed.dependencies.neededAtStart.get(slot)) {
      return numbers[slot];
    }
    double[] all = withLets;
    if (all == null) {
      all = numbers.clone();
      compute(all, each -> !parsed.dependencies.neededAtStart.get(each));
      withLets = all;
    }
    return all[slot];
  }

  /** The value at time 0 of a formula that is written out. */
  public double get(Expr formula) {
    return formula.evaluate(Arithmetic.REAL, this::get);
  }

  public <T> Map<String, T> in(Arithmetic<T> arithmetic, Map<String, T> replaced) {
    Map<String, T> result = new HashMap<>(replaced);
    result.putIfAbsent(Expr.ORDER, arithmetic.constant(get(Expr.ORDER)));
    result.putIfAbsent(Expr.TIME, arithmetic.constant(0));
    for (int slot : parsed.dependencies.order) {
      Declaration declared = parsed.declarations.get(slot);
      if (!replaced.containsKey(declared.name())) {
        result.put(
            declared.name(),
            set.get(slot)
                ? arithmetic.constant(numbers[slot])
                : declared
                    .formula()
                    .evaluate(arithmetic, used -> Objects.requireNonNull(result.get(used))));
      }
    }
    return result;
  }

  /** Refuses a value that is not allowed, given its place and the end of a sentence. */
  public void check(BiFunction<Token, String, RuntimeException> error) {
    for (int slot : parsed.dependencies.order) {
      double value = numbers[slot];
      if (value >= 0 && Double.isFinite(value)) {
        continue;
      }
      Declaration declared = parsed.declarations.get(slot);
      if (declared.kind() == Kind.COMPARTMENT) {
        throw error.apply(
            declared.place(),
            "initial value of %s is %s. A population cannot be negative or undefined: give a finite number, 0 or more."
                .formatted(declared.name(), Numbers.exact(value)));
      }
      if (declared.kind() == Kind.PARAMETER && !Double.isFinite(value)) {
        throw error.apply(
            declared.place(),
            "parameter " + declared.name() + " is " + value + ". Give a finite number.");
      }
    }
    for (Expr delay : parsed.delays()) {
      Optional<String> fault = ProblemBuilder.badDelay(delay, get(delay));
      if (fault.isPresent()) {
        Map<Token, Expr.Delayed> typed = parsed.text.delays;
        Comparator<Token> likeness =
            Comparator.comparing(
                place -> delay.equals(Objects.requireNonNull(typed.get(place)).delay()));
        throw error.apply(Collections.max(typed.keySet(), likeness), fault.get());
      }
    }
  }

  private void compute(double[] target, IntPredicate isDue) {
    Function<String, Double> known =
        name -> name.equals(Expr.TIME) ? 0 : target[parsed.names.indexOf(name)];
    for (int slot : parsed.dependencies.order) {
      if (isDue.test(slot) && !set.get(slot)) {
        target[slot] = parsed.declarations.get(slot).formula().evaluate(Arithmetic.REAL, known);
      }
    }
  }
}

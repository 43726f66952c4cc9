package org.fracepi.model.internal.time;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Formulas;
import org.fracepi.expression.Operator;
import org.fracepi.expression.Special;

/**
 * The parts of some formulas that switch, in time or in the state, or that pulse in time. It holds
 * for all parameter values.
 */
public final class Switches {
  private static final int ON_STATE = 1;
  private static final int ON_TIME = 2;
  private static final int ON_TIME_BY_JUMPS = 4;

  /** What to look for in a part. */
  enum Feature {
    /** A jump where it changes sign. */
    SIGN,
    /** A jump where it passes a whole number. */
    WHOLE_NUMBER,
    /** A corner where it changes sign. */
    CORNER,
    /** Peaks and troughs. */
    PULSE,
    /** It is the angle of a sine or cosine. */
    ANGLE
  }

  /** A part, with the lets that it needs. */
  record Watched(Feature feature, Formulas formula) {}

  record Found(Feature feature, Expr formula) {
    boolean jumps() {
      return feature == Feature.SIGN || feature == Feature.WHOLE_NUMBER;
    }
  }

  private final Formulas formulas;
  private final Predicate<String> isState;
  private final Map<String, Integer> lets = new HashMap<>();

  /** Inner parts come first, so each is continuous between the switches of those before it. */
  private final Set<Found> found = new LinkedHashSet<>();

  /** The tests that read the state, each with its operation: only a run can place them. */
  private final Map<Found, Expr> inState = new LinkedHashMap<>();

  private final List<Watched> watched;
  private int uses;

  /** Reads formulas whose other inputs, beside the state and the time, are constant. */
  public Switches(Formulas formulas, Predicate<String> isState) {
    this.formulas = formulas;
    this.isState = isState;
    formulas.abbreviations().forEach((name, let) -> lets.put(name, scan(let)));
    for (Expr result : formulas.results()) {
      uses |= scan(result);
    }
    watched =
        found.stream()
            .map(each -> new Watched(each.feature(), formulas.with(List.of(each.formula()))))
            .toList();
  }

  /** Compiles the switches in the state, given the names of the inputs in their order. */
  public StateSwitches inState(List<String> states, List<String> parameters) {
    Map<Found, Expr> all = new LinkedHashMap<>(inState);
    if (!all.isEmpty()) {
      formulas
          .with(inState.keySet().stream().map(Found::formula).toList())
          .visit(part -> turns(part).forEach(turn -> all.putIfAbsent(turn, part)));
    }
    return new StateSwitches(formulas, all, states, parameters);
  }

  /** Returns whether a let changes with the state or the time; false for any other name. */
  public boolean varies(String let) {
    return lets.getOrDefault(let, 0) != 0;
  }

  /**
   * Returns what a solver must know between two times.
   *
   * @param values those of the parameters, and the state at the start
   * @throws org.fracepi.support.NoAnswerException if the formulas change too often to follow
   */
  public Timetable between(double from, double to, ToDoubleFunction<String> values) {
    return new Timetable(watched, values, from, to, (uses & ON_TIME) != 0);
  }

  /** Notes the features in a formula, and returns what it depends on. */
  private int scan(Expr formula) {
    if (formula instanceof Expr.Sym sym) {
      String name = sym.name();
      return isState.test(name)
          ? ON_STATE
          : name.equals(Expr.TIME) ? ON_TIME : lets.getOrDefault(name, 0);
    }
    int all = 0;
    int last = 0;
    int timedParts = 0;
    for (Expr part : formula.parts()) {
      last = scan(part);
      all |= last;
      timedParts += (last & ON_TIME) == 0 ? 0 : 1;
    }
    boolean mixed = (all & ON_STATE) != 0;
    List<Found> tests = tests(formula);
    if (mixed) {
      tests.forEach(test -> inState.putIfAbsent(test, formula));
    }
    if (timedParts == 0) {
      return all;
    }
    if (!mixed) {
      found.addAll(tests);
    }
    if (!mixed && is(formula, Special.TAN)) {
      found.add(new Found(Feature.SIGN, Expr.call(Operator.COS, formula.parts().get(0))));
      return all;
    }
    if (formula.is(Operator.STEP) || is(formula, Special.FLOOR)) {
      return mixed ? all : ON_TIME_BY_JUMPS;
    }
    boolean combines = formula instanceof Expr.Sum || formula instanceof Expr.Product;
    boolean scales =
        formula.is(Operator.NEGATE) || (formula.is(Operator.DIVIDE) && (last & ON_TIME) == 0);
    if (formula.is(Operator.SIN) || formula.is(Operator.COS)) {
      found.add(new Found(Feature.ANGLE, formula));
    } else if (combines ? timedParts > 1 && !mixed : !scales && tests.isEmpty()) {
      found.add(new Found(Feature.PULSE, formula));
    }
    return all;
  }

  /**
   * Where a part of a test may turn back, however smooth the state: at a wave's crest, and at the
   * zero of a power's base or of a factor. A run that stops there misses no window.
   */
  private Stream<Found> turns(Expr part) {
    List<Expr> parts = part.parts();
    Stream<Found> turns = Stream.empty();
    if (part.is(Operator.SIN) || part.is(Operator.COS)) {
      Expr quarters = Expr.call(Operator.DIVIDE, parts.get(0), new Expr.Num(Math.PI / 2));
      turns = Stream.of(new Found(Feature.ANGLE, quarters));
    } else if (part.is(Operator.POWER) || part instanceof Expr.Product) {
      turns =
          parts.stream()
              .limit(part.is(Operator.POWER) ? 1 : parts.size())
              .filter(factor -> !(factor instanceof Expr.Sym sym && isState.test(sym.name())))
              .map(factor -> new Found(Feature.CORNER, factor));
    }
    return turns.filter(turn -> turn.formula().names().stream().anyMatch(this::readsState));
  }

  private boolean readsState(String name) {
    return isState.test(name) || (lets.getOrDefault(name, 0) & ON_STATE) != 0;
  }

  /** The formulas that tell where an operation has a jump or a corner. */
  static List<Found> tests(Expr formula) {
    if (!(formula instanceof Expr.Call || formula instanceof Expr.Applied)) {
      return List.of();
    }
    List<Expr> parts = formula.parts();
    Expr first = parts.get(0);
    if (formula.is(Operator.MIN) || formula.is(Operator.MAX)) {
      return IntStream.range(1, parts.size())
          .mapToObj(
              k ->
                  Expr.sum(
                      List.of(
                          k == 1 ? first : formula.withParts(parts.subList(0, k)),
                          Expr.call(Operator.NEGATE, parts.get(k)))))
          .map(difference -> new Found(Feature.CORNER, difference))
          .toList();
    }
    if (formula.is(Operator.STEP) || formula.is(Operator.ABS)) {
      return List.of(new Found(formula.is(Operator.STEP) ? Feature.SIGN : Feature.CORNER, first));
    }
    if (is(formula, Special.MOD)) {
      return List.of(
          new Found(Feature.WHOLE_NUMBER, Expr.call(Operator.DIVIDE, first, parts.get(1))));
    }
    return is(formula, Special.FLOOR) ? List.of(new Found(Feature.WHOLE_NUMBER, first)) : List.of();
  }

  private static boolean is(Expr formula, Special function) {
    return formula instanceof Expr.Applied applied && applied.function() == function;
  }
}

package org.fracepi.model;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Compiled;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Formulas;
import org.fracepi.expression.Operator;
import org.fracepi.solver.Jumps;
import org.fracepi.support.Interrupts;
import org.fracepi.support.Numbers;

/** How a model's rates depend on time, so that the solver steps over nothing that happens. */
final class TimeDependence {
  private static final int ON_STATE = 1;
  private static final int ON_TIME = 2;
  private static final int ON_TIME_BY_JUMPS = 4;

  /** Tracks what a formula depends on in place of its value. */
  private static final Arithmetic<Integer> USES =
      new Arithmetic<>() {
        @Override
        public Integer constant(double value) {
          return 0;
        }

        @Override
        public Integer apply(Operator operator, Integer a, Integer b) {
          return operator == Operator.STEP && onTimeAlone(a) ? ON_TIME_BY_JUMPS : a | b;
        }
      };

  /** Formulas of time alone that change sign where a rate has a jump or a corner. */
  final List<Expr> switches;

  private final int uses;

  TimeDependence(Formulas rates, Set<String> compartments) {
    Function<String, Integer> inputs =
        name -> name.equals(Expr.TIME) ? ON_TIME : compartments.contains(name) ? ON_STATE : 0;
    uses = rates.evaluate(USES, inputs).stream().reduce(0, (a, b) -> a | b);
    Set<Expr> found = new LinkedHashSet<>();
    if (any()) {
      rates.visit(
          part -> {
            if (part instanceof Expr.Call call && call.operator().switches()) {
              List<Expr> operands = call.operands();
              found.add(
                  operands.size() == 1
                      ? operands.get(0)
                      : Expr.sum(
                          List.of(operands.get(0), Expr.call(Operator.NEGATE, operands.get(1)))));
            }
          });
    }
    List<Expr> tests = List.copyOf(found);
    List<Integer> theirUses = rates.with(tests).evaluate(USES, inputs);
    switches =
        IntStream.range(0, tests.size())
            .filter(i -> onTimeAlone(theirUses.get(i)))
            .mapToObj(tests::get)
            .toList();
  }

  boolean any() {
    return (uses & ~ON_STATE) != 0;
  }

  /** A rate that varies between its jumps could hide a brief pulse inside a long step. */
  double longestStep(double end) {
    return (uses & ON_TIME) == 0 ? end : Math.min(end / 128, Math.max(2, end / 1e5));
  }

  /** The times at which the switches change sign, given their compiled form. */
  static double[] jumps(Compiled.Bound switches, double[] state, double end) {
    double[] grid = Numbers.spaced(0, end, (int) Math.min(1e6, Math.max(1024, 8 * end)));
    double[] found = scan(switches, state, grid);
    // A brief pulse such as step(0.01 - abs(t - 50)) shows only at the corner found inside it.
    DoubleStream around =
        Arrays.stream(found).flatMap(t -> DoubleStream.of(Math.nextDown(t), Math.nextUp(t)));
    return scan(
        switches, state, DoubleStream.concat(Arrays.stream(grid), around).sorted().toArray());
  }

  private static double[] scan(Compiled.Bound switches, double[] state, double[] times) {
    DoubleStream.Builder found = DoubleStream.builder();
    double[] before = switches.at(times[0], state);
    for (int k = 1; k < times.length; k++) {
      Interrupts.check();
      double[] now = switches.at(times[k], state);
      for (int i = 0; i < now.length; i++) {
        int index = i;
        if ((before[i] >= 0) != (now[i] >= 0)) {
          found.add(Jumps.locate(t -> switches.at(t, state)[index] >= 0, times[k - 1], times[k]));
        }
      }
      before = now;
    }
    return found.build().toArray();
  }

  private static boolean onTimeAlone(int uses) {
    return uses != 0 && (uses & ON_STATE) == 0;
  }
}

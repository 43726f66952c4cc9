package org.fracepi.expression.internal.interval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fracepi.expression.internal.interval.Bounds.BOUNDS;
import static org.fracepi.expression.internal.interval.Interval.ANY;
import static org.fracepi.expression.internal.interval.Interval.NOT_NEGATIVE;

import java.util.ArrayList;
import java.util.List;
import org.fracepi.expression.Operator;
import org.fracepi.expression.Special;
import org.junit.jupiter.api.Test;

class BoundsTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final double[] POINTS = {-INFINITY, -3, -1, -0.5, 0, 0.5, 1, 2, 3.5, INFINITY};

  private record Member(Interval of, double value) {}

  @Test
  void everyDefinedValueIsInsideItsBounds() {
    List<Member> members = new ArrayList<>();
    for (int low = 0; low < POINTS.length; low++) {
      for (int high = low; high < POINTS.length; high++) {
        for (int k = Math.max(1, low); k <= Math.min(high, POINTS.length - 2); k++) {
          members.add(new Member(new Interval(POINTS[low], POINTS[high]), POINTS[k]));
        }
      }
    }
    List<String> outside = new ArrayList<>();
    for (Member a : members) {
      for (Member b : members) {
        for (Operator operator : Operator.values()) {
          if (misses(BOUNDS.apply(operator, a.of, b.of), operator.apply(a.value, b.value))) {
            outside.add(operator + " " + a + " " + b);
          }
        }
        if (misses(
            BOUNDS.apply(Special.MOD, List.of(a.of, b.of)), Special.MOD.value(a.value, b.value))) {
          outside.add("mod " + a + " " + b);
        }
      }
      for (Special function : List.of(Special.TAN, Special.TANH, Special.FLOOR, Special.GAMMA)) {
        if (misses(BOUNDS.apply(function, List.of(a.of)), function.value(a.value))) {
          outside.add(function + " " + a);
        }
      }
    }
    assertThat(outside).isEmpty();
  }

  private static boolean misses(Interval bounds, double value) {
    return Double.isFinite(value) && !(value >= bounds.low() && value <= bounds.high());
  }

  @Test
  void aQuotientKeepsItsSignUnlessItIsUndefined() {
    Interval zero = BOUNDS.constant(0);
    assertThat(BOUNDS.apply(Operator.DIVIDE, NOT_NEGATIVE, NOT_NEGATIVE)).isEqualTo(NOT_NEGATIVE);
    assertThat(BOUNDS.apply(Operator.DIVIDE, zero, zero)).isEqualTo(ANY);
    assertThat(BOUNDS.apply(Operator.POWER, zero, zero)).isEqualTo(new Interval(1, 1));
  }
}

package org.fracepi.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fracepi.FracEpi.collocation;
import static org.fracepi.FracEpi.mittagLeffler;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.fracepi.solver.internal.linear.PivotOrder;
import org.fracepi.solver.internal.linear.SparseLu;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Chains of diffusion, whose modes are cosines that each decay as a Mittag-Leffler function. */
class LargeProblemsTest {
  private final AtomicInteger evaluations = new AtomicInteger();

  private static double mode(int size, int i) {
    return Math.cos(Math.PI * (i + 0.5) / size);
  }

  private Problem chain(int size, double exchange, double order) {
    Rates rates =
        (t, y, rate) -> {
          evaluations.incrementAndGet();
          for (int i = 0; i < size; i++) {
            rate[i] = exchange * (y[Math.max(0, i - 1)] - 2 * y[i] + y[Math.min(size - 1, i + 1)]);
          }
        };
    int[][] rows = new int[size][];
    Arrays.setAll(
        rows, i -> IntStream.rangeClosed(Math.max(0, i - 1), Math.min(size - 1, i + 1)).toArray());
    double[] initial = IntStream.range(0, size).mapToDouble(i -> 2 + mode(size, i)).toArray();
    return Problem.of(rates, order, initial).withSparsity(() -> rows);
  }

  private static void assertDecays(Solution run, double exchange, double order) {
    double rate = exchange * Math.pow(2 * Math.sin(Math.PI / 2 / run.size()), 2);
    for (double t : new double[] {0.01, 1, 30}) {
      double left = mittagLeffler(order, 1, -rate * Math.pow(t, order));
      for (int i = 0; i < run.size(); i++) {
        assertThat(run.at(i, t)).isCloseTo(2 + left * mode(run.size(), i), within(3e-7));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"20, 1", "64, 1e4", "1000, 0.5", "1000, 1e5"})
  void aChainTakesFewEvaluationsHoweverLongOrStiff(int size, double exchange) {
    assertDecays(collocation(1e-8).solve(chain(size, exchange, 0.8), 30), exchange, 0.8);
    assertThat(evaluations.get()).isLessThan(8000);
  }

  @Test
  void aStiffChainMayHaveUnequalOrders() {
    double[] orders = IntStream.range(0, 256).mapToDouble(i -> 0.8 + i % 2 * 1e-10).toArray();
    assertDecays(collocation(1e-8).solve(chain(256, 1e4, 0.8).withOrders(orders), 30), 1e4, 0.8);
    assertThat(evaluations.get()).isLessThan(20_000);
  }

  @Test
  void sparsityIsFoundWhereItIsNotGiven() {
    Problem known = chain(100, 1e4, 0.8);
    assertDecays(collocation(1e-8).solve(known.rates(), 0.8, known.initial(), 30), 1e4, 0.8);
  }

  @Property(seed = "1", tries = 40)
  void theFactorsSolveAnySparseSystem(
      @ForAll @IntRange(min = 1, max = 30) int size, @ForAll long seed) {
    var random = new Random(seed);
    BitSet[] pattern = new BitSet[size];
    double[][] matrix = new double[size][size];
    double[] solution = random.doubles(size).toArray();
    double[] x = solution.clone();
    for (int i = 0; i < size; i++) {
      pattern[i] = new BitSet();
      for (int j : random.ints(3, 0, size).distinct().toArray()) {
        pattern[i].set(j);
        matrix[i][j] = 0.1 * random.nextDouble();
        x[i] += matrix[i][j] * solution[j];
      }
    }
    SparseLu factors = new SparseLu(PivotOrder.of(pattern));
    factors.factor((row, into) -> System.arraycopy(matrix[row], 0, into, 0, size));
    factors.solve(x);
    assertThat(x).containsExactly(solution, within(1e-13));
  }
}

package org.fracepi.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fracepi.expression.internal.algebra.RationalFunction.ONE;
import static org.fracepi.expression.internal.algebra.RationalFunction.ZERO;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fracepi.expression.internal.algebra.ExactAlgebra;
import org.fracepi.expression.internal.algebra.ExactMatrices;
import org.fracepi.expression.internal.algebra.Rational;
import org.fracepi.expression.internal.algebra.RationalFunction;
import org.junit.jupiter.api.Test;

class ExactMatricesTest {
  private final ExactAlgebra algebra = new ExactAlgebra(List.of());

  private static RationalFunction[][] matrix(
      int size, BiFunction<Integer, Integer, RationalFunction> entry) {
    RationalFunction[][] matrix = new RationalFunction[size][size];
    for (int i = 0; i < size; i++) {
      int row = i;
      Arrays.setAll(matrix[i], j -> entry.apply(row, j));
    }
    return matrix;
  }

  private static RationalFunction dot(RationalFunction[] a, RationalFunction[] b) {
    return IntStream.range(0, a.length)
        .mapToObj(j -> a[j].times(b[j]))
        .reduce(ZERO, RationalFunction::plus);
  }

  private RationalFunction symbol(String letter, int index) {
    return algebra.symbol(letter + index);
  }

  @Test
  void cauchysDeterminant() {
    RationalFunction expected = ONE;
    for (int i = 0; i < 3; i++) {
      for (int j = 0; j < 3; j++) {
        expected = expected.over(symbol("x", i).plus(symbol("y", j)));
        if (j < i) {
          expected = expected.times(symbol("x", i).minus(symbol("x", j)));
          expected = expected.times(symbol("y", i).minus(symbol("y", j)));
        }
      }
    }
    assertThat(
            ExactMatrices.determinant(
                matrix(3, (i, j) -> ONE.over(symbol("x", i).plus(symbol("y", j))))))
        .isEqualTo(expected);
  }

  /** Twelve stages in a ring, with 24 symbols: the determinant is Π(k + m) − Πk. */
  @Test
  void aRingOfStages() {
    RationalFunction[][] ring =
        matrix(
            12,
            (i, j) ->
                i.equals(j)
                    ? symbol("k", j).plus(symbol("m", j))
                    : i == (j + 1) % 12 ? symbol("k", j).negate() : ZERO);
    RationalFunction exits = ONE;
    RationalFunction passed = ONE;
    for (int j = 0; j < 12; j++) {
      exits = exits.times(ring[j][j]);
      passed = passed.times(symbol("k", j));
    }
    assertThat(ExactMatrices.determinant(ring)).isEqualTo(exits.minus(passed));
    RationalFunction[] entering = matrix(12, (i, j) -> j == 0 ? ONE : ZERO)[0];
    assertThat(ExactMatrices.solve(ring, entering)[11])
        .isEqualTo(passed.over(symbol("k", 11)).over(exits.minus(passed)));
  }

  @Property(tries = 60, seed = "1")
  void aMatrixHasASolutionOrElseANullVector(@ForAll long seed) {
    Random random = new Random(seed);
    List<RationalFunction> entries =
        List.of("0", "0", "0", "1", "-0.1", "p", "p + q", "q/(1 + p)").stream()
            .map(text -> algebra.read(RandomFormulas.parse(text)))
            .toList();
    int size = 1 + random.nextInt(5);
    RationalFunction[][] matrix = matrix(size, (i, j) -> entries.get(random.nextInt(8)));
    RationalFunction[] x = matrix(size, (i, j) -> entries.get(random.nextInt(8)))[0];
    RationalFunction[] right =
        Arrays.stream(matrix).map(row -> dot(row, x)).toArray(RationalFunction[]::new);
    List<RationalFunction[]> vectors = ExactMatrices.nullSpace(matrix);
    if (ExactMatrices.determinant(matrix).isZero()) {
      assertThat(vectors)
          .isNotEmpty()
          .allMatch(vector -> Arrays.stream(matrix).allMatch(row -> dot(row, vector).isZero()));
      assertThatThrownBy(() -> ExactMatrices.solve(matrix, right))
          .hasMessageContaining("no single solution");
    } else {
      assertThat(vectors).isEmpty();
      assertThat(ExactMatrices.solve(matrix, right)).isEqualTo(x);
    }
  }

  @Test
  void theTotalsOfLongChainsDoNotDependOnTheOrderOfTheirLinks() {
    List<Map<Integer, Rational>> links = new ArrayList<>();
    for (int i = 4999; i > 0; i--) {
      if (i != 4000) {
        links.add(Map.of(i - 1, Rational.of(-1), i, Rational.of(i == 4500 ? 3 : 1)));
      }
    }
    var totals = ExactMatrices.nullSpace(links, 5000);
    assertThat(totals).hasSize(2);
    assertThat(totals.get(0).values()).hasSize(4000).containsOnly(Rational.ONE);
    assertThat(totals.get(1))
        .hasSize(1000)
        .containsEntry(4000, Rational.ONE)
        .containsEntry(4999, Rational.of(1, 3));
    links.add(Map.of(3999, Rational.ONE, 1, Rational.of(-1)));
    assertThat(ExactMatrices.nullSpace(links, 5000)).isEqualTo(totals);
    Collections.shuffle(links, new Random(1));
    assertThat(ExactMatrices.nullSpace(links, 5000)).isEqualTo(totals);
  }
}

package org.fracepi.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fracepi.analysis.internal.symbolic.WuElimination;
import org.fracepi.expression.internal.algebra.ExactAlgebra;
import org.junit.jupiter.api.Test;

class WuEliminationTest {
  private final ExactAlgebra algebra = new ExactAlgebra(List.of("x", "y"));

  /** The values of x in all positive solutions, in rising order. */
  private List<Double> solve(int unknowns, String... equations) {
    WuElimination elimination = new WuElimination();
    elimination.solve(
        Stream.of(equations)
            .map(RandomFormulas::parse)
            .map(each -> algebra.read(each).numerator())
            .toList(),
        unknowns);
    return elimination.solutions().stream()
        .map(values -> values.get(algebra.atom("x")).doubleValue())
        .sorted()
        .toList();
  }

  @Property(tries = 60, seed = "1")
  void findsEachPositiveRootOnceWhateverItsSizeAndMultiplicity(@ForAll long seed) {
    Random random = new Random(seed);
    StringBuilder product = new StringBuilder("(x + 2)*(x^2 - x + 1)");
    Set<Double> roots = new TreeSet<>();
    for (int k = random.nextInt(4); k > 0; k--) {
      String root = (1 + random.nextInt(99)) + "e" + (random.nextInt(17) - 8);
      if (roots.add(Double.parseDouble(root))) {
        product.append("*(x - %s)^%d".formatted(root, 1 + random.nextInt(3)));
      }
    }
    assertThat(solve(1, product.toString())).containsExactlyElementsOf(roots);
  }

  @Test
  void aLineCutsTouchesOrMissesAHyperbola() {
    assertThat(solve(2, "x*y - 0.09", "x + y - 1")).containsExactly(0.1, 0.9);
    assertThat(solve(2, "x*y - 0.09", "x + y - 0.6")).containsExactly(0.3);
    assertThat(solve(2, "x*y - 0.09", "x + y - 0.599999999999999")).isEmpty();
  }

  @Test
  void aContinuumIsRefused() {
    assertThatThrownBy(() -> solve(2, "(x - y)*(x + 1)", "(x - y)*(y + 2)"))
        .hasMessageContaining("continuum");
  }
}

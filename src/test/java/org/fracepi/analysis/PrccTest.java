package org.fracepi.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.prcc;
import static org.fracepi.FracEpi.simulate;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.model.Range;
import org.fracepi.support.Parallel;
import org.junit.jupiter.api.Test;

class PrccTest {
  @Test
  void matchesTheTestingPaper() {
    Prcc result = prcc(builtIn("testing"), 10_000, 1);
    assertThat(Stream.of("beta", "m", "tau2").mapToDouble(result::coefficient).toArray())
        .containsExactly(new double[] {0.94, -0.92, -0.45}, within(0.02));
    assertThat(result.pValue("beta")).isLessThan(1e-10);
    assertThat(result.pValue("theta1")).isGreaterThan(0.001);
  }

  @Test
  void matchesTheTextbookFormulaForTwoInputs() {
    double[][] columns =
        Prcc.hypercube(List.of(new Range(0, 1), new Range(5, 6), new Range(0, 1)), 40, 3);
    assertThat(Arrays.stream(columns[1]).mapToInt(x -> (int) ((x - 5) * 40)).sorted().toArray())
        .isEqualTo(IntStream.range(0, 40).toArray());
    Arrays.setAll(columns[2], k -> Math.exp(columns[0][k]) - columns[1][k] + columns[2][k]);
    var spearman = new org.apache.commons.math3.stat.correlation.SpearmansCorrelation();
    double xy = spearman.correlation(columns[0], columns[2]);
    double xz = spearman.correlation(columns[0], columns[1]);
    double zy = spearman.correlation(columns[1], columns[2]);
    assertThat(Prcc.partialRankCorrelations(columns)[0])
        .isCloseTo((xy - xz * zy) / Math.sqrt((1 - xz * xz) * (1 - zy * zy)), within(1e-12));
  }

  @Test
  void dependsOnTheSeedAndNotOnTheThreads() {
    Function<Long, Prcc> sample =
        seed ->
            prcc(
                builtIn("seir"), 60, seed, "peak", model -> simulate(model, 100).peak("I").value());
    Prcc usual = sample.apply(7L);
    double r = usual.coefficient("sigma");
    assertThat(usual.pValue("sigma"))
        .isCloseTo(
            2
                * new org.apache.commons.math3.distribution.TDistribution(51)
                    .cumulativeProbability(-Math.abs(r) * Math.sqrt(51 / (1 - r * r))),
            within(1e-12));
    try {
      for (String threads : List.of("1", "5")) {
        System.setProperty(Parallel.THREADS, threads);
        assertThat(sample.apply(7L).coefficient("sigma")).isEqualTo(r);
      }
    } finally {
      System.clearProperty(Parallel.THREADS);
    }
    assertThat(sample.apply(8L).coefficient("sigma")).isNotEqualTo(r);
  }

  @Test
  void handlesOutputsThatAreTooSimple() {
    Prcc monotone = prcc(builtIn("sir"), 100, 1, "beta itself", model -> model.value("beta"));
    assertThat(monotone.coefficient("beta")).isCloseTo(1, within(1e-12));
    assertThat(monotone.coefficient("gamma")).isZero();
    assertThatThrownBy(() -> prcc(builtIn("sir"), 100, 1, "one", model -> 1))
        .hasMessageContaining("in every sample");
    assertThatThrownBy(() -> prcc(builtIn("sir"), 3, 1)).hasMessageContaining("samples is 3");
  }
}

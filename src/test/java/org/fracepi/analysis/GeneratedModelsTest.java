package org.fracepi.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.r0;
import static org.fracepi.FracEpi.sensitivity;

import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.complex.Complex;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.internal.linear.Eigenvalues;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** R0 and what rests on it, on generated models. As a program it checks a range of seeds. */
public final class GeneratedModelsTest {

  @Property(seed = "11", tries = 120, shrinking = ShrinkingMode.OFF)
  void everySpellingHasTheRightNumbers(@ForAll @IntRange(min = 0, max = 1_000_000) int seed) {
    check(seed);
  }

  /** Large terms that cancel, losses of very unlike sizes, and typed numbers that coincide. */
  @ParameterizedTest
  @ValueSource(ints = {522, 817, 1100, 1132, 1178, 2238, 3206, 3358, 5800, 6363, 6836, 7640, 9158})
  void soDoTheModelsThatWereHard(int seed) {
    check(seed);
  }

  /** Checks the seeds from the first argument up to the second, and prints each failure. */
  public static void main(String[] arguments) {
    int from = Integer.parseInt(arguments[0]);
    int to = Integer.parseInt(arguments[1]);
    int failures = 0;
    for (int seed = from; seed < to; seed++) {
      try {
        check(seed);
      } catch (AssertionError | RuntimeException failure) {
        failures++;
        System.out.println(PlausibleModel.of(seed) + ": " + failure);
      }
    }
    System.out.println(failures + " of " + (to - from) + " models failed");
  }

  private static void check(int seed) {
    PlausibleModel drawn = PlausibleModel.of(seed);
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    ReproductionNumber plain = r0(model(drawn.flows()));
    assertThat(plain.value()).as(drawn.flows()).isCloseTo(drawn.r0(), withinPercentage(1e-7));
    drawn
        .diseaseFree()
        .forEach(
            (name, value) ->
                assertThat(plain.diseaseFree(name)).isCloseTo(value, withinPercentage(1e-7)));
    int flags = random.nextInt(Spelling.COUNT);
    for (int each : new int[] {flags, Spelling.COUNT - 1 - flags}) {
      String text = new Spelling(drawn, each).text();
      assertThatCode(() -> r0(model(text)).atStart()).as(text).doesNotThrowAnyException();
      ReproductionNumber other = r0(model(text));
      assertThat(other.value()).as(text).isCloseTo(drawn.r0(), withinPercentage(1e-7));
      // Two terms of higher order can cancel for good where their typed numbers coincide.
      if ((each & Spelling.IN_NUMBERS) == 0 || !drawn.hasRoundNumbers()) {
        assertThat(other.atStart())
            .as("at the start of " + text)
            .isCloseTo(plain.atStart(), withinPercentage(1e-7));
      }
      if ((each & Spelling.IN_NUMBERS) == 0) {
        checkWhatRestsOnIt(other, random);
      }
    }
    checkShortLine(drawn, flags, random);
  }

  private static void checkWhatRestsOnIt(ReproductionNumber r0, Random random) {
    Model model = r0.model();
    double[] state = model.compartments().stream().mapToDouble(r0::diseaseFree).toArray();
    double growth =
        Eigenvalues.of(model.rates().jacobianAt(0, state)).stream()
            .mapToDouble(Complex::getReal)
            .max()
            .orElseThrow();
    // Round numbers can put R0 at 1 exactly.
    assertThat(growth > 1e-7 * model.value("mu")).as("invades").isEqualTo(r0.value() > 1 + 1e-12);

    String name = model.parameters().get(random.nextInt(model.parameters().size()));
    DoubleUnaryOperator logR0 = x -> Math.log(r0(model.scaled(name, Math.exp(x))).value());
    double difference = (logR0.applyAsDouble(1e-5) - logR0.applyAsDouble(-1e-5)) / 2e-5;
    assertThat(sensitivity(model).index(name))
        .as("index of " + name + " in " + model)
        .isCloseTo(difference, within(1e-6 * (1 + Math.abs(difference))));

    if (model.infected().size() <= 4) {
      assertThat(r0.formula()).as("formula of " + model).isPresent();
    }
    if (model.declares("beta") && !model.declares("W") && !model.declares("cut")) {
      assertThat(r0.threshold("beta"))
          .isCloseTo(model.value("beta") / r0.value(), withinPercentage(1e-7));
    }
  }

  /** With one strain, every infected compartment passes the infection on. */
  private static void checkShortLine(PlausibleModel drawn, int flags, Random random) {
    List<String> infected = drawn.infected;
    if (infected.size() > 1 && !drawn.features.contains("strains")) {
      String dropped = infected.remove(random.nextInt(infected.size()));
      String text = new Spelling(drawn, flags).text();
      assertThatThrownBy(() -> r0(model(text)), "without %s: %s", dropped, text)
          .as("without %s: %s", dropped, text)
          .isInstanceOf(NoAnswerException.class)
          .hasMessageFindingMatch("\\b" + dropped + "\\b.* carr");
    }
  }
}

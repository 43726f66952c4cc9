package org.fracepi.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fracepi.FracEpi.diagram;
import static org.fracepi.FracEpi.mittagLeffler;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.optimalControl;
import static org.fracepi.FracEpi.outbreaks;
import static org.fracepi.FracEpi.readCases;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.fracepi.bench.LargeModel;
import org.fracepi.simulation.Trajectory;
import org.fracepi.view.Views;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GroupsTest {
  private static final String AGES =
      """
      groups child, adult, elder
      compartments S[a] = N[a] - I[a], I[a] = [10, 0, 0], R[a] = 0
      infected I
      parameters N[a] = [2000, 6000, 2000], q = 0.04, gamma = 0.2
      parameters C[a, b] = [[8, 6, 1], [2, 7, 1], [1, 3, 2]]
      S[a] -> I[a] : q*S[a]*sum(b, C[a, b]*I[b]/N[b])
      I[a] -> R[a] : gamma*I[a]
      """;
  private static final List<String> DERIVATIVES =
      List.of("caputo", "caputo-fabrizio", "atangana-baleanu", "fractal-fractional, dimension 0.9");

  @TempDir Path folder;

  @Property(tries = 40, seed = "15")
  void anIndexedModelIsItsTextWrittenOut(
      @ForAll @IntRange(min = 1, max = 12) int groups,
      @ForAll @IntRange(min = 0, max = 3) int derivative,
      @ForAll boolean delayed,
      @ForAll long seed) {
    Random random = new Random(seed);
    double[][] contacts = new double[groups][];
    Arrays.setAll(
        contacts, a -> random.doubles(groups, -0.3, 1).map(c -> Math.max(0, c) / groups).toArray());
    double[] recovery = random.doubles(groups, 0.1, 0.3).toArray();
    String shared =
        "order 0.85; derivative "
            + DERIVATIVES.get(derivative)
            + "\ncompartments W = 0; W -> : W\n";
    String lag = delayed ? "(t - 1.5)" : "";
    Model indexed =
        model(
                shared
                    + """
                    groups %d
                    parameters C[a, b] = 0, g[a] = 0
                    compartments S[a] = 100*a, I[a] = 0, I[1] = 5
                    let force[a] = sum(b, C[a, b]*I[b]%s)/500 + 1e-4*W
                    -> S[1] : 2; S[a] -> S[a + 1] : S[a]/50; S[a] -> : 0.01*S[a]
                    S[a] -> I[a] : force[a]*S[a]; I[a] -> : g[a]*I[a]
                    I[a] -> I[b] : 0.002*b*I[a]; -> W : 0.1*I
                    """
                        .formatted(groups, lag))
            .with("C", contacts)
            .with("g", recovery);

    StringBuilder text = new StringBuilder(shared + "-> S1 : 2\n");
    for (int a = 1; a <= groups; a++) {
      String lines =
          "compartments S# = 100*#, I# = %d; S# -> : 0.01*S#; I# -> : %s*I#; S# -> I# : 1e-4*W*S#; -> W : 0.1*I#\n"
              .formatted(a == 1 ? 5 : 0, recovery[a - 1]);
      lines += a < groups ? "S# -> S%d : S#/50\n".formatted(a + 1) : "";
      for (int b = 1; b <= groups; b++) {
        lines += "S# -> I# : %s*I%d%s*S#/500\n".formatted(contacts[a - 1][b - 1], b, lag);
        lines += a == b ? "" : "I# -> I%d : 0.002*%d*I#\n".formatted(b, b);
      }
      text.append(lines.replace("#", String.valueOf(a)));
    }
    Trajectory written = new Trajectory(model(text.toString()), 30);
    for (Model each : List.of(indexed, model(indexed.toString()))) {
      Trajectory run = new Trajectory(each, 30);
      for (int a = 1; a <= groups; a++) {
        assertThat(run.at("I[" + a + "]", 30))
            .isCloseTo(written.at("I" + a, 30), within(1e-7 * written.peak("I" + a).value()));
      }
    }
  }

  @Test
  void aMatrixComesFromAnArrayATableOrAFile() throws IOException {
    double[][] expected = {{1, 2, 3}, {4, 5, 6}, {7, 8, 9.5}};
    Model ages = model(AGES);
    assertThat(ages.with("C", expected).matrix("C")).isDeepEqualTo(expected);
    for (String content :
        List.of(
            "1,2,3\n4,5,6\n7,8,9.5\n",
            "\uFEFFage;child;adult;elder\r\nchild;1;2;3\r\nadult;4;5;6\r\nelder;7;8;9,5\r\n",
            ",elder,child,adult\nadult,6,4,5\nelder,9.5,7,8\nchild,3,1,2\n",
            "\"\",\"0-19\",\"20-64\",\"65+\"\n\"0-19\",1,2,3\n\"20-64\",4,5,6\n\"65+\",7,8,9.5\n",
            "sep=,\n"
                + "Contacts a day\n"
                + "child,adult,elder,age,note\n"
                + "1,2,3,child,school\n"
                + "4,5,6,adult,\n"
                + "7,8,9.5,elder,few\n",
            "1 2 3\n4 5 6\n7 8 9.5")) {
      Path file = Files.writeString(folder.resolve("contacts.csv"), content);
      assertThat(ages.with("C", file).matrix("C")).as(content).isDeepEqualTo(expected);
    }
    Path file =
        Files.writeString(folder.resolve("sizes.csv"), "group,N\nelder,3\nchild,10\nadult,20\n");
    assertThat(ages.with("N", readCases(file)).vector("N")).containsExactly(10, 20, 3);
    Files.writeString(file, "group;N\nchild;2.000\nadult;16.500\nelder;900\n");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ages.with("N", file))
        .withMessageContaining("could mean 2000 or 2,000");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ages.with("C", new double[2][3]))
        .withMessageContainingAll("C", "2", "3");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "[2000, 6000, 2000] | [2000, 6000] | 4 | 3",
        "[2, 7, 1] | [2, 7] | 5 | 3",
        "gamma*I[a] | gamma*I[elders] | 7 | elder",
        "gamma*I[a] | gamma*I[b] | 7 | b",
        "C[a, b]*I | C[a]*I | 6 | C"
      })
  void aWrongSizeOrGroupIsPlaced(String right, String wrong, int line, String named) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> model(AGES.replace(right, wrong)))
        .withMessageContainingAll("ine " + line + ", column ", named);
  }

  @Test
  void itDisplaysAsOneGroup() {
    Model large = new LargeModel(16, false).fromText();
    assertThat(Views.render(large).html()).contains("\\sum_{b}").doesNotContain("S_{16}");
    assertThat(Views.render(diagram(large)).page().pictures().get(0).width()).isLessThan(780);
  }

  @Test
  void randomOutbreaksAndControlsTakeGroups() {
    Model recovering =
        model(
            "groups 2; compartments I[a] = 50*a; parameters g[a] = 0.1*a; order 0.7; I[a] -> :"
                + " g[a]*I[a]");
    var many = outbreaks(recovering, 10, 4000, 1);
    for (int a = 1; a <= 2; a++) {
      double[] values = many.values("I[" + a + "]", 10);
      double exact = 50 * a * mittagLeffler(0.7, 1, -0.1 * a * Math.pow(10, 0.7));
      double variance =
          Arrays.stream(values).map(value -> Math.pow(value - exact, 2)).average().orElseThrow();
      assertThat(many.mean("I[" + a + "]", 10))
          .isCloseTo(exact, within(4 * Math.sqrt(variance / 4000)));
    }
    // Two regulators that do not interact, the second twice as far out, so at four times the cost.
    Model regulators =
        model(
            "groups 2; compartments y[a] = a; parameters u[a] = 0; order 0.8; D y[a] = u[a] -"
                + " y[a]");
    var best =
        optimalControl(regulators, 1)
            .varying("u", -5, 5)
            .minimising("sum(a, y[a]^2 + u[a]^2)/2")
            .run();
    assertThat(best.cost()).isCloseTo(5 * 0.167076839, withinPercentage(1e-3));
    assertThat(best.at("u[2]", 0.5)).isCloseTo(2 * -0.169716, within(1e-3));
  }
}

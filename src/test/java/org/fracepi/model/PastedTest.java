package org.fracepi.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.fracepi.FracEpi.r0;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fracepi.expression.SyntaxException;
import org.fracepi.view.Views;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Equations as LaTeX source and as text from a PDF. */
class PastedTest {
  private static final String HEAD =
      """
      compartments S = 990, I = 10; D I = 0
      parameters \\beta = 0.3, \\gamma = 0.1, \\mu = 0.01, \\mu_h = 0.02, k = 2, \\tau = 0.9, \\phi = 1, \\alpha = 0.8
      """;

  private static String read(String name) throws IOException {
    return Files.readString(Path.of("src/test/resources/pasted", name));
  }

  static Stream<String> spellings() throws IOException {
    return read("spellings.txt").lines().skip(1);
  }

  /** The text of a model without its rates, its orders and its derivative. */
  private static String declarations(Model model, String keywords) {
    return model
        .toString()
        .lines()
        .filter(line -> line.matches("(" + keywords + ") .*"))
        .collect(Collectors.joining("\n", "", "\n"));
  }

  static void assertSameRates(Model found, Model expected) {
    double[] state = new Random(1).doubles(expected.compartments().size(), 1, 2).toArray();
    double[] rates = expected.rates().at(0.7, state);
    double[] actual = found.rates().at(0.7, state);
    for (int i = 0; i < rates.length; i++) {
      assertThat(actual[i])
          .as("%s", found)
          .isCloseTo(rates[i], within(1e-12 * (1 + Math.abs(rates[i]))));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "seir.tex",
        "seqir.tex",
        "seqir.txt",
        "testing.tex",
        "testing.txt",
        "reservoir.tex"
      })
  void aPapersEquationsAreTheBuiltInModel(String file) throws IOException {
    Model builtIn = BuiltIns.get(file.replaceFirst("\\..*", "")).withOrder(0.8);
    Model pasted =
        Model.parse(
            declarations(builtIn, "compartments|parameters|let|infected")
                + "\\alpha = 0.8\n"
                + read(file));
    assertSameRates(pasted, builtIn);
    assertThat(pasted.derivative()).hasToString(builtIn.derivative().toString());
    assertThat(r0(pasted).value()).isCloseTo(r0(builtIn).value(), within(1e-10));
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void readsOrRefuses(String row) {
    String[] sides = row.split(" ==> ", -1);
    String text = HEAD + sides[0].replace('⏎', '\n');
    if (sides[1].startsWith("! ")) {
      assertThatThrownBy(() -> Model.parse(text))
          .isInstanceOf(SyntaxException.class)
          .hasMessageContaining(sides[1].substring(2));
    } else {
      assertThat(Model.parse(text).toString().lines()).contains(sides[1]);
    }
  }

  @Test
  void aMistakeKeepsItsPlaceInTheSource() {
    assertThatThrownBy(
            () ->
                Model.parse(
                    HEAD + "\\begin{aligned}\n\\dot S &= \\frac{\\beta S}{\\nu_1}\n\\end{aligned}"))
        .hasMessageContaining("line 4, column 26: unknown name '\\nu_1'");
  }

  @Test
  void equationsAloneGetTheirDeclarations() throws IOException {
    for (String file : List.of("seqir.tex", "seqir.txt")) {
      String text = read(file).replace("S(0) = S0", "");
      assertThatThrownBy(() -> Model.parse(text))
          .hasMessageContaining("compartments S = ?, E = ?, Q1 = ?, I = ?, Q2 = ?, R = ?\n")
          .hasMessageContaining("parameters b = ?, beta = ?, rho1 = ?, rho2 = ?, mu = ?, k");
    }
    assertThatThrownBy(() -> Model.parse("DαSh = π − βhSh(t)Ih/N, DαIh = e^(−μt)Sh"))
        .hasMessageContaining(
            "parameters pi = ?, beta_h = ?, mu = ?, alpha = ?\n    let N = Sh + Ih");
  }

  @Test
  void aNameHasOneValueInEverySpelling() {
    Model model =
        Model.parse(
            "S_{h}(0) = 1; \\beta_1 = 2; \\phi = 3; \\varphi = 5; S_h' = β₁ Sh beta1"
                + " \\phi/\\varphi");
    assertThat(model.with("\\beta_{1}", 10).rates().at(0, new double[] {1})).containsExactly(60);
    assertThatThrownBy(() -> Model.parse(HEAD + "D S = 0").formula("SI"))
        .hasMessageContaining("unknown name");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sir",
        "seir",
        "seqir",
        "testing",
        "reservoir",
        "bats-hosts",
        "market",
        "compartments x = 1, yH = 2; parameters a = 2, k_on_1 = 3; order 0.7; derivative"
            + " atangana-baleanu\n"
            + "D x = a^order*(t - 3)*x*(t + 1)^2 - abs(x - yH)*floor(3*a)*gamma(a)*1e-7; D yH ="
            + " mod(t, 7)*x(t - a)^2*k_on_1*mittagLeffler(0.5, -x)",
        "compartments x = 1, y = 2; parameters a = 0.7, b = 0.9; order a, y = b; D x = -y; D y = x",
        "groups young, old; compartments S[a] = 9, I[a] = 1; parameters C[a, b] = [[1, 2], [3, 4]],"
            + " k1[a] = [5, 6]\n"
            + "let lambda[a] = sum(b, C[a, b]*I[b]); S[a] -> I[a] : lambda[a]*S[a]*k1[a]*I[old]"
      })
  void ourOwnLatexReadsBack(String text) {
    Model model = text.contains("=") ? Model.parse(text) : BuiltIns.get(text);
    String latex = Views.render(model).data().get("text/latex").toString();
    Model again = Model.parse(declarations(model, "groups|compartments|parameters|order") + latex);
    assertSameRates(again, model);
    assertThat(again.derivative()).hasToString(model.derivative().toString());
  }

  @Test
  void markupInANameNeverReachesAPage() {
    Model model =
        Model.parse(
            "S_{<b>\\input}(0) = 1 \"<kbd>\"; k_{\\href<u>} = 2; D S_{<b>\\input} ="
                + " -k_{\\href<u>}");
    assertThat(Views.render(model).data().get("text/html").toString())
        .contains("&lt;kbd&gt;")
        .doesNotContain("<b>", "<u>", "<kbd>", "\\input", "\\href");
  }

  @Test
  void damagedTextGetsOnlyOurOwnErrors() throws IOException {
    List<String> rows =
        spellings().map(row -> row.split(" ==> ", -1)[0].replace('⏎', '\n')).toList();
    Random random = new Random(24);
    for (int trial = 0; trial < 2000; trial++) {
      StringBuilder text = new StringBuilder(rows.get(random.nextInt(rows.size())));
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        String other = rows.get(random.nextInt(rows.size()));
        int from = random.nextInt(other.length());
        int at = random.nextInt(text.length() + 1);
        text.replace(
            at,
            at + random.nextInt(3),
            other.substring(from, Math.min(other.length(), from + random.nextInt(6))));
      }
      String whole = (trial % 8 == 0 ? "" : HEAD) + text;
      try {
        Model model = Model.parse(whole);
        assertThat(Model.parse(model.toString()).parameters()).isEqualTo(model.parameters());
      } catch (SyntaxException mistake) {
        assertThat(mistake.getMessage()).as(whole).contains("\n    ");
        assertThat(mistake.line()).as(whole).isBetween(1, whole.split("\n", -1).length);
        assertThat(mistake.column()).as(whole).isPositive();
      } catch (RuntimeException foreign) {
        throw new AssertionError(whole, foreign);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{",
        "\\frac",
        "\\frac{",
        "\\left(",
        "S^{",
        "e^",
        "S_{",
        "|",
        "\\mu^{\\mu^{k}_h",
        "S(",
        "\\sum_j "
      })
  void endlessNestingIsRefused(String piece) {
    assertThatThrownBy(() -> Model.parse(HEAD + "S' = " + piece.repeat(2000)))
        .isInstanceOf(SyntaxException.class);
  }
}

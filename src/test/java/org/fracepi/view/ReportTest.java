package org.fracepi.view;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.report;
import static org.fracepi.FracEpi.save;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.fracepi.analysis.Equilibria;
import org.fracepi.analysis.Positivity;
import org.fracepi.view.internal.page.Page;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportTest {
  @TempDir Path folder;

  @Test
  void itHoldsWhatAPaperDerives() throws IOException {
    Report report = report(builtIn("seir"));
    assertThat(report.omitted()).isEmpty();
    assertThat(report.toString())
        .containsSubsequence(
            "Equations",
            "Diagram",
            "Positivity",
            "never exceeds 1000",
            "R0 = 2.948718",
            "I = 42.36343",
            "critical order is 1.202699",
            "kappa -0.724638",
            "Order 1:",
            "Order 0.7:");
    assertThat(save(report, folder.resolve("seir.html")))
        .content(StandardCharsets.UTF_8)
        .contains("2.948718", "data:image/png")
        .doesNotContainPattern("<(script|link|img)[^>]* (src|href)=\"(?!data:)");
  }

  @Test
  void withVectorsItExplainsTheRootBoundsBothAndWatchesThePeople() {
    Report report =
        report(
            model(
                """
                compartments S_v = 2000, I_v = 0, S_h = 999, I_h = 1; infected I_v, I_h
                S_v -> I_v : 0.2*S_v*I_h/1000; I_v -> S_v : 0.1*I_v
                S_h -> I_h : 0.1*S_h*I_v/1000; I_h -> S_h : 0.2*I_h
                """));
    // A person infects 0.2·2/0.2 = 2 vectors, and a vector 0.1/0.1 = 1 person.
    assertThat(Views.render(report).html())
        .contains(
            "R0 = 1.41 is", "square root of 2.", "S_h, I_h leads to 2 new ones", "Highest I_h")
        .doesNotContain("Each early case causes");
    assertThat(report.toString())
        .contains("S_h + I_h never exceeds 1000", "S_v + I_v never exceeds 2000");
  }

  @Test
  void aCurveThatOnlyRisesHasNoPeak() {
    Report report =
        report(model("compartments S = 99, I = 1; infected I; S -> I : S*I/100; I -> S : I/2"));
    assertThat(report.toString()).contains("Order 1: I has no peak").doesNotContain("peaks at");
  }

  @Test
  void aLetterOfTheModelIsNotUsedForSomethingElse() {
    var own =
        model(
            "order 0.9; derivative caputo-fabrizio; compartments S = 99, I = 1; infected I;"
                + " parameters c = 0.5; S -> I : c*S*I/100; I -> S : I/4");
    assertThat(new Equilibria(own).get(0).stability().explanation())
        .contains("1/κ = 10")
        .doesNotContain("1/c");
  }

  @Test
  void latexTypesetsASentencesNamesAndNumbersAndKeepsAHeadingWithItsFigure() throws IOException {
    Page page =
        new Page()
            .text("S_h is -5.97148e-5 in new_cases; see at(\"S_h\").")
            .heading("Flows")
            .include(Views.render(Diagram.of(builtIn("sir"))).page());
    assertThat(save(Rendering.of(page, ""), folder.resolve("a.tex")))
        .content(StandardCharsets.UTF_8)
        .contains(
            "$S_{h}$ is $-5.97148 \\times 10^{-5}$ in new\\_cases; see at(\"S\\_h\").",
            "\\textbf{Flows}\\par}\\nopagebreak\n\n\\includegraphics");
  }

  @Test
  void aMultipleOfPiIsWrittenAsOne() {
    var seasonal =
        model(
            "compartments S = 99, I = 1; infected I; S -> I : (1 + cos(2*pi*t))*S*I/100;"
                + " I -> S : I/2; -> I : 1 + cos(2*pi*t/365)");
    assertThat(Views.render(new Positivity(seasonal)).html())
        .contains("\\pi")
        .doesNotContain("6.283", "0.0172");
  }

  @Test
  void formulasReadWithoutMathJax() {
    String html = Views.render(report(builtIn("seir"))).html();
    String seen =
        html.replaceAll("(?s)<span class=\"fracepi-tex\".*?</span>|<style.*?</style>|<[^>]*>", "");
    assertThat(seen).contains("R0 = ", "2.948718", "k1 = γ + σ + μ").doesNotContain("\\", "$", "{");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "compartments y = 1; D y = -y | Equilibria | infected",
        "compartments S = 99, I = 1; infected I; S -> I : (1 + cos(t))*S*I/100; I -> S : I/2 |"
            + " Equilibria | time",
        "compartments S = 99, I = 1; infected I; D S = S - S*I/100; D I = S*I/100 - I | Basic"
            + " reproduction number | disease-free",
        "compartments y = 1; D y = y^2 | Runs at several orders | blows up"
      })
  void aPartThatDoesNotApplyGivesItsReasonAndTheRestGoesOn(
      String text, String part, String reason) {
    Report report = report(model(text));
    assertThat(report.omitted().get(part)).contains(reason);
    assertThat(report.omitted()).doesNotContainKeys("Equations", "Diagram", "Positivity");
    assertThat(Views.render(report).html()).contains("Left out.", "9. Runs at several orders");
  }
}

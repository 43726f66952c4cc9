package org.fracepi.view;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.report;
import static org.fracepi.FracEpi.save;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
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

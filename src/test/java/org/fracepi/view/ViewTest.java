package org.fracepi.view;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.chart;
import static org.fracepi.FracEpi.checkbox;
import static org.fracepi.FracEpi.explore;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.plot;
import static org.fracepi.FracEpi.save;
import static org.fracepi.FracEpi.sensitivity;
import static org.fracepi.FracEpi.simulate;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.fracepi.model.Model;
import org.fracepi.simulation.Trajectory;
import org.fracepi.view.internal.chart.Palette;
import org.fracepi.view.internal.page.Part;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

class ViewTest {
  private static final Model DECAY = model("compartments I = 100, R = 0\nI -> R : 0.1*I");

  @Test
  void eachCurveLiesWhereItsClosedFormSays() {
    Pixels chart = new Pixels(plot(simulate(DECAY, 40)).together());
    assertThat(chart.image.getWidth()).isEqualTo(2 * 640);
    // The title, a row of legend, and the panel.
    assertThat(chart.image.getHeight()).isEqualTo(2 * (26 + 22 + 310));
    for (double t : new double[] {1, 4, 12, 25, 39}) {
      double left = Math.exp(-0.1 * t);
      assertThat(chart.has(Palette.VERMILLION, t / 40, left)).as("I at %s", t).isTrue();
      assertThat(chart.has(Palette.GREEN, t / 40, 1 - left)).as("R at %s", t).isTrue();
      assertThat(chart.has(Palette.VERMILLION, t / 40, left + 0.03)).isFalse();
      assertThat(chart.has(Palette.GREEN, t / 40, left)).isFalse();
    }
  }

  @Test
  void decayIsStraightOnALogarithmicAxis() {
    // It ends at 1.83, so the axis runs from 1 to 100.
    Pixels chart = new Pixels(plot(simulate(DECAY, 40), "I").logScale());
    for (double t : new double[] {5, 20, 35}) {
      assertThat(chart.has(Palette.VERMILLION, t / 40, 1 - 0.1 * t / Math.log(100))).isTrue();
    }
  }

  @Test
  void aCompartmentKeepsItsColour(@TempDir Path folder) throws IOException {
    for (String name : List.of("sir", "seqir")) {
      Path png =
          save(plot(simulate(builtIn(name), 100), "I").logScale(), folder.resolve("chart.png"));
      Pixels chart = new Pixels(Files.readAllBytes(png));
      assertThat(chart.count(Palette.VERMILLION)).isGreaterThan(1000);
      assertThat(chart.count(Palette.BLUE)).isZero();
    }
  }

  @Test
  void drawsFlatEmptyAndHugeCurves() {
    Model model = model("compartments A = 0, B = 5, C = 1e-30, F = 1\nF -> : -3*F");
    Trajectory run = simulate(model, 100);
    assertThat(new Pixels(plot(run, "A")).has(Palette.of(model, "A"), 0.5, 0)).isTrue();
    assertThat(new Pixels(plot(run, "B")).has(Palette.of(model, "B"), 0.5, 0.5)).isTrue();
    assertThat(new Pixels(plot(run, "C")).has(Palette.of(model, "C"), 0.5, 0.5)).isTrue();
    assertThat(new Pixels(plot(run, "F")).has(Palette.of(model, "F"), 0.99, Math.exp(-3))).isTrue();
    // F ends at 10^130.3, and the axis keeps the top 16 decades: from 10^114 to 10^131.
    assertThat(
            new Pixels(plot(run).logScale().together())
                .has(Palette.of(model, "F"), 0.95, (285 / Math.log(10) - 114) / 17))
        .isTrue();

    Pixels panels = new Pixels(plot(run));
    assertThat(panels.image.getWidth()).isEqualTo(2 * 780);
    assertThat(panels.image.getHeight()).isEqualTo(2 * (26 + 2 * (20 + 210)));
    for (String name : model.compartments()) {
      // The square beside a title has 400 pixels.
      assertThat(panels.count(Palette.of(model, name))).as(name).isGreaterThan(1500);
    }
  }

  @Test
  void drawsAroundAPoleAndASinglePoint() {
    Pixels chart =
        new Pixels(
            chart("x", "y")
                .line("1/x", x -> 1 / x, 0, 1)
                .points("one", new double[] {0.8}, new double[] {6})
                .between(0, 10));
    assertThat(chart.has(Palette.BLUE, 0.25, 0.4)).isTrue();
    assertThat(chart.has(Palette.BLUE, 0.5, 0.2)).isTrue();
    assertThat(chart.has(Palette.VERMILLION, 0.8, 0.6)).isTrue();
    assertThat(chart.has(Palette.VERMILLION, 0.7, 0.6)).isFalse();
  }

  @Test
  void aPageKeepsItsPartsAndItsPictureIsSaved(@TempDir Path folder) throws IOException {
    Rendering shown = Views.render(sensitivity(builtIn("sir"))).with("text/markdown", "more");
    assertThat(shown.page().parts())
        .hasAtLeastOneElementOfType(Part.DataTable.class)
        .first()
        .isInstanceOf(Part.Illustration.class);
    assertThat(Views.render(DECAY).page().parts())
        .hasExactlyElementsOfTypes(Part.Formula.class, Part.Paragraph.class, Part.TextTable.class);
    Pixels bars = new Pixels(Files.readAllBytes(save(shown, folder.resolve("bars.png"))));
    // The indices of beta and gamma are 1 and -1.
    assertThat(
            bars.has(Palette.VERMILLION, 0.95, 0.5 + 0.28)
                || bars.has(Palette.VERMILLION, 0.95, 0.5 - 0.28))
        .isTrue();
    assertThat(bars.count(Palette.BLUE))
        .isCloseTo(bars.count(Palette.VERMILLION), withinPercentage(5));
  }

  @Test
  void aUsersOwnRenderingKeepsItsHtml() {
    Rendering own = new Rendering(Views.render(DECAY).data(), Map.of(), "<hr>");
    assertThat(Views.render(explore(now -> own, checkbox("on", true))).html())
        .startsWith("<hr><p><i>Shown at");
  }

  @Test
  void aModelIsTypesetAndItsTextStaysText() {
    String html =
        Views.render(
                model(
                    "compartments S_in_town = 1 \"<script>$x$ \\(\"\n"
                        + "parameters beta1 = 2\n"
                        + "S_in_town -> : beta1*S_in_town/(1 + t)"))
            .html();
    assertThat(html)
        .contains(
            "\\frac{\\beta_{1}\\,S_{\\mathrm{in\\_town}}}{1 + t}",
            "&lt;script&gt;<span>$</span>x<span>$</span> <span>\\</span>(")
        .doesNotContain("<script>");
  }

  @Test
  void csvKeepsEveryDigitAndRunsNoFormula(@TempDir Path folder) throws IOException {
    Table table =
        Table.create(
            StringColumn.create("=name", "=1+1", "a,\"b\""),
            DoubleColumn.create("x", -1.0 / 3, Double.NaN));
    assertThat(save(table, folder.resolve("new/t.csv")))
        .hasContent("'=name,x\n'=1+1,-0.3333333333333333\n\"a,\"\"b\"\"\",\n");
    assertThatThrownBy(() -> save(table, folder.resolve("t.png")))
        .hasMessageContaining("not a chart");
    assertThatThrownBy(() -> save(table, folder.resolve("t.doc"))).hasMessageContaining(".csv");
  }

  @Test
  void aLongTableShowsItsEnds() {
    assertThat(Views.render(simulate(builtIn("sir"), 300).table()).html())
        .contains(">300<", "301 rows")
        .doesNotContain(">150<");
  }
}

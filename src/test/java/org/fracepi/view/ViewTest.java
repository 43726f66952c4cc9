package org.fracepi.view;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.chart;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.plot;
import static org.fracepi.FracEpi.save;
import static org.fracepi.FracEpi.simulate;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import javax.imageio.ImageIO;
import org.fracepi.simulation.Trajectory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

class ViewTest {
  private static boolean shows(Path png, Color colour) throws IOException {
    BufferedImage image = ImageIO.read(png.toFile());
    return Arrays.stream(
                image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth()))
            .filter(pixel -> pixel == colour.getRGB())
            .count()
        > 1000;
  }

  @Test
  void aCompartmentKeepsItsColour(@TempDir Path folder) throws IOException {
    for (String name : List.of("sir", "seqir")) {
      Path png =
          save(plot(simulate(builtIn(name), 100), "I").logScale(), folder.resolve("chart.png"));
      assertThat(shows(png, Palette.VERMILLION)).isTrue();
      assertThat(shows(png, Palette.BLUE)).isFalse();
    }
  }

  @Test
  void drawsFlatEmptyAndHugeCurves() {
    Trajectory run =
        simulate(model("compartments A = 0, B = 5, C = 1e-30, F = 1\nF -> : -3*F"), 100);
    assertThat(plot(run).picture().png()).hasSizeGreaterThan(5000);
    assertThat(plot(run).logScale().together().picture().png()).hasSizeGreaterThan(5000);
    assertThat(
            chart("x", "y")
                .line("1/x", x -> 1 / x, 0, 1)
                .points("one", new double[] {1}, new double[] {2})
                .picture()
                .png())
        .hasSizeGreaterThan(5000);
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

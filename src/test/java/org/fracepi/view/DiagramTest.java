package org.fracepi.view;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fracepi.FracEpi.model;

import java.awt.geom.Rectangle2D;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fracepi.model.Model;
import org.fracepi.view.internal.chart.Drawing;
import org.fracepi.view.internal.diagram.FlowGraph;
import org.fracepi.view.internal.diagram.ModelGraph;
import org.fracepi.view.internal.diagram.Scene;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DiagramTest {
  static Model example(String name) {
    return model(Path.of("src/test/resources/diagrams", name + ".model"));
  }

  private static List<String> labels(Model model) {
    return Scene.of(ModelGraph.of(model)).labels().stream()
        .map(label -> label.text().text().replace('\u2009', ' '))
        .toList();
  }

  /** Every rate is written out, inside a notebook's width and clear of every other label. */
  private static void assertReads(Model model) {
    FlowGraph graph = ModelGraph.of(model);
    Scene scene = Scene.of(graph);
    Drawing drawing = scene.draw("");
    assertThat(drawing.width()).isLessThanOrEqualTo(780);
    List<Scene.Label> labels = scene.labels();
    for (FlowGraph.Arrow arrow : graph.arrows()) {
      assertThat(labels).anyMatch(label -> label.text().text().endsWith(arrow.rate()));
    }
    for (int k = 0; k < labels.size(); k++) {
      Rectangle2D bounds = labels.get(k).bounds();
      assertThat(new Rectangle2D.Double(0, 0, drawing.width(), drawing.height()).contains(bounds))
          .as(labels.get(k).text().text())
          .isTrue();
      assertThat(labels.subList(0, k)).noneMatch(other -> other.bounds().intersects(bounds));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"malaria", "hiv", "tb-hiv"})
  void aPapersModelReadsInANotebook(String name) {
    assertReads(example(name));
  }

  @Property(tries = 15, seed = "1")
  void soDoesAnyModelOfTwelveCompartments(@ForAll long seed) {
    Random random = new Random(seed);
    int count = 2 + random.nextInt(11);
    double density = Math.pow(random.nextDouble(), 2);
    String stem = random.nextBoolean() ? "X" : "Hospitalised_and_treated";
    StringBuilder text = new StringBuilder("parameters beta_hv = 0.1, mu = 0.01\n");
    for (int i = 0; i < count; i++) {
      text.append("compartments %1$s = 1\n-> %1$s : mu\n%1$s -> : mu*%1$s\n".formatted(stem + i));
      for (int j = 0; j < count; j++) {
        if (i != j && (j == i + 1 || random.nextDouble() < density)) {
          String more = "*(1 + mu*%s)".formatted(stem + j).repeat(random.nextInt(4));
          text.append("%1$s -> %2$s : beta_hv*%1$s%3$s\n".formatted(stem + i, stem + j, more));
        }
      }
    }
    assertReads(model(text.toString()));
  }

  @Test
  void letsKeepTheirNamesAndAreExplained() {
    assertThat(labels(example("tb-hiv")))
        .contains("λ_{T} S", "λ_{T} = β₁ (I_{T} + I_{TH} + A_{T})/N");
  }

  @Test
  void onlyTheInfectedOfOnePopulationActOnAnother() {
    FlowGraph graph = ModelGraph.of(example("malaria"));
    assertThat(graph.arrows())
        .filteredOn(arrow -> arrow.rate().isEmpty())
        .extracting(
            arrow -> graph.boxes().get(arrow.from()).name() + graph.boxes().get(arrow.to()).name())
        .containsExactlyInAnyOrder("I_{v}E_{h}", "I_{h}E_{v}", "R_{h}E_{v}");
  }
}

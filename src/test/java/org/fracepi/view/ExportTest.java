package org.fracepi.view;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.diagram;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.oham;
import static org.fracepi.FracEpi.plot;
import static org.fracepi.FracEpi.r0;
import static org.fracepi.FracEpi.report;
import static org.fracepi.FracEpi.save;
import static org.fracepi.FracEpi.simulate;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.rendering.PDFRenderer;
import org.apache.pdfbox.text.PDFTextStripper;
import org.fracepi.Lab;
import org.fracepi.model.Model;
import org.fracepi.view.internal.chart.Palette;
import org.fracepi.view.internal.page.Page;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.knowm.xchart.VectorGraphicsEncoder;
import org.w3c.dom.Document;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

class ExportTest {
  private static final String AWKWARD = "</text><script>\\input{x} $%#~& [a] 50% 漢字 😀";
  private static final Figure DECAY =
      plot(simulate(model("compartments I = 100\nI -> : 0.1*I"), 40));

  /** It warns of each letter in TeX's bitmap fonts, and then reads it rightly. */
  private static final Logger FONTS = Logger.getLogger("org.apache.pdfbox.pdmodel.font");

  @TempDir Path folder;

  @Test
  void aPngIsFitForPrint() throws IOException {
    for (Object picture : List.of(diagram(builtIn("sir")), DECAY)) {
      byte[] png = Files.readAllBytes(save(picture, folder.resolve("a.png")));
      assertThat(new Pixels(png).image.getWidth()).isGreaterThanOrEqualTo(2100);
      int place = new String(png, StandardCharsets.ISO_8859_1).indexOf("pHYs");
      assertThat(ByteBuffer.wrap(png).getInt(place + 4) * 0.0254).isGreaterThan(300);
    }
  }

  @Test
  void aPdfShowsTheCurveWhereItsClosedFormSays() throws IOException {
    Path file = save(DECAY, folder.resolve("a.pdf"));
    try (PDDocument pdf = Loader.loadPDF(file.toFile())) {
      assertThat(pdf.getPage(0).getMediaBox().getWidth()).isEqualTo(640 * 0.75f);
      Pixels chart = new Pixels(new PDFRenderer(pdf).renderImageWithDPI(0, 192));
      assertThat(chart.has(Palette.VERMILLION, 0.25, Math.exp(-1))).isTrue();
      assertThat(chart.has(Palette.VERMILLION, 0.25, 0.5)).isFalse();
    }
    assertThat(save(DECAY, folder.resolve("b.pdf"))).hasSameBinaryContentAs(file);
  }

  @Test
  void anSvgKeepsTextAsTextWithRealScripts() throws Exception {
    Path file = save(DECAY.title(AWKWARD + "\u0001").yLabel("τ_ap"), folder.resolve("a.svg"));
    Document svg = DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(file.toFile());
    assertThat(svg.getElementsByTagName("text").item(0).getTextContent()).startsWith(AWKWARD);
    assertThat(svg.getElementsByTagName("tspan").item(0).getTextContent()).isEqualTo("ap");
    assertThat(file)
        .content(StandardCharsets.UTF_8)
        .contains("rgb(213,94,0)")
        .doesNotContain("<script", "<image");
    assertThat(save(diagram(builtIn("sir")), folder.resolve("b.SVG")))
        .content(StandardCharsets.UTF_8)
        .contains(">γ\u2009I<");
  }

  @Test
  void xChartsOwnVectorExportWorks() throws IOException {
    for (var format : VectorGraphicsEncoder.VectorGraphicsFormat.values()) {
      String name = folder.resolve("own").toString();
      VectorGraphicsEncoder.saveVectorGraphic(DECAY.xchart(), name, format);
      assertThat(Path.of(VectorGraphicsEncoder.addFileExtension(name, format)))
          .content(StandardCharsets.ISO_8859_1)
          .containsPattern("^(%PDF|%!PS|<\\?xml)");
    }
  }

  @Test
  void anHtmlFileIsWholeAndNeedsNoOther() {
    assertThat(save(simulate(builtIn("sir"), 300).table(), folder.resolve("<b>.html")))
        .content(StandardCharsets.UTF_8)
        .contains(">150<", "&lt;b&gt;</title>")
        .doesNotContain("<script");
    assertThat(save(r0(builtIn("sir")), folder.resolve("r0.html")))
        .content(StandardCharsets.UTF_8)
        .contains("\\mathcal{R}_0", "MathJax")
        .doesNotContainPattern("<(script|link|img)[^>]* (src|href)=\"(?!data:)");
  }

  @Test
  void aResultWithoutThatFormIsToldWhatToSave() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> save(builtIn("sir"), folder.resolve("a.svg")))
        .withMessageContaining("diagram(");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void latexCompilesAndKeepsTextAsText() throws IOException {
    boolean installed =
        Stream.of(System.getenv("PATH").split(File.pathSeparator))
            .anyMatch(place -> Files.isExecutable(Path.of(place, "pdflatex")));
    assertThat(installed || System.getenv("CI") == null).as("CI needs pdflatex").isTrue();
    assumeTrue(installed, "pdflatex is not on the PATH");
    Model seir = builtIn("seir");
    Model large = DiagramTest.example("tb-hiv");
    Page page = new Page();
    Stream.of(
            large,
            model(
                "compartments décès = 1 \""
                    + AWKWARD
                    + "\"\ndécès -> : 1e-7*("
                    + "décès + ".repeat(40)
                    + "1)"),
            r0(builtIn("reservoir")),
            report(seir),
            report(
                model(
                    """
                    groups young, old; order 0.8; derivative atangana-baleanu; time weeks
                    compartments S[a] = 500, I[a] = a; infected I; parameters C[a, b] = [[2, 1], [1, 3]]
                    S[a] -> I[a] : S[a]*sum(b, C[a, b]*I[b](t - 1))/5000; I[a] -> S[a] : 0.1*I[a]
                    """)),
            oham(seir.withOrder(0.8), 3),
            simulate(large, 100).table(),
            Table.create("(t)", StringColumn.create("[x]", "*", "[1]", "(a)", "word ".repeat(60))),
            "plain\n  [text]")
        .forEach(result -> page.include(Views.render(result).page()));
    Path tex = save(Rendering.of(page, ""), folder.resolve("my é #1.tex"));
    Files.copy(tex, folder.resolve("all.tex"));
    String log =
        Lab.run(
                Lab.command(
                        "pdflatex",
                        "-interaction=nonstopmode",
                        "-halt-on-error",
                        "-no-shell-escape",
                        "all.tex")
                    .directory(folder.toFile()))
            .succeeded()
            .output();
    assertThat(log).contains("figure-1.pdf").doesNotContain("Overfull");
    FONTS.setLevel(Level.SEVERE);
    try (PDDocument pdf = Loader.loadPDF(folder.resolve("all.pdf").toFile())) {
      assertThat(new PDFTextStripper().getText(pdf).replaceAll("\\s", ""))
          .contains("</text><script>\\input{x}$%#~&[a]50%[U+6F22]", "2.482934");
    }
  }
}

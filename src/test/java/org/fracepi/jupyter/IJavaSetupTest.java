package org.fracepi.jupyter;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.explore;
import static org.fracepi.FracEpi.r0;
import static org.fracepi.FracEpi.simulate;

import io.github.spencerpark.jupyter.kernel.BaseKernel;
import io.github.spencerpark.jupyter.kernel.LanguageInfo;
import io.github.spencerpark.jupyter.kernel.display.DisplayData;
import io.github.spencerpark.jupyter.kernel.display.mime.MIMEType;
import io.github.spencerpark.jupyter.kernel.magic.registry.Magics;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import jdk.jshell.JShell;
import jdk.jshell.Snippet;
import jdk.jshell.SnippetEvent;
import org.fracepi.model.Model;
import org.fracepi.support.Progress;
import org.fracepi.support.Resources;
import org.fracepi.view.Views;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Runs the start-up script in a JShell kernel that has IJava's base class and accessors. */
public class IJavaSetupTest {
  public static StandIn kernel;

  /** Where IJava keeps its shell. */
  public record Evaluator(JShell getShell) {}

  /** Keeps what is displayed, and gives a snippet's value as text. */
  public static final class StandIn extends BaseKernel {
    private final JShell shell = JShell.builder().executionEngine("local").build();
    private final Evaluator evaluator = new Evaluator(shell);
    private final Magics magics = new Magics();
    private final List<DisplayData> displayed = new ArrayList<>();

    public Magics getMagics() {
      return magics;
    }

    @Override
    public void display(DisplayData data) {
      displayed.add(data);
    }

    @Override
    public DisplayData eval(String source) {
      String value = "";
      for (String rest = source; !rest.isBlank(); ) {
        var next = shell.sourceCodeAnalysis().analyzeCompletion(rest);
        SnippetEvent event = shell.eval(next.source()).get(0);
        assertThat(event.status()).as(next.source()).isEqualTo(Snippet.Status.VALID);
        assertThat(event.exception()).isNull();
        value = String.valueOf(event.value());
        rest = next.remaining();
      }
      return new DisplayData(value);
    }

    @Override
    public LanguageInfo getLanguageInfo() {
      return new LanguageInfo.Builder("Java").build();
    }
  }

  @BeforeAll
  static void start() {
    kernel = new StandIn();
    kernel.eval(
        "org.fracepi.jupyter.IJavaSetupTest.StandIn getKernelInstance() { return"
            + " org.fracepi.jupyter.IJavaSetupTest.kernel; }");
    kernel.eval(Resources.text("kernel/ijava-startup.jshell"));
  }

  @AfterAll
  static void stop() {
    Progress.showWith(null);
    kernel.evaluator.getShell().close();
  }

  @Test
  void theMagicShowsAModelThatTheApiCanSolve() throws Exception {
    kernel
        .getMagics()
        .applyCellMagic(
            "model", List.of("decay"), "compartments X = 1\nparameters β = 0.5\nX -> : β*X");
    assertThat(kernel.displayed)
        .anySatisfy(
            shown ->
                assertThat((String) shown.getData(MIMEType.TEXT_LATEX)).contains("-\\beta\\,X"));
    String value =
        (String) kernel.eval("simulate(decay, 2).at(\"X\", 2)").getData(MIMEType.TEXT_PLAIN);
    assertThat(Double.parseDouble(value)).isCloseTo(Math.exp(-1), within(1e-8));
  }

  @Test
  void aVariableThatJshellWipesIsNamed() {
    PrintStream usual = System.err;
    ByteArrayOutputStream warnings = new ByteArrayOutputStream();
    System.setErr(new PrintStream(warnings, true, UTF_8));
    try {
      kernel.eval("var town = builtIn(\"sir\"); var threshold = r0(town).value();");
      kernel.eval("var town = builtIn(\"seir\");");
    } finally {
      System.setErr(usual);
    }
    assertThat(kernel.eval("threshold").getData(MIMEType.TEXT_PLAIN)).isEqualTo("0.0");
    assertThat(warnings.toString(UTF_8)).contains("Declaring town again has emptied threshold.");
  }

  @Test
  void resultsDisplayAndSlidersBecomeStills() {
    Model sir = builtIn("sir");
    assertThat((String) kernel.getRenderer().render(simulate(sir, 10)).getData(MIMEType.IMAGE_PNG))
        .startsWith("iVBOR");
    assertThat((String) kernel.getRenderer().render(r0(sir)).getData(MIMEType.TEXT_HTML))
        .isEqualTo(Views.render(r0(sir)).html());
    assertThat((String) kernel.getRenderer().render(explore(sir)).getData(MIMEType.TEXT_HTML))
        .contains("data:image/png");
  }
}

package org.fracepi.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fracepi.expression.Names;
import org.fracepi.expression.Printer;

/** Generated models, printed as journals and PDF readers give them, have their typed rates. */
class PrintedStylesTest {
  private static final String HEAD =
      "compartments S = 1, I_h = 1, Q1 = 1; parameters beta1 = 0.3, mu_v = 0.7, k = 1.3, Lambda ="
          + " 2, alpha = 0.8\n";

  /**
   * Each row is one thing in every style: typed, terse LaTeX, a journal's, MathType's, two PDFs.
   */
  private static final String[][] COMPARTMENTS = {
    {"S", "S", "S(t)", "{S}\\left( t \\right)", "S", "𝑆(𝑡)"},
    {"I_h", "I_h", "\\mathcal{I}_{h}(t)", "{{I}_{h}}", "Ih", "𝐼ℎ (𝑡)"},
    {"Q1", "Q_1", "Q_{1}(t)", "{Q_1}", "Q1", "𝑄₁"}
  };

  private static final String[][] CONSTANTS = {
    {"beta1", "\\beta_1", "\\beta _{1}", "{{\\beta }_{1}}", "β1", "𝛽1"},
    {"mu_v", "\\mu_v", "\\mu _{\\mathrm{v}}", "{\\mu _v}", "µv", "𝜇𝑣"},
    {"k", "k", "k", "k", "k", "𝑘"},
    {"Lambda", "\\Lambda ", "\\varLambda ", "\\Lambda ", "Λ", "Λ"}
  };
  private static final String[][] FACTORS = {
    {"(#+#)", "(#+#)", "\\bigl(# + #\\bigr)", "\\left( {#+#} \\right)", "(# + #)", "[# + #]"},
    {
      "(1-#)",
      "[1-#]",
      "\\left\\{ 1 - #\\right\\} ",
      "\\left[ {1 - #} \\right]",
      "(1 – #)",
      "(1 − #)"
    },
    {
      "((#)/(9+(#)^2))",
      "\\frac{#}{9+(#)^2}",
      "\\dfrac{#}{9 + (#)^{2}}",
      "\\frac{{#}}{{9+{{(#)}^{2}}}}",
      "(1·(#)/(9 + (#)²))",
      "(1×(#)∕(9 + (#)²))"
    },
    {
      "exp(-abs(#))",
      "e^{-|#|}",
      "\\exp \\left( -\\lvert #\\rvert \\right) ",
      "{{\\text{e}}^{-\\left| # \\right|}}",
      "exp(−|#|)",
      "𝑒^(−abs(#))"
    }
  };
  private static final String[] TIMES = {"*", "", "\\,", " \\cdot ", "", " "};
  private static final String[] EQUATION = {
    "D @ = #\n",
    "D^\\alpha @&=#,\\\\",
    "{}^{C}_{0}D_{t}^{\\alpha }@ &= # \\nonumber \\\\\n",
    "{\\frac{{{d^\\alpha }@}}{{d{t^\\alpha }}} = #} \\\\ ",
    "dα@\ndtα\n= #,\n(3)\n",
    "𝐶\n0 𝐷𝛼\n𝑡 @ = #.\n"
  };

  @Property(tries = 60, seed = "24")
  void everyStyleGivesTheSameRates(@ForAll long seed) {
    Model typed = Model.parse(HEAD + equations(seed, 0));
    for (int style = 1; style < TIMES.length; style++) {
      Model printed = Model.parse(HEAD + equations(seed, style));
      PastedTest.assertSameRates(printed, typed);
      assertThat(printed.order()).isEqualTo(0.8);
    }
    StringBuilder own = new StringBuilder(HEAD);
    List<String> names = typed.compartments();
    for (int i = 0; i < names.size(); i++) {
      own.append(
          Names.latex(names.get(i))
              + "' = "
              + Printer.latex(typed.equations().results().get(i), Names::latex)
              + "\n");
    }
    PastedTest.assertSameRates(Model.parse(own.toString()), typed);
  }

  private static String equations(long seed, int style) {
    Random random = new Random(seed);
    StringBuilder text = new StringBuilder();
    for (String[] compartment : COMPARTMENTS) {
      String rate = term(random, style, 2) + " - " + term(random, style, 1);
      text.append(EQUATION[style].replace("@", compartment[style]).replace("#", rate));
    }
    return text.toString();
  }

  /** A constant, perhaps a bracket or a function, and a compartment. */
  private static String term(Random random, int style, int depth) {
    StringBuilder term = new StringBuilder(CONSTANTS[random.nextInt(CONSTANTS.length)][style]);
    if (depth > 0 && random.nextInt(3) > 0) {
      String[] pieces = FACTORS[random.nextInt(FACTORS.length)][style].split("#", -1);
      term.append(TIMES[style]).append(pieces[0]);
      for (int k = 1; k < pieces.length; k++) {
        term.append(term(random, style, depth - 1)).append(pieces[k]);
      }
    }
    return term + TIMES[style] + COMPARTMENTS[random.nextInt(COMPARTMENTS.length)][style];
  }
}

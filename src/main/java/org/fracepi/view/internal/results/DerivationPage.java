package org.fracepi.view.internal.results;

import org.fracepi.analysis.Derivation;
import org.fracepi.analysis.Formula;
import org.fracepi.analysis.internal.derivation.Steps;
import org.fracepi.support.Numbers;
import org.fracepi.view.internal.page.Page;
import org.fracepi.view.internal.page.Part;
import org.fracepi.view.internal.page.Text;

/** The page of a {@link Derivation}. */
public final class DerivationPage {
  private DerivationPage() {}

  /** A page of its own, with numbered sections. */
  public static Page of(Derivation derivation) {
    Page page = new Page();
    int number = 0;
    for (var section : derivation.sections().entrySet()) {
      write(section.getValue(), page.add(new Part.Section(++number + ". " + section.getKey())));
    }
    return page;
  }

  /** One formula, and its value. */
  public static Page of(Formula formula) {
    double value = formula.value();
    Page page = new Page().math(formula.latex());
    return Double.isFinite(value)
        ? page.text("Its value is " + Numbers.format(value, 7) + ".")
        : page;
  }

  /** One argument on its own. */
  public static Page of(Steps steps) {
    Page page = new Page();
    write(steps, page);
    return page;
  }

  /** The same within a section of another page. */
  static Page within(Derivation derivation) {
    Page page = new Page();
    derivation.sections().forEach((title, steps) -> write(steps, page.heading(title)));
    return page;
  }

  private static void write(Steps steps, Page page) {
    for (Steps.Line line : steps.lines()) {
      if (line.isFormula()) {
        page.math(line.text());
      } else {
        Text text = Text.EMPTY;
        String[] spans = line.text().split("\\$", -1);
        for (int k = 0; k < spans.length; k++) {
          text = k % 2 == 0 ? text.plain(spans[k]) : text.math(spans[k]);
        }
        page.paragraph(text);
      }
    }
    steps.withheld().ifPresent(why -> page.paragraph(Text.ofBold("Withheld.").plain(" " + why)));
  }
}

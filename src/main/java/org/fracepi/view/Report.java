package org.fracepi.view;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Progress;
import org.fracepi.view.internal.page.Page;
import org.fracepi.view.internal.page.Part;
import org.fracepi.view.internal.page.Text;
import org.fracepi.view.internal.results.ReportParts;
import org.fracepi.view.internal.sliders.ModelSliders;

/**
 * What a paper derives by hand, for any model: its equations, diagram, positivity, bound, R0,
 * equilibria, stability, sensitivity, and runs at several orders. A part that does not apply gives
 * its reason. Immutable.
 */
public final class Report {
  private final Page page = new Page();
  private final List<String> lines = new ArrayList<>();
  private final Map<String, String> omitted = new LinkedHashMap<>();

  private Report(Model model, double end) {
    List<ReportParts.Entry> parts = new ReportParts(model, end).all();
    try (Progress progress = new Progress("Writing the report")) {
      for (int k = 0; k < parts.size(); k++) {
        progress.update((double) k / parts.size());
        add(k + 1, parts.get(k));
      }
    }
  }

  /**
   * Returns the report on a model, with runs from time 0 to an end.
   *
   * @throws IllegalArgumentException if the end is not a finite number above 0
   */
  public static Report of(Model model, double end) {
    return new Report(model, Numbers.requirePositive("The end of the runs", end));
  }

  /** Returns the report with runs of 300 days; in another unit, of a time that suits the rates. */
  public static Report of(Model model) {
    return of(model, ModelSliders.usualEnd(model));
  }

  /** Returns the reason for each part that does not apply, by the part's title. */
  public Map<String, String> omitted() {
    return Collections.unmodifiableMap(omitted);
  }

  Rendering rendering() {
    return Rendering.of(page, this);
  }

  private void add(int number, ReportParts.Entry part) {
    String title = number + ". " + part.title();
    page.add(new Part.Section(title)).paragraph(Text.ofItalic(part.purpose()));
    lines.add(title);
    try {
      Rendering content = part.content().get();
      page.include(content.page());
      lines.add(String.valueOf(content.data().get("text/plain")).strip().indent(3).stripTrailing());
    } catch (NoAnswerException refusal) {
      String reason = String.valueOf(refusal.getMessage());
      omitted.put(part.title(), reason);
      page.paragraph(Text.ofBold("Left out.").plain(" " + reason));
      lines.add("   Left out. " + reason);
    }
  }

  @Override
  public String toString() {
    return String.join("\n", lines);
  }
}

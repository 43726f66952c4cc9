package org.fracepi.view.internal.results;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.fracepi.analysis.BoundedRun;
import org.fracepi.analysis.Derivation;
import org.fracepi.analysis.Equilibria;
import org.fracepi.analysis.PopulationBound;
import org.fracepi.analysis.Positivity;
import org.fracepi.analysis.ReproductionNumber;
import org.fracepi.analysis.Sensitivity;
import org.fracepi.expression.Names;
import org.fracepi.model.Model;
import org.fracepi.simulation.Peak;
import org.fracepi.simulation.Trajectory;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;
import org.fracepi.view.Diagram;
import org.fracepi.view.Rendering;
import org.fracepi.view.Report;
import org.fracepi.view.RunPlots;
import org.fracepi.view.Views;
import org.fracepi.view.internal.Labels;
import org.fracepi.view.internal.Populations;
import org.fracepi.view.internal.page.Page;
import org.fracepi.view.internal.page.Text;
import org.jspecify.annotations.Nullable;

/** The parts of a {@link Report}, each with what it tells a student. */
public final class ReportParts {
  /** Its content throws {@link NoAnswerException} if the part does not apply. */
  public record Entry(String title, String purpose, Supplier<Rendering> content) {}

  private static final List<Double> ORDERS = List.of(1.0, 0.9, 0.8, 0.7);
  private static final int MOST_STATES = 6;
  private static final int MOST_POPULATIONS = 4;

  /** A curve that ends within this share of its top has not come down from it. */
  private static final double LEVEL = 1e-6;

  private final Model model;
  private final double end;
  private @Nullable Trajectory run;
  private @Nullable Equilibria equilibria;

  public ReportParts(Model model, double end) {
    this.model = model;
    this.end = end;
  }

  public List<Entry> all() {
    return List.of(
        new Entry(
            "Equations",
            "Each equation adds what flows into a compartment and subtracts what flows out. At"
                + " order 1 the derivative is the ordinary one; below 1 it remembers the past.",
            () -> Views.render(model)),
        new Entry(
            "Diagram",
            "Each box is a compartment, and each arrow a flow with its rate. An arrow with a free"
                + " end brings members in or takes them out, as births and deaths do.",
            () -> Views.render(Diagram.of(model))),
        new Entry(
            "Positivity",
            "A population cannot be negative. A face is the set of states in which one compartment"
                + " is empty, and there its rate of change must be 0 or more.",
            () -> Views.render(new Positivity(model))),
        new Entry(
            "Bound",
            "Adding the equations cancels the flows between compartments. What is left, the"
                + " arrivals and the losses, limits how large the total N can become.",
            this::bound),
        new Entry(
            "Basic reproduction number",
            "R0 is the number of new cases that one case causes while nearly everyone is"
                + " susceptible. It says whether a few cases can start an outbreak.",
            () -> Views.render(new ReproductionNumber(model))),
        new Entry(
            "Equilibria",
            "At an equilibrium every rate of change is 0, so the compartments keep their sizes. It"
                + " is disease-free if no one is infected, and endemic if the infection stays.",
            () -> Rendering.of(EquilibriumPages.values(equilibria()), equilibria())),
        new Entry(
            "Stability",
            "An equilibrium is stable if a small disturbance dies away. The test uses the Jacobian,"
                + " the matrix of each rate's slopes there. Its eigenvalues say how disturbances"
                + " grow or shrink.",
            this::stability),
        new Entry(
            "Sensitivity",
            "The longest bars are the parameters that move R0 most. They are the ones to measure"
                + " well, and the first to consider for an intervention.",
            () -> Views.render(new Sensitivity(model))),
        new Entry(
            "Runs at several orders",
            "The same model is solved from the same initial values, and only the order changes."
                + " Compare the height and the time of any peak, and how fast the curves settle.",
            this::runs),
        new Entry(
            "Derivations",
            "The same results in symbols, as a paper derives them. They hold for other values of"
                + " the parameters too.",
            () -> {
              Derivation derivation = new Derivation(model);
              return Rendering.of(DerivationPage.within(derivation), derivation);
            }));
  }

  private Trajectory run() {
    if (run == null) {
      run = new Trajectory(model, end);
    }
    return run;
  }

  private Equilibria equilibria() {
    if (equilibria == null) {
      equilibria = new Equilibria(model);
    }
    return equilibria;
  }

  /** One for each population. The part is left out only if none has one. */
  private Rendering bound() {
    List<List<String>> populations = Populations.of(model);
    Page page = new Page();
    List<String> lines = new ArrayList<>();
    List<NoAnswerException> refusals = new ArrayList<>();
    for (List<String> members : populations.stream().limit(MOST_POPULATIONS).toList()) {
      String heading =
          "The total of " + Suggestions.list(members.stream().map(Names::pretty).toList());
      if (populations.size() > 1) {
        page.heading(heading);
      }
      try {
        PopulationBound bound = new PopulationBound(model, members.toArray(String[]::new));
        BoundedRun bounded = new BoundedRun(run(), bound);
        page.include(Views.render(bounded).page());
        lines.add(bounded.toString());
      } catch (NoAnswerException refusal) {
        refusals.add(refusal);
        page.text(String.valueOf(refusal.getMessage()));
        lines.add(heading + ": " + refusal.getMessage());
      }
    }
    if (refusals.size() == lines.size()) {
      throw refusals.get(0);
    }
    if (populations.size() > MOST_POPULATIONS) {
      lines.add(
          "These are the first %s of %s totals.".formatted(MOST_POPULATIONS, populations.size()));
      page.text(lines.get(lines.size() - 1));
    }
    return Rendering.of(page, String.join("\n", lines));
  }

  /** Why the highest value is no peak, or nothing if it is one. A level curve's top is noise. */
  private static String noPeak(Trajectory run, Peak top) {
    double level = top.value() - LEVEL * Math.abs(top.value());
    if (run.at(top.of(), 0) >= level) {
      return "no peak: highest at the start";
    }
    return run.at(top.of(), run.end()) >= level ? "no peak: highest at the end" : "";
  }

  private Rendering stability() {
    Equilibria states = equilibria;
    if (states == null) {
      throw new NoAnswerException("There is no equilibrium to test, for the reason above.");
    }
    List<String> names = EquilibriumPages.names(states);
    Page page = new Page();
    List<String> lines = new ArrayList<>();
    for (int k = 0; k < states.size(); k++) {
      var stability = states.get(k).stability();
      page.paragraph(Text.ofBold(names.get(k) + ".").plain(" " + stability.explanation()));
      if (k < MOST_STATES) {
        page.include(EquilibriumPages.eigenvalues(stability));
      }
      lines.add(names.get(k) + ". " + stability.explanation());
    }
    return Rendering.of(page, String.join("\n", lines));
  }

  /** An order at which the model has no solution is left out, with the reason. */
  private Rendering runs() {
    List<Trajectory> runs = new ArrayList<>();
    List<String> failures = new ArrayList<>();
    List<Double> own =
        model.derivative().hasOneOrder() ? List.of(model.derivative().order()) : List.of();
    for (double order :
        Stream.concat(ORDERS.stream(), own.stream())
            .distinct()
            .sorted(Comparator.reverseOrder())
            .toList()) {
      attempt(
          "order " + Numbers.format(order),
          () -> own.contains(order) ? run() : new Trajectory(model.withOrder(order), end),
          runs,
          failures);
    }
    if (own.isEmpty()) {
      attempt("the model's own orders", this::run, runs, failures);
    }
    if (runs.isEmpty()) {
      throw new NoAnswerException(failures.get(0));
    }
    String watched = Labels.watched(model);
    String name = Names.pretty(watched);
    String unit = model.timeUnit().plural();
    List<List<Text>> rows = new ArrayList<>();
    List<String> lines = new ArrayList<>();
    for (Trajectory each : runs) {
      Peak peak = each.peak(watched);
      String none = noPeak(each, peak);
      String order =
          each.model().derivative().hasOneOrder()
              ? Numbers.format(each.model().derivative().order())
              : "unequal";
      rows.add(
          Stream.of(
                  order,
                  Numbers.format(peak.value(), 5),
                  none.isEmpty() ? Numbers.format(peak.time(), 4) : none,
                  Numbers.format(each.at(watched, end), 5))
              .map(Text::of)
              .toList());
      lines.add(
          "Order "
              + order
              + ": "
              + (none.isEmpty()
                  ? peak
                  : watched + " has " + none + ", with " + Numbers.format(peak.value()))
              + ".");
    }
    lines.addAll(failures);
    Page page =
        new Page()
            .chart(RunPlots.of(runs).grid)
            .table(
                List.of(
                    "Order",
                    "Highest " + name,
                    "Its time (" + unit + ")",
                    name + " at t = " + Numbers.format(end)),
                rows);
    failures.forEach(page::text);
    return Rendering.of(page, String.join("\n", lines));
  }

  private static void attempt(
      String orders, Supplier<Trajectory> solve, List<Trajectory> runs, List<String> failures) {
    try {
      runs.add(solve.get());
    } catch (NoAnswerException | IllegalArgumentException refusal) {
      failures.add("There is no run at " + orders + ". " + refusal.getMessage());
    }
  }
}

package org.fracepi.view.internal.results;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.analysis.Prcc;
import org.fracepi.analysis.R0Formula;
import org.fracepi.analysis.ReproductionNumber;
import org.fracepi.analysis.Sensitivity;
import org.fracepi.analysis.internal.nextgeneration.NamedSums;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Names;
import org.fracepi.expression.Printer;
import org.fracepi.model.Flow;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;
import org.fracepi.view.Rendering;
import org.fracepi.view.internal.Groups;
import org.fracepi.view.internal.Labels;
import org.fracepi.view.internal.Populations;
import org.fracepi.view.internal.chart.HeatMap;
import org.fracepi.view.internal.page.Page;
import org.fracepi.view.internal.page.Text;
import tech.tablesaw.api.Table;

/** R0 and its sensitivity as mathematics and tables, each with what it means. */
public final class R0Pages {
  private static final int MOST_MATRIX_ROWS = 16;

  /** With groups, formulas and the matrices F and V are shown up to this many infected entries. */
  private static final int MOST_WRITTEN_OUT = 4;

  private R0Pages() {}

  public static Rendering r0(ReproductionNumber r0) {
    Model model = r0.model();
    UnaryOperator<String> plain = Labels.latex(model);
    UnaryOperator<String> atRest =
        name ->
            model.compartments().contains(name)
                ? "{" + plain.apply(name) + "}^{\\mathrm{df}}"
                : plain.apply(name);
    boolean brief = !model.groups().isEmpty() && model.infected().size() > MOST_WRITTEN_OUT;
    Optional<R0Formula> formula = brief ? Optional.empty() : r0.formula();
    Map<String, Expr> routes = formula.map(R0Formula::routes).orElse(Map.of());
    NamedSums sums =
        new NamedSums(formula.map(R0Formula::whole).orElse(new Expr.Num(0)), model::declares);
    String value = Printer.latex(r0.value(), 7);
    Page page = new Page();
    StringBuilder text = new StringBuilder("R0 = " + Numbers.format(r0.value(), 7));
    if (routes.size() > 1) {
      List<String> lines = new ArrayList<>();
      routes.forEach(
          (name, route) -> {
            lines.add(
                (lines.isEmpty() ? "\\mathcal{R}_0 = {}" : "+ {}")
                    + "& "
                    + Printer.latex(sums.shortened(route), atRest)
                    + " && \\text{from } "
                    + plain.apply(name)
                    + "\\text{: } "
                    + Printer.latex(r0.route(name), 6));
            text.append(", from ").append(name).append(' ').append(Numbers.format(r0.route(name)));
          });
      page.math(
          "\\begin{aligned}"
              + String.join(" \\\\ ", lines)
              + " \\\\ = {}& "
              + value
              + "\\end{aligned}");
    } else {
      page.math(
          "\\mathcal{R}_0 = "
              + formula
                  .map(found -> Printer.latex(sums.shortened(found.whole()), atRest))
                  .orElse("\\rho(" + letter(model, "F") + letter(model, "V") + "^{-1})")
              + " = "
              + value);
    }
    formula.ifPresent(found -> text.append("\nR0 = ").append(found));
    if (!sums.definitions().isEmpty()) {
      List<Text> definitions = new ArrayList<>();
      sums.definitions()
          .forEach(
              (name, sum) ->
                  definitions.add(
                      Text.ofMath(plain.apply(name) + " = " + Printer.latex(sum, atRest))));
      page.paragraph(Text.of("Here ").then(Text.join(", ", definitions)).plain("."));
    }
    List<String> warnings = r0.warnings();
    warnings.forEach(warning -> text.append("\nWarning: ").append(warning));
    page.text(
        meaning(r0)
            + ", so "
            + (Math.abs(r0.value() - 1) < 1e-9
                ? "the model sits on the threshold."
                : r0.value() > 1 ? "a small outbreak grows." : "a small outbreak dies out.")
            + (formula.isEmpty() && model.groups().isEmpty()
                ? " The model has no short formula, so this is the spectral radius, computed"
                    + " numerically."
                : ""));
    page.warnings(warnings);
    if (!model.groups().isEmpty()) {
      explainGroups(page, r0, text);
    }
    if (brief) {
      explainBriefly(page, r0);
    } else {
      explainSplit(page, r0, formula, atRest);
    }
    return Rendering.of(page, text);
  }

  /** Where infection must pass through other populations, R0 is a root of what a round causes. */
  private static String meaning(ReproductionNumber r0) {
    List<List<String>> populations = Populations.of(r0.model());
    int[] home =
        r0.model().infected().stream()
            .map(Names::array)
            .mapToInt(
                name ->
                    IntStream.range(0, populations.size())
                        .filter(k -> populations.get(k).contains(name))
                        .findFirst()
                        .orElseThrow())
            .toArray();
    SortedMap<Integer, Set<Integer>> infects = new TreeMap<>();
    double[][] matrix = r0.matrixF();
    for (int i = 0; i < home.length; i++) {
      for (int j = 0; j < home.length; j++) {
        if (matrix[i][j] != 0) {
          infects.computeIfAbsent(home[j], source -> new TreeSet<>()).add(home[i]);
        }
      }
    }
    String value = Numbers.format(r0.value(), 3);
    int steps = infects.size();
    if (steps < 2 || !isOneRound(infects)) {
      boolean mixed = infects.values().stream().flatMap(Set::stream).distinct().count() > 1;
      return mixed
          ? "Counted over all populations, each generation of early cases is "
              + value
              + " times the one before"
          : "Each early case causes " + value + " new ones";
    }
    String round = Numbers.format(Math.pow(r0.value(), steps), 3);
    List<String> people = populations.get(infects.firstKey()).stream().map(Names::pretty).toList();
    return ("Infection returns to a population only after %s steps, through %s, and R0 = %s is the"
            + " average factor of one step: the %s of %s. One early case in the population of %s"
            + " leads to %s new ones there")
        .formatted(
            steps,
            steps == 2 ? "the other" : "the others",
            value,
            steps == 2 ? "square root" : steps == 3 ? "cube root" : steps + "th root",
            round,
            Suggestions.list(people),
            round);
  }

  /** Whether each population infects just one other, in a single ring. */
  private static boolean isOneRound(SortedMap<Integer, Set<Integer>> infects) {
    Set<Integer> seen = new TreeSet<>();
    int at = infects.firstKey();
    while (infects.getOrDefault(at, Set.of()).size() == 1 && seen.add(at)) {
      at = infects.getOrDefault(at, Set.of()).iterator().next();
    }
    return at == infects.firstKey() && seen.size() == infects.size();
  }

  /** A matrix's letter, in bold if the model has a name like it. */
  private static String letter(Model model, String name) {
    return model.declares(name) ? "\\mathbf{" + name + "}" : name;
  }

  private static void explainGroups(Page page, ReproductionNumber r0, StringBuilder text) {
    List<String> kinds = r0.kindsOfCase();
    double[][] matrix = r0.nextGenerationMatrix();
    page.text(
            "R0 is the largest eigenvalue of the next-generation matrix. Each column holds the"
                + " cases that one case of its group causes, in each group.")
        .picture(
            HeatMap.draw(
                "Next-generation matrix: new cases per case",
                "group of the new cases",
                kinds,
                "group of the case that causes them",
                kinds,
                matrix));
    List<List<Text>> rows = new ArrayList<>();
    try {
      for (int j = 0; j < kinds.size(); j++) {
        int column = j;
        String kind = kinds.get(j);
        rows.add(
            Stream.of(
                    kind,
                    Numbers.format(Arrays.stream(matrix).mapToDouble(row -> row[column]).sum(), 4),
                    percent(r0.share(kind)),
                    percent(r0.shareOfCases(kind)))
                .map(Text::of)
                .toList());
      }
    } catch (NoAnswerException noShares) {
      page.text(String.valueOf(noShares.getMessage()));
      return;
    }
    text.append("\nShares of R0: ")
        .append(
            Suggestions.list(
                kinds.stream().map(kind -> kind + " " + percent(r0.share(kind))).toList()));
    page.table(
            List.of("Group", "Cases caused by one case", "Share of R0", "Share of early cases"),
            rows)
        .text(
            "A group's share of R0 says where to act: if its cases infect 1% fewer, R0 falls by"
                + " that share of 1%.");
  }

  private static String percent(double share) {
    return Numbers.format(100 * share, 3) + "%";
  }

  /** Entry by entry, the split would fill pages. */
  private static void explainBriefly(Page page, ReproductionNumber r0) {
    Model model = r0.model();
    Map<String, Double> totals = new LinkedHashMap<>();
    model
        .compartments()
        .forEach(name -> totals.merge(Names.array(name), r0.diseaseFree(name), Double::sum));
    page.text(
        "It is taken at the disease-free state, whose totals are %s. The new infections are those into %s."
            .formatted(
                Suggestions.list(
                    totals.entrySet().stream()
                        .map(
                            total ->
                                Names.pretty(total.getKey())
                                    + " = "
                                    + Numbers.format(total.getValue(), 7))
                        .toList()),
                Suggestions.list(
                    Groups.totals(r0.newInfections().stream().map(Flow::to).toList()).stream()
                        .map(Names::pretty)
                        .toList())));
  }

  private static void explainSplit(
      Page page, ReproductionNumber r0, Optional<R0Formula> formula, UnaryOperator<String> atRest) {
    Model model = r0.model();
    UnaryOperator<String> plain = Labels.latex(model);
    List<Text> state =
        model.compartments().stream()
            .filter(name -> r0.diseaseFree(name) != 0)
            .limit(20)
            .map(
                name ->
                    Text.ofMath(
                        atRest.apply(name)
                            + " = "
                            + formula
                                .map(found -> found.diseaseFree().get(name))
                                .map(found -> Printer.latex(found, atRest) + " = ")
                                .orElse("")
                            + Printer.latex(r0.diseaseFree(name), 7)))
            .toList();
    page.paragraph(
        Text.of(
                state.isEmpty()
                    ? "It is taken at the disease-free state, where every compartment is 0"
                    : "It is taken at the disease-free state, marked df: ")
            .then(Text.join(", ", state))
            .plain(
                r0.usesInitialValues()
                    ? ", which is the initial population without the infected."
                    : "."));
    List<Text> counted =
        r0.newInfections().stream()
            .limit(20)
            .map(
                flow ->
                    Text.ofMath(Printer.latex(flow.rate(), plain))
                        .plain(" into ")
                        .math(plain.apply(flow.to())))
            .toList();
    page.paragraph(
        Text.of("Counted as new infections: ")
            .then(Text.join("; ", counted))
            .plain(
                model.incidence().isEmpty()
                    ? ". If your paper counts others, say so in an incidence line."
                    : "."));
    if (model.infected().size() <= MOST_MATRIX_ROWS) {
      page.paragraph(
          Text.of("They make the matrix F, and all other changes make the matrix V, for ")
              .math(model.infected().stream().map(plain).collect(Collectors.joining(", ")))
              .plain(":"));
      page.math(
              letter(model, "F")
                  + " = "
                  + matrix(formula.map(R0Formula::matrixF).orElse(literals(r0.matrixF())), atRest))
          .math(
              letter(model, "V")
                  + " = "
                  + matrix(formula.map(R0Formula::matrixV).orElse(literals(r0.matrixV())), atRest));
    }
  }

  public static Page sensitivity(Sensitivity sensitivity) {
    Table table = sensitivity.table();
    if (table.isEmpty()) {
      return new Page()
          .text(
              "The model has no parameters, so there are no indices. Name its rates under"
                  + " parameters.");
    }
    double strongest = table.doubleColumn("index").get(0);
    Optional<String> array =
        IntStream.range(0, table.rowCount())
            .filter(table.doubleColumn("value")::isMissing)
            .mapToObj(row -> table.getString(row, 0))
            .findFirst();
    return new Page()
        .chart(R0Plots.bars(table, "sensitivity index of R₀", 0).grid)
        .table(table)
        .text(
            "An index is the percentage change in R0 for 1% more of the parameter: 1% more "
                + Names.pretty(table.getString(0, 0))
                + (strongest < 0 ? " lowers" : " raises")
                + " R0 by "
                + Numbers.format(Math.abs(strongest), 3)
                + "%."
                + array
                    .map(
                        name ->
                            " An array has one index, for all its entries scaled together: table(\""
                                + name
                                + "\") lists them one by one.")
                    .orElse(""))
        .warnings(sensitivity.warnings());
  }

  public static Page prcc(Prcc prcc) {
    Table table = prcc.table();
    List<List<Text>> rows =
        table.stream()
            .map(
                row ->
                    Stream.of(
                            row.getString(0),
                            row.getString(1),
                            String.format(Locale.ROOT, "%+.3f", row.getDouble(2)),
                            row.getDouble(3) < 1e-10
                                ? "below 1e-10"
                                : Numbers.format(row.getDouble(3), 2))
                        .map(Text::of)
                        .toList())
            .toList();
    return new Page()
        .chart(R0Plots.bars(table, "partial rank correlation with " + prcc.output(), 1).grid)
        .table(table.columnNames(), rows)
        .text(
            "A coefficient near +1 or −1 means that "
                + prcc.output()
                + " steadily rises or falls with the parameter over its range, once the others are"
                + " allowed for. A p-value above 0.05 means that no effect was seen.");
  }

  private static List<List<Expr>> literals(double[][] matrix) {
    return Arrays.stream(matrix)
        .map(
            row ->
                Arrays.stream(row)
                    .<Expr>mapToObj(
                        entry -> new Expr.Num(Double.parseDouble(Numbers.format(entry, 5))))
                    .toList())
        .toList();
  }

  private static String matrix(List<List<Expr>> rows, UnaryOperator<String> names) {
    return rows.stream()
        .map(
            row ->
                row.stream()
                    .map(entry -> Printer.latex(entry, names))
                    .collect(Collectors.joining(" & ")))
        .collect(Collectors.joining(" \\\\ ", "\\begin{pmatrix}", "\\end{pmatrix}"));
  }
}

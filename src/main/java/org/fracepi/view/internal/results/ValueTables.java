package org.fracepi.view.internal.results;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.expression.Names;
import org.fracepi.expression.Printer;
import org.fracepi.model.Model;
import org.fracepi.model.Range;
import org.fracepi.support.Numbers;
import org.fracepi.view.MatrixPlots;
import org.fracepi.view.internal.Groups;
import org.fracepi.view.internal.Labels;
import org.fracepi.view.internal.page.Page;
import org.fracepi.view.internal.page.Part;
import org.fracepi.view.internal.page.Text;

/** A model's values: a row for each name, then its vectors by group, then its matrices. */
public final class ValueTables {
  /** Up to this many groups a vector fits in its row, and a matrix is written out. */
  private static final int FEW_GROUPS = 6;

  private static final List<String> HEADINGS =
      List.of("Symbol", "Name", "Value", "Range", "Meaning");

  private final Model model;
  private final List<String> compartments;
  private final UnaryOperator<String> latex;
  private final boolean few;

  private ValueTables(Model model) {
    this.model = model;
    compartments = Groups.totals(model.compartments());
    latex = Labels.latex(model);
    few = model.groups().size() <= FEW_GROUPS;
  }

  public static Page of(Model model) {
    return new ValueTables(model).page();
  }

  private Page page() {
    List<String> names =
        Stream.concat(Groups.totals(model.parameters()).stream(), compartments.stream()).toList();
    List<List<Text>> rows = names.stream().map(this::row).toList();
    List<Integer> filled =
        IntStream.range(0, HEADINGS.size())
            .filter(column -> rows.stream().anyMatch(row -> !row.get(column).isEmpty()))
            .boxed()
            .toList();
    Page page =
        new Page()
            .table(
                filled.stream().map(HEADINGS::get).toList(),
                rows.stream().map(row -> filled.stream().map(row::get).toList()).toList());
    List<String> vectors = uneven(names, 1);
    if (!few && !vectors.isEmpty()) {
      page.add(byGroup(vectors));
    }
    for (String name : uneven(names, 2)) {
      if (few) {
        page.math(latex.apply(name) + " = " + matrix(model.matrix(name)));
      } else {
        page.picture(MatrixPlots.of(model, name).drawing);
      }
    }
    return page;
  }

  private List<Text> row(String name) {
    return List.of(
        symbol(name),
        Text.ofCode(name),
        Text.of(value(name)),
        Text.of(model.range(name).map(Range::toString).orElse("")),
        Text.of(model.description(name)));
  }

  private Text symbol(String name) {
    List<String> indices = List.of("a", "b", "c").subList(0, Math.min(3, model.rank(name)));
    return Text.ofMath(
        latex.apply(Names.entry(name, indices)) + (compartments.contains(name) ? "(0)" : ""));
  }

  private String value(String name) {
    double[] values = model.vector(name);
    int rank = model.rank(name);
    if (isEven(values)) {
      return Numbers.format(values[0], 7)
          + (rank == 0 ? "" : rank == 1 ? " in each group" : " in each entry");
    }
    var all = Arrays.stream(values).summaryStatistics();
    return rank == 1 && few
        ? Arrays.stream(values)
            .mapToObj(value -> Numbers.format(value, 7))
            .collect(Collectors.joining(", "))
        : "from " + Numbers.format(all.getMin(), 4) + " to " + Numbers.format(all.getMax(), 4);
  }

  /** The arrays of a rank whose entries differ. A matrix of compartments is left to its row. */
  private List<String> uneven(List<String> names, int rank) {
    return names.stream()
        .filter(name -> model.rank(name) == rank && !isEven(model.vector(name)))
        .filter(name -> rank == 1 || !compartments.contains(name))
        .toList();
  }

  private static boolean isEven(double[] values) {
    return Arrays.stream(values).allMatch(value -> value == values[0]);
  }

  private Part byGroup(List<String> vectors) {
    List<double[]> columns = vectors.stream().map(model::vector).toList();
    return new Part.TextTable(
        Stream.concat(Stream.of(Text.of("Group")), vectors.stream().map(this::symbol)).toList(),
        IntStream.range(0, model.groups().size())
            .mapToObj(
                k ->
                    Stream.concat(
                            Stream.of(model.groups().get(k)),
                            columns.stream().map(column -> Numbers.format(column[k], 7)))
                        .map(Text::of)
                        .toList())
            .toList());
  }

  public static String matrix(double[][] rows) {
    return Arrays.stream(rows)
        .map(
            row ->
                Arrays.stream(row)
                    .mapToObj(entry -> Printer.latex(entry, 5))
                    .collect(Collectors.joining(" & ")))
        .collect(Collectors.joining(" \\\\ ", "\\begin{pmatrix}", "\\end{pmatrix}"));
  }
}

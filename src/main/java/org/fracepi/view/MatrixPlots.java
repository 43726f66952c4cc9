package org.fracepi.view;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.expression.Names;
import org.fracepi.model.Model;
import org.fracepi.support.Numbers;
import org.fracepi.view.internal.Labels;
import org.fracepi.view.internal.chart.HeatMap;
import org.fracepi.view.internal.page.Page;
import org.fracepi.view.internal.page.Text;

/**
 * Matrices and vectors as heat maps.
 *
 * @hidden
 */
public final class MatrixPlots {
  /** Up to this many rows and columns, the numbers are listed too. */
  private static final int MOST_LISTED = 8;

  private MatrixPlots() {}

  /** Returns a heat map of a model's matrix or vector, labelled with its groups. */
  public static Picture of(Model model, String name) {
    if (!model.declares(name)
        || model.rank(name) == 0
        || model.compartments().contains(model.entries(name).get(0))) {
      List<String> arrays =
          model.arrays().stream()
              .filter(array -> !model.compartments().contains(model.entries(array).get(0)))
              .toList();
      throw new IllegalArgumentException(
          "'%s' is no matrix or vector of parameters%s. To draw a curve, run the model first, as in plot(simulate(m, 300), \"%s\")."
              .formatted(
                  name,
                  arrays.isEmpty() ? "" : " (the model has " + String.join(", ", arrays) + ")",
                  name));
    }
    List<String> groups = model.groups();
    String title = Labels.title(model, name);
    String array = Names.pretty(Names.plain(name));
    return new Picture(
        model.rank(name) == 1
            ? HeatMap.draw(
                title, "", List.of(array), "group", groups, new double[][] {model.vector(name)})
            : HeatMap.draw(
                title,
                "group a in " + array + "[a, b]",
                groups,
                "group b",
                groups,
                model.matrix(name)));
  }

  /** Returns a heat map of any matrix, with its rows and columns numbered from 0 as in Java. */
  public static Picture of(double[][] matrix) {
    if (!isRectangle(matrix)) {
      throw new IllegalArgumentException(
          "The matrix is empty, or its rows differ in length. Give each row the same number of"
              + " values, at least one.");
    }
    return new Picture(
        HeatMap.draw(
            "", "row", numbers(matrix.length), "column", numbers(matrix[0].length), matrix));
  }

  static Rendering render(double[][] matrix) {
    if (!isRectangle(matrix)) {
      return Views.render(text(matrix));
    }
    Page page = new Page().picture(of(matrix).drawing);
    boolean rounded =
        Arrays.stream(matrix)
            .flatMapToDouble(Arrays::stream)
            .anyMatch(value -> !Numbers.format(value, 3).equals(Numbers.format(value, 7)));
    if (rounded && Math.max(matrix.length, matrix[0].length) <= MOST_LISTED) {
      page.table(
          Stream.concat(Stream.of("row"), numbers(matrix[0].length).stream()).toList(),
          IntStream.range(0, matrix.length)
              .mapToObj(
                  i ->
                      Stream.concat(
                              Stream.of(String.valueOf(i)),
                              Arrays.stream(matrix[i]).mapToObj(value -> Numbers.format(value, 7)))
                          .map(Text::of)
                          .toList())
              .toList());
    }
    return Rendering.of(page, text(matrix));
  }

  private static String text(double[][] matrix) {
    int most = 2000;
    StringBuilder text = new StringBuilder("[");
    for (int i = 0; i < matrix.length && text.length() <= most; i++) {
      text.append(i == 0 ? "" : ", ").append(Arrays.toString(matrix[i]));
    }
    return text.length() > most ? text.substring(0, most) + "…" : text + "]";
  }

  private static boolean isRectangle(double[][] matrix) {
    return matrix.length > 0
        && Arrays.stream(matrix)
            .allMatch(row -> row != null && row.length > 0 && row.length == matrix[0].length);
  }

  private static List<String> numbers(int count) {
    return IntStream.range(0, count).mapToObj(String::valueOf).toList();
  }
}

package org.fracepi.analysis;

import static org.fracepi.expression.Algebra.FORMS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.fracepi.analysis.internal.nextgeneration.NamedSums;
import org.fracepi.analysis.internal.symbolic.Symbolic;
import org.fracepi.expression.Algebra.Form;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Formulas;
import org.fracepi.expression.Operator;
import org.fracepi.expression.Printer;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.internal.linear.Matrices;

/**
 * R0 in symbols, in which a compartment's name stands for its disease-free value. Every formula is
 * checked against the computed number before it is given out.
 *
 * @param matrixF the matrix of new infections
 * @param matrixV the matrix of transitions
 * @param whole R0
 * @param routes its terms, by the compartment that infects; empty where R0 is no such sum
 * @param diseaseFree the disease-free values, where they have a formula
 */
public record R0Formula(
    List<List<Expr>> matrixF,
    List<List<Expr>> matrixV,
    Expr whole,
    Map<String, Expr> routes,
    Map<String, Expr> diseaseFree) {
  private static final int MOST_INFECTED = 16;
  private static final int MOST_READABLE_LENGTH = 1500;
  private static final int MOST_UNABBREVIATED_LENGTH = 100;

  static Optional<R0Formula> derive(ReproductionNumber r0) {
    try {
      return r0.model.infected().size() > MOST_INFECTED
          ? Optional.empty()
          : build(r0)
              .filter(formula -> formula.toString().length() < MOST_READABLE_LENGTH)
              .filter(formula -> formula.agreesWith(r0));
    } catch (NoAnswerException tooLarge) {
      return Optional.empty();
    }
  }

  private boolean agreesWith(ReproductionNumber r0) {
    return !whole.names().contains(Expr.TIME)
        && agrees(r0, whole, r0.value(), 0)
        && agrees(r0, matrixF, r0.matrices.infections)
        && agrees(r0, matrixV, r0.matrices.transitions)
        && routes.entrySet().stream()
            .allMatch(each -> agrees(r0, each.getValue(), r0.partFrom(each.getKey()), r0.value()));
  }

  static boolean hasRankOne(double[][] matrix) {
    double[] first =
        Arrays.stream(matrix).max(Comparator.comparingDouble(Numbers::largest)).orElseThrow();
    double size = Numbers.largest(first);
    return Arrays.stream(matrix)
        .allMatch(
            row ->
                IntStream.range(0, row.length)
                    .allMatch(
                        j ->
                            Math.abs(row[j] * size - first[j] * Numbers.largest(row))
                                <= 1e-12 * row[j] * size));
  }

  private static Optional<R0Formula> build(ReproductionNumber r0) {
    Model model = r0.model;
    int size = model.infected().size();
    Formulas rows = r0.infections.counted.formulas();
    // The time can stand in rates that do not change, as under an amplitude of 0.
    boolean hasTime = model.equations().inputs().contains(Expr.TIME);
    Function<String, Form> point =
        name ->
            (model.compartments().contains(name) || (hasTime && model.parameters().contains(name)))
                    && valueAtRest(r0, name) == 0
                ? Symbolic.ZERO
                : FORMS.symbol(name);
    Form[][] both = Symbolic.jacobianAtRest(rows, model.infected(), point);
    Arrays.stream(both).forEach(row -> Arrays.setAll(row, j -> Symbolic.tidy(row[j])));
    Form[][] f = Arrays.copyOf(both, size);
    Form[][] v = Arrays.copyOfRange(both, size, 2 * size);
    int[] entries =
        IntStream.range(0, size).filter(i -> !Arrays.stream(f[i]).allMatch(Form::isZero)).toArray();
    // stays[e][j] is the time spent in j by someone who is infected into entry e.
    Form[][] stays =
        Arrays.stream(entries)
            .mapToObj(
                e ->
                    Symbolic.solve(
                        v,
                        IntStream.range(0, size)
                            .mapToObj(i -> FORMS.constant(i == e ? 1 : 0))
                            .toArray(Form[]::new)))
            .toArray(Form[][]::new);
    Map<String, Expr> routes = new LinkedHashMap<>();
    Optional<Expr> whole;
    if (isRankOne(f)) {
      for (int j = 0; j < size; j++) {
        int from = j;
        Form route =
            Symbolic.sum(
                IntStream.range(0, entries.length)
                    .mapToObj(e -> Symbolic.times(f[entries[e]][from], stays[e][from])));
        if (!route.isZero()) {
          routes.put(model.infected().get(j), FORMS.factor(Symbolic.tidy(route)).toExpr());
        }
      }
      whole = Optional.of(Expr.sum(List.copyOf(routes.values())));
    } else {
      whole =
          radius(
              Arrays.stream(entries)
                  .mapToObj(
                      i ->
                          Arrays.stream(stays)
                              .map(
                                  stay ->
                                      Symbolic.sum(
                                          IntStream.range(0, size)
                                              .mapToObj(j -> Symbolic.times(f[i][j], stay[j]))))
                              .toArray(Form[]::new))
                  .toArray(Form[][]::new));
    }
    return whole.map(
        formula ->
            new R0Formula(
                written(f),
                written(v),
                formula,
                Collections.unmodifiableMap(routes),
                restState(r0, point)));
  }

  /** The spectral radius, if each independent block has rank one or two. */
  private static Optional<Expr> radius(Form[][] k) {
    List<Expr> radii = new ArrayList<>();
    for (int[] block : Matrices.blocks(k.length, (i, j) -> !k[i][j].isZero())) {
      Form[][] part =
          Arrays.stream(block)
              .mapToObj(
                  i ->
                      Arrays.stream(block)
                          .mapToObj(j -> Symbolic.tidy(k[i][j]))
                          .toArray(Form[]::new))
              .toArray(Form[][]::new);
      Form trace = Symbolic.sum(Arrays.stream(block).mapToObj(i -> k[i][i]));
      if (isRankOne(part)) {
        if (!trace.isZero()) {
          radii.add(Symbolic.tidy(trace).toExpr());
        }
      } else if (block.length == 2 || hasRankTwo(part)) {
        radii.add(largerRoot(part, trace).toExpr());
      } else {
        return Optional.empty();
      }
    }
    return Optional.of(radii.size() > 1 ? new Expr.Call(Operator.MAX, radii) : Expr.sum(radii));
  }

  /** Of λ² − trace·λ + the sum of the principal minors of two rows. */
  private static Form largerRoot(Form[][] k, Form trace) {
    Form half = FORMS.constant(0.5);
    Form middle = Symbolic.times(half, k.length == 2 ? Symbolic.minus(k[0][0], k[1][1]) : trace);
    List<Form> square = new ArrayList<>(List.of(Symbolic.times(middle, middle)));
    for (int i = 0; i < k.length; i++) {
      for (int j = 0; j < i; j++) {
        Form across = Symbolic.times(k[j][i], k[i][j]);
        if (k.length == 2) {
          square.add(across);
        } else if (!isRankOne(new Form[][] {{k[i][i], k[i][j]}, {k[j][i], k[j][j]}})) {
          square.add(Symbolic.minus(across, Symbolic.times(k[i][i], k[j][j])));
        }
      }
    }
    Form sum = Symbolic.sum(square.stream());
    Form root = FORMS.apply(Operator.SQRT, trace.isZero() ? FORMS.factor(sum) : sum);
    return Symbolic.sum(Stream.of(Symbolic.times(half, trace), root));
  }

  private static boolean hasRankTwo(Form[][] matrix) {
    double[][] numbers = atArbitraryValues(matrix);
    return Matrices.isFinite(numbers)
        && new SingularValueDecomposition(new Array2DRowRealMatrix(numbers, false)).getRank() <= 2;
  }

  /** Solves the disease-free equations as if linear, and keeps what turns out right. */
  private static Map<String, Expr> restState(ReproductionNumber r0, Function<String, Form> point) {
    Model model = r0.model;
    List<String> occupied =
        model.compartments().stream().filter(name -> r0.diseaseFree(name) != 0).toList();
    Map<String, Expr> found = new LinkedHashMap<>();
    if (r0.diseaseFree.equations.laws.isEmpty() && occupied.size() <= 6) {
      Formulas rates =
          model
              .equations()
              .with(
                  occupied.stream()
                      .map(name -> model.equations().results().get(model.indexOf(name)))
                      .toList());
      Function<String, Form> empty =
          name -> occupied.contains(name) ? Symbolic.ZERO : FORMS.symbol(name);
      Formulas simplified =
          new Formulas(
              Map.of(),
              rates.evaluate(FORMS, point).stream()
                  .map(rate -> Expr.call(Operator.NEGATE, rate.toExpr()))
                  .toList());
      Form[] values =
          Symbolic.solve(
              Symbolic.jacobianAtRest(simplified, occupied, empty),
              simplified.evaluate(FORMS, empty).stream()
                  .map(rate -> FORMS.apply(Operator.NEGATE, rate))
                  .toArray(Form[]::new));
      for (int i = 0; i < values.length; i++) {
        Expr value = Symbolic.tidy(values[i]).toExpr();
        if (agrees(r0, value, r0.diseaseFree(occupied.get(i)), 0)) {
          found.put(occupied.get(i), value);
        }
      }
    }
    return Collections.unmodifiableMap(found);
  }

  private static boolean isRankOne(Form[][] matrix) {
    return hasRankOne(
        Arrays.stream(atArbitraryValues(matrix))
            .map(row -> Arrays.stream(row).map(Math::abs).toArray())
            .toArray(double[][]::new));
  }

  /** A rank is judged so, in order that a coincidence in the model's own values does not count. */
  private static double[][] atArbitraryValues(Form[][] matrix) {
    Function<String, Double> arbitrary =
        name -> 0.05 + 0.2 * new SplittableRandom(name.hashCode()).nextDouble();
    return Arrays.stream(matrix)
        .map(
            row ->
                Arrays.stream(row)
                    .mapToDouble(entry -> entry.toExpr().evaluate(Arithmetic.REAL, arbitrary))
                    .toArray())
        .toArray(double[][]::new);
  }

  private static boolean agrees(ReproductionNumber r0, List<List<Expr>> rows, double[][] numbers) {
    for (int i = 0; i < numbers.length; i++) {
      for (int j = 0; j < numbers.length; j++) {
        if (!agrees(r0, rows.get(i).get(j), numbers[i][j], Numbers.largest(numbers[i]))) {
          return false;
        }
      }
    }
    return true;
  }

  /** To nine digits of the expected value, or of a whole that it is part of. */
  private static boolean agrees(ReproductionNumber r0, Expr formula, double expected, double of) {
    double value = formula.evaluate(Arithmetic.REAL, name -> valueAtRest(r0, name));
    return Math.abs(value - expected) <= 1e-9 * Math.max(Math.abs(expected), of);
  }

  private static double valueAtRest(ReproductionNumber r0, String name) {
    return r0.model.compartments().contains(name)
        ? r0.diseaseFree(name)
        : r0.infections.counted.values.getOrDefault(name, Double.NaN);
  }

  private static List<List<Expr>> written(Form[][] matrix) {
    return Arrays.stream(matrix).map(row -> Arrays.stream(row).map(Form::toExpr).toList()).toList();
  }

  /** Returns the formula as text. In one that is longer than a line, repeated sums are named. */
  @Override
  public String toString() {
    String text = Printer.text(whole);
    Set<String> taken = new HashSet<>(whole.names());
    Stream.of(matrixF, matrixV)
        .flatMap(List::stream)
        .flatMap(List::stream)
        .forEach(entry -> taken.addAll(entry.names()));
    NamedSums sums = new NamedSums(whole, taken::contains);
    if (text.length() <= MOST_UNABBREVIATED_LENGTH || sums.definitions().isEmpty()) {
      return text;
    }
    return sums.definitions().entrySet().stream()
        .map(sum -> sum.getKey() + " = " + Printer.text(sum.getValue()))
        .collect(Collectors.joining(", ", Printer.text(sums.shortened(whole)) + ", where ", ""));
  }
}

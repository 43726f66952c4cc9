package org.fracepi.expression.internal.algebra;

import static org.fracepi.expression.internal.algebra.RationalFunction.ONE;
import static org.fracepi.expression.internal.algebra.RationalFunction.ZERO;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.fracepi.support.Interrupts;

/**
 * Exact linear algebra on sparse matrices. A determinant is expanded by minors, each computed once
 * and with no division, which for a model's matrices keeps the polynomials far smaller than
 * elimination does (Gentleman and Johnson, 1976). Systems are solved by Gauss-Jordan elimination,
 * whose cost follows the entries that are not 0.
 */
public final class ExactMatrices {
  private static final int MOST_MINORS = 100_000;

  /** The column of a system's right side. */
  private static final int RIGHT = -1;

  /** Each unknown that is solved for, as a weighted sum of lower ones. */
  private final Map<Integer, SortedMap<Integer, RationalFunction>> solved = new HashMap<>();

  private ExactMatrices() {}

  /** Returns the determinant of a square matrix. */
  public static RationalFunction determinant(RationalFunction[][] matrix) {
    int size = matrix.length;
    Polynomial[][] entries = new Polynomial[size][];
    List<RationalFunction> scales = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      RationalFunction common = ONE;
      for (RationalFunction entry : matrix[i]) {
        common = common.times(RationalFunction.of(entry.times(common).denominator()));
      }
      scales.add(common);
      entries[i] =
          Arrays.stream(matrix[i])
              .map(common::times)
              .map(RationalFunction::numerator)
              .toArray(Polynomial[]::new);
    }
    BitSet all = new BitSet();
    all.set(0, 2 * size);
    return scales.stream()
        .reduce(RationalFunction.of(minor(entries, all, new HashMap<>())), RationalFunction::over);
  }

  /** The lines are the rows and then the columns. It expands along the emptiest column. */
  private static Polynomial minor(
      Polynomial[][] entries, BitSet lines, Map<BitSet, Polynomial> known) {
    Interrupts.check();
    Polynomial result = lines.isEmpty() ? Polynomial.ONE : known.get(lines);
    if (result != null) {
      return result;
    }
    if (known.size() > MOST_MINORS) {
      throw NoExactAnswerException.tooLarge();
    }
    int size = entries.length;
    int[] rows = lines.get(0, size).stream().toArray();
    List<Integer> columns = lines.get(size, 2 * size).stream().boxed().toList();
    int column =
        Collections.min(
            columns,
            Comparator.comparingLong(
                j -> Arrays.stream(rows).filter(i -> !entries[i][j].isZero()).count()));
    List<Polynomial> terms = new ArrayList<>();
    for (int k = 0; k < rows.length; k++) {
      if (!entries[rows[k]][column].isZero()) {
        BitSet rest = (BitSet) lines.clone();
        rest.clear(rows[k]);
        rest.clear(size + column);
        Polynomial term = entries[rows[k]][column].times(minor(entries, rest, known));
        terms.add((k + columns.indexOf(column)) % 2 == 0 ? term : term.negate());
      }
    }
    result = Polynomial.sum(terms);
    known.put(lines, result);
    return result;
  }

  /**
   * Returns the x for which matrix·x = right.
   *
   * @throws NoExactAnswerException if there is not exactly one
   */
  public static RationalFunction[] solve(RationalFunction[][] matrix, RationalFunction[] right) {
    ExactMatrices system = new ExactMatrices();
    for (int i = 0; i < matrix.length; i++) {
      Map<Integer, RationalFunction> row = sparse(matrix[i]);
      row.put(RIGHT, right[i].negate());
      system.add(row);
    }
    int unknowns = matrix.length == 0 ? 0 : matrix[0].length;
    if (system.solved.size() < unknowns || system.solved.containsKey(RIGHT)) {
      throw new NoExactAnswerException("the linear equations have no single solution");
    }
    return IntStream.range(0, unknowns)
        .mapToObj(j -> system.reduced(Map.of(j, ONE)).getOrDefault(RIGHT, ZERO))
        .toArray(RationalFunction[]::new);
  }

  /** Returns the basis of all x with matrix·x = 0 in which each starts with a 1 of its own. */
  public static List<RationalFunction[]> nullSpace(RationalFunction[][] matrix) {
    ExactMatrices system = new ExactMatrices();
    Arrays.stream(matrix).forEach(row -> system.add(sparse(row)));
    int columns = matrix.length == 0 ? 0 : matrix[0].length;
    return system.basis(columns, entry -> entry).stream()
        .map(
            vector ->
                IntStream.range(0, columns)
                    .mapToObj(j -> vector.getOrDefault(j, ZERO))
                    .toArray(RationalFunction[]::new))
        .toList();
  }

  /**
   * Returns a basis of the vectors that are orthogonal to all rows, with entries by column. Each
   * has 1 in its first column, where the others have 0, so the order of the rows does not matter.
   */
  public static List<SortedMap<Integer, Rational>> nullSpace(
      List<? extends Map<Integer, Rational>> rows, int columns) {
    ExactMatrices system = new ExactMatrices();
    for (Map<Integer, Rational> row : new LinkedHashSet<>(rows)) {
      Map<Integer, RationalFunction> entries = new HashMap<>();
      row.forEach((column, entry) -> entries.put(column, RationalFunction.of(entry)));
      system.add(entries);
    }
    return system.basis(columns, RationalFunction::constant);
  }

  private <T> List<SortedMap<Integer, T>> basis(int columns, Function<RationalFunction, T> entry) {
    Map<Integer, SortedMap<Integer, T>> byFree = new TreeMap<>();
    for (int j = 0; j < columns; j++) {
      for (var weight : reduced(Map.of(j, ONE)).entrySet()) {
        byFree
            .computeIfAbsent(weight.getKey(), unused -> new TreeMap<>())
            .put(j, entry.apply(weight.getValue()));
      }
    }
    return List.copyOf(byFree.values());
  }

  /** Solves an equation for its last unknown. */
  private void add(Map<Integer, RationalFunction> equation) {
    SortedMap<Integer, RationalFunction> row = reduced(equation);
    if (!row.isEmpty()) {
      int last = row.lastKey();
      RationalFunction pivot = row.getOrDefault(last, ONE).negate();
      row.remove(last);
      row.replaceAll((column, entry) -> entry.over(pivot));
      solved.put(last, row);
    }
  }

  /**
   * The same sum in free unknowns alone. Solutions are brought up to date only as they are used.
   */
  private SortedMap<Integer, RationalFunction> reduced(Map<Integer, RationalFunction> row) {
    Set<Integer> used = new TreeSet<>();
    Deque<Integer> open = new ArrayDeque<>(row.keySet());
    while (!open.isEmpty()) {
      Integer unknown = open.pop();
      if (solved.containsKey(unknown) && used.add(unknown)) {
        open.addAll(solved.get(unknown).keySet());
      }
    }
    used.forEach(unknown -> solved.computeIfPresent(unknown, (same, sum) -> substituted(sum)));
    return substituted(row);
  }

  private SortedMap<Integer, RationalFunction> substituted(Map<Integer, RationalFunction> row) {
    Interrupts.check();
    SortedMap<Integer, RationalFunction> sum = new TreeMap<>();
    row.forEach(
        (unknown, factor) -> {
          Map<Integer, RationalFunction> parts = solved.get(unknown);
          if (parts == null) {
            sum.merge(unknown, factor, RationalFunction::plus);
          } else {
            parts.forEach(
                (free, weight) -> sum.merge(free, weight.times(factor), RationalFunction::plus));
          }
        });
    sum.values().removeIf(RationalFunction::isZero);
    return sum;
  }

  private static Map<Integer, RationalFunction> sparse(RationalFunction[] row) {
    Map<Integer, RationalFunction> entries = new HashMap<>();
    IntStream.range(0, row.length)
        .filter(j -> !row[j].isZero())
        .forEach(j -> entries.put(j, row[j]));
    return entries;
  }
}

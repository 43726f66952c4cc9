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
import org.fracepi.support.internal.linear.Matrices;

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

  /** Each unknown that is solved for, as a weighted sum of those that were free then. */
  private final Map<Integer, SortedMap<Integer, RationalFunction>> solved = new HashMap<>();

  /** How many were solved for before each. */
  private final Map<Integer, Integer> turns = new HashMap<>();

  private ExactMatrices() {}

  /** Returns the determinant of a square matrix, with a factor for each block that feeds back. */
  public static RationalFunction determinant(RationalFunction[][] matrix) {
    int size = matrix.length;
    RationalFunction[][] entries = new RationalFunction[size][size];
    RationalFunction product = ONE;
    for (int[] block : Matrices.blocks(size, (i, j) -> !matrix[i][j].isZero())) {
      BitSet lines = new BitSet();
      for (int i : block) {
        lines.set(i);
        lines.set(size + i);
        RationalFunction common = ONE;
        for (int j : block) {
          for (var factor : matrix[i][j].times(common).factors().entrySet()) {
            int below = Math.max(0, -factor.getValue());
            common = common.times(RationalFunction.of(factor.getKey()).pow(below));
          }
        }
        for (int j : block) {
          entries[i][j] = matrix[i][j].times(common);
        }
        product = product.over(common);
      }
      product = product.times(minor(entries, lines, new HashMap<>()));
    }
    return product;
  }

  /** The lines are the rows and then the columns. It expands along the emptiest column. */
  private static RationalFunction minor(
      RationalFunction[][] entries, BitSet lines, Map<BitSet, RationalFunction> known) {
    Work.spend(entries.length);
    RationalFunction result = lines.isEmpty() ? ONE : known.get(lines);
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
    List<RationalFunction> terms = new ArrayList<>();
    for (int k = 0; k < rows.length; k++) {
      if (!entries[rows[k]][column].isZero()) {
        BitSet rest = (BitSet) lines.clone();
        rest.clear(rows[k]);
        rest.clear(size + column);
        RationalFunction term = entries[rows[k]][column].times(minor(entries, rest, known));
        terms.add((k + columns.indexOf(column)) % 2 == 0 ? term : term.negate());
      }
    }
    result = RationalFunction.sum(terms);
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
      system.add(row, i);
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
    int columns = matrix.length == 0 ? 0 : matrix[0].length;
    Arrays.stream(matrix).forEach(row -> system.add(sparse(row), columns));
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
      system.add(entries, columns);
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

  /** Solves an equation for a given unknown if it has that one, and else for its last. */
  private void add(Map<Integer, RationalFunction> equation, int preferred) {
    SortedMap<Integer, RationalFunction> row = reduced(equation);
    if (!row.isEmpty()) {
      int unknown = row.containsKey(preferred) ? preferred : row.lastKey();
      RationalFunction pivot = row.getOrDefault(unknown, ONE).negate();
      row.remove(unknown);
      row.replaceAll((column, entry) -> entry.over(pivot));
      turns.put(unknown, solved.size());
      solved.put(unknown, row);
    }
  }

  /**
   * The same sum in free unknowns alone. Solutions are brought up to date only as they are used.
   */
  private SortedMap<Integer, RationalFunction> reduced(Map<Integer, RationalFunction> row) {
    Set<Integer> used =
        new TreeSet<>(Comparator.comparingInt(unknown -> -turns.getOrDefault(unknown, 0)));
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
    Work.spend(row.size());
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

package org.fracepi.expression.internal.compile;

import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Operator;
import org.fracepi.expression.Special;

/**
 * Formulas as numbered cells. Repeated work is recorded once, and work that depends on parameters
 * alone is marked, to be done once for each set of values.
 */
public final class Tape implements Arithmetic<Integer> {
  /** Where a cell gets its value. */
  public enum Source {
    LITERAL,
    PARAMETER,
    TIME,
    STATE,
    OPERATION,
    SPECIAL,
    /** A sum of varying cells, each with a fixed weight. */
    WEIGHTED_SUM
  }

  /** For an operation or a function, a, b and c are cells; otherwise a is an index. */
  record Cell(
      Source source, Operator operator, Special special, int a, int b, int c, double literal) {
    Cell(Source source, int index, double literal) {
      this(source, Operator.ADD, Special.TAN, index, 0, 0, literal);
    }
  }

  private final List<Cell> cells = new ArrayList<>();
  private final Map<Cell, Integer> numbers = new HashMap<>();
  private final BitSet varying = new BitSet();
  private final List<int[]> terms = new ArrayList<>();
  private final List<int[]> weights = new ArrayList<>();

  /** A buffer serves as a key that compares whole arrays. */
  private final Map<List<IntBuffer>, Integer> sums = new HashMap<>();

  int size() {
    return cells.size();
  }

  Cell cell(int number) {
    return cells.get(number);
  }

  boolean varies(int number) {
    return varying.get(number);
  }

  /** Returns the cell of the time, or of a state or parameter by its place. */
  public int input(Source source, int index) {
    return add(new Cell(source, index, 0), source != Source.PARAMETER);
  }

  @Override
  public Integer constant(double value) {
    return add(new Cell(Source.LITERAL, 0, value), false);
  }

  @Override
  public Integer apply(Operator operator, Integer a, Integer b) {
    if (operator == Operator.POWER
        && cell(b).source() == Source.LITERAL
        && cell(b).literal() == 2) {
      return apply(Operator.MULTIPLY, a, a);
    }
    return add(
        new Cell(Source.OPERATION, operator, Special.TAN, a, b, b, 0), varies(a) || varies(b));
  }

  @Override
  public Integer apply(Special function, List<Integer> operands) {
    int last = operands.size() - 1;
    return add(
        new Cell(
            Source.SPECIAL,
            Operator.ADD,
            function,
            operands.get(0),
            operands.get(Math.min(1, last)),
            operands.get(last),
            0),
        operands.stream().anyMatch(this::varies));
  }

  int weightedSum(int[] fixedWeights, int[] varyingTerms) {
    int index =
        sums.computeIfAbsent(
            List.of(IntBuffer.wrap(fixedWeights), IntBuffer.wrap(varyingTerms)),
            added -> {
              weights.add(fixedWeights);
              terms.add(varyingTerms);
              return terms.size() - 1;
            });
    return add(new Cell(Source.WEIGHTED_SUM, index, 0), true);
  }

  /** The cells that one is computed from, but for a sum's weights. */
  int[] operands(int number) {
    Cell cell = cell(number);
    return switch (cell.source()) {
      case OPERATION, SPECIAL -> new int[] {cell.a(), cell.b(), cell.c()};
      case WEIGHTED_SUM -> terms.get(cell.a());
      default -> new int[0];
    };
  }

  int[] weights(int number) {
    return weights.get(cell(number).a());
  }

  /** Returns the values of the cells that do not vary. */
  public double[] fixedValues(double[] parameters) {
    double[] values = new double[size()];
    for (int i = varying.nextClearBit(0); i < values.length; i = varying.nextClearBit(i + 1)) {
      Cell cell = cell(i);
      values[i] =
          switch (cell.source()) {
            case PARAMETER -> parameters[cell.a()];
            case OPERATION -> cell.operator().apply(values[cell.a()], values[cell.b()]);
            case SPECIAL -> cell.special().at(values[cell.a()], values[cell.b()], values[cell.c()]);
            default -> cell.literal();
          };
    }
    return values;
  }

  /** The varying operations that the results need, in order. */
  int[] operationsFor(List<Integer> results) {
    BitSet needed = new BitSet();
    results.forEach(needed::set);
    for (int i = needed.length() - 1; i >= 0; i = needed.previousSetBit(i - 1)) {
      int[] operands = varies(i) ? operands(i) : new int[0];
      needed.set(i, operands.length > 0);
      for (int operand : operands) {
        needed.set(operand);
      }
    }
    return needed.stream().toArray();
  }

  private int add(Cell cell, boolean varies) {
    Integer known = numbers.putIfAbsent(cell, cells.size());
    if (known != null) {
      return known;
    }
    varying.set(cells.size(), varies);
    cells.add(cell);
    return cells.size() - 1;
  }
}

package org.fracepi.expression;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * An arithmetic that records its operations as numbered cells. Repeated work is recorded once, and
 * work that depends on parameters alone is marked, to be done once for each set of values.
 */
final class Tape implements Arithmetic<Integer> {
  enum Source {
    LITERAL,
    PARAMETER,
    TIME,
    STATE,
    DIRECTION,
    OPERATION
  }

  /** For an operation, a and b are cells; for an input, a is its index. */
  record Cell(Source source, Operator operator, int a, int b, double literal) {}

  private final List<Cell> cells = new ArrayList<>();
  private final Map<Cell, Integer> numbers = new HashMap<>();
  private final BitSet varying = new BitSet();

  int size() {
    return cells.size();
  }

  Cell cell(int number) {
    return cells.get(number);
  }

  boolean varies(int number) {
    return varying.get(number);
  }

  int input(Source source, int index) {
    return add(new Cell(source, Operator.ADD, index, 0, 0), source != Source.PARAMETER);
  }

  @Override
  public Integer constant(double value) {
    return add(new Cell(Source.LITERAL, Operator.ADD, 0, 0, value), false);
  }

  @Override
  public Integer apply(Operator operator, Integer a, Integer b) {
    if (operator == Operator.POWER
        && cell(b).source() == Source.LITERAL
        && cell(b).literal() == 2) {
      return apply(Operator.MULTIPLY, a, a);
    }
    return add(new Cell(Source.OPERATION, operator, a, b, 0), varies(a) || varies(b));
  }

  /** The values of the cells that do not vary. */
  double[] fixedValues(double[] parameters) {
    double[] values = new double[size()];
    for (int i = varying.nextClearBit(0); i < values.length; i = varying.nextClearBit(i + 1)) {
      Cell cell = cell(i);
      values[i] =
          switch (cell.source()) {
            case PARAMETER -> parameters[cell.a()];
            case OPERATION -> cell.operator().apply(values[cell.a()], values[cell.b()]);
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
      if (cell(i).source() == Source.OPERATION) {
        needed.set(cell(i).a());
        needed.set(cell(i).b());
      }
    }
    return needed.stream().filter(i -> varies(i) && cell(i).source() == Source.OPERATION).toArray();
  }

  private int add(Cell cell, boolean varies) {
    return numbers.computeIfAbsent(
        cell,
        added -> {
          varying.set(cells.size(), varies);
          cells.add(added);
          return cells.size() - 1;
        });
  }
}

package org.fracepi.expression.internal.compile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.fracepi.expression.Operator;

/**
 * A tape's varying operations, sorted into runs of one kind that do not depend on each other. Each
 * run is then a short loop, which all models share and the JIT compiler warms once; generated code
 * of this length would be interpreted for thousands of calls.
 *
 * <p>Values lie in slots: the time, the state, the operations in order, then the fixed operands.
 */
public final class Schedule {
  public static final int FIRST_STATE = 1;

  final int firstOperation;
  final Tape.Cell[] operations;

  /** The slots of each operation's operands; for a weighted sum, of all its terms. */
  final int[][] operands;

  /** The first two of those again, laid out for the loops. */
  final int[] left;

  final int[] right;

  /** For a weighted sum, the tape's cells that hold its weights. */
  final int[][] weights;

  final int[] runEnds;
  final int[] results;

  /** The tape's cells for the slots after the operations. */
  final int[] fixedCells;

  /** Sorts the operations that some cells need. */
  public Schedule(Tape tape, List<Integer> resultCells, int states) {
    firstOperation = FIRST_STATE + states;
    int[] depth = new int[tape.size()];
    int[] needed = tape.operationsFor(resultCells);
    for (int cell : needed) {
      for (int operand : tape.operands(cell)) {
        depth[cell] = Math.max(depth[cell], depth[operand] + 1);
      }
    }
    int kinds = Operator.values().length + 1;
    ToIntFunction<Integer> run =
        cell ->
            depth[cell] * kinds
                + (tape.cell(cell).source() == Tape.Source.OPERATION
                    ? 1 + kind(tape.cell(cell))
                    : 0);
    List<Integer> sorted =
        Arrays.stream(needed).boxed().sorted(Comparator.comparingInt(run)).toList();
    int count = sorted.size();
    runEnds =
        IntStream.rangeClosed(1, count)
            .filter(
                k ->
                    k == count
                        || run.applyAsInt(sorted.get(k)) != run.applyAsInt(sorted.get(k - 1)))
            .toArray();

    int[] slots = new int[tape.size()];
    for (int k = 0; k < count; k++) {
      slots[sorted.get(k)] = firstOperation + k;
    }
    List<Integer> fixed = new ArrayList<>();
    IntUnaryOperator slot =
        cell -> {
          if (tape.cell(cell).source() == Tape.Source.STATE) {
            return FIRST_STATE + tape.cell(cell).a();
          }
          if (slots[cell] == 0 && !tape.varies(cell)) {
            slots[cell] = firstOperation + count + fixed.size();
            fixed.add(cell);
          }
          return slots[cell];
        };
    operations = sorted.stream().map(tape::cell).toArray(Tape.Cell[]::new);
    operands =
        sorted.stream()
            .map(cell -> Arrays.stream(tape.operands(cell)).map(slot).toArray())
            .toArray(int[][]::new);
    left = Arrays.stream(operands).mapToInt(each -> each[0]).toArray();
    right = Arrays.stream(operands).mapToInt(each -> each[Math.min(1, each.length - 1)]).toArray();
    weights =
        sorted.stream()
            .map(
                cell ->
                    tape.cell(cell).source() == Tape.Source.WEIGHTED_SUM
                        ? tape.weights(cell)
                        : new int[0])
            .toArray(int[][]::new);
    results = resultCells.stream().mapToInt(slot::applyAsInt).toArray();
    fixedCells = fixed.stream().mapToInt(cell -> cell).toArray();
  }

  /** The slot after the last that varies. */
  int firstFixed() {
    return firstOperation + operations.length;
  }

  private static int kind(Tape.Cell cell) {
    return Arrays.binarySearch(Operator.values(), cell.operator());
  }
}

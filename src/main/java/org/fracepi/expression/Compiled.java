package org.fracepi.expression;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.fracepi.expression.internal.compile.Bytecode;
import org.fracepi.expression.internal.compile.Loops;
import org.fracepi.expression.internal.compile.Recorder;
import org.fracepi.expression.internal.compile.Schedule;
import org.fracepi.expression.internal.compile.SparseJacobian;
import org.fracepi.expression.internal.compile.Tape;
import org.fracepi.solver.Rates;
import org.jspecify.annotations.Nullable;

/**
 * Formulas of the time, a state and parameters, compiled, with their exact Jacobian. Short ones
 * become bytecode, and long ones loops. Parameters are data, so new values need no new code.
 */
public final class Compiled {
  /** Formulas with more parts than this are not tried as bytecode. */
  private static final int MOST_PARTS_UNROLLED = 1500;

  private final Tape tape;
  private final List<Integer> results;
  private final int stateCount;
  private final Bytecode.@Nullable Routine code;
  private volatile @Nullable Schedule schedule;

  /**
   * Compiles. Every input of the formulas is a state, a parameter or {@link Expr#TIME}.
   *
   * @throws NullPointerException if an input is none of these
   */
  public Compiled(Formulas formulas, List<String> states, List<String> parameters) {
    stateCount = states.size();
    List<String> stateNames = NameList.of(states);
    List<String> parameterNames = NameList.of(parameters);
    int[] parts = {0};
    formulas.visit(part -> parts[0]++);
    Tape unrolled = new Tape();
    List<Integer> cells =
        parts[0] > MOST_PARTS_UNROLLED
            ? null
            : formulas.evaluate(unrolled, inputs(unrolled, stateNames, parameterNames));
    if (cells != null && Bytecode.fits(unrolled, cells)) {
      tape = unrolled;
      results = cells;
      code = Bytecode.compile(tape, results);
    } else {
      tape = new Tape();
      results = Recorder.record(formulas, tape, inputs(tape, stateNames, parameterNames));
      code = null;
    }
  }

  /** Returns the function for some values of the parameters. */
  public Bound bind(double[] parameters) {
    return new Bound(this, tape.fixedValues(parameters));
  }

  private Schedule schedule() {
    Schedule made = schedule;
    if (made == null) {
      made = new Schedule(tape, results, stateCount);
      schedule = made;
    }
    return made;
  }

  private static Function<String, Integer> inputs(
      Tape tape, List<String> states, List<String> parameters) {
    return name -> {
      int state = states.indexOf(name);
      int parameter = state < 0 ? parameters.indexOf(name) : -1;
      if (state < 0 && parameter < 0 && !name.equals(Expr.TIME)) {
        throw new NullPointerException(name + " is no state and no parameter.");
      }
      return state >= 0
          ? tape.input(Tape.Source.STATE, state)
          : parameter >= 0
              ? tape.input(Tape.Source.PARAMETER, parameter)
              : tape.input(Tape.Source.TIME, 0);
    };
  }

  /** Compiled formulas with their parameters set. Safe to share between threads. */
  public static final class Bound implements Rates {
    private final Compiled compiled;
    private final Bytecode.@Nullable Routine code;
    private final double[] fixed;
    private volatile @Nullable Loops loops;
    private volatile int @Nullable [][] sparsity;

    private Bound(Compiled compiled, double[] fixed) {
      this.compiled = compiled;
      this.code = compiled.code;
      this.fixed = fixed;
    }

    @Override
    public void evaluate(double t, double[] state, double[] results) {
      if (code != null) {
        code.run(t, state, fixed, results);
      } else {
        loops().evaluate(t, state, results);
      }
    }

    /**
     * Returns an evaluator for one thread, which is quick where each state is nearly the last.
     *
     * @hidden
     */
    public Rates stepwise() {
      return code != null ? this : loops().stepwise();
    }

    /** Returns the results at a time and a state, in a new array. */
    public double[] at(double t, double[] state) {
      double[] results = new double[compiled.results.size()];
      evaluate(t, state, results);
      return results;
    }

    /** Returns a new matrix with the derivative of result i by state j at [i][j]. */
    public double[][] jacobianAt(double t, double[] state) {
      double[][] matrix = new double[compiled.results.size()][state.length];
      jacobian(t, state, matrix);
      return matrix;
    }

    /** Writes the derivative of result i by state j into {@code matrix[i][j]}. */
    public void jacobian(double t, double[] state, double[][] matrix) {
      int read = Math.min(state.length, compiled.stateCount);
      new SparseJacobian(loops())
          .rows(
              t,
              state,
              (bySlot, i) -> {
                System.arraycopy(bySlot, Schedule.FIRST_STATE, matrix[i], 0, read);
                Arrays.fill(matrix[i], read, state.length, 0);
              });
    }

    /**
     * Returns, for each result, the states that it may depend on, in rising order. The arrays are
     * shared: do not change them.
     *
     * @hidden
     */
    public int[][] sparsity() {
      int[][] found = sparsity;
      if (found == null) {
        found = new SparseJacobian(loops()).sparsity();
        sparsity = found;
      }
      return found;
    }

    /**
     * Writes the derivative of result i by state {@code sparsity()[i][k]} into {@code rows[i][k]}.
     *
     * @hidden
     */
    public void sparseJacobian(double t, double[] state, double[][] rows) {
      int[][] columns = sparsity();
      new SparseJacobian(loops())
          .rows(
              t,
              state,
              (bySlot, i) -> {
                for (int k = 0; k < columns[i].length; k++) {
                  rows[i][k] = bySlot[Schedule.FIRST_STATE + columns[i][k]];
                }
              });
    }

    private Loops loops() {
      Loops made = loops;
      if (made == null) {
        made = new Loops(compiled.schedule(), fixed);
        loops = made;
      }
      return made;
    }
  }
}

package org.fracepi.expression;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.fracepi.expression.Duals.Dual;
import org.fracepi.solver.Rates;

/**
 * Formulas of the time, a state and parameters, as bytecode, with their exact Jacobian. Parameters
 * are data, so new values need no new code.
 */
public final class Compiled {
  private static final double[] NONE = {};

  private final Tape tape = new Tape();
  private final int resultCount;
  private final Bytecode.Routine values;
  private final Bytecode.Routine slopes;

  /**
   * Compiles. Every input of the formulas is a state, a parameter or {@link Expr#TIME}.
   *
   * @throws NullPointerException if an input is none of these
   */
  public Compiled(Formulas formulas, List<String> states, List<String> parameters) {
    Duals<Integer> duals = new Duals<>(tape);
    Map<String, Dual<Integer>> inputs = new HashMap<>();
    inputs.put(Expr.TIME, duals.fixed(tape.input(Tape.Source.TIME, 0)));
    for (int i = 0; i < states.size(); i++) {
      inputs.put(
          states.get(i),
          new Dual<>(tape.input(Tape.Source.STATE, i), tape.input(Tape.Source.DIRECTION, i)));
    }
    for (int i = 0; i < parameters.size(); i++) {
      inputs.put(parameters.get(i), duals.fixed(tape.input(Tape.Source.PARAMETER, i)));
    }
    List<Dual<Integer>> results =
        formulas.evaluate(duals, name -> Objects.requireNonNull(inputs.get(name)));
    resultCount = results.size();
    values = Bytecode.compile(tape, results.stream().map(Dual::value).toList());
    slopes = Bytecode.compile(tape, results.stream().map(duals::slope).toList());
  }

  /** Returns the function for some values of the parameters. */
  public Bound bind(double[] parameters) {
    return new Bound(values, slopes, tape.fixedValues(parameters), resultCount);
  }

  /** Compiled formulas with their parameters set. Safe to share between threads. */
  public static final class Bound implements Rates {
    private final Bytecode.Routine values;
    private final Bytecode.Routine slopes;
    private final double[] fixed;
    private final int resultCount;

    private Bound(
        Bytecode.Routine values, Bytecode.Routine slopes, double[] fixed, int resultCount) {
      this.values = values;
      this.slopes = slopes;
      this.fixed = fixed;
      this.resultCount = resultCount;
    }

    @Override
    public void evaluate(double t, double[] state, double[] results) {
      values.run(t, state, NONE, fixed, NONE, results);
    }

    /** Returns the results at a time and a state, in a new array. */
    public double[] at(double t, double[] state) {
      double[] results = new double[resultCount];
      evaluate(t, state, results);
      return results;
    }

    /** Returns a new matrix with the derivative of result i by state j at [i][j]. */
    public double[][] jacobianAt(double t, double[] state) {
      double[][] matrix = new double[resultCount][state.length];
      jacobian(t, state, matrix);
      return matrix;
    }

    /** Writes the derivative of result i by state j into {@code matrix[i][j]}. */
    public void jacobian(double t, double[] state, double[][] matrix) {
      double[] direction = new double[state.length];
      double[] column = new double[resultCount];
      for (int j = 0; j < state.length; j++) {
        direction[j] = 1;
        slopes.run(t, state, direction, fixed, NONE, column);
        direction[j] = 0;
        for (int i = 0; i < resultCount; i++) {
          matrix[i][j] = column[i];
        }
      }
    }
  }
}

package org.fracepi;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.complex.Complex;
import org.fracepi.analysis.Bifurcation;
import org.fracepi.analysis.BoundedRun;
import org.fracepi.analysis.Claims;
import org.fracepi.analysis.Derivation;
import org.fracepi.analysis.EffectiveR;
import org.fracepi.analysis.Equilibria;
import org.fracepi.analysis.Formula;
import org.fracepi.analysis.LyapunovCheck;
import org.fracepi.analysis.PopulationBound;
import org.fracepi.analysis.Positivity;
import org.fracepi.analysis.Prcc;
import org.fracepi.analysis.R0Map;
import org.fracepi.analysis.ReproductionNumber;
import org.fracepi.analysis.Scenarios;
import org.fracepi.analysis.Sensitivity;
import org.fracepi.calculus.FractionalCalculus;
import org.fracepi.calculus.MittagLeffler;
import org.fracepi.chance.Outbreaks;
import org.fracepi.control.ControlProblem;
import org.fracepi.control.OptimalControl;
import org.fracepi.data.CaseFiles;
import org.fracepi.data.Cases;
import org.fracepi.data.ReadOptions;
import org.fracepi.fit.Fit;
import org.fracepi.fit.Fitting;
import org.fracepi.fit.Forecast;
import org.fracepi.fit.Quantity;
import org.fracepi.help.Expectations;
import org.fracepi.help.Feedback;
import org.fracepi.help.Help;
import org.fracepi.homotopy.Oham;
import org.fracepi.homotopy.OhamOrders;
import org.fracepi.model.BuiltIns;
import org.fracepi.model.Model;
import org.fracepi.model.Range;
import org.fracepi.simulation.Sweep;
import org.fracepi.simulation.Trajectory;
import org.fracepi.solver.AdamsBashforthMoulton;
import org.fracepi.solver.Collocation;
import org.fracepi.solver.Solver;
import org.fracepi.solver.SolverException;
import org.fracepi.solver.ToufikAtangana;
import org.fracepi.solver.internal.Solvers;
import org.fracepi.support.NoAnswerException;
import org.fracepi.view.AnalysisPlots;
import org.fracepi.view.Control;
import org.fracepi.view.ControlView;
import org.fracepi.view.Diagram;
import org.fracepi.view.Explorer;
import org.fracepi.view.Export;
import org.fracepi.view.Figure;
import org.fracepi.view.FitView;
import org.fracepi.view.MatrixPlots;
import org.fracepi.view.ModelExplorer;
import org.fracepi.view.OhamView;
import org.fracepi.view.OutbreaksView;
import org.fracepi.view.Picture;
import org.fracepi.view.Report;
import org.fracepi.view.RunPlots;
import org.fracepi.view.Settings;
import tech.tablesaw.api.Table;

/**
 * Everything that a notebook calls. The kernel imports it; a Java program writes {@code import
 * static org.fracepi.FracEpi.*}.
 */
public final class FracEpi {
  private static final AtomicBoolean JUMP_EXPLAINED = new AtomicBoolean();

  private FracEpi() {}

  // Learning

  /**
   * Returns whether a number or a formula is the answer to an exercise, such as "1.2", and if not,
   * what may have gone wrong. Its key is in {@code exercises/} beside the notebook, or the
   * course's.
   *
   * @throws IllegalArgumentException if there is no such exercise
   */
  public static Feedback check(String exercise, Object answer) {
    return Feedback.on(exercise, answer);
  }

  /** Throws an AssertionError unless an answer is within a tolerance of a value. */
  public static void expect(double answer, double value, double tolerance) {
    Expectations.number(answer, value, tolerance);
  }

  /** Throws an AssertionError unless an answer is the same function as a formula. */
  public static void expect(String answer, String formula) {
    Expectations.formula(answer, formula);
  }

  /** Throws an AssertionError unless an answer is the same function as a derived formula. */
  public static void expect(String answer, Formula formula) {
    Expectations.formula(answer, formula.toString(), formula::matches);
  }

  /** Returns a result, or the reason why there is none, so that a notebook runs on. */
  public static Object orWhyNot(Supplier<?> question) {
    try {
      return question.get();
    } catch (NoAnswerException none) {
      return String.valueOf(none.getMessage());
    }
  }

  // Calculus

  /**
   * Returns the Mittag-Leffler function E(α, β; x), which plays the part of exp in fractional
   * equations.
   *
   * @throws IllegalArgumentException if α is not in (0, 2]
   */
  public static double mittagLeffler(double alpha, double beta, double x) {
    return MittagLeffler.value(alpha, beta, x);
  }

  /**
   * Returns the Mittag-Leffler function E(α; x), in which β is 1.
   *
   * @throws IllegalArgumentException if α is not in (0, 2]
   */
  public static double mittagLeffler(double alpha, double x) {
    return MittagLeffler.value(alpha, 1, x);
  }

  /**
   * Returns the Mittag-Leffler function E(α, β; z) of a complex argument.
   *
   * @throws IllegalArgumentException if α is not in (0, 2]
   */
  public static Complex mittagLeffler(double alpha, double beta, Complex z) {
    return MittagLeffler.value(alpha, beta, z);
  }

  /**
   * Returns the Caputo derivative of a function at a time, with its memory starting at 0.
   *
   * @throws IllegalArgumentException if the order is not in (0, 1], or the time is not above 0
   */
  public static double caputoDerivative(DoubleUnaryOperator function, double order, double t) {
    return FractionalCalculus.caputoDerivative(function, order, t);
  }

  /**
   * Returns the Caputo-Fabrizio derivative of a function at a time, with the normalisation 1.
   *
   * @throws IllegalArgumentException if the order is not in (0, 1], or the time is negative
   */
  public static double caputoFabrizioDerivative(
      DoubleUnaryOperator function, double order, double t) {
    return FractionalCalculus.caputoFabrizioDerivative(function, order, t);
  }

  /**
   * Returns the Atangana-Baleanu derivative of a function at a time, with the normalisation 1 − α +
   * α/Γ(α).
   *
   * @throws IllegalArgumentException if the order is not in (0, 1], or the time is negative
   */
  public static double atanganaBaleanuDerivative(
      DoubleUnaryOperator function, double order, double t) {
    return FractionalCalculus.atanganaBaleanuDerivative(function, order, t);
  }

  /**
   * Returns the Riemann-Liouville integral of a function from 0 to a time.
   *
   * @throws IllegalArgumentException if the order is not above 0, or the time is negative
   */
  public static double riemannLiouvilleIntegral(
      DoubleUnaryOperator function, double order, double t) {
    return FractionalCalculus.riemannLiouvilleIntegral(function, order, t);
  }

  // Models

  /**
   * Returns the model that a text describes.
   *
   * @throws IllegalArgumentException at the first mistake, with its line and column
   */
  public static Model model(String text) {
    return Model.parse(text);
  }

  /**
   * Returns the model that a file describes.
   *
   * @throws IllegalArgumentException if the file is missing or has a mistake
   */
  public static Model model(Path file) {
    return Model.read(file);
  }

  /**
   * Returns a model that ships with the library, such as "sir" or "seqir".
   *
   * @throws IllegalArgumentException if there is none of that name; the message lists them
   */
  public static Model builtIn(String name) {
    return BuiltIns.get(name);
  }

  // Solvers

  /**
   * Returns the default solver: adaptive, and accurate to about the relative tolerance.
   *
   * @throws IllegalArgumentException if the tolerance is not from 1e-12 to 0.01
   */
  public static Solver collocation(double tolerance) {
    return new Collocation(tolerance);
  }

  /**
   * Returns the papers' predictor-corrector method, with a fixed step.
   *
   * @throws IllegalArgumentException if the step is not above 0
   */
  public static Solver adamsBashforthMoulton(double step) {
    return new AdamsBashforthMoulton(step);
  }

  /**
   * Returns the predictor-corrector method with several passes of the corrector.
   *
   * @throws IllegalArgumentException if the step or the number of passes is not above 0
   */
  public static Solver adamsBashforthMoulton(double step, int correctorPasses) {
    return new AdamsBashforthMoulton(step, correctorPasses);
  }

  /**
   * Returns the fixed-step scheme of the Atangana-Baleanu and Caputo-Fabrizio papers.
   *
   * @throws IllegalArgumentException if the step is not above 0
   */
  public static Solver toufikAtangana(double step) {
    return new ToufikAtangana(step);
  }

  // Simulation

  /**
   * Returns the run of a model from time 0, at tolerance 1e-8. Warnings go to the error stream too.
   *
   * @throws IllegalArgumentException if the length of the run is not above 0
   * @throws SolverException if the solution blows up or cannot be followed
   */
  public static Trajectory simulate(Model model, double days) {
    return simulate(model, days, Solvers.standard());
  }

  /**
   * Returns the run of a model by a given solver. Warnings go to the error stream too.
   *
   * @throws IllegalArgumentException if the length of the run is not above 0
   * @throws SolverException if the solution blows up or cannot be followed
   */
  public static Trajectory simulate(Model model, double days, Solver solver) {
    Trajectory run = new Trajectory(model, days, solver);
    warn(run.warnings());
    return run;
  }

  /**
   * Returns a run for each value of "order", a parameter or an initial value.
   *
   * @throws IllegalArgumentException if the name is unknown, or a value is not allowed
   * @throws NoAnswerException if a run fails; the message says which
   */
  public static Sweep sweep(Model model, double days, String name, double... values) {
    return sweep(model, days, Solvers.standard(), name, values);
  }

  /**
   * Returns a run by a given solver for each value of a name.
   *
   * @throws IllegalArgumentException if the name is unknown, or a value is not allowed
   * @throws NoAnswerException if a run fails; the message says which
   */
  public static Sweep sweep(
      Model model, double days, Solver solver, String name, double... values) {
    Sweep sweep = new Sweep(model, days, solver, List.of(Sweep.Axis.of(name, values)));
    warn(sweep.warnings());
    return sweep;
  }

  // Chance and control

  /**
   * Returns random runs of a model, in which each flow moves one individual at a time.
   *
   * @throws IllegalArgumentException if the end is not above 0, or the runs are not from 1 to
   *     100,000
   * @throws NoAnswerException if the model cannot be run as individuals; the message says why
   */
  public static Outbreaks outbreaks(Model model, double end, int runs, long seed) {
    return new Outbreaks(model, end, runs, seed);
  }

  /**
   * Returns a question of optimal control to set up: {@code optimalControl(m, 60).varying("u", 0,
   * 0.08).minimising("I + 20000*u^2").run()}.
   *
   * @throws IllegalArgumentException if the end is not above 0
   */
  public static ControlProblem optimalControl(Model model, double end) {
    return new ControlProblem(model, end);
  }

  /**
   * Returns a chart of random runs: a few of them, their median and band, and the deterministic
   * run.
   *
   * @throws IllegalArgumentException if a quantity is unknown
   */
  public static Figure plot(Outbreaks many, String... quantities) {
    return OutbreaksView.plot(many, quantities);
  }

  /**
   * Returns a chart of the best controls, and of the named quantities with and without them.
   *
   * @throws IllegalArgumentException if a quantity is unknown
   */
  public static Figure plot(OptimalControl best, String... quantities) {
    return ControlView.plot(best, quantities);
  }

  // Fitting

  /**
   * Returns a fit to set up: {@code fit(m).to("I", times, values).estimating("beta",
   * "order").run()}.
   */
  public static Fitting fit(Model model) {
    return new Fitting(model);
  }

  /**
   * Returns a quantity, such as "I" or "new S -> I", at each time. A count whose period begins
   * before time 0 is NaN.
   *
   * @throws IllegalArgumentException if the quantity is unknown, or a time is negative
   */
  public static double[] predict(Model model, String quantity, double... times) {
    return new Quantity(model, quantity).in(model, times);
  }

  /** Returns a chart of a fit over its data, with the residuals and the profile of the order. */
  public static Figure plot(Fit fit) {
    return FitView.of(fit);
  }

  /** Returns a chart of a forecast with its 95% band. */
  public static Figure plot(Forecast forecast) {
    return FitView.of(forecast);
  }

  // Analysis

  /**
   * Returns the whole analysis of a model, from its equations to runs at several orders. A part
   * that does not apply gives its reason. Save it as .html or .tex.
   */
  public static Report report(Model model) {
    return Report.of(model);
  }

  /**
   * Returns the whole analysis of a model, with runs up to a given time.
   *
   * @throws IllegalArgumentException if the end is not above 0
   */
  public static Report report(Model model, double end) {
    return Report.of(model, end);
  }

  /** Returns a picture of the compartments and the flows between them. */
  public static Picture diagram(Model model) {
    return Diagram.of(model);
  }

  /**
   * Returns the basic reproduction number, with its formula and the matrices F and V.
   *
   * @throws NoAnswerException if the model has no R0; the message says why
   */
  public static ReproductionNumber r0(Model model) {
    return new ReproductionNumber(model);
  }

  /**
   * Returns the effective reproduction number along a run.
   *
   * @throws NoAnswerException if the model has no R0; the message says why
   */
  public static EffectiveR effectiveR(Trajectory run) {
    return new EffectiveR(run);
  }

  /**
   * Returns the disease-free equilibrium and every endemic one, with their stability.
   *
   * @throws NoAnswerException if the rates change with time
   */
  public static Equilibria equilibria(Model model) {
    return new Equilibria(model);
  }

  /**
   * Returns the theorems that a paper derives for the model, in symbols.
   *
   * @throws NoAnswerException if the rates change with time, or there are over 40 compartments
   */
  public static Derivation derive(Model model) {
    return new Derivation(model);
  }

  /** Returns a check, on each boundary face, that solutions stay non-negative. */
  public static Positivity positivity(Model model) {
    return new Positivity(model);
  }

  /**
   * Returns the Mittag-Leffler bound on the population, or on the named compartments, over a run.
   *
   * @throws NoAnswerException if no such bound follows from the equations
   */
  public static BoundedRun bound(Trajectory run, String... compartments) {
    if (run.pieces().size() > 1) {
      throw new NoAnswerException(
          "The bound rests on one model, and this run has several pieces. Bound a run of each"
              + " model.");
    }
    return new BoundedRun(run, new PopulationBound(run.model(), compartments));
  }

  /**
   * Returns the outcome of trying a Lyapunov function at random feasible states, with seed 1.
   *
   * @throws IllegalArgumentException if the function is not a formula in the model's names
   * @throws NoAnswerException if the rates change with time, or the orders are unequal
   */
  public static LyapunovCheck lyapunov(Model model, String function) {
    return lyapunov(model, function, 1);
  }

  /**
   * Returns the outcome of trying a Lyapunov function at the feasible states that a seed picks.
   *
   * @throws IllegalArgumentException if the function is not a formula in the model's names
   * @throws NoAnswerException if the rates change with time, or the orders are unequal
   */
  public static LyapunovCheck lyapunov(Model model, String function, long seed) {
    return new LyapunovCheck(model, function, seed);
  }

  /**
   * Returns the normalised sensitivity indices of R0.
   *
   * @throws NoAnswerException if the model has no R0; the message says why
   */
  public static Sensitivity sensitivity(Model model) {
    return new Sensitivity(model);
  }

  /**
   * Returns the partial rank correlations of R0 with the named parameters; by default with all.
   *
   * @throws IllegalArgumentException if a parameter is unknown, or the samples are too few
   * @throws NoAnswerException if the model has no R0; the message says why
   */
  public static Prcc prcc(Model model, int samples, long seed, String... parameters) {
    return prcc(model, samples, seed, "R0", sample -> r0(sample).value(), parameters);
  }

  /**
   * Returns the partial rank correlations of any output, such as {@code m -> simulate(m,
   * 300).peak("I").value()}.
   *
   * @throws IllegalArgumentException if a parameter is unknown, or the samples are too few
   */
  public static Prcc prcc(
      Model model,
      int samples,
      long seed,
      String label,
      ToDoubleFunction<Model> output,
      String... parameters) {
    return new Prcc(model, samples, seed, label, output, parameters);
  }

  /**
   * Returns an empty table that compares R0 and a quantity's course, to add scenarios to.
   *
   * @throws IllegalArgumentException if the length of the run is not above 0
   */
  public static Scenarios scenarios(String quantity, double days) {
    return new Scenarios(quantity, days);
  }

  /**
   * Returns a quantity at each equilibrium, stable or not, as a parameter varies.
   *
   * @throws IllegalArgumentException if a name is unknown, or a range is empty
   */
  public static Bifurcation bifurcation(
      Model model, String quantity, String parameter, double from, double to) {
    return new Bifurcation(model, parameter, from, to, quantity);
  }

  /**
   * Returns R0 over the ranges of two parameters.
   *
   * @throws IllegalArgumentException if a name is unknown, or a range is empty
   */
  public static R0Map r0Map(
      Model model, String across, double left, double right, String up, double bottom, double top) {
    return new R0Map(model, across, new Range(left, right), up, new Range(bottom, top));
  }

  /**
   * Returns a chart of one quantity of a run against another.
   *
   * @throws IllegalArgumentException if a quantity is unknown
   */
  public static Figure phasePlane(Trajectory run, String across, String up) {
    return AnalysisPlots.phasePlane(run, across, up);
  }

  /**
   * Returns a chart of one quantity against another, with a line for each run of a sweep.
   *
   * @throws IllegalArgumentException if a quantity is unknown
   */
  public static Figure phasePlane(Sweep sweep, String across, String up) {
    return AnalysisPlots.phasePlane(sweep, across, up);
  }

  /** Returns an empty table of a paper's claims, to add checks to. */
  public static Claims claims() {
    return new Claims();
  }

  // Series

  /**
   * Returns the OHAM series with some terms, its constants fitted to each compartment over [0, 1].
   *
   * @throws IllegalArgumentException if the model has no such series, as with unequal orders
   */
  public static Oham oham(Model model, int terms) {
    return oham(model, terms, 1);
  }

  /**
   * Returns the OHAM series with some terms, fitted over the times from 0 to an end.
   *
   * @throws IllegalArgumentException if the model has no such series, as with unequal orders
   */
  public static Oham oham(Model model, int terms, double end) {
    return Oham.of(model, terms, end);
  }

  /**
   * Returns a chart of a series against the numerical solution, over the interval of its fit.
   *
   * @throws IllegalArgumentException if a compartment is unknown
   */
  public static Figure plot(Oham series, String... compartments) {
    return plot(series, series.end(), compartments);
  }

  /**
   * Returns a chart of a series against the numerical solution, from time 0 to an end.
   *
   * @throws IllegalArgumentException if a compartment is unknown
   */
  public static Figure plot(Oham series, double days, String... compartments) {
    return OhamView.plot(series, days, compartments);
  }

  /**
   * Returns a chart of the series at several orders, from time 0 to an end.
   *
   * @throws IllegalArgumentException if a compartment is unknown
   */
  public static Figure plot(OhamOrders orders, double days, String... compartments) {
    return OhamView.plot(orders, days, compartments);
  }

  // Sliders

  /**
   * Returns sliders for the order and the named values, by default those with a range. They run
   * over 300 days, or, for a model in another unit, over a time that suits its rates. An array gets
   * a factor, and the name "derivative" a drop-down.
   *
   * @throws IllegalArgumentException if a name is unknown or a let
   */
  public static ModelExplorer explore(Model model, String... names) {
    return ModelExplorer.of(model, names);
  }

  /**
   * Returns sliders for the order and the named values, over a run of a given length.
   *
   * @throws IllegalArgumentException if a name is unknown or a let
   */
  public static ModelExplorer explore(Model model, double days, String... names) {
    return ModelExplorer.of(model, days, names);
  }

  /**
   * Returns your own controls, with a function from their values to anything that can be displayed.
   *
   * @throws IllegalArgumentException if two controls share a name
   */
  public static Explorer explore(Function<Settings, ?> view, Control... controls) {
    return new Explorer(view, List.of(controls));
  }

  /**
   * Returns a slider with its starting value and its two ends. Read it with {@code number(name)}.
   *
   * @throws IllegalArgumentException if the start does not lie between the ends
   */
  public static Control slider(String name, double start, double low, double high) {
    return new Control.Slider(name, name, low, high, start);
  }

  /**
   * Returns a drop-down that starts at its first option. Read it with {@code choice(name)}.
   *
   * @throws IllegalArgumentException if there are no options
   */
  public static Control dropdown(String name, String... options) {
    return new Control.Dropdown(name, List.of(options));
  }

  /** Returns a checkbox. Read it with {@code isChecked(name)}. */
  public static Control checkbox(String name, boolean start) {
    return new Control.Checkbox(name, start);
  }

  // Charts and files

  /**
   * Returns a chart of the named quantities of a run; by default of every compartment. With groups,
   * "I" is the total and "I[a]" has a line for each group.
   *
   * @throws IllegalArgumentException if a quantity is unknown
   */
  public static Figure plot(Trajectory run, String... quantities) {
    return RunPlots.of(run, quantities);
  }

  /**
   * Returns a chart of several runs, told apart by what differs. Further runs, and then quantities,
   * may follow.
   *
   * @throws IllegalArgumentException if a quantity is unknown, or the units of time differ
   */
  public static Figure plot(Trajectory run, Trajectory other, Object... more) {
    return RunPlots.compare(run, other, more);
  }

  /**
   * Returns a chart of a list of runs, told apart by what differs.
   *
   * @throws IllegalArgumentException if a quantity is unknown, or the units of time differ
   */
  public static Figure plot(List<Trajectory> runs, String... quantities) {
    return RunPlots.of(runs, quantities);
  }

  /**
   * Returns a chart of the named quantities of a sweep, with a line for each value.
   *
   * @throws IllegalArgumentException if a quantity is unknown
   */
  public static Figure plot(Sweep sweep, String... quantities) {
    return RunPlots.of(sweep, quantities);
  }

  /**
   * Returns a heat map of a model's matrix or vector, such as its contacts.
   *
   * @throws IllegalArgumentException if the model has no such array of parameters
   */
  public static Picture plot(Model model, String array) {
    return MatrixPlots.of(model, array);
  }

  /**
   * Returns a heat map of a matrix.
   *
   * @throws IllegalArgumentException if it is empty, or its rows differ in length
   */
  public static Picture plot(double[][] matrix) {
    return MatrixPlots.of(matrix);
  }

  /**
   * Returns the chart that any other result displays, such as a bifurcation diagram, to change it.
   *
   * @throws IllegalArgumentException if it displays none, or quantities are named
   */
  public static Figure plot(Object result, String... quantities) {
    // Without the quantities, Java would prefer this method to those that take them.
    Figure chart = Figure.shownBy(result);
    if (quantities.length > 0) {
      throw new IllegalArgumentException(
          "This result has one chart, so \"%s\" cannot be chosen. Call plot(result)."
              .formatted(quantities[0]));
    }
    return chart;
  }

  /** Returns an empty chart with labelled axes, to add lines and points to. */
  public static Figure chart(String labelOfX, String labelOfY) {
    return Figure.of(labelOfX, labelOfY);
  }

  /**
   * Saves a result, and returns the file's path. The name ends in .csv for a table, run or sweep;
   * in .png, .svg or .pdf for a chart or diagram; or in .tex or .html for any result.
   *
   * @throws IllegalArgumentException if the result cannot be saved in that format
   */
  public static Path save(Object result, String file) {
    return save(result, Path.of(file));
  }

  /**
   * Saves a result at a path, in the format that its name ends in, and returns the path.
   *
   * @throws IllegalArgumentException if the result cannot be saved in that format
   */
  public static Path save(Object result, Path file) {
    return Export.save(result, file);
  }

  // Help

  /** Returns a list of the commands and of the model language. */
  public static Help help() {
    return Help.index();
  }

  /**
   * Returns what a command or method does, with its arguments and an example.
   *
   * @throws IllegalArgumentException if the manual has no such name
   */
  public static Help help(String name) {
    return Help.on(name);
  }

  // Case counts

  /**
   * Returns the case counts in a CSV, text or xlsx file, with dates as dates and counts as numbers.
   *
   * @throws IllegalArgumentException if the file is missing, unreadable or ambiguous; the message
   *     names the fix
   */
  public static Table readCases(Path file) {
    return CaseFiles.read(file, readOptions());
  }

  /**
   * Returns the case counts at a path or an http(s) address.
   *
   * @throws IllegalArgumentException if the file is missing, unreadable or ambiguous; the message
   *     names the fix
   */
  public static Table readCases(String pathOrAddress) {
    return CaseFiles.read(pathOrAddress, readOptions());
  }

  /**
   * Returns the case counts in a file, read with options such as {@code readOptions().dayFirst()}.
   *
   * @throws IllegalArgumentException if the file is missing, unreadable or ambiguous; the message
   *     names the fix
   */
  public static Table readCases(Path file, ReadOptions options) {
    return CaseFiles.read(file, options);
  }

  /**
   * Returns the case counts at a path or an http(s) address, read with options.
   *
   * @throws IllegalArgumentException if the file is missing, unreadable or ambiguous; the message
   *     names the fix
   */
  public static Table readCases(String pathOrAddress, ReadOptions options) {
    return CaseFiles.read(pathOrAddress, options);
  }

  /**
   * Returns the default options, to add to for an ambiguous file: {@code
   * readOptions().decimalComma()}.
   */
  public static ReadOptions readOptions() {
    return ReadOptions.defaults();
  }

  /**
   * Returns the rows of a region. Further names narrow it; "column=name" looks in one column only.
   *
   * @throws IllegalArgumentException if no row matches
   */
  public static Table region(Table cases, String name, String... within) {
    return Cases.region(cases, name, within);
  }

  /**
   * Returns the rows from one date to another, both included, written as "2020-03-31".
   *
   * @throws IllegalArgumentException if the table has no dates, or no row lies between them
   */
  public static Table between(Table cases, String first, String last) {
    return Cases.between(cases, first, last);
  }

  /**
   * Returns the rows from one date to another, both included.
   *
   * @throws IllegalArgumentException if the table has no dates, or no row lies between them
   */
  public static Table between(Table cases, LocalDate first, LocalDate last) {
    return Cases.between(cases, first, last);
  }

  /**
   * Returns the rows from one day to another, both included, counted as by {@link #days(Table)}.
   *
   * @throws IllegalArgumentException if the table has no times, or no row lies between them
   */
  public static Table between(Table cases, double firstDay, double lastDay) {
    return Cases.between(cases, firstDay, lastDay);
  }

  /**
   * Returns one row per date with the sum of a column, as for a country listed by province.
   *
   * @throws IllegalArgumentException if the column is unknown or holds no numbers
   */
  public static Table sumByDate(Table cases, String column) {
    return Cases.sumByDate(cases, column);
  }

  /**
   * Returns one row per date with a column "cases", from a list with a row for each case.
   *
   * @throws IllegalArgumentException if the table has no dates, or several columns of them
   */
  public static Table countByDate(Table cases) {
    return Cases.countByDate(cases);
  }

  /**
   * Returns the number of rows for each date in a named column, such as the date of onset.
   *
   * @throws IllegalArgumentException if the column is unknown or holds no times
   */
  public static Table countByDate(Table cases, String dateColumn) {
    return Cases.countByDate(cases, dateColumn);
  }

  /**
   * Returns the table with a column's negative counts, which are corrections, marked as missing.
   *
   * @throws IllegalArgumentException if the column is unknown or holds no numbers
   */
  public static Table withoutNegatives(Table cases, String column) {
    return Cases.withoutNegatives(cases, column);
  }

  /**
   * Returns the table with a column's missing counts as 0, for a source that writes a dash for
   * none.
   *
   * @throws IllegalArgumentException if the column is unknown or holds no numbers
   */
  public static Table missingAsZero(Table cases, String column) {
    return Cases.missingAsZero(cases, column);
  }

  /**
   * Returns the table with a column of totals turned into daily counts. Totals that fall are
   * reported.
   *
   * @throws IllegalArgumentException if the column is unknown, or a date has several rows
   */
  public static Table daily(Table cases, String column) {
    return Cases.daily(cases, column);
  }

  /**
   * Returns the table with a column of daily counts turned into running totals.
   *
   * @throws IllegalArgumentException if the column is unknown, or a date has several rows
   */
  public static Table cumulative(Table cases, String column) {
    return Cases.cumulative(cases, column);
  }

  /**
   * Returns the table with running totals, given the total before the first known count.
   *
   * @throws IllegalArgumentException if the column is unknown, or a date has several rows
   */
  public static Table cumulative(Table cases, String column, double before) {
    return Cases.cumulative(cases, column, before);
  }

  /**
   * Returns each row's time in days, even where the file counts weeks, months or years: since the
   * earliest date, or by the table's own numbers.
   *
   * @throws IllegalArgumentException if the table has no times, or a date has several rows
   */
  public static double[] days(Table cases) {
    return Cases.days(cases);
  }

  /**
   * Returns each row's time in days since a date written as "2020-03-31".
   *
   * @throws IllegalArgumentException if the table has no dates, or a date has several rows
   */
  public static double[] days(Table cases, String dayZero) {
    return Cases.days(cases, dayZero);
  }

  /**
   * Returns a column's numbers, with NaN where one is missing.
   *
   * @throws IllegalArgumentException if the column is unknown or holds no numbers
   */
  public static double[] counts(Table cases, String column) {
    return Cases.counts(cases, column);
  }

  private static void warn(List<String> warnings) {
    for (String warning : warnings) {
      // Each jump has a size of its own, but one explanation serves them all.
      boolean known = warning.startsWith("The solution jumps") && JUMP_EXPLAINED.getAndSet(true);
      System.err.println("Warning: " + (known ? warning.replaceFirst("\\. .*", ".") : warning));
    }
  }
}

package org.fracepi;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.complex.Complex;
import org.fracepi.analysis.Bifurcation;
import org.fracepi.analysis.BoundedRun;
import org.fracepi.analysis.Claims;
import org.fracepi.analysis.EffectiveR;
import org.fracepi.analysis.Equilibria;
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
import org.fracepi.data.CaseFiles;
import org.fracepi.data.Cases;
import org.fracepi.data.ReadOptions;
import org.fracepi.fit.Fit;
import org.fracepi.fit.Fitting;
import org.fracepi.fit.Quantity;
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
import org.fracepi.solver.internal.Solvers;
import org.fracepi.view.AnalysisPlots;
import org.fracepi.view.Control;
import org.fracepi.view.Diagram;
import org.fracepi.view.Explorer;
import org.fracepi.view.Export;
import org.fracepi.view.Figure;
import org.fracepi.view.FitView;
import org.fracepi.view.ModelExplorer;
import org.fracepi.view.OhamView;
import org.fracepi.view.Picture;
import org.fracepi.view.RunPlots;
import org.fracepi.view.Settings;
import tech.tablesaw.api.Table;

/**
 * Everything that a notebook calls. The kernel imports it; a Java program writes {@code import
 * static org.fracepi.FracEpi.*}.
 */
public final class FracEpi {
  private FracEpi() {}

  // Calculus

  /** The Mittag-Leffler function E(α, β; x), for α in (0, 2]. */
  public static double mittagLeffler(double alpha, double beta, double x) {
    return MittagLeffler.value(alpha, beta, x);
  }

  /** The same for a complex argument. */
  public static Complex mittagLeffler(double alpha, double beta, Complex z) {
    return MittagLeffler.value(alpha, beta, z);
  }

  /** The Caputo derivative of a function at a time above 0, with its memory starting at 0. */
  public static double caputoDerivative(DoubleUnaryOperator function, double order, double t) {
    return FractionalCalculus.caputoDerivative(function, order, t);
  }

  /** The Riemann-Liouville integral of a function from 0 to a time. */
  public static double riemannLiouvilleIntegral(
      DoubleUnaryOperator function, double order, double t) {
    return FractionalCalculus.riemannLiouvilleIntegral(function, order, t);
  }

  // Models

  /** Reads a model from its text. */
  public static Model model(String text) {
    return Model.parse(text);
  }

  /** Reads a model from a file. */
  public static Model model(Path file) {
    return Model.read(file);
  }

  /** A model that ships with the library, such as "sir" or "seqir". */
  public static Model builtIn(String name) {
    return BuiltIns.get(name);
  }

  // Solvers

  /** The default solver: adaptive, and accurate to about the relative tolerance. */
  public static Solver collocation(double tolerance) {
    return new Collocation(tolerance);
  }

  /** The papers' predictor-corrector method, with a fixed step. */
  public static Solver adamsBashforthMoulton(double step) {
    return new AdamsBashforthMoulton(step);
  }

  /** The same, with several passes of the corrector. */
  public static Solver adamsBashforthMoulton(double step, int correctorPasses) {
    return new AdamsBashforthMoulton(step, correctorPasses);
  }

  // Simulation

  /** Runs a model for some days, at tolerance 1e-8. */
  public static Trajectory simulate(Model model, double days) {
    return simulate(model, days, Solvers.standard());
  }

  /** Runs a model with a given solver. Warnings go to the error stream too. */
  public static Trajectory simulate(Model model, double days, Solver solver) {
    Trajectory run = new Trajectory(model, days, solver);
    warn(run.warnings());
    return run;
  }

  /** Runs a model for each value of "order", a parameter or an initial value. */
  public static Sweep sweep(Model model, double days, String name, double... values) {
    return sweep(model, days, Solvers.standard(), name, values);
  }

  /** The same, with a given solver. */
  public static Sweep sweep(
      Model model, double days, Solver solver, String name, double... values) {
    Sweep sweep = new Sweep(model, days, solver, List.of(Sweep.Axis.of(name, values)));
    warn(sweep.warnings());
    return sweep;
  }

  // Fitting

  /** Starts a fit: {@code fit(m).to("I", times, values).estimating("beta", "order").run()}. */
  public static Fitting fit(Model model) {
    return new Fitting(model);
  }

  /** What a model gives for a series that can be fitted, such as "I" or "new S -> I". */
  public static double[] predict(Model model, String quantity, double... times) {
    return new Quantity(model, quantity).in(model, times);
  }

  /** Draws a fit over its data, with the residuals and the profile of the order. */
  public static Figure plot(Fit fit) {
    return FitView.of(fit);
  }

  // Analysis

  /** Draws the compartments and the flows between them. */
  public static Picture diagram(Model model) {
    return Diagram.of(model);
  }

  /** The basic reproduction number, with its formula and the matrices F and V. */
  public static ReproductionNumber r0(Model model) {
    return new ReproductionNumber(model);
  }

  /** The effective reproduction number along a run. */
  public static EffectiveR effectiveR(Trajectory run) {
    return new EffectiveR(run);
  }

  /** The disease-free equilibrium and every endemic one, with their stability. */
  public static Equilibria equilibria(Model model) {
    return new Equilibria(model);
  }

  /** Checks on each boundary face that solutions stay non-negative. */
  public static Positivity positivity(Model model) {
    return new Positivity(model);
  }

  /** The Mittag-Leffler bound on the population, or on the named compartments, over a run. */
  public static BoundedRun bound(Trajectory run, String... compartments) {
    return new BoundedRun(run, new PopulationBound(run.model(), compartments));
  }

  /** Tries a Lyapunov function at random states of the feasible region, with seed 1. */
  public static LyapunovCheck lyapunov(Model model, String function) {
    return lyapunov(model, function, 1);
  }

  /** The same, with a seed. */
  public static LyapunovCheck lyapunov(Model model, String function, long seed) {
    return new LyapunovCheck(model, function, seed);
  }

  /** The normalised sensitivity indices of R0. */
  public static Sensitivity sensitivity(Model model) {
    return new Sensitivity(model);
  }

  /** Partial rank correlations of R0 with the named parameters; by default with all. */
  public static Prcc prcc(Model model, int samples, long seed, String... parameters) {
    return prcc(model, samples, seed, "R0", sample -> r0(sample).value(), parameters);
  }

  /** The same for any output, such as {@code m -> simulate(m, 300).peak("I").value()}. */
  public static Prcc prcc(
      Model model,
      int samples,
      long seed,
      String label,
      ToDoubleFunction<Model> output,
      String... parameters) {
    return new Prcc(model, samples, seed, label, output, parameters);
  }

  /** An empty table that compares R0 and a quantity's course, to add scenarios to. */
  public static Scenarios scenarios(String quantity, double days) {
    return new Scenarios(quantity, days);
  }

  /** A quantity at each equilibrium, stable or not, as a parameter varies. */
  public static Bifurcation bifurcation(
      Model model, String quantity, String parameter, double from, double to) {
    return new Bifurcation(model, parameter, from, to, quantity);
  }

  /** R0 over two parameters. */
  public static R0Map r0Map(
      Model model, String across, double left, double right, String up, double bottom, double top) {
    return new R0Map(model, across, new Range(left, right), up, new Range(bottom, top));
  }

  /** Draws one quantity of a run against another. */
  public static Figure phasePlane(Trajectory run, String across, String up) {
    return AnalysisPlots.phasePlane(run, across, up);
  }

  /** The same for every run of a sweep. */
  public static Figure phasePlane(Sweep sweep, String across, String up) {
    return AnalysisPlots.phasePlane(sweep, across, up);
  }

  /** An empty table of a paper's claims, to add checks to. */
  public static Claims claims() {
    return new Claims();
  }

  // Series

  /** The OHAM series with some terms, its constants fitted to each compartment over [0, 1]. */
  public static Oham oham(Model model, int terms) {
    return oham(model, terms, 1);
  }

  /** The same, fitted over the times from 0 to an end. */
  public static Oham oham(Model model, int terms, double end) {
    return Oham.of(model, terms, end);
  }

  /** Draws a series against the numerical solution, over the interval of its fit. */
  public static Figure plot(Oham series, String... compartments) {
    return plot(series, series.end(), compartments);
  }

  /** The same, for some days. */
  public static Figure plot(Oham series, double days, String... compartments) {
    return OhamView.plot(series, days, compartments);
  }

  /** Draws the series at several orders, for some days. */
  public static Figure plot(OhamOrders orders, double days, String... compartments) {
    return OhamView.plot(orders, days, compartments);
  }

  // Sliders

  /**
   * Sliders for the order and the named values, over 300 days; by default for those with a range.
   */
  public static ModelExplorer explore(Model model, String... names) {
    return explore(model, 300, names);
  }

  /** The same, over some days. */
  public static ModelExplorer explore(Model model, double days, String... names) {
    return ModelExplorer.of(model, days, names);
  }

  /** Your own controls, and a function from their values to anything that can be displayed. */
  public static Explorer explore(Function<Settings, ?> view, Control... controls) {
    return new Explorer(view, List.of(controls));
  }

  /** A slider with its starting value and its two ends. Read it with {@code number(name)}. */
  public static Control slider(String name, double start, double low, double high) {
    return new Control.Slider(name, name, low, high, start);
  }

  /** A drop-down that starts at its first option. Read it with {@code choice(name)}. */
  public static Control dropdown(String name, String... options) {
    return new Control.Dropdown(name, List.of(options));
  }

  /** A checkbox. Read it with {@code isChecked(name)}. */
  public static Control checkbox(String name, boolean start) {
    return new Control.Checkbox(name, start);
  }

  // Charts and files

  /** Draws the named compartments, formulas or flows of a run; by default every compartment. */
  public static Figure plot(Trajectory run, String... quantities) {
    return RunPlots.of(run, quantities);
  }

  /** Draws a sweep in the same way, with a line for each value. */
  public static Figure plot(Sweep sweep, String... quantities) {
    return RunPlots.of(sweep, quantities);
  }

  /** An empty chart with labelled axes, to add lines and points to. */
  public static Figure chart(String labelOfX, String labelOfY) {
    return Figure.of(labelOfX, labelOfY);
  }

  /** Saves a table, run or sweep as .csv, or a chart as .png. */
  public static Path save(Object result, String file) {
    return save(result, Path.of(file));
  }

  /** The same, to a path. */
  public static Path save(Object result, Path file) {
    return Export.save(result, file);
  }

  // Case counts

  /** Reads case counts from a CSV, text or xlsx file, with dates as dates and counts as numbers. */
  public static Table readCases(Path file) {
    return CaseFiles.read(file, readOptions());
  }

  /** Reads case counts from a path or an http(s) address. */
  public static Table readCases(String pathOrAddress) {
    return CaseFiles.read(pathOrAddress, readOptions());
  }

  /** Reads case counts with options, such as {@code readOptions().dayFirst()}. */
  public static Table readCases(Path file, ReadOptions options) {
    return CaseFiles.read(file, options);
  }

  /** Reads case counts from a path or an http(s) address, with options. */
  public static Table readCases(String pathOrAddress, ReadOptions options) {
    return CaseFiles.read(pathOrAddress, options);
  }

  /** Starts the options that settle an ambiguous file: {@code readOptions().decimalComma()}. */
  public static ReadOptions readOptions() {
    return ReadOptions.defaults();
  }

  /** The rows of a region. Further names narrow it; "column=name" looks in one column only. */
  public static Table region(Table cases, String name, String... within) {
    return Cases.region(cases, name, within);
  }

  /** The rows from one date to another, both included, written as "2020-03-31". */
  public static Table between(Table cases, String first, String last) {
    return Cases.between(cases, first, last);
  }

  /** The rows from one date to another, both included. */
  public static Table between(Table cases, LocalDate first, LocalDate last) {
    return Cases.between(cases, first, last);
  }

  /** The rows from one day to another, both included, counted as by {@link #days(Table)}. */
  public static Table between(Table cases, double firstDay, double lastDay) {
    return Cases.between(cases, firstDay, lastDay);
  }

  /** One row per date with the sum of a column, as for a country listed by province. */
  public static Table sumByDate(Table cases, String column) {
    return Cases.sumByDate(cases, column);
  }

  /** Turns a column of totals into daily counts, and reports totals that fall. */
  public static Table daily(Table cases, String column) {
    return Cases.daily(cases, column);
  }

  /** Turns a column of daily counts into running totals. */
  public static Table cumulative(Table cases, String column) {
    return Cases.cumulative(cases, column);
  }

  /** Turns daily counts into running totals, given the total before the first known count. */
  public static Table cumulative(Table cases, String column, double before) {
    return Cases.cumulative(cases, column, before);
  }

  /** Each row's time: days since the earliest date, or the table's own day numbers. */
  public static double[] days(Table cases) {
    return Cases.days(cases);
  }

  /** Each row's time in days since a date written as "2020-03-31". */
  public static double[] days(Table cases, String dayZero) {
    return Cases.days(cases, dayZero);
  }

  /** A column's numbers, with NaN where one is missing. */
  public static double[] counts(Table cases, String column) {
    return Cases.counts(cases, column);
  }

  private static void warn(List<String> warnings) {
    warnings.forEach(warning -> System.err.println("Warning: " + warning));
  }
}

package org.fracepi;

import java.nio.file.Path;
import java.util.List;
import org.fracepi.analysis.Claims;
import org.fracepi.homotopy.Oham;
import org.fracepi.homotopy.OhamOrders;
import org.fracepi.model.BuiltIns;
import org.fracepi.model.Model;
import org.fracepi.simulation.Sweep;
import org.fracepi.simulation.Trajectory;
import org.fracepi.solver.AdamsBashforthMoulton;
import org.fracepi.solver.Collocation;
import org.fracepi.solver.Solver;
import org.fracepi.view.Export;
import org.fracepi.view.Figure;
import org.fracepi.view.OhamView;
import org.fracepi.view.RunPlots;

/**
 * Everything that a notebook calls. The kernel imports it; a Java program writes {@code import
 * static org.fracepi.FracEpi.*}.
 */
public final class FracEpi {
  private FracEpi() {}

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
    return simulate(model, days, collocation(Collocation.DEFAULT_TOLERANCE));
  }

  /** Runs a model with a given solver. Warnings go to the error stream too. */
  public static Trajectory simulate(Model model, double days, Solver solver) {
    Trajectory run = new Trajectory(model, days, solver);
    warn(run.warnings());
    return run;
  }

  /** Runs a model for each value of "order", a parameter or an initial value. */
  public static Sweep sweep(Model model, double days, String name, double... values) {
    return sweep(model, days, collocation(Collocation.DEFAULT_TOLERANCE), name, values);
  }

  /** The same, with a given solver. */
  public static Sweep sweep(
      Model model, double days, Solver solver, String name, double... values) {
    Sweep sweep = new Sweep(model, days, solver, List.of(Sweep.Axis.of(name, values)));
    warn(sweep.warnings());
    return sweep;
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

  private static void warn(List<String> warnings) {
    warnings.forEach(warning -> System.err.println("Warning: " + warning));
  }
}

package org.fracepi.view.internal.results;

import java.awt.Color;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.complex.Complex;
import org.fracepi.analysis.Stability;
import org.fracepi.model.Model;
import org.fracepi.solver.internal.Coefficients;
import org.fracepi.support.Numbers;
import org.fracepi.view.Figure;
import org.fracepi.view.internal.Labels;
import org.fracepi.view.internal.chart.Axis;
import org.fracepi.view.internal.chart.Palette;
import org.fracepi.view.internal.chart.Panel;
import org.fracepi.view.internal.chart.Series;
import org.fracepi.view.internal.chart.Series.Mark;

/** Eigenvalues against the region that makes them unstable. Both axes have one scale. */
public final class StabilityPlot {
  /** The width of a panel in units of its height. */
  private static final double WIDE = 2.2;

  private final Model model;
  private final List<Complex> eigenvalues;

  /** Unequal orders, delays and a fractal factor have none. */
  private final Optional<Coefficients> region;

  private StabilityPlot(Stability stability) {
    model = stability.model();
    eigenvalues = stability.eigenvalues();
    region = stability.region();
  }

  /** One panel, and a magnified one if the eigenvalue that decides would be lost in it. */
  public static Figure of(Stability stability) {
    StabilityPlot plot = new StabilityPlot(stability);
    Coefficients memory = plot.region.orElse(Coefficients.ORDINARY);
    double lens = memory.instant() == 0 ? 0 : 0.5 / memory.instant();
    double whole =
        DoubleStream.concat(
                plot.eigenvalues.stream().mapToDouble(StabilityPlot::size), DoubleStream.of(lens))
            .filter(each -> each > 0)
            .max()
            .orElse(1);
    double deciding =
        plot.eigenvalues.stream()
            .filter(value -> value.abs() > 0)
            .min(Comparator.comparingDouble(memory::angle))
            .map(StabilityPlot::size)
            .orElse(whole);
    List<Panel> panels =
        deciding > (lens > 0 ? 0.08 : 0.02) * whole
            ? List.of(plot.panel("", whole))
            : List.of(
                plot.panel("All eigenvalues", whole),
                plot.panel("Close to 0, magnified", deciding));
    return new Figure("", panels, 1, 0, List.of());
  }

  private static double size(Complex value) {
    return Math.max(Math.abs(value.getReal()) / WIDE, Math.abs(value.getImaginary()));
  }

  private Panel panel(String title, double size) {
    // A round reach keeps the axes still under a slider.
    double decade = Math.pow(10, Math.floor(Math.log10(size)));
    double reach =
        decade
            * DoubleStream.of(1.5, 3, 6, 15)
                .filter(round -> round * decade > 1.1 * size)
                .findFirst()
                .orElseThrow();
    String shape = region.filter(memory -> memory.instant() > 0).isPresent() ? "region" : "sector";
    List<Series> series = new ArrayList<>();
    region.ifPresent(
        memory ->
            series.add(
                series(
                    "unstable %s at order %s"
                        .formatted(shape, Numbers.format(model.derivative().order(), 4)),
                    memory.unstableRegion(4 * reach),
                    Palette.pale(Palette.VERMILLION, 0.82),
                    Mark.AREA)));
    series.add(
        new Series(
            "",
            new double[] {-4 * reach, 4 * reach, 0, 0, 0},
            new double[] {0, 0, Double.NaN, -4 * reach, 4 * reach},
            Palette.GREY,
            Mark.THIN));
    eigenvalues.stream()
        .collect(Collectors.groupingBy(this::kind, TreeMap::new, Collectors.toList()))
        .forEach(
            (kind, values) ->
                series.add(
                    series(
                        List.of("eigenvalue", "eigenvalue in the " + shape, "zero eigenvalue")
                            .get(kind),
                        values,
                        List.of(Palette.BLUE, Palette.INK, Palette.GREY).get(kind),
                        kind == 1 ? Mark.CROSSES : Mark.DOTS)));
    String unit = " (" + Labels.perTime(model) + ")";
    return new Panel(
        title,
        null,
        Axis.of("real part" + unit).between(-WIDE * reach, WIDE * reach),
        Axis.of("imaginary part" + unit).between(-reach, reach),
        series);
  }

  /** 0 outside the region, 1 inside it, and 2 for a zero. */
  private int kind(Complex value) {
    return value.abs() == 0
        ? 2
        : region.filter(memory -> memory.angle(value) < memory.power()).isPresent() ? 1 : 0;
  }

  private static Series series(String label, List<Complex> points, Color colour, Mark mark) {
    return new Series(
        label,
        points.stream().mapToDouble(Complex::getReal).toArray(),
        points.stream().mapToDouble(Complex::getImaginary).toArray(),
        colour,
        mark);
  }
}

package org.fracepi.bench;

import static org.fracepi.FracEpi.bifurcation;
import static org.fracepi.FracEpi.bound;
import static org.fracepi.FracEpi.diagram;
import static org.fracepi.FracEpi.effectiveR;
import static org.fracepi.FracEpi.equilibria;
import static org.fracepi.FracEpi.fit;
import static org.fracepi.FracEpi.lyapunov;
import static org.fracepi.FracEpi.oham;
import static org.fracepi.FracEpi.optimalControl;
import static org.fracepi.FracEpi.outbreaks;
import static org.fracepi.FracEpi.plot;
import static org.fracepi.FracEpi.positivity;
import static org.fracepi.FracEpi.prcc;
import static org.fracepi.FracEpi.r0;
import static org.fracepi.FracEpi.r0Map;
import static org.fracepi.FracEpi.report;
import static org.fracepi.FracEpi.sensitivity;
import static org.fracepi.FracEpi.simulate;
import static org.fracepi.FracEpi.sweep;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.fracepi.view.Views;

/**
 * Each command on 16 and on 160 groups with a full matrix, whose text has 100 times the terms. It
 * gives the CPU time, with the result's display, and the peak of the heap's lasting part. An
 * argument names the commands.
 */
public final class VerbsBenchmark {
  private static final Map<String, Function<Model, Object>> VERBS = new LinkedHashMap<>();

  private static final MemoryPoolMXBean LASTING =
      ManagementFactory.getMemoryPoolMXBeans().stream()
          .filter(pool -> pool.getName().matches(".*(Old|Tenured).*"))
          .findAny()
          .orElseThrow();

  static {
    VERBS.put("model", m -> m);
    VERBS.put("diagram", m -> diagram(m));
    VERBS.put("simulate", m -> simulate(m, 300));
    VERBS.put("plot", m -> plot(simulate(m, 300), "I[a]"));
    VERBS.put("sweep", m -> sweep(m, 300, "order", 1, 0.9, 0.8));
    VERBS.put("r0", m -> r0(m));
    VERBS.put("sensitivity", m -> sensitivity(m));
    VERBS.put("equilibria", m -> equilibria(m));
    VERBS.put("positivity", m -> positivity(m));
    VERBS.put("bound", m -> bound(simulate(m, 300)));
    VERBS.put("lyapunov", m -> lyapunov(m, "E + I"));
    VERBS.put("outbreaks", m -> outbreaks(m, 20, 20, 1));
    VERBS.put("report", m -> report(m));
    VERBS.put("effectiveR", m -> effectiveR(simulate(m, 300)));
    VERBS.put("prcc", m -> prcc(m, 50, 1, "beta", "gamma"));
    VERBS.put("r0Map", m -> r0Map(m, "beta", 0.1, 1, "gamma", 0.1, 0.3));
    VERBS.put("bifurcation", m -> bifurcation(m, "I", "beta", 0.1, 1));
    VERBS.put("oham", m -> oham(m, 2, 1));
    VERBS.put(
        "optimalControl",
        m -> optimalControl(m, 20).varying("gamma", 0.15, 0.3).minimising("I + 1000*gamma^2"));
    VERBS.put(
        "fit",
        m ->
            fit(m)
                .to("I", new double[] {1, 2, 3, 4, 5, 6}, new double[] {9, 8, 9, 9, 11, 12})
                .estimating("beta")
                .run());
  }

  private VerbsBenchmark() {}

  private static double cpuSeconds() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toMillis() / 1e3;
  }

  public static void main(String[] arguments) {
    VERBS.forEach(
        (name, verb) -> {
          if (arguments.length > 0 && !name.matches(arguments[0])) {
            return;
          }
          StringBuilder row = new StringBuilder(name);
          for (int groups : new int[] {4, 16, 160}) {
            Model model = new LargeModel(groups, false).fromText().withOrder(0.8);
            System.gc();
            LASTING.resetPeakUsage();
            double before = cpuSeconds();
            String refusal = "";
            try {
              Views.render(verb.apply(model));
            } catch (NoAnswerException | IllegalArgumentException refused) {
              refusal = " (refused)";
            }
            // The smallest only loads the classes.
            if (groups > 4) {
              row.append(
                  " | %.2f s, %d MB%s"
                      .formatted(
                          cpuSeconds() - before, LASTING.getPeakUsage().getUsed() >> 20, refusal));
            }
          }
          System.out.println(row);
        });
  }
}

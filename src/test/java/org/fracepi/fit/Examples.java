package org.fracepi.fit;

import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.fit;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.readCases;

import java.util.Arrays;
import java.util.Random;
import org.fracepi.model.Model;
import org.fracepi.support.Numbers;
import tech.tablesaw.api.Table;

/** Models and data that several tests use. */
public final class Examples {
  /** X = X(0) + a·t at order 1, where a fit is a linear regression. */
  public static final Model LINE = model("compartments X = 1\nparameters a = 1\n-> X : a");

  public static final Model DECAY =
      model("compartments I = 100, R = 0\nparameters gamma = 0.1\nI -> R : gamma*I");

  public static final Model TOWN =
      model(
          """
          compartments S = 9990, I = 10, R = 0
          infected I
          parameters beta = 0.4, gamma = 0.15
          S -> I : beta*S*I/10000
          I -> R : gamma*I
          """);

  private Examples() {}

  public static Table file(String name) {
    return readCases("src/test/resources/fit/" + name);
  }

  /** A fit of everything in SIR, the population included, from some first guesses. */
  public static Fitting wave(double population, double infectious, double gamma) {
    Model sir =
        model(
            """
            compartments S = N - I, I = %s, R = 0
            parameters beta = 0.4, gamma = %s, N = %s
            S -> I : beta*S*I/N
            I -> R : gamma*I
            """
                .formatted(infectious, gamma, population));
    return fit(sir).estimating("beta", "gamma", "N", "I", "order");
  }

  /** Boys in bed with influenza on days 1 to 14 (British Medical Journal, 4 March 1978). */
  public static Fitting school() {
    double[] inBed = {3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29, 14, 4};
    return fit(builtIn("sir").with("S", 762).with("I", 1))
        .to("I", days(14), inBed)
        .estimating("beta", "gamma");
  }

  public static double[] days(int count) {
    return Numbers.spaced(1, count, count);
  }

  public static double[] noisy(double[] values, double scatter) {
    var random = new Random(7);
    return Arrays.stream(values).map(y -> y + scatter * random.nextGaussian()).toArray();
  }
}

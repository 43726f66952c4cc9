package org.fracepi.analysis.internal.equilibrium;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.fracepi.expression.Printer;
import org.fracepi.model.Model;
import org.fracepi.model.internal.structure.DelayedConservation;
import org.fracepi.model.internal.structure.DelayedConservation.Infection;
import org.fracepi.model.internal.structure.Totals;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.internal.linear.Matrices;

/**
 * The state that the population settles in without infection. Where such states form a continuum,
 * as they do without births, it is the one reached from the initial values with the infected left
 * out. Otherwise conserved totals count the infected too. A counter that cannot rest keeps its
 * initial value, and is none of the unknowns.
 */
public final class DiseaseFree {

  /** The value of each compartment. */
  public final double[] state;

  /** The equations that the state solves. */
  public final RestEquations equations;

  /** Whether such states form a continuum, so that the initial values chose this one. */
  public final boolean inContinuum;

  /** Whether members in a delay are missing from a total, which then moves with that delay. */
  public final boolean inTransit;

  /** The totals that look conserved at constant states without infection. */
  final Totals totals;

  /** The totals that are conserved with infection too. */
  private final List<Totals.Law> returning;

  private final int[] infected;

  /**
   * Finds the state.
   *
   * @throws NoAnswerException if the model has none
   */
  public DiseaseFree(Model model, Totals totals) {
    infected = infected(model);
    int[] healthy =
        IntStream.range(0, model.compartments().size())
            .filter(i -> Arrays.binarySearch(infected, i) < 0)
            .toArray();
    double[] start = onlyHealthy(model.initialState());
    requireNoImports(model, start);
    this.totals = totals.among(healthy);
    Totals withoutInfection = DelayedConservation.atRest(model, this.totals, Infection.IGNORED);
    inContinuum = withoutInfection.countWithoutCounters() > totals.countWithoutCounters();
    returning = inContinuum ? List.of() : returning(model, totals);
    inTransit = DelayedConservation.affects(model, inContinuum ? withoutInfection.laws : returning);
    double[] reference = inContinuum ? start : withInfectedReturned(model.initialState());
    equations =
        new RestEquations(
            model, inContinuum ? withoutInfection : withoutGains(withoutInfection), reference);
    // A nonlinear population, such as a logistic one, can rest in several states; its own course
    // picks one.
    state =
        equations
            .solve(reference, 3)
            .filter(found -> isOnlyOutcome(reference, found))
            .or(() -> PseudoTransientSolver.from(equations, reference))
            .filter(found -> equations.rests(found) && !hasDiedOut(model, reference, found))
            .orElseThrow(
                () ->
                    new NoAnswerException(
                        inTransit
                            ? "The search found no disease-free state: the history may bring back"
                                + " from a delay more members than there are. Set the history to"
                                + " 0."
                            : "The search found no disease-free state: without infection the"
                                + " population seems to grow for ever, die out or keep cycling."
                                + " Balance births with deaths."));
    requireNoImports(model, state);
  }

  /**
   * Returns the places of the infected compartments.
   *
   * @throws NoAnswerException if the model names none
   */
  public static int[] infected(Model model) {
    if (model.infected().isEmpty()) {
      throw new NoAnswerException(
          "The model does not say which compartments carry the infection. Add a line such as:"
              + " infected E, I");
    }
    return model.infected().stream().mapToInt(model::indexOf).toArray();
  }

  /**
   * Returns the conservation laws of the whole model, and the counters that it sets aside.
   *
   * @throws NoAnswerException if its rates change with time
   */
  public static Totals lawsOf(Model model) {
    if (model.dependsOnTime()) {
      throw new NoAnswerException(
          "The model's rates depend on the time t, so it has no equilibria and no single R0."
              + " Replace t by a parameter to study one moment, or use effectiveR(run) along a"
              + " simulation.");
    }
    return model.structure().totals();
  }

  /**
   * The history's infected arrive from their delays, unless the compartment that holds them until
   * then lacks them: its total would end below 0.
   */
  private List<Totals.Law> returning(Model model, Totals totals) {
    Predicate<Totals.Law> overdrawn =
        law ->
            Arrays.stream(onlyHealthy(law.weights)).allMatch(weight -> weight >= 0)
                && Numbers.dot(law.weights, model.initialState()) + law.gain
                    < -1e-12 * Samples.scale(model);
    List<Totals.Law> laws = DelayedConservation.atRest(model, totals, Infection.ENDS).laws;
    return laws.stream().noneMatch(overdrawn)
        ? laws
        : DelayedConservation.atRest(model, totals, Infection.IGNORED).laws;
  }

  private static Totals withoutGains(Totals totals) {
    return totals.with(
        totals.laws.stream().map(law -> new Totals.Law(law.own, law.weights, 0)).toList());
  }

  /** Linear equations have one solution, but a population that it leaves empty may be growing. */
  private boolean isOnlyOutcome(double[] start, double[] found) {
    double some = Samples.least(start);
    double[] elsewhere = found.clone();
    Arrays.stream(equations.unknowns).forEach(i -> elsewhere[i] = 1.5 * found[i] + some);
    double[][] jacobian = equations.jacobian(start);
    return Arrays.deepEquals(jacobian, equations.jacobian(elsewhere))
        && (Arrays.stream(equations.unknowns).noneMatch(i -> start[i] > 0 && found[i] == 0)
            || Matrices.decays(jacobian));
  }

  /**
   * With S eliminated, empty compartments mean that all are susceptible. They mean extinction only
   * if the infection has less to live on than it had.
   */
  private boolean hasDiedOut(Model model, double[] start, double[] found) {
    return Numbers.largest(Numbers.pick(found, equations.unknowns)) == 0
        && Numbers.largest(Numbers.pick(start, equations.unknowns)) > 0
        && !(growth(model, found) >= growth(model, start));
  }

  private static double growth(Model model, double[] state) {
    int[] infected = infected(model);
    return Arrays.stream(Matrices.part(model.rates().jacobianAt(0, state), infected, infected))
        .flatMapToDouble(Arrays::stream)
        .sum();
  }

  /** Turns derivatives by the state whose totals are kept into those by the initial values. */
  public double[] byInitialValues(double[] byReference) {
    double[] result = onlyHealthy(byReference);
    if (!inContinuum) {
      double[] shares = shares(law -> Numbers.dot(law.weights, result));
      Arrays.stream(infected).forEach(i -> result[i] = combined(shares, i));
    }
    return result;
  }

  /** The nearest state without infection that has the model's own conserved totals. */
  private double[] withInfectedReturned(double[] whole) {
    double[] start = onlyHealthy(whole);
    double[] sick = MathArrays.ebeSubtract(whole, start);
    double[] shares = shares(law -> Numbers.dot(law.weights, sick) + law.gain);
    Arrays.setAll(start, i -> start[i] + combined(shares, i));
    return onlyHealthy(start);
  }

  /** The multiples of the laws whose healthy parts together hold an amount of each total. */
  private double[] shares(ToDoubleFunction<Totals.Law> amount) {
    double[][] overlaps =
        returning.stream()
            .map(law -> onlyHealthy(law.weights))
            .map(a -> returning.stream().mapToDouble(b -> Numbers.dot(a, b.weights)).toArray())
            .toArray(double[][]::new);
    return Matrices.solve(overlaps, returning.stream().mapToDouble(amount).toArray())
        .orElseThrow(
            () ->
                new NoAnswerException(
                    "The model has no disease-free state: a total of infected compartments is"
                        + " conserved, so the infected never leave. Give them a way out. If one"
                        + " only holds those who wait out a delay, leave it off the infected"
                        + " line."));
  }

  private double combined(double[] shares, int place) {
    double sum = 0;
    for (int k = 0; k < shares.length; k++) {
      sum += shares[k] * returning.get(k).weights[place];
    }
    return sum;
  }

  private double[] onlyHealthy(double[] whole) {
    double[] part = whole.clone();
    Arrays.stream(infected).forEach(i -> part[i] = 0);
    return part;
  }

  private static void requireNoImports(Model model, double[] state) {
    double[] rate = model.rates().at(0, state);
    // A loss comes first, since it may be the cause of another compartment's gain.
    for (String name :
        model.infected().stream()
            .sorted(Comparator.comparing(each -> !(rate[model.indexOf(each)] < 0)))
            .toList()) {
      double value = rate[model.indexOf(name)];
      if (value != 0
          && !Double.isNaN(value)
          && !Rounding.explains(model, model.indexOf(name), state)) {
        throw new NoAnswerException(
            "The model has no disease-free state: with nobody infected, "
                + name
                + " still changes at the rate "
                + Numbers.format(value)
                + ". "
                + (value < 0
                    ? lossFromNobody(model, name)
                    : "Set the imported infections to 0, or add their source to the infected"
                        + " line."));
      }
    }
  }

  /** The usual cause is a rate per head where the whole rate belongs. */
  private static String lossFromNobody(Model model, String name) {
    Set<String> lets = model.equations().abbreviations().keySet();
    return model.structure().transfers().stream()
        .filter(flow -> flow.from().equals(name) && !flow.rate().names().contains(name))
        .min(Comparator.comparing(flow -> flow.rate().names().stream().anyMatch(lets::contains)))
        .map(
            flow -> {
              String rate = Printer.text(flow.rate());
              return "The rate of %s goes on when %s is empty. A rate counts all who move, so write %s*%s."
                  .formatted(
                      flow, name, rate.matches(".* [-+] .*") ? "(" + rate + ")" : rate, name);
            })
        .orElse(
            "A loss of %1$s goes on when %1$s is empty. Make it vanish with %1$s.".formatted(name));
  }
}

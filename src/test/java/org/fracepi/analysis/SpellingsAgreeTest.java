package org.fracepi.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fracepi.FracEpi.equilibria;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.r0;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;
import org.fracepi.expression.Names;
import org.fracepi.fit.internal.rival.Change;
import org.fracepi.model.Flow;
import org.fracepi.model.Model;
import org.fracepi.model.internal.structure.Totals;
import org.fracepi.support.NoAnswerException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * However a generated model is typed, the library reads one structure from it. The models have
 * delays, switches, groups and parameters that are 0 or equal. The right values come from the flows
 * as they were drawn. As a program it checks a range of seeds, and counts refusals apart.
 */
public final class SpellingsAgreeTest {
  private static final Map<String, Consumer<Case>> CHECKS =
      new TreeMap<>(
          Map.of(
              "R0", Case::hasTheRightR0,
              "transfers", Case::hasTheDrawnTransfers,
              "totals", Case::hasTheDrawnTotals,
              "rival", Case::scalesOnlyInfectionsInTheRival,
              "equilibria", Case::hasTheSameEquilibria));

  @Property(seed = "31", tries = 30, shrinking = ShrinkingMode.OFF)
  void everySpellingIsReadAlike(@ForAll @IntRange(min = 0, max = 1_000_000) int seed) {
    for (Case each : cases(seed)) {
      CHECKS.values().forEach(check -> check.accept(each));
    }
  }

  /** Equal numbers: waning beside births, and a reinfection that cancels in its own equation. */
  @ParameterizedTest
  @CsvSource({"10014, transfers", "16914, transfers", "18178, transfers", "16912, R0"})
  void soAreTheModelsThatWereHard(int seed, String check) {
    cases(seed).forEach(CHECKS.get(check));
  }

  /** Checks the seeds from the first argument up to the second; a third names the checks. */
  public static void main(String[] arguments) {
    Map<String, Integer> counts = new TreeMap<>();
    for (int seed = Integer.parseInt(arguments[0]); seed < Integer.parseInt(arguments[1]); seed++) {
      for (Case each : cases(seed)) {
        CHECKS.forEach(
            (name, check) -> {
              if (arguments.length < 3 || name.matches(arguments[2])) {
                counts.merge(name + " " + outcome(name, check, each), 1, Integer::sum);
              }
            });
      }
    }
    counts.forEach((outcome, count) -> System.out.println(outcome + ": " + count));
  }

  private static String outcome(String name, Consumer<Case> check, Case each) {
    try {
      check.accept(each);
      return "right";
    } catch (AssertionError | RuntimeException failure) {
      String kind = failure instanceof NoAnswerException ? "refused" : "WRONG";
      System.out.printf(
          "## %s %s, flags %d, %s%n%s%n%s%n%n",
          name,
          kind,
          each.spelling.flags(),
          each.drawn,
          failure.toString().replaceAll("\\s+", " "),
          each.text.replace("\n", "; "));
      return kind;
    }
  }

  /** Flows as drawn, two opposite spellings, and for every fourth model one in groups. */
  private static List<Case> cases(int seed) {
    PlausibleModel drawn = PlausibleModel.twisted(seed);
    int flags = new Random(seed * 0x9E3779B97F4A7C15L).nextInt(Spelling.COUNT);
    Case plain = new Case(new Spelling(drawn, 0), null);
    int other = (Spelling.COUNT - 1 - flags) | (seed % 8 < 2 ? Spelling.GROUPED : 0);
    return List.of(
        plain,
        new Case(new Spelling(drawn, flags), plain),
        new Case(new Spelling(drawn, other), plain));
  }

  /** One spelling of a model, beside its plain one. */
  private static final class Case {
    private final Spelling spelling;
    private final PlausibleModel drawn;
    private final String text;
    private final Model model;
    private final Case plain;
    private final int copies;
    private Equilibria states;

    Case(Spelling spelling, Case plain) {
      this.spelling = spelling;
      this.plain = plain == null ? this : plain;
      drawn = spelling.model();
      text = spelling.text();
      model = model(text);
      copies = spelling.has(Spelling.GROUPED) ? 2 : 1;
    }

    void hasTheRightR0() {
      assertThat(r0(model).value()).isCloseTo(drawn.r0(), withinPercentage(1e-7));
    }

    /** The transfers add up to the rates, and each two compartments exchange what was drawn. */
    void hasTheDrawnTransfers() {
      Map<String, Double> state = someState();
      Map<List<String>, Double> wanted = plain.routes(plain.model.flows(), state);
      Map<List<String>, Double> found = routes(model.transfers(), state);
      double[] rates = model.rates().at(0, array(state));
      double noise = 1e-9 * wanted.values().stream().mapToDouble(Math::abs).max().orElseThrow();
      for (String name : state.keySet()) {
        if (model.compartments().contains(entry(name))) {
          assertThat(net(found, name))
              .as("net flow into " + name)
              .isCloseTo(rates[model.indexOf(entry(name))] / spelling.unit(), within(noise));
        }
      }
      wanted.forEach(
          (route, rate) -> {
            boolean listed =
                route.stream().map(this::entry).allMatch(model.compartments()::contains);
            if (listed) {
              assertThat(between(found, route))
                  .as("flow " + route)
                  .isCloseTo(between(wanted, route), within(noise));
            }
          });
    }

    /** Only a constant population is conserved, and its total counts each host once. */
    void hasTheDrawnTotals() {
      List<Totals.Law> laws = new ArrayList<>(model.structure().totals().laws);
      laws.removeIf(law -> countsNothing(Names.array(model.compartments().get(law.own))));
      boolean conserves = !drawn.conserved.isEmpty() && !spelling.has(Spelling.S_ELIMINATED);
      assertThat(laws).hasSize(conserves ? 1 : 0);
      for (Totals.Law law : laws) {
        for (String name : model.compartments()) {
          assertThat(law.weights[model.indexOf(name)])
              .as("weight of " + name)
              .isEqualTo(drawn.conserved.contains(Names.array(name)) ? 1 : 0);
        }
      }
    }

    /** The dead are a conserved total of their own where nobody dies. */
    private boolean countsNothing(String name) {
      return name.startsWith("X") && drawn.parameters.get("d" + name.substring(1)) == 0;
    }

    /** An infection is a drawn flow from a compartment that is not infected into one that is. */
    void scalesOnlyInfectionsInTheRival() {
      Map<String, Double> state = someState();
      Map<List<String>, Double> wanted = plain.routes(plain.model.flows(), state);
      wanted.replaceAll(
          (route, rate) ->
              !route.get(0).isEmpty()
                      && !drawn.infected.contains(route.get(0))
                      && drawn.infected.contains(route.get(1))
                  ? 3 * rate
                  : rate);
      Change change = Change.of(model, 100).orElseThrow();
      double[] rates = change.model().with(change.factor, 3).rates().at(1, array(state));
      double noise = 1e-9 * wanted.values().stream().mapToDouble(Math::abs).max().orElseThrow();
      for (String name : state.keySet()) {
        if (model.compartments().contains(entry(name))) {
          assertThat(rates[model.indexOf(entry(name))] / spelling.unit())
              .as("the rival's rate of " + name)
              .isCloseTo(net(wanted, name), within(noise));
        }
      }
    }

    void hasTheSameEquilibria() {
      drawn
          .diseaseFree()
          .forEach(
              (name, value) ->
                  assertThat(valueIn(states().diseaseFree(), name))
                      .as("disease-free " + name)
                      .isCloseTo(
                          value, within(1e-9 * drawn.diseaseFree().get("S") + 1e-9 * value)));
      if (copies == 1) {
        states().forEach(this::rests);
      }
      if (states().isExhaustive() || copies == 1) {
        assertThat(plain.states()).allMatch(state -> states().stream().anyMatch(same(state)));
      }
      if (copies == 1) {
        assertThat(states()).hasSameSizeAs(plain.states());
      } else {
        states().forEach(this::restsInEachGroup);
      }
    }

    /** What the drawn flows bring to each compartment, they take away. */
    private void rests(Equilibrium rest) {
      Map<String, Double> state = new HashMap<>();
      drawn.compartments.keySet().forEach(name -> state.put(name, valueIn(rest, name)));
      Map<List<String>, Double> routes = plain.routes(plain.model.flows(), state);
      for (String name : state.keySet()) {
        double through =
            routes.entrySet().stream()
                .filter(route -> route.getKey().contains(name))
                .mapToDouble(route -> Math.abs(route.getValue()))
                .sum();
        if (!name.startsWith("X")) {
          assertThat(state.get(name)).as("%s in %s", name, state).isNotNegative();
          assertThat(net(routes, name))
              .as("net flow into %s in %s", name, state)
              .isCloseTo(0, within(1e-7 * through));
        }
      }
    }

    private void restsInEachGroup(Equilibrium rest) {
      double[] state =
          model.compartments().stream()
              .mapToDouble(name -> name.startsWith("X") ? 0 : rest.at(name))
              .toArray();
      double[] rates = model.rates().at(0, state);
      double[][] slopes = model.rates().jacobianAt(0, state);
      for (int i = 0; i < state.length; i++) {
        double size = 0;
        for (int j = 0; j < state.length; j++) {
          size += Math.abs(slopes[i][j] * state[j]);
        }
        if (!model.compartments().get(i).startsWith("X")) {
          assertThat(rates[i]).as(() -> Arrays.toString(state)).isCloseTo(0, within(1e-7 * size));
        }
      }
    }

    private Predicate<Equilibrium> same(Equilibrium wanted) {
      double size = drawn.diseaseFree().get("S");
      return state ->
          drawn.compartments.keySet().stream()
              .allMatch(
                  name ->
                      Math.abs(valueIn(state, name) - plain.valueIn(wanted, name))
                          <= 1e-7 * (plain.valueIn(wanted, name) + 0.01 * size));
    }

    /** Counters have no value at rest, and an eliminated S is what the others leave. */
    private double valueIn(Equilibrium state, String name) {
      if (name.startsWith("X")) {
        return 0;
      }
      return model.compartments().contains(entry(name))
          ? state.at(entry(name))
          : remainder(other -> state.at(entry(other)));
    }

    private double remainder(ToDoubleFunction<String> value) {
      return drawn.parameters.get("N0") - drawn.conserved.stream().skip(1).mapToDouble(value).sum();
    }

    private Equilibria states() {
      if (states == null) {
        states = equilibria(model);
      }
      return states;
    }

    /** A state with every compartment occupied, in which a constant total has its value. */
    private Map<String, Double> someState() {
      Random random = new Random(text.length());
      Map<String, Double> state = new TreeMap<>();
      double size = drawn.compartments.get("S");
      drawn.compartments.forEach(
          (name, start) ->
              state.put(name, (start > 0 ? start : size) * (0.5 + 10 * random.nextDouble())));
      if (!drawn.conserved.isEmpty()) {
        state.put("S", remainder(state::get));
      }
      return state;
    }

    /** The rate per day on each route of the first group, with all groups in the same state. */
    private Map<List<String>, Double> routes(List<Flow> flows, Map<String, Double> state) {
      double[] rates = model.compile(flows.stream().map(Flow::rate).toList()).at(0, array(state));
      Map<List<String>, Double> routes = new HashMap<>();
      for (int k = 0; k < rates.length; k++) {
        List<String> route = List.of(inFirst(flows.get(k).from()), inFirst(flows.get(k).to()));
        routes.merge(route, rates[k] / spelling.unit(), Double::sum);
      }
      return routes;
    }

    private double[] array(Map<String, Double> state) {
      return model.compartments().stream()
          .mapToDouble(name -> state.get(Names.array(name)))
          .toArray();
    }

    private static double between(Map<List<String>, Double> routes, List<String> route) {
      return routes.getOrDefault(route, 0.0)
          - routes.getOrDefault(List.of(route.get(1), route.get(0)), 0.0);
    }

    private String entry(String name) {
      return copies == 1 ? name : name + "[1]";
    }

    private static String inFirst(String name) {
      return name.replace("[1]", "");
    }

    private static double net(Map<List<String>, Double> routes, String name) {
      return routes.entrySet().stream()
          .mapToDouble(
              route ->
                  route.getValue()
                      * ((route.getKey().get(1).equals(name) ? 1 : 0)
                          - (route.getKey().get(0).equals(name) ? 1 : 0)))
          .sum();
    }
  }
}

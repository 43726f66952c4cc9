package org.fracepi.fit.internal.rival;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Formulas;
import org.fracepi.expression.Names;
import org.fracepi.fit.internal.likelihood.Noise;
import org.fracepi.model.Flow;
import org.fracepi.model.Model;

/**
 * Finds what stands for transmission in any model, whatever its names and however it is written.
 *
 * <p><b>Method.</b> Rates are probed at a state of unrelated positive values. A rate comes from
 * contact if it is 0 without some compartment, and rises when the others are added to that one, as
 * beta·S·I/N does and gamma·I does not. Of the contact flows, those that leave the infected, or
 * avoid them, are no transmission. A model with none at all may still breed, as D I = r·I does.
 */
final class Transmission {
  private static final double ROUNDING = 1e-9;

  /** The flows that transmit; empty if the model has none. */
  final List<Flow> flows;

  /**
   * Parameters, or whole arrays, whose common factor multiplies just those flows and their echoes;
   * empty if there are none such.
   */
  final List<String> parameters;

  /** Flows that repeat a contact after a delay, as the end of a fixed latent period does. */
  final List<Flow> echoes;

  private final Model model;
  private final Map<String, Double> sample = new HashMap<>();

  Transmission(Model model) {
    this.model = model;
    var random = new Random(1);
    sample.putAll(model.valuesIn(Arithmetic.REAL, Map.of()));
    for (String name : model.parameters()) {
      double value = model.value(name);
      sample.put(name, value == 0 ? 1e-3 * random.nextDouble() : value * shrinking(random));
    }
    double least = 1e-3 * Noise.size(model.initialState());
    for (String name : model.compartments()) {
      sample.put(name, Math.max(least, model.value(name)) * shrinking(random));
    }
    sample.put(Expr.TIME, 1e-3);
    List<Flow> all = model.transfers();
    List<Flow> contacts = all.stream().filter(flow -> contactPart(flow, List.of()) > 0).toList();
    List<Flow> infections = contacts.stream().filter(this::infects).toList();
    echoes = all.stream().filter(flow -> !contacts.contains(flow) && isEcho(flow)).toList();
    if (infections.isEmpty()) {
      flows = all.stream().filter(this::breeds).toList();
      List<String> multipliers = multipliers(model.parametersAndArrays());
      parameters = multipliers.isEmpty() ? strongest() : multipliers;
    } else {
      // Equations may lose the newly infected in a term that is not matched with their gain.
      flows = contacts.stream().filter(flow -> infects(flow) || isUnmatchedLoss(flow)).toList();
      var elsewhere =
          namesIn(all.stream().filter(flow -> !contacts.contains(flow) && !echoes.contains(flow)));
      parameters =
          multipliers(
              model.parametersAndArrays().stream().filter(p -> !elsewhere.contains(p)).toList());
    }
  }

  /** Whether a formula, such as one that counts cases, is a rate of contact. */
  boolean isContact(Expr rate) {
    return contactPart(new Flow("", "", rate), List.of()) > 0;
  }

  private boolean isEcho(Flow flow) {
    var delayed = new AtomicBoolean();
    if (model.hasDelays()) {
      formulas(flow).visit(part -> delayed.compareAndSet(false, part instanceof Expr.Delayed));
    }
    return delayed.get() && isContact(flow.rate());
  }

  /** The names that some rates depend on, with an array standing for its entries. */
  private Set<String> namesIn(Stream<Flow> some) {
    return model.equations().with(some.map(Flow::rate).toList()).inputs().stream()
        .map(Names::array)
        .collect(Collectors.toSet());
  }

  private static double shrinking(Random random) {
    return 1 - 0.1 * random.nextDouble();
  }

  private boolean infects(Flow flow) {
    List<String> infected = model.infected();
    return infected.isEmpty()
        ? !flow.to().isEmpty()
        : infected.contains(flow.to()) && !infected.contains(flow.from());
  }

  private boolean isUnmatchedLoss(Flow flow) {
    return flow.to().isEmpty()
        && model.hasEquation(flow.from())
        && rate(flow, name -> name.equals(flow.from()), List.of()) == 0;
  }

  private boolean breeds(Flow flow) {
    return flow.from().isEmpty()
        && (model.infected().isEmpty() || model.infected().contains(flow.to()))
        && rate(flow, name -> true, List.of()) > 0
        && rate(flow, name -> false, List.of()) == 0;
  }

  /** How much of a rate comes from contact, with some parameters doubled. */
  private double contactPart(Flow flow, List<String> doubled) {
    double whole = rate(flow, name -> true, doubled);
    List<String> sources =
        flow.from().isEmpty()
            ? formulas(flow).inputs().stream().filter(model.compartments()::contains).toList()
            : List.of(flow.from());
    for (String source : sources) {
      if (!source.equals(flow.to()) && rate(flow, name -> !name.equals(source), doubled) == 0) {
        double part = whole - rate(flow, source::equals, doubled);
        if (part > ROUNDING * Math.abs(whole)) {
          return part;
        }
      }
    }
    return 0;
  }

  /** Takes the parameters that do most first, so that beta wins in beta·S·(I + eta·A). */
  private List<String> multipliers(List<String> allowed) {
    var used = namesIn(flows.stream());
    Map<String, Double> effects = new HashMap<>();
    List<String> candidates = new ArrayList<>(allowed.stream().filter(used::contains).toList());
    double[] plain = strengths(List.of());
    candidates.forEach(name -> effects.put(name, effect(plain, List.of(name))));
    candidates.sort(
        Comparator.comparing(name -> -Math.rint(effects.getOrDefault(name, 0.0) / 1e-6)));
    List<String> chosen = new ArrayList<>();
    double reached = 0;
    for (String name : candidates) {
      chosen.add(name);
      double effect = effect(plain, chosen);
      if (effect >= 1 - ROUNDING) {
        return List.copyOf(chosen);
      }
      if (effect > reached + ROUNDING) {
        reached = effect;
      } else {
        chosen.remove(name);
      }
    }
    return List.of();
  }

  /** The parameter that raises a net growth most, as b does (b − g)·I. */
  private List<String> strongest() {
    ToDoubleFunction<List<String>> growth = doubled -> Arrays.stream(strengths(doubled)).sum();
    return model.parametersAndArrays().stream()
        .map(List::of)
        .filter(one -> growth.applyAsDouble(one) > growth.applyAsDouble(List.of()))
        .max(Comparator.comparingDouble(growth))
        .orElse(List.of());
  }

  /** The mean rise of the flows as parameters double: 1 if all double, −1 if one overshoots. */
  private double effect(double[] plain, List<String> doubled) {
    double[] raised = strengths(doubled);
    double[] rises =
        IntStream.range(0, plain.length).mapToDouble(k -> raised[k] / plain[k] - 1).toArray();
    return Arrays.stream(rises).allMatch(rise -> rise >= -ROUNDING && rise <= 1 + ROUNDING)
        ? Arrays.stream(rises).average().orElse(0)
        : -1;
  }

  private double[] strengths(List<String> doubled) {
    return flows.stream()
        .mapToDouble(
            flow -> {
              double part = contactPart(flow, doubled);
              return part > 0 ? part : rate(flow, name -> true, doubled);
            })
        .toArray();
  }

  /** A rate with only some compartments present. The 0/0 of an empty population counts as 0. */
  private double rate(Flow flow, Predicate<String> present, List<String> doubled) {
    Function<String, Double> inputs =
        name ->
            model.compartments().contains(name) && !present.test(name)
                ? 0
                : sample.getOrDefault(name, 0.0) * (doubled.contains(Names.array(name)) ? 2 : 1);
    double value = formulas(flow).evaluate(Arithmetic.REAL, inputs).get(0);
    return Double.isNaN(value) ? 0 : value;
  }

  private Formulas formulas(Flow flow) {
    return model.equations().with(List.of(flow.rate()));
  }
}

package org.fracepi.analysis.internal.equilibrium;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Compiled;
import org.fracepi.expression.Operator;
import org.fracepi.expression.Special;
import org.fracepi.model.Model;
import org.fracepi.support.Numbers;

/**
 * The limits that an eliminated compartment sets. Where the rates have a factor such as N − I − V
 * or 1 − x, the total starts within that limit, and it was never seen to rise at the limit, no run
 * gets beyond. Models of over 100 compartments are not searched.
 */
public final class Ceilings {
  private static final int MOST_COMPARTMENTS = 100;
  private static final int SAMPLES = 200;

  /** The total of some compartments, by their places, is at most a number. */
  public record Ceiling(List<Integer> members, double most) {
    /** Returns whether a state is within it, up to rounding. */
    public boolean holdsAt(double[] state) {
      return total(state) <= most * (1 + 1e-9);
    }

    /** Returns the total of its members in a state. */
    public double total(double[] state) {
      return members.stream().mapToDouble(i -> state[i]).sum();
    }

    /** Returns it as text, such as "I + V ≤ 1000". */
    public String text(Model model) {
      return members.stream().map(model.compartments()::get).collect(Collectors.joining(" + "))
          + " ≤ "
          + Numbers.format(most);
    }
  }

  /** A number plus multiples of compartments. The number is NaN for any other formula. */
  private record Linear(double number, Map<Integer, Double> slopes) {
    static final Linear OTHER = new Linear(Double.NaN, Map.of());

    Linear plus(double factor, Linear other) {
      Map<Integer, Double> sum = new TreeMap<>(slopes);
      other.slopes.forEach((i, slope) -> sum.merge(i, factor * slope, Double::sum));
      sum.values().removeIf(slope -> slope == 0);
      double total = number + factor * other.number;
      return Double.isNaN(total) ? OTHER : new Linear(total, sum);
    }
  }

  /** Notes each linear factor that falls alike with all its compartments. */
  private static final class Factors implements Arithmetic<Linear> {
    final Set<Ceiling> found = new LinkedHashSet<>();

    @Override
    public Linear constant(double value) {
      return new Linear(value, Map.of());
    }

    @Override
    public Linear apply(Operator operator, Linear a, Linear b) {
      if (operator == Operator.MULTIPLY || operator == Operator.DIVIDE) {
        note(a);
        note(b);
      }
      boolean numbers = a.slopes.isEmpty() && b.slopes.isEmpty();
      return switch (operator) {
        case ADD -> a.plus(1, b);
        case SUBTRACT -> a.plus(-1, b);
        case NEGATE -> constant(0).plus(-1, a);
        case MULTIPLY ->
            a.slopes.isEmpty()
                ? constant(0).plus(a.number, b)
                : b.slopes.isEmpty() ? constant(0).plus(b.number, a) : Linear.OTHER;
        case DIVIDE -> b.slopes.isEmpty() ? constant(0).plus(1 / b.number, a) : Linear.OTHER;
        default -> numbers ? constant(operator.apply(a.number, b.number)) : Linear.OTHER;
      };
    }

    @Override
    public Linear apply(Special function, List<Linear> operands) {
      return operands.stream().allMatch(each -> each.slopes.isEmpty() && !Double.isNaN(each.number))
          ? constant(function.value(operands.stream().mapToDouble(Linear::number).toArray()))
          : Linear.OTHER;
    }

    private void note(Linear factor) {
      List<Double> slopes = factor.slopes.values().stream().distinct().toList();
      if (slopes.size() == 1 && slopes.get(0) < 0 && factor.number > 0) {
        Ceiling ceiling =
            new Ceiling(List.copyOf(factor.slopes.keySet()), -factor.number / slopes.get(0));
        if (found.stream()
            .noneMatch(
                known ->
                    known.members.equals(ceiling.members)
                        && Math.abs(known.most / ceiling.most - 1) < 1e-12)) {
          found.add(ceiling);
        }
      }
    }
  }

  private Ceilings() {}

  /** Returns the limits of a model whose rates do not depend on time; none for any other. */
  public static List<Ceiling> of(Model model) {
    if (model.compartments().size() > MOST_COMPARTMENTS || model.dependsOnTime()) {
      return List.of();
    }
    Factors factors = new Factors();
    model
        .equations()
        .with(model.equations().results())
        .evaluate(
            factors,
            name ->
                model.compartments().contains(name)
                    ? new Linear(0, Map.of(model.indexOf(name), 1.0))
                    : factors.constant(model.value(name)));
    List<Ceiling> held =
        new ArrayList<>(
            factors.found.stream().filter(each -> each.holdsAt(model.initialState())).toList());
    // One limit may rest on another, so the loss of one puts the others in doubt again.
    for (int before = -1; before != held.size(); ) {
      before = held.size();
      List<Ceiling> assumed = List.copyOf(held);
      held.removeIf(ceiling -> canPass(model, ceiling, assumed));
    }
    return List.copyOf(held);
  }

  /** Shrinks the members of each total that is over its limit, in place. */
  public static void impose(List<Ceiling> ceilings, double[] state) {
    for (Ceiling ceiling : ceilings) {
      double share = Math.min(1, (1 - 1e-12) * ceiling.most / ceiling.total(state));
      ceiling.members.forEach(i -> state[i] *= share);
    }
  }

  private static boolean canPass(Model model, Ceiling ceiling, List<Ceiling> assumed) {
    SplittableRandom random = new SplittableRandom(1);
    Compiled.Bound rates = model.rates();
    double scale = 10 * Math.max(Samples.scale(model), ceiling.most);
    int tried = 0;
    for (int k = 0; k < SAMPLES; k++) {
      int skew = 1 + k % 12;
      double[] state =
          random.doubles(model.compartments().size()).map(u -> scale * Math.pow(u, skew)).toArray();
      impose(assumed, state);
      double stretch = ceiling.most / ceiling.total(state);
      ceiling.members.forEach(i -> state[i] *= stretch);
      if (assumed.stream().allMatch(other -> other.holdsAt(state))) {
        tried++;
        double[] rate = rates.at(0, state);
        if (!(ceiling.total(rate) <= 1e-12 * Numbers.largest(rate))) {
          return true;
        }
      }
    }
    return tried < SAMPLES / 10;
  }
}

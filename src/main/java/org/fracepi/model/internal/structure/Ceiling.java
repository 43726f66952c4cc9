package org.fracepi.model.internal.structure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.fracepi.expression.Compiled;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Formulas;
import org.fracepi.expression.Operator;
import org.fracepi.expression.internal.algebra.Monomial;
import org.fracepi.model.Model;
import org.fracepi.model.internal.structure.NormalForm.Sum;
import org.fracepi.support.Numbers;

/**
 * A limit that an eliminated compartment sets. Where the rates have a factor such as N − I − V or 1
 * − x, the total starts within that limit, and it was never seen to rise at the limit, no run gets
 * beyond. Models of over 100 compartments, or whose rates change with time, are not searched.
 *
 * @param members the places of the compartments whose total is limited
 * @param most the limit
 * @param eliminated false if the factor is in no infected compartment's rate, as with crowding
 */
public record Ceiling(List<Integer> members, double most, boolean eliminated) {
  private static final int MOST_COMPARTMENTS = 100;
  private static final int SAMPLES = 200;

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

  static List<Ceiling> of(Model model, NormalForm forms) {
    if (model.compartments().size() > MOST_COMPARTMENTS || model.dependsOnTime()) {
      return List.of();
    }
    Formulas all = model.equations();
    List<Expr> infected =
        model.infected().stream().map(name -> all.results().get(model.indexOf(name))).toList();
    Set<Sum> ofInfected = linearFactors(infected.isEmpty() ? all : all.with(infected), forms);
    List<Ceiling> held = new ArrayList<>();
    for (Sum factor : linearFactors(all.with(all.results()), forms)) {
      List<Integer> members =
          NormalForm.atomsOf(factor).map(atom -> atom.compartment).sorted().toList();
      held.add(new Ceiling(members, -factor.number().tidy(), ofInfected.contains(factor)));
    }
    held.removeIf(ceiling -> !ceiling.holdsAt(model.initialState()));
    // One limit may rest on another, so the loss of one puts the others in doubt again.
    for (int before = -1; before != held.size(); ) {
      before = held.size();
      List<Ceiling> assumed = List.copyOf(held);
      held.removeIf(ceiling -> canPass(model, ceiling, assumed));
    }
    return List.copyOf(held);
  }

  /** The factors that fall alike with all their compartments, each as the total less its limit. */
  private static Set<Sum> linearFactors(Formulas formulas, NormalForm forms) {
    List<Expr> factors = new ArrayList<>();
    formulas.visit(
        part -> {
          if (part instanceof Expr.Product || part.is(Operator.DIVIDE)) {
            factors.addAll(part.parts());
          }
        });
    return new Formulas(formulas.abbreviations(), factors)
        .evaluate(forms, forms::name).stream()
            .filter(factor -> factor.number().value > 0 && !factor.isNumber())
            .map(Sum::monic)
            .filter(factor -> factor.number().value < 0 && isTotal(factor))
            .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  private static boolean isTotal(Sum sum) {
    return NormalForm.atomsOf(sum).count() == sum.terms().size() - 1
        && NormalForm.atomsOf(sum)
            .allMatch(
                atom -> atom.compartment >= 0 && sum.coefficient(Monomial.of(atom)).tidy() == 1);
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
    double scale = 10 * Math.max(Arrays.stream(model.initialState()).sum(), ceiling.most);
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

package org.fracepi.analysis.internal.derivation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.fracepi.analysis.Formula;
import org.fracepi.analysis.Sensitivity;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Operator;
import org.fracepi.expression.internal.algebra.Atom;
import org.fracepi.expression.internal.algebra.ExactAlgebra;
import org.fracepi.expression.internal.algebra.NoExactAnswerException;
import org.fracepi.expression.internal.algebra.Polynomial;
import org.fracepi.expression.internal.algebra.RationalFunction;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;

/** How R0 follows each parameter: its sensitivity index, and the value at which R0 is 1. */
public final class Influence {
  private static final long STEPS_FOR_ONE = 150_000;
  private static final long STEPS_FOR_ALL = 900_000;
  private static final int MOST_SHOWN = 30;

  private final SymbolicModel symbols;
  private final Model model;
  private final Reproduction reproduction;
  private final Map<Model, Sensitivity> numbers = new HashMap<>();

  Influence(SymbolicModel symbols, Reproduction reproduction) {
    this.symbols = symbols;
    this.reproduction = reproduction;
    model = symbols.model;
  }

  /** Returns (p/R0)·∂R0/∂p. That of an array is the sum over its entries. */
  public Formula index(String parameter) {
    List<RationalFunction> terms = new ArrayList<>();
    for (String entry : model.entries(parameter)) {
      addIndex(reproduction.r0, atom(entry), RationalFunction.ONE, terms);
    }
    // Terms with one denominator are joined, and all of them if that is shorter.
    Map<Polynomial, RationalFunction> joined = new LinkedHashMap<>();
    terms.forEach(term -> joined.merge(term.denominator(), term, RationalFunction::plus));
    List<RationalFunction> sum = joined.values().stream().map(symbols::shorten).toList();
    if (sum.size() == 2 || sum.size() == 3) {
      RationalFunction whole = symbols.shorten(RationalFunction.sum(sum));
      sum =
          Tidier.cost(whole) < sum.stream().mapToDouble(Tidier::cost).sum() + 1
              ? List.of(whole)
              : sum;
    }
    for (Model sample : symbols.samples()) {
      double computed = numbers.computeIfAbsent(sample, Sensitivity::new).index(parameter);
      Trials.require("the index of " + parameter, symbols.at(sample).value(sum), computed, 1);
    }
    return symbols.formula(sum);
  }

  private Atom atom(String name) {
    int place = model.compartments().indexOf(name);
    return place >= 0
        ? SymbolicModel.atom(symbols.initial(place))
        : symbols.algebra.atom(model.isOrder(name) && !model.declares(name) ? Expr.ORDER : name);
  }

  /** The index of a product is the sum of its factors' indices. */
  private void addIndex(
      RationalFunction function, Atom by, RationalFunction weight, List<RationalFunction> terms) {
    for (var factor : function.factors().entrySet()) {
      RationalFunction own = RationalFunction.of(factor.getKey());
      RationalFunction share = weight.times(symbols.algebra.constant(factor.getValue()));
      Atom atom = SymbolicModel.atom(own);
      boolean single = factor.getKey().size() == 1;
      if (single && atom.formula.is(Operator.SQRT)) {
        addIndex(atom.arguments().get(0), by, share.over(symbols.algebra.constant(2)), terms);
      } else if (single && symbols.isGiven(atom) && !symbols.exits.contains(atom)) {
        addIndex(symbols.definition(atom), by, share, terms);
      } else {
        terms.add(share.times(RationalFunction.of(by)).times(symbols.slope(own, by)).over(own));
      }
    }
  }

  /** Returns the value of a parameter at which R0 = 1; of two, the nearer to its own. */
  public Formula threshold(String parameter) {
    if (model.entries(parameter).size() > 1) {
      throw new NoAnswerException(
          "%s is an array. Ask for the threshold of one entry, such as %s."
              .formatted(parameter, model.entries(parameter).get(0)));
    }
    Atom atom = atom(model.entries(parameter).get(0));
    List<RationalFunction> roots = new ArrayList<>();
    for (RationalFunction critical : reproduction.criticals) {
      roots.addAll(solve(freed(critical, atom), atom));
    }
    Point own = symbols.at(model);
    double present = model.value(parameter);
    RationalFunction root =
        roots.stream()
            .filter(
                each ->
                    Math.abs(own.with(atom, finite(own.value(each))).value(reproduction.r0) - 1)
                        < 1e-7)
            .min(
                Comparator.comparing((RationalFunction each) -> own.value(each) < 0)
                    .thenComparingDouble(each -> Math.abs(Math.log(own.value(each) / present))))
            .orElseThrow(
                () -> new NoAnswerException("No value of " + parameter + " alone brings R0 to 1."));
    RationalFunction shorter = symbols.shorten(root);
    root =
        shorter.atoms().stream().anyMatch(each -> symbols.follows(each, atom::equals))
            ? root
            : shorter;
    for (Model sample : symbols.samples()) {
      Optional<Model> critical = at(sample, parameter, root);
      if (critical.isPresent()) {
        double r0 = symbols.trials.r0(critical.get()).value();
        // At other values, another chain of infection may keep R0 above 1.
        boolean overtaken = reproduction.criticals.size() > 1 && r0 > 1;
        Trials.require("the threshold of " + parameter, 1, overtaken ? 1 : r0, 0);
      }
    }
    return symbols.formula(root);
  }

  private static double finite(double value) {
    return Double.isFinite(value) ? value : 0;
  }

  /** A model with a parameter at its threshold, if that is positive and the model has R0 there. */
  Optional<Model> at(Model sample, String parameter, RationalFunction threshold) {
    double value = symbols.at(sample).value(threshold);
    try {
      return value > 0
          ? Optional.of(symbols.trials.r0(sample.with(parameter, value)).model())
          : Optional.empty();
    } catch (NoAnswerException | IllegalArgumentException outOfRange) {
      return Optional.empty();
    }
  }

  /** Writes out every name that is made from a parameter. */
  RationalFunction freed(RationalFunction function, Atom parameter) {
    return symbols.expand(
        function, each -> !each.equals(parameter) && symbols.follows(each, parameter::equals));
  }

  /** The parameter may stand alone, or in one power or exponential. */
  private List<RationalFunction> solve(RationalFunction zero, Atom parameter) {
    Polynomial sum = zero.numerator().reduced();
    List<Atom> places =
        sum.atoms().stream().filter(each -> symbols.follows(each, parameter::equals)).toList();
    if (places.isEmpty()) {
      return List.of();
    }
    Atom place = places.get(0);
    boolean undone =
        place.formula.is(Operator.EXP)
            || place.formula.is(Operator.SQRT)
            || (place.formula.is(Operator.POWER)
                && !place.arguments().get(1).inputs().contains(parameter));
    if (places.size() > 1 || !(place.equals(parameter) || undone)) {
      throw new NoExactAnswerException("the equation R0 = 1 is no polynomial in " + parameter);
    }
    ExactAlgebra algebra = symbols.algebra;
    List<RationalFunction> roots = Elimination.roots(algebra, Elimination.coefficients(sum, place));
    if (place.equals(parameter)) {
      return roots;
    }
    List<RationalFunction> found = new ArrayList<>();
    for (RationalFunction root : roots) {
      RationalFunction inside =
          place.formula.is(Operator.EXP)
              ? algebra.apply(Operator.LOG, root.pow(-1)).negate()
              : place.formula.is(Operator.SQRT)
                  ? root.pow(2)
                  : algebra.apply(Operator.POWER, root, place.arguments().get(1).pow(-1));
      found.addAll(solve(place.arguments().get(0).minus(inside), parameter));
    }
    return found;
  }

  /** The parameters that R0 follows. */
  List<String> parameters() {
    return model.parameters().stream()
        .filter(name -> symbols.follows(SymbolicModel.atom(reproduction.r0), atom(name)::equals))
        .limit(MOST_SHOWN)
        .toList();
  }

  /** Explains the indices. */
  public void explainIndices(Steps out) {
    out.say(
        "The index of a parameter $p$ is $\\Upsilon_p = \\frac{p}{\\mathcal{R}_0} \\frac{\\partial"
            + " \\mathcal{R}_0}{\\partial p}$: raising $p$ by 1% raises $\\mathcal{R}_0$ by about"
            + " that many percent. The index of a product is the sum of its factors' indices.");
    each(out, "\\Upsilon_{%s}", this::index);
  }

  /** Explains the thresholds. */
  public void explainThresholds(Steps out) {
    out.say(
        "Solve $\\mathcal{R}_0 = 1$ for one parameter, with the others held. A negative value, or a"
            + " share above 1, means that this parameter cannot reach the threshold alone.");
    each(out, "{%s}^{c}", this::threshold);
  }

  private void each(Steps out, String label, Function<String, Formula> derive) {
    if (parameters().isEmpty()) {
      throw new NoAnswerException("R0 has no named parameter in it.");
    }
    Map<String, Formula> found = new LinkedHashMap<>();
    List<String> reasons = new ArrayList<>();
    long steps = Math.min(STEPS_FOR_ONE, STEPS_FOR_ALL / parameters().size());
    for (String name : parameters()) {
      try {
        found.put(
            label.formatted(symbols.latex(name)),
            Theory.within(steps, "There is none for " + name, () -> derive.apply(name)));
      } catch (NoAnswerException none) {
        reasons.add(String.valueOf(none.getMessage()));
      }
    }
    out.show(found);
    if (parameters().size() == MOST_SHOWN) {
      reasons.add("At most " + MOST_SHOWN + " parameters are listed; ask for any other by name.");
    }
    if (!reasons.isEmpty()) {
      out.say(String.join(" ", reasons));
    }
  }
}

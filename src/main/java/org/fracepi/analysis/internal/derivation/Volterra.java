package org.fracepi.analysis.internal.derivation;

import static org.fracepi.expression.Algebra.FORMS;
import static org.fracepi.expression.internal.algebra.RationalFunction.ONE;
import static org.fracepi.expression.internal.algebra.RationalFunction.ZERO;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.fracepi.analysis.Formula;
import org.fracepi.analysis.internal.derivation.SignProof.Limit;
import org.fracepi.analysis.internal.symbolic.StateTerms;
import org.fracepi.expression.Algebra.Form;
import org.fracepi.expression.Operator;
import org.fracepi.expression.internal.algebra.Atom;
import org.fracepi.expression.internal.algebra.ExactMatrices;
import org.fracepi.expression.internal.algebra.Monomial;
import org.fracepi.expression.internal.algebra.RationalFunction;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;

/**
 * The Volterra function W = Σ cᵢ(xᵢ − xᵢ* − xᵢ* ln(xᵢ/xᵢ*)) of the endemic state. In the ratios zᵢ
 * = xᵢ/xᵢ*, ∇W·f is a sum of monomials. The weights balance what enters and leaves each node of the
 * graph of infection, which makes the positive ones cancel (Shuai and van den Driessche, 2013). The
 * certificate: if each that is left has a coefficient −g ≤ 0, and their gradient vanishes at z = 1,
 * the sum is −Σ g·(u − 1 − ln u) over those monomials u, and no term of that is positive. A
 * saturating incidence is one more ratio h, which lies between 1 and its z, so h ≤ 1 + z − z/h.
 */
public final class Volterra implements LyapunovArgument {
  private static final int MOST_COMPARTMENTS = 12;
  private static final int TRIALS = 2000;

  private final SymbolicModel symbols;
  private final Model model;
  private final InvariantRegion region;
  private final RationalFunction[] rest;
  private final Map<Atom, RationalFunction> atRest = new HashMap<>();

  /** The places of the compartments that new infections depend on. */
  private final List<Integer> nodes = new ArrayList<>();

  /** The compartments in which infections start. Their own balances follow from the others. */
  private final List<Atom> entries;

  /** For each z that crowding squares, the coefficients of (z − 1)². */
  private final Map<Atom, RationalFunction[]> squares = new LinkedHashMap<>();

  /** Each function of the state that is no monomial, with the atom of its ratio h. */
  private final Map<RationalFunction, Atom> curves = new LinkedHashMap<>();

  /** For each monomial of ∇W·f, its coefficient for each unit of each weight. */
  private final Map<Monomial<Atom>, RationalFunction[]> sums = new LinkedHashMap<>();

  /** The totals that stand in a denominator, and are taken at their constant value. */
  private final Set<Limit> constant = new LinkedHashSet<>();

  private final Set<String> conditions = new LinkedHashSet<>();
  private final RationalFunction[] weights;

  /** The g of each monomial that does not cancel. */
  private final Map<Monomial<Atom>, RationalFunction> left = new LinkedHashMap<>();

  private boolean saturates;

  /**
   * Constructs the function and seeks the certificate.
   *
   * @throws NoAnswerException if the argument does not apply, or the graph gives no weights
   */
  public Volterra(Theory theory) {
    symbols = theory.symbols;
    model = symbols.model;
    LyapunovArgument.requireCaputo(model);
    region = InvariantRegion.of(theory);
    rest = theory.endemic().chosen().values;
    IntStream.range(0, rest.length).forEach(i -> atRest.put(symbols.state.get(i), rest[i]));
    RationalFunction[][] f = theory.reproduction().f;
    IntStream.range(0, f.length)
        .filter(i -> !Arrays.stream(f[i]).allMatch(RationalFunction::isZero))
        .forEach(i -> nodes.add(model.indexOf(model.infected().get(i))));
    entries = nodes.stream().map(symbols.state::get).toList();
    collect();
    weights = weights();
    sums.forEach(
        (monomial, row) -> {
          if (!monomial.isOne() && !cancels(row)) {
            left.put(monomial, symbols.shorten(weighted(row).negate()));
          }
        });
    check();
  }

  @Override
  public Formula function() {
    return symbols.formula(used().mapToObj(k -> weights[k].times(bracket(nodes.get(k)))).toList());
  }

  private IntStream used() {
    return IntStream.range(0, nodes.size())
        .filter(k -> !weights[k].isZero())
        .boxed()
        .sorted(Comparator.comparing(nodes::get))
        .mapToInt(k -> k);
  }

  private RationalFunction bracket(int i) {
    RationalFunction x = RationalFunction.of(symbols.state.get(i));
    RationalFunction ratio = x.over(rest[i]);
    return x.minus(rest[i]).minus(rest[i].times(symbols.algebra.apply(Operator.LOG, ratio, ratio)));
  }

  @Override
  public String text() {
    return LyapunovArgument.withInitialNumbers(symbols, function());
  }

  @Override
  public boolean isProven() {
    return culprit().isEmpty() && isFlat();
  }

  private Optional<Monomial<Atom>> culprit() {
    return left.entrySet().stream()
        .filter(term -> !(symbols.value(term.getValue()) >= 0))
        .map(Map.Entry::getKey)
        .findFirst();
  }

  /** Whether the logarithms of the certificate add up to 0. */
  private boolean isFlat() {
    Map<Atom, Double> slopes = new HashMap<>();
    Map<Atom, Double> sizes = new HashMap<>();
    left.forEach(
        (monomial, g) -> {
          for (Atom atom : monomial.atoms()) {
            slopes.merge(atom, monomial.power(atom) * symbols.value(g), Double::sum);
            sizes.merge(atom, Math.abs(symbols.value(g)), Double::sum);
          }
        });
    return slopes.entrySet().stream()
        .allMatch(
            each -> Math.abs(each.getValue()) <= 1e-9 * sizes.getOrDefault(each.getKey(), 0.0));
  }

  /** Follows the dependencies of the new infections, and multiplies out (1 − 1/z)·f for each. */
  private void collect() {
    List<Form> rates = model.equations().evaluate(FORMS, FORMS::symbol);
    for (int k = 0; k < nodes.size(); k++) {
      int place = nodes.get(k);
      if (k == MOST_COMPARTMENTS || !(symbols.value(rest[place]) > 0)) {
        throw new NoAnswerException(
            k == MOST_COMPARTMENTS
                ? "The Volterra function of over %d compartments is too large to show.".formatted(k)
                : "The Volterra function needs an endemic state, with a positive %s. There is none at these values."
                    .formatted(model.compartments().get(place)));
      }
      for (var term :
          StateTerms.of(symbols.algebra, rates.get(place), Set.copyOf(model.compartments()))
              .entrySet()) {
        RationalFunction varying = withConstantTotals(term.getKey());
        RationalFunction flow = term.getValue().times(symbols.algebra.substitute(varying, atRest));
        Monomial<Atom> ratio = ratio(varying);
        add(ratio, k, flow);
        add(ratio.times(symbols.state.get(place), -1), k, flow.negate());
        varying.names().stream()
            .map(model.compartments()::indexOf)
            .filter(i -> i >= 0 && !nodes.contains(i))
            .forEach(nodes::add);
      }
    }
    curves.forEach(this::bound);
    for (Atom z : symbols.state) {
      Monomial<Atom> square = Monomial.of(z).times(z, 1);
      RationalFunction[] row = sums.get(square);
      if (row != null && Arrays.stream(row).allMatch(amount -> symbols.value(amount) <= 0)) {
        squares.put(z, sums.remove(square));
        IntStream.range(0, row.length).forEach(k -> add(Monomial.of(z), k, row[k].plus(row[k])));
      }
    }
  }

  private RationalFunction withConstantTotals(RationalFunction varying) {
    RationalFunction result = varying;
    for (Limit limit : region.limits(true)) {
      RationalFunction total =
          RationalFunction.sum(limit.members().stream().map(RationalFunction::of).toList());
      if (limit.exact() && varying.factors().getOrDefault(total.numerator(), 0) == -1) {
        constant.add(limit);
        result = result.times(total).over(limit.bound());
      }
    }
    return result;
  }

  /** A function of the state over its value at rest, as a monomial in the z and the h. */
  private Monomial<Atom> ratio(RationalFunction varying) {
    Monomial<Atom> powers = Monomial.one();
    RationalFunction curve = ONE;
    for (var factor : varying.factors().entrySet()) {
      RationalFunction base = RationalFunction.of(factor.getKey());
      List<Atom> inside = inside(base);
      if (inside.size() == 1 && base.equals(RationalFunction.of(inside.get(0)))) {
        powers = powers.times(inside.get(0), factor.getValue());
      } else if (!inside.isEmpty()) {
        curve = curve.times(base.pow(factor.getValue()));
      }
    }
    if (curve.equals(ONE)) {
      return powers;
    }
    for (Atom atom : inside(curve)) {
      curve = curve.times(RationalFunction.of(atom).pow(powers.power(atom)));
      powers = powers.times(atom, -powers.power(atom));
    }
    return powers.times(
        curves.computeIfAbsent(curve, unused -> symbols.algebra.atom("@ratio" + curves.size())), 1);
  }

  private List<Atom> inside(RationalFunction function) {
    return symbols.state.stream().filter(function.inputs()::contains).toList();
  }

  private void add(Monomial<Atom> monomial, int node, RationalFunction amount) {
    RationalFunction[] row =
        sums.computeIfAbsent(monomial, unused -> new RationalFunction[MOST_COMPARTMENTS]);
    Arrays.setAll(
        row, k -> Objects.requireNonNullElse(row[k], ZERO).plus(k == node ? amount : ZERO));
  }

  /** Replaces a gain h by 1 + z − z/h, if its curve rises, and no faster than its compartment. */
  private void bound(RationalFunction curve, Atom h) {
    RationalFunction[] row = sums.get(Monomial.of(h));
    if (row == null
        || inside(curve).size() != 1
        || Arrays.stream(row).anyMatch(amount -> symbols.value(amount) < 0)) {
      return;
    }
    Atom x = inside(curve).get(0);
    SignProof signs = new SignProof(symbols);
    List<Optional<Set<String>>> proofs =
        List.of(
                curve,
                symbols.slope(curve, x),
                symbols.slope(curve.over(RationalFunction.of(x)), x).negate())
            .stream()
            .map(function -> signs.notNegative(function, List.of()))
            .toList();
    if (proofs.stream().allMatch(Optional::isPresent)) {
      proofs.forEach(proof -> conditions.addAll(proof.orElseThrow()));
      saturates = true;
      sums.remove(Monomial.of(h));
      for (int k = 0; k < nodes.size(); k++) {
        add(Monomial.of(x), k, row[k]);
        add(Monomial.of(x).times(h, -1), k, row[k].negate());
      }
    }
  }

  /** Solves as many of the balances as are independent: new infections first, then the infected. */
  private RationalFunction[] weights() {
    int count = nodes.size();
    List<Monomial<Atom>> order = new ArrayList<>(sums.keySet());
    order.removeIf(each -> each.isOne() || each.atoms().stream().anyMatch(x -> each.power(x) < 0));
    order.sort(
        Comparator.comparingInt((Monomial<Atom> each) -> -each.degree())
            .thenComparing(each -> each.atoms().stream().noneMatch(this::isInfected))
            .thenComparing(each -> entries.containsAll(each.atoms())));
    List<RationalFunction[]> chosen = new ArrayList<>();
    RationalFunction[] first = new RationalFunction[count];
    Arrays.setAll(first, k -> k == 0 ? ONE : ZERO);
    for (Monomial<Atom> monomial : order) {
      RationalFunction[] row = Arrays.copyOf(Objects.requireNonNull(sums.get(monomial)), count);
      if (chosen.size() < count - 1
          && Arrays.stream(row).anyMatch(amount -> symbols.value(amount) > 0)
          && Arrays.stream(row).anyMatch(amount -> symbols.value(amount) < 0)) {
        chosen.add(row);
        if (!areIndependent(chosen)) {
          chosen.remove(row);
        }
      }
    }
    chosen.add(0, first);
    if (chosen.size() == count && areIndependent(chosen)) {
      RationalFunction[] solved =
          ExactMatrices.solve(chosen.toArray(RationalFunction[][]::new), first);
      Arrays.setAll(
          solved, k -> vanishes(solved[k], solved[0]) ? ZERO : symbols.shorten(solved[k]));
      if (Arrays.stream(solved).allMatch(weight -> symbols.value(weight) >= 0)) {
        return solved;
      }
    }
    throw new NoAnswerException(
        "A Volterra function was tried, but balancing the flows of this model gives no positive"
            + " weights for it. That says nothing against global stability.");
  }

  private boolean isInfected(Atom atom) {
    return atom.names().stream().anyMatch(model.infected()::contains);
  }

  private boolean areIndependent(List<RationalFunction[]> rows) {
    double[][] numbers = new double[rows.size()][];
    for (int r = 0; r < numbers.length; r++) {
      double[] row = Arrays.stream(rows.get(r)).mapToDouble(symbols::value).toArray();
      numbers[r] = Arrays.stream(row).map(value -> value / Numbers.largest(row)).toArray();
    }
    return new SingularValueDecomposition(new Array2DRowRealMatrix(numbers, false))
            .getInverseConditionNumber()
        > 1e-11;
  }

  private RationalFunction weighted(RationalFunction[] row) {
    return RationalFunction.sum(used().mapToObj(k -> weights[k].times(row[k])).toList());
  }

  private boolean cancels(RationalFunction[] row) {
    return vanishes(
        weighted(row),
        used()
            .mapToObj(k -> weights[k].times(row[k]))
            .max(Comparator.comparingDouble(amount -> Math.abs(symbols.value(amount))))
            .orElse(ONE));
  }

  /** Whether the equations at rest make it 0: then it is so at all sample values. */
  private boolean vanishes(RationalFunction function, RationalFunction scale) {
    return symbols.samples().stream()
        .map(symbols::at)
        .noneMatch(at -> Math.abs(at.value(function)) > 1e-10 * Math.abs(at.value(scale)));
  }

  /** ∇W·f by the compiled rates, and the size of its terms. */
  private double[] rate(double[] state, double[] centre, double[] numbers) {
    double[] rates = model.rates().at(0, state);
    double[] sum = new double[2];
    for (int k = 0; k < nodes.size(); k++) {
      int i = nodes.get(k);
      double term = numbers[k] * (1 - centre[i] / state[i]) * rates[i];
      sum[0] += term;
      sum[1] += Math.abs(term);
    }
    return sum;
  }

  private double[] values(RationalFunction[] functions) {
    return Arrays.stream(functions).mapToDouble(symbols::value).toArray();
  }

  /** A state around the endemic one, with the constant totals at their values. */
  private double[] around(double[] centre, SplittableRandom random) {
    double spread = random.nextDouble(0.05, 3);
    double[] state =
        Arrays.stream(centre).map(x -> x * Math.exp(spread * random.nextDouble(-1, 1))).toArray();
    for (Limit limit : region.limits(true)) {
      int[] places = limit.members().stream().mapToInt(symbols.state::indexOf).toArray();
      double excess =
          Arrays.stream(Numbers.pick(state, places)).sum() / symbols.value(limit.bound());
      if (excess > 1 || limit.exact()) {
        Arrays.stream(places).forEach(i -> state[i] /= excess);
      }
    }
    return state;
  }

  /** The sum that is shown must be ∇W·f, or above it where a curve was bounded. */
  private void check() {
    SplittableRandom random = new SplittableRandom(1);
    double[] centre = values(rest);
    double[] numbers = values(weights);
    for (int trial = 0; trial < 5; trial++) {
      double[] state = around(centre, random);
      var at = symbols.at(model, state);
      double[] rate = rate(state, centre, numbers);
      double gap = -rate[0];
      double scale = rate[1];
      for (var square : squares.entrySet()) {
        double z = at.value(written(Monomial.of(square.getKey())));
        gap += at.value(weighted(square.getValue())) * (z - 1) * (z - 1);
      }
      for (var term : left.entrySet()) {
        double share = at.value(term.getValue()) * (1 - at.value(written(term.getKey())));
        gap += share;
        scale += Math.abs(share);
      }
      if (!(gap >= -1e-8 * scale && (saturates || gap <= 1e-8 * scale))) {
        throw new NoAnswerException("The function's derivative did not agree with the numbers.");
      }
    }
  }

  /** A monomial of ratios, in the compartments and their endemic values. */
  private RationalFunction written(Monomial<Atom> monomial) {
    Map<Atom, RationalFunction> meanings = new HashMap<>();
    curves.forEach((curve, h) -> meanings.put(h, curve));
    RationalFunction product = ONE;
    for (Atom atom : monomial.atoms()) {
      product =
          product.times(
              meanings.getOrDefault(atom, RationalFunction.of(atom)).pow(monomial.power(atom)));
    }
    return product.over(symbols.algebra.substitute(product, atRest));
  }

  @Override
  public void explain(Steps out) {
    out.say(
        "Let $\\Phi(u) = u - 1 - \\ln u$, which is positive except at $u = 1$. The Volterra"
            + " function weighs the compartments that the infection depends on, so that at the"
            + " endemic state what enters each node of the graph of infection balances what leaves"
            + " it:");
    out.show(
        "\\mathcal{W} = "
            + used()
                .mapToObj(
                    k ->
                        term(
                            weights[k].times(rest[nodes.get(k)]),
                            Monomial.of(symbols.state.get(nodes.get(k)))))
                .collect(Collectors.joining(" + ")));
    String setting =
        constant.isEmpty()
            ? ""
            : " on the invariant set where $" + region.latex(List.copyOf(constant)) + "$";
    if (!isProven()) {
      out.say("Not proven. " + failure());
      return;
    }
    out.say(
        "By Vargas-De-León's inequality, $%s \\mathcal{W} \\le \\nabla \\mathcal{W} \\cdot f$. The equations at rest%s turn that%s into"
            .formatted(
                region.operator(),
                saturates ? ", and an incidence that rises no faster than in proportion," : "",
                setting));
    out.show(
        region.operator()
            + " \\mathcal{W} \\le "
            + left.entrySet().stream()
                .map(each -> " - " + term(each.getValue(), each.getKey()))
                .collect(Collectors.joining())
            + squares.entrySet().stream()
                .filter(each -> !weighted(each.getValue()).isZero())
                .map(
                    each ->
                        " - %s\\left(%s - 1\\right)^2"
                            .formatted(
                                LyapunovArgument.factor(
                                    symbols, weighted(each.getValue()).negate()),
                                symbols.latex(written(Monomial.of(each.getKey())))))
                .collect(Collectors.joining())
            + (left.isEmpty() && squares.isEmpty() ? "0" : ""));
    out.say(
        ("No coefficient here is negative at these values%s, so it is proven that $\\mathcal{W}$"
             + " never exceeds its initial value. At order 1, LaSalle's principle then leads every"
             + " positive run%s to the largest invariant set in which each of these terms is 0.")
            .formatted(SignProof.provided(conditions), constant.isEmpty() ? "" : " in that set"));
  }

  private String term(RationalFunction coefficient, Monomial<Atom> monomial) {
    return LyapunovArgument.factor(symbols, coefficient)
        + "\\Phi\\!\\left("
        + symbols.latex(written(monomial))
        + "\\right)";
  }

  private String failure() {
    String step =
        culprit()
            .map(
                monomial ->
                    "In $\\nabla \\mathcal{W} \\cdot f$ the ratio $%s$ keeps a positive coefficient, which the inequality of the means cannot absorb."
                        .formatted(symbols.latex(written(monomial))))
            .orElse(
                "The terms of $\\n"
                    + "abla \\mathcal{W} \\cdot f$ do not form the cycles that the inequality of"
                    + " the means needs.");
    SplittableRandom random = new SplittableRandom(1);
    double[] centre = values(rest);
    double[] numbers = values(weights);
    for (int trial = 0; trial < TRIALS; trial++) {
      double[] state = around(centre, random);
      double[] rate = rate(state, centre, numbers);
      if (rate[0] > 1e-6 * rate[1]) {
        return "%s Indeed $\\nabla \\mathcal{W} \\cdot f > 0$ at $%s$, so this function fails. The state may be globally stable all the same."
            .formatted(step, LyapunovArgument.latex(symbols, state));
      }
    }
    return "%s It was not positive at %d sampled states, which is evidence only."
        .formatted(step, TRIALS);
  }
}

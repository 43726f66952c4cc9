package org.fracepi.analysis.internal.derivation;

import static org.fracepi.expression.internal.algebra.RationalFunction.ONE;
import static org.fracepi.expression.internal.algebra.RationalFunction.ZERO;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.analysis.Formula;
import org.fracepi.analysis.internal.derivation.SignProof.Limit;
import org.fracepi.expression.Printer;
import org.fracepi.expression.internal.algebra.ExactMatrices;
import org.fracepi.expression.internal.algebra.RationalFunction;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;

/**
 * The linear Lyapunov function of the disease-free state, after Shuai and van den Driessche (2013).
 * The infected x obey D x = (F − V)x − g, and L = cᵀx has weights that make cᵀ(F − V)x a multiple
 * of R0 − 1. In general cᵀ = ωᵀV⁻¹, with ω the left Perron vector of V⁻¹F. Where each infection
 * starts in one compartment, that has the weight 1 and the others' terms cancel, as papers prefer.
 * The proof is complete if g ≥ 0 throughout an invariant region.
 */
public final class LinearLyapunov implements LyapunovArgument {
  private final SymbolicModel symbols;
  private final Model model;
  private final InvariantRegion region;
  private final RationalFunction r0;
  private final RationalFunction[][] f;
  private final RationalFunction[][] v;
  private final int size;
  private final int[] entries;
  private final RationalFunction[] weights;

  /** The places among the infected that have a weight. */
  private final int[] weighted;

  /** What each true rate lacks of the linear one: g. */
  private final RationalFunction[] shortfalls;

  private final boolean fromPerron;
  private final Set<String> conditions = new LinkedHashSet<>();

  /** The limits under which the sign is proven, or the last that were tried. */
  private List<Limit> limits = List.of();

  /** Whether each shortfall is proven not to be negative; and whether their weighted sum is. */
  private boolean eachProven;

  private boolean sumProven;

  /**
   * Constructs the function and tries to prove its sign.
   *
   * @throws NoAnswerException if the argument does not apply to the model
   */
  public LinearLyapunov(Theory theory) {
    symbols = theory.symbols;
    model = symbols.model;
    LyapunovArgument.requireCaputo(model);
    region = InvariantRegion.of(theory);
    r0 = theory.reproduction().r0;
    f = theory.reproduction().f;
    v = theory.reproduction().v;
    size = f.length;
    entries =
        IntStream.range(0, size)
            .filter(i -> !Arrays.stream(f[i]).allMatch(RationalFunction::isZero))
            .toArray();
    Optional<RationalFunction[]> plain = cancelling();
    fromPerron = plain.isEmpty();
    weights = plain.orElseGet(this::perron);
    Arrays.setAll(weights, i -> symbols.shorten(weights[i]));
    weighted = IntStream.range(0, size).filter(i -> !weights[i].isZero()).toArray();
    shortfalls = vector(i -> shortfall(i));
    check();
    prove(theory.diseaseFree().state);
  }

  @Override
  public Formula function() {
    return symbols.formula(
        Arrays.stream(weighted).mapToObj(i -> weights[i].times(infected(i))).toList());
  }

  @Override
  public String text() {
    return LyapunovArgument.withInitialNumbers(symbols, function());
  }

  @Override
  public boolean isProven() {
    return sumProven && Arrays.stream(entries).allMatch(e -> symbols.value(weights[e]) > 0);
  }

  private int place(int i) {
    return model.indexOf(model.infected().get(i));
  }

  private RationalFunction infected(int i) {
    return RationalFunction.of(symbols.state.get(place(i)));
  }

  private RationalFunction growth(int i, int j) {
    return f[i][j].minus(v[i][j]);
  }

  private RationalFunction[] vector(IntFunction<RationalFunction> entry) {
    return IntStream.range(0, size).mapToObj(entry).toArray(RationalFunction[]::new);
  }

  private RationalFunction dot(IntFunction<RationalFunction> a, IntFunction<RationalFunction> b) {
    return RationalFunction.sum(
        IntStream.range(0, size).mapToObj(i -> a.apply(i).times(b.apply(i))).toList());
  }

  private boolean isEntry(int i) {
    return Arrays.binarySearch(entries, i) >= 0;
  }

  /** The weights, if no entry leads to cases in another: one disease, or separate strains. */
  private Optional<RationalFunction[]> cancelling() {
    RationalFunction[][] matrix = new RationalFunction[size][];
    Arrays.setAll(matrix, j -> vector(i -> isEntry(j) ? i == j ? ONE : ZERO : growth(i, j)));
    RationalFunction[] sum = vector(i -> ZERO);
    for (int e : entries) {
      RationalFunction[] own = ExactMatrices.solve(matrix, vector(j -> j == e ? ONE : ZERO));
      if (Arrays.stream(entries)
          .anyMatch(other -> other != e && !dot(i -> own[i], i -> growth(i, other)).isZero())) {
        return Optional.empty();
      }
      Arrays.setAll(sum, i -> sum[i].plus(own[i]));
    }
    return Optional.of(sum);
  }

  /** With u the left Perron vector of F·V⁻¹ among the entries, ωᵀ is uᵀF. */
  private RationalFunction[] perron() {
    RationalFunction[][] transposed = new RationalFunction[size][];
    Arrays.setAll(transposed, j -> vector(i -> v[i][j]));
    int count = entries.length;
    RationalFunction[][] offspring = new RationalFunction[count][];
    Arrays.setAll(offspring, e -> ExactMatrices.solve(transposed, f[entries[e]]));
    // If all kinds of case come from one force of infection, any row of F serves as ω.
    if (Arrays.stream(entries).allMatch(e -> isMultiple(f[e], f[entries[0]]))) {
      RationalFunction total =
          RationalFunction.sum(
              Arrays.stream(entries).mapToObj(e -> dot(j -> f[e][j], j -> ONE)).toList());
      RationalFunction share = dot(j -> f[entries[0]][j], j -> ONE).over(total);
      return vector(i -> offspring[0][i].over(share));
    }
    RationalFunction[][] matrix = new RationalFunction[count][count];
    RationalFunction[] right = new RationalFunction[count];
    for (int k = 0; k < count; k++) {
      right[k] = k == 0 ? ONE : ZERO;
      for (int e = 0; e < count; e++) {
        RationalFunction same = e == k ? ONE : ZERO;
        matrix[k][e] = k == 0 ? same : offspring[e][entries[k]].minus(same.times(r0));
      }
    }
    if (Math.abs(symbols.value(ExactMatrices.determinant(matrix)))
        <= 1e-12 * Math.pow(symbols.value(r0), count - 1)) {
      throw new NoAnswerException(
          "The next-generation matrix splits into chains of infection that feed each other one way"
              + " only, so its Perron vector gives no weights for them all.");
    }
    RationalFunction[] u = ExactMatrices.solve(matrix, right);
    return vector(
        i ->
            RationalFunction.sum(
                IntStream.range(0, count).mapToObj(e -> u[e].times(offspring[e][i])).toList()));
  }

  private boolean isMultiple(RationalFunction[] a, RationalFunction[] b) {
    RationalFunction sumA = dot(j -> a[j], j -> ONE);
    RationalFunction sumB = dot(j -> b[j], j -> ONE);
    return IntStream.range(0, size).allMatch(j -> a[j].times(sumB).equals(b[j].times(sumA)));
  }

  /** The terms of cᵀ(F − V)x. */
  private List<RationalFunction> linearPart() {
    RationalFunction excess = r0.minus(ONE);
    List<RationalFunction> terms = new ArrayList<>();
    for (int j : fromPerron ? IntStream.range(0, size).toArray() : entries) {
      RationalFunction slope = dot(i -> weights[i], i -> fromPerron ? v[i][j] : growth(i, j));
      if (symbols.vanishes(slope)) {
        continue;
      }
      RationalFunction whole =
          fromPerron ? symbols.shorten(slope).times(excess) : withExcess(slope);
      terms.add(whole.times(infected(j)));
    }
    return terms;
  }

  /** A slope as a multiple of R − 1, for the reproduction number R of its own strain. */
  private RationalFunction withExcess(RationalFunction slope) {
    return Stream.concat(
            Stream.of(r0), symbols.thresholds.keySet().stream().map(RationalFunction::of))
        .distinct()
        .map(number -> number.minus(ONE))
        .map(
            excess ->
                symbols.shorten(symbols.expand(slope).over(symbols.expand(excess))).times(excess))
        .min(Comparator.comparingDouble(Tidier::cost))
        .orElseThrow();
  }

  /** A shortfall as one product, or else with a term for each infected compartment. */
  private Formula shown(RationalFunction gap) {
    List<RationalFunction> terms =
        LyapunovArgument.apart(
            gap, atom -> model.infected().stream().anyMatch(atom.names()::contains));
    return symbols.formula(
        terms.stream().mapToDouble(Tidier::cost).sum() <= Tidier.cost(gap) ? terms : List.of(gap));
  }

  private RationalFunction shortfall(int i) {
    RationalFunction gap =
        dot(j -> growth(i, j), this::infected).minus(symbols.shortRate(place(i)));
    return symbols.shorten(symbols.expand(gap, symbols.exits::contains));
  }

  private RationalFunction shortfall() {
    return dot(i -> weights[i], i -> shortfalls[i]);
  }

  /** The derivative that is shown must be the one that the compiled rates give. */
  private void check() {
    RationalFunction linear = RationalFunction.sum(linearPart());
    SplittableRandom random = new SplittableRandom(1);
    for (Model sample : symbols.samples()) {
      double[] state = LyapunovArgument.scattered(sample.initialState(), random);
      var at = symbols.at(sample, state);
      double[] rates = sample.rates().at(0, state);
      double difference = at.value(linear);
      double scale = Math.abs(difference);
      for (int i : weighted) {
        double weight = at.value(weights[i]);
        difference -= weight * (at.value(shortfalls[i]) + rates[place(i)]);
        scale += Math.abs(weight * rates[place(i)]) + Math.abs(weight * at.value(shortfalls[i]));
      }
      if (!(Math.abs(difference) <= 1e-8 * scale)) {
        throw new NoAnswerException("The function's derivative did not agree with the numbers.");
      }
    }
  }

  /** Tries the largest regions first. */
  private void prove(RationalFunction[] diseaseFree) {
    Map<Integer, RationalFunction> tops = new TreeMap<>();
    Set<String> names = symbols.expand(shortfall()).names();
    for (int i = 0; i < diseaseFree.length; i++) {
      if (symbols.value(diseaseFree[i]) > 0 && names.contains(model.compartments().get(i))) {
        tops.put(i, diseaseFree[i]);
      }
    }
    Set<String> forBoxes = new LinkedHashSet<>();
    List<Limit> boxes = region.boxes(tops, forBoxes);
    List<List<Limit>> regions =
        List.of(
            List.of(),
            region.limits(false),
            boxes.stream().map(Limit::loose).toList(),
            region.limits(true),
            boxes);
    for (boolean each : new boolean[] {true, false}) {
      for (int k = 0; k < regions.size(); k++) {
        limits = regions.get(k);
        if (each
            ? proves(Arrays.stream(weighted).mapToObj(i -> shortfalls[i]).toList())
            : proves(List.of(shortfall()))) {
          conditions.addAll(region.conditions);
          conditions.addAll(k == 2 || k == 4 ? forBoxes : Set.of());
          eachProven = each;
          sumProven = true;
          return;
        }
      }
    }
    limits = region.limits(false);
  }

  private boolean proves(List<RationalFunction> functions) {
    SignProof signs = new SignProof(symbols);
    conditions.clear();
    for (RationalFunction function : functions) {
      Optional<Set<String>> needed = signs.notNegative(function, limits);
      if (needed.isEmpty()) {
        conditions.clear();
        return false;
      }
      conditions.addAll(needed.get());
    }
    return true;
  }

  @Override
  public void explain(Steps out) {
    out.say(
        "Write the infected compartments' equations as $%s x = (F - V)\\,x - \\mathcal{G}$. %s"
            .formatted(
                region.operator(),
                fromPerron
                    ? "With $\\omega$ the left Perron vector of $V^{-1}F$, take $\\mathcal{L} ="
                        + " \\omega^T V^{-1} x$ (Shuai and van den Driessche):"
                    : "Weigh them so that in $(F - V)\\,x$ all cancel but where an infection"
                        + " starts:"));
    out.show("\\mathcal{L} = " + function().latex());
    out.say("It is linear, so the derivative passes through it:");
    List<RationalFunction> terms = new ArrayList<>(linearPart());
    int[] lacking = Arrays.stream(weighted).filter(i -> !shortfalls[i].isZero()).toArray();
    StringBuilder derivative = new StringBuilder(symbols.formula(terms).latex());
    for (int i : lacking) {
      String weight = weights[i].equals(ONE) ? "" : LyapunovArgument.factor(symbols, weights[i]);
      derivative.append(" - ").append(weight).append(name(i));
    }
    out.show(region.operator() + " \\mathcal{L} = " + derivative);
    Arrays.stream(lacking).forEach(i -> out.show(name(i) + " = " + shown(shortfalls[i]).latex()));
    out.say(sumProven ? proof() : failure(lacking));
  }

  private String name(int i) {
    return "\\mathcal{G}_{" + symbols.latex(infected(i)) + "}";
  }

  private String proof() {
    String step =
        "%s not negative %s%s."
            .formatted(
                eachProven ? "Each $\\mathcal{G}$ is" : "The weighted sum of the $\\mathcal{G}$ is",
                limits.isEmpty()
                    ? "at any state without a negative compartment"
                    : "on the invariant set where $" + region.latex(limits) + "$",
                SignProof.provided(conditions));
    if (!isProven()) {
      return step
          + " But $\\mathcal{L}$ leaves out a compartment in which infections start: not proven.";
    }
    return "%s So it is proven that, if $%s < 1$, then $%s \\mathcal{L} \\le 0$ there%s Here $%s = %s$%s."
        .formatted(
            step,
            symbols.latex(r0),
            region.operator(),
            eachProven
                ? ", and by comparison with the linear system the compartments in $\\mathcal{L}$"
                    + " die out."
                : ", and $\\mathcal{L}$ never exceeds its initial value.",
            symbols.latex(r0),
            Printer.latex(symbols.value(r0), 6),
            symbols.value(r0) < 1 ? "" : ", so that does not apply at these values");
  }

  private String failure(int[] lacking) {
    SignProof signs = new SignProof(symbols);
    int culprit =
        Arrays.stream(lacking)
            .filter(i -> signs.notNegative(shortfalls[i], limits).isEmpty())
            .findFirst()
            .orElse(lacking[0]);
    SplittableRandom random = new SplittableRandom(1);
    for (int k = 0; k < 300; k++) {
      double[] state = region.sample(random);
      var at = symbols.at(model, state);
      double gain = model.rates().at(0, state)[place(culprit)];
      if (at.value(shortfalls[culprit]) < -1e-6 * Math.abs(gain) - 1e-12) {
        return ("Not proven: the term $%s$ breaks the proof. It is negative at $%s$, where the true"
                + " rate exceeds the linear one. The disease-free state may then fail to"
                + " attract every run even with $%s < 1$, or may need another function.")
            .formatted(name(culprit), LyapunovArgument.latex(symbols, state), symbols.latex(r0));
      }
    }
    return "Not proven: $%s$ was negative at none of 300 states of the region, but no proof of its sign was found."
        .formatted(name(culprit));
  }
}

package org.fracepi.analysis.internal.derivation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.fracepi.analysis.Formula;
import org.fracepi.analysis.ReproductionNumber;
import org.fracepi.analysis.internal.equilibrium.DiseaseFree;
import org.fracepi.expression.Formulas;
import org.fracepi.expression.Operator;
import org.fracepi.expression.internal.algebra.ExactMatrices;
import org.fracepi.expression.internal.algebra.NoExactAnswerException;
import org.fracepi.expression.internal.algebra.Rational;
import org.fracepi.expression.internal.algebra.RationalFunction;
import org.fracepi.model.Model;
import org.fracepi.support.Numbers;
import org.fracepi.support.internal.linear.Matrices;

/** R0 in symbols, by the next-generation method of van den Driessche and Watmough (2002). */
public final class Reproduction {
  /** F, the new infections at the disease-free state. */
  public final RationalFunction[][] f;

  /** V, all other changes of the infected. */
  public final RationalFunction[][] v;

  /** The name R₀. */
  public final RationalFunction r0;

  /** R₀ in the parameters. */
  public final Formula formula;

  /** For each chain of infection that feeds itself, a function that is 0 where its number is 1. */
  final List<RationalFunction> criticals = new ArrayList<>();

  private final SymbolicModel symbols;
  private final int[] entries;

  /** The names that R₀ is written with, and their formulas. */
  private final Map<String, Formula> parts = new LinkedHashMap<>();

  private String reasoning = "";

  /** The spectral radius of one block, as a sum, and a power of it that has no root in it. */
  private record Radius(List<RationalFunction> terms, int power, RationalFunction raised) {}

  Reproduction(SymbolicModel symbols, DiseaseFreeState rest) {
    this.symbols = symbols;
    Model model = symbols.model;
    symbols.trials.r0(model);
    int[] infected = DiseaseFree.infected(model);
    int size = infected.length;
    Formulas rows = symbols.trials.typical().structure().infections().formulas();
    List<RationalFunction> gains = symbols.read(rows.with(rows.results().subList(0, size)));
    f = new RationalFunction[size][size];
    v = new RationalFunction[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        RationalFunction gain =
            rest.at(symbols.slope(gains.get(i), symbols.state.get(infected[j])));
        RationalFunction net =
            RationalFunction.sum(
                symbols.slopes(infected[i], infected[j]).stream().map(rest::at).toList());
        f[i][j] = symbols.shorten(gain);
        v[i][j] = symbols.shorten(gain.minus(net));
      }
    }
    entries =
        IntStream.range(0, size)
            .filter(i -> !Arrays.stream(f[i]).allMatch(RationalFunction::isZero))
            .toArray();
    List<Radius> radii = radii();
    if (radii.size() > 1) {
      String letter = symbols.letter("R", "Rs");
      List<RationalFunction> names = new ArrayList<>();
      for (Radius radius : radii) {
        String latex = "\\mathcal{R}_{" + (names.size() + 1) + "}";
        names.add(name(letter + (names.size() + 1), latex, radius));
        parts.put(latex, symbols.formula(radius.terms));
      }
      RationalFunction largest =
          names.stream().reduce((a, b) -> symbols.algebra.apply(Operator.MAX, a, b)).orElseThrow();
      reasoning =
          "The infection has "
              + radii.size()
              + " chains that each feed themselves, so it is the largest of their own numbers:";
      formula = symbols.formula(largest);
      r0 = symbols.define("R0", "\\mathcal{R}_0", largest);
    } else {
      Radius only =
          radii.isEmpty() ? new Radius(List.of(), 0, RationalFunction.ZERO) : radii.get(0);
      formula = symbols.formula(only.terms);
      r0 = name("R0", "\\mathcal{R}_0", only);
    }
    symbols.samples().forEach(this::check);
  }

  private RationalFunction name(String name, String latex, Radius radius) {
    RationalFunction whole = radius.power == 1 ? radius.raised : RationalFunction.sum(radius.terms);
    RationalFunction named = symbols.define(name, latex, whole);
    if (radius.power > 0 && !whole.isConstant() && Tidier.cost(radius.raised) < 400) {
      symbols.thresholds.put(
          SymbolicModel.atom(named), named.pow(radius.power).minus(radius.raised).numerator());
    }
    return named;
  }

  private List<Radius> radii() {
    int count = entries.length;
    // routes[a][b][j]: the cases of kind a that one of kind b causes while in compartment j.
    RationalFunction[][][] routes = new RationalFunction[count][count][f.length];
    RationalFunction[][] k = new RationalFunction[count][count];
    for (int b = 0; b < count; b++) {
      RationalFunction[] start = new RationalFunction[f.length];
      Arrays.fill(start, RationalFunction.ZERO);
      start[entries[b]] = RationalFunction.ONE;
      RationalFunction[] stays = ExactMatrices.solve(v, start);
      for (int a = 0; a < count; a++) {
        RationalFunction[] row = f[entries[a]];
        Arrays.setAll(routes[a][b], j -> symbols.inParameters(row[j].times(stays[j])));
        k[a][b] = RationalFunction.sum(List.of(routes[a][b]));
      }
    }
    List<int[]> blocks = new ArrayList<>(Matrices.blocks(count, (a, b) -> !k[a][b].isZero()));
    blocks.removeIf(block -> block.length == 1 && k[block[0]][block[0]].isZero());
    blocks.sort(Comparator.comparingInt(block -> Arrays.stream(block).min().orElse(0)));
    return blocks.stream().map(block -> radius(block, k, routes)).toList();
  }

  private Radius radius(int[] block, RationalFunction[][] k, RationalFunction[][][] routes) {
    List<RationalFunction> c = characteristic(block, k);
    int degree = c.size() - 1;
    if (degree == 1) {
      List<RationalFunction> terms =
          IntStream.range(0, f.length)
              .mapToObj(
                  j ->
                      RationalFunction.sum(
                          Arrays.stream(block).mapToObj(a -> routes[a][a][j]).toList()))
              .filter(route -> !route.isZero())
              .map(symbols::shorten)
              .toList();
      reasoning =
          "That matrix has one eigenvalue other than 0, its trace"
              + (terms.size() > 1
                  ? ". Each term counts the cases caused from one compartment:"
                  : ":");
      RationalFunction whole = symbols.shorten(RationalFunction.sum(terms));
      criticals.add(whole.minus(RationalFunction.ONE));
      return new Radius(terms, 1, whole);
    }
    if (c.subList(1, degree).stream().allMatch(RationalFunction::isZero)) {
      RationalFunction cycle = symbols.shorten(symbols.inParameters(c.get(degree).negate()));
      criticals.add(cycle.minus(RationalFunction.ONE));
      reasoning =
          "The infection takes %d generations to come back to the same kind of case, so it is a root of their product:"
              .formatted(degree);
      RationalFunction root =
          degree == 2
              ? symbols.algebra.apply(Operator.SQRT, cycle)
              : symbols.algebra.apply(
                  Operator.POWER, cycle, RationalFunction.of(Rational.of(1, degree)));
      return new Radius(List.of(root), degree, cycle);
    }
    if (degree > 2) {
      throw new NoExactAnswerException(
          "it is the largest root of a polynomial of degree " + degree);
    }
    criticals.add(RationalFunction.sum(c));
    reasoning =
        "With $K_{ij}$ for the cases in $i$ that one case starting in $j$ causes, it is the larger"
            + " root of a quadratic:";
    for (int a : block) {
      for (int b : block) {
        if (!k[a][b].isZero()) {
          String latex = "K_{%s,\\,%s}".formatted(label(entries[a]), label(entries[b]));
          parts.put(latex, symbols.formula(symbols.shorten(k[a][b])));
          k[a][b] = symbols.define("@K", latex, symbols.shorten(k[a][b]));
        }
      }
    }
    RationalFunction root = Elimination.roots(symbols.algebra, characteristic(block, k)).get(0);
    return new Radius(List.of(root), 0, root);
  }

  /** The characteristic polynomial of a block without its zero roots, the highest power first. */
  private List<RationalFunction> characteristic(int[] block, RationalFunction[][] k) {
    List<RationalFunction> c = new ArrayList<>(CharacteristicPolynomial.of(symbols, k, block));
    c.replaceAll(each -> symbols.vanishes(each) ? RationalFunction.ZERO : each);
    while (c.size() > 2 && c.get(c.size() - 1).isZero()) {
      c.remove(c.size() - 1);
    }
    return c;
  }

  private void check(Model sample) {
    ReproductionNumber numbers = symbols.trials.r0(sample);
    Point point = symbols.at(sample);
    Trials.require("R0", point.value(formula.terms()), numbers.value(), 0);
    double[][] infections = numbers.matrixF();
    double[][] transitions = numbers.matrixV();
    for (int i = 0; i < f.length; i++) {
      for (int j = 0; j < f.length; j++) {
        Trials.require(
            "F", point.value(f[i][j]), infections[i][j], 1e-4 * Numbers.largest(infections[i]));
        Trials.require(
            "V", point.value(v[i][j]), transitions[i][j], 1e-4 * Numbers.largest(transitions[i]));
      }
    }
  }

  private String label(int place) {
    return symbols.latex(symbols.model.infected().get(place));
  }

  /** Explains it. */
  public void explain(Steps out) {
    List<String> labels = IntStream.range(0, f.length).mapToObj(this::label).toList();
    out.say(
        "Near the disease-free state, the rates of $x = (%s)$ are $(F - V)x$. $F$ holds the new infections, and $V$ every other gain and loss."
                .formatted(String.join(", ", labels))
            + (symbols.model.hasDelays()
                ? " A delayed value counts as the present one here."
                : ""));
    out.showMatrix("F", labels, (i, j) -> symbols.formula(f[i][j]));
    out.showMatrix("V", labels, (i, j) -> symbols.formula(v[i][j]));
    Map<String, Formula> all = new LinkedHashMap<>(parts);
    all.put("\\mathcal{R}_0", formula);
    out.say("$\\mathcal{R}_0$ is the largest eigenvalue of $FV^{-1}$. " + reasoning).show(all);
  }
}

package org.fracepi.analysis.internal.derivation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.analysis.Formula;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Formulas;
import org.fracepi.expression.Names;
import org.fracepi.expression.Operator;
import org.fracepi.expression.Printer;
import org.fracepi.expression.Special;
import org.fracepi.expression.internal.algebra.Atom;
import org.fracepi.expression.internal.algebra.ExactAlgebra;
import org.fracepi.expression.internal.algebra.Monomial;
import org.fracepi.expression.internal.algebra.Polynomial;
import org.fracepi.expression.internal.algebra.Rational;
import org.fracepi.expression.internal.algebra.RationalFunction;
import org.fracepi.model.Model;

/**
 * A model's rates at rest in the exact algebra, and the names that a derivation gives on its way,
 * such as k₁ and R₀. A name is an atom with a definition, which keeps formulas short.
 */
public final class SymbolicModel {
  private static final String INITIAL = "@initial ";

  public final Model model;
  public final ExactAlgebra algebra;

  /** The compartments, in the order declared. */
  public final List<Atom> state;

  final Trials trials;

  /** The named rates of leaving a compartment. */
  final List<Atom> exits = new ArrayList<>();

  /** The named sums of compartments that a rate divides by. */
  final List<Atom> totals = new ArrayList<>();

  /** The named values of conserved totals. */
  final List<Atom> initialTotals = new ArrayList<>();

  /** The disease-free values that have a square root, and so are better left as names. */
  final List<Atom> roots = new ArrayList<>();

  /** The reproduction numbers, each with a polynomial that is 0 by its definition. */
  final Map<Atom, Polynomial> thresholds = new LinkedHashMap<>();

  private final Map<Atom, RationalFunction> definitions = new ConcurrentHashMap<>();

  /** The LaTeX of each name that is not the model's own. */
  private final Map<String, String> given = new ConcurrentHashMap<>();

  private final Map<Polynomial, RationalFunction> sums = new HashMap<>();
  private final Map<Polynomial, RationalFunction> divisors = new LinkedHashMap<>();
  private final List<List<RationalFunction>> terms = new ArrayList<>();

  SymbolicModel(Model model) {
    this.model = model;
    algebra = new ExactAlgebra(model.compartments());
    state = model.compartments().stream().map(algebra::atom).toList();
    model.parameters().forEach(algebra::atom);
    trials = new Trials(model);
    readComputedValues();
    List<Map<Monomial<Atom>, RationalFunction>> rates =
        opaque(model.equations()).stream().map(this::byState).toList();
    Stream.concat(model.infected().stream(), model.compartments().stream())
        .distinct()
        .forEach(name -> nameExit(name, rates));
    for (var rate : rates) {
      terms.add(
          rate.entrySet().stream()
              .map(term -> open(term.getValue().times(of(term.getKey()))))
              .toList());
    }
  }

  private void readComputedValues() {
    Map<String, RationalFunction> free = new HashMap<>();
    Map<String, Atom> computed = new HashMap<>();
    Stream.concat(model.parameters().stream(), model.compartments().stream())
        .forEach(
            name -> {
              Atom atom = algebra.atom(model.compartments().contains(name) ? INITIAL + name : name);
              if (model.isComputed(name)) {
                computed.put(name, atom);
              } else {
                free.put(name, RationalFunction.of(atom));
              }
            });
    if (!computed.isEmpty()) {
      free.put(Expr.ORDER, algebra.symbol(Expr.ORDER));
      Map<String, RationalFunction> all = model.valuesIn(algebra, free);
      computed.forEach((name, atom) -> definitions.put(atom, all.get(name)));
    }
  }

  /** Reads formulas with a name for each sum of the state that divides, so terms stay apart. */
  private List<RationalFunction> opaque(Formulas formulas) {
    Arithmetic<RationalFunction> reader =
        new Arithmetic<>() {
          @Override
          public RationalFunction constant(double value) {
            return algebra.constant(value);
          }

          @Override
          public RationalFunction apply(Operator operator, RationalFunction a, RationalFunction b) {
            return algebra.apply(operator, a, operator == Operator.DIVIDE ? divisor(b) : b);
          }

          @Override
          public RationalFunction apply(Special function, List<RationalFunction> operands) {
            return algebra.apply(function, operands);
          }
        };
    return formulas.evaluate(reader, this::symbol);
  }

  /** A name of the model as a function. */
  RationalFunction symbol(String name) {
    return trials.heldAtZero.contains(name) ? RationalFunction.ZERO : algebra.symbol(name);
  }

  private RationalFunction divisor(RationalFunction below) {
    return Tidier.mapFactors(
        below,
        sum ->
            sum.size() > 1 && sum.atoms().stream().anyMatch(this::varies)
                ? divisors.computeIfAbsent(sum, this::nameDivisor)
                : RationalFunction.of(sum));
  }

  private RationalFunction nameDivisor(Polynomial sum) {
    RationalFunction value = RationalFunction.of(sum);
    if (!state.containsAll(sum.atoms())
        || !sum.hasOneSign()
        || sum.monomials().stream().anyMatch(term -> term.degree() != 1)) {
      return define("@divisor", "Q", value);
    }
    Formulas all = model.equations();
    String name =
        all.abbreviations().entrySet().stream()
            .filter(let -> model.declares(let.getKey()) && let.getValue() instanceof Expr.Sum)
            .filter(let -> algebra.read(let.getValue()).equals(value))
            .map(Map.Entry::getKey)
            .findFirst()
            .orElseGet(() -> unused("N"));
    RationalFunction total = define(name, Names.latex(name), value);
    totals.add(atom(total));
    return total;
  }

  /** Writes out the divisors that are no totals. */
  private RationalFunction open(RationalFunction function) {
    return expand(function, atom -> atom.toString().startsWith("divisor"));
  }

  private Map<Monomial<Atom>, RationalFunction> byState(RationalFunction rate) {
    Map<Monomial<Atom>, RationalFunction> parts = new LinkedHashMap<>();
    Polynomial below = rate.denominator();
    Monomial<Atom> moving = below.commonFactor().keeping(this::varies);
    RationalFunction fixed = RationalFunction.of(below.times(moving, -1));
    rate.numerator()
        .collect(this::varies)
        .forEach((key, sum) -> parts.put(key.times(moving, -1), Tidier.factored(sum).over(fixed)));
    return parts;
  }

  private void nameExit(String compartment, List<Map<Monomial<Atom>, RationalFunction>> rates) {
    int place = model.indexOf(compartment);
    Monomial<Atom> own = Monomial.of(state.get(place));
    RationalFunction exit = rates.get(place).getOrDefault(own, RationalFunction.ZERO).negate();
    if (exit.numerator().size() < 2
        || exit.atoms().stream().anyMatch(this::varies)
        || !(value(exit) > 0)
        || !(exit.numerator().hasOneSign() || model.infected().contains(compartment))) {
      return;
    }
    Atom name =
        exits.stream().filter(known -> exit.equals(definitions.get(known))).findAny().orElse(null);
    if (name == null) {
      String next = letter("k", "g", "h", "q", "z") + (exits.size() + 1);
      name = atom(define(next, Names.latex(next), exit));
      exits.add(name);
    }
    rates.get(place).put(own, RationalFunction.of(name).negate());
  }

  /** The first of some letters that the model uses with no number. */
  String letter(String... letters) {
    return Stream.of(letters)
        .filter(
            each ->
                IntStream.rangeClosed(0, state.size() + 9)
                    .noneMatch(i -> model.declares(each + i) || model.declares(each + "_" + i)))
        .findFirst()
        .orElse(letters[0].repeat(3));
  }

  /** The name itself if it is free, and else with a number. */
  String unused(String name) {
    return Stream.concat(Stream.of(name), Stream.iterate(1, i -> i + 1).map(i -> name + i))
        .filter(each -> !model.declares(each) && !given.containsKey(each))
        .findFirst()
        .orElseThrow();
  }

  /** Returns a new name for a function. One that starts with @ cannot be typed by a user. */
  public synchronized RationalFunction define(
      String name, String latex, RationalFunction definition) {
    boolean taken = model.declares(name) || given.containsKey(name);
    String own = taken ? unused(name.startsWith("@") ? name : "@" + name) : name;
    given.put(own, latex);
    definitions.put(algebra.atom(own), definition);
    return algebra.symbol(own);
  }

  /** The name of a long or repeated sum, which is the same wherever it is displayed. */
  synchronized RationalFunction nameSum(Polynomial sum) {
    return sums.computeIfAbsent(
        sum,
        unused -> {
          String name = letter("s", "u", "y") + (sums.size() + 1);
          Rational scale = new Typesetter(this).scale(sum);
          return define(name, Names.latex(name), RationalFunction.of(sum.times(scale)))
              .over(RationalFunction.of(scale));
        });
  }

  /** Returns the given names that a user can type. */
  List<String> typedNames() {
    return given.keySet().stream().filter(name -> !name.startsWith("@")).sorted().toList();
  }

  /** What a name stands for, be it given here or a value that the model computes. */
  RationalFunction definition(Atom name) {
    return definitions.getOrDefault(name, RationalFunction.of(name));
  }

  boolean isGiven(Atom atom) {
    return atom.formula instanceof Expr.Sym sym && given.containsKey(sym.name());
  }

  /** The initial value of a compartment. */
  RationalFunction initial(int place) {
    return algebra.symbol(INITIAL + model.compartments().get(place));
  }

  /** A sum of initial values, by the model's name for it or else by one given here. */
  RationalFunction initialTotal(RationalFunction sum) {
    RationalFunction open = expand(sum, atom -> true);
    if (Tidier.cost(open) <= 1 || Tidier.cost(sum) <= 1) {
      return Tidier.cost(sum) <= 1 ? sum : open;
    }
    return Stream.concat(model.parameters().stream().map(algebra::atom), initialTotals.stream())
        .map(RationalFunction::of)
        .filter(name -> expand(name, atom -> true).equals(open))
        .findFirst()
        .orElseGet(
            () -> {
              String name = unused(totals.isEmpty() && !model.declares("N") ? "N" : "N0");
              initialTotals.add(atom(define(name, Names.latex(name), sum)));
              return algebra.symbol(name);
            });
  }

  /** The model's own name, in which a compartment stands for its initial value too. */
  static String plain(String name) {
    return name.startsWith(INITIAL) ? name.substring(INITIAL.length()) : name;
  }

  static Atom atom(RationalFunction name) {
    return name.atoms().iterator().next();
  }

  private static RationalFunction of(Monomial<Atom> product) {
    return RationalFunction.of(Polynomial.of(Rational.ONE, product));
  }

  /** Whether an atom changes with the state. */
  boolean varies(Atom atom) {
    return follows(atom, state::contains);
  }

  /** Whether an atom is one of some, or is made from one. */
  boolean follows(Atom atom, Predicate<Atom> source) {
    RationalFunction definition = definitions.get(atom);
    return source.test(atom)
        || (definition == null ? atom.arguments() : List.of(definition))
            .stream().flatMap(each -> each.atoms().stream()).anyMatch(a -> follows(a, source));
  }

  /** Returns formulas of the model at rest, with the named totals. */
  public List<RationalFunction> read(Formulas formulas) {
    return opaque(formulas).stream().map(this::open).toList();
  }

  /** Returns a compartment's rate at rest, in the model's own names. */
  public RationalFunction rate(int place) {
    return expand(shortRate(place));
  }

  /** Returns a compartment's rate at rest, with the named exit rates and totals. */
  public RationalFunction shortRate(int place) {
    return RationalFunction.sum(terms.get(place));
  }

  /** An entry of the Jacobian, as a sum. */
  List<RationalFunction> slopes(int row, int column) {
    return terms.get(row).stream()
        .map(term -> slope(term, state.get(column)))
        .filter(term -> !term.isZero())
        .toList();
  }

  /** Returns the derivative by a name, through every name that is made from it. */
  public RationalFunction slope(RationalFunction function, Atom by) {
    List<RationalFunction> shares = new ArrayList<>();
    for (Atom input : function.inputs()) {
      if (input.equals(by)) {
        shares.add(algebra.derivative(function, by));
      } else if (follows(input, by::equals)) {
        shares.add(algebra.derivative(function, input).times(slope(definition(input), by)));
      }
    }
    return RationalFunction.sum(shares);
  }

  /** Returns a function in the model's own names. */
  public RationalFunction expand(RationalFunction function) {
    return expand(function, this::isGiven);
  }

  /** Writes out some of the names. */
  RationalFunction expand(RationalFunction function, Predicate<Atom> chosen) {
    Map<Atom, RationalFunction> values = new HashMap<>();
    for (Atom input : function.inputs()) {
      if (definitions.containsKey(input) && chosen.test(input)) {
        values.put(input, expand(definition(input), chosen));
      }
    }
    return values.isEmpty() ? function : algebra.substitute(function, values);
  }

  /** Writes out every given name but the exit rates, conserved totals and roots. */
  RationalFunction inParameters(RationalFunction function) {
    return expand(function, atom -> isGiven(atom) && !isBasic(atom));
  }

  boolean isBasic(Atom name) {
    return exits.contains(name) || initialTotals.contains(name) || roots.contains(name);
  }

  /** Returns a function at a state, given as a function for each compartment. */
  public RationalFunction atState(RationalFunction function, RationalFunction[] values) {
    Map<Atom, RationalFunction> replaced = new HashMap<>();
    IntStream.range(0, values.length).forEach(i -> replaced.put(state.get(i), values[i]));
    return algebra.substitute(expand(function, a -> isGiven(a) && varies(a)), replaced);
  }

  /** Returns the shortest form that is found, with the exit rates and reproduction numbers. */
  public RationalFunction tidy(RationalFunction function) {
    return new Tidier(this, thresholds).shortest(function);
  }

  /** The shortest form that is found without a reproduction number. */
  RationalFunction shorten(RationalFunction function) {
    return new Tidier(this, Map.of()).shortest(function);
  }

  /** Returns the LaTeX of a name. */
  public String latex(String name) {
    if (name.startsWith(INITIAL)) {
      return Names.latex(plain(name)) + "(0)";
    }
    return name.equals(Expr.ORDER)
        ? model.declares("alpha") ? "\\mathrm{order}" : "\\alpha"
        : given.getOrDefault(name, Names.latex(name.replace("@", "")));
  }

  /** Returns the LaTeX of a formula. */
  public String latex(Expr formula) {
    return Printer.latex(formula, this::latex);
  }

  /** Returns the LaTeX of a function. */
  public String latex(RationalFunction function) {
    return latex(new Typesetter(this).write(List.of(function)));
  }

  /** Returns a function as a formula for the user. */
  public Formula formula(RationalFunction function) {
    return formula(List.of(function));
  }

  /** Returns a sum as a formula for the user, whose terms stay apart. */
  public Formula formula(List<RationalFunction> summands) {
    return new Formula(this, summands);
  }

  /** Returns the model at its own values, and then at several others. */
  public List<Model> samples() {
    return Collections.unmodifiableList(trials.models);
  }

  /** Returns a function's value at the model's own values and initial state. */
  public double value(RationalFunction function) {
    return at(model).value(function);
  }

  /** Returns a model's values, with the compartments at their initial ones. */
  public Point at(Model sample) {
    return at(sample, sample.initialState());
  }

  /** Returns a model's values, with the compartments at a state. */
  public Point at(Model sample, double[] values) {
    return at(
        name -> {
          int place = model.compartments().indexOf(name);
          return place >= 0
              ? values[place]
              : name.equals(Expr.TIME) ? 0 : sample.value(plain(name));
        });
  }

  Point at(ToDoubleFunction<String> free) {
    return new Point(definitions, free);
  }

  /** Values that have nothing special, so that what is 0 there is 0 everywhere. */
  Point anywhere() {
    SplittableRandom random = new SplittableRandom(2);
    Model typical = trials.typical();
    return at(name -> typical.value(plain(name)) * (1 - 1e-3 * random.nextDouble()));
  }

  boolean vanishes(RationalFunction function) {
    return function.isZero() || anywhere().value(function) == 0;
  }
}

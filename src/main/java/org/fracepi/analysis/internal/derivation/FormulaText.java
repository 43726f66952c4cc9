package org.fracepi.analysis.internal.derivation;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Formulas;
import org.fracepi.expression.Names;
import org.fracepi.expression.Printer;
import org.fracepi.expression.internal.algebra.Atom;
import org.fracepi.expression.internal.algebra.NoExactAnswerException;
import org.fracepi.expression.internal.algebra.RationalFunction;
import org.fracepi.expression.internal.algebra.Work;
import org.fracepi.model.Model;
import org.fracepi.support.Numbers;

/** Writes a sum of functions as text, and compares it with a text that a user typed. */
public final class FormulaText {
  private static final int POINTS = 24;
  private static final long MOST_STEPS = 100_000;
  private static final int MOST_SYMBOLS = 200_000;

  private final SymbolicModel symbols;
  private final Model model;
  private final List<RationalFunction> terms;

  /** Takes the terms of the sum. */
  public FormulaText(SymbolicModel symbols, List<RationalFunction> terms) {
    this.symbols = symbols;
    this.terms = terms;
    model = symbols.model;
  }

  /** Returns it as LaTeX, with the given names. */
  public String latex() {
    return symbols.latex(new Typesetter(symbols).write(terms));
  }

  /** Returns it in the model's language and its own names. */
  public String text() {
    List<RationalFunction> shortest = terms.stream().map(this::writtenOut).toList();
    Expr formula = new Typesetter(symbols).write(shortest);
    Set<String> declared = new HashSet<>(model.parameters());
    declared.addAll(model.compartments());
    return shortest.stream().mapToDouble(this::length).sum() > MOST_SYMBOLS
        ? "(a formula of more than " + MOST_SYMBOLS + " symbols)"
        : Printer.text(inlined(formula, new HashMap<>()), declared);
  }

  /** Putting the definitions in may cancel much, or multiply much out. */
  private RationalFunction writtenOut(RationalFunction term) {
    try {
      RationalFunction open =
          Work.apart(MOST_STEPS, () -> symbols.shorten(symbols.inParameters(term)));
      return length(open) < length(term) ? open : term;
    } catch (NoExactAnswerException tooLarge) {
      return term;
    }
  }

  private double length(RationalFunction function) {
    Map<Atom, Double> lengths = new HashMap<>();
    for (Atom atom : function.atoms()) {
      List<RationalFunction> inside =
          symbols.isGiven(atom) ? List.of(symbols.definition(atom)) : atom.arguments();
      lengths.put(atom, 1 + inside.stream().mapToDouble(this::length).sum());
    }
    return function.factors().keySet().stream()
        .flatMap(sum -> sum.monomials().stream())
        .flatMap(term -> term.atoms().stream())
        .mapToDouble(atom -> lengths.getOrDefault(atom, 1.0))
        .sum();
  }

  private Expr inlined(Expr formula, Map<String, Expr> known) {
    if (!(formula instanceof Expr.Sym sym)) {
      return formula.mapParts(part -> inlined(part, known));
    }
    Atom atom = symbols.algebra.atom(sym.name());
    Expr text = known.get(sym.name());
    if (text == null) {
      text =
          symbols.isGiven(atom)
              ? inlined(new Typesetter(symbols).write(List.of(symbols.definition(atom))), known)
              : new Expr.Sym(SymbolicModel.plain(sym.name()));
      known.put(sym.name(), text);
    }
    return text;
  }

  /**
   * Returns values at which a typed formula differs, as a sentence; nothing if it is the same
   * function. They are compared at the model's values, near them, and where all values are of one
   * size, so that no term is too small to be seen.
   *
   * @throws IllegalArgumentException if the text cannot be read
   */
  public Optional<String> difference(String text) {
    List<RationalFunction> theirs = read(text);
    Set<Atom> inputs = new LinkedHashSet<>();
    Stream.concat(terms.stream(), theirs.stream()).forEach(term -> gather(term, inputs));
    boolean inState =
        terms.stream().flatMap(term -> term.atoms().stream()).anyMatch(symbols::varies);
    SplittableRandom random = new SplittableRandom(3);
    String undefined = null;
    int compared = 0;
    for (int k = 0; k <= POINTS; k++) {
      Map<String, Double> values = new LinkedHashMap<>();
      for (Atom input : inputs) {
        String name = ((Expr.Sym) input.formula).name();
        values.put(name, trial(SymbolicModel.plain(name), k, random));
      }
      Point point = point(values, inState);
      double ours = point.value(terms);
      double other = point.value(theirs);
      // A square root is exact here, and its last digits still move a double.
      if (Math.abs(ours - other) > 1e-11 * Math.max(Math.abs(ours), Math.abs(other))) {
        return Optional.of(sentence(k == 0 ? Map.of() : values, inState, other, ours));
      }
      compared += Double.isNaN(ours - other) ? 0 : 1;
      if (undefined == null && Double.isNaN(other) && !Double.isNaN(ours)) {
        undefined = sentence(values, inState, other, ours);
      }
    }
    return compared > 1
        ? Optional.empty()
        : Optional.of(undefined != null ? undefined : "no values were found at which both exist");
  }

  /** Outside a formula in the state, a compartment is its initial value, as in a model's text. */
  private Point point(Map<String, Double> values, boolean inState) {
    Point initial = symbols.at(name -> values.getOrDefault(name, 0.0));
    return symbols.at(
        name ->
            inState || !model.compartments().contains(name)
                ? values.getOrDefault(name, 0.0)
                : initial.value(symbols.initial(model.indexOf(name))));
  }

  private void gather(RationalFunction function, Set<Atom> inputs) {
    for (Atom input : function.inputs()) {
      int place = symbols.state.indexOf(input);
      if (place >= 0) {
        gather(symbols.initial(place), inputs);
      }
      if (symbols.definition(input).equals(RationalFunction.of(input))) {
        inputs.add(input);
      } else {
        gather(symbols.definition(input), inputs);
      }
    }
  }

  private double trial(String name, int k, SplittableRandom random) {
    double own = name.equals(Expr.TIME) ? 0 : model.value(name);
    if (k == 0 || symbols.trials.heldAtZero.contains(name)) {
      return own;
    }
    double value =
        k % 2 == 0 && own != 0 ? own * random.nextDouble(0.5, 1.5) : random.nextDouble(0.05, 0.95);
    return new BigDecimal(value).round(new MathContext(k < 3 ? 2 : 6)).doubleValue();
  }

  private String sentence(Map<String, Double> values, boolean inState, double theirs, double ours) {
    Map<String, Double> named = new LinkedHashMap<>();
    values.forEach((name, value) -> named.put(name.replace("@", ""), value));
    if (!inState) {
      model.compartments().forEach(named::remove);
    }
    int digits = Numbers.format(theirs, 7).equals(Numbers.format(ours, 7)) ? 14 : 7;
    return "at %s it %s, and ours gives %s"
        .formatted(
            named.isEmpty()
                ? "the model's values"
                : named.entrySet().stream()
                    .map(each -> each.getKey() + " = " + Numbers.format(each.getValue()))
                    .collect(Collectors.joining(", ")),
            Double.isNaN(theirs) ? "has no value" : "gives " + Numbers.format(theirs, digits),
            Numbers.format(ours, digits));
  }

  /** The model's own parser reads the text, with each given name in it as one more parameter. */
  private List<RationalFunction> read(String text) {
    String letters = Names.plain(text).replaceAll("[{}]", "");
    Map<String, String> used = new LinkedHashMap<>();
    for (String name : symbols.typedNames()) {
      Stream.of(name, name.replaceFirst("(\\d+)$", "_$1"))
          .filter(spelling -> letters.contains(spelling) && !model.declares(spelling))
          .forEach(spelling -> used.put(spelling, name));
    }
    Model reader =
        used.isEmpty()
            ? model
            : Model.parse(model + "\nparameters " + String.join(" = 1, ", used.keySet()) + " = 1");
    Formulas formulas = reader.equations().with(List.of(reader.formula(text)));
    Expr whole = formulas.results().get(0);
    List<Expr> summands = whole instanceof Expr.Sum ? whole.parts() : List.of(whole);
    return formulas
        .with(summands)
        .evaluate(symbols.algebra, name -> symbols.algebra.symbol(used.getOrDefault(name, name)))
        .stream()
        .map(symbols.algebra::atRest)
        .toList();
  }
}

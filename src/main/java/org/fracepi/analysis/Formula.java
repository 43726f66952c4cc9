package org.fracepi.analysis;

import java.util.List;
import java.util.Optional;
import org.fracepi.analysis.internal.derivation.FormulaText;
import org.fracepi.analysis.internal.derivation.SymbolicModel;
import org.fracepi.expression.internal.algebra.RationalFunction;

/** A derived formula. It holds for other values of the parameters too. Immutable. */
public class Formula {
  private final SymbolicModel symbols;
  private final List<RationalFunction> terms;
  private final FormulaText text;

  /**
   * Takes the terms of a sum.
   *
   * @hidden
   */
  public Formula(SymbolicModel symbols, List<RationalFunction> terms) {
    this.symbols = symbols;
    this.terms = terms.stream().filter(term -> !term.isZero()).toList();
    text = new FormulaText(symbols, this.terms);
  }

  Formula(Formula same) {
    this(same.symbols, same.terms);
  }

  /**
   * Returns its value at the model's values, with any compartment at its initial one. It is NaN
   * where the formula has none, as for the root of a negative number.
   */
  public double value() {
    return symbols.at(symbols.model).value(terms);
  }

  /** Returns it as LaTeX, with the abbreviations that the derivation displays. */
  public String latex() {
    return text.latex();
  }

  /**
   * Returns whether a text is the same function, for all values and not only the model's. It may
   * use R0 and the displayed abbreviations.
   *
   * @throws IllegalArgumentException if the text cannot be read
   */
  public boolean matches(String formula) {
    return difference(formula).isEmpty();
  }

  /**
   * Returns values at which a text differs, and what each gives there; nothing if it matches.
   *
   * @throws IllegalArgumentException if the text cannot be read
   */
  public Optional<String> difference(String formula) {
    return text.difference(formula);
  }

  /**
   * Returns the terms of its sum.
   *
   * @hidden
   */
  public List<RationalFunction> terms() {
    return terms;
  }

  /**
   * Returns the model and the names that it is written in.
   *
   * @hidden
   */
  public SymbolicModel symbols() {
    return symbols;
  }

  /**
   * Returns it as one function.
   *
   * @hidden
   */
  public RationalFunction exact() {
    return RationalFunction.sum(terms);
  }

  /** Returns it in the model's language, in the model's own names alone. */
  @Override
  public String toString() {
    return text.text();
  }
}

package org.fracepi.model.internal.parse;

import static org.fracepi.expression.Algebra.FORMS;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.fracepi.expression.Algebra;
import org.fracepi.expression.Algebra.Form;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Names;
import org.fracepi.expression.Operator;
import org.fracepi.support.Interrupts;
import org.jspecify.annotations.Nullable;

/** Cuts equations into gains and losses, and those into a constant times a varying shape. */
public final class Terms {
  /** A longer sum inside a term stays whole, as a sum over groups and a delayed value do. */
  private static final int LONGEST_OPENED = 12;

  private static final int DEEPEST_LET = 30;

  /** How far a term is opened. */
  enum Depth {
    AS_TYPED,
    BRACKETS,
    LETS
  }

  record Term(String compartment, boolean gain, Expr rate) {}

  /** A part of a term. Its rate is the coefficient times the shape. */
  record Piece(String compartment, boolean gain, Form coefficient, Form shape) {}

  private final Function<String, @Nullable Expr> definitions;
  private final Predicate<String> changes;
  private final ToDoubleFunction<Expr> atStart;
  private final Set<String> read;
  private final Map<Expr, String> wholeNames = new HashMap<>();
  private final Map<String, Expr> wholes = new HashMap<>();
  private final Set<String> changingWholes = new HashSet<>();
  private final Map<String, Form> opened = new HashMap<>();
  private final Map<String, Double> values = new HashMap<>();

  /**
   * Terms in a model's names.
   *
   * @param definitions the formula of a let or a computed parameter
   * @param changes whether a name changes during a run
   * @param atStart the value of a formula at time 0
   * @param read the compartments and arrays that some rate reads
   */
  public Terms(
      Function<String, @Nullable Expr> definitions,
      Predicate<String> changes,
      ToDoubleFunction<Expr> atStart,
      Set<String> read) {
    this.definitions = definitions;
    this.changes = changes;
    this.atStart = atStart;
    this.read = read;
  }

  boolean isRead(String compartment) {
    return read.contains(Names.array(compartment));
  }

  /** An equation's terms. Those such as beta*S*I − u*beta*S*I, which lessen each other, are one. */
  List<Term> of(String compartment, Expr formula) {
    List<Term> typed = new ArrayList<>();
    collect(compartment, formula, true, typed);
    Map<Object, List<Term>> alike = new LinkedHashMap<>();
    for (Term term : typed) {
      List<Piece> pieces = pieces(term, Depth.AS_TYPED);
      Expr shape = pieces.size() == 1 ? pieces.get(0).shape().toExpr() : new Expr.Num(1);
      boolean nets = !(shape instanceof Expr.Num) && !shape.equals(new Expr.Sym(compartment));
      if (!term.rate().equals(new Expr.Num(0))) {
        alike
            .computeIfAbsent(
                nets ? pieces.get(0).shape() : alike.size(), unused -> new ArrayList<>())
            .add(term);
      }
    }
    List<Term> terms = new ArrayList<>();
    for (List<Term> same : alike.values()) {
      if (same.stream().map(Term::gain).distinct().count() == 1) {
        terms.addAll(same);
      } else {
        collect(
            compartment,
            simplified(Expr.sum(same.stream().map(Terms::signed).toList())),
            true,
            terms);
      }
    }
    return terms;
  }

  /** A term's pieces; none if it is too large to open. */
  List<Piece> pieces(Term term, Depth depth) {
    Interrupts.check();
    try {
      Form form = form(signed(term), depth == Depth.LETS ? DEEPEST_LET : 0);
      List<Piece> pieces = split(term, form);
      // A lone bracket, as in gamma*(I + A) or d*(S − V), is several flows.
      if (depth == Depth.AS_TYPED
          && pieces.stream().noneMatch(piece -> piece.shape().terms().size() > 1)) {
        return pieces;
      }
      Set<String> varying = form.toExpr().names();
      varying.removeIf(name -> !varies(name));
      return split(term, FORMS.expand(form, varying));
    } catch (Algebra.TooLarge e) {
      return List.of();
    }
  }

  /** The term that has a piece's shape and direction, and the given coefficient. */
  Term term(Piece piece, Form coefficient) {
    Form rate = FORMS.apply(Operator.MULTIPLY, coefficient, piece.shape());
    return new Term(piece.compartment(), piece.gain(), restore(rate.toExpr()));
  }

  Expr simplified(Expr formula) {
    return restore(FORMS.factor(form(formula, 0)).toExpr());
  }

  double value(Form form) {
    return value(form.toExpr());
  }

  double value(Expr formula) {
    return formula instanceof Expr.Total
        ? atStart.applyAsDouble(formula)
        : hide(formula)
            .evaluate(
                Arithmetic.REAL,
                name ->
                    values.computeIfAbsent(
                        name, unused -> atStart.applyAsDouble(restore(new Expr.Sym(name)))));
  }

  /**
   * The sign at the start, factor by factor, so that a compartment that is still empty is positive.
   */
  double sign(Expr formula) {
    if (formula.is(Operator.NEGATE)) {
      return -sign(formula.parts().get(0));
    }
    if (formula instanceof Expr.Product || formula.is(Operator.DIVIDE)) {
      return formula.parts().stream().mapToDouble(this::sign).reduce(1, (a, b) -> a * b);
    }
    return value(formula) < 0 ? -1 : 1;
  }

  private void collect(String compartment, Expr formula, boolean added, List<Term> terms) {
    if (formula instanceof Expr.Sum) {
      formula.parts().forEach(part -> collect(compartment, part, added, terms));
    } else if (formula.is(Operator.NEGATE)) {
      collect(compartment, formula.parts().get(0), !added, terms);
    } else if (sign(formula) > 0) {
      terms.add(new Term(compartment, added, formula));
    } else {
      terms.add(new Term(compartment, !added, Expr.call(Operator.NEGATE, formula)));
    }
  }

  private static Expr signed(Term term) {
    return term.gain() ? term.rate() : Expr.call(Operator.NEGATE, term.rate());
  }

  private List<Piece> split(Term term, Form form) {
    List<Piece> pieces = new ArrayList<>();
    for (Form part : form.terms()) {
      Expr product = part.toExpr();
      boolean gain = sign(product) > 0;
      Form shape = shape(product);
      Form coefficient =
          FORMS.apply(Operator.DIVIDE, gain ? part : FORMS.apply(Operator.NEGATE, part), shape);
      pieces.add(
          new Piece(
              term.compartment(),
              gain,
              FORMS.expand(coefficient, coefficient.toExpr().names()),
              shape));
    }
    return pieces;
  }

  /** The product of the varying factors. */
  private Form shape(Expr product) {
    if (product.is(Operator.NEGATE)) {
      return shape(product.parts().get(0));
    }
    if (product.is(Operator.DIVIDE)) {
      return FORMS.apply(
          Operator.DIVIDE, shape(product.parts().get(0)), shape(product.parts().get(1)));
    }
    if (product instanceof Expr.Product) {
      return product.parts().stream()
          .map(this::shape)
          .reduce(FORMS.constant(1), (a, b) -> FORMS.apply(Operator.MULTIPLY, a, b));
    }
    return product.names().stream().anyMatch(this::varies)
        ? product.evaluate(FORMS, FORMS::symbol)
        : FORMS.constant(1);
  }

  private boolean varies(String name) {
    return changingWholes.contains(name) || changes.test(name);
  }

  private Form form(Expr formula, int letDepth) {
    return hide(formula)
        .evaluate(
            FORMS,
            name -> {
              Expr definition =
                  letDepth == 0 || wholes.containsKey(name) ? null : definitions.apply(name);
              if (definition == null) {
                return FORMS.symbol(name);
              }
              Form form = opened.get(name);
              if (form == null) {
                form = isWhole(definition) ? FORMS.symbol(name) : form(definition, letDepth - 1);
                opened.put(name, form);
              }
              return form;
            });
  }

  private static boolean isWhole(Expr formula) {
    return formula instanceof Expr.Delayed
        || formula instanceof Expr.Total
        || formula instanceof Expr.Listed
        || (formula instanceof Expr.Sum && formula.parts().size() > LONGEST_OPENED);
  }

  /** Gives each part that stays whole a name of its own. */
  private Expr hide(Expr formula) {
    if (!isWhole(formula)) {
      return formula.mapParts(this::hide);
    }
    String name = wholeNames.get(formula);
    if (name == null) {
      name = "Z@" + wholes.size();
      wholeNames.put(formula, name);
      wholes.put(name, formula);
      if (formula.names().stream().anyMatch(changes)) {
        changingWholes.add(name);
      }
    }
    return new Expr.Sym(name);
  }

  private Expr restore(Expr formula) {
    return formula instanceof Expr.Sym sym
        ? wholes.getOrDefault(sym.name(), sym)
        : formula.mapParts(this::restore);
  }
}

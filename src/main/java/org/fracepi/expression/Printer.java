package org.fracepi.expression;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.fracepi.support.Numbers;

/** Writes formulas as LaTeX or as model text, with no more brackets than they need. */
public final class Printer {
  private static final int SUM = 1;
  private static final int PRODUCT = 2;
  private static final int POWER = 3;
  private static final int ATOM = 4;

  private final boolean latex;
  private final UnaryOperator<String> names;
  private final Function<Special, String> functions;
  private final boolean picture;

  private Printer(
      boolean latex,
      boolean picture,
      UnaryOperator<String> names,
      Function<Special, String> functions) {
    this.latex = latex;
    this.picture = picture;
    this.names = names;
    this.functions = functions;
  }

  /** Returns the formula as the model language writes it. */
  public static String text(Expr formula) {
    return text(formula, Set.of("gamma"));
  }

  /**
   * Returns the formula as text in which no function goes by a declared name.
   *
   * @hidden
   */
  public static String text(Expr formula, Set<String> declared) {
    return new Printer(
            false,
            false,
            name -> name.replace("@", ""),
            function ->
                function.spellings().stream()
                    .filter(name -> !declared.contains(name))
                    .findFirst()
                    .orElse(function.functionName()))
        .print(formula);
  }

  /** Returns the formula for a picture: with Greek letters, and a thin space for a product. */
  public static String pretty(Expr formula) {
    return new Printer(
            false,
            true,
            name -> name.equals(Expr.ORDER) ? "α" : Names.pretty(name.replace("@", "")),
            function -> function == Special.GAMMA ? "Γ" : function.functionName())
        .print(formula)
        .replaceAll("\\*(?=\\d)", "·")
        .replace("*", "\u2009")
        .replace("-", "−");
  }

  /** Returns the formula as LaTeX, given the LaTeX of each name. */
  public static String latex(Expr formula, UnaryOperator<String> names) {
    return new Printer(true, false, names, Special::functionName).print(formula);
  }

  /** Returns a number as LaTeX, to some significant digits. */
  public static String latex(double value, int digits) {
    return Numbers.format(value, digits)
        .replaceFirst("e(-?\\d+)$", " \\\\times 10^{$1}")
        .replaceFirst("^1 \\\\times ", "");
  }

  private String print(Expr formula) {
    if (formula instanceof Expr.Num num) {
      if (num.value() == Math.PI) {
        return latex ? "\\pi" : "pi";
      }
      return withPi(num.value())
          .orElseGet(() -> latex ? latex(num.value(), 10) : Numbers.exact(num.value()));
    }
    if (formula instanceof Expr.Sym sym) {
      return names.apply(sym.name());
    }
    if (formula instanceof Expr.Call call) {
      return call(call.operator(), call.operands());
    }
    if (formula instanceof Expr.Applied applied) {
      return special(applied.function(), applied.operands());
    }
    if (formula instanceof Expr.Delayed delayed) {
      return delayed(delayed);
    }
    if (formula instanceof Expr.Total total) {
      return latex
          ? "\\sum_{" + Names.latex(total.index()) + "} " + at(PRODUCT, total.term())
          : (picture ? "Σ(" : "sum(") + total.index() + ", " + print(total.term()) + ")";
    }
    if (formula instanceof Expr.Listed) {
      return "[" + list(formula.parts()) + "]";
    }
    StringBuilder text = new StringBuilder();
    int toCome = formula.parts().size();
    for (Expr part : formula.parts()) {
      if (formula instanceof Expr.Product) {
        // A typeset Σ reaches to the end of its product.
        String factor = at(--toCome > 0 && part instanceof Expr.Total ? ATOM : PRODUCT, part);
        String sign =
            !latex
                ? "*"
                : Character.isDigit(factor.charAt(0))
                        || part.is(Operator.DIVIDE)
                        || couldBeArgument(part)
                    ? " \\cdot "
                    : "\\,";
        text.append(text.isEmpty() ? "" : sign).append(factor);
      } else if (text.isEmpty()) {
        text.append(print(part));
      } else if (part.is(Operator.NEGATE)) {
        text.append(" - ").append(at(PRODUCT, part.parts().get(0)));
      } else {
        text.append(" + ")
            .append(
                part instanceof Expr.Sum
                    ? print(part).replaceFirst("^-", "0 - ")
                    : at(PRODUCT, part));
      }
    }
    return text.toString();
  }

  /** Whether a bracket after a name would read as a time, as in S(t − 3). */
  private static boolean couldBeArgument(Expr factor) {
    if (factor.is(Operator.POWER)) {
      return couldBeArgument(factor.parts().get(0));
    }
    return (factor instanceof Expr.Sum || factor.is(Operator.NEGATE)) && hasBareTime(factor);
  }

  private static boolean hasBareTime(Expr formula) {
    boolean isFunction =
        formula instanceof Expr.Call call
            && call.operator().compareTo(Operator.EXP) >= 0
            && call.operator().compareTo(Operator.STEP) <= 0;
    return formula.equals(new Expr.Sym(Expr.TIME))
        || (!isFunction
            && !(formula instanceof Expr.Delayed)
            && formula.parts().stream().anyMatch(Printer::hasBareTime));
  }

  /** For display, a number that arithmetic on π has left, such as 2π/365, as that fraction. */
  private Optional<String> withPi(double value) {
    double size = Math.abs(value) / Math.PI;
    for (int below = 1; (latex || picture) && size > 0 && below <= 1461; below++) {
      long above = Math.round(size * below);
      if (above <= 1000 && Math.abs(size * below - (double) above) < 1e-15 * (double) above) {
        String top = (above == 1 ? "" : String.valueOf(above)) + (latex ? "\\pi" : "π");
        return Optional.of(
            (value < 0 ? "-" : "")
                + (below == 1
                    ? top
                    : latex ? "\\frac{" + top + "}{" + below + "}" : top + "/" + below));
      }
    }
    return Optional.empty();
  }

  private String call(Operator operator, List<Expr> operands) {
    Expr first = operands.get(0);
    Expr last = operands.get(operands.size() - 1);
    return switch (operator) {
      case NEGATE -> "-" + at(PRODUCT, first);
      case DIVIDE ->
          latex
              ? "\\frac{" + print(first) + "}{" + print(last) + "}"
              : at(PRODUCT, first) + "/" + at(POWER, last);
      case POWER ->
          latex
              ? "{" + at(ATOM, first) + "}^{" + print(last) + "}"
              : at(ATOM, first) + "^" + at(POWER, last);
      default -> function(operator, list(operands));
    };
  }

  private String list(List<Expr> items) {
    return items.stream().map(this::print).collect(Collectors.joining(", "));
  }

  private String special(Special function, List<Expr> operands) {
    List<Expr> shown = new ArrayList<>(operands);
    if (function == Special.MITTAG_LEFFLER && operands.get(1).equals(new Expr.Num(1))) {
      shown.remove(1);
    }
    if (!latex) {
      return functions.apply(function) + bracket(list(shown));
    }
    int last = shown.size() - 1;
    return switch (function) {
      case FLOOR -> "\\left\\lfloor " + list(shown) + "\\right\\rfloor ";
      case GAMMA -> "\\Gamma" + bracket(list(shown));
      case MITTAG_LEFFLER ->
          "E_{" + list(shown.subList(0, last)) + "}" + bracket(print(shown.get(last)));
      default ->
          "\\operatorname{"
              + function.functionName().replace("_", "\\_")
              + "}"
              + bracket(list(shown));
    };
  }

  private String delayed(Expr.Delayed delayed) {
    Expr delay = delayed.delay();
    List<Expr> time = new ArrayList<>(List.of(new Expr.Sym(Expr.TIME)));
    for (Expr part : delay instanceof Expr.Sum ? delay.parts() : List.of(delay)) {
      time.add(part.is(Operator.NEGATE) ? part.parts().get(0) : Expr.call(Operator.NEGATE, part));
    }
    return at(ATOM, delayed.value()) + bracket(print(Expr.sum(time)));
  }

  private String function(Operator operator, String inside) {
    if (latex && operator == Operator.SQRT) {
      return "\\sqrt{" + inside + "}";
    }
    if (latex && operator == Operator.ABS) {
      return "\\left|" + inside + "\\right|";
    }
    return (latex ? "\\operatorname{" + operator.functionName() + "}" : operator.functionName())
        + bracket(inside);
  }

  private String at(int level, Expr formula) {
    return binding(formula) < level ? bracket(print(formula)) : print(formula);
  }

  private String bracket(String inside) {
    return latex ? "\\left(" + inside + "\\right)" : "(" + inside + ")";
  }

  private int binding(Expr formula) {
    if (formula instanceof Expr.Num num) {
      boolean compound =
          (latex && print(num).contains("^"))
              || (num.value() != Math.PI && withPi(num.value()).isPresent());
      return num.value() < 0 ? SUM : compound ? PRODUCT : ATOM;
    }
    if (formula instanceof Expr.Sum || formula.is(Operator.NEGATE)) {
      return SUM;
    }
    if (formula instanceof Expr.Product
        || formula.is(Operator.DIVIDE)
        || (latex && formula instanceof Expr.Total)) {
      return PRODUCT;
    }
    return formula.is(Operator.POWER) ? POWER : ATOM;
  }
}

package org.fracepi.expression;

import java.util.List;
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

  private Printer(boolean latex, UnaryOperator<String> names) {
    this.latex = latex;
    this.names = names;
  }

  /** Returns the formula as the model language writes it. */
  public static String text(Expr formula) {
    return new Printer(false, name -> name.replace("@", "")).print(formula);
  }

  /** Returns the formula for a picture: with Greek letters, and a thin space for a product. */
  public static String pretty(Expr formula) {
    return new Printer(
            false, name -> name.equals(Expr.ORDER) ? "α" : Names.pretty(name.replace("@", "")))
        .print(formula)
        .replaceAll("\\*(?=\\d)", "·")
        .replace("*", "\u2009")
        .replace("-", "−");
  }

  /** Returns the formula as LaTeX, given the LaTeX of each name. */
  public static String latex(Expr formula, UnaryOperator<String> names) {
    return new Printer(true, names).print(formula);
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
      return latex ? latex(num.value(), 10) : Numbers.exact(num.value());
    }
    if (formula instanceof Expr.Sym sym) {
      return names.apply(sym.name());
    }
    if (formula instanceof Expr.Call call) {
      return call(call.operator(), call.operands());
    }
    StringBuilder text = new StringBuilder();
    for (Expr part : formula.parts()) {
      if (formula instanceof Expr.Product) {
        String factor = at(PRODUCT, part);
        String sign =
            !latex
                ? "*"
                : Character.isDigit(factor.charAt(0)) || part.is(Operator.DIVIDE)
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
      default ->
          function(operator, operands.stream().map(this::print).collect(Collectors.joining(", ")));
    };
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
      return num.value() < 0 ? SUM : latex && print(num).contains("^") ? PRODUCT : ATOM;
    }
    if (formula instanceof Expr.Sum || formula.is(Operator.NEGATE)) {
      return SUM;
    }
    if (formula instanceof Expr.Product || formula.is(Operator.DIVIDE)) {
      return PRODUCT;
    }
    return formula.is(Operator.POWER) ? POWER : ATOM;
  }
}

package org.fracepi.model.internal.parse;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Names;
import org.fracepi.expression.Token;
import org.fracepi.model.Derivative;

/**
 * The derivative and the orders that the equations' operators set. No statement may contradict
 * them.
 */
final class PrintedOperators {
  private final Map<String, LeftSide> byTarget = new LinkedHashMap<>();

  /** The value of an exponent; empty for a symbol that is not declared. */
  private final Function<Token, Optional<Expr>> exponents;

  PrintedOperators(Function<Token, Optional<Expr>> exponents) {
    this.exponents = exponents;
  }

  void add(String target, LeftSide operator) {
    byTarget.put(target, operator);
  }

  /** Adds to the stated orders. The first operator's is the common one, unless that is stated. */
  void setOrders(Map<String, Expr> orders, boolean hasOtherRates) {
    Map<String, Expr> stated = Map.copyOf(orders);
    Map<String, Expr> printed = new LinkedHashMap<>();
    Token symbol = null;
    for (var each : byTarget.entrySet()) {
      if (each.getValue().exponents().isEmpty()) {
        continue;
      }
      Token exponent = each.getValue().exponents().get(0);
      Expr own = stated.getOrDefault(each.getKey(), stated.get(Names.array(each.getKey())));
      Expr order = exponents.apply(exponent).orElse(null);
      if (order == null) {
        // One symbol may stand for whatever the order line says.
        order = own == null ? stated.get("") : own;
        if (order == null || (symbol != null && !symbol.is(exponent.text()))) {
          throw exponent.error(
              "the order %s has no value. Declare it, as in: parameters %1$s = 0.9"
                  .formatted(exponent.text()));
        }
        symbol = exponent;
      } else if (order instanceof Expr.Num number && !(number.value() > 0 && number.value() <= 1)) {
        throw exponent.error("the " + Derivative.badOrder(each.getKey(), number.value()));
      } else if (own != null && !own.equals(order)) {
        throw contradicted(exponent);
      }
      printed.put(each.getKey(), order);
    }
    if (printed.isEmpty()) {
      return;
    }
    requireNoOrdinaryBeside(stated);
    Token first =
        byTarget.values().stream()
            .flatMap(each -> each.exponents().stream())
            .findFirst()
            .orElseThrow();
    List<Expr> distinct = printed.values().stream().distinct().toList();
    if (stated.containsKey("")
        && !hasOtherRates
        && !distinct.contains(stated.get(""))
        && symbol == null) {
      throw contradicted(first);
    }
    if (!stated.containsKey("") && hasOtherRates && distinct.size() > 1) {
      throw first.error(
          "the equations have several orders. Add a line that says which the other compartments"
              + " have, such as: order "
              + first.text());
    }
    orders.putAll(printed);
    orders.putIfAbsent("", distinct.get(0));
  }

  private void requireNoOrdinaryBeside(Map<String, Expr> stated) {
    byTarget.forEach(
        (target, operator) -> {
          if (operator.exponents().isEmpty() && !stated.containsKey(target)) {
            throw operator
                .place()
                .error(
                    "beside fractional derivatives, this one could have their order or order 1. Give it their operator, or add the line: order %s = 1"
                        .formatted(target));
          }
        });
  }

  private static RuntimeException contradicted(Token exponent) {
    return exponent.error(
        "this operator has the order %s, and the order line gives another. Remove that line, or make the two agree."
            .formatted(exponent.text()));
  }

  /** The derivative that the operators name, which may be stated too, with its setting. */
  DerivativeStatement derivative(DerivativeStatement stated) {
    DerivativeStatement found = stated;
    for (LeftSide operator : byTarget.values()) {
      Token place = operator.place();
      Derivative.Kind kind = operator.superscript().isEmpty() ? found.kind() : kind(operator);
      List<Token> given = operator.exponents();
      if (given.size() > (kind.isFractal() ? 2 : 1)) {
        throw place.error(
            "this operator has %s exponents. Only the fractal-fractional one has two, as in {}^{FFP}D^{\\alpha,\\tau} S."
                .formatted(given.size()));
      }
      Expr dimension =
          given.size() < 2
              ? null
              : exponents
                  .apply(given.get(1))
                  .orElseThrow(
                      () ->
                          place.error(
                              "the dimension %s has no value. Declare it, as in: parameters %1$s = 0.9"
                                  .formatted(given.get(1).text())));
      if (found.place() == null && !operator.superscript().isEmpty()) {
        if (kind.isFractal() && dimension == null) {
          throw place.error(
              "the dimension is missing. Write it after the order, as in D^{\\alpha,\\tau}.");
        }
        found = new DerivativeStatement(kind, dimension, place);
      } else if (kind != found.kind()
          || (dimension != null && !dimension.equals(found.setting()))) {
        throw place.error(
            "this is another derivative than on line %s. A model has one derivative: make the two agree."
                .formatted(Optional.ofNullable(found.place()).orElse(place).line()));
      }
    }
    return found;
  }

  private static Derivative.Kind kind(LeftSide operator) {
    String superscript = operator.superscript();
    if (superscript.matches("FF[EM]")) {
      throw operator.place().error(DerivativeStatement.INFINITE_AT_START);
    }
    return Derivative.Kind.withSuperscript(superscript)
        .orElseThrow(
            () ->
                operator
                    .place()
                    .error(
                        "the derivative marked %s is not one that fracepi solves. Choose from: C, CF, ABC, FFP."
                            .formatted(superscript)));
  }
}

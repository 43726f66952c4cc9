package org.fracepi.model;

import org.fracepi.expression.Expr;
import org.fracepi.expression.Printer;

/** A movement between compartments, with its whole rate. An empty name is the outside world. */
public record Flow(String from, String to, Expr rate) {
  /** Returns its ends, as in {@code S -> I}. */
  public String route() {
    return (from + " -> " + to).strip();
  }

  @Override
  public String toString() {
    return route() + " : " + Printer.text(rate);
  }
}

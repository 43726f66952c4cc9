package org.fracepi.expression.internal.compile;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Formulas;
import org.fracepi.expression.Operator;
import org.fracepi.support.Interrupts;

/**
 * Writes formulas on a tape so that a long sum stays a loop. The fixed factors of each term become
 * its weight, and varying factors that all terms share move outside, so sum(b, C[a, b]*I[b]/N[b])
 * costs one multiplication and one addition a term, however it was typed.
 */
public final class Recorder {
  private static final int SHORTEST_LOOP = 6;

  private final Tape tape;
  private final Function<String, Integer> inputs;
  private final Map<String, Integer> abbreviations = new HashMap<>();

  /** A flow's rate is one object in two equations. */
  private final IdentityHashMap<Expr, Integer> loops = new IdentityHashMap<>();

  /** A fixed weight times varying factors: cell c stands for itself, and ~c for its reciprocal. */
  private final class Term {
    private final List<Integer> factors = new ArrayList<>(2);
    private int weight = -1;
    private boolean negative;

    private void multiply(Expr factor, boolean divides) {
      if (factor instanceof Expr.Product) {
        factor.parts().forEach(part -> multiply(part, divides));
      } else if (factor.is(Operator.DIVIDE) && !divides) {
        multiply(factor.parts().get(0), false);
        multiply(factor.parts().get(1), true);
      } else if (factor.is(Operator.NEGATE)) {
        negative = !negative;
        multiply(factor.parts().get(0), divides);
      } else {
        int cell = record(factor);
        if (tape.varies(cell)) {
          factors.add(divides ? ~cell : cell);
        } else {
          weight = times(weight, divides ? ~cell : cell);
        }
      }
    }

    private int signedWeight() {
      int size = weight < 0 ? tape.constant(1) : weight;
      return negative ? tape.apply(Operator.NEGATE, size) : size;
    }
  }

  private Recorder(Tape tape, Function<String, Integer> inputs) {
    this.tape = tape;
    this.inputs = inputs;
  }

  /** Returns the cells of the results. */
  public static List<Integer> record(
      Formulas formulas, Tape tape, Function<String, Integer> inputs) {
    Recorder recorder = new Recorder(tape, inputs);
    formulas
        .abbreviations()
        .forEach((name, let) -> recorder.abbreviations.put(name, recorder.record(let)));
    return formulas.results().stream().map(recorder::record).toList();
  }

  private int record(Expr formula) {
    if (formula instanceof Expr.Sym sym) {
      Integer let = abbreviations.get(sym.name());
      return let != null ? let : inputs.apply(sym.name());
    }
    if (formula instanceof Expr.Sum && formula.parts().size() >= SHORTEST_LOOP) {
      Integer cell = loops.get(formula);
      if (cell == null) {
        cell = loop(formula.parts());
        loops.put(formula, cell);
      }
      return cell;
    }
    return formula.combine(tape, this::record);
  }

  private int loop(List<Expr> parts) {
    Interrupts.check();
    List<Term> terms = new ArrayList<>(parts.size());
    for (Expr part : parts) {
      Term term = new Term();
      term.multiply(part, false);
      terms.add(term);
    }
    List<Integer> shared = new ArrayList<>();
    for (Integer factor : List.copyOf(terms.get(0).factors)) {
      if (terms.stream().allMatch(term -> term.factors.contains(factor))) {
        terms.forEach(term -> term.factors.remove(factor));
        shared.add(factor);
      }
    }
    IntStream.Builder weights = IntStream.builder();
    IntStream.Builder cells = IntStream.builder();
    int fixed = -1;
    for (Term term : terms) {
      if (term.factors.isEmpty()) {
        fixed = plus(fixed, term.signedWeight());
      } else {
        weights.add(term.signedWeight());
        cells.add(product(-1, term.factors));
      }
    }
    int[] varying = cells.build().toArray();
    return product(
        varying.length == 0
            ? fixed
            : plus(fixed, tape.weightedSum(weights.build().toArray(), varying)),
        shared);
  }

  private int product(int start, List<Integer> factors) {
    int product = start;
    for (int factor : factors) {
      product = times(product, factor);
    }
    return product;
  }

  /** Here and in {@link #plus}, −1 stands for nothing so far. */
  private int times(int product, int factor) {
    if (factor < 0) {
      return tape.apply(Operator.DIVIDE, product < 0 ? tape.constant(1) : product, ~factor);
    }
    return product < 0 ? factor : tape.apply(Operator.MULTIPLY, product, factor);
  }

  private int plus(int sum, int term) {
    return sum < 0 ? term : tape.apply(Operator.ADD, sum, term);
  }
}

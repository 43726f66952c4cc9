package org.fracepi.model.internal.parse;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Names;
import org.fracepi.expression.SyntaxException;
import org.fracepi.model.internal.parse.Declaration.Kind;

/**
 * Which declarations use which, and an order in which each can be computed from those before it.
 */
public final class Dependencies {
  private static final int[] NONE = {};

  /** The places of the declarations, in that order. */
  public final int[] order;

  /** For each declaration, the places of the names that it uses, the order's among them. */
  final int[][] uses;

  /** The parameters, the initial values, and the lets that they use. */
  final BitSet neededAtStart = new BitSet();

  private final List<Declaration> declarations;
  private final List<String> names;

  /** An array is in these if any of its entries is. */
  private final Set<String> timed = new HashSet<>(Set.of(Expr.TIME));

  private final Set<String> changing = new HashSet<>(Set.of(Expr.TIME));

  Dependencies(List<Declaration> declarations, List<String> names) {
    this.declarations = declarations;
    this.names = names;
    uses = new int[declarations.size()][];
    BitSet onTime = new BitSet();
    BitSet delayed = new BitSet();
    for (int slot = 0; slot < uses.length; slot++) {
      uses[slot] = read(slot, onTime, delayed);
    }
    order = sort();
    requireFixedValues(onTime, delayed);
    for (int k = order.length - 1; k >= 0; k--) {
      if (neededAtStart.get(order[k]) || declarations.get(order[k]).kind() != Kind.LET) {
        neededAtStart.set(order[k]);
        for (int used : uses[order[k]]) {
          neededAtStart.set(used);
        }
      }
    }
  }

  /** Whether a name, an array or a typed entry is the time, or is written with it. */
  public boolean usesTime(String name) {
    return timed.contains(Names.array(name));
  }

  /** Whether it changes during a run. */
  public boolean changes(String name) {
    return changing.contains(Names.array(name));
  }

  /** Whether some names are among others, or are computed from them. */
  boolean reaches(Set<String> from, List<String> targets) {
    BitSet reached = new BitSet();
    targets.forEach(name -> reached.set(names.indexOf(name)));
    for (int slot : order) {
      if (Arrays.stream(uses[slot]).anyMatch(reached::get)) {
        reached.set(slot);
      }
    }
    return from.stream().anyMatch(name -> names.contains(name) && reached.get(names.indexOf(name)));
  }

  private int[] read(int slot, BitSet onTime, BitSet delayed) {
    Expr formula = declarations.get(slot).formula();
    if (formula instanceof Expr.Num) {
      return NONE;
    }
    IntStream.Builder used = IntStream.builder();
    formula.visit(
        part -> {
          if (part instanceof Expr.Delayed) {
            delayed.set(slot);
          } else if (part instanceof Expr.Sym sym && sym.name().equals(Expr.TIME)) {
            onTime.set(slot);
          } else if (part instanceof Expr.Sym sym) {
            used.add(names.indexOf(sym.name()));
          }
        });
    return used.build().toArray();
  }

  /** A depth-first search on a stack of its own, since a chain of lets can be very long. */
  private int[] sort() {
    int count = uses.length;
    int[] sorted = new int[count];
    int[] path = new int[count];
    int[] next = new int[count];
    BitSet seen = new BitSet();
    BitSet done = new BitSet();
    int placed = 0;
    for (int root = 0; root < count; root = seen.nextClearBit(root)) {
      int depth = 0;
      path[0] = root;
      seen.set(root);
      while (depth >= 0) {
        int current = path[depth];
        if (next[current] == uses[current].length) {
          sorted[placed++] = current;
          done.set(current);
          depth--;
          continue;
        }
        int used = uses[current][next[current]++];
        if (used < count && !done.get(used)) {
          if (seen.get(used)) {
            throw circle(Arrays.copyOf(path, depth + 1), used);
          }
          seen.set(used);
          path[++depth] = used;
        }
      }
    }
    return sorted;
  }

  private SyntaxException circle(int[] path, int start) {
    String loop =
        Arrays.stream(path)
            .dropWhile(step -> step != start)
            .limit(12)
            .mapToObj(names::get)
            .collect(Collectors.joining(" uses "));
    return declarations
        .get(start)
        .place()
        .error(
            "the definition of '%s' is circular: %s uses %1$s. Define one of them without the others."
                .formatted(names.get(start), loop));
  }

  private void requireFixedValues(BitSet onTime, BitSet delayed) {
    BitSet varies = new BitSet();
    for (int slot : order) {
      Declaration declared = declarations.get(slot);
      for (int used : uses[slot]) {
        for (BitSet inherited : List.of(onTime, delayed, varies)) {
          if (inherited.get(used)) {
            inherited.set(slot);
          }
        }
      }
      String name = declared.name();
      if (declared.kind() == Kind.PARAMETER && (varies.get(slot) || onTime.get(slot))) {
        throw declared
            .place()
            .error(
                "the parameter '%s' depends on time or on a compartment, so it is not constant. Write: let %s = …"
                    .formatted(name, name));
      }
      if (declared.kind() == Kind.COMPARTMENT && (onTime.get(slot) || delayed.get(slot))) {
        throw declared
            .place()
            .error("the initial value of '" + name + "' depends on time. Give its value at t = 0.");
      }
      if (onTime.get(slot)) {
        timed.add(Names.array(name));
      }
      if (varies.get(slot) || onTime.get(slot) || declared.kind() == Kind.COMPARTMENT) {
        varies.set(slot);
        changing.add(Names.array(name));
      }
    }
  }
}

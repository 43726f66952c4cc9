package org.fracepi.model.internal.parse;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Names;
import org.fracepi.expression.Operator;
import org.fracepi.expression.Scope;
import org.fracepi.expression.SyntaxException;
import org.fracepi.expression.Token;
import org.fracepi.support.Interrupts;
import org.jspecify.annotations.Nullable;

/**
 * Writes indexed statements out, for each group. An entry past the first or last group does not
 * exist: a product that holds it is left out of its sum, and in a function's argument it is 0.
 */
public final class Expander {
  private static final int MOST_PARTS = 4_000_000;
  private static final int MOST_ENTRIES = 300_000;
  private static final Expr ZERO = new Expr.Num(0);

  /** An entry as typed. Each subscript is an index and its shift, or "" and a group's number. */
  private record Reference(List<Expr> entries, List<String> indices, List<Integer> offsets) {}

  /** The statement that holds for an entry, and the groups that its indices then stand for. */
  record Match<T>(T statement, Map<String, Integer> binding) {}

  private final Scope scope;
  private final List<String> groups;
  private final Map<String, List<Expr>> symbols;
  private final Map<String, Reference> references = new HashMap<>();
  private int parts;

  /** One for a single job, on one thread. It shares the symbols of {@link #symbols}. */
  Expander(Scope scope, Map<String, List<Expr>> symbols) {
    this.scope = scope;
    this.groups = scope.groups();
    this.symbols = symbols;
  }

  /** The symbols of each array's entries, row by row. */
  static Map<String, List<Expr>> symbols(Statements text) {
    Map<String, List<Expr>> symbols = new LinkedHashMap<>();
    List<String> groups = text.scope.groups();
    double count = 0;
    for (Declaration declared : text.declarations) {
      String array = Names.array(declared.name());
      int rank = text.scope.rank(array);
      if (rank > 0 && !symbols.containsKey(array)) {
        count += Math.pow(groups.size(), rank);
        if (count > MOST_ENTRIES) {
          throw declared
              .place()
              .error(
                  "the arrays have more entries than the limit of "
                      + MOST_ENTRIES
                      + ". Use fewer groups.");
        }
        List<Expr> entries = new ArrayList<>();
        for (String row : groups) {
          for (String column : rank == 1 ? List.of("") : groups) {
            entries.add(new Expr.Sym(array + "[" + row + (rank == 1 ? "" : ", " + column) + "]"));
          }
        }
        symbols.put(array, entries);
      }
    }
    return symbols;
  }

  /** The indices in some names, each once, in order. */
  public static List<String> indices(List<String> groups, String... written) {
    return Stream.of(written)
        .flatMap(name -> Names.subscripts(name).stream())
        .filter(subscript -> !groups.contains(subscript))
        .map(subscript -> subscript.split(" ", -1)[0])
        .distinct()
        .toList();
  }

  /** The shift of a subscript such as "a + 1". */
  public static int shift(String subscript) {
    int space = subscript.indexOf(' ');
    return space < 0 ? 0 : Integer.parseInt(subscript.substring(space).replace(" ", ""));
  }

  /** Every choice of groups for the indices in some names. */
  List<Map<String, Integer>> bindings(Token place, String... written) {
    List<Map<String, Integer>> bindings = List.of(new LinkedHashMap<>());
    for (String index : indices(groups, written)) {
      if ((long) bindings.size() * groups.size() > MOST_ENTRIES) {
        throw tooLong(place);
      }
      List<Map<String, Integer>> longer = new ArrayList<>();
      for (Map<String, Integer> binding : bindings) {
        Interrupts.check();
        for (int group = 0; group < groups.size(); group++) {
          Map<String, Integer> next = new LinkedHashMap<>(binding);
          next.put(index, group);
          longer.add(next);
        }
      }
      bindings = longer;
    }
    return bindings;
  }

  /** The statement for each entry. Of two, the one with fewer indices holds. */
  <T> Map<String, Match<T>> match(
      List<T> statements, Function<T, String> target, Function<T, Token> place, String repeated) {
    Map<String, Match<T>> matches = new LinkedHashMap<>();
    for (T statement : statements) {
      String written = target.apply(statement);
      Token at = place.apply(statement);
      for (Map<String, Integer> binding : bindings(at, written)) {
        String entry = Objects.requireNonNull(entry(written, binding));
        Match<T> earlier = matches.get(entry);
        if (earlier != null && earlier.binding().size() == binding.size()) {
          throw at.error(
              "'" + entry + "' " + repeated.formatted(place.apply(earlier.statement()).line()));
        }
        if (earlier == null || earlier.binding().size() > binding.size()) {
          matches.put(entry, new Match<>(statement, binding));
        }
      }
    }
    return matches;
  }

  /** The name that a typed one stands for; null if it lies past the groups. */
  @Nullable String entry(String written, Map<String, Integer> binding) {
    if (written.indexOf('[') < 0) {
      return written;
    }
    return lookUp(written, binding) instanceof Expr.Sym sym ? sym.name() : null;
  }

  /** A formula written out; null if nothing is left of it. */
  @Nullable Expr expand(Expr formula, Map<String, Integer> binding, Token place) {
    return groups.isEmpty() ? formula : write(formula, binding, place);
  }

  public Expr expandOrZero(Expr formula, Map<String, Integer> binding, Token place) {
    return Objects.requireNonNullElse(expand(formula, binding, place), ZERO);
  }

  private @Nullable Expr write(Expr formula, Map<String, Integer> binding, Token place) {
    if (++parts > MOST_PARTS) {
      throw tooLong(place);
    }
    if (formula instanceof Expr.Num) {
      return formula;
    }
    if (formula instanceof Expr.Sym sym) {
      return symbol(sym, binding);
    }
    if (formula instanceof Expr.Listed) {
      Expr item = formula;
      for (int group : binding.values()) {
        item = item.parts().get(group);
      }
      return write(item, binding, place);
    }
    if (formula instanceof Expr.Total total) {
      return total(total, binding, place);
    }
    List<Expr> written = new ArrayList<>(formula.parts().size());
    for (Expr part : formula.parts()) {
      Expr each = write(part, binding, place);
      if (each != null) {
        written.add(each);
      } else if (vanishesWith(formula, written.size())) {
        return null;
      } else if (!(formula instanceof Expr.Sum)) {
        written.add(ZERO);
      }
    }
    return written.isEmpty() ? null : formula.withParts(written);
  }

  private static boolean vanishesWith(Expr formula, int part) {
    return formula instanceof Expr.Product
        || formula instanceof Expr.Delayed
        || formula.is(Operator.DIVIDE)
        || formula.is(Operator.NEGATE)
        || (formula.is(Operator.POWER) && part == 0);
  }

  private @Nullable Expr total(Expr.Total total, Map<String, Integer> binding, Token place) {
    Interrupts.check();
    Map<String, Integer> inner = new HashMap<>(binding);
    List<Expr> terms = new ArrayList<>(groups.size());
    for (int group = 0; group < groups.size(); group++) {
      inner.put(total.index(), group);
      Expr term = write(total.term(), inner, place);
      if (term != null) {
        terms.add(term);
      }
    }
    return terms.isEmpty() ? null : Expr.sum(terms);
  }

  private @Nullable Expr symbol(Expr.Sym sym, Map<String, Integer> binding) {
    String name = sym.name();
    if (name.endsWith("]")) {
      return lookUp(name, binding);
    }
    List<Expr> entries = symbols.get(name);
    if (entries != null) {
      parts += entries.size();
      return Expr.sum(entries);
    }
    Integer group = scope.names().contains(name) ? null : binding.get(name);
    return group == null ? sym : new Expr.Num(group + 1);
  }

  private @Nullable Expr lookUp(String written, Map<String, Integer> binding) {
    Reference reference = references.computeIfAbsent(written, this::reference);
    int position = 0;
    for (int k = 0; k < reference.indices().size(); k++) {
      int group = binding.getOrDefault(reference.indices().get(k), 0) + reference.offsets().get(k);
      if (group < 0 || group >= groups.size()) {
        return null;
      }
      position = position * groups.size() + group;
    }
    return reference.entries().get(position);
  }

  private Reference reference(String written) {
    List<String> subscripts = Names.subscripts(written);
    return new Reference(
        Objects.requireNonNull(symbols.get(Names.array(written))),
        subscripts.stream()
            .map(each -> groups.contains(each) ? "" : each.split(" ", -1)[0])
            .toList(),
        subscripts.stream()
            .map(each -> groups.contains(each) ? groups.indexOf(each) : shift(each))
            .toList());
  }

  private static SyntaxException tooLong(Token place) {
    return place.error(
        "written out for each group, the model is too long. Name an inner sum with let, or use"
            + " fewer groups.");
  }
}

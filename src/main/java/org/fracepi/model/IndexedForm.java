package org.fracepi.model;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Names;
import org.fracepi.expression.Operator;
import org.fracepi.model.internal.parse.Declaration;
import org.fracepi.model.internal.parse.Expander;
import org.fracepi.model.internal.parse.ParsedModel;
import org.fracepi.model.internal.parse.Statements;
import org.fracepi.model.internal.parse.Statements.Line;

/**
 * A model's equations with their indices, for display. These formulas can be printed, and not
 * evaluated. A factor whose name starts with {@link #CONDITION} is 1 where the rest of that name
 * holds, such as "a = elder", and otherwise 0.
 *
 * @hidden
 */
public final class IndexedForm {
  /** Starts the name of a condition. */
  public static final String CONDITION = "?";

  private final Statements text;
  private final List<String> groups;

  IndexedForm(ParsedModel parsed) {
    text = parsed.text;
    groups = text.scope.groups();
  }

  /** Returns the right-hand sides, by names such as "S[a]". */
  public Map<String, Expr> equations() {
    Map<String, Expr> equations = new LinkedHashMap<>();
    for (String array : text.scope.compartments()) {
      List<Line> own =
          text.equations.stream().filter(line -> Names.array(line.target()).equals(array)).toList();
      own.forEach(line -> equations.put(line.target(), line.formula()));
      if (own.isEmpty()) {
        List<String> letters = letters(array);
        List<Expr> terms = new ArrayList<>();
        ends(array, Flow::to)
            .forEach(flow -> terms.add(seenFrom(flow.to(), flow.from(), flow.rate(), letters)));
        ends(array, Flow::from)
            .forEach(
                flow ->
                    terms.add(
                        Expr.call(
                            Operator.NEGATE,
                            seenFrom(flow.from(), flow.to(), flow.rate(), letters))));
        equations.put(Names.entry(array, letters), Expr.sum(terms));
      }
    }
    return equations;
  }

  /** Returns the lets as typed, by names such as "lambda[a]". */
  public Map<String, Expr> lets() {
    Map<String, Expr> lets = new LinkedHashMap<>();
    text.declarations.stream()
        .filter(declared -> declared.kind() == Declaration.Kind.LET)
        .forEach(let -> lets.put(let.name(), let.formula()));
    return lets;
  }

  /** Returns the histories as typed. */
  public Map<String, Expr> histories() {
    Map<String, Expr> histories = new LinkedHashMap<>();
    text.history.forEach(line -> histories.put(line.target(), line.formula()));
    return histories;
  }

  private Stream<Flow> ends(String array, Function<Flow, String> end) {
    return text.flows.stream()
        .map(Statements.FlowLine::flow)
        .filter(flow -> Names.array(end.apply(flow)).equals(array));
  }

  /** The indices that an array is declared with, or else free letters. */
  public List<String> letters(String array) {
    int rank = text.scope.rank(array);
    return text.declarations.stream()
        .filter(declared -> Names.array(declared.name()).equals(array))
        .map(declared -> Expander.indices(groups, declared.name()))
        .filter(indices -> indices.size() == rank)
        .findFirst()
        .orElseGet(() -> freeLetters(List.of()).limit(rank).toList());
  }

  private Stream<String> freeLetters(Collection<String> taken) {
    return Stream.of("abcijklmnuvwxyz".split("", -1))
        .filter(letter -> !letter.isEmpty() && !taken.contains(letter) && !groups.contains(letter));
  }

  /** A flow's rate as a term in the equation of one end, whose indices are the given letters. */
  private Expr seenFrom(String end, String other, Expr rate, List<String> letters) {
    Map<String, String> renamed = new HashMap<>();
    List<Expr> factors = new ArrayList<>();
    List<String> subscripts = Names.subscripts(end);
    for (int k = 0; k < subscripts.size(); k++) {
      String subscript = subscripts.get(k);
      if (groups.contains(subscript) || renamed.containsKey(index(subscript))) {
        factors.add(new Expr.Sym(CONDITION + letters.get(k) + " = " + rename(subscript, renamed)));
      } else {
        renamed.put(index(subscript), shifted(letters.get(k), -Expander.shift(subscript)));
      }
    }
    List<String> taken = new ArrayList<>(letters);
    List<String> summed = new ArrayList<>();
    for (String index : Expander.indices(groups, other)) {
      if (!renamed.containsKey(index)) {
        String letter =
            taken.contains(index) ? freeLetters(taken).findFirst().orElseThrow() : index;
        renamed.put(index, letter);
        taken.add(letter);
        summed.add(letter);
      }
    }
    for (String subscript : Names.subscripts(other)) {
      String seen = rename(subscript, renamed);
      int shift = Expander.shift(seen);
      if (shift != 0 && Math.abs(shift) <= groups.size()) {
        String bound =
            shift > 0 ? " < " + groups.get(groups.size() - shift) : " > " + groups.get(-shift - 1);
        factors.add(new Expr.Sym(CONDITION + index(seen) + bound));
      }
    }
    factors.add(rename(rate, renamed, taken));
    Expr term = Expr.product(factors);
    for (String letter : summed) {
      term = new Expr.Total(letter, term);
    }
    return term;
  }

  private Expr rename(Expr formula, Map<String, String> renamed, List<String> taken) {
    if (formula instanceof Expr.Total total) {
      String letter =
          taken.contains(total.index())
              ? freeLetters(taken).findFirst().orElseThrow()
              : total.index();
      Map<String, String> inner = new HashMap<>(renamed);
      inner.put(total.index(), letter);
      return new Expr.Total(
          letter,
          rename(total.term(), inner, Stream.concat(taken.stream(), Stream.of(letter)).toList()));
    }
    if (!(formula instanceof Expr.Sym sym)) {
      return formula.mapParts(part -> rename(part, renamed, taken));
    }
    String name = sym.name();
    String index = text.scope.names().contains(name) ? null : renamed.get(name);
    if (index != null) {
      int shift = Expander.shift(index);
      Expr size = new Expr.Num(Math.abs(shift));
      return shift == 0
          ? new Expr.Sym(index)
          : Expr.sum(
              List.of(
                  new Expr.Sym(index(index)), shift > 0 ? size : Expr.call(Operator.NEGATE, size)));
    }
    return new Expr.Sym(
        Names.entry(
            Names.array(name),
            Names.subscripts(name).stream().map(each -> rename(each, renamed)).toList()));
  }

  private static String rename(String subscript, Map<String, String> renamed) {
    String other = renamed.get(index(subscript));
    return other == null
        ? subscript
        : shifted(index(other), Expander.shift(other) + Expander.shift(subscript));
  }

  private static String index(String subscript) {
    return subscript.split(" ", -1)[0];
  }

  private static String shifted(String index, int shift) {
    return shift == 0 ? index : index + (shift > 0 ? " + " : " - ") + Math.abs(shift);
  }
}

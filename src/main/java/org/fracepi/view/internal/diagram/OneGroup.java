package org.fracepi.view.internal.diagram;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Names;
import org.fracepi.model.Flow;
import org.fracepi.model.Model;
import org.fracepi.view.internal.Groups;

/** Indexed flows as one group sees them. Without groups, a flow stays as it is. */
final class OneGroup {
  /** A flow between the names of boxes, and the one group that it is for, if any. */
  record Seen(String from, String to, Expr rate, String only) {}

  private final Model model;

  /** The index of the group that is drawn. */
  private final String letter;

  OneGroup(Model model, List<Flow> flows) {
    this.model = model;
    letter =
        flows.stream()
            .flatMap(flow -> own(flow).stream())
            .filter(this::isLetter)
            .findFirst()
            .orElse("a");
  }

  /** The name on a compartment's box. */
  String box(String compartment) {
    return Names.entry(
        compartment,
        Stream.of(letter, letter.equals("b") ? "c" : "b").limit(model.rank(compartment)).toList());
  }

  Seen seen(Flow flow) {
    List<String> own = own(flow);
    // Each line of the text may use a letter of its own.
    String typed = !own.isEmpty() && isLetter(own.get(0)) ? own.get(0) : letter;
    UnaryOperator<String> swap =
        index -> index.equals(typed) ? letter : index.equals(letter) ? typed : index;
    UnaryOperator<String> end =
        name ->
            name.isEmpty()
                ? name
                : Names.subscripts(name).equals(own) ? box(Names.array(name)) : swapped(name, swap);
    return new Seen(
        end.apply(flow.from()),
        end.apply(flow.to()),
        typed.equals(letter) ? flow.rate() : swapped(flow.rate(), swap),
        String.join(
            ", ", own.stream().filter(model.groups()::contains).map(Groups::label).toList()));
  }

  String caption(boolean hasOthers) {
    return "One group, %s, of %s.%s"
        .formatted(
            letter,
            model.groups().size(),
            hasOthers ? " A pale grey box lies in another, which has such arrows too." : "");
  }

  /**
   * The subscripts of the end that lies in the group: the source, unless only the target is plain.
   */
  private List<String> own(Flow flow) {
    List<String> from = Names.subscripts(flow.from());
    List<String> to = Names.subscripts(flow.to());
    boolean toIsPlain = !to.isEmpty() && to.stream().allMatch(this::isLetter);
    return from.isEmpty() || (toIsPlain && !from.stream().allMatch(this::isLetter)) ? to : from;
  }

  private boolean isLetter(String subscript) {
    return subscript.length() == 1 && !model.groups().contains(subscript);
  }

  private Expr swapped(Expr formula, UnaryOperator<String> swap) {
    if (formula instanceof Expr.Total total) {
      return new Expr.Total(swap.apply(total.index()), swapped(total.term(), swap));
    }
    if (formula instanceof Expr.Sym sym) {
      String name = sym.name();
      return new Expr.Sym(
          isLetter(name) && !model.declares(name) ? swap.apply(name) : swapped(name, swap));
    }
    return formula.mapParts(part -> swapped(part, swap));
  }

  private static String swapped(String name, UnaryOperator<String> swap) {
    return Names.entry(
        Names.array(name),
        Names.subscripts(name).stream()
            .map(
                subscript -> {
                  String index = subscript.split(" ", -1)[0];
                  return swap.apply(index) + subscript.substring(index.length());
                })
            .toList());
  }
}

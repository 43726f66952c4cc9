package org.fracepi.model.internal.parse;

import static org.fracepi.expression.Algebra.FORMS;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fracepi.expression.Algebra.Form;
import org.fracepi.expression.Expr;
import org.fracepi.expression.NameList;
import org.fracepi.expression.Operator;
import org.fracepi.model.Flow;
import org.fracepi.model.internal.parse.Terms.Depth;
import org.fracepi.model.internal.parse.Terms.Piece;
import org.fracepi.model.internal.parse.Terms.Term;
import org.fracepi.support.Interrupts;

/**
 * Reads flows out of equations: a term that one equation loses and another gains is a flow. Terms
 * are matched as typed first; brackets and then lets are opened only for those that are left, so a
 * rate keeps its names.
 */
public final class Transfers {
  /** A flow, with the varying names in its rate. */
  private record Found(Flow flow, Set<String> names) {}

  /** What a compartment loses in one shape, and how much of it no gain has claimed. */
  private static final class Loss {
    private final Piece first;
    private Form left = FORMS.constant(0);
    private boolean claimed;

    private Loss(Piece first) {
      this.first = first;
    }
  }

  private final Terms terms;
  private final List<Found> found = new ArrayList<>();

  private Transfers(Terms terms) {
    this.terms = terms;
  }

  /** The flows that equations imply: those out of each compartment in turn, then the inflows. */
  public static List<Flow> of(Map<String, Expr> equations, Terms terms) {
    Transfers transfers = new Transfers(terms);
    List<Term> open = new ArrayList<>();
    equations.forEach((compartment, formula) -> open.addAll(terms.of(compartment, formula)));
    List<Term> left = open;
    for (Depth depth : Depth.values()) {
      left = transfers.match(left, depth);
    }
    List<Flow> flows = transfers.netted();
    for (Term term : left) {
      flows.add(
          new Flow(
              term.gain() ? "" : term.compartment(),
              term.gain() ? term.compartment() : "",
              term.rate()));
    }
    List<String> order = NameList.of(equations.keySet());
    flows.sort(
        Comparator.comparingInt(
            flow -> flow.from().isEmpty() ? order.size() : order.indexOf(flow.from())));
    return flows;
  }

  /** The sets of compartments that some flows join, each in the order of the compartments. */
  public static List<List<String>> populations(List<String> compartments, List<Flow> flows) {
    int[] leaders = IntStream.range(0, compartments.size()).toArray();
    for (Flow flow : flows) {
      if (!flow.from().isEmpty() && !flow.to().isEmpty()) {
        int kept = leaders[compartments.indexOf(flow.from())];
        int merged = leaders[compartments.indexOf(flow.to())];
        for (int i = 0; kept != merged && i < leaders.length; i++) {
          leaders[i] = leaders[i] == merged ? kept : leaders[i];
        }
      }
    }
    return List.copyOf(
        compartments.stream()
            .collect(
                Collectors.groupingBy(
                    name -> leaders[compartments.indexOf(name)],
                    LinkedHashMap::new,
                    Collectors.toUnmodifiableList()))
            .values());
  }

  /** Records the flows that show at one depth, and returns the terms that are left. */
  private List<Term> match(List<Term> open, Depth depth) {
    List<List<Piece>> pieces = open.stream().map(term -> terms.pieces(term, depth)).toList();
    Map<List<Object>, Loss> losses = new LinkedHashMap<>();
    pieces.stream()
        .flatMap(List::stream)
        .filter(piece -> !piece.gain())
        .forEach(
            piece -> {
              Loss loss = losses.computeIfAbsent(key(piece), unused -> new Loss(piece));
              loss.left = FORMS.apply(Operator.ADD, loss.left, piece.coefficient());
            });
    Map<Form, List<Piece>> gains = gainsByShape(pieces);
    IdentityHashMap<Piece, String> sources = new IdentityHashMap<>();
    losses
        .values()
        .forEach(
            loss ->
                claim(loss, gains.getOrDefault(loss.first.shape(), new ArrayList<>()), sources));

    List<Term> left = new ArrayList<>();
    Predicate<Piece> used =
        piece ->
            piece.gain()
                ? sources.containsKey(piece)
                : Objects.requireNonNull(losses.get(key(piece))).claimed;
    for (int k = 0; k < open.size(); k++) {
      List<Piece> own = pieces.get(k);
      if (own.stream().noneMatch(used)) {
        left.add(open.get(k));
        continue;
      }
      String source = sources.get(own.get(0));
      if (source != null
          && open.get(k).gain()
          && own.stream().allMatch(piece -> source.equals(sources.get(piece)))) {
        add(source, open.get(k), own.get(0));
        continue;
      }
      for (Piece piece : own) {
        String from = sources.get(piece);
        if (from != null) {
          add(from, terms.term(piece, piece.coefficient()), piece);
        } else if (!used.test(piece)) {
          left.add(terms.term(piece, piece.coefficient()));
        }
      }
    }
    losses.values().stream()
        .filter(loss -> loss.claimed && !loss.left.isZero())
        .forEach(loss -> left.add(terms.term(loss.first, loss.left)));
    return left;
  }

  private void add(String source, Term gain, Piece piece) {
    found.add(
        new Found(
            new Flow(source, gain.compartment(), gain.rate()), piece.shape().toExpr().names()));
  }

  private static List<Object> key(Piece piece) {
    return List.of(piece.compartment(), piece.shape());
  }

  /**
   * The gains that may be transfers. A compartment that gains in proportion to itself gives birth,
   * and so do the others that it gains from at the same rate: that is mu*N, written out.
   */
  private Map<Form, List<Piece>> gainsByShape(List<List<Piece>> pieces) {
    Map<String, Set<Form>> typedOut = new HashMap<>();
    pieces.stream()
        .filter(own -> own.size() == 1 && isOffspring(own.get(0)))
        .map(own -> own.get(0))
        .forEach(
            piece ->
                typedOut
                    .computeIfAbsent(piece.compartment(), unused -> new HashSet<>())
                    .add(piece.coefficient()));
    Map<Form, List<Piece>> gains = new HashMap<>();
    for (List<Piece> own : pieces) {
      List<Set<String>> birthRates =
          own.stream()
              .filter(Transfers::isOffspring)
              .map(piece -> piece.coefficient().toExpr().names())
              .toList();
      for (Piece piece : own) {
        Set<String> names = piece.coefficient().toExpr().names();
        boolean birth =
            piece.shape().toExpr() instanceof Expr.Sym
                && (birthRates.stream().anyMatch(names::containsAll)
                    || typedOut
                        .getOrDefault(piece.compartment(), Set.of())
                        .contains(piece.coefficient()));
        if (piece.gain() && !birth) {
          gains.computeIfAbsent(piece.shape(), unused -> new ArrayList<>()).add(piece);
        }
      }
    }
    // A compartment that no rate reads may only be counting what another one receives.
    gains
        .values()
        .forEach(
            alike -> alike.sort(Comparator.comparing(piece -> !terms.isRead(piece.compartment()))));
    return gains;
  }

  private static boolean isOffspring(Piece piece) {
    return piece.gain() && piece.shape().equals(FORMS.symbol(piece.compartment()));
  }

  /** Gives a loss to the gains of its shape that share a term with it, while it covers them. */
  private void claim(Loss loss, List<Piece> candidates, IdentityHashMap<Piece, String> sources) {
    double direction = terms.sign(loss.first.shape().toExpr());
    for (int k = 0; k < candidates.size(); k++) {
      Interrupts.check();
      Piece gain = candidates.get(k);
      Form rest = FORMS.apply(Operator.SUBTRACT, loss.left, gain.coefficient());
      boolean sharesTerm =
          rest.terms().size() < loss.left.terms().size() + gain.coefficient().terms().size();
      if (sharesTerm
          && !gain.compartment().equals(loss.first.compartment())
          && direction * terms.value(rest) >= -1e-12 * Math.abs(terms.value(gain.coefficient()))) {
        sources.put(candidates.remove(k), loss.first.compartment());
        loss.left = rest;
        loss.claimed = true;
        // Once (1 − p)·x is taken from x, the p·x that was passed over matches.
        k = -1;
      }
    }
  }

  /** The flows, where one that only lessens a flow the other way is taken off that. */
  private List<Flow> netted() {
    Map<String, List<Found>> byRoute = new LinkedHashMap<>();
    found.forEach(
        each ->
            byRoute.computeIfAbsent(each.flow().route(), unused -> new ArrayList<>()).add(each));
    for (Found back : found) {
      Flow flow = back.flow();
      List<Found> opposite = byRoute.getOrDefault(flow.to() + " -> " + flow.from(), List.of());
      for (int k = 0; k < opposite.size(); k++) {
        Found forth = opposite.get(k);
        if (lessens(back, forth)
            && byRoute.getOrDefault(flow.route(), new ArrayList<>()).remove(back)) {
          Expr net =
              terms.simplified(
                  Expr.sum(List.of(forth.flow().rate(), Expr.call(Operator.NEGATE, flow.rate()))));
          opposite.set(k, new Found(new Flow(flow.to(), flow.from(), net), forth.names()));
        }
      }
    }
    return byRoute.values().stream()
        .flatMap(List::stream)
        .map(Found::flow)
        .collect(Collectors.toCollection(ArrayList::new));
  }

  private boolean lessens(Found back, Found forth) {
    String target = forth.flow().to();
    return back.names().containsAll(forth.names())
        && forth.names().contains(forth.flow().from())
        && (forth.names().contains(target) || !back.names().contains(target))
        && (back.names().size() > forth.names().size()
            || !back.names().contains(target)
            || terms.value(back.flow().rate()) < terms.value(forth.flow().rate()));
  }
}

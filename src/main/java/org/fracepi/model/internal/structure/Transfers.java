package org.fracepi.model.internal.structure;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fracepi.expression.Expr;
import org.fracepi.expression.internal.algebra.Monomial;
import org.fracepi.model.Flow;
import org.fracepi.model.internal.structure.TypedEquations.Piece;
import org.fracepi.support.Interrupts;

/**
 * Reads flows out of equations, by their terms, so that the spelling does not matter. A gain is
 * paid from another compartment's loss of the same shape, as long as that covers it. What finds no
 * partner comes from outside, or leaves.
 */
final class Transfers {
  private static final int OUTSIDE = -1;
  private static final int FEW = 32;

  /** Values are compared to this share, as those that are 0 count as small. */
  private static final double SLACK = 1e-6;

  /** How a gain is known to come from a loss, from the surest sign to the least sure. */
  private enum Evidence {
    /** γ·I and γ·I. */
    SAME_TERM,
    /** p·γ·I and γ·I. */
    SHARE,
    /** 0.1·I and 0.11·I, where the author has added the losses up. */
    SMALLER_NUMBER
  }

  /** A term of an equation, and how much of it no flow has taken yet. */
  private final class Entry {
    final int compartment;
    final Piece summand;
    final Monomial<TermAtom> monomial;
    final Monomial<TermAtom> shape;
    final double value;

    /** For a gain, itself and the losses that only lessen it, as in γ·I − p·γ·I. */
    final List<Entry> bundle = new ArrayList<>(List.of(this));

    double count;
    double room;
    boolean isAbsorbed;

    /** Whether it falls as compartments fill, as the infection of an eliminated S does. */
    boolean isCrowded;

    Entry(int compartment, Piece summand, Term term) {
      this.compartment = compartment;
      this.summand = summand;
      monomial = term.monomial();
      shape = term.shape();
      count = term.count();
      value = equations.value(term);
      room = -value;
    }

    Term term() {
      return new Term(count, monomial);
    }

    void absorb(Entry other) {
      bundle.addAll(other.bundle);
      other.isAbsorbed = true;
    }

    boolean isGain() {
      return value > 0;
    }

    /** Whether it is in proportion to its own compartment, as births and deaths are. */
    boolean isPerHead() {
      return isLinear(shape) && shape.atoms().get(0).place == compartment;
    }

    /** Whether it is the β·I of β·I·(1 − I), which looks like births. */
    boolean isInfectionOfRest() {
      return isGain() && isCrowded && isPerHead();
    }

    boolean isMultipleOf(Entry other) {
      return other.monomial.divides(monomial) && !other.monomial.equals(monomial);
    }
  }

  private record Route(int from, int to) {}

  /** The terms of a flow, and the summands to write it with. */
  private record Rate(List<Term> terms, Set<Piece> sources) {}

  private final TypedEquations equations;
  private final List<List<Entry>> entries = new ArrayList<>();
  private final Map<Monomial<TermAtom>, List<Entry>> byShape = new HashMap<>();
  private final List<Set<Monomial<TermAtom>>> lossRates = new ArrayList<>();
  private final Set<List<Object>> itemised = new HashSet<>();
  private final Map<Route, Rate> rates = new LinkedHashMap<>();

  private Transfers(TypedEquations equations) {
    this.equations = equations;
    for (List<Piece> summands : equations.summands) {
      int compartment = entries.size();
      List<Entry> own = new ArrayList<>();
      for (Piece summand : summands) {
        summand.uncancelled().forEach(term -> own.add(new Entry(compartment, summand, term)));
      }
      own.stream()
          .filter(Transfers::isUnitOfFunction)
          .forEach(unit -> unit.count = cancelled(unit.term(), compartment, own));
      own.removeIf(entry -> entry.count == 0);
      own.forEach(
          entry -> byShape.computeIfAbsent(entry.shape, unused -> new ArrayList<>()).add(entry));
      entries.add(own);
      lossRates.add(
          own.stream()
              .filter(entry -> !entry.isGain() && entry.isPerHead())
              .map(entry -> entry.term().constants())
              .collect(Collectors.toSet()));
    }
  }

  /**
   * Returns one flow for each route: those out of each compartment in turn, then the inflows.
   *
   * @param isRead whether some rate reads a compartment; any other may only be counting a flow
   */
  static List<Flow> of(TypedEquations equations, Predicate<String> isRead) {
    Transfers transfers = new Transfers(equations);
    List<Entry> gains = new ArrayList<>();
    transfers.entries.forEach(own -> gains.addAll(transfers.bundledGains(own)));
    // Where two gains could claim one loss, a reservoir or a counter comes last.
    Set<Entry> likely = gains.stream().filter(transfers::diesAlike).collect(Collectors.toSet());
    gains.sort(
        Comparator.comparing((Entry gain) -> gain.isCrowded)
            .thenComparing(gain -> !likely.contains(gain))
            .thenComparing(gain -> !isRead.test(equations.compartments.get(gain.compartment))));
    for (Evidence evidence : Evidence.values()) {
      gains.stream()
          .filter(gain -> evidence == Evidence.SAME_TERM || !gain.isCrowded)
          .forEach(gain -> transfers.match(gain, evidence));
    }
    transfers.entries.forEach(transfers::addUnpartnered);
    return transfers.flows();
  }

  /** The expansion writes S·exp(−I) as S + S·(exp(−I) − 1), and that S is no flow of its own. */
  private static boolean isUnitOfFunction(Entry entry) {
    return entry.summand.terms.size() <= FEW
        && entry.summand.terms.stream()
            .map(term -> term.monomial().times(entry.monomial, -1))
            .anyMatch(
                rest ->
                    rest.degree() == 1
                        && !isLinear(rest)
                        && !rest.above(atom -> !atom.isConstant()).isEmpty());
  }

  /** Cancels a term against its opposites in a compartment, and returns the count that is left. */
  private static double cancelled(Term term, int compartment, List<Entry> among) {
    double left = term.count();
    for (Entry other : among) {
      if (other.compartment == compartment
          && other.monomial.equals(term.monomial())
          && other.count * left < 0) {
        double paid = Math.copySign(Math.min(Math.abs(left), Math.abs(other.count)), left);
        other.count += paid;
        left -= paid;
      }
    }
    return left;
  }

  /**
   * The gains that may be transfers, each with the losses that lessen it. A compartment that gains
   * in proportion to itself gives birth, and so do the others that it gains from at the same rate:
   * that is μ·N, written out.
   */
  private List<Entry> bundledGains(List<Entry> own) {
    Map<Monomial<TermAtom>, Double> birthRates = new HashMap<>();
    Set<Piece> bearing = new HashSet<>();
    for (Entry entry : own) {
      if (entry.isGain() && entry.isPerHead()) {
        birthRates.merge(entry.term().constants(), entry.count, Double::sum);
        bearing.add(entry.summand);
      }
    }
    Map<Monomial<TermAtom>, Double> births = new HashMap<>();
    List<Entry> gains = new ArrayList<>();
    // Of two equal gains, the birth is the one that was typed together with the compartment's own.
    Comparator<Entry> birthsFirst = Comparator.comparing(entry -> !bearing.contains(entry.summand));
    for (Entry entry : own.stream().filter(Entry::isGain).sorted(birthsFirst).toList()) {
      boolean isBirth =
          isLinear(entry.shape)
              && births.merge(entry.monomial, entry.count, Double::sum)
                  <= birthRates.getOrDefault(entry.term().constants(), 0.0);
      if (!entry.isPerHead() && !isBirth) {
        gains.add(entry);
      }
    }
    bundle(own, gains);
    return gains.stream().filter(gain -> !gain.isAbsorbed).toList();
  }

  /** Gives each loss that only lessens a gain to the closest such gain. */
  private void bundle(List<Entry> own, List<Entry> gains) {
    Map<Monomial<TermAtom>, Double> net = new HashMap<>();
    Map<Entry, Entry> wholes = new HashMap<>();
    for (Entry entry : own) {
      Interrupts.check();
      // In (1 − p)·γ·I with p = 1, the shorter term decides.
      net.merge(entry.shape, entry.value * (1 - SLACK * entry.monomial.degree()), Double::sum);
      own.stream()
          .filter(whole -> isRemainder(entry, whole))
          .findFirst()
          .ifPresent(whole -> wholes.put(entry, whole));
    }
    Map<Piece, Entry> crowdedGains = new HashMap<>();
    for (Entry whole : own.stream().filter(Set.copyOf(wholes.values())::contains).toList()) {
      whole.isCrowded = true;
      if (whole.isGain()) {
        crowdedGains.putIfAbsent(whole.summand, whole);
      }
    }
    wholes.keySet().forEach(part -> part.isCrowded |= part.isGain());
    List<Entry> longestFirst =
        Stream.concat(gains.stream(), own.stream().filter(Entry::isInfectionOfRest))
            .filter(gain -> !wholes.containsKey(gain))
            .sorted(Comparator.comparingInt(gain -> -gain.monomial.degree()))
            .toList();
    for (Entry loss : own.stream().filter(entry -> !entry.isGain()).toList()) {
      Interrupts.check();
      boolean isMirrored = mirrors(loss).findAny().isPresent();
      boolean isNetGain = net.getOrDefault(loss.shape, 0.0) > 0;
      Stream<Entry> lessened =
          Stream.concat(
                  longestFirst.stream().filter(gain -> lessens(loss, gain)),
                  longestFirst.stream().filter(gain -> isNetGain && gain.shape.equals(loss.shape)))
              .filter(gain -> !gain.isPerHead() || loss.isCrowded)
              .filter(
                  gain ->
                      isMirrored
                          || (gain.shape.equals(loss.shape)
                              && !uses(loss.shape, loss.compartment)));
      Entry sibling = loss.isCrowded ? crowdedGains.get(loss.summand) : null;
      Stream.of(Stream.ofNullable(wholes.get(loss)), lessened, Stream.ofNullable(sibling))
          .flatMap(Function.identity())
          .findFirst()
          .ifPresent(gain -> gain.absorb(loss));
    }
    // In (1 − p)·(1 − q)·γ·I, the gain p·q·γ·I belongs to the bundle too, unless a new source pays.
    for (Entry gain : longestFirst) {
      for (Entry other : gain.bundle.size() > 1 ? gains : List.<Entry>of()) {
        if (!other.isAbsorbed
            && lessens(other, gain)
            && gain.bundle.stream().anyMatch(loss -> !loss.isGain() && other.isMultipleOf(loss))
            && !hasNewSource(other, gain)) {
          gain.absorb(other);
        }
      }
    }
  }

  /** Whether a gain can be paid by a compartment that is in it, and not in a shorter gain. */
  private boolean hasNewSource(Entry gain, Entry shorter) {
    return byShape.getOrDefault(gain.shape, List.of()).stream()
        .filter(loss -> !loss.isGain() && loss.compartment != gain.compartment)
        .filter(loss -> loss.monomial.divides(gain.monomial))
        .anyMatch(
            loss -> uses(gain.shape, loss.compartment) && !uses(shorter.shape, loss.compartment));
  }

  /** Whether two terms come from the R and the N of one factor such as N − I − R, or 1 − R/N. */
  private static boolean isRemainder(Entry part, Entry whole) {
    if (!whole.summand.equals(part.summand)
        || whole.isGain() == part.isGain()
        || !whole.shape.divides(part.shape)) {
      return false;
    }
    Term ratio = new Term(1, part.monomial.times(whole.monomial, -1));
    return isLinear(ratio.shape())
        && ratio.constants().degree() <= 1
        && ratio.constants().above(atom -> true).isEmpty();
  }

  /** The very same term, with the other sign, in other compartments. */
  private Stream<Entry> mirrors(Entry entry) {
    return byShape.getOrDefault(entry.shape, List.of()).stream()
        .filter(
            other ->
                other.isGain() != entry.isGain()
                    && other.compartment != entry.compartment
                    && other.monomial.equals(entry.monomial));
  }

  /**
   * A loss that has its own compartment as a further factor is a flow back, unless typed as one.
   */
  private static boolean lessens(Entry entry, Entry gain) {
    // As in (β − c·I/(1 + I))·S·I, where the same compartments meet.
    if (gain.shape.divides(entry.shape)
        && !gain.shape.equals(entry.shape)
        && above(gain.shape).equals(above(entry.shape))) {
      return true;
    }
    return entry.isMultipleOf(gain)
        && (entry.shape.equals(gain.shape)
            || (!gain.shape.isOne()
                && (entry.summand.equals(gain.summand)
                    || uses(gain.shape, gain.compartment)
                    || !uses(entry.shape, gain.compartment))));
  }

  private void match(Entry gain, Evidence evidence) {
    Interrupts.check();
    if (gain.count == 0) {
      return;
    }
    double size =
        gain.bundle.stream()
            .filter(entry -> entry.shape.equals(gain.shape))
            .mapToDouble(entry -> equations.value(entry.term()))
            .sum();
    byShape.getOrDefault(gain.shape, List.of()).stream()
        .filter(loss -> !loss.isGain() && !loss.isAbsorbed && loss.compartment != gain.compartment)
        .filter(loss -> loss.room >= size - SLACK * gain.value && shows(evidence, loss, gain))
        .min(Comparator.comparing(loss -> !uses(loss.shape, loss.compartment)))
        .ifPresent(
            loss -> {
              loss.room -= size;
              if (evidence != Evidence.SMALLER_NUMBER) {
                itemised.add(List.of(loss.compartment, loss.shape));
              }
              gain.bundle.forEach(entry -> pay(entry, loss));
            });
  }

  private boolean shows(Evidence evidence, Entry loss, Entry gain) {
    Predicate<TermAtom> named = atom -> !atom.isNumber();
    return switch (evidence) {
      case SAME_TERM -> loss.monomial.equals(gain.monomial);
      case SHARE ->
          gain.isMultipleOf(loss) && !loss.monomial.equals(loss.shape) && !isDeath(loss, gain);
      case SMALLER_NUMBER ->
          loss.monomial.keeping(named).equals(gain.monomial.keeping(named))
              && !itemised.contains(List.of(loss.compartment, loss.shape))
              && !(gain.isMultipleOf(loss) && isDeath(loss, gain));
    };
  }

  /**
   * An unclaimed rate that the gainer loses at too is that of deaths, and a share of it is that of
   * births.
   */
  private boolean isDeath(Entry loss, Entry gain) {
    return loss.room == -loss.value
        && lossRates.get(gain.compartment).contains(loss.term().constants());
  }

  /** Whether a gainer and a payer lose at a common rate, as the members of one population do. */
  private boolean diesAlike(Entry gain) {
    return mirrors(gain)
        .anyMatch(
            payer ->
                lossRates.get(payer.compartment).stream()
                    .filter(rate -> !rate.equals(gain.term().constants()))
                    .anyMatch(lossRates.get(gain.compartment)::contains));
  }

  /** Moves a term into a flow, and takes its opposite from the compartment that pays. */
  private void pay(Entry entry, Entry loss) {
    double owed =
        cancelled(entry.term(), loss.compartment, byShape.getOrDefault(entry.shape, List.of()));
    add(loss.compartment, entry.compartment, entry.term(), entry.summand);
    rate(loss.compartment, entry.compartment).sources.add(loss.summand);
    entry.count = 0;
    if (owed != 0) {
      rate(loss.compartment, OUTSIDE).sources.add(loss.summand);
      add(loss.compartment, OUTSIDE, new Term(-owed, entry.monomial), entry.summand);
    }
  }

  /** A summand such as r·S·(1 − S/K) is one flow, and one such as μ·(1 − S) is two. */
  private void addUnpartnered(List<Entry> own) {
    Map<Piece, List<Entry>> bySummand = new LinkedHashMap<>();
    List<Entry> left = own.stream().filter(entry -> entry.count != 0).toList();
    left.forEach(
        entry -> bySummand.computeIfAbsent(entry.summand, unused -> new ArrayList<>()).add(entry));
    List<Entry> gains = left.stream().filter(Entry::isGain).toList();
    for (List<Entry> summand : bySummand.values()) {
      boolean isOneFlow =
          summand.stream().map(Entry::isGain).distinct().count() > 1
              && summand.stream()
                  .anyMatch(
                      entry ->
                          !(entry.isGain() || entry.isPerHead())
                              || (entry.isPerHead() && isAdjusted(entry, summand)));
      double net = summand.stream().mapToDouble(entry -> equations.value(entry.term())).sum();
      boolean isInflow =
          isOneFlow
              && (net > 0
                  || summand.stream()
                      .anyMatch(
                          each ->
                              !each.isGain()
                                  && !uses(each.shape, each.compartment)
                                  && crowds(each, gains)));
      for (Entry entry : summand) {
        boolean enters = isOneFlow ? isInflow : entry.isGain() || crowds(entry, gains);
        if (!isOneFlow && entry.isGain() && isAdjusted(entry, own) && isCancelled(entry, left)) {
          enters = false;
        }
        add(
            enters ? OUTSIDE : entry.compartment,
            enters ? entry.compartment : OUTSIDE,
            enters ? entry.term() : entry.term().negated(),
            entry.summand);
      }
    }
  }

  /** Whether a term is a multiple of one with the same shape and the other sign. */
  private static boolean isAdjusted(Entry entry, List<Entry> others) {
    return others.stream()
        .anyMatch(
            other ->
                other.isGain() != entry.isGain()
                    && other.shape.equals(entry.shape)
                    && entry.isMultipleOf(other));
  }

  private boolean isCancelled(Entry gain, List<Entry> left) {
    return Stream.concat(
            left.stream().map(entry -> entry.term().negated()),
            rate(gain.compartment, OUTSIDE).terms.stream())
        .anyMatch(gain.term()::equals);
  }

  /** Whether a loss only slows a gain, as r·S²/K does r·S. */
  private static boolean crowds(Entry loss, List<Entry> gains) {
    return !loss.isPerHead()
        && gains.stream()
            .anyMatch(
                gain ->
                    uses(loss.shape, loss.compartment)
                        ? !gain.shape.isOne() && loss.isMultipleOf(gain)
                        : gain.shape.divides(loss.shape));
  }

  private void add(int from, int to, Term term, Piece source) {
    rate(from, to).terms.add(term);
    rate(from, to).sources.add(source);
  }

  private Rate rate(int from, int to) {
    return rates.computeIfAbsent(
        new Route(from, to), unused -> new Rate(new ArrayList<>(), new LinkedHashSet<>()));
  }

  private List<Flow> flows() {
    return rates.entrySet().stream()
        .sorted(
            Map.Entry.comparingByKey(
                Comparator.comparing(Route::from, Integer::compareUnsigned)
                    .thenComparing(Route::to, Integer::compareUnsigned)))
        .map(
            each ->
                new Flow(
                    name(each.getKey().from),
                    name(each.getKey().to),
                    equations.written(each.getValue().terms, each.getValue().sources)))
        .filter(flow -> !flow.rate().equals(new Expr.Num(0)))
        .toList();
  }

  private String name(int place) {
    return place == OUTSIDE ? "" : equations.compartments.get(place);
  }

  static boolean isLinear(Monomial<TermAtom> shape) {
    return shape.degree() == 1 && !shape.above(atom -> atom.compartment >= 0).isEmpty();
  }

  /** The compartments that a shape has above the line. */
  private static Set<Integer> above(Monomial<TermAtom> shape) {
    Set<Integer> places = new HashSet<>();
    shape.above(atom -> true).forEach(atom -> places.addAll(atom.uses));
    return places;
  }

  private static boolean uses(Monomial<TermAtom> shape, int compartment) {
    return !shape.above(atom -> atom.uses.contains(compartment)).isEmpty();
  }
}

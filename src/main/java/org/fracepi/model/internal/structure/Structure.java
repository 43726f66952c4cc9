package org.fracepi.model.internal.structure;

import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.fracepi.expression.internal.algebra.Monomial;
import org.fracepi.model.Flow;
import org.fracepi.model.Model;
import org.fracepi.model.internal.parse.ParsedModel;
import org.fracepi.model.internal.parse.Values;
import org.fracepi.model.internal.structure.infection.Infections;
import org.fracepi.model.internal.structure.infection.Split;
import org.fracepi.support.Numbers;
import org.fracepi.support.internal.Lazy;

/**
 * The one reading of a model's rates, which every analysis uses. Each pass runs when it is first
 * needed. What the text alone fixes is shared between models that differ only in their values.
 */
public final class Structure {

  /** The passes that hold for any values. */
  public static final class Shared {
    private final Lazy<ExpandedRates> steadyTerms;
    private final Lazy<ExpandedRates> terms;
    private final Lazy<EffectMatrix> steadyEffects;
    private final Lazy<EffectMatrix> effects;
    private final Map<BitSet, Split> splits = new ConcurrentHashMap<>();

    /** Prepares the passes, and runs none. */
    public Shared(ParsedModel parsed) {
      steadyTerms = new Lazy<>(() -> new ExpandedRates(parsed, false, List.of()));
      terms =
          parsed.text.delays.isEmpty()
              ? steadyTerms
              : new Lazy<>(() -> new ExpandedRates(parsed, true, List.of()));
      steadyEffects = new Lazy<>(() -> new EffectMatrix(steadyTerms.get()));
      effects =
          parsed.text.delays.isEmpty()
              ? steadyEffects
              : new Lazy<>(() -> new EffectMatrix(terms.get()));
    }
  }

  private final Model model;
  private final ParsedModel parsed;
  private final Values values;
  private final BitSet everyone = new BitSet();
  private final Lazy<Map<String, ExactNumber>> exactValues;
  private final Lazy<Map<Monomial<TermAtom>, Map<Integer, ExactNumber>>> effects;
  private final Lazy<BitSet> counters = new Lazy<>(this::findCounters);
  private final Lazy<Totals> totals = new Lazy<>(() -> totals(everyone));
  private final Lazy<List<Ceiling>> ceilings;

  /** Prepares the passes that depend on a model's values, and runs none. */
  public Structure(Model model, ParsedModel parsed, Values values) {
    this.model = model;
    this.parsed = parsed;
    this.values = values;
    everyone.set(0, parsed.compartments.size());
    exactValues = new Lazy<>(() -> values.in(ExactNumber.ARITHMETIC, Map.of()));
    effects = new Lazy<>(() -> parsed.shared.effects.get().at(forms(everyone)));
    ceilings = new Lazy<>(() -> Ceiling.of(model, forms(everyone)));
  }

  /** Returns each rate as a sum of terms, in which a delayed value is an atom of its own. */
  public ExpandedRates terms() {
    return parsed.shared.terms.get();
  }

  /** Returns the terms at a constant state, where a delayed value is the present one. */
  public ExpandedRates steadyTerms() {
    return parsed.shared.steadyTerms.get();
  }

  /** Returns the new infections. */
  public Infections infections() {
    return new Infections(model, terms(), parsed.shared.splits);
  }

  /** Returns the declared flows, and those that the equations imply. */
  public List<Flow> transfers() {
    return parsed.transfers(values);
  }

  /** Returns the gains and losses of the equations that have no partner in another equation. */
  public List<Flow> unpartnered() {
    return transfers().stream()
        .skip(parsed.flows.size())
        .filter(flow -> flow.from().isEmpty() || flow.to().isEmpty())
        .toList();
  }

  /** Returns the conserved totals, with delayed values taken for the present ones. */
  public Totals totals() {
    return totals.get();
  }

  /**
   * Returns the places of the compartments that only count, such as the dead: they are not
   * infected, and no rate depends on them but those of other counters.
   */
  public int[] counters() {
    return counters.get().stream().toArray();
  }

  /** Returns the limits that eliminated compartments set. */
  public List<Ceiling> ceilings() {
    return ceilings.get();
  }

  /** Returns whether the time is in a rate, and is not switched off by the values. */
  public boolean dependsOnTime() {
    return effects.get().keySet().stream()
        .flatMap(shape -> shape.atoms().stream())
        .anyMatch(atom -> atom.uses.contains(NormalForm.TIME));
  }

  /** Returns a warning if the text uses {@code order}, and no compartment has that order. */
  public Optional<String> orderWarning() {
    if (!parsed.usesOrder
        || parsed.compartments.stream().anyMatch(name -> model.order(name) == model.order())) {
      return Optional.empty();
    }
    return Optional.of(
        "The model uses 'order', which is %s, but no compartment has that order. Set it on the order line, or write each rate with a parameter for its own order."
            .formatted(Numbers.format(model.order())));
  }

  Totals totals(BitSet occupied) {
    boolean isKnown = occupied.equals(everyone) && parsed.text.delays.isEmpty();
    var columns = isKnown ? effects.get() : parsed.shared.steadyEffects.get().at(forms(occupied));
    return Totals.of(this, columns.values(), counters.get(), occupied, everyone.length());
  }

  private NormalForm forms(BitSet occupied) {
    return new NormalForm(parsed.compartments, exactValues.get(), occupied::get);
  }

  private BitSet findCounters() {
    BitSet found = new BitSet();
    BitSet infected = new BitSet();
    parsed.infected.forEach(name -> infected.set(parsed.compartments.indexOf(name)));
    for (int before = -1; before < found.cardinality(); ) {
      before = found.cardinality();
      Set<TermAtom> felt = new HashSet<>();
      effects
          .get()
          .forEach(
              (shape, effect) -> {
                if (found.isEmpty() || !effect.keySet().stream().allMatch(found::get)) {
                  felt.addAll(shape.atoms());
                }
              });
      found.or(everyone);
      found.andNot(infected);
      felt.forEach(atom -> atom.uses.stream().filter(i -> i >= 0).forEach(found::clear));
    }
    return found;
  }
}

package org.fracepi.model.internal.structure;

import java.util.List;
import java.util.Optional;
import org.fracepi.model.Flow;
import org.fracepi.model.Model;
import org.fracepi.model.internal.parse.ParsedModel;
import org.fracepi.model.internal.parse.Values;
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

    /** Prepares the passes, and runs none. */
    public Shared(ParsedModel parsed) {
      steadyTerms = new Lazy<>(() -> new ExpandedRates(parsed, false, List.of()));
      terms =
          parsed.text.delays.isEmpty()
              ? steadyTerms
              : new Lazy<>(() -> new ExpandedRates(parsed, true, List.of()));
    }
  }

  private final Model model;
  private final ParsedModel parsed;
  private final Values values;

  /** Prepares the passes that depend on a model's values, and runs none. */
  public Structure(Model model, ParsedModel parsed, Values values) {
    this.model = model;
    this.parsed = parsed;
    this.values = values;
  }

  /** Returns each rate as a sum of terms, in which a delayed value is an atom of its own. */
  public ExpandedRates terms() {
    return parsed.shared.terms.get();
  }

  /** Returns the terms at a constant state, where a delayed value is the present one. */
  public ExpandedRates steadyTerms() {
    return parsed.shared.steadyTerms.get();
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
}

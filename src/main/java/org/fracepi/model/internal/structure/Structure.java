package org.fracepi.model.internal.structure;

import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Formulas;
import org.fracepi.expression.Names;
import org.fracepi.expression.Token;
import org.fracepi.model.Flow;
import org.fracepi.model.Model;
import org.fracepi.model.internal.parse.Declaration;
import org.fracepi.model.internal.parse.Expander;
import org.fracepi.model.internal.parse.ParsedModel;
import org.fracepi.model.internal.parse.Statements;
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
  private static final int DEEPEST = 20;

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
      steadyEffects = new Lazy<>(() -> new EffectMatrix(steadyTerms.get(), parsed.compartments));
      effects =
          parsed.text.delays.isEmpty()
              ? steadyEffects
              : new Lazy<>(() -> new EffectMatrix(terms.get(), parsed.compartments));
    }
  }

  private final Model model;
  private final ParsedModel parsed;
  private final Values values;
  private final BitSet everyone = new BitSet();
  private final Map<String, ExactNumber> computed = new ConcurrentHashMap<>();
  private final Lazy<List<EffectMatrix.Column>> effects;
  private final Lazy<BitSet> counters = new Lazy<>(this::findCounters);
  private final Lazy<Totals> totals = new Lazy<>(() -> totals(everyone));
  private final Lazy<List<Ceiling>> ceilings;
  private final Lazy<List<Flow>> transfers = new Lazy<>(this::findTransfers);

  /** Prepares the passes that depend on a model's values, and runs none. */
  public Structure(Model model, ParsedModel parsed, Values values) {
    this.model = model;
    this.parsed = parsed;
    this.values = values;
    everyone.set(0, parsed.compartments.size());
    effects = new Lazy<>(() -> parsed.shared.effects.get().at(this::exact, everyone));
    ceilings =
        new Lazy<>(
            () -> Ceiling.of(model, new NormalForm(parsed.compartments, this::exact, i -> true)));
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
    return parsed.written.isEmpty() ? parsed.flows : transfers.get();
  }

  /** Returns the transfers with their indices, as in {@code S[a] -> I[a]}, for printing only. */
  public List<Flow> indexedTransfers() {
    List<String> groups = parsed.text.scope.groups();
    if (groups.isEmpty()) {
      return transfers();
    }
    Map<String, Expr> equations = new LinkedHashMap<>();
    Map<String, Integer> middle = new HashMap<>();
    for (Statements.Line line : parsed.text.equations) {
      equations.put(line.target(), line.formula());
      Expander.indices(groups, line.target())
          .forEach(index -> middle.put(index, groups.size() / 2));
    }
    Token place = parsed.text.declarations.get(0).place();
    return implied(
        parsed.text.flows.stream().map(Statements.FlowLine::flow).toList(),
        equations,
        parsed.text.declarations,
        formula -> values.get(parsed.expander().expandOrZero(formula, middle, place)));
  }

  /** Returns the sets of compartments that transfers join, each in the order declared. */
  public List<List<String>> populations() {
    List<String> names = parsed.compartments;
    int[] leaders = everyone.stream().toArray();
    for (Flow flow : transfers()) {
      if (!flow.from().isEmpty() && !flow.to().isEmpty()) {
        int kept = leaders[names.indexOf(flow.from())];
        int merged = leaders[names.indexOf(flow.to())];
        for (int i = 0; kept != merged && i < leaders.length; i++) {
          leaders[i] = leaders[i] == merged ? kept : leaders[i];
        }
      }
    }
    return List.copyOf(
        names.stream()
            .collect(
                Collectors.groupingBy(
                    name -> leaders[names.indexOf(name)],
                    LinkedHashMap::new,
                    Collectors.toUnmodifiableList()))
            .values());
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
    return effects.get().stream().anyMatch(column -> column.uses().contains(NormalForm.TIME));
  }

  /** Returns a warning if a formula may not mean what it seems to, such as an order. */
  public Optional<String> textWarning() {
    if (!parsed.text.doubt.isEmpty()) {
      return Optional.of(parsed.text.doubt);
    }
    List<String> stayed =
        values.leftBehind().stream().filter(name -> !model.isAnyOrder(name)).toList();
    if (!stayed.isEmpty()) {
      return Optional.of(
          "%s is an exponent of rates and equalled the order, but it stayed at %s when the order changed. If it is the order, write this in the model's text: order %1$s"
              .formatted(stayed.get(0), Numbers.format(values.get(stayed.get(0)))));
    }
    if (!parsed.usesOrder || model.hasOneOrder()) {
      return Optional.empty();
    }
    boolean inUse =
        parsed.compartments.stream().anyMatch(name -> model.order(name) == model.order());
    return Optional.of(
        (inUse
                ? "The orders are unequal, and 'order' in a formula stands for the common one, %s,"
                    + " in every equation."
                : "The model uses 'order', which is %s, but no compartment has that order. Set it"
                    + " on the order line, or write each rate with a parameter for its own"
                    + " order.")
            .formatted(Numbers.format(model.order())));
  }

  Totals totals(BitSet occupied) {
    boolean isKnown = occupied.equals(everyone) && parsed.text.delays.isEmpty();
    var columns =
        isKnown ? effects.get() : parsed.shared.steadyEffects.get().at(this::exact, occupied);
    return Totals.of(this, columns, counters.get(), occupied, everyone.length());
  }

  private List<Flow> findTransfers() {
    Map<String, Expr> equations = new LinkedHashMap<>();
    parsed.compartments.stream()
        .filter(parsed.written::containsKey)
        .forEach(name -> equations.put(name, parsed.written.get(name)));
    return implied(parsed.flows, equations, parsed.declarations, values::get);
  }

  /** A parameter such as k = γ + μ is opened like a let, while it follows its formula. */
  private List<Flow> implied(
      List<Flow> declared,
      Map<String, Expr> equations,
      List<Declaration> declarations,
      ToDoubleFunction<Expr> atStart) {
    Map<String, Integer> turns = new HashMap<>();
    for (int slot : parsed.dependencies.order) {
      Declaration each = parsed.declarations.get(slot);
      if (each.kind() == Declaration.Kind.LET
          || (each.kind() == Declaration.Kind.PARAMETER && values.isComputed(each.name()))) {
        turns.put(each.name(), turns.size());
        turns.putIfAbsent(Names.array(each.name()), turns.size());
      }
    }
    Function<Declaration, String> key =
        each -> parsed.names.contains(each.name()) ? each.name() : Names.array(each.name());
    Map<String, Expr> lets = new LinkedHashMap<>();
    declarations.stream()
        .filter(each -> turns.containsKey(key.apply(each)))
        .sorted(Comparator.comparingInt(each -> turns.getOrDefault(key.apply(each), 0)))
        .forEach(each -> lets.put(each.name(), each.formula()));
    TypedEquations typed =
        new TypedEquations(
            List.copyOf(equations.keySet()),
            new Formulas(lets, List.copyOf(equations.values())),
            parsed.dependencies::changes,
            atStart);
    List<Flow> found = Transfers.of(typed, name -> parsed.read.contains(Names.array(name)));
    return Stream.concat(declared.stream(), found.stream()).toList();
  }

  private ExactNumber exact(String name) {
    return exact(name, 0);
  }

  /** A value that follows others is computed again without rounding, so that γ + μ − μ is γ. */
  private ExactNumber exact(String name, int depth) {
    if (name.equals(Expr.ORDER) || depth > DEEPEST || !values.isComputed(name)) {
      return ExactNumber.of(values.get(name));
    }
    ExactNumber known = computed.get(name);
    if (known == null) {
      Expr formula = parsed.declaration(name).formula();
      known = formula.evaluate(ExactNumber.ARITHMETIC, used -> exact(used, depth + 1));
      computed.put(name, known);
    }
    return known;
  }

  private BitSet findCounters() {
    BitSet found = new BitSet();
    for (int before = -1; before < found.cardinality(); ) {
      before = found.cardinality();
      BitSet felt = new BitSet();
      parsed.infected.forEach(name -> felt.set(parsed.compartments.indexOf(name)));
      for (EffectMatrix.Column column : effects.get()) {
        if (found.isEmpty() || !column.effect().keySet().stream().allMatch(found::get)) {
          for (int used : column.uses()) {
            felt.set(used == NormalForm.TIME ? everyone.length() : used);
          }
        }
      }
      found.or(everyone);
      found.andNot(felt);
    }
    return found;
  }
}

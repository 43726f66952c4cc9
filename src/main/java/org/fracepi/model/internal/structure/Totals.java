package org.fracepi.model.internal.structure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.fracepi.support.Interrupts;

/**
 * The weighted totals that a model's rates leave unchanged at every constant state, and the
 * counters that no such total fixes. The weights span the left null space of the {@link
 * EffectMatrix} at the model's values, found by sparse elimination in {@link ExactNumber}s. That
 * costs about one step for each term, and at most one elimination of the Jacobian.
 */
public final class Totals {
  private static final int NONE = -1;

  /** A conserved total. Its own compartment has weight 1 here and 0 in every other law. */
  public static final class Law {
    /** The place of its own compartment, whose equation it replaces. */
    public final int own;

    /** The weight of each compartment in the total. */
    public final double[] weights;

    /** How much more the total is at rest than at the start: 0, but for a delay's history. */
    public final double gain;

    /** Takes the three fields. */
    public Law(int own, double[] weights, double gain) {
      this.own = own;
      this.weights = weights;
      this.gain = gain;
    }
  }

  /** The laws, among which no counter that is set aside has a part. */
  public final List<Law> laws;

  /** The places of the compartments that can rest: all that were asked about but those aside. */
  public final int[] kept;

  /** The places of the counters that are set aside, since no total fixes their value. */
  public final int[] aside;

  private final Structure structure;
  private final BitSet counters;
  private final BitSet occupied;

  private Totals(Structure structure, BitSet counters, BitSet occupied, List<Law> laws) {
    this.structure = structure;
    this.counters = counters;
    this.occupied = occupied;
    this.laws = List.copyOf(laws);
    BitSet loose = (BitSet) counters.clone();
    laws.forEach(law -> loose.clear(law.own));
    kept = occupied.stream().filter(i -> !loose.get(i)).toArray();
    aside = loose.stream().toArray();
  }

  /** Starts with each compartment as a law, and combines them until no column changes any. */
  static Totals of(
      Structure structure,
      List<EffectMatrix.Column> columns,
      BitSet counters,
      BitSet occupied,
      int size) {
    // For each compartment, its weight in each law.
    List<Map<Integer, ExactNumber>> weights = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      weights.add(new HashMap<>(occupied.get(i) ? Map.of(i, ExactNumber.ONE) : Map.of()));
    }
    int left = occupied.cardinality();
    for (int k = 0; k < columns.size() && left > 0; k++) {
      Map<Integer, ExactNumber> gains = new HashMap<>();
      columns
          .get(k)
          .effect()
          .forEach(
              (i, effect) ->
                  weights.get(i).forEach((law, own) -> effect.times(own).addTo(gains, law)));
      if (!gains.isEmpty()) {
        eliminate(weights, gains, largest(gains, Set.of()), false);
        left--;
      }
    }
    // Each law gets a compartment of its own: a counter if it has one, or else its last.
    Map<Integer, Integer> owners = new HashMap<>();
    for (int turn = 2 * size - 1; turn >= 0 && owners.size() < left; turn--) {
      int i = turn % size;
      int law = counters.get(i) == (turn >= size) ? largest(weights.get(i), owners.keySet()) : NONE;
      if (law != NONE) {
        owners.put(law, i);
        eliminate(weights, new HashMap<>(weights.get(i)), law, true);
      }
    }
    List<Law> laws = new ArrayList<>();
    owners.forEach(
        (law, own) -> {
          double[] each = new double[size];
          Arrays.setAll(each, i -> weights.get(i).getOrDefault(law, ExactNumber.ZERO).tidy());
          if (counters.stream().allMatch(i -> i == own || each[i] == 0)) {
            laws.add(new Law(own, each, 0));
          }
        });
    laws.sort(Comparator.comparingInt(law -> law.own));
    return new Totals(structure, counters, occupied, laws);
  }

  /** Returns the laws that hold while all compartments but the given ones are empty. */
  public Totals among(int[] places) {
    BitSet only = new BitSet();
    Arrays.stream(places).forEach(only::set);
    return structure.totals(only);
  }

  /** Returns a copy with other laws for the same own compartments. */
  public Totals with(List<Law> others) {
    return new Totals(structure, counters, occupied, others);
  }

  /** Returns the number of laws that would remain if every counter were deleted. */
  public int countWithoutCounters() {
    return (int) laws.stream().filter(law -> !counters.get(law.own)).count();
  }

  private static int largest(Map<Integer, ExactNumber> byLaw, Set<Integer> taken) {
    int best = NONE;
    double most = -1;
    for (var entry : byLaw.entrySet()) {
      if (!taken.contains(entry.getKey()) && !(Math.abs(entry.getValue().value) <= most)) {
        best = entry.getKey();
        most = Math.abs(entry.getValue().value);
      }
    }
    return best;
  }

  /**
   * Takes from each law the multiple of a pivot that makes its gain 0. The pivot is dropped, or
   * else scaled to a gain of 1.
   */
  private static void eliminate(
      List<Map<Integer, ExactNumber>> weights,
      Map<Integer, ExactNumber> gains,
      int pivot,
      boolean isKept) {
    Interrupts.check();
    ExactNumber gain = Objects.requireNonNull(gains.remove(pivot));
    ExactNumber scale = isKept || !gains.isEmpty() ? gain.inverse() : gain;
    for (Map<Integer, ExactNumber> row : weights) {
      ExactNumber weight = row.remove(pivot);
      if (weight != null) {
        ExactNumber share = weight.times(scale);
        gains.forEach((law, other) -> share.times(other).negated().addTo(row, law));
        if (isKept) {
          share.addTo(row, pivot);
        }
      }
    }
  }
}

package org.fracepi.analysis;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.fracepi.analysis.Stability.Verdict;
import org.fracepi.support.NoAnswerException;

/**
 * What happens at a bifurcation point, read from the equilibria just before it and just after. A
 * name is given only if the states, or the roots, that its definition asks for are there.
 */
enum BifurcationKind {
  TRANSCRITICAL("transcritical", "two branches of equilibria cross"),
  FOLD("fold", "two equilibria meet and vanish"),
  HOPF("Hopf", "oscillations about an equilibrium turn between dying away and growing"),
  OTHER("other", "");

  /** Two states this near, as a share of the population, are taken to meet at the point. */
  private static final double MEETING = 0.05;

  final String title;
  final String meaning;

  /** A kind, with the equilibrium that it happens to. */
  record Change(BifurcationKind kind, Equilibrium state) {}

  BifurcationKind(String title, String meaning) {
    this.title = title;
    this.meaning = meaning;
  }

  static Change between(Equilibria before, Equilibria after) {
    Equilibria more = after.size() >= before.size() ? after : before;
    Equilibria fewer = after.size() >= before.size() ? before : after;
    List<Equilibrium> added = new ArrayList<>(more);
    Optional<Change> flip = Optional.empty();
    for (Equilibrium old : fewer) {
      Equilibrium now =
          Collections.min(
              added,
              Comparator.comparing((Equilibrium each) -> !each.sharesFaceWith(old))
                  .thenComparingDouble(old::distance));
      added.remove(now);
      flip = flip.or(() -> flip(old, now, more));
    }
    if (added.isEmpty()) {
      return flip.orElseGet(() -> new Change(OTHER, more.get(0)));
    }
    Equilibrium state = added.get(0);
    return partner(state, more)
        .map(other -> new Change(other.sharesFaceWith(state) ? FOLD : TRANSCRITICAL, other))
        .filter(change -> change.kind != FOLD || added.size() % 2 == 0)
        .orElseGet(() -> new Change(OTHER, state));
  }

  private static Optional<Change> flip(Equilibrium old, Equilibrium now, Equilibria beside) {
    Stability a = old.stability();
    Stability b = now.stability();
    if (a.verdict() == b.verdict()
        || a.verdict() == Verdict.UNDECIDED
        || b.verdict() == Verdict.UNDECIDED) {
      return Optional.empty();
    }
    if (old.distance(now) > MEETING) {
      return Optional.of(new Change(OTHER, now));
    }
    if (a.verdict() == Verdict.STABLE ? b.oscillatesUnlike(a) : a.oscillatesUnlike(b)) {
      return Optional.of(new Change(HOPF, now));
    }
    boolean crosses =
        a.positiveEigenvalues() != b.positiveEigenvalues()
            && partner(now, beside).filter(other -> !other.sharesFaceWith(now)).isPresent();
    return Optional.of(new Change(crosses ? TRANSCRITICAL : OTHER, now));
  }

  /** The state that another meets, which may be one of those without infection. */
  private static Optional<Equilibrium> partner(Equilibrium state, Equilibria all) {
    List<Equilibrium> others;
    try {
      others = all.others();
    } catch (NoAnswerException unknown) {
      others = List.of();
    }
    return Stream.concat(all.stream(), others.stream())
        .filter(other -> !other.equals(state) && other.distance(state) < MEETING)
        .min(Comparator.comparingDouble(state::distance));
  }
}

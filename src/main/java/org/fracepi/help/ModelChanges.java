package org.fracepi.help;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.fracepi.expression.internal.algebra.ExactAlgebra;
import org.fracepi.expression.internal.algebra.RationalFunction;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;

/** How a student's model differs in meaning from the one that an exercise was set on. */
final class ModelChanges {
  private ModelChanges() {}

  /** Returns a clause for each difference. */
  static List<String> between(Model set, Model now) {
    if (!Set.copyOf(set.compartments()).equals(Set.copyOf(now.compartments()))) {
      return List.of(
          "its compartments are %s instead of %s"
              .formatted(
                  String.join(", ", now.compartments()), String.join(", ", set.compartments())));
    }
    List<String> changes = new ArrayList<>();
    for (String name :
        Stream.concat(set.parameters().stream(), set.compartments().stream()).toList()) {
      if (now.declares(name) && now.value(name) != set.value(name)) {
        changes.add(
            "%s %s %s instead of %s"
                .formatted(
                    name,
                    set.compartments().contains(name) ? "starts at" : "is",
                    Numbers.format(now.value(name), 12),
                    Numbers.format(set.value(name), 12)));
      }
    }
    if (!now.derivative().toString().equals(set.derivative().toString())) {
      changes.add("it has the " + now.derivative() + " instead of the " + set.derivative());
    }
    changedEquations(set, now).forEach(name -> changes.add("the equation of " + name + " differs"));
    return changes;
  }

  private static List<String> changedEquations(Model set, Model now) {
    try {
      ExactAlgebra algebra = new ExactAlgebra(set.compartments());
      List<RationalFunction> before = algebra.read(set.equations());
      List<RationalFunction> after = algebra.read(now.equations());
      return set.compartments().stream()
          .filter(name -> !before.get(set.indexOf(name)).equals(after.get(now.indexOf(name))))
          .toList();
    } catch (NoAnswerException tooLarge) {
      return List.of();
    }
  }
}

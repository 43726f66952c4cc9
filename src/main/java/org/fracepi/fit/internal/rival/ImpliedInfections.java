package org.fracepi.fit.internal.rival;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.fracepi.fit.internal.likelihood.Noise;
import org.fracepi.model.Flow;
import org.fracepi.model.Model;
import org.fracepi.model.internal.structure.infection.Infections;

/**
 * The new infections of a model that may be fitted without an infected line. Where that is missing,
 * the infected are taken to be those on a way from a contact's victims to those who drive one, and
 * the model's structure does the rest.
 */
final class ImpliedInfections {
  /** A transfer, the other compartments that raise it, and whether another one lowers it. */
  private record Driven(Flow flow, Set<String> drivers, boolean saturates) {
    boolean isContact() {
      return !flow.from().isEmpty() && !drivers.isEmpty();
    }
  }

  private ImpliedInfections() {}

  /** Empty if the model has no transmission. */
  static Optional<Infections> of(Model model) {
    Set<String> implied = model.infected().isEmpty() ? cycle(model) : Set.of();
    Model named =
        implied.isEmpty() ? model : Model.parse(model + "\ninfected " + String.join(", ", implied));
    return named.infected().isEmpty()
        ? Optional.empty()
        : Optional.of(named.structure().infections()).filter(found -> !found.isEmpty());
  }

  private static Set<String> cycle(Model model) {
    List<Driven> all = driven(model);
    List<Driven> entering = all.stream().filter(each -> !each.flow.to().isEmpty()).toList();
    List<Driven> contacts =
        entering.stream()
            .filter(each -> each.isContact() || (each.flow.from().isEmpty() && each.saturates))
            .toList();
    List<Driven> seeds =
        contacts.isEmpty()
            ? entering.stream().filter(each -> !each.drivers.isEmpty()).toList()
            : contacts;
    Set<String> open = new LinkedHashSet<>(model.compartments());
    for (Driven each : all) {
      boolean isVictim =
          seeds.stream()
              .anyMatch(
                  seed ->
                      seed.flow.to().equals(each.flow.from())
                          && (seed.isContact() || each.flow.to().isEmpty()));
      if (each.isContact() && !isVictim) {
        open.remove(each.flow.from());
      }
    }
    Set<String> reached = new HashSet<>(seeds.stream().map(seed -> seed.flow.to()).toList());
    Set<String> driving =
        new HashSet<>(seeds.stream().flatMap(seed -> seed.drivers.stream()).toList());
    for (int size = -1; size < reached.size() + driving.size(); ) {
      size = reached.size() + driving.size();
      for (Driven each : entering) {
        for (String from : each.drivers.isEmpty() ? Set.of(each.flow.from()) : each.drivers) {
          if (open.contains(from) && open.contains(each.flow.to())) {
            reached.addAll(reached.contains(from) ? List.of(each.flow.to()) : List.of());
            driving.addAll(driving.contains(each.flow.to()) ? List.of(from) : List.of());
          }
        }
      }
    }
    open.removeIf(name -> !reached.contains(name) || !driving.contains(name));
    return open;
  }

  /** By the exact slopes early in an outbreak. */
  private static List<Driven> driven(Model model) {
    List<Flow> flows = model.transfers();
    double few = 1e-3 * Noise.size(model.initialState());
    double[] state = Arrays.stream(model.initialState()).map(x -> x + few).toArray();
    // A first guess of 0 would hide its term.
    Map<String, Double> small =
        model.parameters().stream()
            .filter(name -> model.value(name) == 0)
            .collect(Collectors.toMap(name -> name, name -> 1e-6));
    double[][] slopes =
        model.with(small).compile(flows.stream().map(Flow::rate).toList()).jacobianAt(1e-3, state);
    List<Driven> all = new ArrayList<>();
    for (int k = 0; k < slopes.length; k++) {
      Flow flow = flows.get(k);
      double[] row = slopes[k];
      Set<String> drivers =
          model.compartments().stream()
              .filter(name -> !name.equals(flow.from()) && row[model.indexOf(name)] > 0)
              .collect(Collectors.toSet());
      all.add(new Driven(flow, drivers, Arrays.stream(row).anyMatch(slope -> slope < 0)));
    }
    return all;
  }
}

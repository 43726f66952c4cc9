package org.fracepi.model.internal.parse;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Names;

/**
 * Each compartment's order and then the common one, with the parameter that each follows, if any.
 * Immutable.
 */
public final class Orders {
  private final double[] numbers;

  /** Empty where the order is a plain number. */
  private final String[] names;

  private final List<String> parameters;

  private Orders(double[] numbers, String[] names) {
    this.numbers = numbers;
    this.names = names;
    parameters = Arrays.stream(names).filter(name -> !name.isEmpty()).distinct().toList();
  }

  /** From the number or name given to each compartment or array, and the common one under "". */
  public static Orders of(List<String> compartments, Map<String, Expr> given) {
    Expr common = given.getOrDefault("", new Expr.Num(1));
    Expr[] each = new Expr[compartments.size() + 1];
    for (int i = 0; i < compartments.size(); i++) {
      String name = compartments.get(i);
      each[i] = given.getOrDefault(name, given.getOrDefault(Names.array(name), common));
    }
    // Compartments that are each given the same order have it in common.
    boolean alike = Arrays.stream(each, 0, compartments.size()).allMatch(each[0]::equals);
    each[compartments.size()] = alike && !given.containsKey("") ? each[0] : common;
    return new Orders(
        Arrays.stream(each).mapToDouble(e -> e instanceof Expr.Num n ? n.value() : 1).toArray(),
        Arrays.stream(each)
            .map(e -> e instanceof Expr.Sym s ? s.name() : "")
            .toArray(String[]::new));
  }

  public double common() {
    return numbers[numbers.length - 1];
  }

  public String commonName() {
    return names[names.length - 1];
  }

  public double[] each() {
    return Arrays.copyOf(numbers, numbers.length - 1);
  }

  public String name(int compartment) {
    return names[compartment];
  }

  /** The parameters that are orders. */
  public List<String> parameters() {
    return parameters;
  }

  /** Whether a parameter is the order of every compartment. */
  public boolean areAll(String parameter) {
    return commonName().equals(parameter)
        && !parameter.isEmpty()
        && Arrays.stream(names).allMatch(parameter::equals);
  }

  public Orders withAll(double value) {
    double[] all = new double[numbers.length];
    Arrays.fill(all, value);
    return new Orders(all, names);
  }

  /** Some compartments leave their parameter, unless they are the only ones that follow it. */
  public Orders with(List<Integer> compartments, double value) {
    double[] each = numbers.clone();
    String[] followed = names.clone();
    int count = names.length - 1;
    List<String> shared =
        IntStream.range(0, count)
            .filter(i -> !compartments.contains(i))
            .mapToObj(i -> names[i])
            .toList();
    for (int i : compartments) {
      each[i] = value;
      followed[i] = shared.contains(names[i]) ? "" : names[i];
    }
    if (commonName().isEmpty() && Arrays.stream(each, 0, count).allMatch(own -> own == value)) {
      each[count] = value;
    }
    return new Orders(each, followed);
  }

  /** The values with these orders, in the parameters too. */
  public Values writtenTo(Values values) {
    List<String> all = Arrays.asList(names);
    double[] each = parameters.stream().mapToDouble(name -> numbers[all.indexOf(name)]).toArray();
    return values.with(parameters, each, common());
  }

  /** Replaced values, in which the order and its parameters are replaced together. */
  public <T> Map<String, T> tied(Map<String, T> replaced) {
    Map<String, T> all = new HashMap<>(replaced);
    T order = replaced.get(Expr.ORDER);
    T named = replaced.get(commonName());
    if (order != null) {
      parameters.forEach(name -> all.putIfAbsent(name, order));
    } else if (named != null) {
      all.put(Expr.ORDER, named);
    }
    return all;
  }

  /** These orders, with each that is a parameter at its value. */
  public Orders following(Values values) {
    if (parameters.isEmpty()) {
      return this;
    }
    double[] each = new double[numbers.length];
    Arrays.setAll(each, i -> names[i].isEmpty() ? numbers[i] : values.get(names[i]));
    return new Orders(each, names);
  }
}

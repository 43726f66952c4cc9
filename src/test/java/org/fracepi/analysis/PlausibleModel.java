package org.fracepi.analysis;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * A seeded model such as a paper might print. Its R0 and disease-free state come from closed forms
 * that are kept beside each flow as it is drawn, and owe nothing to the library's own algebra.
 */
final class PlausibleModel {

  /** A flow whose rate is the sum of some products, each of which may start with a minus. */
  record Drawn(String from, String to, String rate, List<String> expanded) {}

  /** Those that a student may switch off, and R0 stays above 0. */
  private static final Pattern MAY_BE_ZERO =
      Pattern.compile("(omega|theta|leak|delta|d|p|q|z|x|tau|f|eta|u|e|cut|alarm|grow|care)\\d?");

  final Map<String, Double> compartments = new LinkedHashMap<>();
  final Map<String, Double> parameters = new LinkedHashMap<>();
  final Map<String, String> lets = new LinkedHashMap<>();
  final List<String> infected = new ArrayList<>();
  final List<Drawn> drawn = new ArrayList<>();

  /** What it has: "vector", "relapse" and so on. */
  final Set<String> features = new TreeSet<>();

  /** The parameters that are per unit of time. */
  final Set<String> rates = new TreeSet<>();

  /** The hosts, whose total is the constant N0; empty if it is not constant. */
  final List<String> conserved = new ArrayList<>();

  private final Map<String, Double> diseaseFree = new LinkedHashMap<>();
  private final Map<List<String>, Double> matrixF = new LinkedHashMap<>();
  private final Map<List<String>, Double> matrixV = new LinkedHashMap<>();
  private final List<String> hosts = new ArrayList<>();
  private final Random random;
  private final long seed;

  /** Draws the delays, the switches and the parameters that are 0 or equal; null for none. */
  private final Random twists;

  private final double size;
  private final double mu;
  private final int demography;

  /** The death rate of a host, as a formula and at the disease-free state. */
  private String death = "mu";

  private double deathRate;

  private PlausibleModel(long seed, Random twists) {
    this.seed = seed;
    this.twists = twists;
    random = new Random(seed * 0x9E3779B97F4A7C15L);
    size = random.nextInt(5) == 0 ? 1 : between(1e2, 1e8);
    mu = rate("mu", 1e-4, 0.03);
    deathRate = mu;
    demography = random.nextInt(4);
    host("S", 0.9);
    host("R", 0.01);
    births();
    protection();
    int strains = chance(0.2, "strains") ? 2 : 1;
    for (int k = 1; k <= strains; k++) {
      strain(strains == 1 ? "" : "" + k);
    }
    if (!infected.contains("R") && chance(0.4, "waning")) {
      rate("omega", 0.002, 0.05);
      flow("R", "S", "omega*R");
    }
    for (String name : hosts) {
      flow(name, "", death + "*" + name, expandedDeath(name));
      lose(name, "", deathRate);
    }
    lets.put("N", String.join(" + ", hosts));
    if (demography == 1) {
      conserved.addAll(hosts);
      parameters.put("N0", size);
    }
    double others = hosts.stream().skip(1).mapToDouble(compartments::get).sum();
    compartments.put("S", (demography == 1 ? size : 0.95 * size) - others);
  }

  static PlausibleModel of(long seed) {
    return new PlausibleModel(seed, null);
  }

  /** One that may also have delays, switches in the state, and parameters that are 0 or equal. */
  static PlausibleModel twisted(long seed) {
    return new PlausibleModel(seed, new Random(~seed * 0x9E3779B97F4A7C15L));
  }

  /** Round numbers coincide, which must not change what counts as an infection. */
  boolean hasRoundNumbers() {
    return seed % 2 == 0;
  }

  /** As flows, with its parameters named. */
  String flows() {
    return new Spelling(this, 0).text();
  }

  /** As equations, with its parameters named. */
  String equations() {
    return new Spelling(this, Spelling.EQUATIONS).text();
  }

  /** The occupied compartments of the disease-free state, but for counters. */
  Map<String, Double> diseaseFree() {
    return diseaseFree;
  }

  /** The spectral radius of F·V⁻¹, as the limit of the 2ᵏ-th root of its 2ᵏ-th power. */
  double r0() {
    RealMatrix power =
        matrix(matrixF)
            .multiply(new LUDecomposition(matrix(matrixV), 1e-300).getSolver().getInverse());
    double logarithm = 0;
    for (int k = 0; k < 60; k++) {
      double norm = power.getNorm();
      logarithm += Math.scalb(Math.log(norm), -k);
      power = power.scalarMultiply(1 / norm).power(2);
    }
    return Math.exp(logarithm);
  }

  private RealMatrix matrix(Map<List<String>, Double> entries) {
    RealMatrix matrix = new Array2DRowRealMatrix(infected.size(), infected.size());
    entries.forEach(
        (at, value) ->
            matrix.setEntry(infected.indexOf(at.get(0)), infected.indexOf(at.get(1)), value));
    return matrix;
  }

  private void births() {
    switch (demography) {
      case 1 -> {
        features.add("constant population");
        flow("", "S", "mu*N");
      }
      case 2 -> {
        features.add("logistic births");
        double b = rate("b", 2 * mu, 10 * mu);
        parameters.put("K", size / (1 - mu / b));
        flow("", "S", "b*N*(1 - N/K)", "b*N", "-b*N^2/K");
      }
      case 3 -> {
        features.add("crowding");
        double r = rate("r", 0.5 * mu, 5 * mu);
        parameters.put("K", size);
        flow("", "S", "(mu + r)*N", "mu*N", "r*N");
        death = "(mu + r*N/K)";
        deathRate = mu + r;
      }
      default -> {
        rate("Lambda", mu * size, mu * size);
        flow("", "S", "Lambda");
      }
    }
    diseaseFree.put("S", size);
  }

  private String[] expandedDeath(String name) {
    return demography == 3 ? new String[] {"mu*" + name, "r*N*" + name + "/K"} : new String[0];
  }

  private void protection() {
    if (chance(0.35, "vaccination")) {
      host("V", 0.02);
      double phi = rate("phi", 0.001, 0.1);
      double theta = rate("theta", 0.001, 0.05);
      share("leak", 0.05, 0.6);
      flow("S", "V", "phi*S");
      flow("V", "S", "theta*V");
      diseaseFree.put("V", size * phi / (phi + theta + deathRate));
      diseaseFree.put("S", size - diseaseFree.get("V"));
    }
  }

  private void strain(String k) {
    String i = sick("I" + k);
    String entry = chance(0.6, "latency") ? sick("E" + k) : i;
    if (!entry.equals(i)) {
      progress(entry, i, "sigma" + k, 0.05, 0.5);
    }
    boolean relapses = k.isEmpty() && chance(0.2, "relapse");
    if (relapses) {
      infected.add("R");
      progress("R", i, "delta", 0.001, 0.1);
    }
    progress(i, !relapses && chance(0.2, "no immunity") ? "S" : "R", "gamma" + k, 0.05, 0.4);
    if (demography == 0 && chance(0.5, "disease deaths")) {
      boolean counted = chance(0.5, "counter");
      if (counted) {
        compartments.put("X" + k, 0.0);
      }
      progress(i, counted ? "X" + k : "", "d" + k, 0.001, 0.05);
    }
    treatment(k, i);
    if (twist(0.12, "care above a limit")) {
      parameters.put("cap" + k, 0.02 * size);
      rate("care" + k, 0.05, 0.5);
      flow(i, "R", "care%s*max(0, %s - cap%s)".formatted(k, i, k));
    }
    if (demography == 0 && chance(0.2, "vertical transmission")) {
      double born = share("p" + k, 0.05, 0.6) * mu;
      flow("", entry, "p" + k + "*mu*" + i);
      matrixV.merge(List.of(entry, i), -born, Double::sum);
    }
    Force force = chance(0.3, "vector") ? vector(k, i) : direct(k, i);
    double fast =
        !entry.equals(i) && chance(0.3, "fast progression") ? share("q" + k, 0.05, 0.5) : 0;
    infect(force, k, entry, i, fast, "S", "", 1);
    if (compartments.containsKey("V")) {
      infect(force, k, entry, i, fast, "V", "leak*", parameters.get("leak"));
    }
    if (chance(0.25, "reinfection")) {
      // With relapse R is infected itself, and this is a transfer.
      infect(force, k, entry, i, 0, "R", "z" + k + "*", share("z" + k, 0.1, 0.9));
    }
    if (!entry.equals(i) && chance(0.15, "exogenous reinfection")) {
      share("x" + k, 0.1, 0.9);
      flow(entry, i, "x" + k + "*" + force.formula + "*" + entry);
    }
    if (chance(0.2, "shedding")) {
      reservoir(k, entry, i);
    }
  }

  private void treatment(String k, String i) {
    if (chance(0.3, "treatment")) {
      String treated = sick("T" + k);
      double tau = rate("tau" + k, 0.02, 0.3);
      parameters.put("h" + k, between(1, 100) / size);
      flow(
          i,
          treated,
          "tau%s*%s".formatted(k, i)
              + (chance(0.4, "saturating treatment") ? "/(1 + h%s*%s)".formatted(k, i) : ""));
      lose(i, treated, tau);
      double ends = rate("kappa" + k, 0.05, 0.3);
      double fails = share("f" + k, 0.05, 0.5);
      String leaving = "kappa" + k + "*" + treated;
      flow(treated, i, "f" + k + "*" + leaving);
      flow(treated, "R", "(1 - f" + k + ")*" + leaving, leaving, "-f" + k + "*" + leaving);
      lose(treated, i, fails * ends);
      lose(treated, "R", (1 - fails) * ends);
    }
  }

  /** A force of infection, and its slope by each infectious compartment. */
  private record Force(String formula, List<String> expanded, Map<String, Double> slopes) {}

  private Force direct(String k, String i) {
    String beta = "beta" + k;
    int kind = random.nextInt(9);
    boolean perHead = kind < 2;
    double slope = rate(beta, 0.05 / (perHead ? 1 : size), 1.5 / (perHead ? 1 : size));
    slope /= perHead ? size : 1;
    String contact = beta + "*" + i;
    if (kind != 6 && kind != 4 && twist(0.2, "delay")) {
      contact += "(t - %d)".formatted(1 + twists.nextInt(9));
    }
    if (kind != 6 && kind != 4 && twist(0.12, "lockdown above a limit")) {
      parameters.put("alert" + k, 0.03 * size);
      contact += "*(1 - 0.4*step(%s - alert%s))".formatted(i, k);
    }
    String a = "a" + k;
    parameters.put(a, between(1, 50) / size);
    features.add("incidence " + kind);
    Map<String, Double> slopes = new LinkedHashMap<>(Map.of(i, slope));
    List<String> terms = new ArrayList<>();
    String formula =
        switch (kind) {
          case 0 -> contact + "/N";
          case 1 -> {
            String other = infected.get(infected.size() - 1);
            slopes.merge(other, share("eta" + k, 0.1, 0.9) * slope, Double::sum);
            terms.addAll(List.of(contact + "/N", "eta%s*%s*%s/N".formatted(k, beta, other)));
            yield "%s*(%s + eta%s*%s)/N"
                .formatted(beta, contact.substring(beta.length() + 1), k, other);
          }
          case 2 -> "%s/(1 + %s*%s)".formatted(contact, a, i);
          case 3 -> "%s*exp(-%s*%s)".formatted(contact, a, i);
          case 4 -> {
            terms.addAll(List.of(beta + "/" + a, "-%s/%s*exp(-%s*%s)".formatted(beta, a, a, i)));
            yield "%s/%s*(1 - exp(-%s*%s))".formatted(beta, a, a, i);
          }
          case 5 -> {
            slopes.put(i, slope * (1 - share("u" + k, 0.1, 0.8)));
            terms.addAll(List.of(contact, "-u" + k + "*" + contact));
            yield "(1 - u" + k + ")*" + contact;
          }
          case 6 -> {
            rate("cut" + k, 0.1 * slope, 0.9 * slope);
            String fear = "cut%s*%s*%s/(1 + %s*%s)".formatted(k, a, i, a, i);
            terms.addAll(List.of(contact, "-" + fear + "*" + i));
            yield "(%s - %s)*%s".formatted(beta, fear, i);
          }
          case 7 -> {
            slopes.put(i, slope * (1 - share("e" + k, 0.1, 0.9) * awareness(k, i)));
            terms.addAll(List.of(contact, "-e%s*M%s*%s".formatted(k, k, contact)));
            yield "%s*(1 - e%s*M%s)".formatted(contact, k, k);
          }
          default -> contact;
        };
    return named("force" + k, formula, terms, slopes);
  }

  private Force named(String name, String formula, List<String> terms, Map<String, Double> slopes) {
    boolean hasLet = random.nextBoolean();
    if (hasLet) {
      lets.put(name, formula);
    }
    return new Force(hasLet ? name : formula, terms.isEmpty() ? List.of(formula) : terms, slopes);
  }

  private double awareness(String k, String i) {
    String m = "M" + k;
    double fading = rate("fade" + k, 0.01, 0.1);
    double level = rate("news" + k, 0.1 * fading, 0.6 * fading) / fading;
    rate("alarm" + k, 0.01 * fading / size, 0.3 * fading / size);
    compartments.put(m, 0.3);
    diseaseFree.put(m, level);
    flow("", m, "news%s + alarm%s*%s".formatted(k, k, i), "news" + k, "alarm" + k + "*" + i);
    flow(m, "", "fade" + k + "*" + m);
    return level;
  }

  private Force vector(String k, String i) {
    String sv = "Sv" + k;
    String iv = "Iv" + k;
    double count = size * between(0.5, 20);
    double dies = rate("muv" + k, 0.03, 0.2);
    compartments.put(sv, count * between(0.3, 1.5));
    diseaseFree.put(sv, count);
    List<String> stages = chance(0.5, "vector latency") ? List.of("Ev" + k, iv) : List.of(iv);
    for (String stage : stages) {
      compartments.put(stage, 0.01 * count);
      infected.add(stage);
      flow(stage, "", "muv" + k + "*" + stage);
      lose(stage, "", dies);
    }
    flow(sv, "", "muv" + k + "*" + sv);
    if (stages.size() > 1) {
      progress(stages.get(0), iv, "nu" + k, 0.05, 0.2);
    }
    if (chance(0.5, "logistic vectors")) {
      lets.put("Nv" + k, sv + " + " + String.join(" + ", stages));
      parameters.put("Kv" + k, count / (1 - dies / rate("bv" + k, 2 * dies, 8 * dies)));
      flow("", sv, "bv%s*Nv%s*(1 - Nv%s/Kv%s)".formatted(k, k, k, k));
    } else {
      rate("Lv" + k, dies * count, dies * count);
      flow("", sv, "Lv" + k);
    }
    double bites = rate("bite" + k, 0.1, 1);
    flow(sv, stages.get(0), "bite%s*cv%s*%s*%s/N".formatted(k, k, sv, i));
    matrixF.put(List.of(stages.get(0), i), bites * share("cv" + k, 0.1, 0.9) * count / size);
    return named(
        "force" + k,
        "bite%s*ch%s*%s/N".formatted(k, k, iv),
        List.of(),
        Map.of(iv, bites * share("ch" + k, 0.1, 0.9) / size));
  }

  private void reservoir(String k, String entry, String i) {
    String w = "W" + k;
    compartments.put(w, 0.01 * size);
    infected.add(w);
    matrixV.put(List.of(w, i), -rate("xi" + k, 0.1, 10));
    flow("", w, "xi" + k + "*" + i);
    double decay = progress(w, "", "decay" + k, 0.03, 0.5);
    parameters.put("half" + k, size * between(1, 100));
    if (chance(0.4, "growth in the reservoir")) {
      lose(w, "", -rate("grow" + k, 0.1 * decay, 0.8 * decay));
      flow("", w, "grow%s*%s*(1 - %s/half%s)".formatted(k, w, w, k));
    }
    double slope = rate("drink" + k, 0.01, 0.5) / parameters.get("half" + k);
    String formula = "drink%s*%s/(half%s + %s)".formatted(k, w, k, w);
    infect(new Force(formula, List.of(formula), Map.of(w, slope)), k, entry, i, 0, "S", "", 1);
  }

  private void infect(
      Force force,
      String k,
      String entry,
      String i,
      double fast,
      String from,
      String by,
      double weight) {
    List<String> terms = force.expanded.stream().map(term -> term + "*" + by + from).toList();
    String rate = by + force.formula + "*" + from;
    if (fast == 0) {
      drawn.add(new Drawn(from, entry, rate, terms));
    } else {
      List<String> quick = terms.stream().map(term -> term + "*q" + k).toList();
      List<String> slow = new ArrayList<>(terms);
      quick.forEach(term -> slow.add(Spelling.negated(term)));
      drawn.add(new Drawn(from, i, "q" + k + "*" + rate, quick));
      drawn.add(new Drawn(from, entry, "(1 - q" + k + ")*" + rate, slow));
    }
    double exposed = weight * diseaseFree.getOrDefault(from, 0.0);
    force.slopes.forEach(
        (source, slope) -> {
          matrixF.merge(List.of(entry, source), (1 - fast) * exposed * slope, Double::sum);
          matrixF.merge(List.of(i, source), fast * exposed * slope, Double::sum);
        });
  }

  private double progress(String from, String to, String name, double low, double high) {
    double value = rate(name, low, high);
    flow(from, to, name + "*" + from);
    lose(from, to, value);
    return value;
  }

  private void lose(String from, String to, double rate) {
    if (infected.contains(from)) {
      matrixV.merge(List.of(from, from), rate, Double::sum);
      if (infected.contains(to)) {
        matrixV.merge(List.of(to, from), -rate, Double::sum);
      }
    }
  }

  private void flow(String from, String to, String rate, String... expanded) {
    drawn.add(new Drawn(from, to, rate, expanded.length == 0 ? List.of(rate) : List.of(expanded)));
  }

  private String sick(String name) {
    host(name, 0.002);
    infected.add(name);
    return name;
  }

  private void host(String name, double share) {
    hosts.add(name);
    compartments.put(name, share * size);
  }

  private double rate(String name, double low, double high) {
    rates.add(name);
    return share(name, low, high);
  }

  private double share(String name, double low, double high) {
    double value = between(low, high);
    if (MAY_BE_ZERO.matcher(name).matches() && twist(0.12, name + " = 0")) {
      value = 0;
    } else if (low < high && twist(0.15, "equal parameters")) {
      value =
          parameters.values().stream().filter(x -> x >= low && x <= high).findAny().orElse(value);
    }
    parameters.put(name, value);
    return value;
  }

  private double between(double low, double high) {
    double value = low * Math.pow(high / low, random.nextDouble());
    return hasRoundNumbers() && low < high
        ? new BigDecimal(value).round(new MathContext(1, RoundingMode.DOWN)).doubleValue()
        : value;
  }

  private boolean chance(double probability, String feature) {
    boolean happens = random.nextDouble() < probability;
    if (happens) {
      features.add(feature);
    }
    return happens;
  }

  private boolean twist(double probability, String feature) {
    boolean happens = twists != null && twists.nextDouble() < probability;
    if (happens) {
      features.add(feature);
    }
    return happens;
  }

  /** The items in an order that depends on the seed. */
  <T> List<T> shuffled(List<T> items) {
    List<T> copy = new ArrayList<>(items);
    Collections.shuffle(copy, new Random(seed + items.size()));
    return copy;
  }

  @Override
  public String toString() {
    return features.stream().collect(Collectors.joining(", ", "model " + seed + " with ", ""));
  }
}

package org.fracepi.analysis;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fracepi.analysis.PlausibleModel.Drawn;

/** One of the ways to type a generated model, chosen by a sum of the flags below. */
record Spelling(PlausibleModel model, int flags) {

  static final int EQUATIONS = 1;
  static final int MULTIPLIED_OUT = 2;
  static final int SHUFFLED = 4;
  static final int WITHOUT_LETS = 8;
  static final int IN_NUMBERS = 16;

  /** Only where the hosts' total is constant. */
  static final int S_ELIMINATED = 32;

  /** Rates per year or per second, in place of per day. */
  static final int OTHER_UNIT = 64;

  /** In equations, as -(gamma + mu)*I. */
  static final int FACTORED = 128;

  static final int COUNT = 256;

  /** As two like groups, each a whole copy, between which everything migrates evenly. */
  static final int GROUPED = 256;

  private static final Pattern NAME = Pattern.compile("\\b[A-Za-z]\\w*");

  String text() {
    boolean eliminated = has(S_ELIMINATED) && !model.conserved.isEmpty();
    Map<String, Double> compartments = new LinkedHashMap<>(model.compartments);
    Map<String, String> lets = new LinkedHashMap<>(model.lets);
    if (eliminated) {
      compartments.remove("S");
      lets.put("N", "N0");
      lets.put("S", String.join(" - ", model.conserved).replaceFirst("S", "N0"));
    }
    List<String> lines = new ArrayList<>();
    if (has(EQUATIONS)) {
      compartments.keySet().forEach(name -> lines.add("D " + name + " = " + equation(name)));
    } else {
      for (Drawn flow : model.drawn) {
        String from = compartments.containsKey(flow.from()) ? flow.from() : "";
        String to = compartments.containsKey(flow.to()) ? flow.to() : "";
        if (!(from + to).isEmpty()) {
          lines.add(from + " -> " + to + " : " + sum(terms(flow)));
        }
      }
    }
    if (has(WITHOUT_LETS)) {
      lets.replaceAll((name, formula) -> "(" + formula + ")");
      lines.replaceAll(line -> replaced(replaced(line, lets), lets));
    } else {
      lets.forEach((name, formula) -> lines.add("let " + name + " = " + formula));
    }
    double unit = unit();
    Map<String, String> values = new LinkedHashMap<>();
    model.parameters.forEach(
        (name, value) -> values.put(name, "" + value * (model.rates.contains(name) ? unit : 1)));
    if (has(IN_NUMBERS)) {
      lines.replaceAll(line -> replaced(line, values));
    } else {
      values.forEach((name, value) -> lines.add("parameters " + name + " = " + value));
    }
    compartments.forEach((name, value) -> lines.add("compartments " + name + " = " + value));
    lines.add("infected " + String.join(", ", ordered(model.infected)));
    if (has(GROUPED)) {
      group(lines, compartments.keySet(), lets.keySet(), 0.01 * unit);
    }
    return String.join("\n", ordered(lines));
  }

  /** The unit of time, in days. */
  double unit() {
    return !has(OTHER_UNIT) ? 1 : model.drawn.size() % 2 == 0 ? 365 : 1 / 86400.0;
  }

  private void group(List<String> lines, Set<String> compartments, Set<String> lets, double rate) {
    Map<String, String> indexed = new LinkedHashMap<>();
    Stream.concat(compartments.stream(), lets.stream())
        .forEach(name -> indexed.put(name, name + "[g]"));
    lines.replaceAll(line -> line.startsWith("infected") ? line : replaced(line, indexed));
    for (String name : compartments) {
      if (name.startsWith("X")) {
        continue;
      }
      String moves = " + move*sum(j, %1$s[j]) - 2*move*%1$s[g]".formatted(name);
      lines.replaceAll(line -> line.startsWith("D " + name + "[") ? line + moves : line);
      if (!has(EQUATIONS)) {
        lines.add("%1$s[g] -> %1$s[j] : move*%1$s[g]".formatted(name));
      }
    }
    lines.addAll(List.of("groups 2", "parameters move = " + rate));
  }

  private String equation(String name) {
    List<String> terms = new ArrayList<>();
    for (Drawn flow : model.drawn) {
      if (flow.to().equals(name)) {
        terms.addAll(terms(flow));
      } else if (flow.from().equals(name)) {
        terms(flow).forEach(term -> terms.add(negated(term)));
      }
    }
    String factor = "*" + name;
    List<String> perHead = terms.stream().filter(term -> term.endsWith(factor)).toList();
    if (has(FACTORED) && perHead.size() > 1) {
      terms.removeAll(perHead);
      List<String> inside =
          perHead.stream()
              .map(term -> negated(term.substring(0, term.length() - factor.length())))
              .toList();
      terms.add("-(" + sum(inside) + ")" + factor);
    }
    return sum(terms);
  }

  private List<String> terms(Drawn flow) {
    boolean isSum = flow.rate().startsWith("news");
    return has(MULTIPLIED_OUT) || isSum ? flow.expanded() : List.of(flow.rate());
  }

  private String sum(List<String> terms) {
    return ordered(terms).stream().collect(Collectors.joining(" + ")).replace("+ -", "- ");
  }

  static String negated(String term) {
    return term.startsWith("-") ? term.substring(1) : "-" + term;
  }

  private static String replaced(String line, Map<String, String> names) {
    return NAME.matcher(line)
        .replaceAll(
            name -> Matcher.quoteReplacement(names.getOrDefault(name.group(), name.group())));
  }

  private List<String> ordered(List<String> items) {
    return has(SHUFFLED) ? model.shuffled(items) : items;
  }

  boolean has(int flag) {
    return (flags & flag) != 0;
  }
}

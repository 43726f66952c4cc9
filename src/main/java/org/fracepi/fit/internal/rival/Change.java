package org.fracepi.fit.internal.rival;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Names;
import org.fracepi.expression.Printer;
import org.fracepi.fit.internal.likelihood.Objective;
import org.fracepi.fit.internal.likelihood.Unknown;
import org.fracepi.model.Flow;
import org.fracepi.model.Model;
import org.fracepi.simulation.internal.Measure;
import org.fracepi.support.Suggestions;

/**
 * Rewrites a model's text, and its quantities, so that transmission is multiplied by a factor from
 * some time on. The result is an ordinary model, which users can read and run.
 */
final class Change implements Objective.Variant {
  /** A number, so that the e of 1e-3 is not read as a name, or a name with its indices. */
  private static final Pattern WORD =
      Pattern.compile("[\\d.]+[eE][-+]?\\d+|([\\p{L}_][\\p{L}\\p{M}\\d_₀-₉]*)(\\[[^\\]]*])?");

  /** A statement with a rate in it: its head, the rate, and its description. */
  private static final Pattern STATEMENT =
      Pattern.compile("([^\"=:]*->[^\"=:]*:|(?:let|D|incidence) [^=]*=)([^\"]*)(.*)");

  private static final Pattern QUANTITY =
      Pattern.compile("((?:.+\\+ *)?(?:cumulative|new|daily) +)?(.+)");

  /** The model as the user gave it. */
  final Model original;

  /** The names of the two new parameters. */
  final String factor;

  final String time;

  /** The name of the let that is 1 before the time, and the factor after it. */
  private final String multiplier;

  private final Transmission transmission;

  Change(Model original, Transmission transmission) {
    this.original = original;
    this.transmission = transmission;
    factor = unused("change");
    time = unused("changeTime");
    multiplier = unused("contacts");
  }

  /** What changes, for a sentence: "transmission (beta)". */
  @Override public Model original() { return original; }
 @Override public Measure measure(String text) { return new Measure(model(), quantity(text)); }
 @Override public String subject() {
    return transmission.parameters.isEmpty()
        ? "transmission"
        : "transmission (" + Suggestions.list(transmission.parameters) + ")";
  }

  /**
   * The model with the change, at order 1.
   *
   * @throws IllegalArgumentException if the text takes the names t or step for itself, or needs a
   *     parameter to carry the change
   */
  Model model() {
    if (original.declares("t") || original.declares("step")) {
      throw new IllegalArgumentException("It declares t or step, which a change needs. Rename it.");
    }
    boolean indexedEquations =
        !original.groups().isEmpty() && !original.flows().containsAll(transmission.flows);
    if (transmission.parameters.isEmpty() && (indexedEquations || !transmission.echoes.isEmpty())) {
      throw new IllegalArgumentException(
          "No parameter scales transmission alone. Give it one, as beta is in beta*S*I/N.");
    }
    List<String> lines = new ArrayList<>();
    for (String line : original.withOrder(1).toString().lines().toList()) {
      Matcher parts = STATEMENT.matcher(line);
      lines.add(
          parts.matches()
              ? parts.group(1) + rate(parts.group(1), parts.group(2)) + parts.group(3)
              : line);
    }
    if (transmission.parameters.isEmpty()) {
      transmission.flows.stream()
          .filter(original.flows()::contains)
          .forEach(flow -> lines.add(flow.route() + " : " + extra(flow)));
    }
    lines.add("parameters %s = 1 \"the factor by which transmission changes\"".formatted(factor));
    lines.add("parameters %s = 0 \"when transmission changes\"".formatted(time));
    lines.add("let %s = 1 + (%s - 1)*step(t - %s)".formatted(multiplier, factor, time));
    return Model.parse(String.join("\n", lines));
  }

  /** A quantity of the original, such as "new beta*S*I/N", as the changed model must read it. */
  String quantity(String text) {
    Matcher parts = QUANTITY.matcher(text.strip());
    if (!parts.matches()) {
      return text;
    }
    String head = parts.group(1) == null ? "" : parts.group(1);
    String formula = parts.group(2);
    if (formula.contains("->") || formula.contains("→")) {
      if (original.compartments().stream().noneMatch(original::hasEquation)) {
        return text;
      }
      formula = Printer.text(original.formula(formula));
    }
    if (!transmission.parameters.isEmpty()) {
      return head + withParametersScaled(formula);
    }
    Expr rate = original.formula(formula);
    return head + (transmission.isContact(rate) ? multiplier + "*(" + formula + ")" : formula);
  }

  /** Where no parameter can carry the change, an equation gains the difference as a term. */
  private String rate(String head, String formula) {
    if (!transmission.parameters.isEmpty()) {
      return withParametersScaled(formula);
    }
    var result = new StringBuilder(formula);
    for (Flow flow : transmission.flows) {
      if (head.equals("D " + flow.to() + " =")) {
        result.append(" + ").append(extra(flow));
      } else if (head.equals("D " + flow.from() + " =")) {
        result.append(" - ").append(extra(flow));
      }
    }
    return result.toString();
  }

  private String extra(Flow flow) {
    String rate = Printer.text(flow.rate());
    return "(%s - 1)*(%s)".formatted(multiplierIn(rate), rate);
  }

  private String withParametersScaled(String formula) {
    return WORD.matcher(formula)
        .replaceAll(
            word ->
                word.group(1) != null
                        && transmission.parameters.contains(Names.plain(word.group(1)))
                    ? "(" + multiplierIn(termAround(formula, word.start())) + "*$0)"
                    : "$0");
  }

  /** In beta·S(t − τ)·I(t − τ) the contact was made τ ago, so the factor is that of then. */
  private String multiplierIn(String term) {
    List<String> earlier = new ArrayList<>();
    for (Matcher word = WORD.matcher(term); word.find(); ) {
      if (word.group(1) == null || !original.declares(word.group(1))) {
        continue;
      }
      if (term.startsWith("(t - ", word.end())) {
        earlier.add(term.substring(word.end(), endOfTerm(term, word.end() + 1, ")") + 1));
      } else if (Unknown.isInitial(original, word.group(1))) {
        return multiplier;
      }
    }
    return earlier.size() > 1 && earlier.stream().distinct().count() == 1
        ? multiplier + earlier.get(0)
        : multiplier;
  }

  /** The term of a sum that holds a place. */
  private static String termAround(String formula, int place) {
    int start = 0;
    int end = endOfTerm(formula, 0, " + ", " - ");
    while (end < place) {
      start = end + 1;
      end = endOfTerm(formula, start, " + ", " - ");
    }
    return formula.substring(start, end);
  }

  /**
   * The first place, outside all brackets opened since the start, where one of some signs stands.
   */
  private static int endOfTerm(String formula, int start, String... signs) {
    int depth = 0;
    for (int k = start; k < formula.length(); k++) {
      for (String sign : signs) {
        if (depth == 0 && formula.startsWith(sign, k)) {
          return k;
        }
      }
      char letter = formula.charAt(k);
      depth += letter == '(' || letter == '[' ? 1 : letter == ')' || letter == ']' ? -1 : 0;
    }
    return formula.length();
  }

  private String unused(String wanted) {
    String name = wanted;
    for (int k = 2; original.declares(name); k++) {
      name = wanted + k;
    }
    return name;
  }
}

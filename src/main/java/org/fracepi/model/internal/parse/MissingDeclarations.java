package org.fracepi.model.internal.parse;

import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.fracepi.expression.Scope;
import org.fracepi.expression.Token;
import org.fracepi.expression.Tokens;
import org.fracepi.expression.internal.notation.NameReader;

/** Answers equations that were pasted without their values with the declarations to fill in. */
final class MissingDeclarations {
  private static final int MOST_LISTED = 100;

  private MissingDeclarations() {}

  /**
   * Throws the fuller message in place of a mistake, if the compartments or several names are
   * missing.
   */
  static void report(Tokens tokens, Scope scope, PrintedLines printed, boolean ordered) {
    NameReader declared = new NameReader(scope, Set.of(), tokens.isLatex());
    Set<String> compartments = new LinkedHashSet<>();
    Set<String> all = new LinkedHashSet<>();
    Token first = null;
    for (int i = 0; tokens.peek(i).kind() != Token.Kind.END; i++) {
      boolean leibniz = DeclarationScanner.startsLeibniz(tokens, i);
      if ((i == 0 || tokens.peek(i - 1).endsLine())
          && (leibniz
              || (tokens.peek(i).is("D") && tokens.peek(i + 1).kind() == Token.Kind.NAME))) {
        Token name =
            leibniz
                ? tokens.peek(i).as(Token.Kind.NAME, tokens.peek(i).text().replaceFirst("^d_?", ""))
                : tokens.peek(i + 1);
        first = first == null ? tokens.peek(i) : first;
        all.add(name.text());
        if (declared.whole(name).isEmpty()) {
          compartments.add(name.text());
        }
      }
    }
    boolean typed = !printed.typedCompartments.isEmpty();
    if (first == null
        || !scope.groups().isEmpty()
        || (typed && (!compartments.isEmpty() || printed.derivatives.isEmpty()))) {
      return;
    }
    Set<String> known = new LinkedHashSet<>(scope.names());
    known.addAll(compartments);
    Set<String> parameters =
        parameters(
            tokens,
            new NameReader(
                new Scope(known, Set.of(), Set.of(), Map.of(), scope.groups()),
                Set.of("order", "in"),
                tokens.isLatex()));
    for (LeftSide operator : printed.derivatives.values()) {
      operator.exponents().stream()
          .filter(
              exponent ->
                  !ordered
                      && exponent.kind() == Token.Kind.NAME
                      && declared.whole(exponent).isEmpty())
          .forEach(exponent -> parameters.add(exponent.text()));
    }
    if (compartments.isEmpty() && parameters.size() < 2) {
      return;
    }
    String total =
        parameters.remove("N")
            ? "\n    let N = "
                + all.stream().limit(MOST_LISTED).collect(Collectors.joining(" + "))
                + "   # if N is the whole population"
            : "";
    throw first.error(
        "these equations need values. Add the following lines, with a number in place of each ?:"
            + blanks("compartments", compartments)
            + blanks("parameters", parameters)
            + total
            + (typed
                ? ""
                : "\n    infected ?   # the compartments that carry the infection, for R0")
            + "\nThe equations start here:");
  }

  private static Set<String> parameters(Tokens tokens, NameReader reader) {
    Set<String> names = new LinkedHashSet<>();
    boolean onRight = false;
    int depth = 0;
    for (int i = 0; tokens.peek(i).kind() != Token.Kind.END && names.size() < MOST_LISTED; i++) {
      Token token = tokens.peek(i);
      depth = token.endsLine() ? 0 : depth + token.nesting();
      onRight = token.isAny("=", ":") || (onRight && !token.endsLine());
      if (onRight && token.kind() == Token.Kind.NAME) {
        names.addAll(reader.undeclared(token, tokens.peek(i + 1)));
        if (depth == 0
            && token.is("pi")
            && tokens.peek(i - 1).kind() != Token.Kind.NUMBER
            && reader.whole(token).isEmpty()) {
          names.add("pi");
        }
      }
    }
    return names;
  }

  private static String blanks(String keyword, Set<String> names) {
    return names.isEmpty()
        ? ""
        : names.stream()
            .limit(MOST_LISTED)
            .map(name -> name + " = ?")
            .collect(Collectors.joining(", ", "\n    " + keyword + " ", ""));
  }
}

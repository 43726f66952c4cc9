package org.fracepi.model.internal.parse;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.fracepi.expression.Expr;
import org.fracepi.expression.ExprParser;
import org.fracepi.expression.Printer;
import org.fracepi.expression.Token;
import org.fracepi.expression.Tokens;
import org.fracepi.model.Derivative;
import org.fracepi.support.Suggestions;
import org.jspecify.annotations.Nullable;

/**
 * What follows the word "derivative": which one it is, and its one setting.
 *
 * @param setting the normalisation, or the fractal dimension; null for the default
 */
public record DerivativeStatement(
    Derivative.Kind kind, @Nullable Expr setting, @Nullable Token place) {
  public static final DerivativeStatement CAPUTO =
      new DerivativeStatement(Derivative.Kind.CAPUTO, null, null);

  static final String INFINITE_AT_START =
      "a fractal factor with the Caputo-Fabrizio or Atangana-Baleanu kernel makes the solution"
          + " infinite at t = 0, so the equation has none. Use the power-law kernel:"
          + " fractal-fractional, dimension 0.9";

  public static DerivativeStatement read(Tokens tokens, ExprParser formulas) {
    Token start = tokens.peek();
    Derivative.Kind kind = kind(tokens);
    boolean fractal = kind.isFractal();
    boolean plain = kind.settingName().isEmpty();
    Expr setting = null;
    while (!tokens.peek().endsLine()) {
      tokens.take(",");
      Token word = tokens.name("derivative atangana-baleanu, normalisation 1");
      boolean dimension = word.is("dimension");
      boolean otherKernel = word.text().matches("(?i)atangana|caputo|fabrizio|kernel");
      if (fractal ? otherKernel : !plain && (dimension || word.is("fractal"))) {
        throw word.error(INFINITE_AT_START);
      }
      boolean fits = fractal ? dimension : word.text().matches("normali[sz]ation");
      if (!fits || setting != null || plain) {
        throw word.error(
            "unexpected %s. The %s derivative takes %s."
                .formatted(word.shown(), kind, plain ? "no setting" : "one " + kind.settingName()));
      }
      tokens.take("=");
      setting = formulas.formula();
    }
    if (fractal && setting == null) {
      throw start.error("the dimension is missing. Write it like this: " + kind.example());
    }
    return new DerivativeStatement(kind, setting, start);
  }

  private static Derivative.Kind kind(Tokens tokens) {
    Token start = tokens.name("derivative atangana-baleanu");
    StringBuilder typed = new StringBuilder(start.text());
    while (tokens.take("-")) {
      typed.append('-').append(tokens.name("derivative atangana-baleanu").text());
    }
    String name = typed.toString().toLowerCase(Locale.ROOT);
    List<String> known = Stream.of(Derivative.Kind.values()).map(Derivative.Kind::keyword).toList();
    if (name.contains("fractal") && name.matches(".*(fabrizio|baleanu).*")) {
      throw start.error(INFINITE_AT_START);
    }
    return Stream.of(Derivative.Kind.values())
        .filter(kind -> kind.keyword().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                start.error(
                    "unknown derivative '" + typed + "'. " + Suggestions.forName(name, known)));
  }

  /** Returns it as a model's text has it. */
  public String text(Set<String> declared) {
    return kind.keyword()
        + (setting == null
            ? ""
            : ", " + kind.settingName() + " " + Printer.text(setting, declared));
  }
}

package org.fracepi.expression.internal.notation;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.fracepi.expression.ExprParser;
import org.fracepi.expression.Names;
import org.fracepi.expression.Scope;
import org.fracepi.expression.Token;
import org.fracepi.expression.Token.Kind;
import org.fracepi.support.internal.Lazy;

/**
 * Reads a run of letters that is not declared as it stands: as another spelling of a declared name,
 * an array's entry, or a product of those. It must have exactly one reading.
 */
public final class NameReader {
  private static final int LONGEST_RUN = 100;
  private static final Pattern WORD = Pattern.compile("[A-Z]?[a-z]+|(?<=[A-Z])[a-z]+");
  private static final Pattern INDEX = Pattern.compile("(\\p{L})(?:(minus|plus)(\\d+))?");

  private static final Pattern MITTAG_LEFFLER =
      Pattern.compile(
          "E_\\{?((?:\\\\alpha|\\d\\.\\d+)(?:, ?(?:\\\\[a-z]+|\\d+(?:\\.\\d+)?))?)\\}?");

  private final Scope scope;
  private final Set<String> symbols;
  private final boolean latex;
  private final Lazy<Map<String, List<String>>> byKey;

  /** A reader of the declared names, and of further symbols. */
  public NameReader(Scope scope, Set<String> symbols, boolean latex) {
    this.scope = scope;
    this.symbols = symbols;
    this.latex = latex;
    byKey =
        new Lazy<>(
            () ->
                scope.names().stream()
                    .filter(name -> !Names.isLetter(name))
                    .collect(Collectors.groupingBy(NameReader::key)));
  }

  /** What the spellings of a name share: a PDF prints S_h as Sh. */
  public static String key(String name) {
    return name.replace("_", "");
  }

  /** The tokens of the one declared name or entry that a token spells, if there is one. */
  public Optional<List<Token>> whole(Token name) {
    return only(name, spellings(name, letter -> true));
  }

  /** The tokens that a run stands for, if any, given the token after it and the indices in use. */
  public Optional<List<Token>> run(Token run, Token after, List<String> indices) {
    List<Integer> cuts = cuts(run);
    Map<Integer, List<List<Token>>> tails = new HashMap<>();
    tails.put(cuts.size() - 1, List.of(List.of()));
    for (int from = cuts.size() - 2; from >= 0; from--) {
      List<List<Token>> found = new ArrayList<>();
      for (int to = cuts.size() - 1; to > from; to--) {
        List<List<Token>> rests = tails.getOrDefault(to, List.of());
        if (rests.isEmpty()) {
          continue;
        }
        Token piece = piece(run, cuts.get(from), cuts.get(to));
        boolean last = to == cuts.size() - 1;
        for (List<Token> head :
            isBuiltIn(piece, last, after)
                ? List.of(List.of(piece))
                : spellings(piece, indices::contains)) {
          for (List<Token> rest : rests) {
            // No paper prints a square as aa, and a misspelt word often has a letter twice.
            if (found.size() < 2
                && (head.size() > 1
                    || rest.stream().noneMatch(each -> each.is(head.get(0).text())))) {
              found.add(new ArrayList<>(head));
              found.get(found.size() - 1).addAll(rest);
            }
          }
        }
      }
      tails.put(from, found);
    }
    return only(run, tails.getOrDefault(0, List.of()));
  }

  /** The start of the arguments of E_{\alpha, \beta}, which no subscript such as 1 or h can be. */
  public Optional<List<Token>> mittagLeffler(Token name) {
    Matcher parts = MITTAG_LEFFLER.matcher(name.typed());
    if (!parts.matches()) {
      return Optional.empty();
    }
    List<Token> start = new ArrayList<>(List.of(name.as(Kind.SIGN, "(")));
    for (String setting : parts.group(1).split(",", -1)) {
      start.add(
          setting.matches(" ?[\\d.]+")
              ? name.as(Kind.NUMBER, setting.strip())
              : name.as(Kind.NAME, Latex.unmarked(setting)));
      start.add(name.as(Kind.SIGN, ","));
    }
    return Optional.of(start);
  }

  /** The names that a run seems to hold beside the declared ones. Only a message may rest on it. */
  public List<String> undeclared(Token run, Token after) {
    List<Integer> cuts = cuts(run);
    List<String> names = new ArrayList<>();
    int end = cuts.size() - 1;
    for (int from = 0; from < end; ) {
      int to = end;
      while (to > from && !isKnown(piece(run, cuts.get(from), cuts.get(to)), to == end, after)) {
        to--;
      }
      // A PDF prints a subscript as small letters after its name.
      int reach = Math.max(to, from + 1);
      while (!latex
          && reach < end
          && piece(run, cuts.get(reach), cuts.get(reach + 1))
              .typed()
              .matches("[a-su-z𝑎-𝑠𝑢-𝑧ℎ]\\d*")
          && !isKnown(piece(run, cuts.get(reach), cuts.get(end)), true, after)) {
        reach++;
      }
      if (reach > to) {
        names.add(piece(run, cuts.get(from), cuts.get(reach)).text());
      }
      from = reach;
    }
    return names;
  }

  private boolean isKnown(Token piece, boolean last, Token after) {
    return isBuiltIn(piece, last, after) || !spellings(piece, letter -> false).isEmpty();
  }

  private boolean isBuiltIn(Token piece, boolean last, Token after) {
    String name = piece.text();
    return !scope.names().contains(name)
        && (symbols.contains(name)
            || name.equals("pi")
            || (last && (name.equals("t") || (name.equals("e") && after.is("^"))))
            || (last
                && ExprParser.isFunction(name)
                && !name.equals("gamma")
                && after.nesting() > 0));
  }

  /** Where a run may be cut, with both its ends: before a letter that starts no subscript. */
  private List<Integer> cuts(Token run) {
    String typed = run.typed();
    List<Integer> cuts = new ArrayList<>(List.of(0));
    boolean lowered = false;
    for (int i = 1;
        typed.length() <= LONGEST_RUN && i < typed.length() && typed.charAt(0) != '\\';
        i++) {
      int c = typed.codePointAt(i);
      if ("\\{}^ ".indexOf(c) >= 0) {
        break;
      }
      lowered |= c == '_' && !latex;
      if (Character.isLetter(c)
          && Character.getType(c) != Character.MODIFIER_LETTER
          && typed.charAt(i - 1) != '_'
          && !(lowered && c >= 'a' && c <= 'z')) {
        cuts.add(i);
      }
    }
    for (Matcher word = WORD.matcher(typed); cuts.size() > 1 && word.find(); ) {
      if (Names.isLetter(word.group()) && (!latex || word.group().length() > 2)) {
        cuts.removeIf(cut -> cut > word.start() && cut < word.end());
      }
    }
    cuts.add(typed.length());
    return cuts;
  }

  private static Token piece(Token run, int from, int to) {
    return from == 0 && to == run.end() - run.start()
        ? run
        : new Token(
            Kind.NAME,
            Names.plain(Latex.unmarked(run.typed().substring(from, to))),
            run.source(),
            run.start() + from,
            run.start() + to);
  }

  private List<List<Token>> spellings(Token piece, Predicate<String> isIndex) {
    List<List<Token>> found = new ArrayList<>();
    declared(piece.text()).forEach(name -> found.add(List.of(piece.as(Kind.NAME, name))));
    String key = key(piece.text());
    for (int cut = 1;
        found.isEmpty() && !scope.ranks().isEmpty() && cut < Math.min(key.length(), LONGEST_RUN);
        cut++) {
      for (String array : declared(key.substring(0, cut))) {
        subscripts(piece, key.substring(cut), scope.rank(array), isIndex)
            .ifPresent(
                inside -> {
                  List<Token> entry =
                      new ArrayList<>(
                          List.of(piece.as(Kind.NAME, array), piece.as(Kind.SIGN, "[")));
                  entry.addAll(inside);
                  entry.add(piece.as(Kind.SIGN, "]"));
                  found.add(entry);
                });
      }
    }
    return found;
  }

  /** The declared names with this spelling. \phi and \varphi are two only if both are declared. */
  private List<String> declared(String name) {
    String variant = name.startsWith("var") ? name.substring(3) : "var" + name;
    boolean hasVariant = name.matches("(var)?(phi|epsilon|theta|rho|kappa)(?![a-z]).*");
    for (String each : hasVariant ? List.of(name, variant) : List.of(name)) {
      if (scope.names().contains(each)) {
        return List.of(each);
      }
      List<String> alike = byKey.get().get(key(each));
      if (alike != null && !Names.isLetter(each)) {
        return alike;
      }
    }
    return List.of();
  }

  private Optional<List<Token>> subscripts(
      Token place, String key, int rank, Predicate<String> isIndex) {
    if (rank == 1) {
      Optional<String> group =
          scope.groups().stream().filter(each -> key(each).equals(key)).findFirst();
      Matcher index = INDEX.matcher(key);
      if (group.isPresent() || !index.matches() || !isIndex.test(index.group(1))) {
        return group.map(name -> List.of(place.as(Kind.NAME, name)));
      }
      Token letter = place.as(Kind.NAME, index.group(1));
      return Optional.of(
          index.group(2) == null
              ? List.of(letter)
              : List.of(
                  letter,
                  place.as(Kind.SIGN, index.group(2).equals("plus") ? "+" : "-"),
                  place.as(Kind.NUMBER, index.group(3))));
    }
    List<List<Token>> found = new ArrayList<>();
    for (int cut = 1; rank == 2 && cut < Math.min(key.length(), LONGEST_RUN); cut++) {
      var row = subscripts(place, key.substring(0, cut), 1, isIndex);
      var column = subscripts(place, key.substring(cut), 1, isIndex);
      if (row.isPresent() && column.isPresent()) {
        found.add(new ArrayList<>(row.get()));
        found.get(found.size() - 1).add(place.as(Kind.SIGN, ","));
        found.get(found.size() - 1).addAll(column.get());
      }
    }
    return only(place, found);
  }

  private static Optional<List<Token>> only(Token run, List<List<Token>> readings) {
    if (readings.size() > 1) {
      throw run.error(
          "%s could mean %s or %s. Write the one that you mean."
              .formatted(run.shown(), written(readings.get(0)), written(readings.get(1))));
    }
    return readings.stream().findFirst();
  }

  private static String written(List<Token> tokens) {
    StringBuilder text = new StringBuilder();
    Token before = null;
    for (Token token : tokens) {
      text.append(before != null && before.start() != token.start() ? "*" : "")
          .append(token.text());
      before = token;
    }
    return text.toString();
  }
}

package org.fracepi.expression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fracepi.expression.internal.notation.Latex;

/** The spellings of a name: β₁ as pasted, beta1 as stored, and \beta_{1} as typeset. */
public final class Names {
  private static final List<String> GREEK =
      List.of(
          "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma sigma tau upsilon phi chi psi omega"
              .split(" "));
  private static final String CAPITALS_IN_LATEX = "ΓΔΘΛΞΠΣΥΦΨΩ";
  private static final Map<String, Character> LETTERS = letters();
  private static final Pattern SUBSCRIPTED =
      Pattern.compile(
          "(\\p{L}+)_(.+)|(\\p{L}+)(\\d+)|(\\p{Lu}?\\p{Ll}+)(\\p{Lu}.{0,2})|([A-Z])([a-z]\\d*)");

  private Names() {}

  /**
   * Returns the name of an array's entry, such as "C[child, adult]".
   *
   * @hidden
   */
  public static String entry(String array, List<String> subscripts) {
    return subscripts.isEmpty() ? array : array + "[" + String.join(", ", subscripts) + "]";
  }

  /**
   * Returns the array that an entry belongs to: "C" for "C[child, adult]". Any other name gives
   * itself.
   *
   * @hidden
   */
  public static String array(String name) {
    int open = name.indexOf('[');
    return open > 0 && name.indexOf(']') == name.length() - 1 ? name.substring(0, open) : name;
  }

  /**
   * Returns what stands in an entry's brackets; nothing for any other name.
   *
   * @hidden
   */
  public static List<String> subscripts(String name) {
    int open = array(name).length();
    return open == name.length()
        ? List.of()
        : Arrays.stream(name.substring(open + 1, name.length() - 1).split(",", -1))
            .map(String::strip)
            .toList();
  }

  /**
   * Returns whether a word is the name of a Greek letter.
   *
   * @hidden
   */
  public static boolean isLetter(String word) {
    return LETTERS.containsKey(word);
  }

  /** Returns the stored spelling: Greek letters by name, subscripts as plain characters. */
  public static String plain(String typed) {
    if (!array(typed).equals(typed)) {
      return entry(plain(array(typed)), subscripts(typed).stream().map(Names::plain).toList());
    }
    if (Latex.isName(typed)) {
      return plain(Latex.unmarked(typed));
    }
    if (typed.chars().allMatch(c -> c < 128)) {
      return typed;
    }
    StringBuilder plain = new StringBuilder();
    boolean afterGreek = false;
    for (char c :
        java.text.Normalizer.normalize(typed, java.text.Normalizer.Form.NFKC).toCharArray()) {
      char lower = Character.toLowerCase(c);
      boolean greek = lower >= 'α' && lower <= 'ω';
      boolean afterLetter = !plain.isEmpty() && plain.charAt(plain.length() - 1) != '_';
      if (afterLetter && Character.isLetter(c) && (greek || afterGreek)) {
        plain.append('_');
      }
      String name = greek ? GREEK.get(lower - 'α') : String.valueOf(c);
      plain.append(greek && c != lower ? capitalised(name) : name);
      afterGreek = greek;
    }
    return plain.toString();
  }

  /** Returns the spelling for charts and sentences: beta1 becomes β₁, and tau_p becomes τ_p. */
  public static String pretty(String name) {
    String array = array(name);
    if (!array.equals(name)) {
      return pretty(array) + name.substring(array.length());
    }
    List<String> parts = split(name);
    String stem =
        LETTERS.containsKey(parts.get(0)) ? LETTERS.get(parts.get(0)).toString() : parts.get(0);
    if (parts.get(1).matches("\\d*")) {
      StringBuilder text = new StringBuilder(stem);
      parts.get(1).chars().forEach(digit -> text.append((char) ('₀' + Character.digit(digit, 10))));
      return text.toString();
    }
    return stem + name.substring(parts.get(0).length());
  }

  /** Returns the name as LaTeX. */
  public static String latex(String name) {
    List<String> parts = split(array(name));
    String own = parts.get(1);
    List<String> below = new ArrayList<>();
    if (!own.isEmpty()) {
      below.add(own.matches("[A-Za-z0-9]{1,2}") && !LETTERS.containsKey(own) ? own : word(own));
    }
    for (String subscript : subscripts(name)) {
      below.add(subscript.matches("\\d+|[A-Za-z]( [-+] \\d+)?") ? subscript : word(subscript));
    }
    return word(parts.get(0)) + (below.isEmpty() ? "" : "_{" + String.join(",", below) + "}");
  }

  private static String word(String word) {
    Character letter = LETTERS.get(word);
    if (letter != null
        && !word.equals("omicron")
        && (Character.isLowerCase(letter) || CAPITALS_IN_LATEX.indexOf(letter) >= 0)) {
      return "\\" + word;
    }
    return word.length() == 1 && !word.equals("_")
        ? word
        : "\\mathrm{" + word.replace("_", "\\_") + "}";
  }

  /** The stem and the subscript, which may be empty. */
  private static List<String> split(String name) {
    Matcher match = SUBSCRIPTED.matcher(name);
    if (!LETTERS.containsKey(name) && match.matches()) {
      for (int group = 1; group < match.groupCount(); group += 2) {
        String stem = match.group(group);
        if (stem != null && (group != 5 || stem.length() == 1 || LETTERS.containsKey(stem))) {
          return List.of(stem, match.group(group + 1));
        }
      }
    }
    return List.of(name, "");
  }

  private static Map<String, Character> letters() {
    Map<String, Character> letters = new HashMap<>();
    for (int i = 0; i < GREEK.size(); i++) {
      letters.put(GREEK.get(i), (char) ('α' + i));
      letters.put(capitalised(GREEK.get(i)), Character.toUpperCase((char) ('α' + i)));
    }
    List<String> variants = List.of("phi", "epsilon", "theta", "rho", "sigma", "pi", "kappa");
    variants.forEach(name -> letters.put("var" + name, "φεϑϱςϖϰ".charAt(variants.indexOf(name))));
    return letters;
  }

  private static String capitalised(String word) {
    return Character.toUpperCase(word.charAt(0)) + word.substring(1);
  }
}

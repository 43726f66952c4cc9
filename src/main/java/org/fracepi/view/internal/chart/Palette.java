package org.fracepi.view.internal.chart;

import java.awt.Color;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.fracepi.expression.Names;
import org.fracepi.model.Model;
import org.fracepi.view.internal.Groups;
import org.fracepi.view.internal.Labels;

/** The colours of all pictures, from the colour-blind-safe sets of Okabe and Ito, and of Tol. */
public final class Palette {
  public static final Color BLUE = new Color(0x0072B2);
  public static final Color VERMILLION = new Color(0xD55E00);
  public static final Color GREEN = new Color(0x009E73);
  public static final Color ORANGE = new Color(0xE69F00);
  public static final Color PURPLE = new Color(0xCC79A7);
  public static final Color SKY = new Color(0x56B4E9);
  public static final Color INK = new Color(0x222222);
  public static final Color GREY = new Color(0x777777);

  private static final Color WINE = new Color(0x882255);
  private static final Color INDIGO = new Color(0x332288);
  private static final Color OLIVE = new Color(0x999933);
  private static final List<Color> SERIES =
      List.of(BLUE, VERMILLION, GREEN, ORANGE, PURPLE, SKY, INK, WINE, OLIVE, INDIGO);
  private static final List<Color> SPARE =
      List.of(WINE, INDIGO, OLIVE, SKY, PURPLE, GREY, INK, ORANGE, GREEN, VERMILLION, BLUE);
  private static final Map<Character, Color> BY_INITIAL =
      Map.of(
          'S',
          BLUE,
          'E',
          ORANGE,
          'I',
          VERMILLION,
          'R',
          GREEN,
          'Q',
          PURPLE,
          'C',
          PURPLE,
          'A',
          PURPLE,
          'V',
          SKY,
          'M',
          OLIVE,
          'D',
          GREY);

  /** Viridis, without its palest end. */
  private static final List<Color> RAMP =
      Stream.of(0x440154, 0x3B528B, 0x21918C, 0x5EC962, 0xD8BE1B).map(Color::new).toList();

  private static final Map<String, Color> BY_NAME =
      new TreeMap<>(
          Map.ofEntries(
              Map.entry("blue", BLUE),
              Map.entry("red", VERMILLION),
              Map.entry("green", GREEN),
              Map.entry("orange", ORANGE),
              Map.entry("pink", PURPLE),
              Map.entry("purple", new Color(0xAA4499)),
              Map.entry("sky", SKY),
              Map.entry("black", INK),
              Map.entry("grey", GREY),
              Map.entry("wine", WINE),
              Map.entry("indigo", INDIGO),
              Map.entry("olive", OLIVE)));

  private Palette() {}

  /** The colour that a user names, or writes as "#0072B2". */
  public static Color named(String name) {
    String key = name.strip().toLowerCase(Locale.ROOT).replace("gray", "grey");
    Color colour = key.matches("#\\p{XDigit}{6}") ? Color.decode(key) : BY_NAME.get(key);
    if (colour == null) {
      throw new IllegalArgumentException(
          "There is no colour '%s'. Choose one of %s, or give a code such as \"#0072B2\"."
              .formatted(name, String.join(", ", BY_NAME.keySet())));
    }
    return colour;
  }

  public static Color series(int index) {
    return SERIES.get(index % SERIES.size());
  }

  /**
   * A compartment's colour follows its initial, so that S is blue in every model and picture. A
   * count has the colour of the compartment that its cases enter, and a group that of its total.
   */
  public static Color of(Model model, String quantity) {
    Map<String, Color> given = new HashMap<>();
    Set<Color> used = new HashSet<>();
    List<String> names = Groups.totals(model.compartments());
    for (String name :
        names.stream().sorted(Comparator.comparing(name -> name.length() > 1)).toList()) {
      Color usual = BY_INITIAL.get(name.charAt(0));
      if (usual != null && used.add(usual)) {
        given.put(name, usual);
      }
    }
    for (String name : names) {
      if (!given.containsKey(name)) {
        given.put(name, SPARE.stream().filter(used::add).findFirst().orElse(series(given.size())));
      }
    }
    return given.getOrDefault(
        Names.array(Labels.countedIn(model, quantity).orElse(Names.plain(quantity))), INK);
  }

  /** For curves that share a panel. Compartments keep their colours; another curve gives way. */
  public static List<Color> apart(Model model, List<String> quantities) {
    Set<Color> used = new HashSet<>();
    List<String> compartments = Groups.totals(model.compartments());
    quantities.stream().filter(compartments::contains).forEach(name -> used.add(of(model, name)));
    List<Color> colours = new ArrayList<>();
    for (String quantity : quantities) {
      Color own = of(model, quantity);
      colours.add(
          compartments.contains(quantity) || used.add(own)
              ? own
              : SPARE.stream().filter(used::add).findFirst().orElse(own));
    }
    return colours;
  }

  /** For values that have an order: dark for the first, light for the last. */
  public static Color ramp(int index, int count) {
    double place = count < 2 ? 0 : index * (RAMP.size() - 1.0) / (count - 1);
    int below = Math.min((int) place, RAMP.size() - 2);
    return mix(RAMP.get(below), RAMP.get(below + 1), place - below);
  }

  public static Color pale(Color colour, double share) {
    return mix(colour, Color.WHITE, share);
  }

  private static Color mix(Color a, Color b, double share) {
    return new Color(
        (int) Math.round(a.getRed() + share * (b.getRed() - a.getRed())),
        (int) Math.round(a.getGreen() + share * (b.getGreen() - a.getGreen())),
        (int) Math.round(a.getBlue() + share * (b.getBlue() - a.getBlue())));
  }
}

package org.fracepi.view.internal.chart;

import java.awt.Color;
import java.awt.Font;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.fracepi.view.internal.chart.Scripts.Level;
import org.fracepi.view.internal.chart.Scripts.Run;

/** A label with real subscripts and powers, broken into as many lines as its room needs. */
public final class Lettering {
  public static final double LEFT = 0;
  public static final double CENTRE = 0.5;
  public static final double RIGHT = 1;

  /** Where a line may break: between words or terms, or failing that between factors. */
  private static final List<Pattern> BREAKS =
      List.of(Pattern.compile("(?<= )(?<![+−=] )"), Pattern.compile("(?<=[ \\x{2009}/·,])"));

  private static final Pattern UNPRINTABLE =
      Pattern.compile("[\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}\\x{FFFE}\\x{FFFF}]");

  private final String text;
  private final Font font;
  private final List<List<Run>> lines = new ArrayList<>();

  /** On one line, unless the text has line breaks. */
  public Lettering(String text, Font font) {
    this(text, font, Double.POSITIVE_INFINITY);
  }

  public Lettering(String text, Font font, double room) {
    this.text = text;
    this.font = font;
    for (String line : text.lines().toList()) {
      List<Run> runs = Scripts.runs(printable(line));
      lines.add(new ArrayList<>());
      place(runs, room, 0);
    }
  }

  /** With a space for each character that no format can show. */
  public static String printable(String text) {
    return UNPRINTABLE.matcher(text).replaceAll(" ");
  }

  /** Its lines for a format without levels, in which a script stays marked as one. */
  List<String> plainLines() {
    return lines.stream()
        .map(line -> line.stream().map(Run::marked).collect(Collectors.joining()).strip())
        .toList();
  }

  public String text() {
    return text;
  }

  public int lineCount() {
    return lines.size();
  }

  public int width() {
    return (int) Math.ceil(lines.stream().mapToDouble(this::width).max().orElse(0));
  }

  public int height() {
    return lines.size() * lineHeight();
  }

  /** Draws it downwards from a top, with {@link #LEFT}, {@link #CENTRE} or {@link #RIGHT} at x. */
  public void draw(Sheet sheet, double x, double top, double anchor) {
    draw(sheet, x, top, anchor, Palette.INK);
  }

  public void draw(Sheet sheet, double x, double top, double anchor, Color colour) {
    sheet.pen.setColor(colour);
    for (int k = 0; k < lines.size(); k++) {
      sheet.write(lines.get(k), font, x, top + k * lineHeight() + font.getSize(), anchor);
    }
  }

  /** Draws it reading upwards, with its first line at the left. */
  public void drawUpright(Sheet sheet, double left, double y, double anchor) {
    Sheet turned = sheet.copy();
    turned.pen.translate(left, y);
    turned.pen.rotate(-Math.PI / 2);
    draw(turned, 0, 0, anchor);
    turned.pen.dispose();
  }

  private int lineHeight() {
    return font.getSize() + 4;
  }

  private double width(List<Run> runs) {
    return Sheet.width(runs, font);
  }

  /** Puts a piece on this line or the next. One too wide for any line is broken more finely. */
  private void place(List<Run> piece, double room, int fineness) {
    List<Run> line = lines.get(lines.size() - 1);
    double needed = width(piece);
    if (needed > room && fineness <= BREAKS.size()) {
      split(piece, fineness).forEach(part -> place(part, room, fineness + 1));
    } else if (line.isEmpty() || width(line) + needed <= room) {
      line.addAll(piece);
    } else {
      lines.add(new ArrayList<>(piece));
    }
  }

  private static List<List<Run>> split(List<Run> runs, int fineness) {
    List<List<Run>> pieces = new ArrayList<>();
    pieces.add(new ArrayList<>());
    for (Run run : runs) {
      boolean byLetter = fineness == BREAKS.size();
      List<String> parts =
          byLetter
              ? run.text().codePoints().mapToObj(Character::toString).toList()
              : run.level() == Level.BASE
                  ? List.of(BREAKS.get(fineness).split(run.text(), -1))
                  : List.of(run.text());
      for (int k = 0; k < parts.size(); k++) {
        if (k > 0) {
          pieces.add(new ArrayList<>());
        }
        pieces.get(pieces.size() - 1).add(new Run(parts.get(k), run.level()));
      }
    }
    return pieces;
  }
}

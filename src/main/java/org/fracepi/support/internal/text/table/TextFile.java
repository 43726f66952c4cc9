package org.fracepi.support.internal.text.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fracepi.support.UserFiles;
import org.fracepi.support.internal.text.CellText;
import org.jspecify.annotations.Nullable;

/** Works out the encoding and the separator of a text file. */
final class TextFile {
  private static final String MARKS = "\t;|,";
  private static final Pattern HINT = Pattern.compile("\"?sep=(.)\"?\\R");
  private static final List<String> EAST_ASIAN =
      List.of("GB18030", "windows-31j", "x-windows-949", "Big5", "EUC-JP");
  private static final Pattern EAST_ASIAN_TIME =
      Pattern.compile("\\d[年月週周년월]|日期|日付|年月|年份|年度|[週周]別|날짜|일자|기준일|연도|시점");

  private TextFile() {}

  /** Finds the table in a file that starts with these bytes. */
  static TableLayout open(
      Path file,
      byte[] start,
      ReadSettings settings,
      @Nullable Charset declared,
      Consumer<String> notes)
      throws IOException {
    Charset charset =
        settings.encoding() != null ? settings.encoding() : charset(file, start, declared, notes);
    String opening = CellText.trim(new String(start, charset));
    requireTable(opening);
    Matcher hint = HINT.matcher(opening);
    Character given = settings.separator();
    if (given == null && hint.lookingAt()) {
      given = hint.group(1).charAt(0);
    }
    String candidates = given != null ? given.toString() : MARKS + TextRows.WIDE_GAP + " ";
    TableLayout best = null;
    IllegalArgumentException failure = null;
    for (int i = 0; i < candidates.length(); i++) {
      char separator = candidates.charAt(i);
      boolean spaced = separator == ' ' || separator == TextRows.WIDE_GAP;
      if (spaced && (best != null || failure != null)) {
        break;
      }
      try {
        TableLayout layout = TableLayout.find(new TextRows(file, charset, separator), settings);
        if (layout != null
            && (separator != TextRows.WIDE_GAP || layout.even())
            && (best == null || layout.digitsRead() > best.digitsRead())) {
          best = layout;
        }
      } catch (IllegalArgumentException e) {
        // A quote may be open only because this is the wrong separator.
        failure = e;
      }
    }
    if (failure == null && (best == null || best.rows().separator() == ' ')) {
      best = plainIfBetter(file, charset, candidates, settings, best);
    }
    if (best == null) {
      throw failure != null ? failure : TableLayout.notFound();
    }
    return best;
  }

  /** Tries the file as one without a header, since a title split at spaces can pass for one. */
  private static @Nullable TableLayout plainIfBetter(
      Path file,
      Charset charset,
      String separators,
      ReadSettings settings,
      @Nullable TableLayout headed)
      throws IOException {
    TableLayout best = headed;
    for (int i = 0; i < separators.length(); i++) {
      char separator = separators.charAt(i);
      TableLayout layout = TableLayout.findPlain(new TextRows(file, charset, separator), settings);
      if (layout != null
          && (separator != TextRows.WIDE_GAP || layout.even())
          && (best == null || layout.readsMoreThan(best))) {
        best = layout;
      }
    }
    return best;
  }

  private static void requireTable(String opening) {
    if (opening.isEmpty()) {
      throw new IllegalArgumentException("It is empty. Give a file with a table in it.");
    }
    if (opening.indexOf(0) >= 0 || opening.startsWith("%PDF")) {
      throw new IllegalArgumentException("It is not text. Save the table as CSV or xlsx.");
    }
    if (Pattern.compile("(?i)<(!doctype|html|\\?xml|head|body|table)")
        .matcher(opening)
        .lookingAt()) {
      throw new IllegalArgumentException(
          "It is a web page or XML. Give the CSV or xlsx file itself; on GitHub that is the Raw"
              + " link.");
    }
    if (Pattern.compile("(\\[\\s*)?\\{\\s*\"").matcher(opening).lookingAt()) {
      throw new IllegalArgumentException("It is JSON. Save the table as CSV or xlsx.");
    }
  }

  private static Charset charset(
      Path file, byte[] start, @Nullable Charset declared, Consumer<String> notes)
      throws IOException {
    Charset marked = UserFiles.charset(start);
    if (marked.name().startsWith("UTF-") && !marked.equals(UTF_8)) {
      return marked;
    }
    if (new String(start, UTF_8).startsWith("\uFEFF")) {
      return UTF_8;
    }
    if (declared != null && !declared.equals(UTF_8)) {
      return declared;
    }
    // The first letter that is not ASCII may come anywhere.
    try (Reader in = Files.newBufferedReader(file)) {
      in.transferTo(Writer.nullWriter());
      return UTF_8;
    } catch (CharacterCodingException e) {
      String name =
          EAST_ASIAN.stream()
              .filter(Charset::isSupported)
              .filter(known -> showsTime(new String(start, Charset.forName(known))))
              .findFirst()
              .orElse("Windows-1252");
      notes.accept(
          "It is not UTF-8, so it was read as "
              + name
              + ". If names look wrong, give the"
              + " encoding, as in readOptions().encoding(\"windows-1251\").");
      return Charset.forName(name);
    }
  }

  /** Whether text was decoded without fault, but for a last letter cut in two, and names a time. */
  private static boolean showsTime(String text) {
    return text.lastIndexOf('\uFFFD', text.length() - 3) < 0
        && EAST_ASIAN_TIME.matcher(text).find();
  }
}

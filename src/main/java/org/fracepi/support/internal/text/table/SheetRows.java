package org.fracepi.support.internal.text.table;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ExcelReaderException;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.fracepi.support.Interrupts;
import org.fracepi.support.Suggestions;
import org.fracepi.support.UserFiles;
import org.fracepi.support.internal.text.CellText;
import org.fracepi.support.internal.text.DateText;
import org.jspecify.annotations.Nullable;

/** The rows of one sheet of an xlsx workbook, with its dates written as ISO text. */
final class SheetRows implements RowSource {
  private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].");
  private static final Pattern DATE_FIELD = Pattern.compile("[dDyY]");
  // Old Mac workbooks count days from 1904. The library overlooks the spelling "1".
  private static final Pattern FROM_1904 = Pattern.compile("date1904\\s*=\\s*[\"'](1|true)");
  private static final int DAYS_TO_1904 = 1462;
  private static final int LAST_SERIAL = 2_958_465;

  private final Path file;
  private final int index;
  private final boolean from1904;
  private final Map<String, Boolean> dateFormats = new HashMap<>();
  private int lastRow;
  private int currentRow;

  private SheetRows(Path file, int index, boolean from1904) {
    this.from1904 = from1904;
    this.file = file;
    this.index = index;
  }

  /** Finds the table on the sheet that was asked for, or else on the first that has one. */
  static TableLayout open(Path file, ReadSettings settings, Consumer<String> notes)
      throws IOException {
    boolean from1904 = FROM_1904.matcher(settings(file)).find();
    List<Sheet> sheets;
    try (ReadableWorkbook book = workbook(file)) {
      sheets = book.getSheets().toList();
    } catch (IOException | ExcelReaderException e) {
      throw damaged(e);
    }
    String wanted = settings.sheet();
    List<String> names = sheets.stream().map(Sheet::getName).toList();
    if (wanted != null && names.stream().noneMatch(wanted::equalsIgnoreCase)) {
      throw new IllegalArgumentException(
          "It has no sheet '" + wanted + "'. " + Suggestions.forName(wanted, names));
    }
    List<TableLayout> tables = new ArrayList<>();
    List<String> withTables = new ArrayList<>();
    List<TableLayout> plain = new ArrayList<>();
    List<String> withPlain = new ArrayList<>();
    for (Sheet sheet : sheets) {
      boolean offered =
          wanted != null
              ? wanted.equalsIgnoreCase(sheet.getName())
              : sheet.getVisibility() == SheetVisibility.VISIBLE;
      if (!offered) {
        continue;
      }
      var rows = new SheetRows(file, sheet.getIndex(), from1904);
      TableLayout layout = TableLayout.find(rows, settings);
      if (layout != null) {
        tables.add(layout);
        withTables.add(sheet.getName());
      } else if (tables.isEmpty()) {
        layout = TableLayout.findPlain(rows, settings);
        if (layout != null) {
          plain.add(layout);
          withPlain.add(sheet.getName());
        }
      }
    }
    if (tables.isEmpty()) {
      tables = plain;
      withTables = withPlain;
    }
    if (tables.isEmpty()) {
      throw TableLayout.notFound();
    }
    if (tables.size() > 1) {
      notes.accept(
          "The sheets "
              + Suggestions.list(withTables)
              + " hold tables, and the first was read."
              + " Choose another with readOptions().sheet(\""
              + withTables.get(1)
              + "\").");
    }
    return tables.get(0);
  }

  /** Whether reading failed at a cell of type "d", which the library does not know. */
  static boolean metIsoDate(IllegalArgumentException failure) {
    return failure.getCause() instanceof IllegalStateException cause
        && String.valueOf(cause.getMessage()).matches("Unknown cell type ?: d");
  }

  @Override
  public char separator() {
    return 0;
  }

  /** A sheet's length is known only once it has been gone through; until then this creeps up. */
  @Override
  public double fractionScanned() {
    return lastRow > 0 ? (double) currentRow / lastRow : currentRow / (currentRow + 1e5);
  }

  @Override
  public void scan(Predicate<Row> visitor) {
    try (ReadableWorkbook book = workbook(file);
        var stream = book.getSheet(index).orElseThrow().openStream()) {
      var rows = stream.iterator();
      for (Row row = next(rows); row != null; row = next(rows)) {
        Interrupts.check();
        currentRow = row.number();
        if (row.width() > 0 && !visitor.test(row)) {
          return;
        }
      }
      lastRow = currentRow;
    } catch (IOException | ExcelReaderException e) {
      throw damaged(e);
    }
  }

  private @Nullable Row next(Iterator<org.dhatim.fastexcel.reader.Row> rows) {
    try {
      if (!rows.hasNext()) {
        return null;
      }
      var row = rows.next();
      return new Row(row.getRowNum(), row.stream().map(this::text).toList());
    } catch (RuntimeException e) {
      // The library meets broken XML with exceptions of many kinds.
      throw damaged(e);
    }
  }

  private String text(@Nullable Cell cell) {
    if (cell == null) {
      return "";
    }
    if (cell.getValue() instanceof BigDecimal number) {
      double value = number.doubleValue();
      if (value >= 1 && value <= LAST_SERIAL && hasDateFormat(cell)) {
        return DateText.ofSerial(value).plusDays(from1904 ? DAYS_TO_1904 : 0).toString();
      }
      return value == Math.rint(value) && Math.abs(value) < 1e15
          ? Long.toString((long) value)
          : CellText.STORED_NUMBER + number.toString();
    }
    if (cell.getType() == CellType.ERROR) {
      return Objects.requireNonNullElse(cell.getRawValue(), "#VALUE!");
    }
    return CellText.trim(cell.getText());
  }

  private boolean hasDateFormat(Cell cell) {
    int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
    // The built-in date formats of ECMA-376, the East Asian ones included.
    if ((id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 31) || (id >= 50 && id <= 58)) {
      return true;
    }
    String format = cell.getDataFormatString();
    return format != null
        && dateFormats.computeIfAbsent(
            format, code -> DATE_FIELD.matcher(LITERALS.matcher(code).replaceAll("")).find());
  }

  private static ReadableWorkbook workbook(Path file) throws IOException {
    return new ReadableWorkbook(file.toFile(), new ReadingOptions(true, true));
  }

  /** The start of the workbook's main part, once its unpacked size is known to be in bounds. */
  private static String settings(Path file) {
    try (var zip = new ZipFile(file.toFile())) {
      var main =
          zip.stream().filter(entry -> entry.getName().matches(".*workbook\\d*\\.xml")).findFirst();
      if (main.isEmpty()) {
        throw new IllegalArgumentException(
            "It is an archive, but no xlsx workbook. Unpack it, or save the table as CSV or xlsx.");
      }
      long unpacked = zip.stream().mapToLong(ZipEntry::getSize).sum();
      UserFiles.requireAtMost("The unpacked workbook", unpacked, TableFile.MOST_BYTES);
      return UserFiles.decode(zip.getInputStream(main.get()).readNBytes(1 << 16));
    } catch (IOException e) {
      throw damaged(e);
    }
  }

  private static IllegalArgumentException damaged(Exception cause) {
    // An interrupt closes the file, which then looks broken.
    Interrupts.check();
    return new IllegalArgumentException(
        "The workbook is damaged or of an unusual kind ("
            + cause.getMessage()
            + "). Save it again, as xlsx or CSV.",
        cause);
  }
}

package org.fracepi.support.internal.text.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.regex.Pattern;
import java.util.zip.Deflater;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.fracepi.support.Interrupts;
import org.fracepi.support.UserFiles;

/** Writes a readable copy of a file that cannot be read as it is, within the size limit. */
final class Copies {
  private static final int CHUNK_BYTES = 1 << 16;
  private static final Pattern ISO_DATE_CELL =
      Pattern.compile("(<(?:\\w+:)?c\\s[^<>]*?\\bt\\s*=\\s*[\"'])d(?=[\"'])");

  private Copies() {}

  static void unpack(Path gzip, Path copy) throws IOException {
    try (InputStream packed = Files.newInputStream(gzip);
        InputStream in = new GZIPInputStream(packed, CHUNK_BYTES);
        OutputStream out = Files.newOutputStream(copy)) {
      long size = 0;
      for (byte[] chunk = next(in); chunk.length > 0; chunk = next(in)) {
        size += chunk.length;
        UserFiles.requireAtMost("The unpacked file", size, TableFile.MOST_BYTES);
        out.write(chunk);
      }
    } catch (ZipException | EOFException e) {
      throw new IllegalArgumentException(
          "It is packed with gzip, but damaged (" + e.getMessage() + "). Fetch it again.", e);
    }
  }

  /** Gives a workbook's cells of type "d" the type "str", so that their ISO text is read. */
  static void isoDatesAsText(Path workbook, Path copy) throws IOException {
    try (var zip = new ZipFile(workbook.toFile());
        var out = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(copy)))) {
      out.setLevel(Deflater.BEST_SPEED);
      long size = 0;
      for (ZipEntry entry : Collections.list(zip.entries())) {
        out.putNextEntry(new ZipEntry(entry.getName()));
        // ISO 8859-1 maps each byte to itself. A tag that a chunk cuts in two waits for the next.
        String rest = "";
        try (InputStream in = zip.getInputStream(entry)) {
          for (byte[] chunk = next(in); chunk.length > 0; chunk = next(in)) {
            size += chunk.length;
            UserFiles.requireAtMost("The unpacked workbook", size, TableFile.MOST_BYTES);
            String text = rest + new String(chunk, ISO_8859_1);
            int tag = text.lastIndexOf('<');
            int end =
                tag < 0 || text.indexOf('>', tag) > 0 || tag < text.length() - CHUNK_BYTES
                    ? text.length()
                    : tag;
            out.write(
                ISO_DATE_CELL
                    .matcher(text.substring(0, end))
                    .replaceAll("$1str")
                    .getBytes(ISO_8859_1));
            rest = text.substring(end);
          }
        }
        out.write(rest.getBytes(ISO_8859_1));
      }
    }
  }

  private static byte[] next(InputStream in) throws IOException {
    Interrupts.check();
    return in.readNBytes(CHUNK_BYTES);
  }
}

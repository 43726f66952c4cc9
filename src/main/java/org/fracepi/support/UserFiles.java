package org.fracepi.support;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HexFormat;

/** Reads the files that users bring, however they were saved. */
public final class UserFiles {
  private UserFiles() {}

  /**
   * Returns the file's bytes. One over the limit is refused without being read.
   *
   * @throws IllegalArgumentException if the file is missing, is a folder or is over the limit
   * @throws UncheckedIOException if it cannot be read
   */
  public static byte[] read(Path file, int mostBytes) {
    if (Files.isDirectory(file)) {
      throw new IllegalArgumentException(file + " is a folder. Name a file inside it.");
    }
    try (InputStream in = Files.newInputStream(file)) {
      requireAtMost(file.toString(), Files.size(file), mostBytes);
      byte[] bytes = in.readNBytes(mostBytes + 1);
      requireAtMost(file.toString(), bytes.length, mostBytes);
      return bytes;
    } catch (NoSuchFileException e) {
      throw new IllegalArgumentException(
          "There is no file " + file.toAbsolutePath() + ". Check its name and folder.", e);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read " + file + ": " + e, e);
    }
  }

  /**
   * Checks a size in bytes.
   *
   * @throws IllegalArgumentException if it is over the limit
   */
  public static void requireAtMost(String what, long bytes, int mostBytes) {
    if (bytes > mostBytes) {
      throw new IllegalArgumentException(
          what
              + " is too large: "
              + bytes
              + " bytes, and the limit is "
              + (mostBytes >> 20)
              + " MB. Cut it down to the part that you need.");
    }
  }

  /**
   * Returns the text in UTF-8, UTF-16 or UTF-32 bytes, with or without a byte-order mark. Other
   * bytes are read as Windows-1252.
   */
  public static String decode(byte[] bytes) {
    String text = new String(bytes, charset(bytes));
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }

  /** Returns the encoding that the bytes are in. */
  public static Charset charset(byte[] bytes) {
    String start = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
    if (start.equals("fffe0000") || start.equals("0000feff")) {
      return Charset.forName("UTF-32");
    }
    if (start.startsWith("fffe") || start.startsWith("feff")) {
      return StandardCharsets.UTF_16;
    }
    // Without a mark, UTF-16 shows itself by the zero half of each Latin letter.
    int sample = Math.min(bytes.length, 2000);
    int[] zeros = new int[2];
    for (int i = 0; i < sample; i++) {
      zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
    }
    if (Math.abs(zeros[0] - zeros[1]) > sample / 4) {
      return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }
    return isUtf8(bytes) ? StandardCharsets.UTF_8 : Charset.forName("windows-1252");
  }

  private static boolean isUtf8(byte[] bytes) {
    var decoder = StandardCharsets.UTF_8.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer scratch = CharBuffer.allocate(8192);
    while (in.hasRemaining()) {
      if (decoder.decode(in, scratch.clear(), true).isError()) {
        return false;
      }
    }
    return true;
  }
}

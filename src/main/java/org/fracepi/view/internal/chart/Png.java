package org.fracepi.view.internal.chart;

import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import java.util.zip.Deflater;

/**
 * Encodes a chart with a palette of its 256 commonest colours. ImageIO's writer tries five filters
 * on every row, which took half of a slider's frame and does not help a palette image.
 */
final class Png {
  private static final int BINS = 1 << 15;

  private Png() {}

  /** The scale is the number of pixels to a CSS pixel, of which an inch has 96. */
  static byte[] encode(BufferedImage image, int scale) {
    int[] pixels = ((DataBufferInt) image.getRaster().getDataBuffer()).getData();
    int[] counts = new int[BINS];
    int[] colours = new int[BINS];
    int[] longest = new int[BINS];
    for (int from = 0; from < pixels.length; ) {
      int length = runLength(pixels, from, pixels.length);
      int bin = bin(pixels[from]);
      counts[bin] += length;
      // Flat areas keep their exact colour.
      if (length > longest[bin]) {
        longest[bin] = length;
        colours[bin] = pixels[from];
      }
      from += length;
    }
    int[] used =
        IntStream.range(0, BINS)
            .filter(bin -> counts[bin] > 0)
            .boxed()
            .sorted(Comparator.comparingInt(bin -> -counts[bin]))
            .mapToInt(bin -> bin)
            .toArray();
    int[] palette = Arrays.stream(used).limit(256).map(bin -> colours[bin]).toArray();
    byte[] indexOfBin = new byte[BINS];
    for (int k = 0; k < used.length; k++) {
      indexOfBin[used[k]] = (byte) (k < palette.length ? k : nearest(colours[used[k]], palette));
    }
    int width = image.getWidth();
    // Each row starts with its filter, 0 for none.
    byte[] rows = new byte[pixels.length + image.getHeight()];
    for (int y = 0; y < image.getHeight(); y++) {
      for (int k = y * width; k < (y + 1) * width; ) {
        int length = runLength(pixels, k, (y + 1) * width);
        Arrays.fill(rows, k + y + 1, k + y + 1 + length, indexOfBin[bin(pixels[k])]);
        k += length;
      }
    }
    return file(width, image.getHeight(), scale, palette, rows);
  }

  private static byte[] file(int width, int height, int scale, int[] palette, byte[] rows) {
    ByteBuffer colours = ByteBuffer.allocate(3 * palette.length);
    Arrays.stream(palette).forEach(rgb -> colours.put((byte) (rgb >> 16)).putShort((short) rgb));
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.writeBytes(HexFormat.of().parseHex("89504e470d0a1a0a"));
    // Eight bits a pixel, colour type 3: indexed.
    chunk(
        file,
        "IHDR",
        ByteBuffer.allocate(13).putInt(width).putInt(height).put((byte) 8).put((byte) 3).array());
    int perMetre = (int) Math.round(scale * 96 / 0.0254);
    chunk(
        file,
        "pHYs",
        ByteBuffer.allocate(9).putInt(perMetre).putInt(perMetre).put((byte) 1).array());
    chunk(file, "PLTE", colours.array());
    chunk(file, "IDAT", deflate(rows));
    chunk(file, "IEND", new byte[0]);
    return file.toByteArray();
  }

  private static void chunk(ByteArrayOutputStream file, String type, byte[] data) {
    ByteBuffer chunk =
        ByteBuffer.allocate(data.length + 12)
            .putInt(data.length)
            .put(type.getBytes(StandardCharsets.US_ASCII))
            .put(data);
    CRC32 checksum = new CRC32();
    checksum.update(chunk.array(), 4, data.length + 4);
    file.writeBytes(chunk.putInt((int) checksum.getValue()).array());
  }

  private static byte[] deflate(byte[] data) {
    Deflater deflater = new Deflater(3);
    deflater.setInput(data);
    deflater.finish();
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    byte[] buffer = new byte[1 << 16];
    while (!deflater.finished()) {
      packed.write(buffer, 0, deflater.deflate(buffer));
    }
    deflater.end();
    return packed.toByteArray();
  }

  /** Comparing the pixels with their neighbours as two arrays takes many at a time. */
  private static int runLength(int[] pixels, int from, int end) {
    if (from + 1 == end || pixels[from + 1] != pixels[from]) {
      return 1;
    }
    int differing = Arrays.mismatch(pixels, from, end - 1, pixels, from + 1, end);
    return differing < 0 ? end - from : differing + 1;
  }

  private static int bin(int rgb) {
    return ((rgb >> 9) & 0x7C00) | ((rgb >> 6) & 0x3E0) | ((rgb >> 3) & 0x1F);
  }

  private static int nearest(int rgb, int[] palette) {
    int best = 0;
    int least = Integer.MAX_VALUE;
    for (int k = 0; k < palette.length; k++) {
      int distance = 0;
      for (int shift = 0; shift < 24; shift += 8) {
        int difference = ((rgb >> shift) & 255) - ((palette[k] >> shift) & 255);
        distance += difference * difference;
      }
      if (distance < least) {
        least = distance;
        best = k;
      }
    }
    return best;
  }
}

package org.fracepi.view;

import java.awt.image.BufferedImage;
import java.awt.image.DataBufferByte;
import java.awt.image.DataBufferInt;
import java.awt.image.IndexColorModel;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/**
 * Encodes a chart with a palette of its 256 commonest colours: a third of the size, and quicker.
 */
final class Png {
  private static final int BINS = 1 << 15;

  private Png() {}

  static byte[] encode(BufferedImage image) {
    ImageWriter writer = ImageIO.getImageWritersByFormatName("png").next();
    ImageWriteParam quick = writer.getDefaultWriteParam();
    quick.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
    quick.setCompressionQuality(0.65f);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (var out = new MemoryCacheImageOutputStream(bytes)) {
      writer.setOutput(out);
      writer.write(null, new IIOImage(indexed(image), null, null), quick);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      writer.dispose();
    }
    return bytes.toByteArray();
  }

  private static BufferedImage indexed(BufferedImage image) {
    int[] pixels = ((DataBufferInt) image.getRaster().getDataBuffer()).getData();
    int[] counts = new int[BINS];
    int[] colours = new int[BINS];
    int[] longest = new int[BINS];
    for (int from = 0; from < pixels.length; ) {
      int length = runLength(pixels, from);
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
    var model =
        new IndexColorModel(
            8, 256, Arrays.copyOf(palette, 256), 0, false, -1, java.awt.image.DataBuffer.TYPE_BYTE);
    BufferedImage indexed =
        new BufferedImage(
            image.getWidth(), image.getHeight(), BufferedImage.TYPE_BYTE_INDEXED, model);
    byte[] indices = ((DataBufferByte) indexed.getRaster().getDataBuffer()).getData();
    for (int k = 0; k < pixels.length; k++) {
      indices[k] = indexOfBin[bin(pixels[k])];
    }
    return indexed;
  }

  private static int runLength(int[] pixels, int from) {
    int to = from + 1;
    while (to < pixels.length && pixels[to] == pixels[from]) {
      to++;
    }
    return to - from;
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

package org.fracepi.view;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;

/** Reads a chart's PNG as a person would: by its frame, and by the colour at a place in it. */
final class Pixels {
  /** The share of the frame that lies beyond each end of an axis. */
  private static final double MARGIN = 0.03;

  final BufferedImage image;

  Pixels(byte[] png) {
    try {
      image = ImageIO.read(new ByteArrayInputStream(png));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Pixels(BufferedImage image) {
    this.image = image;
  }

  Pixels(Figure figure) {
    this(figure.picture().png());
  }

  long count(Color colour) {
    return Arrays.stream(
            image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth()))
        .filter(pixel -> isClose(pixel, colour))
        .count();
  }

  /** Whether a one-panel chart has a colour within a CSS pixel of some shares of its two axes. */
  boolean has(Color colour, double across, double up) {
    int[] sides =
        frame(image.getWidth(), x -> isFrame(image.getRGB(x, 0, 1, image.getHeight(), null, 0, 1)));
    int[] ends =
        frame(
            image.getHeight(),
            y -> isFrame(image.getRGB(0, y, image.getWidth(), 1, null, 0, image.getWidth())));
    return Arrays.stream(
            image.getRGB(place(sides, across) - 2, place(ends, 1 - up) - 2, 5, 5, null, 0, 5))
        .anyMatch(pixel -> isClose(pixel, colour));
  }

  private static int place(int[] frame, double share) {
    return (int) Math.round(frame[0] + (frame[1] - frame[0]) * (MARGIN + (1 - 2 * MARGIN) * share));
  }

  private static int[] frame(int size, IntPredicate isFrame) {
    var lines = IntStream.range(0, size).filter(isFrame).summaryStatistics();
    return new int[] {lines.getMin(), lines.getMax()};
  }

  private static boolean isFrame(int[] line) {
    return Arrays.stream(line).filter(pixel -> isClose(pixel, Color.LIGHT_GRAY)).count()
        > line.length / 2;
  }

  /** The PNG's palette may move each channel by up to 7. */
  private static boolean isClose(int pixel, Color colour) {
    return IntStream.of(0, 8, 16)
        .allMatch(shift -> Math.abs((pixel >> shift & 255) - (colour.getRGB() >> shift & 255)) < 8);
  }
}

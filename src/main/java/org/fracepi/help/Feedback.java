package org.fracepi.help;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.fracepi.help.Exercise.Mistake;
import org.fracepi.support.Numbers;
import org.jspecify.annotations.Nullable;

/** What {@code check} says of an answer to an exercise. It never gives the right value away. */
public final class Feedback {
  /** Within this many tolerances, the method was probably right. */
  private static final double CLOSE = 5;

  private final boolean right;
  private final String message;

  private Feedback(boolean right, String message) {
    this.right = right;
    this.message = message;
  }

  /**
   * Returns the feedback on an answer. NaN stands for no answer yet.
   *
   * @throws IllegalArgumentException if there is no such exercise
   * @hidden
   */
  public static Feedback on(String number, @Nullable Object answer) {
    Exercise exercise = Exercise.numbered(number.strip());
    if (!(answer instanceof Number given)) {
      return new Feedback(false, "Not yet: " + notANumber(answer));
    }
    double value = given.doubleValue();
    if (Double.isNaN(value)) {
      return new Feedback(false, "No answer yet. Replace Double.NaN with your calculation.");
    }
    String shown = Numbers.format(value, 7);
    return exercise.isNear(value, exercise.right())
        ? new Feedback(true, "Right: " + shown + ".")
        : new Feedback(false, "Not yet: " + shown + " is not it. " + advice(exercise, value));
  }

  /** Returns whether the answer is right. */
  public boolean isRight() {
    return right;
  }

  @Override
  public String toString() {
    return message;
  }

  private static String advice(Exercise exercise, double value) {
    double right = exercise.right();
    List<Mistake> anywhere =
        List.of(
            new Mistake(-right, "Check the sign."),
            new Mistake(100 * right, "It is 100 times too large: give a share, not a percentage."),
            new Mistake(right / 100, "It is 100 times too small: is a percentage asked for?"),
            new Mistake(
                1 / right,
                "It is upside down: a rate is 1 over a time, and a ratio has two ways round."));
    return Stream.concat(exercise.mistakes().stream(), anywhere.stream())
        .filter(mistake -> exercise.isNear(value, mistake.value()))
        .map(Mistake::advice)
        .findFirst()
        .orElse(
            value == 0
                ? "If you divided whole numbers, Java dropped the remainder: write 1.0/7, not 1/7."
                : Math.abs(value - right) <= CLOSE * exercise.tolerance()
                    ? "It is close: keep more digits, and let the computer do the arithmetic."
                    : "Read the question again, or open the hint.");
  }

  private static String notANumber(@Nullable Object answer) {
    if (answer instanceof CharSequence) {
      return "the answer is text. Give a number, without quotes.";
    }
    if (answer != null
        && Arrays.stream(answer.getClass().getMethods())
            .anyMatch(m -> m.getName().equals("value") && m.getParameterCount() == 0)) {
      return "the answer is a whole result. Take its number, as with .value().";
    }
    return "the answer is %s. Give one number."
        .formatted(
            answer == null
                ? "null"
                : "of the kind " + answer.getClass().getSimpleName().toLowerCase(Locale.ROOT));
  }
}

package org.fracepi.help;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.fracepi.help.Exercise.Mistake;
import org.fracepi.help.Exercise.NamedModel;
import org.fracepi.model.Model;
import org.fracepi.support.Numbers;
import org.jspecify.annotations.Nullable;

/** What {@code check} says of an answer to an exercise. It never gives the right value away. */
public final class Feedback {
  private static final int MOST_CHANGES = 4;
  private static final String READ_AGAIN = "Read the question again, or open the hint.";

  private static volatile Function<String, Optional<Model>> variables = name -> Optional.empty();

  private final boolean right;
  private final String message;

  private Feedback(boolean right, String message) {
    this.right = right;
    this.message = message;
  }

  /**
   * Returns the feedback on an answer. NaN and an empty text stand for no answer yet.
   *
   * @throws IllegalArgumentException if there is no such exercise, or its key cannot be read
   * @hidden
   */
  public static Feedback on(String number, @Nullable Object answer) {
    return on(Key.find(number.strip(), Path.of("")), answer);
  }

  static Feedback on(Exercise exercise, @Nullable Object answer) {
    if (answer instanceof Number given && Double.isNaN(given.doubleValue())) {
      return new Feedback(
          false,
          "No answer yet. Replace Double.NaN (\"not a number\") with your calculation. If that"
              + " gives NaN, look in it for 0.0/0, or the root or logarithm of a negative number.");
    }
    if (!exercise.right().isNumber()) {
      return onFormula(exercise, answer);
    }
    if (!(answer instanceof Number given)) {
      return new Feedback(false, "Not yet: " + notANumber(answer));
    }
    double value = given.doubleValue();
    String shown = Numbers.format(value, 7);
    return exercise.isRight(value)
        ? new Feedback(true, "Right: " + shown + ".")
        : wrong(
            exercise,
            shown,
            usual(exercise, mistake -> exercise.isNear(value, mistake.value()))
                .orElseGet(() -> advice(exercise, value)));
  }

  /**
   * Lets a kernel say which model a notebook's variable holds.
   *
   * @hidden
   */
  public static void findModelsWith(Function<String, Optional<Model>> finder) {
    variables = finder;
  }

  /** Returns whether the answer is right. */
  public boolean isRight() {
    return right;
  }

  @Override
  public String toString() {
    return message;
  }

  private static Feedback onFormula(Exercise exercise, @Nullable Object answer) {
    if (answer == null || answer instanceof Number) {
      return new Feedback(
          false, "Not yet: a formula is asked for. Give it in quotes, as in \"a*b/(c + d)\".");
    }
    String text = answer.toString().strip();
    if (text.isEmpty()) {
      return new Feedback(false, "No answer yet. Write your formula between the quotes.");
    }
    TypedFormula given;
    try {
      given = TypedFormula.read(text);
    } catch (IllegalArgumentException e) {
      return new Feedback(false, "Not yet: the formula cannot be read. " + e.getMessage());
    }
    if (given.matches(exercise.right())) {
      return new Feedback(true, "Right: " + text + ".");
    }
    List<String> stray =
        given.formula().names().stream()
            .filter(name -> !exercise.right().formula().names().contains(name))
            .sorted()
            .toList();
    return wrong(
        exercise,
        text,
        usual(exercise, given::matches)
            .orElse(
                stray.isEmpty()
                    ? READ_AGAIN
                    : "Write it without " + String.join(", ", stray) + "."));
  }

  private static Optional<String> usual(Exercise exercise, Predicate<TypedFormula> isGiven) {
    return exercise.mistakes().stream()
        .filter(mistake -> isGiven.test(mistake.value()))
        .map(Mistake::advice)
        .findFirst();
  }

  /** With a changed model the method may be right, so no other advice would be sure. */
  private static Feedback wrong(Exercise exercise, String shown, String advice) {
    return new Feedback(
        false,
        "Not yet: "
            + shown
            + " is not it. "
            + exercise.setOn().flatMap(Feedback::changesTo).orElse(advice));
  }

  private static Optional<String> changesTo(NamedModel set) {
    return variables
        .apply(set.name())
        .map(now -> ModelChanges.between(set.model(), now))
        .filter(changes -> !changes.isEmpty())
        .map(
            changes ->
                "The model %s was changed: %s%s. Put it back, and run the cells from there again."
                    .formatted(
                        set.name(),
                        String.join("; ", changes.stream().limit(MOST_CHANGES).toList()),
                        changes.size() > MOST_CHANGES ? "; and more" : ""));
  }

  private static String advice(Exercise exercise, double value) {
    if (value == 0 || Double.isInfinite(value)) {
      return "If you divided whole numbers, Java dropped the remainder: write 1.0/7, not 1/7.";
    }
    if (isRounding(value, exercise.right().value())) {
      return "It is close: keep more digits.";
    }
    if (exercise.isRight(0)) {
      return READ_AGAIN;
    }
    if (exercise.isRight(-value)) {
      return "Check the sign.";
    }
    if (exercise.isRight(value / 100)) {
      return "It is 100 times too large: is a share asked for, and not a percentage?";
    }
    if (exercise.isRight(value * 100)) {
      return "It is 100 times too small: is a percentage asked for?";
    }
    return exercise.isRight(1 / value)
        ? "It is upside down: a rate is 1 over a time, and a ratio has two ways round."
        : READ_AGAIN;
  }

  /** Whether a value is the right one, rounded or cut off after its own last digit. */
  private static boolean isRounding(double value, double right) {
    BigDecimal given = BigDecimal.valueOf(value).stripTrailingZeros();
    return Double.isFinite(right)
        && Stream.of(RoundingMode.HALF_UP, RoundingMode.DOWN)
            .filter(mode -> mode == RoundingMode.HALF_UP || given.precision() > 1)
            .map(mode -> BigDecimal.valueOf(right).round(new MathContext(given.precision(), mode)))
            .anyMatch(rounded -> rounded.compareTo(given) == 0);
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

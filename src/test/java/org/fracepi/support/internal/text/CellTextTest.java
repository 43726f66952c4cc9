package org.fracepi.support.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CellTextTest {
  @Property(seed = "1", tries = 300)
  void numbersAsTheJdkWritesThemReadBack(
      @ForAll @LongRange(min = -1_000_000_000_000_000_000L, max = 1_000_000_000_000_000_000L)
          long digits,
      @ForAll @IntRange(max = 8) int decimals) {
    BigDecimal exact = BigDecimal.valueOf(digits, decimals);
    double expected = Double.parseDouble(exact.toString());
    String format = "%,." + decimals + "f";
    assertThat(NumberText.parse(String.format(Locale.US, format, exact), '.')).isEqualTo(expected);
    assertThat(NumberText.parse(String.format(Locale.GERMANY, format, exact), ','))
        .isEqualTo(expected);
    assertThat(NumberText.parse(String.format(Locale.FRANCE, format, exact), ','))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1,23",
        "1234,567",
        "0,123",
        "1,234,56",
        "1,234 567",
        "1d",
        "0x10",
        "-",
        ".",
        "e5",
        "1 2",
        "Infinity"
      })
  void malformedNumbersAreNotRead(String cell) {
    assertThat(NumberText.parse(cell, '.')).isNaN();
  }

  @Test
  void indianGroupsAreRead() {
    assertThat(NumberText.parse("1,23,45,678", '.')).isEqualTo(12_345_678);
  }

  @Property(seed = "1", tries = 200)
  void datesAsTheJdkWritesThemReadBack(@ForAll @IntRange(max = 30_000) int day) {
    LocalDate date = LocalDate.ofEpochDay(day);
    for (String form :
        List.of("uuuu-MM-dd", "d/M/uu", "dd.MM.uuuu", "d-MMM-uu", "EEEE, MMMM d, uuuu")) {
      String text = date.format(DateTimeFormatter.ofPattern(form, Locale.US));
      assertThat(DateText.parse(text).in(DateOrder.DAY_FIRST)).isEqualTo(date);
    }
  }
}

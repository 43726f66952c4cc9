package org.fracepi.course;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.r0;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fracepi.Kernel;
import org.fracepi.Lab;
import org.fracepi.SharedKernel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Changes the notebooks as a student does, and runs on.
 *
 * <p>A text that invites a change lists it in its cell's metadata, under "tries": either {@code
 * {"from": "0.2", "to": "0.5"}} for the nearest code that has those words, or {@code {"sliders":
 * {"beta": 0.1}}} for the last sliders above. Under "otherSide", a model's cell has the edit that
 * takes its R0 across 1. The system property "draw" draws the pictures too, and prints each result.
 */
@Timeout(900)
class TweaksIT {
  private static final Pattern SLIDERS = Pattern.compile("(?m)^(?:var (\\w+) = )?explore\\(");
  private static final Pattern NONSENSE = Pattern.compile("NaN|Infinity|get\\(i\\)");

  private static final String MOVED =
      """
      String moved(org.fracepi.view.Explorer explorer, Map<String, ?> settings) {
        settings.forEach((name, value) -> {
          var control = explorer.controls().stream()
              .filter(each -> each.name().replace(" ", "").equals(name.replace(" ", "")))
              .findFirst().orElseThrow(() -> new AssertionError(name + " is none of " + explorer));
          explorer.set(control, value instanceof Number n ? (Object) n.doubleValue() : value);
          if (value instanceof Number n
              && abs(explorer.settings().number(control.name()) - n.doubleValue()) > 1e-3 * abs(n.doubleValue())) {
            throw new AssertionError(name + " cannot reach " + value);
          }
        });
        return "" + explorer.frame(explorer.settings()).data().get("text/plain");
      }\
      """;

  private final List<String> sources = new ArrayList<>();
  private List<JsonObject> cells;
  private Kernel kernel;

  static List<Path> withTries() throws IOException {
    return having("tries");
  }

  static List<Path> withOtherSide() throws IOException {
    return having("otherSide");
  }

  private static List<Path> having(String key) throws IOException {
    Pattern wanted = Pattern.compile(System.getProperty("notebooks", ""));
    List<Path> found = new ArrayList<>();
    for (Path file : Lab.course()) {
      if (wanted.matcher(file.getFileName().toString()).find()
          && Lab.cells(file).stream().anyMatch(cell -> metadata(cell).has(key))) {
        found.add(file);
      }
    }
    return found;
  }

  @Test
  void everyTryAndEveryPaperSaysWhatToChange() throws IOException {
    for (Path file : Lab.course()) {
      List<JsonObject> all = Lab.cells(file);
      assertThat(all)
          .as(file.toString())
          .filteredOn(cell -> source(cell).contains("**Try") && !metadata(cell).has("tries"))
          .map(TweaksIT::source)
          .isEmpty();
      if (all.stream().anyMatch(cell -> source(cell).contains("## What the paper found"))) {
        assertThat(all).as(file.toString()).anyMatch(cell -> metadata(cell).has("otherSide"));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("withTries")
  void runsOnAfterEachTry(Path notebook) throws IOException {
    open(notebook);
    execute(MOVED);
    boolean runToTheEnd = sources.stream().anyMatch(source -> source.contains("claims()"));
    int next = 0;
    for (int k = 0; k < cells.size(); k++) {
      for (JsonObject trial : Lab.objects(metadata(cells.get(k)).get("tries"))) {
        next = run(next, k);
        if (trial.has("sliders")) {
          assertThat(move(trial.getAsJsonObject("sliders")))
              .as("%s", trial)
              .doesNotStartWith("Error");
        } else {
          int changed = nearest(k, trial.get("from").getAsString());
          sources.set(changed, edited(changed, trial));
          next = run(Math.min(changed, next), Math.max(changed + 1, k));
          runToTheEnd = true;
        }
      }
    }
    // A slider changes no variable, so the cells after it run as they do in NotebooksIT.
    if (runToTheEnd) {
      run(next, cells.size());
    }
  }

  @ParameterizedTest
  @MethodSource("withOtherSide")
  void runsOnTheOtherSideOfTheThreshold(Path notebook) throws IOException {
    open(notebook);
    int k = first(cell -> metadata(cell).has("otherSide"));
    String changed = edited(k, metadata(cells.get(k)).getAsJsonObject("otherSide"));
    assertThat(r0(model(changed)).value() > 1).isNotEqualTo(r0(model(sources.get(k))).value() > 1);
    sources.set(k, changed);
    run(0, cells.size());
  }

  @Test
  void anExerciseNoticesThatItsModelWasChanged() throws IOException {
    open(Lab.ROOT.resolve("notebooks/01_seir.ipynb"));
    String seir = sources.get(first(cell -> source(cell).startsWith("%%model")));
    String answer = "check(\"1.1\", r0(seir).threshold(\"kappa\"))";
    execute(seir.replace("beta2 = 4e-4", "beta2 = 2e-4"));
    assertThat(execute(answer)).contains("seir was changed: beta2 is 0.0002 instead of 0.0004");
    execute(seir);
    assertThat(execute(answer)).startsWith("Right");
    assertThat(execute("check(\"1.1\", 7)")).contains("Read the question again");
    execute("seir = seir.withOrder(0.8);");
    assertThat(execute("check(\"1.1\", 7)")).contains("order 0.8");
  }

  private void open(Path notebook) throws IOException {
    cells = Lab.cells(notebook);
    cells.forEach(cell -> sources.add(source(cell)));
    kernel = SharedKernel.clean();
  }

  /** Runs the code from one cell up to another, and returns the first that is still to be run. */
  private int run(int from, int end) {
    for (int k = from; k < end; k++) {
      String source = sources.get(k);
      if (!isCode(k) || source.contains("answer = Double.NaN")) {
        continue;
      }
      if (source.contains("claims()")) {
        assertThat(verdicts(execute(source))).isNotEmpty().isEqualTo(verdicts(storedResult(k)));
      } else if (SLIDERS.matcher(source).find()) {
        String own = SLIDERS.matcher(source).results().findFirst().orElseThrow().group(1);
        execute(
            own == null
                ? SLIDERS.matcher(source).replaceFirst("var underTest = explore(") + "\n;0"
                : source + "\n;var underTest = " + own + ";");
      } else {
        boolean draw =
            Boolean.getBoolean("draw") || source.startsWith("%%") || source.endsWith(";");
        String output = execute(draw ? source : source + "\n;0");
        assertThat(output).as(source).doesNotContainPattern(NONSENSE);
      }
    }
    return Math.max(from, end);
  }

  private String execute(String code) {
    Kernel.Reply reply = kernel.execute(code);
    assertThat(reply.error()).as(code).isEmpty();
    String output =
        reply.printed("stdout") + (reply.all("execute_result").isEmpty() ? "" : reply.text());
    if (Boolean.getBoolean("draw") && !code.startsWith("%%")) {
      System.out.println(
          code.lines().findFirst().orElse("") + "\n" + reply.printed("stderr") + output);
    }
    return output;
  }

  /** Moves the last sliders, and returns the text of what they then show. */
  private String move(JsonObject settings) {
    String pairs =
        settings.entrySet().stream()
            .map(each -> "\"" + each.getKey() + "\", " + each.getValue())
            .collect(Collectors.joining(", "));
    return execute("moved(underTest, Map.of(" + pairs + "))");
  }

  private int nearest(int text, String words) {
    return IntStream.concat(
            IntStream.iterate(text, k -> k >= 0, k -> k - 1), IntStream.range(text, cells.size()))
        .filter(k -> isCode(k) && source(cells.get(k)).contains(words))
        .findFirst()
        .orElseThrow(() -> new AssertionError("No code has " + words));
  }

  private String edited(int k, JsonObject edit) {
    String from = edit.get("from").getAsString();
    assertThat(source(cells.get(k))).contains(from);
    return source(cells.get(k)).replace(from, edit.get("to").getAsString());
  }

  private String storedResult(int k) {
    return Lab.objects(cells.get(k).get("outputs")).stream()
        .filter(output -> output.has("data"))
        .map(output -> Lab.text(output.getAsJsonObject("data").get("text/plain")))
        .reduce("", (earlier, last) -> last);
  }

  /** Each row's claim, printed value and verdict. Our last digits may differ between machines. */
  private static List<String> verdicts(String table) {
    return table
        .lines()
        .map(row -> row.split(" \\| "))
        .filter(row -> row.length > 3)
        .map(row -> String.join(" | ", row[0], row[1], row[3]))
        .toList();
  }

  private int first(Predicate<JsonObject> wanted) {
    return cells.indexOf(cells.stream().filter(wanted).findFirst().orElseThrow());
  }

  private boolean isCode(int k) {
    return cells.get(k).has("outputs");
  }

  private static String source(JsonObject cell) {
    return Lab.text(cell.get("source"));
  }

  private static JsonObject metadata(JsonObject cell) {
    return cell.getAsJsonObject("metadata");
  }
}

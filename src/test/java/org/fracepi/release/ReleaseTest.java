package org.fracepi.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.fracepi.FracEpi;
import org.fracepi.launcher.Launcher;
import org.fracepi.model.Model;
import org.fracepi.simulation.Trajectory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

/**
 * Holds the two promises: released programs keep working, and released model texts keep opening.
 */
class ReleaseTest {
  @Test
  void everyReleasedClassAndMemberIsStillThere() throws Exception {
    List<String> lost = new ArrayList<>();
    String name = "";
    Set<String> now = Set.of();
    for (String line : Released.lines("api.txt")) {
      if (!line.startsWith(" ")) {
        name = line;
        now = Surface.of(Class.forName(name, false, getClass().getClassLoader()));
      } else if (!now.contains(line.strip())) {
        lost.add(name + ":" + line);
      }
    }
    assertThat(name).isNotEmpty();
    assertThat(lost).isEmpty();
  }

  @Test
  void noNewClassMakesAnImportWithAStarAmbiguous() throws IOException {
    List<String> released =
        Released.lines("api.txt").stream().filter(line -> line.matches("[\\w.]+")).toList();
    Set<String> packages =
        released.stream()
            .map(name -> name.replaceFirst("\\.\\w+$", ""))
            .collect(Collectors.toSet());
    List<String> others = new ArrayList<>(packages);
    others.addAll(
        List.of(
            "java.lang java.io java.math java.net java.nio.file java.time java.util java.util.concurrent java.util.function java.util.prefs java.util.regex java.util.stream tech.tablesaw.api"
                .split(" ")));
    List<String> clashes = new ArrayList<>();
    for (JavaClass type :
        new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.fracepi")) {
      if (type.isTopLevelClass()
          && type.getModifiers().contains(JavaModifier.PUBLIC)
          && packages.contains(type.getPackageName())
          && !released.contains(type.getName())) {
        others.stream()
            .map(other -> other + "." + type.getSimpleName())
            .filter(other -> !other.equals(type.getName()) && isPublicClass(other))
            .forEach(other -> clashes.add(type.getName() + " and " + other));
      }
    }
    assertThat(clashes).isEmpty();
  }

  @Test
  void everyReleasedFlagIsStillThere() throws IOException {
    assertThat(Surface.of(new CommandLine(Launcher.class)))
        .containsAll(Released.lines("flags.txt"));
  }

  static List<Path> models() throws IOException {
    return Released.files(".model");
  }

  /** Beside each text lie its values, and its state at t = 10, as its release computed them. */
  @ParameterizedTest
  @MethodSource("models")
  void aReleasedModelTextKeepsItsMeaning(Path file) throws IOException {
    Model read = FracEpi.model(file);
    List<String> rows = Files.readAllLines(Path.of(file.toString().replace(".model", ".values")));
    List<Model> models = new ArrayList<>(List.of(read, FracEpi.model(read.toString())));
    String name = file.getFileName().toString().replace(".model", "");
    if (Released.lines("built-in.txt").contains(name)) {
      models.add(FracEpi.builtIn(name));
    }
    for (Model model : models) {
      Trajectory run = new Trajectory(model, 10, FracEpi.collocation(1e-11));
      assertThat(rows).hasSize(model.compartments().size() + model.parameters().size());
      for (String row : rows) {
        String[] cells = row.split(" ");
        double later = Double.parseDouble(cells[2]);
        assertThat(model.value(cells[0])).as(row).isEqualTo(Double.parseDouble(cells[1]));
        assertThat(run.at(cells[0], 10)).as(row).isCloseTo(later, within(1e-9 * Math.abs(later)));
      }
    }
  }

  @Test
  void everyReleasedExerciseStillTakesItsAnswer() throws IOException {
    List<String[]> keys = new ArrayList<>();
    for (Path file : Released.files(".txt")) {
      if (file.getParent().endsWith("exercises")) {
        Files.readAllLines(file).stream()
            .filter(line -> line.matches("\\S+: .*"))
            .forEach(line -> keys.add(line.split(":? ")));
      }
    }
    assertThat(keys)
        .hasSizeGreaterThan(40)
        .allMatch(key -> FracEpi.check(key[0], Double.parseDouble(key[1])).isRight());
  }

  private boolean isPublicClass(String name) {
    try {
      return !Surface.of(Class.forName(name, false, getClass().getClassLoader())).isEmpty();
    } catch (ClassNotFoundException absent) {
      return false;
    }
  }
}

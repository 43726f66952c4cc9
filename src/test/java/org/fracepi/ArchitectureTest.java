package org.fracepi;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  /** Each with its internal packages. The empty name is FracEpi's own package. */
  private static final List<String> ORDER =
      Stream.of(
              ".support",
              ".calculus",
              ".solver",
              ".expression",
              ".model",
              ".simulation",
              ".analysis",
              ".homotopy",
              ".data",
              ".fit",
              ".view",
              "",
              ".jupyter",
              ".launcher")
          .map(name -> "org.fracepi" + name + (name.isEmpty() ? "" : ".."))
          .toList();

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.fracepi");

  @Test
  void eachPackageImportsOnlyFromThoseBeforeIt() {
    noClasses().should().resideOutsideOfPackages(ORDER.toArray(String[]::new)).check(CLASSES);
    for (int i = 1; i < ORDER.size(); i++) {
      noClasses()
          .that()
          .resideInAnyPackage(ORDER.subList(0, i).toArray(String[]::new))
          .should()
          .dependOnClassesThat()
          .resideInAPackage(ORDER.get(i))
          .check(CLASSES);
    }
  }

  @Test
  void onlyTheJupyterPackageSeesAKernel() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.fracepi.jupyter..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.dflib..", "io.github.spencerpark..")
        .check(CLASSES);
  }
}

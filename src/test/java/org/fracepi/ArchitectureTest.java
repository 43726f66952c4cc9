package org.fracepi;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.WeakHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fracepi.model.Derivative;
import org.fracepi.model.Model;
import org.fracepi.solver.Collocation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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
              ".chance",
              ".control",
              ".data",
              ".fit",
              ".help",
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

  @Test
  void ordersAreReadFromTheDerivative() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.fracepi.model..")
        .should()
        .accessTargetWhere(onModel("order|hasOneOrder"))
        .check(CLASSES);
  }

  @Test
  void analysesAskForCaputoTheory() {
    noClasses()
        .that()
        .resideInAnyPackage("org.fracepi.analysis..", "org.fracepi.homotopy..")
        .and()
        // These three hold for every derivative, by its integral equation.
        .haveNameNotMatching(".*\\.(StabilityCriterion|Existence|InvariantRegion)")
        .should()
        .accessTargetWhere(onModel("derivative"))
        .because("Model.caputo refuses a derivative for which the theory does not hold")
        .check(CLASSES);
  }

  /** To ask whether it is the default, Caputo's, stays allowed. */
  @Test
  void aDerivativeOwnsAllThatDiffersByItsKind() {
    noClasses()
        .that()
        .doNotBelongToAnyOf(Derivative.class)
        .should()
        .accessTargetWhere(
            DescribedPredicate.describe(
                "a kind of derivative",
                access ->
                    access.getTargetOwner().isEquivalentTo(Derivative.Kind.class)
                        && access.getName().matches("ordinal|(?!CAPUTO$)[A-Z_]+")))
        .check(CLASSES);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "fit.internal: series likelihood search profile rival forecast",
        "solver.internal: linear collocation adams",
        "view.internal: chart page diagram results"
      })
  void eachRoomImportsOnlyFromThoseBeforeIt(String line) {
    String[] words = line.split(":? ");
    for (int early = 1; early < words.length; early++) {
      for (int late = early + 1; late < words.length; late++) {
        noClasses()
            .that()
            .resideInAPackage("org.fracepi.%s.%s..".formatted(words[0], words[early]))
            .should()
            .dependOnClassesThat()
            .resideInAPackage("org.fracepi.%s.%s..".formatted(words[0], words[late]))
            .check(CLASSES);
      }
    }
  }

  @Test
  void onlyTheStructureMultipliesRatesOut() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.fracepi.model.internal.structure..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            ".*\\.structure\\.(TermAlgebra|EffectMatrix|NormalForm|infection\\.InfectionRule)")
        .check(CLASSES);
    noClasses()
        .that()
        .resideInAnyPackage("..model.internal.structure..", "..expression.internal.algebra..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("java.util.regex")
        .because("structure is read from the terms, not from printed text")
        .check(CLASSES);
  }

  @Test
  void noValueHangsOnAGlobalIdentityMap() {
    noClasses().should().dependOnClassesThat().belongToAnyOf(WeakHashMap.class).check(CLASSES);
  }

  @Test
  void noPackageIsAFlatHeap() {
    assertThat(
            CLASSES.stream()
                .filter(JavaClass::isTopLevelClass)
                .collect(Collectors.groupingBy(JavaClass::getPackageName, Collectors.counting())))
        .allSatisfy((name, count) -> assertThat(count).as(name).isLessThan(36));
  }

  @Test
  void onePlaceChoosesTheSolver() {
    noClasses()
        .that()
        .resideOutsideOfPackages("org.fracepi.solver..", "org.fracepi")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(Collocation.class)
        .check(CLASSES);
  }

  @Test
  void everyPackageSaysWhatItIsFor() {
    assertThat(CLASSES.stream().map(JavaClass::getPackageName).distinct())
        .allSatisfy(
            name ->
                assertThat(Path.of("src/main/java", name.replace('.', '/'), "package-info.java"))
                    .content(StandardCharsets.UTF_8)
                    .startsWith("/**"));
  }

  private static DescribedPredicate<JavaAccess<?>> onModel(String methods) {
    return DescribedPredicate.describe(
        "Model." + methods,
        access ->
            access.getTargetOwner().isEquivalentTo(Model.class)
                && access.getName().matches(methods));
  }
}

package org.fracepi.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.prcc;
import static org.fracepi.FracEpi.r0;
import static org.fracepi.FracEpi.sensitivity;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.fracepi.model.Model;
import org.fracepi.model.Range;
import org.junit.jupiter.api.Test;

class GroupedR0Test {
  private static final Model AGES =
      model(
          """
          groups child, adult, elder
          compartments S[a] = N[a] - I[a], I[a] = [10, 0, 0], R[a] = 0
          infected I
          parameters N[a] = [2000, 6000, 2000], q = 0.04, gamma[a] = [0.2, 0.25, 0.1]
          parameters C[a, b] = [[8, 6, 1], [2, 7, 1], [1, 3, 2]]
          S[a] -> I[a] : q*S[a]*sum(b, C[a, b]*I[b]/N[b])
          I[a] -> R[a] : gamma[a]*I[a]
          """);
  private static final Model ENDEMIC = model(AGES + "\nR[a] -> S[a] : 0.01*R[a]");

  @Test
  void theMatrixIsTheTextbooksEvenForAGroupWithNoSusceptibles() {
    for (Model model : List.of(AGES, AGES.with("S[child]", 0))) {
      double[][] matrix = r0(model).nextGenerationMatrix();
      for (int a = 0; a < 3; a++) {
        for (int b = 0; b < 3; b++) {
          double exact =
              0.04
                  * model.vector("S")[a]
                  * model.matrix("C")[a][b]
                  / (model.vector("N")[b] * model.vector("gamma")[b]);
          assertThat(matrix[a][b]).isCloseTo(exact, within(1e-13));
        }
      }
      assertThat(radius(matrix)).isCloseTo(r0(model).value(), within(1e-12));
    }
  }

  @Test
  void sharesAreElasticitiesAndTheLeadingEigenvector() {
    ReproductionNumber r0 = r0(AGES);
    assertThat(r0.kindsOfCase()).containsExactly("child", "adult", "elder");
    double[] cases = AGES.groups().stream().mapToDouble(r0::shareOfCases).toArray();
    assertThat(new Array2DRowRealMatrix(r0.nextGenerationMatrix()).operate(cases))
        .containsExactly(Arrays.stream(cases).map(x -> x * r0.value()).toArray(), within(1e-12));
    assertThat(Arrays.stream(cases).sum()).isCloseTo(1, within(1e-12));
    for (String group : AGES.groups()) {
      assertThat(r0.share(group))
          .isCloseTo(-byDifferences(AGES, "gamma[" + group + "]"), within(1e-8));
    }
    assertThatThrownBy(() -> r0.share("chld")).hasMessageContaining("child");
    Model apart =
        model(
            "groups 2; compartments S[a] = 1, I[a] = 0; infected I; S[a] -> I[a] : S[a]*I[a]; I[a]"
                + " -> : I[a]");
    assertThatThrownBy(() -> r0(apart).share("1")).hasMessageContaining("tie");
  }

  @Test
  void severalKindsOfCaseInAGroupAndVectorsWithoutOneKeepR0() {
    ReproductionNumber r0 =
        r0(
            model(
                """
                groups town, village
                compartments S[a] = [900, 300], I[a] = 1, A[a] = 0, M = 5000, W = 0
                infected I, A, W; parameters p[a] = [0.3, 0.6], b[a] = [1e-4, 4e-4]
                let force[a] = b[a]*W + 1e-4*A[a]
                S[a] -> I[a] : p[a]*force[a]*S[a]; S[a] -> A[a] : (1 - p[a])*force[a]*S[a]
                I[a] -> : 0.2*I[a]; A[a] -> : 0.05*A[a]
                M -> W : M*sum(a, b[a]*(I[a] + 0.1*A[a])); W -> M : 0.1*W
                """));
    assertThat(r0.kindsOfCase()).containsExactly("town", "village", "W");
    assertThat(radius(r0.nextGenerationMatrix())).isCloseTo(r0.value(), within(1e-11));
    assertThat(r0.kindsOfCase().stream().mapToDouble(r0::share).sum()).isCloseTo(1, within(1e-12));
  }

  @Test
  void indicesOfEntriesAndOfWholeArraysMatchDifferences() {
    for (Model model : List.of(AGES, ENDEMIC)) {
      Sensitivity indices = sensitivity(model);
      for (String name : List.of("C", "N", "gamma", "C[child,adult]", "N[elder]", "I", "S", "q")) {
        assertThat(indices.index(name))
            .as(name)
            .isCloseTo(byDifferences(model, name), within(1e-8));
      }
      assertThat(indices.table().stringColumn(0)).containsExactlyInAnyOrder("N", "q", "gamma", "C");
      assertThat(indices.table("C").rowCount()).isEqualTo(9);
      indices
          .table("C")
          .forEach(
              row ->
                  assertThat(row.getDouble("index"))
                      .isCloseTo(byDifferences(model, row.getString(0)), within(1e-8)));
    }
  }

  @Test
  void aWholeArrayIsVariedByAFactor() {
    double r0 = r0(ENDEMIC).value();
    assertThat(r0(ENDEMIC).threshold("C")).isCloseTo(1 / r0, within(1e-9));
    assertThat(new R0Map(ENDEMIC, "C", new Range(0, 2), "gamma", new Range(1, 3)).at(10, 20))
        .isCloseTo(r0 / 4, within(1e-12));
    Prcc prcc = prcc(ENDEMIC, 60, 1);
    assertThat(prcc.coefficient("C")).isGreaterThan(0.9);
    assertThat(prcc.coefficient("gamma")).isLessThan(-0.9);
    assertThat(prcc.table().stringColumn("range")).contains("× " + new Range(0.8, 1.2));
    Bifurcation bifurcation = new Bifurcation(ENDEMIC, "C", 0.1, 1, "I");
    assertThat(bifurcation.points()).hasSize(1);
    assertThat(bifurcation.points().get(0)).isCloseTo(1 / r0, within(1e-5));
    assertThat(bifurcation.toString()).contains("factor on C");
  }

  @Test
  void aSingleEntryIsVariedByItsValue() {
    Model mild = AGES.with("q", 0.015).with("C[child, child]", 30);
    double critical = r0(mild).threshold("C[child, child]");
    assertThat(r0(mild.with("C[child, child]", critical)).value()).isCloseTo(1, within(1e-9));
    assertThat(prcc(AGES, 40, 1, "C[child,child]", "q").coefficient("C[child, child]"))
        .isPositive();
    assertThatThrownBy(
            () -> new R0Map(AGES, "C[child, child]", new Range(0, 2), "C", new Range(1, 3)))
        .hasMessageContaining("part of the other");
  }

  private static double byDifferences(Model model, String name) {
    double h = 1e-5;
    return Math.log(r0(model.scaled(name, 1 + h)).value() / r0(model.scaled(name, 1 - h)).value())
        / (2 * h);
  }

  private static double radius(double[][] matrix) {
    return Arrays.stream(
            new EigenDecomposition(new Array2DRowRealMatrix(matrix)).getRealEigenvalues())
        .max()
        .orElseThrow();
  }
}

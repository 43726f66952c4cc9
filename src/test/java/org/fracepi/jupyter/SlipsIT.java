package org.fracepi.jupyter;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Map;
import org.fracepi.Kernel;
import org.fracepi.SharedKernel;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What students type. In a cell, ~ stands for a line break. */
class SlipsIT {
  private static Kernel kernel;

  @BeforeAll
  static void start() throws IOException {
    kernel = SharedKernel.withSir();
    run("var run = simulate(m, 9); int people = 1000; int week = 7; var cases = run.table();");
    run("double I = 3;");
  }

  private static Kernel.Reply run(String cell) {
    return kernel.execute(cell.replace('~', '\n'));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          m.with("gamma", 1/7) | 1/7 is 0, | Write 1.0/7.
          m.with("gamma", 1/week) | 1/week is 0, | Write 1.0/week.
          Model copy = m.with("beta", 0.5 * (people/week)); | people/week is 142, | (double) people/week
          var mu = 1/(70*365); | is 0, | 1.0/(70*365)
          var half = 5/2;~m.with("beta", half) | half is a whole number: 5/2 is 2 | 5.0/2
          for (int k = 0; k < 2; k++) { sweep(m, 1, "beta", 0.1, k/10); } | k/10 loses | k/10.0
          double third(int k) { return k/3; } | k/3 loses | k/3.0
          DoubleUnaryOperator root = x -> pow(x, 1/2); | 1/2 is 0 | 1.0/2
          double[] rates = {0.5, 1/4}; | 1/4 is 0 | 1.0/4
          m.with("S", 10^6) | 10^6 is 12, | Write 1e6.
          10^-4 | 10^-4 is -10, | Write 1e-4.
          m.with("S", 3*10^6) | 10^6 is not a power | Write 1e6.
          int area = week^2; | week^2 is 5, | Write (int) pow(week, 2).
          m.with("beta", 0.9);~r0(m) | leaves m as it was | m = m.with("beta", 0.9);
          m.scaled("beta", 2).withOrder(0.8); | leaves m as it was | m = m.scaled("beta", 2).withOrder(0.8);
          var figure = plot(run); figure.title("a"); 1 | leaves figure | figure = figure.title("a");
          cases.sortDescendingOn("I"); 1 | leaves cases | cases = cases.sortDescendingOn("I");
          100000*100000 | is 1410065408 and not 10000000000, because whole numbers overflow | double: write 100000.0*100000.
          int N = 1400000000; 2*N | 2 * 1400000000 gave -1494967296, because whole numbers overflow | as double
          { long all = 1; for (int day = 0; day < 99; day++) all *= 2; } | overflow | as double
          (int) pow(people, 4) | became 2147483647 | as double
          m.with("S", 010) | 010 is 8, | Write 10.
          new double[] {1, 10,000} | 10,000 starts a new number | Write 10000.
          new double[] {0,1, 0,2, 0,3} | starts a new number | Write 0.1, 0.2, 0.3.
          print("day %.0f", 3.0) | as it is | printf("day %.0f", 3.0)
          for (double d : new double[] {1}); | repeats nothing | Remove it.
          "data\\new.csv" | other character | Write "data/new.csv".
          var ill = 10; for (int k = 0; k < 5; k++) ill += 0.2*ill; | drops the fraction | double ill = 10;
          check("P.1", 7/2) | 7/2 is 3, | Write 7.0/2.
          for (int k = 0; k < 2; k++) simulate(m, 5).peak("I").value(); | ended at t = 5 while I still rose | longer
          for (int k = 0; k < 2; k++) plot(run); | not seen | Write display(plot(run));
          diagram(m);~1 | not seen | Write display(diagram(m));
          """)
  void aSlipRunsWithOneWarning(String cell, String what, String offer) {
    Kernel.Reply reply = run(cell);
    assertThat(reply.error()).isEmpty();
    assertThat(reply.printed("stderr"))
        .startsWith("Warning: ")
        .contains(what, offer)
        .hasLineCount(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "int middle = 7/2; var row = middle/10; int[] all = new int[9/2]; all[middle/2] + 7/2",
        "m.with(\"S\", people/2).with(\"I\", 100/4).with(\"gamma\", 1.0/7).with(\"beta\", 1/(week +"
            + " 0.5))",
        "simulate(m, people/week*week/100.0); floor(people/3); String text = \"n\" + people/3;"
            + " (double) (people/3 % 10)",
        "int mask = 5 ^ 3; int hash = mask ^ (mask >>> 16); mask ^= 2; (mask ^ 1) + (0xF^2) +"
            + " (mask^hash) + (true^false ? 1 : 0)",
        "// m.with(\"gamma\", 1/7);~/* 10^6 */ \"1/7 10^6\" + m.with(\"gamma\","
            + " \"1/7\").value(\"gamma\")",
        "var list = new ArrayList<Integer>(); list.remove((Object) 1); var built = new"
            + " StringBuilder(); built.append(1); cases.setName(\"a\"); r0(m); 1",
        "m.with(\"beta\", 0.9)",
        "int rest = people~%week;",
        "{ int hash = 7; for (char c : \"a long text\".toCharArray()) hash = 31*hash + c; }",
        "{ int n = 07 + 0; n += 2.0; n += pow(2, n); n -= floor(n/2.5); n /= 2;"
            + " print(100000L*100000, 1e5*100000, -2147483647 - 1, \"I:\\t\", run.peak(\"I\")); }",
        "prcc(m, 20, 1, \"peak\", each -> simulate(each, 1).peak(\"I\").value(),"
            + " \"beta\").toString()",
        "{ double a = 0.5; while (a < 0.99) a += 0.05; assert a > 1 && m.withOrder(a).order() == 1;"
            + " }"
      })
  void ordinaryCodeRaisesNoAlarm(String cell) {
    Kernel.Reply reply = run(cell);
    assertThat(reply.error() + reply.printed("stderr")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          fresh = builtIn("sir") | var fresh = builtIn("sir")
          builtIn('sir') | builtIn("sir")
          1 + 1;~other = builtIn(“sir”); // mine~2 | var other = builtIn("sir"); // mine
          run.at('I', 5) | run.at("I", 5)
          string name = "a"; | String name = "a";
          var m = m.with("beta", 0.3); | m = m.with("beta", 0.3);
          R0(m) | r0(m)
          simlate(m, 9) | simulate(m, 9)
          m.withorder(0.8) | m.withOrder(0.8)
          m.simulate(9) | simulate(m, 9)
          peak(run, "I") | run.peak("I")
          run.table | run.table()
          m.with(beta, 0.9) | m.with("beta", 0.9)
          simulate(m, days=9) | simulate(m, 9)
          2**3 | pow(2, 3)
          var power = 3 * 0.5^2; | var power = 3 * pow(0.5, 2);
          var f = t -> t * t; | DoubleUnaryOperator f = t -> t * t;
          var g = x -> r0(x).value(); | ToDoubleFunction<Model> g = x -> r0(x).value();
          var numbers = [1, 2]; | var numbers = new double[] {1, 2};
          plot(m) | plot(simulate(m, 300))
          simulate(m) | simulate(m, 300)
          simulate("sir", 9) | simulate(builtIn("sir"), 9)
          r0(m) > 1 | r0(m).value() > 1
          int rate = 0.5; | var rate = 0.5;
          var one = 1~var two = 2 | var one = 1;
          plot(simulate(m, 9) | plot(simulate(m, 9))
          1 + 1 # two | 1 + 1 // two
          sick = 10; | double sick = 10;
          m.with("beta", 0,5) | m.with("beta", 0.5)
          m.with("S", 10,000) | m.with("S", 10000)
          double tiny = 0,08; | double tiny = 0.08;
          m.with("S", 8000000000) | m.with("S", 8000000000.0)
          Path.of("C:\\Users\\ann\\cases.csv") | Path.of("C:/Users/ann/cases.csv")
          Path.of("C:\\users") | Path.of("C:/users")
          for a in [1, 0.9]: | for (double a : new double[] {1, 0.9}) { print(a); }
          for k in range(3):~  print(2*k) | for (int k = 0; k < 3; k++) { print(2*k); }
          m.beta = 0.3 | m = m.with("beta", 0.3)
          m.beta | m.value("beta")
          run.I | run.at("I", run.end())
          run.I(5) | run.at("I", 5)
          run.peak(I) | run.peak("I")
          run.at(I, 5) | run.at("I", 5)
          run.at(5, "I") | run.at("I", 5)
          run.peak("S").value | run.peak("S").value()
          help simulate | help("simulate");
          print run | print(run);
          100*e^(-0.1*week) | 100*exp(-0.1*week)
          double top = run.peak("S"); | double top = run.peak("S").value();
          top = r0(m); | top = r0(m).value();
          m.with("S", 9, "I", 1) | m.with("S", 9).with("I", 1)
          print("%.1f" % 2.5) | printf("%.1f", 2.5)
          double my rate = 3; | double my_rate = 3;
          0.5 x 7 | 0.5 * 7
          2 week | 2*week
          t => 2*t | DoubleUnaryOperator function = t -> 2*t;
          for (double d : {0, 4}) print(d); | for (double d : new double[] {0, 4}) print(d);
          for (int k = 0; k < 2; k++) { print(k); | for (int k = 0; k < 2; k++) { print(k); }
          check(P.1, 3.5) | check("P.1", 3.5)
          round(69.7, 1) | round(69.7 * 10.0) / 10.0
          sqrt(4)) | sqrt(4)
          var line = chart("t", "y").line("y", 2*t, 0, 1); | var line = chart("t", "y").line("y", t -> 2*t, 0, 1);
          """)
  void aCompileErrorIsOneSentenceWithALineThatWorks(String cell, String corrected) {
    assertThat(run(cell).error()).endsWith(", so write: " + corrected).hasLineCount(1);
    assertThat(run(corrected).error()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          simulate(unknown, 9) | run the cell that declares it
          prcc(m) | prcc(m, samples, seed
          e^(-0.1*t) | write: exp(-0.1*t)
          run["R"] | run.at("R", t)
          S -> I : beta*S*I | %%model m
          pow(2) | takes two numbers
          double blank = ; | cannot read this line from ";" on
          run.R | run.at("R", t)
          for a in orders: | sweep
          for (double d : {0, 4}) | new double[] {0, 4}
          week = week + 0.5; | double week = 7;
          double one = 1, I = 2*I; | write: I = 2*I;
          double unset = 2*unset; | has no value yet
          %%writefile a.txt~b | A cell may start with %%model, %%time
          %%file a.txt~b | Files.writeString
          %matplotlib inline | no magic %matplotlib
          printf("day %.0f%n", 3) | Write %d
          printf("%d", 3.5) | Write %.1f
          printf("%.0f% ill", 30.0) | write %%
          printf("%.0f% of all", 30.0) | write %%
          printf("%.1f", run.peak("I")) | .value()
          compartments S = 1~S -> : S | %%model m
          // Mine~~%%model bad~compartments S = 1~S -> : mu*S | line 5, column 8
          %%model open~compartments S = 9, I = 1, R = 0~parameters beta = 1~S -> I : beta*S*I/N~I -> R : I | let N = S + I + R
          """)
  void otherErrorsSayWhatToDo(String cell, String advice) {
    assertThat(run(cell).error()).contains(advice).hasSizeLessThan(400);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          sqrt(4) + exp(0) + pow(2, 3) | 11.0
          round(1e4 * mittagLeffler(0.5, -1)) | 4276
          model(m + "R -> S : 0.02*R").flows().size() | 3
          help("printf").toString().contains("%.2f") | true
          import static org.fracepi.FracEpi.*; import java.util.*; "" + Path.of("a") + BigInteger.ONE | a1
          new double[] {1, 2.5} | [1.0, 2.5]
          new long[][] {{1}, {2, 3}} | [[1], [2, 3]]
          Flow first = m.flows().get(0); first == m.flows().get(0) | true
          \"""~%s a~b = %d\""".replace("\\n", "/") | %s a/b = %d
          """)
  void theseWork(String cell, String result) {
    assertThat(run(cell).text()).isEqualTo(result);
  }

  @Test
  void aDeclarationThatFailsOrReadsItselfLosesNothing() {
    run("double rate = 0.3; var kept = builtIn(\"sir\"); double hypot = 1;");
    assertThat(run("double rate = 2*rate;").error()).endsWith("write: rate = 2*rate;");
    assertThat(run("Model kept = kept.withOrder(0.5);").error()).contains("kept = kept.withOrder");
    assertThat(run("var kept = builtIn(\"sirr\");").error()).contains("sirr");
    assertThat(run("double rate = kept.value(\"bta\");").error()).contains("bta");
    assertThat(run("rate + kept.value(\"S\")").text()).isEqualTo("990.3");
    assertThat(run("double hypot = hypot(3, 4); hypot").text()).isEqualTo("5.0");
  }

  @Test
  void tabInAModelOffersItsNamesAndTheLanguage() {
    assertThat(completions("%%model a\nparameters bed = 1 \"best\"\nS -> I : be"))
        .isEqualTo("[\"bed\",\"beta\"]");
    assertThat(completions("%%model a\ncomp")).isEqualTo("[\"compartments\"]");
  }

  private static String completions(String cell) {
    Map<String, ?> request = Map.of("code", cell, "cursor_pos", cell.length());
    return kernel.ask("complete_request", request).content().get("matches").toString();
  }

  @Test
  void printingAndMagicsWork() {
    assertThat(run("print(1, \"a\"); print(new double[] {2}); print(null);").printed("stdout"))
        .isEqualTo("1 a\n[2.0]\nnull\n");
    assertThat(run("~// Decay~# mine~%%model late~compartments X = 1~X -> : X").data().keySet())
        .contains("text/latex");
    assertThat(run("%%time~1 + 1").error() + run("%time 1 + 1").error()).isEmpty();
  }
}

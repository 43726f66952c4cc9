package org.fracepi.jupyter;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.Gson;
import com.microsoft.playwright.APIResponse;
import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.RequestOptions;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.fracepi.FracEpi;
import org.fracepi.Lab;
import org.fracepi.view.Control;
import org.fracepi.view.Rendering;
import org.fracepi.view.Views;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Uses JupyterLab, started by the launcher, in Chromium. Screenshots go to target/screenshots. */
class BrowserIT {
  private static final String TOKEN = UUID.randomUUID().toString();
  private static final Path FOLDER = Lab.ROOT.resolve("target/browser-" + TOKEN.substring(0, 8));
  private static final List<String> ELSEWHERE = new ArrayList<>();

  private static Process server;
  private static Playwright playwright;
  private static Page page;
  private static String address;
  private static int port;

  @BeforeAll
  static void start() throws IOException {
    Optional<Path> chromium =
        Stream.concat(
                Stream.ofNullable(System.getenv("FRACEPI_BROWSER")).map(Path::of),
                Stream.of(System.getenv("PATH").split(File.pathSeparator))
                    .flatMap(
                        folder ->
                            Stream.of("chromium", "chromium-browser", "google-chrome")
                                .map(name -> Path.of(folder, name))))
            .filter(Files::isExecutable)
            .findFirst();
    assertTrue(
        chromium.isPresent() || System.getenv("CI") == null,
        "CI needs Chromium on the PATH, or FRACEPI_BROWSER");
    if (chromium.isEmpty()) {
      return;
    }
    Lab.kernelFolder();
    // A run must not start with the theme or the open tabs of the one before.
    Lab.run(Lab.command("rm", "-rf", Lab.HOME.resolve("jupyter/config/lab"))).succeeded();
    port = Lab.freePort();
    address = "http://127.0.0.1:" + port;
    startServer();
    playwright =
        Playwright.create(
            new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
    Browser browser =
        playwright
            .chromium()
            .launch(new BrowserType.LaunchOptions().setExecutablePath(chromium.get()));
    page =
        browser.newPage(
            new Browser.NewPageOptions().setViewportSize(1100, 1700).setLocale("en-US"));
    int patience = Integer.getInteger("browser.wait", 60_000);
    page.setDefaultTimeout(patience);
    PlaywrightAssertions.setDefaultAssertionTimeout(patience);
    page.onDialog(dialog -> dialog.accept());
    page.route(
        url -> url.startsWith("http") && !url.startsWith(address),
        route -> {
          ELSEWHERE.add(route.request().url());
          route.abort();
        });
    page.waitForCondition(() -> isListening(port));
  }

  private static void startServer() throws IOException {
    ProcessBuilder lab =
        Lab.jar("--no-browser", "--port", port, "--notebooks", Files.createDirectories(FOLDER))
            .redirectOutput(FOLDER.resolve("lab.log").toFile());
    lab.environment()
        .putAll(
            Map.of(
                "JUPYTER_TOKEN",
                TOKEN,
                "JUPYTER_CONFIG_DIR",
                FOLDER.resolve(".config").toString(),
                "JUPYTER_DATA_DIR",
                FOLDER.resolve(".data").toString()));
    server = Lab.start(Lab.shortLived(lab));
  }

  private static void stopServer() {
    server.destroy();
    Lab.endsWithin(server, Duration.ofMinutes(1));
    Lab.kill(server);
  }

  @BeforeEach
  void needsABrowser() {
    assumeTrue(page != null, "Chromium is not on the PATH, and FRACEPI_BROWSER is not set");
  }

  @AfterEach
  void keepTheLastView(org.junit.jupiter.api.TestInfo test) {
    if (page != null) {
      screenshot(test.getTestMethod().orElseThrow().getName());
    }
  }

  @AfterAll
  static void stop() {
    if (playwright != null) {
      playwright.close();
    }
    if (server != null) {
      stopServer();
    }
  }

  @Test
  void aStudentRunsMovesReloadsAndInterrupts() throws IOException {
    Lab.notebook(
        FOLDER.resolve("tour.ipynb"),
        "var seir = builtIn(\"seir\").withOrder(0.9);\nr0(seir)",
        "diagram(seir)",
        "explore(seir, \"beta2\", \"kappa\")",
        "plot(simulate(seir, 300)).together()",
        "");
    open("tour.ipynb");
    menu("Run", "Run All Cells");
    assertThat(output(0).locator("mjx-container mjx-mfrac").first()).isVisible();
    assertThat(output(1).locator("img")).isVisible();
    assertThat(output(3).locator("img")).hasAttribute("width", "640");
    assertThat(output(2)).containsText("R₀ = 2.949");
    moveToEnd(1, "R₀ = 26.03");
    screenshot("light");

    save();
    page.reload();
    assertThat(output(2)).containsText("R₀ = 26.03");
    moveToEnd(2, "R₀ = 3.401");
    page.getByText("Reset").click();
    assertThat(output(2)).containsText("R₀ = 2.949");
    assertThat(output(2).locator(".widget-readout").nth(1)).hasText("4e-4");

    type(4, "while (true) simulate(seir, 300);");
    assertThat(page.locator(".jp-Notebook-ExecutionIndicator")).hasAttribute("data-status", "busy");
    page.waitForTimeout(2000);
    menu("Kernel", "Interrupt Kernel");
    assertThat(output(4)).hasText("Interrupted.");
    type(5, "6 * 7");
    assertThat(output(5)).hasText("42");

    menu("Settings", "Theme", "JupyterLab Dark");
    assertThat(page.locator("body")).hasAttribute("data-jp-theme-light", "false");
    assertThat(page.locator("#jupyterlab-splash")).hasCount(0);
    output(0).scrollIntoViewIfNeeded();
    screenshot("dark");

    // A new kernel knows nothing of the saved widget.
    save();
    menu("Kernel", "Shut Down Kernel");
    assertThat(page.locator(".jp-Toolbar-kernelName")).hasText("No Kernel");
    page.reload();
    assertThat(output(2)).containsText("Run this cell in the fracepi kernel");
    assertThat(output(2).locator("img")).isVisible();
    assertThat(page.getByText("Error displaying widget")).hasCount(0);
    assertEquals(List.of(), ELSEWHERE);
  }

  @Test
  @Tag("thorough")
  void aLecturersControlsWorkAndTinyValuesKeepTheirDigits() throws IOException {
    Lab.notebook(
        FOLDER.resolve("own.ipynb"),
        "explore(now -> now.choice(\"show\") + now.isChecked(\"tick\"), dropdown(\"show\", \"one\","
            + " \"<b>two\"), checkbox(\"tick\", false))",
        "explore(builtIn(\"seqir\"))");
    open("own.ipynb");
    menu("Run", "Run All Cells");
    output(0).locator("select").selectOption("<b>two");
    output(0).locator("input").check();
    assertThat(output(0).locator("pre")).hasText("<b>twotrue");
    assertThat(output(1)).containsText("R₀ = 2.433");
    assertThat(output(1).locator(".widget-readout").nth(1)).hasText("4.101e-8");
    assertThat(output(1).locator(".widget-readout").nth(3)).hasText("0.3654");
    output(1).locator(".noUi-handle").nth(1).press("Home");
    assertThat(output(1)).containsText("R₀ = 1.246");
    screenshot("own");
  }

  @Test
  void savedSlidersReopenOnTheirLastPictureWithOrWithoutAKernel() throws IOException {
    Path notebook =
        Lab.notebook(
            FOLDER.resolve("saved.ipynb"),
            "explore(builtIn(\"seir\").withOrder(0.9), \"beta2\", \"kappa\")",
            "explore(now -> now, slider(\"η_w\", 0.1, 0.001, 1), slider(\"x\", 0, -1, 1),"
                + " slider(\"cases\", 1, 1, 100).whole())");
    open("saved.ipynb");
    menu("Run", "Run All Cells");
    List<String> typed = List.of("0.03", "0.12345", "21");
    for (int k = 0; k < typed.size(); k++) {
      output(1).locator(".widget-readout").nth(k).fill(typed.get(k));
      output(1).locator(".widget-readout").nth(k).press("Enter");
    }
    assertThat(output(1).locator("pre")).hasText("η_w = 0.03, x = 0.12345, cases = 21");
    assertThat(output(1).locator(".widget-label").first()).hasText("ηw");
    Locator handle = output(0).locator(".noUi-handle").nth(1);
    handle.hover();
    page.mouse().down();
    page.mouse().move(1090, handle.boundingBox().y);
    page.mouse().up();
    var last = FracEpi.explore(FracEpi.builtIn("seir").withOrder(0.9), "beta2", "kappa");
    last.frame(last.settings()); // The first frame sets the axes.
    Control.Slider beta = (Control.Slider) last.controls().get(1);
    last.set(beta, beta.high());
    Rendering frame = last.frame(last.settings());
    assertThat(output(0))
        .containsText(String.valueOf(frame.data().get("text/plain")).lines().toList().get(1));
    screenshot("dragged");
    save();
    page.navigate("about:blank");
    stopServer();
    startServer();
    page.waitForCondition(() -> isListening(port));

    open("saved.ipynb");
    assertThat(output(0)).containsText("Shown at " + last.settings());
    assertThat(output(0).locator("img"))
        .hasAttribute("src", "data:image/png;base64," + frame.page().pictures().get(0).base64());
    assertThat(output(1)).containsText("Shown at η_w = 0.03, x = 0.12345, cases = 21");

    // No such kernel is installed, so none starts.
    Files.writeString(
        FOLDER.resolve("alone.ipynb"),
        Files.readString(notebook)
            .replace("\"name\": \"fracepi\"", "\"name\": \"absent\"")
            .replaceAll("\"(language|name)\": \"[Jj]ava\"", "\"$1\": \"absent\""));
    trust("alone.ipynb");
    page.navigate(address + "/doc/tree/alone.ipynb?token=" + TOKEN);
    page.locator(".jp-Dialog").getByText("No Kernel").last().click();
    assertThat(page.locator(".jp-Toolbar-kernelName")).hasText("No Kernel");
    assertThat(output(0).locator("img")).isVisible();
    assertThat(page.getByText(Pattern.compile("(Loading|displaying) widget"))).hasCount(0);
  }

  @Test
  @Tag("thorough")
  void formulasReadInAnUntrustedNotebookAndInAPageWithoutScripts() throws IOException {
    var r0 = FracEpi.r0(FracEpi.builtIn("seir"));
    Path notebook = Lab.notebook(FOLDER.resolve("untrusted.ipynb"), "r0(m)");
    String html = Views.render(r0.model()).html() + Views.render(r0).html();
    Map<String, Object> shown =
        Map.of(
            "output_type", "display_data", "metadata", Map.of(), "data", Map.of("text/html", html));
    Files.writeString(
        notebook,
        Files.readString(notebook)
            .replace("\"outputs\":[]", "\"outputs\":[" + new Gson().toJson(shown) + "]")
            .replace("\"name\":\"fracepi\"", "\"name\":\"absent\""));
    page.navigate(address + "/doc/tree/untrusted.ipynb?token=" + TOKEN);
    page.locator(".jp-Dialog").getByText("No Kernel").last().click();
    assertReadable(output(0));
    screenshot("untrusted");

    FracEpi.save(r0, FOLDER.resolve("r0.html"));
    page.navigate(address + "/doc/tree/r0.html?token=" + TOKEN);
    assertReadable(page.frameLocator(".jp-HTMLViewer iframe").locator("body"));
  }

  private static void assertReadable(Locator shown) {
    assertThat(shown.locator(".fracepi-set sub").first()).isVisible();
    String seen = shown.innerText();
    assertTrue(seen.contains("2.948718") && !seen.contains("\\") && !seen.contains("$"), seen);
  }

  @Test
  @Tag("thorough")
  void runAllStopsAtAnErrorAndShiftTabHelps() throws IOException {
    Lab.notebook(
        FOLDER.resolve("slips.ipynb"),
        "var m = builtIn(\"sir\");\nm.with(\"gamma\", 1/7).value(\"gamma\")",
        "m = m.with(\"betta\", 0.9);",
        "r0(m)",
        "");
    open("slips.ipynb");
    menu("Run", "Run All Cells");
    assertThat(output(0).first()).containsText("Write 1.0/7");
    assertThat(output(1)).containsText("Did you mean 'beta'?");
    type(3, "prcc?");
    assertThat(output(3).locator("pre")).containsText("prcc(m");
    assertThat(output(2)).hasCount(0);

    Locator editor = page.locator(".jp-CodeCell").nth(4).locator(".cm-content");
    editor.fill("simulate(");
    editor.press("Shift+Tab");
    assertThat(page.locator(".jp-Tooltip")).containsText("Example");
  }

  @Test
  @Tag("thorough")
  void anExportWorksOrSaysWhatToDo() throws IOException {
    Lab.notebook(FOLDER.resolve("export.ipynb"), "1 + 1");
    Path notebook = FOLDER.resolve("export.ipynb");
    Files.writeString(
        notebook,
        Files.readString(notebook)
            .replace(
                "\"cells\":[",
                "\"cells\":[{\"cell_type\":\"markdown\",\"id\":\"a\",\"metadata\":{},\"source\":\"Text\"},"));
    for (String format : List.of("pdf", "latex", "webpdf")) {
      APIResponse answer = api("/nbconvert/" + format + "/export.ipynb");
      assertTrue(answer.ok() || answer.text().contains("print it to PDF"), answer.text());
    }
  }

  @Test
  @Tag("thorough")
  void anInteractiveChartShowsValuesAndZooms() throws IOException {
    Lab.notebook(
        FOLDER.resolve("hover.ipynb"),
        "chart(\"t \\\"\\\\\", \"y\").line(\"<b>level\", x -> 42.5, 0, 10).between(0,"
            + " 85).interactive()");
    open("hover.ipynb");
    menu("Run", "Run All Cells");
    var chart = output(0).locator(".vega-embed canvas, .vega-embed svg.marks").first();
    chart.hover();
    assertThat(page.locator("#vg-tooltip-element")).containsText("42.5");
    assertThat(page.locator("#vg-tooltip-element")).containsText("<b>level");
    page.mouse().move(0, 0);
    byte[] before = chart.screenshot();
    chart.hover();
    page.mouse().wheel(0, -600);
    page.mouse().move(0, 0);
    page.waitForCondition(() -> !java.util.Arrays.equals(before, chart.screenshot()));
    assertEquals(List.of(), ELSEWHERE);
  }

  private static APIResponse api(String path) {
    return page.request()
        .get(address + path + "?token=" + TOKEN, RequestOptions.create().setTimeout(120_000));
  }

  /** An untrusted notebook shows no widgets in any case. */
  private static void trust(String notebook) {
    assertTrue(
        page.request().post(address + "/api/contents/" + notebook + "/trust?token=" + TOKEN).ok());
  }

  private static boolean isListening(int port) {
    try (var socket = new java.net.Socket(InetAddress.getLoopbackAddress(), port)) {
      return socket.isConnected();
    } catch (IOException notYet) {
      return false;
    }
  }

  private static void open(String notebook) {
    page.navigate(address + "/doc/tree/" + notebook + "?token=" + TOKEN);
    assertThat(page.getByText("Java (fracepi) | Idle")).isVisible();
  }

  private static void menu(String top, String... items) {
    page.locator(".lm-MenuBar-itemLabel")
        .getByText(top, new Locator.GetByTextOptions().setExact(true))
        .click();
    for (String item : items) {
      page.locator(".lm-Menu-itemLabel")
          .getByText(item, new Locator.GetByTextOptions().setExact(true))
          .click();
    }
  }

  private static void save() {
    page.waitForResponse(
        response ->
            response.request().method().equals("PUT") && response.url().contains("/api/contents/"),
        () -> menu("File", "Save Notebook"));
  }

  private static Locator output(int cell) {
    return page.locator(".jp-CodeCell").nth(cell).locator(".jp-OutputArea-output");
  }

  private static void type(int cell, String code) {
    Locator editor = page.locator(".jp-CodeCell").nth(cell).locator(".cm-content");
    editor.fill(code);
    editor.press("Shift+Enter");
  }

  /**
   * Drags a slider of the third cell to its right end, and waits for new text and a new picture.
   */
  private static void moveToEnd(int slider, String expected) {
    Locator picture = output(2).locator("img.widget-image");
    String before = picture.getAttribute("src");
    output(2).locator(".noUi-handle").nth(slider).hover();
    page.mouse().down();
    page.mouse()
        .move(
            1090,
            output(2).locator(".noUi-handle").nth(slider).boundingBox().y,
            new com.microsoft.playwright.Mouse.MoveOptions().setSteps(25));
    page.mouse().up();
    assertThat(output(2)).containsText(expected);
    assertThat(picture).not().hasAttribute("src", before);
    assertThat(picture).hasJSProperty("naturalWidth", 1560);
  }

  private static void screenshot(String name) {
    page.screenshot(
        new Page.ScreenshotOptions()
            .setPath(Lab.ROOT.resolve("target/screenshots/" + name + ".png")));
  }
}

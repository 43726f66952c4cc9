package org.fracepi.jupyter;

import java.util.function.Function;
import java.util.stream.Stream;
import jdk.jshell.JShell;
import org.dflib.jjava.jupyter.Extension;
import org.dflib.jjava.jupyter.kernel.BaseKernel;
import org.dflib.jjava.jupyter.kernel.BaseNotebookStatics;
import org.dflib.jjava.jupyter.kernel.display.DisplayData;
import org.fracepi.help.Feedback;
import org.fracepi.model.Model;
import org.fracepi.support.Progress;
import org.fracepi.view.Explorer;
import org.fracepi.view.Rendering;
import org.fracepi.view.Views;
import org.jspecify.annotations.Nullable;

/** Gives a JJava kernel the API, the displays and {@code %%model}. JJava finds it by itself. */
public final class FracEpiExtension implements Extension {
  private static volatile @Nullable Dashboards dashboards;

  /**
   * For the service loader.
   *
   * @hidden
   */
  public FracEpiExtension() {}

  @Override
  public void install(BaseKernel kernel) {
    Dashboards live = new Dashboards(new Comms(kernel.getCommManager()));
    remember(live);
    // The launcher sets this when it runs notebooks with nobody watching.
    boolean stillsOnly = System.getenv("FRACEPI_STILL") != null || Replies.MARKING;
    Function<Object, Rendering> view =
        result ->
            result instanceof Explorer explorer && !stillsOnly
                ? live.display(explorer)
                : Views.render(result);
    // Object is there for the guard against a toString that throws an Error.
    for (Class<?> type :
        Stream.concat(NotebookSetup.displayedTypes().stream(), Stream.of(Object.class)).toList()) {
      kernel
          .getRenderer()
          .createRegistration(type)
          .register(
              (result, context) ->
                  fill(context.getOutputContainer(), NotebookSetup.render(result, view)));
    }
    kernel
        .getMagicsRegistry()
        .registerCellMagic(
            "model",
            (unused, arguments, text) ->
                NotebookSetup.defineModel(arguments, text, BaseNotebookStatics::eval));
    Progress.showWith(
        label ->
            NotebookSetup.progressBar(
                label,
                (id, bar) -> kernel.display(identified(id, bar)),
                (id, bar) -> kernel.getIO().display.updateDisplay(identified(id, bar))));
    JShell shell = (JShell) Reflection.call(kernel, "getJShell");
    StableVariables.install(shell);
    KernelImports.addTo(shell);
    Feedback.findModelsWith(
        name ->
            shell
                .variables()
                .filter(each -> each.name().equals(name) && shell.status(each).isDefined())
                .filter(each -> each.typeName().matches("(org\\.fracepi\\.model\\.)?Model"))
                .map(shell::varValue)
                .filter(text -> !text.equals("null"))
                .findFirst()
                .map(Model::parse));
  }

  /** Opens comms for saved sliders, which a front end is about to ask for. */
  static void beforeCommInfo() {
    Dashboards live = dashboards;
    if (live != null) {
      live.offerStills();
    }
  }

  /** Releases a cell's widgets as it starts, whether or not it makes new ones. */
  static void beforeCell(org.dflib.jjava.jupyter.messages.Message<?> request) {
    Dashboards live = dashboards;
    if (live != null) {
      live.releaseFor(request);
    }
  }

  private static void remember(Dashboards live) {
    dashboards = live;
  }

  private static DisplayData identified(String id, Rendering rendering) {
    DisplayData data = new DisplayData();
    // setDisplayId changed its signature between the version compiled against and the one run.
    data.putTransientData("display_id", id);
    fill(data, rendering);
    return data;
  }

  private static void fill(DisplayData data, Rendering rendering) {
    rendering.data().forEach(data::putData);
    rendering.metadata().forEach(data::putMetaData);
  }
}

package org.fracepi.jupyter;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.fracepi.help.Help;
import org.fracepi.model.Model;
import org.fracepi.support.Progress;
import org.fracepi.view.Rendering;
import org.fracepi.view.Views;

/** What every kernel does to offer the library, whichever kernel it is. */
final class NotebookSetup {
  private static final Map<String, Model> HANDED_OVER = new ConcurrentHashMap<>();

  /** Runs Java source in the kernel. */
  interface Evaluator {
    void evaluate(String source) throws Exception;
  }

  private NotebookSetup() {}

  /** The {@code %%model name} magic: declares a variable, and returns the model to be shown. */
  static Model defineModel(List<String> arguments, String text, Evaluator kernel) throws Exception {
    String name = String.join(" ", arguments);
    if (!javax.lang.model.SourceVersion.isName(name) || name.contains(".")) {
      throw new IllegalArgumentException(
          "%%model needs a Java variable name, and got '"
              + name
              + "'. Write, for example: %%model sir");
    }
    // The blank line makes line numbers in messages match the cell's.
    Model model = Model.parse("\n" + text);
    HANDED_OVER.put(name, model);
    kernel.evaluate(
        "org.fracepi.model.Model "
            + name
            + " = org.fracepi.jupyter.Handover.take(\""
            + name
            + "\");");
    return model;
  }

  /** The classes that are displayed in a way of ours. */
  static List<Class<?>> displayedTypes() {
    List<Class<?>> types = new ArrayList<>(Views.types());
    types.addAll(List.of(Help.class, double[].class, int[].class, String[].class));
    return types;
  }

  static Model take(String name) {
    return Objects.requireNonNull(HANDED_OVER.remove(name));
  }

  /** An Error thrown while rendering would hang the kernel for good. */
  static Rendering render(Object result) {
    return render(result, Views::render);
  }

  static Rendering render(Object result, Function<Object, Rendering> view) {
    try {
      if (result instanceof Help help) {
        return view.apply(help).with("text/markdown", help.markdown());
      }
      boolean plainArray =
          result.getClass().isArray() && !Views.types().contains(result.getClass());
      return view.apply(plainArray ? Printing.text(result) : result);
    } catch (Error e) {
      throw new IllegalStateException("This result cannot be displayed: " + e, e);
    }
  }

  /** A progress bar that is drawn, redrawn and removed through a kernel's display messages. */
  static Progress.Bar progressBar(
      String label, BiConsumer<String, Rendering> display, BiConsumer<String, Rendering> update) {
    String id = UUID.randomUUID().toString();
    display.accept(id, Views.progress(label, 0));
    return new Progress.Bar() {
      @Override
      public void show(double fraction) {
        update.accept(id, Views.progress(label, fraction));
      }

      @Override
      public void remove() {
        update.accept(id, new Rendering(Map.of(), Map.of(), ""));
      }
    };
  }
}

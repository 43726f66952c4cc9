package org.fracepi.release;

import com.google.gson.JsonObject;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.fracepi.FracEpi;
import org.fracepi.Lab;
import org.fracepi.launcher.Launcher;
import org.fracepi.model.Model;
import org.fracepi.simulation.Trajectory;
import picocli.CommandLine;

/**
 * Writes a release's records into the folder that its argument names. Put the model texts into that
 * folder's "models" first.
 */
public final class RecordRelease {
  private RecordRelease() {}

  public static void main(String[] arguments) throws Exception {
    Path folder = Path.of(arguments[0]);
    Files.write(folder.resolve("api.txt"), promisedMembers());
    Files.write(
        folder.resolve("flags.txt"), Surface.of(new CommandLine(Launcher.class)).sorted().toList());
    for (Path text : filesIn(folder.resolve("models"), ".model")) {
      Files.write(Path.of(text.toString().replace(".model", ".values")), values(text));
    }
    Path notebooks = Files.createDirectories(folder.resolve("notebooks"));
    for (Path notebook : Lab.course()) {
      List<String> code = code(notebook);
      if (!code.isEmpty()) {
        Files.writeString(
            notebooks.resolve(notebook.getFileName().toString().replace(".ipynb", ".cells")),
            String.join("\n----\n", code) + "\n");
      }
    }
  }

  private static List<String> values(Path text) {
    Model model = FracEpi.model(text);
    Trajectory run = new Trajectory(model, 10, FracEpi.collocation(1e-11));
    return Stream.concat(model.compartments().stream(), model.parameters().stream())
        .map(name -> name + " " + model.value(name) + " " + run.at(name, 10))
        .toList();
  }

  /** The code cells, then the worked answers. */
  private static List<String> code(Path notebook) throws IOException {
    List<String> code = new ArrayList<>();
    List<String> answers = new ArrayList<>();
    for (JsonObject cell : Lab.cells(notebook)) {
      String source = Lab.text(cell.get("source"));
      if (cell.has("outputs")) {
        code.add(source);
      } else if (source.contains("<summary>Answer")) {
        answers.add(String.join("\n", Lab.examples(source)).strip());
      }
    }
    code.addAll(answers);
    return code;
  }

  private static List<String> promisedMembers() throws Exception {
    List<Path> sources =
        filesIn(Path.of("src/main/java"), ".java").stream()
            .filter(file -> !file.toString().matches(".*(internal|package-info).*"))
            .toList();
    var classes = new TreeMap<String, Class<?>>();
    Set<String> hidden = hiddenIn(sources);
    for (Path source : sources) {
      String name = source.subpath(3, source.getNameCount()).toString().replaceAll("[/\\\\]", ".");
      Class<?> top = Class.forName(name.replace(".java", ""), false, Lab.class.getClassLoader());
      if (!Surface.of(top).isEmpty() && !hidden.contains(top.getSimpleName())) {
        Stream.concat(Stream.of(top), Stream.of(top.getDeclaredClasses()))
            .filter(type -> !hidden.contains(top.getSimpleName() + "." + type.getSimpleName()))
            .forEach(type -> classes.put(type.getName(), type));
      }
    }
    List<String> lines = new ArrayList<>();
    classes.forEach(
        (name, type) -> {
          Set<String> members = Surface.of(type, member -> !hidden.contains(Surface.key(member)));
          if (!members.isEmpty()) {
            lines.add(name);
            members.forEach(line -> lines.add("  " + line));
          }
        });
    return lines;
  }

  /** The classes and members whose Javadoc has the tag that withholds the promise. */
  private static Set<String> hiddenIn(List<Path> sources) throws IOException {
    var compiler = ToolProvider.getSystemJavaCompiler();
    var files = compiler.getStandardFileManager(null, null, StandardCharsets.UTF_8);
    var task =
        (JavacTask)
            compiler.getTask(
                null, files, null, null, null, files.getJavaFileObjectsFromPaths(sources));
    Set<String> hidden = new HashSet<>();
    var scanner =
        new TreePathScanner<Void, String>() {
          @Override
          public Void visitClass(ClassTree type, String outer) {
            note((outer.isEmpty() ? "" : outer + ".") + type.getSimpleName());
            return super.visitClass(type, type.getSimpleName().toString());
          }

          @Override
          public Void visitMethod(MethodTree method, String owner) {
            List<String> types =
                method.getParameters().stream()
                    .map(each -> each.getType().toString().replaceAll("<.*>|\\w+\\.(?=\\w)", ""))
                    .toList();
            return note(owner + "." + method.getName() + types);
          }

          @Override
          public Void visitVariable(VariableTree field, String owner) {
            return note(owner + "." + field.getName());
          }

          private Void note(String key) {
            String comment = Trees.instance(task).getDocComment(getCurrentPath());
            if (comment != null && comment.contains("@hidden")) {
              hidden.add(key);
            }
            return null;
          }
        };
    task.parse().forEach(unit -> scanner.scan(unit, ""));
    return hidden;
  }

  private static List<Path> filesIn(Path folder, String ending) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(file -> file.toString().endsWith(ending)).sorted().toList();
    }
  }
}

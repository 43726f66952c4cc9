package org.fracepi.jupyter.internal.source;

import com.sun.source.util.JavacTask;
import java.io.Writer;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.type.TypeMirror;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import jdk.jshell.DeclarationSnippet;
import jdk.jshell.JShell;
import jdk.jshell.MethodSnippet;
import jdk.jshell.VarSnippet;
import org.jspecify.annotations.Nullable;

/** What earlier cells have declared, and a compiler that reads a snippet in their light. */
public final class Workspace {
  private static final List<String> OPTIONS =
      List.of("-proc:none", "-Xlint:none", "-implicit:none", "--should-stop=ifError=FLOW");

  private final JShell shell;
  private final Function<VarSnippet, Optional<Object>> values;
  private @Nullable StandardJavaFileManager files;

  /** Takes the kernel's shell, and the way to read a variable of it. */
  public Workspace(JShell shell, Function<VarSnippet, Optional<Object>> values) {
    this.shell = shell;
    this.values = values;
  }

  /** Returns the names of the variables that users declared. */
  public List<String> variables() {
    return shell.variables().map(VarSnippet::name).filter(name -> !name.startsWith("$")).toList();
  }

  /** Returns the names of the methods that users declared. */
  public List<String> methods() {
    return shell.methods().map(MethodSnippet::name).toList();
  }

  /** Returns a variable's present value, unless there is no such variable or it is null. */
  public Optional<Object> valueOf(String name) {
    return shell.variables().filter(each -> each.name().equals(name)).findFirst().flatMap(values);
  }

  /** Returns the full name of an expression's type, or nothing if it does not compile. */
  public Optional<String> typeOf(String expression) {
    SnippetTree read = typed(SnippetTree.parse(this, expression, SnippetTree.Form.EXPRESSION));
    return read.errors().isEmpty()
        ? read.paths().stream().findFirst().map(read::type).map(TypeMirror::toString)
        : Optional.empty();
  }

  /** Returns whether the text parses as Java, up to an unfinished last snippet. */
  public boolean parses(String text) {
    var next = shell.sourceCodeAnalysis().analyzeCompletion(text);
    for (;
        next.completeness().isComplete();
        next = shell.sourceCodeAnalysis().analyzeCompletion(next.remaining())) {
      if (!SourceText.code(next.source()).strip().matches("import [\\w.* ]+;")
          && !SnippetTree.parse(this, next.source()).errors().isEmpty()) {
        return false;
      }
    }
    return true;
  }

  /** Returns the names of the public static methods of a class. */
  public static List<String> commandsOf(Class<?> type) {
    return Arrays.stream(type.getMethods())
        .filter(method -> java.lang.reflect.Modifier.isStatic(method.getModifiers()))
        .map(java.lang.reflect.Method::getName)
        .distinct()
        .sorted()
        .toList();
  }

  /** The first statement or declaration; all the text if that is unfinished. */
  String firstSnippet(String text) {
    String first = shell.sourceCodeAnalysis().analyzeCompletion(text).source();
    return first == null ? text : first;
  }

  /** The snippet read again with its types, which takes as long as compiling it. */
  SnippetTree typed(SnippetTree parsed) {
    return parsed.errors().isEmpty()
        ? parsed.withTypes(
            shell.imports().map(each -> each.source() + "\n").collect(Collectors.joining()),
            declarationsUsedBy(parsed.source))
        : parsed;
  }

  JavacTask task(String unit, DiagnosticCollector<JavaFileObject> errors) {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    if (files == null) {
      files = compiler.getStandardFileManager(null, null, null);
    }
    JavaFileObject file =
        new SimpleJavaFileObject(URI.create("string:///Cell.java"), JavaFileObject.Kind.SOURCE) {
          @Override
          public CharSequence getCharContent(boolean ignoreEncodingErrors) {
            return unit;
          }
        };
    return (JavacTask)
        compiler.getTask(Writer.nullWriter(), files, errors, OPTIONS, null, List.of(file));
  }

  private String declarationsUsedBy(String source) {
    List<DeclarationSnippet> unused =
        Stream.<DeclarationSnippet>concat(
                shell.variables(), Stream.concat(shell.methods(), shell.types()))
            .collect(Collectors.toCollection(ArrayList::new));
    StringBuilder all = new StringBuilder();
    for (String added = source; !added.isEmpty(); all.append(added)) {
      Set<String> words = SourceText.words(added);
      List<DeclarationSnippet> used =
          unused.stream().filter(each -> words.contains(each.name())).toList();
      unused.removeAll(used);
      added = used.stream().map(Workspace::asMember).collect(Collectors.joining());
    }
    return all.toString();
  }

  private static String asMember(DeclarationSnippet declared) {
    if (declared instanceof VarSnippet variable) {
      // An anonymous class or an intersection has no name to write.
      String type =
          variable.typeName().matches(".*(<anonymous|&).*") ? "Object" : variable.typeName();
      return "static " + type + " " + variable.name() + ";\n";
    }
    boolean isStatic =
        SourceText.words(SourceText.code(declared.source()).split("[({]", 2)[0]).contains("static");
    return (isStatic ? "" : "static ") + declared.source() + "\n";
  }
}

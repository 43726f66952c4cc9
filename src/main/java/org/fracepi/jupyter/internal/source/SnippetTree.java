package org.fracepi.jupyter.internal.source;

import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaFileObject;
import org.fracepi.FracEpi;
import org.jspecify.annotations.Nullable;

/**
 * One snippet as the compiler sees it, wrapped in a class. Places count from the snippet's start.
 */
final class SnippetTree {
  private static final String CLASS = "$Cell";
  private static final String RESULT = "$result";

  /** What a snippet can be, with the text that makes it part of a class. */
  enum Form {
    STATEMENT("void $run() throws Throwable { ", "\n; }"),
    EXPRESSION("void $run() throws Throwable { Object " + RESULT + " = ", "\n; }"),
    MEMBER("", "\n;");

    private final String before;
    private final String after;

    Form(String before, String after) {
      this.before = before;
      this.after = after;
    }
  }

  /** A compiler error, with its key, such as "cant.resolve.location". */
  record Failure(String key, String message, int at, int start, int end) {}

  final String source;
  private final Workspace workspace;
  private final Form form;
  private final int offset;
  private final JavacTask task;
  private final Trees trees;
  private final CompilationUnitTree unit;
  private final DiagnosticCollector<JavaFileObject> diagnostics = new DiagnosticCollector<>();
  private boolean typed;

  private SnippetTree(Workspace workspace, String source, Form form, String head, String members) {
    this.workspace = workspace;
    this.source = source;
    this.form = form;
    String before = head + "class " + CLASS + " { " + form.before;
    offset = before.length();
    task = workspace.task(before + source + form.after + "\n" + members + "}", diagnostics);
    trees = Trees.instance(task);
    try {
      unit = task.parse().iterator().next();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static SnippetTree parse(Workspace workspace, String source, Form form) {
    return new SnippetTree(workspace, source, form, "", "");
  }

  /** The snippet in the form in which it parses, or else in which the parser gets furthest. */
  static SnippetTree parse(Workspace workspace, String source) {
    List<SnippetTree> failed = new ArrayList<>();
    for (Form form : Form.values()) {
      SnippetTree tree = parse(workspace, source, form);
      if (tree.errors().isEmpty()) {
        return tree;
      }
      failed.add(tree);
    }
    return Collections.max(failed, Comparator.comparingInt(tree -> tree.errors().get(0).at()));
  }

  SnippetTree withTypes(String imports, String members) {
    SnippetTree tree = new SnippetTree(workspace, source, form, imports, members);
    try {
      tree.task.analyze();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    tree.typed = true;
    return tree;
  }

  /** The variables that the snippet declares for later cells. */
  List<VariableTree> declared() {
    return paths().stream()
        .filter(path -> path.getLeaf() instanceof VariableTree && isOutermost(path))
        .map(path -> (VariableTree) path.getLeaf())
        .toList();
  }

  List<Failure> errors() {
    return diagnostics.getDiagnostics().stream()
        .filter(each -> each.getKind() == Diagnostic.Kind.ERROR)
        .map(
            each ->
                new Failure(
                    each.getCode().replace("compiler.err.", ""),
                    each.getMessage(Locale.ROOT),
                    (int) each.getPosition() - offset,
                    (int) each.getStartPosition() - offset,
                    (int) each.getEndPosition() - offset))
        // In a cell, the m on the right of "Model m = m.with(…)" is the earlier one.
        .filter(failure -> !failure.key().startsWith("var.might.not"))
        .filter(failure -> !typed || (failure.at() >= 0 && failure.at() < source.length()))
        .toList();
  }

  boolean isTyped() {
    return typed;
  }

  /** Whether each error, if there is any, is a name that is not known. */
  boolean lacksOnlyNames() {
    return errors().stream().allMatch(error -> error.key().startsWith("cant.resolve"));
  }

  /** Every tree of the snippet, each before its parts. */
  List<TreePath> paths() {
    List<TreePath> paths = new ArrayList<>();
    new TreePathScanner<@Nullable Void, @Nullable Void>() {
      @Override
      public @Nullable Void scan(@Nullable Tree tree, @Nullable Void unused) {
        if (tree != null && start(tree) >= 0 && start(tree) < source.length() && end(tree) > 0) {
          paths.add(new TreePath(getCurrentPath(), tree));
        }
        return super.scan(tree, null);
      }
    }.scan(new TreePath(unit), null);
    return paths;
  }

  /** Whether this is the snippet's own statement, and not one inside it. */
  boolean isOutermost(TreePath statement) {
    return statement.getParentPath().getParentPath().getLeaf() instanceof MethodTree method
        && method.getName().contentEquals("$run");
  }

  /** Whether the tree is the variable that holds the value of a bare expression. */
  static boolean isResult(Tree tree) {
    return tree instanceof VariableTree variable && variable.getName().contentEquals(RESULT);
  }

  /** Whether the path names a variable of an earlier snippet. */
  boolean isEarlierVariable(TreePath path) {
    return element(path) instanceof VariableElement variable
        && String.valueOf(variable.getEnclosingElement()).equals(CLASS);
  }

  /** Whether the path is a call of one of the library's commands. */
  boolean isCommand(TreePath call) {
    return element(call) instanceof ExecutableElement method
        && String.valueOf(method.getEnclosingElement()).equals(FracEpi.class.getName());
  }

  int start(Tree tree) {
    return (int) trees.getSourcePositions().getStartPosition(unit, tree) - offset;
  }

  int end(Tree tree) {
    return Math.min(
        source.length(), (int) trees.getSourcePositions().getEndPosition(unit, tree) - offset);
  }

  String text(Tree tree) {
    return source.substring(start(tree), end(tree));
  }

  Edit replace(Tree tree, String replacement) {
    return new Edit(start(tree), end(tree), replacement);
  }

  TypeMirror type(TreePath path) {
    TypeMirror type = trees.getTypeMirror(path);
    return type == null ? task.getTypes().getNoType(TypeKind.NONE) : type;
  }

  /** The type of a direct part of a tree. */
  TypeMirror type(TreePath parent, Tree part) {
    return type(new TreePath(parent, part));
  }

  @Nullable Element element(TreePath path) {
    return trees.getElement(path);
  }

  boolean isAssignable(TypeMirror value, TypeMirror variable) {
    return value.getKind() == TypeKind.DECLARED
        && variable.getKind() == TypeKind.DECLARED
        && task.getTypes().isAssignable(value, variable);
  }

  /** The public methods of a type, with those that it inherits. */
  List<ExecutableElement> methods(TypeMirror type) {
    return type.getKind() == TypeKind.DECLARED
            && ((DeclaredType) type).asElement() instanceof TypeElement declared
        ? ElementFilter.methodsIn(task.getElements().getAllMembers(declared)).stream()
            .filter(method -> method.getModifiers().contains(Modifier.PUBLIC))
            .toList()
        : List.of();
  }

  /** The name of the method that is called. */
  static String nameOf(MethodInvocationTree call) {
    return call.getMethodSelect() instanceof MemberSelectTree select
        ? select.getIdentifier().toString()
        : call.getMethodSelect().toString();
  }
}

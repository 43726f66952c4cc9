package org.fracepi.jupyter.internal.source;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.ForLoopTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.type.TypeMirror;
import org.fracepi.FracEpi;
import org.fracepi.help.Help;
import org.fracepi.model.BuiltIns;
import org.fracepi.model.Model;
import org.fracepi.support.Suggestions;

/** Guesses for a snippet that parses: unknown names, and values of the wrong type. */
final class TypeGuesses {
  private static final String ITS_VALUE = "the number in this result is its value()";
  private static final List<String> COMMON_WORDS =
      List.of(
          "true", "false", "null", "PI", "Math", "System", "String", "Model", "Table", "List",
          "double", "print", "println", "printf", "display");
  private static final Map<String, String> FROM_ELSEWHERE =
      Map.of(
          "e",
          "E",
          "pi",
          "PI",
          "ln",
          "log",
          "None",
          "null",
          "NULL",
          "null",
          "R_0",
          "r0",
          "Rt",
          "effectiveR");
  private static final List<String> FUNCTION_TYPES =
      List.of(
          "DoubleUnaryOperator",
          "DoubleBinaryOperator",
          "ToDoubleFunction<Model>",
          "Rates",
          "DoubleFunction<Model>",
          "UnaryOperator<Model>",
          "DoubleFunction<Object>",
          "Function<Model, Object>",
          "Function<Settings, Object>",
          "DoubleSupplier");

  private final SnippetTree snippet;
  private final Workspace workspace;
  private final SnippetTree.Failure error;
  private final List<Guess> guesses = new ArrayList<>();

  TypeGuesses(SnippetTree snippet, Workspace workspace) {
    this.snippet = snippet;
    this.workspace = workspace;
    error = snippet.errors().get(0);
  }

  /** The guesses, the likeliest first. */
  List<Guess> all() {
    if (error.key().matches("cant\\.resolve.*|report\\.access|not\\.def\\.public.*")) {
      blamed().flatMap(path -> MemberGuesses.of(snippet, path, workspace)).ifPresent(guesses::add);
      blamed().ifPresent(this::unknownName);
    } else if (error.key().equals("cant.infer.local.var.type")) {
      untypedVar();
    } else if (error.key().matches("(prob\\.found|cant\\.apply|operator\\.cant).*")) {
      blamed().ifPresent(this::wrongType);
    }
    return guesses;
  }

  /** A sentence for when no guess compiles. */
  Optional<String> advice() {
    if (!snippet.isTyped()) {
      return SyntaxGuesses.advice(snippet);
    }
    if (error.key().startsWith("cant.resolve")) {
      return blamed()
          .filter(path -> !name(path).isEmpty())
          .map(
              path ->
                  "Java cannot find symbol '"
                      + name(path)
                      + "': "
                      + nearest(path)
                          .map(near -> "did you mean " + near + "?")
                          .orElse(
                              path.getLeaf() instanceof MemberSelectTree
                                  ? "press Tab after the dot to see what there is."
                                  : "check its spelling, or run the cell that declares it."));
    }
    Optional<TreePath> assigned = blamed().map(TreePath::getParentPath);
    if (error.key().startsWith("prob.found")
        && assigned.isPresent()
        && assigned.get().getLeaf() instanceof AssignmentTree assignment
        && Use.isWhole(snippet.type(assigned.get(), assignment.getVariable()))) {
      TreePath variable = new TreePath(assigned.get(), assignment.getVariable());
      return Optional.of("The variable " + DroppedFraction.advice(snippet, variable, workspace));
    }
    return blamed()
        .filter(path -> error.key().matches("(prob\\.found|cant\\.apply).*"))
        .flatMap(TypeGuesses::callAround)
        .flatMap(this::howToCall);
  }

  private Optional<String> howToCall(TreePath path) {
    MethodInvocationTree call = (MethodInvocationTree) path.getLeaf();
    String name = SnippetTree.nameOf(call);
    if ((isOurs(path) || name.equals("printf")) && !Help.calls(name).isEmpty()) {
      return Optional.of(
          "These arguments do not fit %s (help(\"%s\") has an example), which is called as: %s"
              .formatted(name, name, String.join(" or ", Help.calls(name))));
    }
    return Stream.of(Math.class.getMethods())
        .filter(
            method -> call.getMethodSelect().toString().matches("(Math\\.)?" + method.getName()))
        .filter(method -> !workspace.methods().contains(name))
        .filter(method -> method.getParameterCount() == 1 || method.getParameterCount() == 2)
        .findFirst()
        .map(
            method ->
                name
                    + (method.getParameterCount() == 1
                        ? " takes one number, as in " + name + "(2.5)."
                        : " takes two numbers, as in " + name + "(2.5, 3)."));
  }

  private Optional<TreePath> blamed() {
    return snippet.paths().stream()
        .filter(
            path ->
                snippet.start(path.getLeaf()) == error.start()
                    && snippet.end(path.getLeaf()) == error.end())
        .reduce((outer, inner) -> inner);
  }

  private void unknownName(TreePath path) {
    Tree tree = path.getLeaf();
    String name = name(path);
    Tree parent = path.getParentPath().getLeaf();
    if (parent instanceof AssignmentTree assignment && assignment.getVariable().equals(tree)) {
      if (path.getParentPath().getParentPath().getLeaf() instanceof MethodInvocationTree) {
        Edit unnamed = new Edit(error.start(), snippet.start(assignment.getExpression()), "");
        guess("arguments have no names in Java", unnamed);
        guess(
            "arguments have no names in Java",
            new Edit(unnamed.start(), unnamed.end(), "\"" + name + "\", "));
      } else {
        String type = typeOfNew(path.getParentPath(), assignment);
        guess("a new variable starts with " + type, Edit.insert(error.start(), type + " "));
      }
      return;
    }
    asInPrint(path);
    boolean called =
        parent instanceof MethodInvocationTree call && call.getMethodSelect().equals(tree);
    if (called) {
      misplacedCall(path, (MethodInvocationTree) parent);
    } else if (tree instanceof MemberSelectTree) {
      guess("a method is called with brackets", Edit.insert(error.end(), "()"));
    } else if (parent instanceof MethodInvocationTree call
        && !SnippetTree.nameOf(call).equals("save")
        && isOurs(path.getParentPath())) {
      guess(
          "the name " + name + " goes in double quotes", snippet.replace(tree, "\"" + name + "\""));
    }
    // A numbered variable is more likely one whose cell has not been run.
    if (called || !name.matches(".*\\d")) {
      nearest(path)
          .ifPresent(
              near ->
                  guess(
                      "there is no " + name,
                      new Edit(error.end() - name.length(), error.end(), near)));
    }
    if (parent instanceof VariableTree variable && tree.equals(variable.getType())) {
      guess("there is no type " + name, snippet.replace(tree, "var"));
    }
  }

  /**
   * A number is a double, so that it can take a fraction later, unless it counts a loop's turns.
   */
  private String typeOfNew(TreePath path, AssignmentTree assignment) {
    TypeMirror type = snippet.type(path, assignment.getExpression());
    boolean counts =
        path.getParentPath().getParentPath().getLeaf() instanceof ForLoopTree loop
            && loop.getUpdate().toString().matches(".*(\\+\\+|--).*");
    return Use.isWhole(type) && counts
        ? "int"
        : Use.isWhole(type) || Use.isDecimal(type) ? "double" : "var";
  }

  /** Euler's number as e, and a formula in t where a function of t is wanted. */
  private void asInPrint(TreePath path) {
    Tree tree = path.getLeaf();
    if (tree.toString().equals("e")) {
      snippet.paths().stream()
          .flatMap(each -> Power.at(snippet, each).stream())
          .filter(power -> power.base().equals(tree))
          .forEach(power -> guess(SyntaxGuesses.NO_POWER, power.asExponential()));
    }
    if (tree.toString().matches("t|x|day")) {
      for (TreePath part = path.getParentPath();
          part.getLeaf() instanceof ExpressionTree;
          part = part.getParentPath()) {
        if (callAround(part).filter(this::isOurs).isPresent()
            && !(part.getLeaf() instanceof MemberSelectTree)) {
          guess(
              "a function starts with its variable and an arrow",
              Edit.insert(snippet.start(part.getLeaf()), tree + " -> "));
        }
      }
    }
  }

  /**
   * A command called as a method, a method called as a command, or a function held by a variable.
   */
  private void misplacedCall(TreePath path, MethodInvocationTree call) {
    String name = name(path);
    List<String> arguments = call.getArguments().stream().map(snippet::text).toList();
    if (path.getLeaf() instanceof MemberSelectTree select) {
      if (Workspace.commandsOf(FracEpi.class).contains(name)) {
        String all =
            Stream.concat(Stream.of(snippet.text(select.getExpression())), arguments.stream())
                .collect(Collectors.joining(", "));
        guess(
            "the command " + name + " stands first", snippet.replace(call, name + "(" + all + ")"));
      }
    } else if (workspace.variables().contains(name)) {
      for (String method : List.of(".applyAsDouble", ".apply")) {
        guess(
            "the function in " + name + " is called by a method", Edit.insert(error.end(), method));
      }
    } else if (!arguments.isEmpty() && Help.names().contains(name)) {
      String rest = String.join(", ", arguments.subList(1, arguments.size()));
      guess(
          "the method " + name + " follows a dot",
          snippet.replace(call, arguments.get(0) + "." + name + "(" + rest + ")"));
    }
  }

  private void untypedVar() {
    snippet.declared().stream()
        .findFirst()
        .filter(variable -> workspace.variables().contains(variable.getName().toString()))
        .filter(
            variable ->
                variable.getInitializer() instanceof MethodInvocationTree
                    || variable.getInitializer() instanceof BinaryTree)
        .ifPresent(
            variable ->
                guess(
                    "a variable that is changed needs no var",
                    new Edit(
                        snippet.start(variable),
                        snippet.start(variable.getInitializer()),
                        variable.getName() + " = ")));
    Matcher keyword =
        Pattern.compile("\\bvar(?=\\s+\\S+?\\s*=\\s*(\\S))")
            .matcher(SourceText.code(snippet.source));
    keyword
        .results()
        .filter(found -> found.start() <= error.at())
        .reduce((earlier, later) -> later)
        .ifPresent(
            found -> {
              boolean array = found.group(1).equals("{");
              for (String type :
                  array ? List.of("double[]", "String[]", "double[][]") : FUNCTION_TYPES) {
                guess(
                    array ? "an array needs its type" : "a function needs its type",
                    new Edit(found.start(), found.end(), type));
              }
            });
  }

  private void wrongType(TreePath path) {
    Tree parent = path.getParentPath().getLeaf();
    Power.at(snippet, path).ifPresent(power -> guess(SyntaxGuesses.NO_POWER, power.edit()));
    if (path.getLeaf() instanceof BinaryTree binary) {
      convert(new TreePath(path, binary.getLeftOperand()));
      convert(new TreePath(path, binary.getRightOperand()));
    }
    if (path.getLeaf() instanceof LambdaExpressionTree && SnippetTree.isResult(parent)) {
      String name = workspace.variables().contains("f") ? "function" : "f";
      guess(
          "a function on its own needs a name",
          snippet.replace(
              path.getLeaf(), "var %s = %s;".formatted(name, snippet.text(path.getLeaf()))));
    }
    Optional<TreePath> call = callAround(path);
    if (call.isPresent()) {
      wrongArguments(call.get(), (MethodInvocationTree) call.get().getLeaf());
      return;
    }
    // The compiler has wiped the type of a value that does not fit.
    if (path.getLeaf() instanceof MethodInvocationTree
        || path.getLeaf() instanceof IdentifierTree) {
      guess(ITS_VALUE, Edit.insert(error.end(), ".value()"));
    }
    if (!(parent instanceof AssignmentTree)) {
      convert(path);
    }
    if (parent instanceof VariableTree variable
        && variable.getType() != null
        && snippet.start(variable.getType()) >= 0) {
      guess("this value is no " + variable.getType(), snippet.replace(variable.getType(), "var"));
    } else if (parent instanceof AssignmentTree assignment
        && snippet.isOutermost(path.getParentPath().getParentPath())) {
      guess(
          "the variable "
              + assignment.getVariable()
              + " holds another type and must be declared again",
          Edit.insert(snippet.start(assignment), "var "));
    }
  }

  private void wrongArguments(TreePath path, MethodInvocationTree call) {
    List<? extends ExpressionTree> arguments = call.getArguments();
    if (arguments.stream().anyMatch(each -> each.getKind() == Tree.Kind.CHAR_LITERAL)) {
      guess(
          SyntaxGuesses.DOUBLE_QUOTES,
          snippet.replace(call, snippet.text(call).replaceAll("'(.)'", "\"$1\"")));
    }
    if (arguments.size() == 2) {
      twoArguments(path, call, snippet.text(arguments.get(0)), snippet.text(arguments.get(1)));
    }
    arguments.forEach(argument -> convert(new TreePath(path, argument)));
    for (Tree argument : arguments) {
      if (argument instanceof IdentifierTree name
          && snippet.type(path, name).getKind().isPrimitive()
          && isOurs(path)) {
        if (workspace.valueOf(name.toString()).filter(TypeGuesses::isWholeDouble).isPresent()) {
          guess("this needs an int", Edit.insert(snippet.start(name), "(int) "));
        }
        guess(
            "the name " + name + " goes in double quotes",
            snippet.replace(name, "\"" + name + "\""));
      }
    }
    if (SnippetTree.nameOf(call).matches("simulate|sweep")
        && !arguments.isEmpty()
        && (arguments.size() == 1 || arguments.get(1).getKind() == Tree.Kind.STRING_LITERAL)) {
      guess("a run needs its length", Edit.insert(snippet.end(arguments.get(0)), ", 300"));
    }
  }

  private static boolean isWholeDouble(Object value) {
    return value instanceof Double number && number == number.intValue();
  }

  private void twoArguments(TreePath path, MethodInvocationTree call, String first, String second) {
    if (SnippetTree.nameOf(call).equals("round")) {
      String scale =
          second.matches("\\d")
              ? "1" + "0".repeat(Integer.parseInt(second)) + ".0"
              : "pow(10, " + second + ")";
      String number = call.getArguments().get(0) instanceof BinaryTree ? "(" + first + ")" : first;
      String rounded = "round(%s * %s) / %s".formatted(number, scale, scale);
      guess(
          "round gives a whole number",
          snippet.replace(
              call,
              path.getParentPath().getLeaf() instanceof BinaryTree
                  ? "(" + rounded + ")"
                  : rounded));
    } else if (isOurs(path)) {
      guess(
          "these two go the other way round",
          new Edit(
              snippet.start(call.getArguments().get(0)),
              snippet.end(call.getArguments().get(1)),
              second + ", " + first));
    }
  }

  /** Tries the value that a student most often means by this one. */
  private void convert(TreePath path) {
    Tree tree = path.getLeaf();
    String text = snippet.text(tree);
    TypeMirror type = snippet.type(path);
    if (type.toString().equals(Model.class.getName())) {
      guess("this needs a run of the model", snippet.replace(tree, "simulate(" + text + ", 300)"));
    } else if (tree instanceof LiteralTree literal
        && BuiltIns.NAMES.contains(String.valueOf(literal.getValue()))) {
      guess("this needs a model, not its name", snippet.replace(tree, "builtIn(" + text + ")"));
    } else if (text.matches("\"-?[\\d.]+\"")) {
      guess("a number has no quotes", snippet.replace(tree, text.replace("\"", "")));
    } else if (snippet.methods(type).stream()
        .anyMatch(method -> method.toString().equals("value()"))) {
      guess(ITS_VALUE, Edit.insert(snippet.end(tree), ".value()"));
    }
  }

  /** The call of which the tree is the name or an argument. */
  private static Optional<TreePath> callAround(TreePath path) {
    return Optional.of(path.getParentPath())
        .filter(parent -> parent.getLeaf() instanceof MethodInvocationTree);
  }

  private boolean isOurs(TreePath path) {
    MethodInvocationTree call = (MethodInvocationTree) path.getLeaf();
    return call.getMethodSelect() instanceof MemberSelectTree select
        ? snippet
            .type(new TreePath(path, select), select.getExpression())
            .toString()
            .startsWith("org.fracepi.")
        : Workspace.commandsOf(FracEpi.class).contains(SnippetTree.nameOf(call));
  }

  private Optional<String> nearest(TreePath path) {
    String name = name(path);
    boolean called = error.key().endsWith("args");
    Stream<String> known =
        path.getLeaf() instanceof MemberSelectTree select
            ? snippet.methods(snippet.type(path, select.getExpression())).stream()
                .map(method -> method.getSimpleName().toString())
            : Stream.of(
                    called ? Workspace.commandsOf(FracEpi.class) : workspace.variables(),
                    called ? workspace.methods() : List.<String>of(),
                    called ? Workspace.commandsOf(Math.class) : List.<String>of(),
                    COMMON_WORDS)
                .flatMap(List::stream);
    return Optional.ofNullable(FROM_ELSEWHERE.get(name))
        .or(() -> Suggestions.nearest(name, known.filter(other -> !other.equals(name)).toList()));
  }

  private static String name(TreePath path) {
    return path.getLeaf() instanceof MemberSelectTree select
        ? select.getIdentifier().toString()
        : path.getLeaf() instanceof IdentifierTree plain ? plain.toString() : "";
  }

  private void guess(String reason, Edit edit) {
    guesses.add(new Guess(reason, edit));
  }
}

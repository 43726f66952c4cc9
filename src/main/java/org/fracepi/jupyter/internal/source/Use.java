package org.fracepi.jupyter.internal.source;

import com.sun.source.tree.ArrayAccessTree;
import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.NewArrayTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import org.jspecify.annotations.Nullable;

/** Where the value of a whole-number expression ends up. */
enum Use {
  /** It becomes a double or a float. */
  DECIMAL,
  /** It is the value of a {@code var}, whose use is not known yet. */
  VAR,
  /** It is printed, or is the cell's result. */
  SHOWN,
  /** It stays a whole number. */
  WHOLE;

  private static final Set<String> KEEP_THEIR_TYPE = Set.of("abs", "max", "min");
  private static final Set<String> SHOW = Set.of("print", "println", "display");

  static Use of(SnippetTree snippet, TreePath expression) {
    TreePath outer = outermost(snippet, expression);
    TreePath path = outer.getParentPath();
    Tree parent = path.getLeaf();
    // An answer may be of any type, and a number is judged as a double.
    boolean isAnswer =
        parent instanceof MethodInvocationTree check
            && SnippetTree.nameOf(check).equals("check")
            && snippet.isCommand(path);
    if (isAnswer || isDecimal(wanted(snippet, path, outer.getLeaf()))) {
      return DECIMAL;
    }
    if (SnippetTree.isResult(parent)
        || (parent instanceof MethodInvocationTree call
            && SHOW.contains(SnippetTree.nameOf(call)))) {
      return SHOWN;
    }
    return parent instanceof VariableTree
            && SourceText.code(snippet.source)
                .substring(0, snippet.start(outer.getLeaf()))
                .matches("(?s).*\\bvar\\s+\\S+?\\s*=\\s*")
        ? VAR
        : WHOLE;
  }

  /** The largest whole-number formula that passes the expression's value on. */
  static TreePath outermost(SnippetTree snippet, TreePath expression) {
    TreePath parent = expression.getParentPath();
    boolean passes =
        switch (parent.getLeaf().getKind()) {
          case PARENTHESIZED,
              UNARY_MINUS,
              UNARY_PLUS,
              PLUS,
              MINUS,
              MULTIPLY,
              DIVIDE,
              CONDITIONAL_EXPRESSION ->
              true;
          case XOR -> expression.getLeaf().getKind() == Tree.Kind.XOR;
          case METHOD_INVOCATION ->
              KEEP_THEIR_TYPE.contains(SnippetTree.nameOf((MethodInvocationTree) parent.getLeaf()));
          default -> false;
        };
    return passes && isWhole(snippet.type(parent)) ? outermost(snippet, parent) : expression;
  }

  static boolean isWhole(TypeMirror type) {
    return type.getKind() == TypeKind.INT || type.getKind() == TypeKind.LONG;
  }

  static boolean isDecimal(@Nullable TypeMirror type) {
    return type != null
        && (type.getKind() == TypeKind.DOUBLE
            || type.getKind() == TypeKind.FLOAT
            || type.toString().equals("java.lang.Double"));
  }

  /** The type to which a tree converts one of its parts. */
  private static @Nullable TypeMirror wanted(SnippetTree snippet, TreePath path, Tree part) {
    Tree tree = path.getLeaf();
    if (tree instanceof BinaryTree binary) {
      Tree left = binary.getLeftOperand();
      return snippet.type(path, part.equals(left) ? binary.getRightOperand() : left);
    }
    if (tree instanceof MethodInvocationTree call) {
      return SnippetTree.nameOf(call).equals("floor")
          ? null
          : parameter(snippet.element(path), call.getArguments().indexOf(part));
    }
    if (tree instanceof NewClassTree call) {
      return parameter(snippet.element(path), call.getArguments().indexOf(part));
    }
    if (tree instanceof NewArrayTree array) {
      return !array.getDimensions().contains(part) && snippet.type(path) instanceof ArrayType type
          ? type.getComponentType()
          : null;
    }
    if (tree instanceof ReturnTree || tree instanceof LambdaExpressionTree) {
      return returned(snippet, path);
    }
    return tree instanceof ArrayAccessTree ? null : snippet.type(path);
  }

  private static @Nullable TypeMirror parameter(@Nullable Element callee, int index) {
    if (!(callee instanceof ExecutableElement method)
        || index < 0
        || method.getParameters().isEmpty()) {
      return null;
    }
    TypeMirror type =
        method.getParameters().get(Math.min(index, method.getParameters().size() - 1)).asType();
    return type instanceof ArrayType several ? several.getComponentType() : type;
  }

  private static @Nullable TypeMirror returned(SnippetTree snippet, TreePath path) {
    if (path.getLeaf() instanceof LambdaExpressionTree) {
      return snippet.methods(snippet.type(path)).stream()
          .filter(method -> method.getModifiers().contains(Modifier.ABSTRACT))
          .map(ExecutableElement::getReturnType)
          .findFirst()
          .orElse(null);
    }
    if (path.getLeaf() instanceof MethodTree) {
      return snippet.element(path) instanceof ExecutableElement method
          ? method.getReturnType()
          : null;
    }
    return path.getParentPath() == null ? null : returned(snippet, path.getParentPath());
  }
}

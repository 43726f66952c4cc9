package org.fracepi.jupyter.internal.source;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import java.util.Optional;
import org.fracepi.model.Model;
import org.fracepi.simulation.Trajectory;

/** Guesses for a model's name after a dot, as in {@code m.beta = 0.5} and {@code run.I}. */
final class MemberGuesses {
  private MemberGuesses() {}

  static Optional<Guess> of(SnippetTree snippet, TreePath path, Workspace workspace) {
    if (!(path.getLeaf() instanceof MemberSelectTree select)) {
      return Optional.empty();
    }
    Tree parent = path.getParentPath().getLeaf();
    String owner = snippet.text(select.getExpression());
    String name = select.getIdentifier().toString();
    String type = snippet.type(path, select.getExpression()).toString();
    boolean called =
        parent instanceof MethodInvocationTree call && call.getMethodSelect().equals(select);
    boolean isDeclared =
        workspace
            .valueOf(owner)
            .map(value -> value instanceof Trajectory run ? run.model() : value)
            .map(
                value ->
                    value instanceof Model model && (model.declares(name) || name.equals("order")))
            .orElse(!called || name.length() <= 2);
    if (isDeclared && type.equals(Trajectory.class.getName())) {
      String at = "%s.at(\"%s\", ".formatted(owner, name);
      boolean hasTime = called && ((MethodInvocationTree) parent).getArguments().size() == 1;
      return Optional.of(
          new Guess(
              "the value at a time t is " + at + "t)",
              hasTime
                  ? snippet.replace(
                      parent,
                      at
                          + snippet.text(((MethodInvocationTree) parent).getArguments().get(0))
                          + ")")
                  : snippet.replace(called ? parent : select, at + owner + ".end())")));
    }
    if (!isDeclared || !type.equals(Model.class.getName())) {
      return Optional.empty();
    }
    String value = "%s.value(\"%s\")".formatted(owner, name);
    return Optional.of(
        assigned(snippet, parent, select, value)
            .map(
                changed ->
                    new Guess(
                        "a model never changes, and with gives a changed copy",
                        snippet.replace(
                            parent,
                            "%1$s = %1$s.with(\"%2$s\", %3$s)".formatted(owner, name, changed))))
            .orElse(
                new Guess(
                    "a model gives its values by name",
                    snippet.replace(called ? parent : select, value))));
  }

  /** The formula that a tree assigns to its part, whose value so far is given. */
  private static Optional<String> assigned(SnippetTree snippet, Tree tree, Tree part, String old) {
    if (tree instanceof CompoundAssignmentTree change && change.getVariable().equals(part)) {
      String sign = snippet.source.substring(snippet.end(part)).strip().substring(0, 1);
      return Optional.of(old + " " + sign + " (" + snippet.text(change.getExpression()) + ")");
    }
    return tree instanceof AssignmentTree assignment && assignment.getVariable().equals(part)
        ? Optional.of(snippet.text(assignment.getExpression()))
        : Optional.empty();
  }
}

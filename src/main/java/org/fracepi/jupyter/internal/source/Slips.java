package org.fracepi.jupyter.internal.source;

import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.EmptyStatementTree;
import com.sun.source.tree.EnhancedForLoopTree;
import com.sun.source.tree.ForLoopTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import javax.lang.model.element.Element;

/**
 * Finds valid Java that does not do what a student means: whole numbers that lose a fraction,
 * {@code ^} as a power, a misread number, and a dropped copy or picture. Types are worked out only
 * for a snippet whose syntax leaves room for a slip that needs them.
 */
public final class Slips {
  private final Workspace workspace;

  /** The warning for each {@code var} that lost a remainder, due once it is used as a double. */
  private final Map<String, String> truncated = new HashMap<>();

  /** Takes the declarations among which snippets are read. */
  public Slips(Workspace workspace) {
    this.workspace = workspace;
  }

  /** Returns the warnings on a snippet that is about to run; none if it does not compile. */
  public List<String> in(String source, boolean endsCell) {
    String code = SourceText.code(source);
    boolean usesTruncated = !Collections.disjoint(truncated.keySet(), SourceText.words(code));
    SnippetTree parsed = SnippetTree.parse(workspace, source);
    if (!parsed.errors().isEmpty()) {
      return List.of();
    }
    List<TreePath> paths = parsed.paths();
    Set<String> warnings = new LinkedHashSet<>();
    for (TreePath path : paths) {
      Literals.warning(parsed, path.getLeaf()).ifPresent(warnings::add);
      if (isEmptyLoop(path.getLeaf())) {
        warnings.add(
            "The semicolon after this loop's brackets ends it, so it repeats nothing. Remove it.");
      }
    }
    if (usesTruncated || paths.stream().anyMatch(path -> isPossible(parsed, path, endsCell))) {
      warnings.addAll(find(workspace.typed(parsed), endsCell));
    }
    return List.copyOf(warnings);
  }

  private static boolean isEmptyLoop(Tree tree) {
    return (tree instanceof EnhancedForLoopTree each
            && each.getStatement() instanceof EmptyStatementTree)
        || (tree instanceof ForLoopTree counted
            && counted.getStatement() instanceof EmptyStatementTree
            && counted.getInitializer().stream().anyMatch(VariableTree.class::isInstance)
            && counted.getUpdate().size() == 1);
  }

  private static boolean isPossible(SnippetTree snippet, TreePath path, boolean endsCell) {
    Tree tree = path.getLeaf();
    return Division.isPossible(tree)
        || tree.getKind() == Tree.Kind.XOR
        || tree instanceof CompoundAssignmentTree
        || DroppedCopy.isPossible(snippet, path, endsCell)
        || DroppedPicture.isPossible(snippet, path, endsCell);
  }

  private List<String> find(SnippetTree snippet, boolean endsCell) {
    WholeValues values = new WholeValues(snippet, workspace);
    Set<String> warnings = new LinkedHashSet<>();
    Map<Element, String> locals = new HashMap<>();
    Optional<String> due = Optional.empty();
    for (TreePath path : snippet.paths()) {
      Power.at(snippet, path).flatMap(power -> power.warning(values)).ifPresent(warnings::add);
      DroppedCopy.warning(snippet, path, endsCell)
          .or(() -> DroppedPicture.warning(snippet, path, endsCell))
          .or(() -> DroppedFraction.warning(snippet, path, workspace))
          .ifPresent(warnings::add);
      if (path.getLeaf() instanceof IdentifierTree name && Use.of(snippet, path) == Use.DECIMAL) {
        Optional.ofNullable(
                snippet.isEarlierVariable(path)
                    ? truncated.remove(name.toString())
                    : locals.get(snippet.element(path)))
            .ifPresent(warning -> warnings.add(name + " is a whole number: " + warning));
      }
      Division division = Division.at(snippet, path, values).orElse(null);
      if (division == null || division.use() == Use.WHOLE) {
        continue;
      }
      if (division.use() == Use.DECIMAL || division.isZeroAsTyped()) {
        warnings.add(division.warning());
      } else if (division.use() == Use.VAR) {
        TreePath variable = Use.outermost(snippet, path).getParentPath();
        locals.put(snippet.element(variable), division.warning());
        due = snippet.isOutermost(variable) ? Optional.of(division.warning()) : due;
      }
    }
    truncated.keySet().removeAll(values.changed());
    for (VariableTree declared : snippet.declared()) {
      String name = declared.getName().toString();
      truncated.remove(name);
      due.ifPresent(warning -> truncated.put(name, warning));
    }
    // A method may call one that a later cell declares.
    return snippet.lacksOnlyNames() ? List.copyOf(warnings) : List.of();
  }
}

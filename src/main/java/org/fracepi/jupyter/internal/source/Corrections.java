package org.fracepi.jupyter.internal.source;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Explains a compile error in one sentence. It guesses at changes for the first error, and offers a
 * line only once the compiler has accepted it.
 */
public final class Corrections {
  private static final int MOST_CHANGES = 5;
  private static final int MOST_COMPILATIONS = 16;

  private final Workspace workspace;
  private final String typed;
  private int compilations;

  private Corrections(Workspace workspace, String typed) {
    this.workspace = workspace;
    this.typed = typed;
  }

  /** Returns the sentence for text whose first snippet failed, if the error is a common one. */
  public static Optional<String> explain(Workspace workspace, String text) {
    if (text.matches(
        "(?s)(\\s|#[^\n]*+)*+(%model|compartments|parameters) +\\pL\\w*+(?! *\\().*")) {
      return Optional.of(
          "A model's text needs a first line with two % signs and a name, such as: %%model m");
    }
    if (SourceText.code(text).strip().startsWith("import ")) {
      return Optional.empty();
    }
    Corrections search = new Corrections(workspace, text);
    SnippetTree failed = search.read(text);
    return failed.errors().isEmpty()
        ? Optional.empty()
        : search
            .mend(text, failed, List.of())
            .or(() -> new TypeGuesses(failed, workspace).advice());
  }

  private SnippetTree read(String text) {
    compilations++;
    return workspace.typed(SnippetTree.parse(workspace, workspace.firstSnippet(text)));
  }

  private Optional<String> mend(String text, SnippetTree snippet, List<String> reasons) {
    if (snippet.errors().isEmpty()) {
      return Optional.of(sentence(text, snippet, reasons));
    }
    List<Guess> guesses = new ArrayList<>(SyntaxGuesses.of(text, snippet, workspace));
    guesses.addAll(new TypeGuesses(snippet, workspace).all());
    for (Guess guess : guesses) {
      if (reasons.size() == MOST_CHANGES || compilations >= MOST_COMPILATIONS) {
        break;
      }
      String changed = guess.edit().applyTo(text);
      Optional<String> found =
          mend(
              changed,
              read(changed),
              Stream.concat(reasons.stream(), Stream.of(guess.reason())).toList());
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  private String sentence(String text, SnippetTree snippet, List<String> reasons) {
    Set<String> before = typed.lines().collect(Collectors.toSet());
    String lines =
        text.lines()
            .limit(snippet.source.lines().count())
            .filter(line -> !before.contains(line))
            .map(String::strip)
            .collect(Collectors.joining("\n"));
    String why = reasons.stream().distinct().collect(Collectors.joining(", and "));
    return Character.toUpperCase(why.charAt(0)) + why.substring(1) + ", so write: " + lines;
  }
}

package org.fracepi.jupyter.internal.source;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Explains a compile error in one sentence. It guesses at changes for the first error, and offers a
 * line only once the compiler has accepted it.
 */
public final class Corrections {
  private static final int MOST_CHANGES = 5;
  private static final int MOST_COMPILATIONS = 24;

  private static final Pattern MODEL_TEXT =
      Pattern.compile(
          "(\\s|#[^\n]*+)*+((%model|compartments|parameters) +\\pL\\w*+(?! *\\()"
              + "|\\w* *-> *\\w* *:(?!:)|(D \\w+|d\\w+/dt) *=)");

  private final Workspace workspace;
  private final String typed;
  private int compilations;

  /** The first correction that left only names unknown, with the advice on those. */
  private Optional<String> partial = Optional.empty();

  /** The cell after some changes, with its first snippet and the reasons for them. */
  private record Attempt(String text, SnippetTree snippet, List<String> reasons) {}

  private Corrections(Workspace workspace, String typed) {
    this.workspace = workspace;
    this.typed = typed;
  }

  /** Returns the sentence for text whose first snippet failed, if the error is a common one. */
  public static Optional<String> explain(Workspace workspace, String text) {
    if (MODEL_TEXT.matcher(text).lookingAt()) {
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
            .mend(new Attempt(text, failed, List.of()))
            .or(() -> search.partial)
            .or(() -> new TypeGuesses(failed, workspace).advice());
  }

  /** Returns whether a snippet must not reach JShell, which would take it for a declaration. */
  public static boolean isCommandWithoutBrackets(String source) {
    return Habits.lacksBrackets(SourceText.code(source));
  }

  private SnippetTree read(String text) {
    compilations++;
    return workspace.typed(SnippetTree.parse(workspace, workspace.firstSnippet(text)));
  }

  /** Tries each guess alone before any of them with further changes. */
  private Optional<String> mend(Attempt from) {
    List<Attempt> unfinished = new ArrayList<>();
    for (Guess guess : guesses(from.text(), from.snippet())) {
      if (from.reasons().size() == MOST_CHANGES || compilations >= MOST_COMPILATIONS) {
        break;
      }
      String changed = guess.edit().applyTo(from.text());
      Attempt next =
          new Attempt(
              changed,
              read(changed),
              Stream.concat(from.reasons().stream(), Stream.of(guess.reason())).toList());
      if (next.snippet().errors().isEmpty()) {
        return Optional.of(sentence(next));
      }
      if (partial.isEmpty() && from.reasons().isEmpty() && leavesOnlyNames(from, next, guess)) {
        partial =
            new TypeGuesses(next.snippet(), workspace)
                .advice()
                .map(advice -> sentence(next) + "\n" + advice);
      }
      unfinished.add(next);
    }
    return unfinished.stream()
        .map(this::mend)
        .filter(Optional::isPresent)
        .findFirst()
        .flatMap(found -> found);
  }

  private List<Guess> guesses(String text, SnippetTree snippet) {
    String code =
        SourceText.code(text).substring(0, Math.min(text.length(), snippet.source.length()));
    List<Guess> guesses = new ArrayList<>(Habits.of(text, code));
    guesses.addAll(new TypeGuesses(snippet, workspace).all());
    if (!snippet.lacksOnlyNames()) {
      guesses.addAll(Habits.ofNumbers(text, code));
    }
    guesses.addAll(SyntaxGuesses.of(text, snippet, workspace));
    return guesses;
  }

  private static boolean leavesOnlyNames(Attempt from, Attempt next, Guess guess) {
    return next.snippet().lacksOnlyNames()
        && (!from.snippet().isTyped() || guess.reason().equals(SyntaxGuesses.NO_POWER));
  }

  private String sentence(Attempt mended) {
    Set<String> before = typed.lines().collect(Collectors.toSet());
    String lines =
        mended
            .text()
            .lines()
            .limit(mended.snippet().source.lines().count())
            .filter(line -> !before.contains(line))
            .map(String::strip)
            .collect(Collectors.joining("\n"));
    String why = mended.reasons().stream().distinct().collect(Collectors.joining(", and "));
    return Character.toUpperCase(why.charAt(0)) + why.substring(1) + ", so write: " + lines;
  }
}

package org.fracepi.jupyter;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import jdk.jshell.JShell;
import jdk.jshell.Snippet;
import jdk.jshell.SourceCodeAnalysis;
import jdk.jshell.VarSnippet;
import org.dflib.jjava.jupyter.kernel.BaseKernel;
import org.fracepi.jupyter.internal.source.Corrections;
import org.fracepi.jupyter.internal.source.SelfReference;
import org.fracepi.jupyter.internal.source.Slips;
import org.fracepi.jupyter.internal.source.SourceText;
import org.fracepi.jupyter.internal.source.Workspace;
import org.jspecify.annotations.Nullable;

/** Runs a cell snippet by snippet, with a warning before a slip and a correction after an error. */
final class Cells {
  private static final Pattern CELL_MAGIC =
      Pattern.compile("(?s)((?:\\s|(?://|#)[^\n]*+|/\\*.*?\\*/)*+)(%%\\w[^\r\n]*+)\r?\n?(.*)");
  private static final Pattern LINE_MAGIC = Pattern.compile("(?m)(?:^|=)\\s*+(%)(\\w+)");

  /** A compile error, explained in one sentence. */
  static final class Mistake extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Mistake(String sentence, @Nullable Throwable cause) {
      super(sentence, cause);
    }
  }

  private final BaseKernel kernel;
  private final Object evaluator;
  private final JShell shell;
  private final Workspace workspace;
  private final Slips slips;
  final Questions questions;

  Cells(BaseKernel kernel) {
    this.kernel = kernel;
    evaluator = Reflection.call(kernel, "getEvaluator");
    shell = (JShell) Reflection.call(kernel, "getJShell");
    workspace = new Workspace(shell, this::valueOf);
    slips = new Slips(workspace);
    questions = new Questions(kernel, workspace);
  }

  /** The value of the cell's last expression, or null. */
  @Nullable Object run(String cell) {
    Optional<Object> answer = questions.answer(cell);
    if (answer.isPresent()) {
      return answer.get();
    }
    Object value = null;
    String rest = resolveMagics(cell);
    while (true) {
      SourceCodeAnalysis.CompletionInfo next = shell.sourceCodeAnalysis().analyzeCompletion(rest);
      if (next.completeness() == SourceCodeAnalysis.Completeness.EMPTY) {
        return value;
      }
      try {
        if (!next.completeness().isComplete()) {
          // JJava says what is unfinished.
          return Reflection.invoke(evaluator.getClass(), "eval", evaluator, shell, rest);
        }
        value = runSnippet(next.source(), SourceText.code(next.remaining()).isBlank());
      } catch (RuntimeException failure) {
        if (String.valueOf(failure.getMessage()).contains("UndefinedMagicException")) {
          throw new Mistake(unknownMagic(cell), failure);
        }
        boolean didNotCompile =
            failure.getClass().getSimpleName().matches("(Compilation|IncompleteSource)Exception");
        throw (didNotCompile ? correction(rest) : Optional.<String>empty())
            .<RuntimeException>map(sentence -> new Mistake(sentence, failure))
            .orElse(failure);
      }
      rest = next.remaining();
    }
  }

  private @Nullable Object runSnippet(String source, boolean endsCell) {
    orElse(() -> slips.in(source, endsCell), List.<String>of()).forEach(Cells::warn);
    KernelImports.giveWayTo(source, shell);
    Optional<String> refusal =
        Corrections.isCommandWithoutBrackets(source)
            ? correction(source)
            : orElse(() -> SelfReference.in(workspace, source), Optional.empty());
    if (refusal.isPresent()) {
      throw new Mistake(refusal.get(), null);
    }
    Map<VarSnippet, Object> before = orElse(() -> atRisk(source), Map.of());
    Overflows.expect(source);
    try {
      return Reflection.invoke(evaluator.getClass(), "evalSingle", evaluator, shell, source);
    } catch (RuntimeException failure) {
      before.forEach(this::restore);
      throw failure;
    }
  }

  /** The variables that a snippet may declare again, with their values. */
  private Map<VarSnippet, Object> atRisk(String source) {
    Map<VarSnippet, Object> values = new HashMap<>();
    int assignment = source.lastIndexOf('=');
    if (assignment > 0) {
      Set<String> words = SourceText.words(source.substring(0, assignment));
      shell
          .variables()
          .filter(variable -> words.contains(variable.name()))
          .toList()
          .forEach(variable -> valueOf(variable).ifPresent(value -> values.put(variable, value)));
    }
    return values;
  }

  /** JShell leaves a variable empty if its new declaration fails on the way. */
  private void restore(VarSnippet earlier, Object value) {
    shell
        .variables()
        .filter(now -> now.name().equals(earlier.name()) && !now.equals(earlier))
        .filter(now -> now.typeName().equals(earlier.typeName()) && shell.status(now).isDefined())
        .findFirst()
        .map(this::holderOf)
        .ifPresent(holder -> Reflection.write(holder, earlier.name(), holder, value));
  }

  private Optional<String> correction(String text) {
    return orElse(() -> Corrections.explain(workspace, text), Optional.empty());
  }

  /**
   * Advice is an extra: if the compiler chokes on a cell, the cell still runs or fails as it is.
   */
  private static <T> T orElse(Supplier<T> advice, T none) {
    try {
      return advice.get();
    } catch (RuntimeException | StackOverflowError | AssertionError unreadable) {
      return none;
    }
  }

  private static void warn(String warning) {
    System.err.println("Warning: " + warning);
  }

  private String unknownMagic(String cell) {
    Matcher typed = Pattern.compile("%+\\w+").matcher(SourceText.code(cell));
    return "There is no magic%s. A cell may start with %s, and a line with %s.%s"
        .formatted(
            typed.find() ? " " + typed.group() : " of that name",
            magics("getCellMagicNames", "%%"),
            magics("getLineMagicNames", "%"),
            cell.matches("(?s)\\s*%%(write)?file.*")
                ? " To write a file: Files.writeString(Path.of(\"name.txt\"), \"text\")"
                : "");
  }

  private String magics(String getter, String signs) {
    return ((Set<?>) Reflection.call(kernel.getMagicsRegistry(), getter))
        .stream().map(name -> signs + name).sorted().collect(Collectors.joining(", "));
  }

  private String resolveMagics(String cell) {
    if (!cell.contains("%")) {
      return cell;
    }
    Matcher magic = CELL_MAGIC.matcher(cell);
    String prepared;
    if (magic.matches()) {
      // The lines above the magic move below it, empty, so that line numbers stay right.
      String body = magic.group(1).replaceAll("[^\n]", "") + magic.group(3) + "\n";
      prepared =
          magic.group(2) + "\n" + (magic.group(2).startsWith("%%time") ? hidePercents(body) : body);
    } else {
      prepared = hidePercents(cell);
    }
    return (String)
        Reflection.call(Reflection.call(kernel, "getMagicsResolver"), "resolve", prepared);
  }

  /**
   * JJava takes any % after a line's start or = for a magic. One in a string or a comment, or a
   * remainder that continues a line, becomes a Unicode escape, which Java reads as the same sign.
   */
  private String hidePercents(String cell) {
    String code = SourceText.code(cell);
    Set<?> magics = (Set<?>) Reflection.call(kernel.getMagicsRegistry(), "getLineMagicNames");
    return LINE_MAGIC
        .matcher(cell)
        .replaceAll(
            found -> {
              boolean isJava =
                  code.charAt(found.start(1)) != '%'
                      || (!magics.contains(found.group(2))
                          && code.substring(0, found.start(1)).matches("(?s).*[\\w)\\]]\\s*"));
              return Matcher.quoteReplacement(
                  isJava ? found.group().replace("%", "\\" + "u0025") : found.group());
            });
  }

  private Optional<Object> valueOf(VarSnippet variable) {
    if (!shell.status(variable).isDefined()) {
      return Optional.empty();
    }
    Class<?> holder = holderOf(variable);
    return Optional.ofNullable(Reflection.read(holder, variable.name(), holder));
  }

  private Class<?> holderOf(VarSnippet variable) {
    Object loader = Reflection.read(evaluator.getClass(), "loaderDelegate", evaluator);
    Object name = Reflection.invoke(Snippet.class, "classFullName", variable);
    return (Class<?>) Reflection.invoke(loader.getClass(), "findClass", loader, name);
  }
}

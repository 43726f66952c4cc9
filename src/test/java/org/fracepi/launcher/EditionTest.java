package org.fracepi.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EditionTest {
  @TempDir Path folder;

  @Test
  void anUpgradeReplacesOnlyUntouchedNotebooks() throws IOException {
    unpack("one", "two");
    Files.writeString(folder.resolve("b.ipynb"), "my work");
    unpack("one", "two");
    assertThat(Disk.list(folder)).noneMatch(Files::isDirectory);

    unpack("one, revised", "two, revised");
    unpack("one, revised", "two, revised");
    assertThat(folder.resolve("a.ipynb")).hasContent("one, revised");
    assertThat(folder.resolve("b.ipynb")).hasContent("my work");
    assertThat(Disk.list(folder).stream().filter(Files::isDirectory))
        .singleElement()
        .satisfies(updated -> assertThat(updated.resolve("b.ipynb")).hasContent("two, revised"));
  }

  @Test
  void withoutItsRecordNothingIsReplacedAndADeletedNotebookComesBack() throws IOException {
    unpack("one", "two");
    Files.delete(folder.resolve(".unpacked"));
    Files.delete(folder.resolve("b.ipynb"));
    unpack("one, revised", "two");
    assertThat(folder.resolve("a.ipynb")).hasContent("one");
    assertThat(folder.resolve("b.ipynb")).hasContent("two");
  }

  @Test
  void linksFollowTheManualIntoTheFolder() throws IOException {
    new Edition(
            Map.of("a.ipynb", bytes("[R0](../docs/r0.md#flows) [next](b.ipynb) $[x](t)$")),
            Map.of(
                "r0.md", bytes("[0](../notebooks/a.ipynb) [`README`](../README.md) [1](api.md)")))
        .writeTo(folder, ".unpacked");
    assertThat(folder.resolve("a.ipynb"))
        .hasContent("[R0](docs/r0.md#flows) [next](b.ipynb) $[x](t)$");
    assertThat(folder.resolve("docs/r0.md")).hasContent("[0](../a.ipynb) `README` [1](api.md)");
  }

  @Test
  void answersGoAndTheirQuestionsAndHintsStay() throws IOException {
    Notebook notebook =
        new Notebook(
            """
            Why?
            <details open>
            <summary><b>Answer</b></summary>So. <details><summary>More</summary>So.</details> So.</details>
            <details><summary>Hint</summary>Think.</details>
            <details><summary>Answer 2</summary>So.\
            """);
    assertThat(notebook.removeAnswers()).isOne();
    assertThat(notebook.tidied())
        .contains("\"Why?\\n\\n<details><summary>Hint</summary>Think.</details>\"");

    Path file =
        Files.writeString(
            folder.resolve("a.ipynb"),
            """
            {metadata: {}, cells: [
              {metadata: {tags: [answer]}, source: ["secret"], outputs: []},
              {metadata: {}, source: ["<details><summary>Answer</summary>", "secret</details>"]},
              {metadata: {tags: [exercise]}, source: "mine", outputs: [{text: "Right: 2."}]}]}
            """);
    Notebook tagged = new Notebook(file);
    assertThat(tagged.removeAnswers()).isEqualTo(2);
    assertThat(tagged.tidied()).contains("mine").doesNotContain("secret");
    assertThat(tagged.hasSolvedExercise()).isTrue();
  }

  private void unpack(String a, String b) throws IOException {
    new Edition(Map.of("a.ipynb", bytes(a), "b.ipynb", bytes(b)), Map.of())
        .writeTo(folder, ".unpacked");
  }

  private static byte[] bytes(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }
}

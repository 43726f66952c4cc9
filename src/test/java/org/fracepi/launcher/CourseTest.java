package org.fracepi.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CourseTest {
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

  private void unpack(String a, String b) throws IOException {
    Course.unpack(
        Map.of(
            "a.ipynb",
            a.getBytes(StandardCharsets.UTF_8),
            "b.ipynb",
            b.getBytes(StandardCharsets.UTF_8)),
        folder);
  }
}

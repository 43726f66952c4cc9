package org.fracepi.support.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fracepi.support.internal.Platform.LINUX;
import static org.fracepi.support.internal.Platform.MAC;
import static org.fracepi.support.internal.Platform.WINDOWS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.fracepi.support.internal.Platform.Need;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class PlatformTest {
  @TempDir Path home;

  @ParameterizedTest
  @CsvSource({
    "Windows 11, local/fracepi, roaming/jupyter, Scripts/python.exe",
    "Mac OS X, Library/Caches/fracepi, Library/Jupyter, bin/python",
    "Linux, .cache/fracepi, .local/share/jupyter, bin/python",
    "FreeBSD, .cache/fracepi, .local/share/jupyter, bin/python"
  })
  void eachSystemHasItsFolders(String system, String cache, String jupyter, String python) {
    Platform platform = Platform.named(system);
    Map<String, String> variables =
        Map.of("HOME", at(""), "LOCALAPPDATA", at("local"), "APPDATA", at("roaming"));
    assertThat(platform.fracepiHome(variables)).isEqualTo(home.resolve(cache));
    assertThat(platform.jupyterData(variables)).isEqualTo(home.resolve(jupyter));
    assertThat(platform.pythonIn(home)).isEqualTo(home.resolve(python));
    assertThat(platform.fracepiHome(Map.of("FRACEPI_HOME", at("")))).isEqualTo(home);
    assertThat(platform.jupyterData(Map.of("JUPYTER_DATA_DIR", at("")))).isEqualTo(home);
  }

  @ParameterizedTest
  @EnumSource
  void adviceNamesNoOtherSystem(Need need) {
    assertThat(WINDOWS.advice(need)).contains("Windows").doesNotContain("apt ", "brew");
    assertThat(MAC.advice(need)).contains("brew install").doesNotContain("apt ", "winget");
    assertThat(LINUX.advice(need)).contains("apt install").doesNotContain("brew", "winget");
  }

  @Test
  void aWindowsPathMayHaveQuotesAndDebris() {
    assertThat(WINDOWS.folders("\"Program Files\";;bin ;a|b;lostC:"))
        .containsExactly(Path.of("Program Files"), Path.of("bin"));
    assertThat(MAC.folders("a;b:c")).containsExactly(Path.of("a;b"), Path.of("c"));
  }

  @Test
  void aConnectionFileIsFoundAlthoughWindowsLostTheUsersName() throws IOException {
    Map<String, String> variables = Map.of("APPDATA", at("roaming"), "TEMP", at("temp"));
    for (String name : new String[] {"roaming/jupyter/runtime/kernel-1.json", "temp/tmp2.json"}) {
      Path file = home.resolve(name);
      Files.createDirectories(file.getParent());
      Files.createFile(file);
      assertThat(WINDOWS.connectionFile("C:\\Users\\??\\" + file.getFileName(), variables))
          .isEqualTo(file);
      assertThat(WINDOWS.connectionFile(file.toString(), Map.of())).isEqualTo(file);
    }
    assertThat(LINUX.connectionFile("tmp2.json", variables)).isEqualTo(Path.of("tmp2.json"));
  }

  private String at(String name) {
    return home.resolve(name).toString();
  }
}

package org.fracepi.launcher;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.fracepi.support.internal.Platform;

/** File operations that leave nothing half done if the launcher is stopped. */
final class Disk {
  /** Work on files. */
  interface Work {
    void run() throws IOException;
  }

  private static final boolean POSIX = Host.PLATFORM != Platform.WINDOWS;

  private Disk() {}

  static String digest(byte[] bytes) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes), 0, 8);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  static boolean holds(Path file, byte[] bytes) throws IOException {
    return Files.isRegularFile(file) && Arrays.equals(Files.readAllBytes(file), bytes);
  }

  static void write(Path file, String text) throws IOException {
    write(file, text.getBytes(StandardCharsets.UTF_8));
  }

  static void write(Path file, byte[] bytes) throws IOException {
    if (!holds(file, bytes)) {
      Files.createDirectories(file.toAbsolutePath().getParent());
      Path draft =
          file.resolveSibling("." + file.getFileName() + "." + ProcessHandle.current().pid());
      Files.write(draft, bytes);
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }
  }

  /** Lets every user read a file or enter a folder, whatever the umask. */
  static void share(Path path) throws IOException {
    if (POSIX) {
      var wanted =
          PosixFilePermissions.fromString(Files.isDirectory(path) ? "rwxr-xr-x" : "rw-r--r--");
      Set<PosixFilePermission> present = Files.getPosixFilePermissions(path);
      if (present.addAll(wanted)) {
        Files.setPosixFilePermissions(path, present);
      }
    }
  }

  /** Makes a folder, and shares it and the parents that had to be made for it. */
  static void createShared(Path folder) throws IOException {
    Path parent = folder.getParent();
    if (parent != null && !Files.exists(parent)) {
      createShared(parent);
    }
    share(Files.createDirectories(folder));
  }

  /** The outermost folder on the way to a file that other users may not enter. */
  static Optional<Path> barrier(Path file) throws IOException {
    Path barrier = null;
    for (Path folder = file.toRealPath().getParent();
        folder != null && POSIX;
        folder = folder.getParent()) {
      if (!Files.getPosixFilePermissions(folder).contains(PosixFilePermission.OTHERS_EXECUTE)) {
        barrier = folder;
      }
    }
    return Optional.ofNullable(barrier);
  }

  static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.sorted().toList();
    }
  }

  /** Deletes a file, or a folder and what is in it, without following links. */
  static void delete(Path folder) throws IOException {
    if (Files.exists(folder)) {
      try (Stream<Path> tree = Files.walk(folder)) {
        for (Path path : tree.sorted(Comparator.reverseOrder()).toList()) {
          if (!POSIX) {
            // Windows refuses to delete a read-only file, and Java's class archives are.
            Files.setAttribute(path, "dos:readonly", false, LinkOption.NOFOLLOW_LINKS);
          }
          Files.delete(path);
        }
      }
    }
  }

  /** Does the work while no other launcher works in the folder. A killed one holds no lock. */
  static void alone(Path folder, Work work) throws IOException {
    Files.createDirectories(folder);
    try (FileChannel channel =
        FileChannel.open(
            folder.resolve(".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      if (channel.tryLock() == null) {
        System.out.println("Waiting for another fracepi that is working in " + folder);
        channel.lock();
      }
      work.run();
    }
  }
}

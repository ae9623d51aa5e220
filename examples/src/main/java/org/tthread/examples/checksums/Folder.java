package org.tthread.examples.checksums;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;

/** The folder to scan: its name as the user wrote it, and where it really is. */
record Folder(String name, Path root) {
  private static final Charset NATIVE = Charset.forName(System.getProperty("native.encoding"));

  static Folder open(String name) throws IOException {
    if (name.isEmpty()) {
      throw new NoSuchFileException(name);
    }
    try {
      Path root = Path.of(name).toRealPath();
      if (!Files.isDirectory(root)) {
        throw new NotDirectoryException(name);
      }
      return new Folder(name, root);
    } catch (InvalidPathException e) {
      throw new IOException(e.getReason(), e);
    }
  }

  /** Says what went wrong. The messages of these exceptions often give only the path. */
  static String reason(IOException e) {
    if (e instanceof NoSuchFileException) {
      return "No such file or directory";
    } else if (e instanceof AccessDeniedException) {
      return "Permission denied";
    } else if (e instanceof NotDirectoryException) {
      return "Not a directory";
    }
    String reason = e instanceof FileSystemException system ? system.getReason() : e.getMessage();
    return Objects.requireNonNullElse(reason, e.toString());
  }

  /** Returns the name of a path in this folder, as {@code find} would print it. */
  String nameOf(Path path) {
    return path.equals(root) ? name : prefix() + root.relativize(path);
  }

  /**
   * As {@link #nameOf}, with one char for each byte of a file's name. A Unix name need not be valid
   * in the locale's encoding, and only a path's URI gives its bytes unharmed.
   */
  String bytesOf(Path file) {
    String[] parts = file.toUri().toASCIIString().split("/", -1);
    int depth = file.getNameCount() - root.getNameCount();
    String relative =
        String.join("/", Arrays.copyOfRange(parts, parts.length - depth, parts.length));
    return new String(prefix().getBytes(NATIVE), ISO_8859_1)
        + URLDecoder.decode(relative.replace("+", "%2B"), ISO_8859_1);
  }

  private String prefix() {
    return name.endsWith("/") ? name : name + "/";
  }
}

package org.tthread.examples.checksums;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tthread.sysutils.TMREWSync;

/** The first file seen with each hash, shared by all the workers. */
final class Index {
  private final TMREWSync lock = new TMREWSync("checksum index");
  private final Map<String, Path> firstByHash = new HashMap<>();

  /** Returns the first file with this hash, or records this one as the first and returns null. */
  @Nullable Path putIfAbsent(String hash, Path file) {
    try (var reading = lock.readGuard()) {
      Path first = firstByHash.get(hash);
      if (first != null) {
        return first;
      }
      // A reader may become the writer. Another may get there first, so this looks again.
      try (var writing = lock.writeGuard()) {
        return firstByHash.putIfAbsent(hash, file);
      }
    }
  }
}

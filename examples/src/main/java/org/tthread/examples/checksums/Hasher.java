package org.tthread.examples.checksums;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Queue;
import org.tthread.classes.TThread;
import org.tthread.examples.checksums.View.Checksum;

/** A worker: takes files from a shared queue, hashes them, and shows each on the main thread. */
final class Hasher extends TThread {
  private final Queue<Path> files;
  private final Index index;
  private final View view;
  private final byte[] buffer = new byte[64 * 1024];

  Hasher(Queue<Path> files, Index index, View view) {
    super(true); // Suspended until the files are listed.
    this.files = files;
    this.index = index;
    this.view = view;
  }

  @Override
  protected void execute() throws NoSuchAlgorithmException {
    while (!isTerminated()) {
      Path file = files.poll();
      if (file == null) {
        return;
      }
      try {
        hash(file);
      } catch (IOException e) {
        synchronize(() -> view.failed(file, Folder.reason(e)));
      }
    }
  }

  private void hash(Path file) throws IOException, NoSuchAlgorithmException {
    MessageDigest digest = MessageDigest.getInstance("SHA-256");
    long size = 0;
    try (InputStream in = Files.newInputStream(file, NOFOLLOW_LINKS)) {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        if (isTerminated()) {
          return; // Cancel must not wait for the end of a huge file.
        }
        digest.update(buffer, 0, count);
        size += count;
      }
    }
    String hash = HexFormat.of().formatHex(digest.digest());
    Checksum checksum = new Checksum(file, size, hash, index.putIfAbsent(hash, file));
    // Unlike queue, this waits: a slow view slows the workers, and no backlog builds up.
    synchronize(() -> view.hashed(checksum));
  }
}

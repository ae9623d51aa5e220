package org.tthread.examples.checksums;

import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;
import org.tthread.classes.TThread;

/** One run: lists a folder's files, then waits while its {@link Hasher}s work through them. */
final class Scan extends TThread {
  private final Queue<Path> files = new ConcurrentLinkedQueue<>();
  private final List<Hasher> hashers = new ArrayList<>();
  private final Path root;
  private final View view;

  Scan(Path root, View view) {
    super(true); // Suspended, so that the caller can set OnTerminate first.
    this.root = root;
    this.view = view;
    Index index = new Index();
    // Some wait for the disk or the view at any time, so even a small machine gets four.
    for (int i = 0; i < Math.max(4, getProcessorCount()); i++) {
      hashers.add(new Hasher(files, index, view));
    }
    setFreeOnTerminate(true);
  }

  @Override
  protected void execute() throws IOException {
    Files.walkFileTree(root, new Lister());
    int count = files.size();
    synchronize(() -> view.listed(count));
    hashers.forEach(Hasher::start);
    for (Hasher hasher : hashers) {
      hasher.waitFor();
      if (hasher.getFatalException() != null) {
        throw new IOException(hasher + " failed", hasher.getFatalException());
      }
    }
  }

  @Override
  protected void terminatedSet() {
    hashers.forEach(Hasher::terminate);
  }

  @Override
  protected void destroy() {
    hashers.forEach(Hasher::free);
  }

  /** Collects the regular files: no links, pipes or devices. */
  private final class Lister extends SimpleFileVisitor<Path> {
    @Override
    public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
      if (attributes.isRegularFile()) {
        files.add(file);
      }
      return next();
    }

    @Override
    public FileVisitResult visitFileFailed(Path path, IOException failure) {
      synchronize(() -> view.failed(path, Folder.reason(failure)));
      return next();
    }

    @Override
    public FileVisitResult postVisitDirectory(Path folder, @Nullable IOException failure) {
      return failure == null ? next() : visitFileFailed(folder, failure);
    }

    private FileVisitResult next() {
      return isTerminated() ? FileVisitResult.TERMINATE : FileVisitResult.CONTINUE;
    }
  }
}

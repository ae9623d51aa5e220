package org.tthread.internal.analysis;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;
import org.tthread.internal.analysis.ThreadGraph.ThreadNode;

/**
 * Finds who holds the read-write lock of a Swing document. It is built on {@code wait}, so the JVM
 * knows no owner, but the stacks show who is inside some document. If all of those are stuck, so is
 * the thread that waits.
 */
final class DocumentLocks {
  private static final String READ_LOCK = "javax.swing.text.AbstractDocument.readLock";
  private static final String WRITE_LOCK = "javax.swing.text.AbstractDocument.writeLock";
  private static final String DOCUMENT =
      "javax\\.swing\\.text\\.(html\\.)?\\w+Document(\\$\\w+)?\\.";

  /** The methods that take the write lock. */
  private static final Pattern WRITES =
      Pattern.compile(
          DOCUMENT
              + "(insert\\w*|remove|replace|create|set\\w+(Attributes|Style|HTML)|styleChanged|undo|redo)");

  /** The methods that run only once it has been taken. */
  private static final Pattern HAS_WRITTEN = Pattern.compile(DOCUMENT + "fire\\w+Update");

  /** The methods that take the read lock. */
  private static final Pattern READS =
      Pattern.compile(
          DOCUMENT
              + "render|javax\\.swing\\.plaf\\.basic\\.BasicTextUI\\.(paint|get\\w+Size|modelToView\\w*|viewToModel\\w*|damageRange)");

  private final List<ThreadNode> writers = new ArrayList<>();
  private final List<ThreadNode> writersAndReaders = new ArrayList<>();

  DocumentLocks(Collection<ThreadNode> nodes) {
    for (ThreadNode node : nodes) {
      boolean writes = has(node, HAS_WRITTEN) || (has(node, WRITES) && !waitsIn(node, WRITE_LOCK));
      if (writes) {
        writers.add(node);
      }
      if (writes || (has(node, READS) && !waitsIn(node, READ_LOCK))) {
        writersAndReaders.add(node);
      }
    }
  }

  static boolean isWaiting(ThreadNode node) {
    return waitsIn(node, READ_LOCK) || waitsIn(node, WRITE_LOCK);
  }

  /**
   * One that has called {@code readLock} or {@code writeLock} itself leaves no frame, and is
   * missed.
   */
  List<ThreadNode> possibleHolders(ThreadNode waiter) {
    return waitsIn(waiter, READ_LOCK) ? writers : writersAndReaders;
  }

  private static boolean waitsIn(ThreadNode node, String method) {
    return StackFrames.isIn(node.stack(), method);
  }

  private static boolean has(ThreadNode node, Pattern methods) {
    return node.stack().stream()
        .anyMatch(
            frame ->
                frame.getClassName().startsWith("javax.swing.")
                    && methods.matcher(StackFrames.method(frame)).matches());
  }
}

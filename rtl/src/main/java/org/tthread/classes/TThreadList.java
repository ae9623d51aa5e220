package org.tthread.classes;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tthread.kernel.CriticalSection;

/**
 * A list behind a critical section. Items are compared with {@code equals}. Using a freed list
 * throws {@link IllegalStateException}. Delphi: {@code TThreadList}.
 *
 * @param <T> the type of the items
 */
public class TThreadList<T extends @Nullable Object> implements AutoCloseable {
  private final CriticalSection section = new CriticalSection();
  private final List<T> items = new ArrayList<>();
  private volatile TDuplicates duplicates = TDuplicates.IGNORE;

  /** Creates an empty list that ignores duplicates. Delphi: {@code Create}. */
  public TThreadList() {}

  /**
   * Appends an item, subject to {@link #getDuplicates}. Delphi: {@code Add}.
   *
   * @param item the item
   * @throws EListError if the list has it already and duplicates are an error
   */
  public void add(T item) {
    try (var held = section.guard()) {
      TDuplicates policy = duplicates;
      if (policy == TDuplicates.ACCEPT || !items.contains(item)) {
        items.add(item);
      } else if (policy == TDuplicates.ERROR) {
        throw new EListError("The list does not allow duplicates: " + item);
      }
    }
  }

  /**
   * Removes the first occurrence of an item, if there is one. Delphi: {@code Remove}.
   *
   * @param item the item
   */
  public void remove(T item) {
    try (var held = section.guard()) {
      items.remove(item);
    }
  }

  /** Removes every item. Delphi: {@code Clear}. */
  public void clear() {
    try (var held = section.guard()) {
      items.clear();
    }
  }

  /**
   * Locks the list, recursively. Delphi: {@code LockList}.
   *
   * @return the live list, to be used only until {@link #unlockList}
   */
  public List<T> lockList() {
    section.enter();
    return items;
  }

  /**
   * Undoes one {@link #lockList}. Delphi: {@code UnlockList}.
   *
   * @throws IllegalMonitorStateException if the current thread has not locked the list
   */
  public void unlockList() {
    section.leave();
  }

  /**
   * Returns what {@link #add} does with a duplicate. Delphi: {@code Duplicates}.
   *
   * @return the policy
   */
  public TDuplicates getDuplicates() {
    return duplicates;
  }

  /**
   * Sets what {@link #add} does with a duplicate. Delphi: {@code Duplicates}.
   *
   * @param value the policy
   */
  public void setDuplicates(TDuplicates value) {
    duplicates = requireNonNull(value, "value");
  }

  /**
   * Makes the list unusable. Freeing again does nothing. Delphi: {@code Free}.
   *
   * @throws IllegalStateException if the list is locked
   */
  public void free() {
    section.free();
  }

  /** The same as {@link #free}. */
  @Override
  public final void close() {
    free();
  }
}

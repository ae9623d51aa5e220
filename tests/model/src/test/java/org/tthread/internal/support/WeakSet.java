package org.tthread.internal.support;

/**
 * Takes the library's class's place: a weak hash table would make no two runs alike. It keeps only
 * the last thread, which is enough for a loop whose thread is replaced once.
 */
public final class WeakSet<T> {
  private volatile Thread last;

  public boolean contains(T member) {
    return member instanceof Thread thread && thread == last;
  }

  public boolean add(T member) {
    if (member instanceof Thread thread) {
      last = thread;
    }
    return true;
  }
}

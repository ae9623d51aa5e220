package org.tthread.internal.support;

/** Takes the library's class's place: a weak hash table would make no two runs alike. */
public final class WeakSet<T> {
  public boolean contains(T member) {
    return false;
  }

  public boolean add(T member) {
    return true;
  }
}

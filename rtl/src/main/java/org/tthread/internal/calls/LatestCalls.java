package org.tthread.internal.calls;

import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The pending {@link LatestCall}s, by key and by action. Guarded by ThreadLock. */
final class LatestCalls {
  private final Map<LatestCall, LatestCall> byKey = new HashMap<>();
  private final IdentityIndex<LatestCall> byAction = new IdentityIndex<>();

  /** Actions are replaced often and looked for seldom, so they are indexed when they are. */
  private final Set<LatestCall> unindexed = new LinkedHashSet<>();

  void add(LatestCall call) {
    boolean added = false;
    try {
      unindexed.add(call);
      byKey.put(call, call);
      added = true;
    } finally {
      if (!added) {
        remove(call);
      }
    }
  }

  /** Gives the action of {@code call} to the pending call with the same key, if there is one. */
  boolean replace(LatestCall call) {
    LatestCall pending = byKey.get(call);
    if (pending != null) {
      if (unindexed.add(pending)) {
        byAction.remove(pending.action, pending);
      }
      pending.action = call.action;
    }
    return pending != null;
  }

  boolean contains(LatestCall call) {
    return byKey.containsKey(call);
  }

  void remove(LatestCall call) {
    byKey.remove(call);
    if (!unindexed.remove(call)) {
      byAction.remove(call.action, call);
    }
  }

  List<LatestCall> withAction(Runnable action) {
    for (Iterator<LatestCall> calls = unindexed.iterator(); calls.hasNext(); calls.remove()) {
      LatestCall call = calls.next();
      byAction.add(call.action, call);
    }
    return byAction.get(action);
  }
}

package org.tthread.classes;

/** What a list does with an item that it already has. Delphi: {@code TDuplicates}. */
public enum TDuplicates {
  /** Leaves the list as it is. Delphi: {@code dupIgnore}. */
  IGNORE,
  /** Adds the item again. Delphi: {@code dupAccept}. */
  ACCEPT,
  /** Throws {@link EListError}. Delphi: {@code dupError}. */
  ERROR
}

package org.labelrank.journal;

/** Part of a journal is no longer in the database. */
public final class Gone extends RuntimeException {
  private static final long serialVersionUID = 1;
}

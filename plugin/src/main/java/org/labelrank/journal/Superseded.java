package org.labelrank.journal;

/** Another transaction has changed or deleted a model's nodes. */
public final class Superseded extends RuntimeException {
  private static final long serialVersionUID = 1;

  Superseded() {
    super("The stored model was changed by another transaction.");
  }
}

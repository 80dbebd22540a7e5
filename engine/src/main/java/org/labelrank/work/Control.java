package org.labelrank.work;

/** How long work answers to whoever asked for it. Any worker thread may call it. */
public interface Control {
  /** Never cancels and allows any memory. */
  Control NONE = () -> {};

  /** Throws if the work should stop. */
  void check();

  /** Reports the phase and the share of it that is done, from 0 to 1. */
  default void progress(String phase, double share) {}

  /** Asks for working memory before allocating it; throws if there is not enough. */
  default void need(long bytes) {}

  /** For a small part of the work: it stops with the whole, and reports nothing of its own. */
  default Control quiet() {
    return () -> check();
  }
}

package org.labelrank.live;

import java.util.Arrays;

/** Where a model is in its life, with every transition. The procedure reference explains each. */
public enum State {
  /** There is no model, so {@code status} has no row. */
  ABSENT,
  LOADING,
  READY,
  UPDATING,
  PAUSED,
  DETECTING,
  INTERRUPTED,
  WAITING,
  READ_ONLY,
  FAILED,
  DAMAGED,
  NEWER_FORMAT;

  /** What can happen to a model. */
  enum Event {
    // What is stored.
    GONE,
    UNREADABLE,
    TOO_NEW,
    /** It is readable, and not in memory. */
    UNLOADED,
    IMPORTED,

    // The right to write.
    LEASE_LOST,
    LEASE_GAINED,

    // Calls.
    DETECT_BEGAN,
    /** Its caller left before all nodes were written. */
    DETECT_STOPPED,
    /** An update was called for, or an import's graph has arrived. */
    GO_ON,

    /** A commit left notes. */
    FLAGGED,

    // How a piece of work left the model in memory.
    CAUGHT_UP,
    BEHIND,
    AUTO_UPDATE_OFF,
    DETECT_UNWRITTEN,
    WORK_FAILED,
    RECOVERED
  }

  State after(Event event) {
    return switch (event) {
      case GONE -> ABSENT;
      case UNREADABLE -> DAMAGED;
      case TOO_NEW -> NEWER_FORMAT;
      case UNLOADED -> is(WAITING, READ_ONLY, FAILED, DETECTING) ? this : LOADING;
      case IMPORTED -> is(READ_ONLY, DETECTING) ? this : WAITING;
      case LEASE_LOST -> isUsable() ? READ_ONLY : this;
      case LEASE_GAINED -> is(READ_ONLY, INTERRUPTED) ? LOADING : this;
      case DETECT_BEGAN -> is(DAMAGED, NEWER_FORMAT) ? this : DETECTING;
      case DETECT_STOPPED -> is(DETECTING) ? INTERRUPTED : this;
      case GO_ON -> is(WAITING, INTERRUPTED) ? UPDATING : this;
      case FLAGGED -> is(READY) ? UPDATING : this;
      case CAUGHT_UP -> isWorking() ? READY : this;
      case BEHIND -> isWorking() ? UPDATING : this;
      case AUTO_UPDATE_OFF -> isWorking() ? PAUSED : this;
      case DETECT_UNWRITTEN -> isWorking() ? DETECTING : is(READ_ONLY) ? INTERRUPTED : this;
      case WORK_FAILED -> isWorking() ? FAILED : this;
      case RECOVERED -> is(FAILED) ? LOADING : this;
    };
  }

  /** Whether there is a model that this release can read. */
  boolean isUsable() {
    return !is(ABSENT, DAMAGED, NEWER_FORMAT);
  }

  /** Whether the ids stand still because of a fault, or until someone acts. */
  boolean needsHelp() {
    return is(FAILED, DAMAGED, NEWER_FORMAT, WAITING, INTERRUPTED);
  }

  /** Whether the updater has anything to do without a call. */
  boolean runsByItself() {
    return isWorking() || is(FAILED, WAITING);
  }

  private boolean isWorking() {
    return is(LOADING, READY, UPDATING, PAUSED, DETECTING);
  }

  private boolean is(State... states) {
    return Arrays.asList(states).contains(this);
  }
}

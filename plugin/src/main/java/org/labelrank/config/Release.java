package org.labelrank.config;

import java.util.Objects;

/** Which release of the plugin this is. */
public final class Release {
  /** From the jar's manifest. */
  public static final String VERSION =
      Objects.requireNonNullElse(
          Release.class.getPackage().getImplementationVersion(), "unpackaged");

  private Release() {}
}

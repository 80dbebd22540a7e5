package org.labelrank.kernel;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.neo4j.kernel.internal.Version;

/** Tells a Neo4j release in which the plugin's classes do not link. */
public final class Neo4jRelease {
  private static final int OLDEST_MINOR = 25;

  /** Why the plugin cannot run in this server, or null. */
  public static final @Nullable String PROBLEM = problem(Version.getNeo4jVersion());

  private Neo4jRelease() {}

  static @Nullable String problem(String version) {
    Matcher parts = Pattern.compile("(\\d)\\.(\\d{1,2})(\\D.*)?").matcher(version);
    boolean old =
        parts.matches()
            && 100 * Integer.parseInt(parts.group(1)) + Integer.parseInt(parts.group(2))
                < 500 + OLDEST_MINOR;
    return old
        ? "LabelRank needs Neo4j 5."
            + OLDEST_MINOR
            + " or later, but this is "
            + version
            + ". Upgrade Neo4j, or remove labelrank.jar."
        : null;
  }
}

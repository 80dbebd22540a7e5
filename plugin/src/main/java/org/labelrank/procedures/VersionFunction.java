package org.labelrank.procedures;

import org.labelrank.config.Release;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.UserFunction;

/** Telling which release is installed. */
public class VersionFunction {
  @UserFunction("labelrank.version")
  @Description("Returns the release of the plugin.")
  public String version() {
    return Release.VERSION;
  }
}

package org.labelrank.it;

import org.labelrank.testkit.Build;
import org.labelrank.testkit.LocalServer;

/** Servers for tests that stop, kill or starve theirs. */
final class OwnServer {
  private OwnServer() {}

  static LocalServer named(String name) {
    // These servers live too briefly to repay the optimising compiler, or the checks of each class
    // that they load. Without that compiler, the default code cache is too small for Neo4j.
    return new LocalServer(Build.ROOT.resolve("integration-tests/target/servers").resolve(name))
        .jvmOption("-XX:TieredStopAtLevel=1")
        .jvmOption("-XX:ReservedCodeCacheSize=240m")
        .jvmOption("-XX:+IgnoreUnrecognizedVMOptions")
        .jvmOption("-XX:+UseTransparentHugePages")
        .jvmOption("-XX:+UnlockDiagnosticVMOptions")
        .jvmOption("-XX:-BytecodeVerificationRemote");
  }
}

package org.labelrank.kernel;

import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.kernel.internal.GraphDatabaseAPI;

/**
 * The time that windows go by. A database that is given one as a dependency uses that, as tests do.
 */
public interface WindowClock {
  long millis();

  static WindowClock of(GraphDatabaseService db) {
    return ((GraphDatabaseAPI) db).getDependencyResolver().containsDependency(WindowClock.class)
        ? Internals.part(db, WindowClock.class)
        : System::currentTimeMillis;
  }
}

package org.labelrank.kernel;

import org.neo4j.dbms.database.readonly.DatabaseReadOnlyChecker;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.impl.api.LeaseClient;
import org.neo4j.kernel.impl.api.LeaseException;

/** This server's right to write to a database. */
public interface Lease {
  /** The database is read-only, or another member leads it. */
  long NONE = Long.MIN_VALUE;

  /** NONE, or a number that changes whenever another member may have written in between. */
  long term(Transaction tx);

  /** Asks what a first write would ask, without making the transaction a writing one. */
  static Lease of(GraphDatabaseService db) {
    return tx -> {
      if (Internals.part(db, DatabaseReadOnlyChecker.class).isReadOnly()) return NONE;
      try {
        LeaseClient lease = Internals.implementation(tx).leaseClient();
        lease.ensureValid();
        return lease.leaseId();
      } catch (LeaseException e) {
        return NONE;
      }
    };
  }
}

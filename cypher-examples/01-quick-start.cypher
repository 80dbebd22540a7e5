// Quick start: find communities, watch them follow a write, and draw them.
// Run one statement at a time. A "Returns" comment shows some columns of a result row.

CREATE (ann:ExampleFriend {name: 'Ann'}), (bo:ExampleFriend {name: 'Bo'}), (cy:ExampleFriend {name: 'Cy'}),
       (dee:ExampleFriend {name: 'Dee'}), (eli:ExampleFriend {name: 'Eli'}), (fay:ExampleFriend {name: 'Fay'}),
       (ann)-[:KNOWS {weight: 9}]->(bo), (bo)-[:KNOWS {weight: 9}]->(cy), (cy)-[:KNOWS {weight: 9}]->(ann),
       (dee)-[:KNOWS {weight: 9}]->(eli), (eli)-[:KNOWS {weight: 9}]->(fay), (fay)-[:KNOWS {weight: 9}]->(dee),
       (cy)-[:KNOWS]->(dee);

// Writes communityId on every node of the database, and keeps it current from now on.
// Returns name: default, didConverge: true
CALL labelrank.detect() YIELD name, didConverge, warnings;

MATCH (:ExampleFriend {name: 'Eli'})-[:KNOWS]->(fay)
CREATE (fay)-[:KNOWS {weight: 5}]->(:ExampleFriend {name: 'Gus'});

// Optional: returns once that write is reflected.
CALL labelrank.update();

// Returns members: [Ann, Bo, Cy]
// Returns members: [Dee, Eli, Fay, Gus]
MATCH (n:ExampleFriend) WITH n ORDER BY n.name
RETURN n.communityId AS communityId, collect(n.name) AS members ORDER BY members;

// In Neo4j Browser: one colour per community.
CALL labelrank.view({colorBy: 'rank'});

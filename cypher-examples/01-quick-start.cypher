// Quick start: find communities, watch them follow a write, and draw them.
// Run one statement at a time. A comment that starts with "=>" shows a row of the result.

CREATE (ann:ExampleFriend {name: 'Ann'}), (bo:ExampleFriend {name: 'Bo'}), (cy:ExampleFriend {name: 'Cy'}),
       (dee:ExampleFriend {name: 'Dee'}), (eli:ExampleFriend {name: 'Eli'}), (fay:ExampleFriend {name: 'Fay'}),
       (ann)-[:KNOWS {weight: 9}]->(bo), (bo)-[:KNOWS {weight: 9}]->(cy), (cy)-[:KNOWS {weight: 9}]->(ann),
       (dee)-[:KNOWS {weight: 9}]->(eli), (eli)-[:KNOWS {weight: 9}]->(fay), (fay)-[:KNOWS {weight: 9}]->(dee),
       (cy)-[:KNOWS]->(dee);

// Writes communityId on every node of the database, and keeps it current from now on.
CALL labelrank.detect();
// => name: default, didConverge: true

MATCH (:ExampleFriend {name: 'Eli'})-[:KNOWS]->(fay)
CREATE (fay)-[:KNOWS {weight: 5}]->(:ExampleFriend {name: 'Gus'});

// Optional: returns once that write is reflected.
CALL labelrank.update();

MATCH (n:ExampleFriend) WITH n ORDER BY n.name
RETURN n.communityId AS communityId, collect(n.name) AS members ORDER BY members;
// => members: [Ann, Bo, Cy]
// => members: [Dee, Eli, Fay, Gus]

// In Neo4j Browser: one colour per community.
CALL labelrank.view();

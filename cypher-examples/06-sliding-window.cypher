// A sliding time window. Old calls stop counting by the clock, and nothing is deleted.

UNWIND [['Ann', 'Bo', 39], ['Bo', 'Cy', 38], ['Cy', 'Ann', 37],
        ['Dee', 'Eli', 20], ['Eli', 'Fay', 19], ['Fay', 'Dee', 18],
        ['Ann', 'Bo', 15], ['Cy', 'Dee', 6], ['Cy', 'Eli', 5]] AS entry
MERGE (a:ExampleCaller {name: entry[0]})
MERGE (b:ExampleCaller {name: entry[1]})
CREATE (a)-[:CALLED {at: datetime() - duration({days: entry[2]})}]->(b);

// Only the last 30 days count, now and from now on.
// Returns relationshipCount: 6
CALL labelrank.detect({name: 'exampleCalls', nodeLabels: 'ExampleCaller', writeProperty: 'circle',
                       window: {property: 'at', duration: 'P30D'}});

// Cy's calls with Ann and Bo are too old.
// Returns members: [Ann, Bo]
// Returns members: [Cy, Dee, Eli, Fay]
MATCH (n:ExampleCaller) WITH n ORDER BY n.name
RETURN n.circle AS circle, collect(n.name) AS members ORDER BY members;

// In 15 days Ann and Bo will part, with no write and no call. Backdating their call shows it at once.
MATCH (:ExampleCaller {name: 'Ann'})-[r:CALLED]->() SET r.at = r.at - duration('P16D');

// Returns communityCount: 3
CALL labelrank.update({name: 'exampleCalls'});

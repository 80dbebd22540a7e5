// A sliding time window. Weight 0 is no link, so old calls can expire without being deleted.

UNWIND [['Ann', 'Bo', 1], ['Bo', 'Cy', 2], ['Cy', 'Ann', 3],
        ['Dee', 'Eli', 20], ['Eli', 'Fay', 21], ['Fay', 'Dee', 22],
        ['Ann', 'Bo', 25], ['Cy', 'Dee', 34], ['Cy', 'Eli', 35]] AS entry
MERGE (a:ExampleCaller {name: entry[0]})
MERGE (b:ExampleCaller {name: entry[1]})
CREATE (a)-[:CALLED {day: entry[2], recent: CASE WHEN entry[2] <= 30 THEN 1 ELSE 0 END}]->(b);

CALL labelrank.detect({name: 'exampleCalls', nodeLabels: 'ExampleCaller',
                       relationshipWeightProperty: 'recent', writeProperty: 'circle'});

// Returns members: [Ann, Bo, Cy]
// Returns members: [Dee, Eli, Fay]
MATCH (n:ExampleCaller) WITH n ORDER BY n.name
RETURN n.circle AS circle, collect(n.name) AS members ORDER BY members;

// Move the window to days 11 to 40. A daily job does this; only the calls it touches are read again.
MATCH (:ExampleCaller)-[r:CALLED]->()
WITH r, CASE WHEN 10 < r.day <= 40 THEN 1 ELSE 0 END AS recent WHERE r.recent <> recent
SET r.recent = recent;

CALL labelrank.update({name: 'exampleCalls'});

// Returns members: [Ann, Bo]
// Returns members: [Cy, Dee, Eli, Fay]
MATCH (n:ExampleCaller) WITH n ORDER BY n.name
RETURN n.circle AS circle, collect(n.name) AS members ORDER BY members;

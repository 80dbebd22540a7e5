// Two models on the same nodes, each with a property of its own. Both follow every write.

UNWIND range(0, 15) AS i
CREATE (:ExampleResident {name: 'r' + i, home: i / 4, place: i / 8});

MATCH (a:ExampleResident), (b:ExampleResident {place: a.place}) WHERE a.name < b.name
CREATE (a)-[:MEETS {weight: CASE WHEN a.home = b.home THEN 5 ELSE 1 END}]->(b);

// Returns communityCount: 4
CALL labelrank.detect({name: 'exampleFine', nodeLabels: 'ExampleResident', resolution: 1.5,
                       writeProperty: 'household'});

// Returns communityCount: 2
CALL labelrank.detect({name: 'exampleCoarse', nodeLabels: 'ExampleResident', resolution: 0.3,
                       writeProperty: 'village'});

// Returns village: 0, households: 2, residents: 8
// Returns village: 1, households: 2, residents: 8
MATCH (n:ExampleResident)
RETURN n.village AS village, count(DISTINCT n.household) AS households, count(*) AS residents ORDER BY village;

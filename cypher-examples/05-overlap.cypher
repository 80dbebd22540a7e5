// Overlapping communities. Kim writes three papers with the physicists and two with the biologists.

UNWIND [['physics', 5], ['biology', 5]] AS field
UNWIND range(1, field[1]) AS i
CREATE (:ExampleAuthor {name: field[0] + i, field: field[0]});

MATCH (a:ExampleAuthor), (b:ExampleAuthor {field: a.field}) WHERE a.name < b.name
CREATE (a)-[:WROTE_WITH {weight: 10}]->(b);

CREATE (kim:ExampleAuthor {name: 'Kim'}) WITH kim
MATCH (other:ExampleAuthor)
WHERE other.name IN ['physics1', 'physics2', 'physics3', 'biology1', 'biology2']
CREATE (kim)-[:WROTE_WITH]->(other);

// Returns communityCount: 2
CALL labelrank.detect({name: 'exampleAuthors', nodeLabels: 'ExampleAuthor', writeProperty: 'school',
                       membershipProperty: 'school'});

// Every node that is in more than one community. Its own comes first.
// Returns name: Kim, communityId: 0, probability: 0.60
// Returns name: Kim, communityId: 1, probability: 0.40
CALL labelrank.memberships({name: 'exampleAuthors'}) YIELD node, memberships
UNWIND memberships AS m
RETURN node.name AS name, m.communityId AS communityId, m.probability AS probability;

// membershipProperty keeps the same on the nodes.
// Returns ids: [0, 1], shares: [0.60, 0.40]
MATCH (kim:ExampleAuthor {name: 'Kim'}) RETURN kim.schoolIds AS ids, kim.schoolProbabilities AS shares;

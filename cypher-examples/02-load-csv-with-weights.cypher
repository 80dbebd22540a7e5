// Weights from a CSV file. Copy payments.csv into the server's import folder; demo/run does that.

// LOAD CSV gives text, which is fine as a weight. An empty field counts as defaultWeight.
LOAD CSV WITH HEADERS FROM 'file:///payments.csv' AS row
MERGE (a:ExampleAccount {name: row.from})
MERGE (b:ExampleAccount {name: row.to})
CREATE (a)-[:PAID {amount: row.amount}]->(b);

// Returns nodeCount: 7, relationshipCount: 10, communityCount: 2
CALL labelrank.detect({name: 'examplePayments', nodeLabels: 'ExampleAccount',
                       relationshipWeightProperty: 'amount', writeProperty: 'ring'});

// The shop has more links to the A accounts, but its money goes to the B accounts.
// Returns ring: 0, accounts: [B1, B2, B3, Shop]
// Returns ring: 1, accounts: [A1, A2, A3]
MATCH (n:ExampleAccount) WITH n ORDER BY n.name
RETURN n.ring AS ring, collect(n.name) AS accounts ORDER BY ring;

// Without the weights it changes sides.
// Returns accounts: [A1, A2, A3, Shop]
// Returns accounts: [B1, B2, B3]
CALL labelrank.stream({nodeLabels: 'ExampleAccount', relationshipWeightProperty: null})
YIELD node, communityId WITH node, communityId ORDER BY node.name
RETURN communityId, collect(node.name) AS accounts ORDER BY communityId;

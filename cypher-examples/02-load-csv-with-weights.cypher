// Weights from a CSV file. Copy payments.csv into the server's import folder; demo/run does that.

// LOAD CSV gives text, which is fine as a weight. An empty field counts as defaultWeight.
LOAD CSV WITH HEADERS FROM 'file:///payments.csv' AS row
MERGE (a:ExampleAccount {name: row.from})
MERGE (b:ExampleAccount {name: row.to})
CREATE (a)-[:PAID {amount: row.amount}]->(b);

CALL labelrank.detect({name: 'examplePayments', nodeLabels: 'ExampleAccount',
                       relationshipWeightProperty: 'amount', writeProperty: 'ring'});
// => nodeCount: 7, relationshipCount: 10, communityCount: 2

// The shop has more links to the A accounts, but its money goes to the B accounts.
MATCH (n:ExampleAccount) WITH n ORDER BY n.name
RETURN n.ring AS ring, collect(n.name) AS accounts ORDER BY ring;
// => ring: 0, accounts: [B1, B2, B3, Shop]
// => ring: 1, accounts: [A1, A2, A3]

// Without the weights it changes sides.
CALL labelrank.stream({nodeLabels: 'ExampleAccount', relationshipWeightProperty: null})
YIELD node, communityId WITH node, communityId ORDER BY node.name
RETURN communityId, collect(node.name) AS accounts ORDER BY communityId;
// => accounts: [A1, A2, A3, Shop]
// => accounts: [B1, B2, B3]

// Customers who share a database. Each gets the communities that it would get alone, from one model.

// A small firm has four teams of four in a circle.
UNWIND range(0, 15) AS i CREATE (:ExampleStaff {firm: 'small', number: i});
MATCH (a:ExampleStaff), (b:ExampleStaff) WHERE a.number < b.number
  AND (a.number / 4 = b.number / 4 OR (a.number % 4 = 0 AND b.number - a.number IN [4, 12]))
CREATE (a)-[:WORKS_WITH]->(b);

// Returns communityCount: 4
CALL labelrank.detect({name: 'exampleFirms', nodeLabels: 'ExampleStaff', tenantProperty: 'firm',
                       writeProperty: 'team'});

// A large one arrives, and needs no call. In one graph, its weight would merge the small firm's teams.
UNWIND range(0, 29) AS i CREATE (n:ExampleStaff {firm: 'large', number: i})
WITH collect(n) AS staff UNWIND staff AS a UNWIND staff AS b WITH a, b WHERE a.number < b.number
CREATE (a)-[:WORKS_WITH]->(b);

CALL labelrank.update({name: 'exampleFirms'});

// Returns tenant: large, teams: 1
// Returns tenant: small, teams: 4
CALL labelrank.communities({name: 'exampleFirms'}) YIELD tenant
RETURN tenant, count(*) AS teams ORDER BY tenant;

// Returns events: 0
CALL labelrank.events({name: 'exampleFirms', tenant: 'small'}) YIELD type RETURN count(type) AS events;

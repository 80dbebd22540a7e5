// Moving over from GDS. These nodes carry the ids that gds.leiden.write left in "leiden".

UNWIND [17, 4242] AS id
UNWIND range(1, 4) AS i
CREATE (:ExampleCustomer {name: id + '-' + i, leiden: id});

MATCH (a:ExampleCustomer), (b:ExampleCustomer {leiden: a.leiden}) WHERE a.name < b.name
CREATE (a)-[:REFERRED]->(b);

// Start from those ids, keep them, and take the property over: queries that read it need no change.
// Returns communityCount: 2, nodePropertiesWritten: 0
CALL labelrank.detect({name: 'exampleCustomers', nodeLabels: 'ExampleCustomer',
                       seedProperty: 'leiden', writeProperty: 'leiden'});

// A new community gets an id above all the seeds.
CREATE (:ExampleCustomer {name: 'new-1'})-[:REFERRED]->(:ExampleCustomer {name: 'new-2'});

CALL labelrank.update({name: 'exampleCustomers'});

// Returns id: 17, customers: 4
// Returns id: 4242, customers: 4
// Returns id: 4243, customers: 2
MATCH (n:ExampleCustomer) RETURN n.leiden AS id, count(*) AS customers ORDER BY id;

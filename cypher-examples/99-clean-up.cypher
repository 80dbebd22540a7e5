// Removes the models and nodes of the examples, so that they can run again. The default model stays.

CALL labelrank.status() YIELD name WHERE name STARTS WITH 'example'
CALL labelrank.drop({name: name}) YIELD name AS dropped
RETURN collect(dropped) AS dropped;

MATCH (n:ExampleFriend|ExampleAccount|ExampleBlog|ExampleColleague|ExampleAuthor|ExampleCaller
        |ExampleResident|ExampleCustomer|ExamplePupil|ExamplePayer|ExampleStaff
        |ExampleChunk|ExampleEntity|ExampleCommunity)
DETACH DELETE n;

// Returns modelsLeft: 0
CALL labelrank.status() YIELD name WHERE name STARTS WITH 'example' RETURN count(*) AS modelsLeft;

// Live updates. Run labelrank.view({name: 'exampleTeams', colorBy: 'rank'}) between the steps to watch the colours.

UNWIND [['red', 8], ['blue', 5]] AS team
UNWIND range(1, team[1]) AS i
CREATE (:ExampleColleague {name: team[0] + i, team: team[0]});

MATCH (a:ExampleColleague), (b:ExampleColleague {team: a.team}) WHERE a.name < b.name
CREATE (a)-[:WORKS_WITH]->(b);

// Returns communityCount: 2
CALL labelrank.detect({name: 'exampleTeams', nodeLabels: 'ExampleColleague', writeProperty: 'group'});

// A birth: three newcomers.
CREATE (a:ExampleColleague {name: 'green1', team: 'green'})-[:WORKS_WITH]->
       (:ExampleColleague {name: 'green2', team: 'green'})-[:WORKS_WITH]->
       (:ExampleColleague {name: 'green3', team: 'green'})-[:WORKS_WITH]->(a);

// Returns communityCount: 3
CALL labelrank.update({name: 'exampleTeams'});

// A merge: green and blue share a project. The larger side keeps its id.
MATCH (a:ExampleColleague {team: 'green'}), (b:ExampleColleague {team: 'blue'})
CREATE (a)-[:SHARES_PROJECT]->(b);

// Returns communityCount: 2
CALL labelrank.update({name: 'exampleTeams'});

// A split: the project ends. Green gets a new id, since a retired one is never used again.
MATCH (:ExampleColleague)-[r:SHARES_PROJECT]->() DELETE r;

// Returns communityCount: 3
CALL labelrank.update({name: 'exampleTeams'});

// Returns type: BIRTH, fromIds: [], toIds: [2], size: 3
// Returns type: MERGE, fromIds: [1, 2], toIds: [1], size: 8
// Returns type: SPLIT, fromIds: [1], toIds: [1, 3], size: 8
CALL labelrank.events({name: 'exampleTeams'});

// What a pipeline must summarise again, if it last looked at version 1. Red has not changed.
// Returns communityId: 1, size: 5
// Returns communityId: 3, size: 3
CALL labelrank.communities({name: 'exampleTeams', since: 1});

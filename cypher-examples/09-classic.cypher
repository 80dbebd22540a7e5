// The classic variant is LabelRankT as published: after a write, only the changed nodes iterate.

UNWIND [['x', 6], ['y', 5]] AS class
UNWIND range(1, class[1]) AS i
CREATE (:ExamplePupil {name: class[0] + i, class: class[0]});

MATCH (a:ExamplePupil), (b:ExamplePupil)
WHERE (a.class = b.class AND a.name < b.name) OR [a.name, b.name] = ['x1', 'y1']
CREATE (a)-[:PLAYS_WITH]->(b);

// similarityThreshold is the paper's q. The paper's self-loop weighs 1.
CALL labelrank.detect({name: 'examplePupils', nodeLabels: 'ExamplePupil', writeProperty: 'gang',
                       variant: 'classic', inflation: 2, cutoff: 0.1, similarityThreshold: 0.3,
                       selfLoopWeight: 1, autoUpdate: false});
// => communityCount: 2, didConverge: true

MATCH (a:ExamplePupil {name: 'x2'}), (b:ExamplePupil {name: 'x3'})
CREATE (a)-[:SITS_WITH {weight: 0.5}]->(b);

// With autoUpdate off, the flagged nodes wait.
CALL labelrank.pending({name: 'examplePupils'}) YIELD node RETURN node.name AS name ORDER BY name;
// => name: x2
// => name: x3

CALL labelrank.update({name: 'examplePupils'});
// => changedNodes: 2, visitedNodes: 2

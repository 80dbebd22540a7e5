// The classic variant is LabelRankT as published: after a write, only the changed nodes iterate.

UNWIND [['x', 6], ['y', 5]] AS class
UNWIND range(1, class[1]) AS i
CREATE (:ExamplePupil {name: class[0] + i, class: class[0]});

MATCH (a:ExamplePupil), (b:ExamplePupil)
WHERE (a.class = b.class AND a.name < b.name) OR [a.name, b.name] = ['x1', 'y1']
CREATE (a)-[:PLAYS_WITH {weight: CASE WHEN a.class = b.class THEN 1 ELSE 0.5 END}]->(b);

// similarityThreshold is the paper's q. The paper's self-loop weighs 1.
// Returns communityCount: 2, didConverge: true
CALL labelrank.detect({name: 'examplePupils', nodeLabels: 'ExamplePupil', writeProperty: 'gang',
                       variant: 'classic', inflation: 2, cutoff: 0.1, similarityThreshold: 0.3,
                       selfLoopWeight: 1, autoUpdate: false});

MATCH (a:ExamplePupil {name: 'x2'}), (b:ExamplePupil {name: 'x3'})
CREATE (a)-[:SITS_WITH {weight: 0.5}]->(b);

// With autoUpdate off, the flagged nodes wait.
// Returns name: x2
// Returns name: x3
CALL labelrank.pending({name: 'examplePupils'}) YIELD node RETURN node.name AS name ORDER BY name;

// Returns changedNodes: 2, visitedNodes: 2
CALL labelrank.update({name: 'examplePupils'});

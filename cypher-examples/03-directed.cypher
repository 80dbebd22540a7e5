// Directed graphs. Two circles of blogs cite among themselves. A fan cites both circles, and the
// crowd of a forum cites circle a heavily.

UNWIND ['a', 'b'] AS circle
UNWIND range(1, 5) AS i
CREATE (:ExampleBlog {name: circle + i, circle: circle});

MATCH (x:ExampleBlog), (y:ExampleBlog {circle: x.circle}) WHERE x <> y
CREATE (x)-[:CITES]->(y);

MATCH (a1:ExampleBlog {name: 'a1'}), (a2:ExampleBlog {name: 'a2'}),
      (b1:ExampleBlog {name: 'b1'}), (b2:ExampleBlog {name: 'b2'})
CREATE (fan:ExampleBlog {name: 'fan'}), (forum:ExampleBlog {name: 'forum'}), (wiki:ExampleBlog {name: 'wiki'}),
       (fan)-[:CITES {weight: 1.1}]->(a1), (fan)-[:CITES]->(b1),
       (forum)-[:CITES {weight: 60}]->(wiki), (wiki)-[:CITES {weight: 60}]->(forum),
       (forum)-[:CITES {weight: 20}]->(a2), (b2)-[:CITES {weight: 20}]->(wiki);

// Ignoring directions, the fan follows its heavier link. With them, a citation of the much-cited
// circle a says little, and one of the seldom-cited circle b says more.
// Returns orientation: UNDIRECTED, circle: a
// Returns orientation: NATURAL, circle: b
UNWIND ['UNDIRECTED', 'NATURAL'] AS orientation
CALL labelrank.stream({nodeLabels: 'ExampleBlog', orientation: orientation}) YIELD node, communityId
WITH orientation, communityId, collect(node.name) AS names, min(node.circle) AS circle
WHERE 'fan' IN names
RETURN orientation, circle ORDER BY circle;

// Returns communityCount: 3
CALL labelrank.detect({name: 'exampleBlogs', nodeLabels: 'ExampleBlog', orientation: 'NATURAL',
                       writeProperty: 'blogCircle'});

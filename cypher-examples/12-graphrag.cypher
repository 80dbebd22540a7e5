// A GraphRAG index whose summaries outlive each new document. It needs no outside service.

// Twelve chunks each mention four entities that relate to each other. Neighbouring topics are linked.
UNWIND range(0, 11) AS topic
CREATE (chunk:ExampleChunk {text: 'About topic ' + topic})
WITH topic, chunk UNWIND range(0, 3) AS i
CREATE (chunk)-[:MENTIONS]->(:ExampleEntity {name: topic + '.' + i, topic: topic, description: 'as first read'});

MATCH (a:ExampleEntity), (b:ExampleEntity) WHERE a.name < b.name
  AND (a.topic = b.topic OR (a.topic / 3 = b.topic / 3 AND right(a.name, 1) = right(b.name, 1) = '0'))
CREATE (a)-[:RELATED]->(b);

CALL labelrank.detect({name: 'exampleRag', nodeLabels: 'ExampleEntity', levels: 3, maxGroupSize: 5,
                       writeProperty: 'theme', groupProperty: 'subject',
                       communityLabel: 'ExampleCommunity', watchProperties: 'description'});

// Summarise whatever was touched since its last summary. Joining names stands in for a language model.
MATCH (c:ExampleCommunity) WHERE c.size > 0 AND c.touchedVersion > coalesce(c.summarisedAt, -1)
SET c.summary = COLLECT { MATCH (e)-[:IN_COMMUNITY]->()-[:PARENT_COMMUNITY*0..]->(c) RETURN e.name ORDER BY e.name },
    c.summarisedAt = c.touchedVersion;

// Retrieval goes from a chunk to its entities, and on to their summaries.
// Returns summary: [4.0, 4.1, 4.2, 4.3]
MATCH (:ExampleChunk {text: 'About topic 4'})-[:MENTIONS]->()-[:IN_COMMUNITY]->(c)
RETURN DISTINCT c.summary AS summary;

// A new document states one more fact about two entities that are known.
MATCH (a:ExampleEntity {name: '4.1'}), (b:ExampleEntity {name: '4.2'})
CREATE (a)<-[:MENTIONS]-(:ExampleChunk {text: 'News'})-[:MENTIONS]->(b), (a)-[:RELATED]->(b);

CALL labelrank.update({name: 'exampleRag'});

// Only its group and that group's ancestors need a new summary.
// Returns level: 2, stale: 1
// Returns level: 1, stale: 1
// Returns level: 0, stale: 1
MATCH (c:ExampleCommunity) WHERE c.size > 0 AND c.touchedVersion > coalesce(c.summarisedAt, -1)
RETURN c.level AS level, count(*) AS stale ORDER BY level DESC;

package org.labelrank.drawings;

import java.util.List;
import java.util.Map;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;

/**
 * A drawing.
 *
 * @param properties by element id, since Cypher looks for an entity's own in the database alone
 * @param leftOut how many more nodes, communities or stages there are to draw
 */
public record GraphRow(
    List<Node> nodes,
    List<Relationship> relationships,
    Map<String, Object> properties,
    long linksDrawn,
    long linksTotal,
    long leftOut) {}

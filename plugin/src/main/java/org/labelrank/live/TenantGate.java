package org.labelrank.live;

import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.config.Projection;
import org.labelrank.kernel.Internals;
import org.labelrank.options.Options;
import org.labelrank.options.Refusal;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;

/**
 * The one place that keeps a read to its tenant. Every community and node that a procedure returns
 * or names passes it.
 *
 * @param tenant null admits all
 */
public record TenantGate(@Nullable String property, @Nullable Object tenant) {
  public static TenantGate of(Options options, @Nullable Definition definition) {
    Object given = options.get("tenant");
    String property = definition == null ? null : definition.projection().tenantProperty();
    if (given != null && definition != null && property == null)
      throw new Refusal(
          "The model '"
              + options.modelName()
              + "' has no tenants. The key 'tenantProperty' of labelrank.detect gives it some.");
    return new TenantGate(property, given == null ? null : Projection.tenant(given));
  }

  public boolean admits(@Nullable Object other) {
    return tenant == null || tenant.equals(other);
  }

  /**
   * Null if it is gone, or is another tenant's by now, which the model may not have followed yet.
   */
  public @Nullable Node node(Transaction tx, long id) {
    try {
      Node node = Internals.node(tx, id);
      if (node == null || tenant == null) return node;
      Object value = property == null ? null : node.getProperty(property, null);
      return value != null && admits(Projection.tenant(value)) ? node : null;
    } catch (NotFoundException e) {
      return null;
    }
  }

  public Stream<Node> nodes(Transaction tx, long[] ids) {
    return Arrays.stream(ids).boxed().flatMap(id -> Stream.ofNullable(node(tx, id)));
  }
}

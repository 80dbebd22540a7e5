package org.labelrank.scope;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.IdentityHashMap;
import java.util.Objects;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Orientation;
import org.labelrank.config.Projection;
import org.labelrank.config.Weighting;
import org.labelrank.config.Window;
import org.labelrank.engine.IdentityRules;
import org.labelrank.options.Options;
import org.labelrank.values.Scalar;
import org.labelrank.values.TimeProperty;
import org.neo4j.graphdb.Entity;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;

/**
 * The link that a {@link LinkWalk} is at, and the one rule for what it means, given that both its
 * ends are in scope and in one tenant.
 */
public final class Link {
  private final Projection projection;
  private final long now;
  private final boolean directed;

  private final Sightings sightings;
  private @Nullable Entity carrier;
  private long start;
  private long end;
  private Weighting weighting;
  private @Nullable Weighting lastWeighted;

  /** 0 is no link, and NaN one that is invalid. */
  public double weight;

  public long expiry;
  public int digest;

  private final IdentityHashMap<Weighting, LongAdder> unweighted = new IdentityHashMap<>(2);

  /** By weighting, for a window. */
  private final IdentityHashMap<Weighting, TimeReader> times = new IdentityHashMap<>(2);

  private final Scope scope;
  private @Nullable String fault;

  /** It is a decision that fails the filter of its type, and so neither a decision nor a link. */
  private boolean revoked;

  Link(Scope scope, long now, Sightings sightings) {
    this.scope = scope;
    this.sightings = sightings;
    projection = scope.projection();
    this.now = now;
    directed = projection.directed();
    weighting = projection.weighting();
  }

  Link of(
      Entity nextCarrier,
      long nextStart,
      long nextEnd,
      Weighting nextWeighting,
      @Nullable String nextFault) {
    fault = nextFault;
    carrier = nextCarrier;
    start = nextStart;
    end = nextEnd;
    weighting = nextWeighting;
    revoked = weighting.decision() != 0 && !passesOwnFilter();
    return this;
  }

  /** What has the link's properties. */
  public Entity carrier() {
    return requireNonNull(carrier);
  }

  public long start() {
    return start;
  }

  public long otherEnd(long node) {
    return node == start ? end : start;
  }

  /** The type of its carrier, or the label of a link node. */
  public String kind() {
    return carrier() instanceof Node node
        ? requireNonNullElse(new NodeLinks(scope).labelOf(node), "link")
        : ((Relationship) carrier()).getType().name();
  }

  /** Where its carrier has its time, given the property that is {@code common} to all links. */
  private String timeProperty(String common) {
    return requireNonNullElse(weighting.timeProperty(), common);
  }

  /**
   * The reader of its time. {@code common} is that of all links that name none, under {@code
   * commonKey}.
   */
  public TimeReader times(String commonKey, TimeProperty common, String kind) {
    return sightings.times(
        weighting.timeProperty() == null
            ? commonKey
            : projection.keyOf(weighting) + ".timeProperty",
        carrier() instanceof Node && !(kind.isEmpty() && weighting.timeProperty() == null)
            ? "link node"
            : "relationship",
        kind,
        common.named(timeProperty(common.name())));
  }

  /**
   * Whether a call that reads all links must refuse this one. A link node with too many ends is
   * only skipped.
   */
  public boolean isInvalid() {
    return Double.isNaN(weight) && fault == null;
  }

  /** Reads its properties into the fields, and returns whether it is in scope. */
  public boolean read() {
    Entity relationship = carrier();

    if (weighting.decision() != 0) return !revoked && readDecision();
    if (!sightings.anyRelationship) sightings.anyRelationship = true;
    if (!sightings.relationships.judge(relationship) || !passesOwnFilter()) return false;
    expiry = projection.window() == null ? Window.NEVER : expiry(relationship, projection.window());
    if (expiry <= now && expiry != TimeProperty.INVALID) return false;
    Object value =
        weighting.property() == null ? null : relationship.getProperty(weighting.property(), null);
    if (value != null && !weighting.equals(lastWeighted)) {
      lastWeighted = weighting;
      sightings.weighted.add(weighting);
    }
    if (weighting.property() != null && (value == null || Scalar.isBlank(value))) countUnweighted();
    digest = Scope.digest(relationship, projection.watched());
    weight = expiry == TimeProperty.INVALID || fault != null ? Double.NaN : weighting.weight(value);
    return true;
  }

  private boolean passesOwnFilter() {
    return weighting.filter().tests().isEmpty()
        || sightings.of(weighting.filter()).judge(carrier());
  }

  private void countUnweighted() {
    LongAdder count = unweighted.get(weighting);
    if (count == null) {
      count =
          sightings
              .unweighted
              .computeIfAbsent(
                  weighting,
                  first -> new Sightings.Unweighted(new LongAdder(), carrier().getElementId()))
              .count();
      unweighted.put(weighting, count);
    }
    count.increment();
  }

  /**
   * What it decides about its ends, as a bit of {@link IdentityRules}; or 0. One that keeps them
   * apart is no link.
   */
  public int decision() {
    return revoked ? 0 : weighting.decision();
  }

  /** No other filter, no window and no odd weight may undo a person's decision. */
  private boolean readDecision() {
    double given =
        weighting.weight(
            weighting.property() == null
                ? null
                : carrier().getProperty(weighting.property(), null));
    weight = decision() == IdentityRules.APART ? 0 : given > 0 ? given : 1;
    expiry = Window.NEVER;
    digest = Scope.digest(carrier(), projection.watched());
    return weight > 0;
  }

  private long expiry(Entity relationship, Window window) {
    TimeReader reader = times.get(weighting);
    if (reader == null) {
      reader = times("window", window.time(), "");
      times.put(weighting, reader);
    }
    return window.expiry(reader.millis(relationship));
  }

  /** Whether it links its start to its end. In an undirected graph, that says all. */
  public boolean forward() {
    return weighting.orientation() != Orientation.REVERSE;
  }

  public boolean backward() {
    return directed && weighting.orientation() != Orientation.NATURAL;
  }

  /** Why the weight is NaN. */
  public String problem() {
    if (fault != null) return name() + " " + fault + ".";
    Window window = projection.window();
    boolean time = window != null && expiry == TimeProperty.INVALID;
    String property =
        window != null && time
            ? timeProperty(window.property())
            : Objects.requireNonNullElse(weighting.property(), "weight");
    return describe(property)
        + (time
            ? ", but a time must be " + TimeProperty.VALID_TIMES
            : ", but a weight must be "
                + Weighting.VALID_WEIGHTS
                + (weighting.factor() == 1 ? "" : ", also after its factor"))
        + ".";
  }

  private String name() {
    return "The "
        + kind()
        + (carrier() instanceof Node ? " node" : " relationship")
        + " with element id '"
        + carrier().getElementId()
        + "'";
  }

  public String describe(String property) {
    return name()
        + " has "
        + property
        + " = "
        + Options.show(carrier().getProperty(property, null));
  }

  public String remedy() {
    if (expiry == TimeProperty.INVALID) return " Correct it, or leave out the window.";
    return " Correct it, or ignore weights with "
        + (Objects.equals(weighting.property(), projection.weighting().property())
            ? "relationshipWeightProperty: null."
            : "weightProperty: null in '" + projection.keyOf(weighting) + "'.");
  }
}

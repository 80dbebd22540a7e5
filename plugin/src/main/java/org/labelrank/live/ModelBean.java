package org.labelrank.live;

import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import javax.management.Attribute;
import javax.management.AttributeList;
import javax.management.AttributeNotFoundException;
import javax.management.DynamicMBean;
import javax.management.JMException;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanInfo;
import javax.management.ObjectName;
import javax.management.ReflectionException;
import org.jspecify.annotations.Nullable;

/**
 * Shows one model through JMX. Reading it takes no lock of the model's, so it never waits for an
 * update.
 */
final class ModelBean implements DynamicMBean {
  private record Reading(String name, Class<?> type, Function<Status, Object> value) {}

  private final Supplier<@Nullable Status> status;
  private final ModelHolder holder;
  private final List<Reading> readings;

  /** Only the updater's thread uses it. */
  private boolean registered;

  ModelBean(ModelHolder holder, Supplier<@Nullable Status> status) {
    this.holder = holder;
    this.status = status;
    readings =
        List.of(
            new Reading("State", String.class, now -> now.state().name()),
            new Reading("Healthy", Boolean.class, now -> now.isHealthy(holder.database)),
            new Reading("Modularity", Double.class, now -> now.gauges().summary().modularity()),
            whole("Version", now -> now.gauges().summary().version()),
            whole("NodeCount", now -> now.gauges().summary().nodeCount()),
            whole("CommunityCount", now -> now.gauges().summary().communityCount()),
            whole("PendingNodes", Status::pendingNodes),
            whole("LagMillis", Status::lagMillis),
            whole("Percent", Status::percent),
            whole("SkippedRelationships", now -> now.gauges().skipped()),
            whole("KeptNodes", now -> now.gauges().kept()),
            whole("RefusedNodes", now -> now.gauges().refused()),
            whole("Bytes", now -> now.gauges().bytes()),
            whole("EventsSince", now -> now.gauges().eventsSince()),
            whole("HistorySince", now -> now.gauges().historySince()),
            whole("ChangesSince", now -> now.gauges().numbering().floor().version()),
            whole("FirstChange", now -> now.gauges().numbering().firstChange()),
            whole("LastChange", now -> now.gauges().numbering().lastChange()),
            whole("NextId", now -> now.gauges().nextId()),
            whole("Updates", now -> holder.updates.get()),
            whole("Failures", now -> holder.failures.get()),
            whole("Changes", now -> now.gauges().numbering().last()));
  }

  private static Reading whole(String name, ToLongFunction<Status> value) {
    return new Reading(name, Long.class, value::applyAsLong);
  }

  /** Registers it while there is a model, and only then. */
  void follow() {
    boolean wanted = holder.state() != State.ABSENT;
    if (wanted == registered) return;
    try {
      ObjectName name =
          new ObjectName(
              "org.labelrank:database="
                  + quoted(holder.database.db.databaseName())
                  + ",model="
                  + quoted(holder.name));
      if (wanted) ManagementFactory.getPlatformMBeanServer().registerMBean(this, name);
      else ManagementFactory.getPlatformMBeanServer().unregisterMBean(name);
      registered = wanted;
    } catch (JMException | SecurityException e) {
      // Another database of this name in the same JVM has the bean. Monitoring must not stop a
      // model.
      registered = false;
    }
  }

  private static String quoted(String value) {
    return value.matches("[^,=:\"*?\\n]+") ? value : ObjectName.quote(value);
  }

  @Override
  public AttributeList getAttributes(String[] names) {
    Status now = status.get();
    AttributeList values = new AttributeList();
    for (Reading reading : readings) {
      if (now != null && List.of(names).contains(reading.name))
        values.add(new Attribute(reading.name, reading.value.apply(now)));
    }
    return values;
  }

  @Override
  public Object getAttribute(String name) throws AttributeNotFoundException {
    return getAttributes(new String[] {name}).asList().stream()
        .findFirst()
        .orElseThrow(() -> new AttributeNotFoundException(name))
        .getValue();
  }

  @Override
  public MBeanInfo getMBeanInfo() {
    return new MBeanInfo(
        ModelBean.class.getName(),
        "A LabelRank model",
        readings.stream()
            .map(
                reading ->
                    new MBeanAttributeInfo(
                        reading.name, reading.type.getName(), reading.name, true, false, false))
            .toArray(MBeanAttributeInfo[]::new),
        null,
        null,
        null);
  }

  @Override
  public void setAttribute(Attribute attribute) throws AttributeNotFoundException {
    throw new AttributeNotFoundException(attribute.getName() + " cannot be set.");
  }

  @Override
  public AttributeList setAttributes(AttributeList attributes) {
    return new AttributeList();
  }

  @Override
  public Object invoke(String action, Object[] arguments, String[] signature)
      throws ReflectionException {
    throw new ReflectionException(new NoSuchMethodException(action));
  }
}

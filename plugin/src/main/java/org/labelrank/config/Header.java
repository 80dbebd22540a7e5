package org.labelrank.config;

import java.util.List;
import java.util.stream.Stream;
import org.labelrank.values.Moment;

/**
 * What identifies a stored model.
 *
 * @param formerProperties those that an earlier definition wrote. Their values are the model's
 *     still
 * @param since the first version with the present levels and keys. Earlier changes cannot be
 *     compared with today
 */
public record Header(
    Definition definition, long createdAt, List<String> formerProperties, Moment since) {
  public Header(Definition definition, long createdAt, List<String> formerProperties) {
    this(definition, createdAt, formerProperties, new Moment(0, createdAt));
  }

  public Header with(Definition next) {
    return new Header(
        next,
        createdAt,
        Stream.concat(formerProperties.stream(), definition.properties().stream())
            .filter(property -> !next.properties().contains(property))
            .distinct()
            .toList(),
        since);
  }

  public Header from(Moment first) {
    return new Header(definition, createdAt, formerProperties, first);
  }
}

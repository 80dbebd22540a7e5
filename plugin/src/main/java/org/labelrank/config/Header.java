package org.labelrank.config;

import java.util.List;
import java.util.stream.Stream;

/**
 * What identifies a stored model.
 *
 * @param formerProperties those that an earlier definition wrote. Their values are the model's
 *     still.
 */
public record Header(Definition definition, long createdAt, List<String> formerProperties) {
  public Header with(Definition next) {
    return new Header(
        next,
        createdAt,
        Stream.concat(formerProperties.stream(), definition.properties().stream())
            .filter(property -> !next.properties().contains(property))
            .distinct()
            .toList());
  }
}

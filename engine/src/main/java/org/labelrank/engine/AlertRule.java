package org.labelrank.engine;

import java.util.function.Predicate;

/** What a community of one level must come to satisfy. Equal rules are the same rule. */
public record AlertRule(String name, int level, Predicate<Figures> test) {}

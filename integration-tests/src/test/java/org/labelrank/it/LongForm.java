package org.labelrank.it;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** A test that takes several server starts or a long load, and has a short form elsewhere. */
@Retention(RetentionPolicy.RUNTIME)
@EnabledIfSystemProperty(named = "full", matches = "true", disabledReason = "needs -Dfull=true")
@interface LongForm {}

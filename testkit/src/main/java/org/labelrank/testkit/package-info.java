/** Graphs and reference measures for tests and benchmarks. Shares no code with the plugin. */
@NullMarked
package org.labelrank.testkit;

import org.jspecify.annotations.NullMarked;

/** Graphs, reference measures and a local server. Shares no code with the plugin. */
@NullMarked
package org.labelrank.testkit;

import org.jspecify.annotations.NullMarked;

/** Benchmarks against OpenGDS in real servers, and the experiments of the LabelRankT paper. */
@NullMarked
package org.labelrank.bench;

import org.jspecify.annotations.NullMarked;

package org.labelrank.bench;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.labelrank.testkit.Measures;

/** Measurements by name, in the order in which the names first came. */
final class Samples {
  private final Map<String, DoubleArrayList> values = new LinkedHashMap<>();

  static double millis(Runnable work) {
    long began = System.nanoTime();
    work.run();
    return (System.nanoTime() - began) / 1e6;
  }

  void add(String name, double value) {
    values.computeIfAbsent(name, first -> new DoubleArrayList()).add(value);
  }

  /** Records the milliseconds that the work takes. */
  <T> T time(String name, Supplier<T> work) {
    long began = System.nanoTime();
    T result = work.get();
    add(name, (System.nanoTime() - began) / 1e6);
    return result;
  }

  Set<String> names() {
    return values.keySet();
  }

  double[] all(String name) {
    return Objects.requireNonNull(values.get(name), name).toDoubleArray();
  }

  double median(String name) {
    return quantile(name, 0.5);
  }

  double quantile(String name, double share) {
    return Measures.quantile(all(name), share);
  }

  double mean(String name) {
    return Arrays.stream(all(name)).average().orElseThrow();
  }

  void clear() {
    values.clear();
  }
}

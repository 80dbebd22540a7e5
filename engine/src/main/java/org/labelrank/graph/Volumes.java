package org.labelrank.graph;

import java.util.Arrays;

/**
 * Outgoing and incoming weight, per node or per community.
 *
 * <p>Undirected weight counts half in each direction, so that the directed formulas serve both
 * cases, and both directions share one array.
 */
public final class Volumes {
  private final boolean directed;
  private double[] out;
  private double[] in;

  public Volumes(int size, boolean directed) {
    this.directed = directed;
    out = new double[size];
    in = directed ? new double[size] : out;
  }

  public boolean directed() {
    return directed;
  }

  public double out(int i) {
    return out[i];
  }

  public double in(int i) {
    return in[i];
  }

  /** The weighted degree k(i), or vol(c). */
  public double total(int i) {
    return out[i] + in[i];
  }

  public void set(int i, double outgoing, double incoming) {
    in[i] = incoming;
    out[i] = outgoing;
  }

  public void add(int i, double outgoing, double incoming) {
    out[i] += outgoing;
    if (directed) in[i] += incoming;
  }

  public void resize(int size) {
    out = Arrays.copyOf(out, size);
    in = directed ? Arrays.copyOf(in, size) : out;
  }

  /** A copy of the first so many. */
  public Volumes copy(int size) {
    Volumes copy = new Volumes(size, directed);
    System.arraycopy(out, 0, copy.out, 0, size);
    if (directed) System.arraycopy(in, 0, copy.in, 0, size);
    return copy;
  }

  public int capacity() {
    return out.length;
  }

  public long bytes() {
    return (directed ? 16L : 8L) * out.length;
  }
}
